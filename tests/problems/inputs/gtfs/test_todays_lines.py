"""Which patterns are one line, and which run one way."""

import random
from collections import Counter

import pytest

from tests.feeds import Timetable, column, frequencies, hms, noted

ALL = (1, 2, 3, 4, 5)


def running(*patterns):
    """Each pattern is its route, its stops and its departures an hour."""
    timetable = Timetable()
    for route, stops, rate in patterns:
        how = {"direction": int(stops[0] > stops[-1]), "route": route}
        timetable.trip(stops, headways=[("06:00", "10:00", 3600 // rate)], **how)
    return timetable


def routes(patterns):
    return sorted({route for route, *_ in patterns})


LOCAL = (("L", "ABCDE", 6), ("L", "EDCBA", 6))


@pytest.mark.parametrize(
    ("patterns", "expected"),
    [
        ([*LOCAL, ("L", "ACE", 2)], {ALL: 6, "1,3,5/": 2}),
        ([("R", "ABCDE", 6), ("R", "EDCBA", 4)], {"1-5/": 6, "/1-5": 4}),
        ([("out", "ABCDE", 6), ("in", "EDCBA", 6)], {ALL: 6}),
        ([*LOCAL, ("X", "ABCDE", 2), ("X", "EDCBA", 2)], {ALL: 8}),
        ([*LOCAL, ("X", "ABCDE", 2), ("X", "EA", 2)], {ALL: 6, "1-5/1,5": 2}),
        ([*LOCAL, ("X", "ACE", 2), ("X", "EA", 3)], {ALL: 6, "1,3,5/": 2, "/1,5": 3}),
        ([*LOCAL, ("X", "ACE", 2), ("X", "DA", 2)], {ALL: 6, "1,3,5/": 2, "/1,4": 2}),
        ([*LOCAL, ("X", "ACE", 2), ("Y", "EA", 2)], {ALL: 6, "1,3,5/": 2, "/1,5": 2}),
        ([*LOCAL, ("L", "ACE", 2), ("L", "EA", 2)], {ALL: 6, "1,3,5/": 2, "/1,5": 2}),
        ([("R", "ABCDE", 6), ("R", "EA", 6)], {"1-5/1,5": 6}),
    ],
)
def test_which_patterns_are_one_line(read, patterns, expected):
    assert frequencies(read(running(*patterns), routes=routes(patterns))) == expected


def test_the_stops_that_a_non_stop_return_skips_cost_in_full(read):
    result = read(running(("R", "ABCDE", 6), ("R", "EA", 6)))
    assert len({*column(result, "dwell_s")}) == 1 and not noted(result, "no partner")
    assert noted(result, "No trip down in the window stops at B, C, D")


def test_a_direction_with_no_trips_gets_a_notice(read):
    (notice,) = read(running(("R", "ABCDE", 6))).notices
    assert "No trip goes down" in notice


def listed(up, down):
    """From each direction's departures, in minutes after 07:00."""
    timetable = Timetable()
    for way, (stops, minutes) in enumerate((("ABCDE", up), ("EDCBA", down))):
        for minute in minutes:
            timetable.trip(stops, hms(7 * 3600 + 60 * minute), direction=way)
    return timetable


@pytest.mark.parametrize(
    ("up", "down", "trips", "expected"),
    [
        (range(-50, 200, 25), range(-28, 200, 25), (5, 4), {ALL: 2.25}),
        (range(-90, 300, 90), range(-40, 300, 90), (2, 1), {ALL: 0.75}),
        (range(0, 120, 10), range(0, 120, 11), (12, 11), {"1-5/": 6, "/1-5": 5.5}),
        (range(0, 120, 30), range(0, 90, 30), (4, 3), {"1-5/": 2, "/1-5": 1.5}),
        (range(0, 120, 30), [0, 30, 45, 60, 90], (4, 5), {"1-5/": 2, "/1-5": 2.5}),
    ],
)
def test_only_the_windows_edges_may_give_a_line_a_trip_more(read, up, down, trips, expected):
    result = read(listed(up, down))
    assert (result.trips, frequencies(result)) == (trips, expected)


@pytest.mark.parametrize("seed", range(25))
def test_each_direction_keeps_its_own_departures(read, seed):
    rng, patterns = random.Random(seed), list(LOCAL)
    for _ in range(rng.randint(1, 7)):
        stops = rng.choice(["ABCDE", "ACE", "AE", "ABC", "BDE"])[:: rng.choice([1, -1])]
        patterns.append((rng.choice("LXY"), stops, rng.randint(1, 3)))
    expected, found = Counter(), Counter()
    for _, stops, rate in patterns:
        expected[stops] += rate
    for line in read(running(*patterns), routes=routes(patterns)).lines:
        for stops in filter(None, (line.pattern[0], line.pattern[1][::-1])):
            found["".join("ABCDE"[stop - 1] for stop in stops)] += line.frequency
    assert found == pytest.approx(expected)


def one_way_streets(short):
    """Up by x and down by y, and a further pattern up."""
    timetable = Timetable("ABCD")
    timetable.stop("x", 1.3)
    timetable.stop("y", 1.7)
    for stops, direction in (("ABxCD", "0"), ("DCyBA", "1"), (short, "0")):
        timetable.trip(stops, direction=direction)
    return timetable


@pytest.mark.parametrize(("short", "line"), [("ABxC", "1-5/"), ("ABC", "1,2,5/")])
def test_a_one_way_line_serves_the_other_street_where_it_skips_nothing(read, short, line):
    assert frequencies(read(one_way_streets(short))) == {(1, 2, 3, 4, 5, 6): 0.5, line: 0.5}


def test_a_station_beyond_a_walk_is_not_given_a_service_that_it_lacks(read):
    timetable = Timetable()
    timetable.stop("y", 0.5)
    for stops, direction in (("ABCDE", "0"), ("EDByA", "1"), ("DByA", "1")):
        timetable.trip(stops, direction=direction)
    result = read(timetable)
    assert noted(result, "no partner", "y, C") and "/1-3,5" in frequencies(result)
