"""Stations in order, from the stops of two directions and many patterns."""

import math
import random
from itertools import pairwise

import pytest

from problems.domain.errors import InputError
from tests.feeds import Timetable, column, delay, frequencies, names, noted, stop_ids


def two_sides(east, name=lambda id: id, parent=lambda id: ""):
    """Up by A, B, C, D and down by d, c, b, a, which lie `east` km away."""
    timetable = Timetable("")
    for id in "ABCDabcd":
        timetable.stop(id, "abcd".index(id.lower()), east * id.islower(), name(id), parent(id))
    timetable.trip("ABCD", direction="0")
    timetable.trip("dcba", direction="1")
    return timetable


@pytest.mark.parametrize(
    "timetable",
    [
        two_sides(0.7, lambda id: f"Stop {ord(id)}", parent=lambda id: f"P{id.upper()}"),
        two_sides(0.4, lambda id: f"Main & {id}" if id.isupper() else f"{id} / main"),
        two_sides(0.2, lambda id: f"{id} Street" + " West" * id.islower()),
        two_sides(0.1, lambda id: f"Stop {ord(id)}"),
    ],
    ids=["parent", "name", "longer name", "nearness"],
)
def test_pairing(read, timetable):
    result = read(timetable)
    assert stop_ids(result) == (("A", "a"), ("B", "b"), ("C", "c"), ("D", "d"))
    assert frequencies(result) == {(1, 2, 3, 4): 0.5}
    assert not result.notices


def test_a_station_takes_its_parents_name(read):
    timetable = two_sides(0.01, parent=lambda id: "P" * (id in "Bb"))
    timetable.stop("P", 1, name="Central")
    assert names(read(timetable)) == ["A", "Central", "C", "D"]


def test_up_is_direction_0_however_few_its_trips(read):
    timetable = Timetable().both_ways("EDCBA")
    timetable.trip("ABCDE", direction="1")
    assert names(read(timetable)) == list("EDCBA")


def test_a_stop_with_no_partner_is_a_station_of_the_same_line(read):
    timetable = Timetable("ABCD")
    timetable.stop("x", 1.3)
    timetable.stop("y", 1.7)
    timetable.trip("ABxCD", direction="0")
    timetable.trip("DCyBA", direction="1")
    result = read(timetable)
    assert stop_ids(result)[2:4] == (("x", ""), ("", "y"))
    assert frequencies(result) == {(1, 2, 3, 4, 5, 6): 0.5}
    assert noted(result, "no partner", "x, y")
    assert result.stations[-1].km == pytest.approx(3, abs=0.005)


def test_the_rest_of_the_day_lends_partners_but_no_stations(read):
    timetable = Timetable()
    timetable.trip("ABCD")
    timetable.trip("CBA")
    timetable.trip("EDCBA", leaves="17:00")
    result = read(timetable)
    assert stop_ids(result) == tuple((id, id) for id in "ABCD")
    assert frequencies(result) == {"/1-3": 0.5, "1-4/": 0.5}
    assert noted(result, "outside the window", "E")


def test_short_turns_say_where_lines_turn(read):
    timetable = Timetable().both_ways("ABCDE").both_ways("BCD")
    timetable.stop("bay", 2, 0.2, name="C terminal")
    result = read(timetable.both_ways(["A", "B", "bay"]))
    assert [s.name for s in result.stations if s.start] == ["A", "B", "C", "D"]
    assert [s.name for s in result.stations if s.end] == ["B", "C", "D", "E"]


def test_a_stations_most_used_stop_comes_first(read):
    timetable = Timetable()
    timetable.stop("bay", 4, 0.02)
    for leaves in ("07:00", "07:30"):
        timetable.both_ways("ABCDE", leaves=leaves)
    for stops in ("AC", "AD", "BD"):
        timetable.trip([*stops, "bay"], direction="0")
    up, down = read(timetable).stops[-1]
    assert [stop.id for stop in (*up, *down)] == ["bay", "E", "E"]


