"""What shows once a corridor is whole: implausible figures, and riders with no line."""

import random
from dataclasses import replace

import numpy as np
import pytest

from problems.allocation.operation import operate, yardstick
from problems.domain.plan import Line, make_plan, parse_plan
from problems.domain.vehicles import PLURALS
from problems.inputs.corridor import read_corridor
from problems.inputs.corridor.doubts import doubts
from problems.inputs.corridor.plausible import ABILITIES
from problems.inputs.corridor.stranded import can_travel
from problems.models import BY_NAME
from tests.corridors import even_corridor, random_corridor, write_corridor


def test_every_vehicle_has_its_abilities():
    assert ABILITIES.keys() == PLURALS.keys()


@pytest.mark.parametrize(
    ("vehicle", "km", "up", "down", "doubt"),
    [
        ("bus", 5, 120, 300, "too fast for a bus: B to C (5.00 km in 120 s, 150 km/h)."),
        ("bus", 5, 300, 120, "too fast for a bus: C to B"),
        ("bus", 5, 170, 170, None),
        ("train", 5, 120, 120, None),
        ("train", 0.5, 12, 12, "too fast for a train: B to C"),
        ("ferry", 5, 170, 170, "too fast for a ferry"),
        ("bus", 1, 3600, 120, "slower than walking: B to C (1.00 km in 3,600 s, 1 km/h)."),
        ("bus", 0.05, 120, 120, None),
    ],
)
def test_a_links_speed(read, vehicle, km, up, down, doubt):
    rows = f"A,0,20,,\nB,2,20,300,300\nC,{2 + km},20,{up},{down}\n"
    stations = f"station,km,dwell_s,run_s,run_down_s\n{rows}"
    found = doubts(replace(read(stations=stations, rest=""), vehicle=vehicle))
    assert [doubt in notice for notice in found] == [True] * bool(doubt)


@pytest.mark.parametrize(
    ("parts", "doubt"),
    [
        ({"rest": "[speed]\nkmh = 250"}, "250 km/h is too fast for a bus"),
        ({"rest": "[speed]\nkmh = 20\nreference_kmh = 2.1"}, "2.1 km/h is slower than walking"),
        ({"stations": "station,km,dwell_s\nA,0,9\nB,1,2000\nC,2,9\n"}, "half an hour at B."),
        ({"stations": "station,km\nA,0\nB,1.5\nC,40\n"}, "far shorter than B to C (38.5 km)"),
        (
            {"stations": "station,km,lat,lon\nA,0,10,5\nB,1.5,10.01,5\nC,4,-10.03,5\n"},
            "they put B and C (2,228.3 km) much further apart",
        ),
        (
            {"stations": "station,km,lat,lon\nA,0,10,5\nB,11,10.01,5.1\nC,22,10.02,5\n"},
            "far from both their neighbours: B.",
        ),
    ],
)
def test_speeds_and_places(read, parts, doubt):
    assert sum(doubt in notice for notice in read(**parts).notices) == 1


@pytest.mark.parametrize(
    ("plan", "doubt"),
    [
        (
            "1-4@360",
            "one every 10 s. That headway looks like minutes, which would be frequency = 6",
        ),
        ("1-4x130", "line 1-4: it runs 300 an hour, one every 12 s."),
        ("1-4@0.002", "once in 500 hours"),
        ("1-4@60 1,4@0.25", None),
        ("1-4@6 /1,4@120", "line /1,4: it runs 120 an hour"),
        ("1-4/1,4x130", "line 1-4/1,4: it runs 325 an hour"),
    ],
)
def test_a_headway(plan, doubt):
    found = doubts(replace(even_corridor(4), baseline=parse_plan(plan, 4)))
    assert [doubt in notice for notice in found] == [True] * bool(doubt)


