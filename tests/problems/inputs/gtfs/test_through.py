"""Trips that a vehicle runs one after the other, with its riders aboard."""

import pytest

from problems.domain.errors import InputError
from tests.feeds import Timetable, column, frequencies, noted

THROUGH, APART = {"1-5/": 0.5}, {"1-3/": 0.5, "3-5/": 0.5}


def in_two_parts(block="", kind=None, leaves="07:15", second="CDE", **how):
    """The first part reaches C at 07:15."""
    timetable = Timetable()
    timetable.trip("ABC", block_id=block)[-1]["pickup_type"] = 1
    timetable.trip(second, leaves, block_id=block, **how)[0]["drop_off_type"] = 1
    if kind is not None:
        link = {"from_trip_id": "t0", "to_trip_id": "t1", "transfer_type": kind}
        timetable["transfers"].append(link)
    return timetable


@pytest.mark.parametrize(
    ("how", "expected"),
    [
        ({"block": "b"}, THROUGH),
        ({"kind": 4}, THROUGH),
        ({"block": "b", "kind": 1}, THROUGH),
        ({"kind": 4, "leaves": "07:35"}, THROUGH),
        ({}, APART),
        ({"kind": 1}, APART),
        ({"block": "b", "kind": 5}, APART),
        ({"block": "b", "leaves": "07:35"}, APART),
        ({"block": "b", "leaves": "07:14"}, APART),
        ({"block": "b", "kind": 4, "second": "CBA"}, {(1, 2, 3): 0.5}),
    ],
)
def test_which_trips_are_one(read, how, expected):
    result = read(in_two_parts(**how))
    assert frequencies(result) == expected
    assert noted(result, "stay aboard: 1.") == (expected == THROUGH)
    assert not noted(result, "flattered")


def test_the_stand_is_a_dwell_and_the_distances_go_on(read):
    timetable = in_two_parts("b", leaves="07:16", route="S")
    for row in timetable["stop_times"]:
        row["shape_dist_traveled"] = 220 * row["stop_sequence"]
    result = read(timetable, routes=["R", "S"])
    assert column(result, "km") == [0, 1.1, 2.2, 3.3, 4.4]
    assert column(result, "dwell_s") == [10, 10, 70, 10, 10]
    assert column(result, "run_s")[1:] == [140] * 4
    assert not noted(result, "No trip of route")


def test_a_block_that_turns_back_across_the_road_is_two_trips(read):
    timetable = Timetable("ABC")
    for km, id in enumerate("abc"):
        timetable.stop(id, km, 0.03)
    timetable.trip("ABC", block_id="b")
    timetable.trip("cba", "07:16", block_id="b")
    assert frequencies(read(timetable)) == {(1, 2, 3): 0.5}


def test_three_parts_under_two_calendars_and_past_midnight(read):
    timetable = Timetable()
    timetable.service("daily", "1111111")
    timetable.trip("AB", "23:55", block_id="b")
    timetable.trip("BCD", "23:57:30", service="daily", block_id="b")
    timetable.trip("DE", "24:02:30", block_id="b")
    assert frequencies(read(timetable, day="2025-03-10", start="23:00", end="25:00")) == THROUGH


@pytest.mark.parametrize("exact", [0, 1])
def test_trips_by_headway_are_joined_only_if_their_times_are_exact(read, exact):
    timetable = in_two_parts(kind=4, headways=[("07:05", "09:05", 1200)])
    spans = timetable["frequencies"]
    spans[0]["exact_times"] = exact
    spans.append(spans[0] | {"trip_id": "t0", "start_time": "07:00", "end_time": "09:00"})
    result = read(timetable)
    assert (frequencies(result) == {"1-5/": 3}) == bool(exact)
    assert noted(result, "not joined", "t0 and t1") != bool(exact)


def test_a_link_of_no_known_kind_is_refused(read):
    with pytest.raises(InputError, match=r"transfers\.txt, row 2: transfer_type is 'seated'"):
        read(in_two_parts(kind="seated"))


def test_transfers_between_stops_alone_do_no_harm(read):
    timetable = in_two_parts("b")
    timetable["transfers"].append({"from_stop_id": "C", "to_stop_id": "C", "transfer_type": 2})
    assert frequencies(read(timetable)) == THROUGH