def test_namesakes_far_apart_stay_apart(read):
    timetable = Timetable().both_ways("ABCDE")
    for row, name in zip(timetable["stops"], ["Mill", "B", "MILL", "Mill (2)", "E"], strict=True):
        row["stop_name"] = name
    assert names(read(timetable)) == ["Mill", "B", "MILL (3)", "Mill (2)", "E"]


def test_both_directions_pass_some_stops_in_the_same_order(read):
    timetable = Timetable("ABCDEFGH")
    for id, north, east in (("x", 3.4, 0.3), ("y", 3.5, 0.6), ("z", 3.6, 0.3)):
        timetable.stop(id, north, east)
    for stops in ("ABCDxyzEFGH", "HGFExyzDCBA", "FExyzDC"):
        timetable.trip(stops)
    result = read(timetable)
    assert [name for name in names(result) if name.isupper()] == list("ABCDEFGH")
    assert sum(line.departures(up=False) for line in result.lines) == 1


@pytest.mark.parametrize("stops", ["ABCyxA", "ABCBA", "ABCyxa"])
def test_a_loop_is_refused(read, stops):
    timetable = Timetable("ABC")
    for id, north, east in (("x", 0, 2), ("y", 2, 2), ("a", 0, 0.1)):
        timetable.stop(id, north, east)
    timetable.trip(stops)
    with pytest.raises(InputError, match="is a loop"):
        read(timetable)


def test_a_loop_in_two_halves_is_refused(read):
    timetable = Timetable("")
    for number, id in enumerate("ABCDEFGHIJ"):
        timetable.stop(id, 3 * math.cos(number * math.pi / 5), 3 * math.sin(number * math.pi / 5))
    timetable.trip("ABCDEF", direction="0")
    timetable.trip("FGHIJA", direction="1")
    with pytest.raises(InputError, match="makes a loop"):
        read(timetable)


@pytest.mark.parametrize(
    ("branch", "trunk", "notice"),
    [
        ("ABCxy", (1, 2, 3), "lose a branch"),
        ("yxCDE", (3, 4, 5), "lose a branch"),
        ("ABxyE", (1, 2, 5), "lose a branch"),
        ("ABCxyCD", (1, 2, 3, 4), "Loops between"),
    ],
)
def test_a_branch_is_cut_to_its_trunk(read, branch, trunk, notice):
    timetable = Timetable().both_ways("ABCDE").both_ways("ABCDE")
    timetable.stop("x", 2.5, 1.5)
    timetable.stop("y", 3.2, 2.2)
    result = read(timetable.both_ways(branch))
    assert names(result) == list("ABCDE")
    assert frequencies(result) == {(1, 2, 3, 4, 5): 1, trunk: 0.5}
    assert noted(result, notice, "x")


def test_routes_of_two_corridors_are_refused(read):
    timetable = Timetable().both_ways("ABC").both_ways("DE", route="S")
    with pytest.raises(InputError, match="does not run along"):
        read(timetable, routes=["R", "S"])


@pytest.mark.parametrize("seed", range(60))
def test_any_lines_on_a_winding_road_come_back(read, seed):
    """Interlocking lines too, with no all-stop line to give the order."""
    rng = random.Random(seed)
    timetable, ids = Timetable(""), [f"s{number:02}" for number in range(rng.randint(4, 25))]
    north = east = heading = 0
    for id in ids:
        timetable.stop(id, north, east)
        heading, km = heading + rng.uniform(-0.4, 0.4), rng.uniform(0.2, 1.5)
        north, east = north + km * math.cos(heading), east + km * math.sin(heading)
    hub, lines = rng.choice(ids), {}
    for _ in range(rng.randint(1, 5)):
        stops = sorted({hub, *rng.sample(ids, rng.randint(2, len(ids)))})
        lines[tuple(stops)] = rng.randint(60, 1800)
    for route, (stops, headway) in enumerate(lines.items()):
        timetable.both_ways(stops, route=str(route), headways=[("07:00", "09:00", headway)])
    result = read(timetable, routes=list(map(str, range(len(lines)))))
    order = names(result)
    assert order == sorted({stop for stops in lines for stop in stops})
    found = {tuple(order[s - 1] for s in x.stops): 3600 / x.frequency for x in result.lines}
    assert found == pytest.approx(lines)