@pytest.mark.parametrize(
    ("plan", "stated", "doubt"),
    [
        ("1-4x20", 25, None),
        ("1-4x20", 26, "it is 26, and the baseline's lines need 20"),
        ("1-4x20", 15, "plans look dearer"),
        ("1-4x1", 3, None),
        ("1-4/@30 /1-4@30", 13, None),
        ("1-4/@30 /1-4@30", 26, "need 13"),
        # Each line may have a vehicle of its own, or all may share one.
        ("1-4@0.2 1-3@0.2 2-4@0.2 1,4@0.2 1,3@0.2", 5, None),
        ("1-4@0.2 1-3@0.2 2-4@0.2 1,4@0.2 1,3@0.2", 1, None),
    ],
)
def test_baseline_vehicles_far_from_the_lines_need(plan, stated, doubt):
    corridor = replace(even_corridor(4), baseline=parse_plan(plan, 4))
    found = doubts(corridor.with_settings(baseline_vehicles=stated))
    assert [doubt in notice for notice in found] == [True] * bool(doubt)


@pytest.mark.parametrize(("headways", "count"), [([300, 600], 1), ([60, 180], 0), ("clock", 0)])
def test_headways_that_look_like_seconds(headways, count):
    assert len(doubts(even_corridor(4).with_settings(headways=headways))) == count


def test_sound_corridors_raise_no_doubt():
    corridors = [read_corridor("brt-abc"), *map(random_corridor, range(30))]
    assert [doubt for corridor in corridors for doubt in doubts(corridor)] == []


@pytest.mark.parametrize("name", ["purple", "route-165"])
def test_real_corridors_raise_no_doubt(shared_data, name):
    assert doubts(read_corridor(shared_data / "corridors" / name)) == []


@pytest.fixture
def saved(tmp_path):
    def saved(plan, trips, model="strategies", **how):
        corridor = even_corridor(4, trips=trips, model=model, capacity=1000)
        folder = write_corridor(replace(corridor, baseline=parse_plan(plan, 4)), tmp_path)
        return read_corridor(folder, **how)

    return saved


@pytest.mark.parametrize("model", BY_NAME)
@pytest.mark.parametrize(("stranded", "dropped"), [(19, True), (20, False)])
def test_under_2_percent_of_trips_give_way_to_the_baseline(saved, model, stranded, dropped):
    corridor = saved("1-3@6 1,2,4@3", {(1, 4): 1000 - stranded, (4, 3): stranded}, model)
    assert (corridor.trips[0][3], corridor.trips[3][2]) == (1000 - stranded, 0 if dropped else 20)
    assert (yardstick(corridor).plan == corridor.baseline) == dropped
    assert ("dropped, 19 of 1,000 (1.9%): S4 to S3." in " ".join(corridor.notices)) == dropped


@pytest.mark.parametrize(("model", "kept"), [("strategies", 1), ("thesis", 0)])
def test_trips_with_a_change_stay_if_the_model_allows_it(saved, model, kept):
    corridor = saved("1,2@6 2,3@6 3,4@6", {(1, 2): 500, (1, 3): 1, (1, 4): 1}, model)
    assert corridor.trips[0] == (0, 500, 1, kept)


def test_trips_are_dropped_only_in_the_direction_that_lacks_a_line(saved):
    corridor = saved("1-4/@6 /1-3@6", {(1, 4): 1000, (4, 1): 5, (3, 1): 7})
    assert (corridor.trips[0][3], corridor.trips[3][0], corridor.trips[2][0]) == (1000, 0, 7)
    assert yardstick(corridor).plan == corridor.baseline


def test_a_draft_has_nothing_to_drop(saved):
    assert "dropped" not in " ".join(saved("1-3@6 1,2,4@3", {}, draft=True).notices)


@pytest.mark.parametrize("model", BY_NAME)
def test_those_who_can_travel_are_those_whom_the_model_carries(model):
    rng = random.Random(1)
    for _ in range(100):
        count = rng.randint(4, 9)
        lines = {
            tuple(sorted(rng.sample(range(1, count + 1), rng.randint(2, 3)))) for _ in range(5)
        }
        patterns = {
            rng.choice([(s, s), (s, ()), ((), s), (s, (s[0], s[-1]))]) for s in sorted(lines)
        }
        plan = make_plan(Line.of(pattern, frequency=2) for pattern in patterns)
        corridor = replace(even_corridor(count, model=model, capacity=1000), baseline=plan)
        carried = ~np.isnan(operate(corridor, plan).assignment.hours)
        assert (can_travel(corridor) == carried).all()
