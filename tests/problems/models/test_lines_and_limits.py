"""Lines by direction and by headway, and an operator's limits, against the oracle."""

import random
from collections import Counter

import pytest

import moo
from tests import oracle
from tests.corridors import (
    UNCROWDED,
    even_corridor,
    random_corridor,
    turning_anywhere,
    with_baseline,
)
from tests.plans import (
    by_direction,
    by_headway,
    covering_plan,
    mixed_plan,
    one_way_plan,
    random_plan,
)
from tests.problems.models.agreement import assert_equals_oracle

every_model = pytest.mark.parametrize("model", UNCROWDED)
RATES = {"cost_per_vehicle_hour": 80, "cost_per_vehicle_km": 2.5}


@every_model
def test_lines_of_every_kind(model):
    results = []
    for seed in range(50):
        rng, corridor = random.Random(seed), random_corridor(seed, model=model, **RATES)
        plan = mixed_plan(rng, corridor, 1 + seed % 5)
        results.append(assert_equals_oracle(corridor, plan, minutes=seed % 2))
        printed = oracle.evaluate(corridor, oracle.read_plan(results[-1].plan))
        assert printed.frequency == pytest.approx(oracle.evaluate(corridor, plan).frequency)
    assert {result.score is None for result in results} == {True, False}


@every_model
def test_a_timetable_of_dozens_of_one_way_lines(model):
    for seed, lines in enumerate((26, 70)):
        corridor = random_corridor(seed, 9, model=model)
        assert_equals_oracle(corridor, one_way_plan(random.Random(seed), corridor, lines))


@every_model
def test_evenly_spaced_stations_where_rides_tie(model):
    for seed in range(20):
        corridor = even_corridor(7, model=model, transfer_penalty_min=seed % 2)
        assert_equals_oracle(corridor, mixed_plan(random.Random(seed), corridor, 2 + seed % 4))


@pytest.mark.parametrize("model", ["thesis", "strategies"])
def test_two_one_way_lines_are_the_line_that_runs_both(model):
    """Not under thesis-code, where rides often tie and so the lines' canonical order counts."""
    for seed in range(10):
        corridor = random_corridor(seed, 6, model=model)
        both, apart = (
            moo.evaluate(f"1-6@4 {lines}", corridor)
            for lines in ("1,3,6/1,4-6@7.5min", "1,3,6/@8 /1,4-6@8")
        )
        for name in ("travel_time", "deviation", "vehicles", "vehicle_km", "peak_load"):
            assert getattr(apart, name) == pytest.approx(getattr(both, name), rel=1e-12)


def test_a_whole_number_of_vehicles_is_not_rounded_up():
    for count in range(2, 12):
        corridor = even_corridor(count)
        cycle_min = 6 * (count - 1) + 2 * count
        for minutes in (1, 2):
            for text in (
                f"1-{count}@{minutes}min",
                f"1-{count}/@{minutes}min /1-{count}@{minutes}min",
            ):
                result = assert_equals_oracle(corridor, oracle.read_plan(text), minutes=True)
                assert result.vehicles == cycle_min / minutes


def drawn_limits(rng, corridor, plan):
    """Each is off, or near enough to the plan's own figure to go either way."""
    figures = oracle.evaluate(corridor, plan)
    near = {
        "max_vehicle_km": figures.vehicle_km,
        "max_cost": oracle.cost(corridor, figures),
        "max_load": figures.peak_load,
        "max_station_buses": figures.station_buses,
    }
    limits = {name: value * rng.choice([0.9999, 1, 1]) for name, value in near.items() if value}
    limits |= {name: "baseline" for name in ("max_vehicle_km", "max_cost") if rng.random() < 0.4}
    limits |= {"headways": rng.choice(["clock", (5, 7.5, 12, 20)]), "nested": True}
    limits |= {"min_stops": rng.randint(3, 4)}
    allowed = {name: rng.random() < 0.7 for name in ("by_direction", "allow_transfers")}
    return allowed | {name: limits[name] for name in rng.sample(sorted(limits), 2)}