def test_an_order_that_no_trip_shows_gets_a_notice(read):
    timetable = Timetable("")
    for km, id in enumerate("ABCD"):
        timetable.stop(id, km)
    timetable.trip("ABD", direction="0")
    timetable.trip("ACD", direction="0")
    assert any("Check their order: B before C." in notice for notice in read(timetable).notices)
    timetable.trip("ABCD", direction="0")
    assert not any("Check their order" in notice for notice in read(timetable).notices)


@pytest.mark.parametrize("busiest", [0, 1])
@pytest.mark.parametrize("east", [1.6, 2.5, 4])
def test_a_detour_and_the_main_road_are_not_interleaved(read, east, busiest):
    timetable = Timetable("")
    places = {"A": 0, "B": 1, "C": 1.25, "D": 3.5, "E": 4.5}
    for id, north in places.items():
        timetable.stop(id, north)
    timetable.stop("x", 1.1, east)
    timetable.stop("y", 3, east)
    roads = ["ABxyDE", "ABCDE"]
    for leaves in ("07:00", "07:30", "08:00"):
        timetable.both_ways(roads[busiest], leaves=leaves)
    result = read(timetable.both_ways(roads[1 - busiest], route="X"), routes=["R", "X"])
    assert names(result) == list(roads[busiest])
    km = [math.dist(*map(timetable.places.get, pair)) for pair in pairwise(roads[busiest])]
    assert result.stations[-1].km == pytest.approx(sum(km), abs=0.002)
    assert noted(result, "lose a branch", "at x, y" if busiest else "at C")


def test_an_express_that_takes_as_long_is_on_the_same_winding_road(read):
    timetable = Timetable("")
    for id, *place in (("A", 0, 0), ("b", 0.1, 0.3), ("C", 0.2, 2), ("D", 2, 2), ("E", 2.5, 0)):
        timetable.stop(id, *place)
    timetable.trip("ACDE")
    delay(timetable.trip("AbE")[2:], 390)
    assert names(read(timetable)) == list("AbCDE")


@pytest.mark.parametrize("lines", [("ABCD", "ABCx"), ("DCBA", "xCBA")])
def test_the_link_between_the_prongs_of_a_fork_takes_the_usual_pace(read, lines):
    timetable = Timetable("ABCD")
    timetable.stop("x", 3.8, 0.1)
    timetable.both_ways(lines[0]).both_ways(lines[0], leaves="08:00")
    for stops in (lines[1], lines[1][::-1]):
        delay(timetable.trip(stops)[1 if stops[0] == "x" else 3 :], -90)
    result = read(timetable)
    for name in ("run_s", "run_down_s"):
        seconds = column(result, name)[1:]
        *trunk, fork = seconds if lines[0][0] == "A" else seconds[::-1]
        assert trunk == [130] * 3 and 0.8 * 110 < fork < 0.8 * 130
    assert noted(result, "No line runs from", "D", "x", "a guess")


def test_an_express_past_the_end_of_a_local_keeps_its_time(read):
    result = read(Timetable().both_ways("ABCD").both_ways("ABE"))
    assert max(abs(w.error) for line in result.lines for w in line.workings) < 0.001
    assert noted(result, "No line runs from D to E", "worked out")


def test_prongs_of_one_length_are_as_far_apart_as_on_the_map(read):
    timetable = Timetable("ABC").both_ways("ABC").both_ways("ABC", leaves="08:00")
    timetable.stop("x", 2, 0.5)
    result = read(timetable.both_ways("ABx"))
    assert column(result, "km") == [0, 1, 2, 2.5]
    assert column(result, "run_s")[1:] == pytest.approx([130, 130, 60], abs=5)


def test_a_short_cut_with_no_stop_does_not_speed_up_the_long_way(read):
    timetable = Timetable("ABCD")
    timetable.stop("x", 1.5, 2)
    clean = read(timetable.both_ways("ABxCD").both_ways("ABxCD", leaves="08:00"))
    result = read(timetable.both_ways("ABCD"))
    for name in ("km", "run_s", "run_down_s"):
        assert column(result, name) == column(clean, name)
    assert noted(result, "short cut", "after B")