@every_model
def test_each_limit_alone_decides_whether_some_plan_is_feasible(model):
    verdicts = Counter()
    for seed in range(200):
        rng = random.Random(seed)
        loose = {"fleet": 200, "min_frequency": 0, "max_lines": 6}
        corridor = turning_anywhere(random_corridor(seed, 5, model=model, **loose, **RATES))
        corridor = with_baseline(corridor, f"1-5x{rng.randint(5, 25)}")
        plan = rng.choice([random_plan, covering_plan, covering_plan])(rng, corridor, 3)
        plan = by_direction(rng, plan) if rng.random() < 0.5 else plan
        plan = by_headway(rng, plan) if rng.random() < 0.7 else plan
        plan |= one_way_plan(rng, corridor, rng.random() < 0.1)
        corridor = corridor.with_settings(**drawn_limits(rng, corridor, plan))
        assert_equals_oracle(corridor, plan, minutes=seed % 2)
        broken = oracle.all_faults(corridor, plan, oracle.evaluate(corridor, plan))
        verdicts[" and ".join(broken) or "feasible"] += 1
    assert verdicts["feasible"] > 20
    assert verdicts.keys() >= {
        *("headways", "by_direction", "direct", "nested", "min_stops", "one way"),
        *("max_vehicle_km", "max_cost", "max_load", "max_station_buses"),
    }


@pytest.mark.parametrize(
    ("text", "feasible"),
    [
        ("1-3x2 3-5x2", True),
        ("1,2,4,5x2 1,3,5x2", False),  # From 2 to 3 is possible only by riding backwards.
        ("1-5/1,5x2", False),
        ("1-5/1,5x2 1,5/1-5x2", True),
    ],
)
def test_with_transfers_every_pair_needs_a_way_forwards_though_nobody_rides(text, feasible):
    allowed = {"allow_transfers": True, "by_direction": True, "model": "strategies"}
    corridor = even_corridor(5, starts=[3], ends=[3], trips={(1, 5): 10}, **allowed)
    assert assert_equals_oracle(corridor, oracle.read_plan(text)).feasible == feasible


@pytest.mark.parametrize(
    ("text", "nested"),
    [
        ("1-6x1 1,3,6x1 1,3,4,6x1", True),
        ("1,2,6x1 1,3,6x1", False),
        ("1-4x1 1,3,5,6x1", True),  # Stations 5 and 6 are beyond the stretch that both run.
        ("1,4x1 1,3,5,6x1", False),
        ("1-6/1,6x1 1,6/1-6x1", True),  # Which line stops more may differ by direction.
        ("1-6/1,2,6x1 1,3,6x1", False),
        ("1,2,6/@2 /1,3,6@2", True),
    ],
)
def test_nested(text, nested):
    assert assert_equals_oracle(even_corridor(6), oracle.read_plan(text)).nested == nested


@every_model
def test_the_baseline_and_its_stated_vehicles(model):
    replaced = set()
    for seed in range(30):
        rng, corridor = random.Random(seed), random_corridor(seed, model=model, **RATES)
        today = mixed_plan(rng, corridor, 3)
        corridor = with_baseline(corridor, oracle.write_plan(today))
        corridor = corridor.with_settings(baseline_vehicles=rng.choice([None, 7, 31]))
        result = assert_equals_oracle(corridor, covering_plan(rng, corridor, 2)).baseline
        expected = oracle.baseline(corridor)
        assert (result.travel_time, result.deviation, result.vehicles) == pytest.approx(
            expected.objectives, rel=1e-9
        )
        assert (result.vehicle_km, result.cost, result.peak_load) == pytest.approx(
            (expected.vehicle_km, oracle.cost(corridor, expected), expected.peak_load), rel=1e-9
        )
        replaced.add(stranded := oracle.evaluate(corridor, today).travel_time is None)
        assert moo.evaluate(None, corridor).score == (None if stranded else 0)
    assert replaced == {True, False}
