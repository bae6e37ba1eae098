"""What `moo.evaluate` says of a plan under `crowding`, against the twin and by hand."""

import json
import math
import random
from dataclasses import replace
from functools import partial
from operator import attrgetter
from types import SimpleNamespace

import numpy as np
import pytest

import moo
from problems.allocation.operation import operate
from problems.domain.plan import parse_plan
from tests import oracle
from tests.corridors import UNCROWDED, even_corridor, random_corridor, with_baseline
from tests.crowded import counts_of, crowded_case
from tests.days import as_day, tidal_day
from tests.oracle import crowding as twin
from tests.oracle.crowding_proof import state_with
from tests.oracle.day import day_baseline, evaluate_day, period_corridors
from tests.oracle.lines import plan_vehicles
from tests.oracle.stops import DOWN, UP, one_way
from tests.problems.models.agreement import assert_equals_oracle

PASSENGER_FIGURES = (
    *("travel_time", "deviation", "score", "mean_trip_min", "transfer_share"),
    *("waiting_time", "riding_time", "penalty_time", "gap", "saturation", "crowding"),
)
near = partial(pytest.approx, rel=1e-6, abs=1e-6)


def shuttle(riders, **settings):
    """Its cycle without riders is 8 minutes, and a ride 3.5."""
    corridor = even_corridor(2, trips={(1, 2): riders}, model="crowding", **settings)
    return replace(corridor, stations=tuple(replace(s, dwell_s=30.0) for s in corridor.stations))


def operated(corridor, plan):
    return operate(corridor, parse_plan(oracle.write_plan(plan), len(corridor.stations)))


def assert_has_no_figures(result):
    assert result.breaks_down
    assert not result.feasible
    assert [name for name in PASSENGER_FIGURES if getattr(result, name) is not None] == []
    assert all(0 < line.frequency < math.inf for line in result.lines)


def said(result, words):
    return any(words in notice for notice in result.notices)


@pytest.fixture(scope="module")
def proven():
    """Evaluations, each with the twin's state for the boardings and loads that it reports."""
    found = []
    for seed in range(90):
        corridor, plan = crowded_case(seed, 3 + seed % 8)
        result = moo.evaluate(oracle.write_plan(plan), corridor)
        if not result.breaks_down:
            counts = counts_of(result.lines, operated(corridor, plan).assignment.boardings)
            found.append((result, state_with(corridor, plan, counts)))
    assert len(found) >= 60
    return found


def test_the_reported_flows_are_an_equilibrium_by_the_twins_arithmetic(proven):
    for result, state in proven:
        assert -1e-7 < state.gap < 1e-4, result.plan
        assert state.gap - 1e-7 <= result.gap < 1e-4, result.plan
        state.settled = True
        figures = result.travel_time, result.deviation, result.vehicles
        assert figures == near(oracle.of_state(state).objectives), result.plan


def test_frequencies_dwell_and_cycles_are_those_that_the_riders_cause(proven):
    for result, state in proven:
        now = state.conditions
        for line, n in zip(result.lines, now.frequency, strict=True):
            assert line.frequency == near(now.frequency[n])
            assert line.cycle_min == near(60 * now.cycle(n))
            assert line.empty_cycle_min == near(60 * oracle.cycle(now.corridor, n))
            for d, dwell in ((UP, line.dwell_up_s), (DOWN, line.dwell_down_s)):
                stops = oracle.both_ways(n)[d]
                assert dwell == near([3600 * now.stop_time((n, d, s)) for s in stops], abs=1e-4)
        assert result.vehicle_km == near(oracle.of_state(state).vehicle_km)


def test_saturation_is_the_share_of_the_hour_that_buses_stand_at_a_station(proven):
    for result, state in proven:
        found, stations = result.crowding, range(1, len(result.boardings) + 1)
        up, down = ([state.conditions.saturation(d, s) for s in stations] for d in (UP, DOWN))
        assert (found.saturation_up, found.saturation_down) == (near(up), near(down))
        named = {"up": up, "down": down}[found.saturated_direction][found.saturated_stop - 1]
        assert [result.saturation, found.saturation, named] == near([max(up + down)] * 3)
        assert found.saturated_station == f"S{found.saturated_stop}"


def test_waiting_riding_and_penalty_add_up_to_travel_time(proven):
    for result, state in proven:
        parts = result.waiting_time, result.riding_time, result.penalty_time
        assert sum(parts) == pytest.approx(result.travel_time, rel=1e-12)
        assert parts[1:] == near((state.riding, state.penalties))
        assert parts[0] == pytest.approx(state.waiting, abs=1e-4 * result.travel_time)


def test_the_added_wait_is_the_twins(proven):
    for result, state in proven:
        found, stations = result.crowding, range(1, len(result.boardings) + 1)
        added = state.added_wait
        expected = [added[d, s] for d in (UP, DOWN) for s in stations]
        waits = found.added_wait_up + found.added_wait_down
        # Counts do not quite fix who boards for where, on which a station's part depends.
        assert waits == pytest.approx(expected, rel=0.03, abs=1e-4 * result.travel_time)
        assert sum(waits) == pytest.approx(sum(expected), rel=0.01, abs=1e-4 * result.travel_time)
        assert found.added_wait == near(sum(waits))


def test_the_transfer_share_is_the_twins(proven):
    for result, state in proven:
        expected = oracle.of_state(state).transfer_share
        assert result.transfer_share == pytest.approx(expected, abs=1e-3), result.plan
    assert sum(result.transfer_share > 0.05 for result, _ in proven) >= 20


def test_the_limits_that_a_plan_keeps_are_the_twins(proven):
    for result, state in proven:
        state.settled, now = True, state.conditions
        broken = oracle.all_faults(now.corridor, now.plan, oracle.of_state(state))
        assert result.feasible == (not broken), (result.plan, broken, result.violations)
    assert {result.feasible for result, _ in proven} == {True, False}


@pytest.mark.slow
def test_averaging_from_empty_buses_nearly_always_ends_at_the_same_equilibrium():
    """A few plans have two equilibria, about 1% apart, so 1 in 20 may differ by that much."""
    errors = []
    for seed in range(100, 180):
        corridor, plan = crowded_case(seed, 3 + seed % 3, places=(1, 1.5))
        result = operated(corridor, plan)
        if result.objectives and result.peak_load <= 0.98 * corridor.settings.capacity:
            for sweeps in ((2, 100), (1000, 1000)):  # Averaging can stop 0.3% short of its limit.
                expected = twin.equilibrium(corridor, plan, *sweeps).travel_time
                if (error := abs(result.objectives[0] / expected - 1)) <= 1e-3:
                    break
            errors.append(error)
    assert len(errors) >= 60
    assert np.mean(np.array(errors) <= 1e-3) >= 0.95
    assert max(errors) < 0.02


def test_a_shuttle_by_hand():
    """W is 600 * 6 s, an hour an hour, which leaves two vehicles to run 15 an hour."""
    corridor = shuttle(600, capacity=80, boarding_s=4.5, alighting_s=1.5)
    result = moo.evaluate("1,2x3", corridor)
    (line,) = result.lines
    assert (line.frequency, line.empty_cycle_min, line.cycle_min) == near((15, 8, 12))
    assert (line.dwell_up_s, line.dwell_down_s) == (near([210, 90]), near([30, 30]))
    wait = 600 / (15 * (1 - 0.5**4))
    assert (result.waiting_time, result.riding_time) == near((wait, 600 * 6.5 / 60))
    assert result.crowding.added_wait_up == near([wait - 600 / 15, 0])
    assert (result.peak_load, result.saturation) == near((40, 15 * 210 / 3600))


@pytest.mark.parametrize(
    ("plan", "boarding_s", "vehicles"),
    [
        ("1,2@15", 0, 2),
        ("1,2@15", 0.01, 3),
        ("1,2@4min", 6, 3),  # Exactly 2 + 1.
        ("1,2@4min", 6.01, 4),
        ("1,2/@15 /1,2@7.5", 3, 2),  # Exactly 1 + 0.5 + 0.5.
        ("1,2/@15 /1,2@7.5", 3.01, 3),
    ],
)
def test_a_line_by_frequency_takes_vehicles_for_its_boarding(plan, boarding_s, vehicles):
    result = moo.evaluate(plan, shuttle(600, capacity=80, boarding_s=boarding_s))
    assert result.vehicles == sum(line.vehicles for line in result.lines) == vehicles


def test_boarding_adds_vehicles_to_many_of_the_proven_plans(proven):
    """So the twin's count, which they match, is tried on lines of both kinds."""
    cases = [(result, state.conditions) for result, state in proven]
    more = [c.plan for result, c in cases if result.vehicles > plan_vehicles(c.corridor, c.plan)]
    assert sum(any(map(one_way, plan)) for plan in more) >= 3


@pytest.mark.parametrize(("riders", "feasible"), [(1470, True), (1471, False), (1500, False)])
def test_a_plan_from_98_percent_full_is_infeasible_and_has_figures(riders, feasible):
    corridor = shuttle(riders, capacity=100)
    result, expected = moo.evaluate("1,2x2", corridor), oracle.evaluate(corridor, {(1, 2): 2})
    assert (result.feasible, result.breaks_down) == (feasible, False)
    assert feasible or "98% of capacity is 98" in result.violations[0]
    assert result.travel_time == near(expected.travel_time)
    assert oracle.capacity_faults(corridor, expected) == ([] if feasible else ["max_load"])


def test_no_feasible_plan_is_over_98_percent_full():
    kinds = set()
    for seed in range(40):
        rng, corridor = random.Random(seed), random_corridor(seed, 5, fleet=99, min_frequency=0)
        text = oracle.write_plan({(1, 2, 3, 4, 5): 6, (1, rng.randint(2, 4), 5): rng.randint(1, 9)})
        capacity = moo.evaluate(text, corridor, model="strategies").peak_load
        capacity *= rng.uniform(0.8, 1.05)
        result = moo.evaluate(text, corridor, model="crowding", capacity=capacity)
        full = max(max(n.riders_up + n.riders_down) / n.frequency for n in result.lines) / capacity
        assert result.feasible == (full <= 0.98), seed
        assert full <= 1 or result.travel_time is None, seed
        kinds.add((result.feasible, result.breaks_down))
    assert kinds == {(True, False), (False, False), (False, True)}


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"capacity": 39.99}, "a peak load of 40.0"),
        ({"capacity": 1e9, "boarding_s": 12}, "too few vehicles"),  # V = W.
        ({"capacity": 1e9, "alighting_s": 500}, "too few vehicles"),
    ],
)
def test_a_plan_that_cannot_carry_its_riders_has_no_figures(settings, words):
    corridor = shuttle(600, **settings)
    result = moo.evaluate("1,2x2", corridor)
    assert_has_no_figures(result)
    assert words in " ".join(result.violations)
    assert oracle.evaluate(corridor, {(1, 2): 2}).travel_time is None


def test_a_plan_that_has_not_settled_has_no_figures():
    corridor, plan = crowded_case(411, places=(0.75, 1.15))
    found = operated(corridor, plan).assignment
    assert (found.equilibrium.sweeps, found.overloaded, len(found.starved)) == (1000, False, 0)
    result = moo.evaluate(oracle.write_plan(plan), corridor)
    assert_has_no_figures(result)
    assert "riders' choices have not settled in 1,000 sweeps" in result.violations


EXTREMES = [
    *({name: value} for name in ("capacity", "crowding_exponent") for value in (1e-9, 1e9)),
    *({name: value} for name in ("demand_scale", "wait_factor") for value in (1e-9, 1e9)),
    *({name: 1e9} for name in ("boarding_s", "alighting_s", "stop_s", "transfer_penalty_min")),
    {"stop_s": 0},
    {"layover_min": 1e9},
    {"capacity": 1e-9, "demand_scale": 1e9, "boarding_s": 1e9},
    {"capacity": 1e9, "crowding_exponent": 1e-9, "wait_factor": 1e9},
]
ODD_CASES = {
    "two stations": (even_corridor(2), "1,2x2"),
    "one direction": (even_corridor(4, trips={(4, 1): 300, (3, 2): 20}), "1-4x4 1,4x2"),
    "one way": (even_corridor(4, trips={(1, 4): 300, (2, 3): 20}), "1-4/@6 1,4/@6"),
    "some stranded": (even_corridor(4), "1,2,4x3 1,4x2"),
    "all stranded": (even_corridor(4, trips={(2, 3): 50}), "1,4x2"),
    "rare and frequent": (even_corridor(4), "1-4@0.000001 1,3,4@1000000"),
    "rare": (even_corridor(3), "1-3@0.000001"),
    "five lines": (even_corridor(5), "1-5x3 1,5x1 1,3,5@4 1,2,5x2 1,4,5x1"),
}


@pytest.mark.parametrize("case", ODD_CASES)
def test_extreme_settings_end_and_give_plain_json(case):
    corridor, plan = ODD_CASES[case]
    usual = {"model": "crowding", "capacity": 60, "boarding_s": 1}
    for settings in [{}, *EXTREMES]:
        result = moo.evaluate(plan, corridor, **usual | settings)
        json.dumps(result.to_dict(), allow_nan=False)
        assert all(line.frequency > 0 for line in result.lines), settings
        assert result.baseline.travel_time > 0, settings
        if result.travel_time is None:
            assert not result.feasible, settings
            assert result.breaks_down or "no way to go" in " ".join(result.violations), settings
        else:
            assert "stranded" not in case, settings
            assert result.crowding.sweeps <= 1000, settings
            parts = result.waiting_time, result.riding_time, result.penalty_time
            assert min(*parts, result.crowding.added_wait) >= -1e-4 * result.travel_time, settings


def test_headroom_ends_however_few_the_riders():
    result = moo.evaluate("1,2x2", shuttle(600, capacity=1e9, demand_scale=1e-9, demand_hours=1e9))
    assert result.headroom == pytest.approx(0.98e9 / 40e-18)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("plan", ["1,2@6", "1,2/@6"])
def test_a_line_by_frequency_takes_a_great_many_vehicles_for_endless_boarding(plan):
    corridor = shuttle(600, capacity=60, boarding_s=1e9, demand_scale=1e9, demand_hours=1e-9)
    assert moo.evaluate(plan, corridor).vehicles > 1e9


@pytest.mark.parametrize(
    ("riders", "settings", "headroom"),
    [
        (1000, {}, 0.47),
        (1460, {}, 0),
        (1471, {}, -0.01),
        (3000, {}, -0.51),
        (1000, {"max_load": 80}, 0.2),
        (600, {"boarding_s": 6}, 0.1),  # 660 / (7.5 * (2 - 1.1)) is 97.8.
        (100, {}, 13.7),
    ],
)
def test_a_shuttles_headroom(riders, settings, headroom):
    corridor = shuttle(riders, capacity=100, **settings)
    assert moo.evaluate("1,2x2", corridor).headroom == pytest.approx(headroom)
    assert oracle.headroom(corridor, oracle.evaluate(corridor, {(1, 2): 2})) == near(headroom)


def test_headroom_is_the_last_percent_of_growth_that_holds():
    def figures_on(grown, plan):
        result = operated(grown, plan)
        return SimpleNamespace(travel_time=result.objectives, peak_load=result.peak_load)

    found = []
    for seed in range(30):
        corridor, plan = crowded_case(seed, 3 + seed % 4, places=(0.6, 1.6))
        found.append(moo.evaluate(oracle.write_plan(plan), corridor).headroom)
        assert found[-1] == near(oracle.stepped_headroom(corridor, partial(figures_on, plan=plan)))
    assert min(found) < -0.1 < 0.5 < max(found)


@pytest.mark.parametrize(
    ("settings", "hours", "words"),
    [
        ({"capacity": 50, "boarding_s": 6}, 600 * (8 + 11.5) / 60, "capacity. That makes it look"),
        ({"capacity": 50, "boarding_s": 13}, 600 * (4 + 3.5) / 60, "with no time for boarding"),
    ],
)
def test_a_baseline_that_breaks_down_is_scored_at_unlimited_capacity(settings, hours, words):
    corridor = with_baseline(shuttle(600, **settings), "1,2x2")
    result = moo.evaluate("1,2x9", corridor)
    assert result.baseline.unlimited_capacity
    assert result.baseline.travel_time == near(hours) == oracle.baseline(corridor).travel_time
    figures = result.travel_time, result.deviation, result.vehicles
    assert result.score == near(oracle.score(corridor, figures, result.weights))
    for each in (result, today := moo.evaluate(None, corridor)):
        assert said(each, "scored at unlimited capacity")
        assert said(each, words)
    assert not today.feasible
    assert_has_no_figures(moo.evaluate("1,2x2", corridor))


def test_unlimited_capacity_delays_nobody_at_any_exponent():
    corridor = with_baseline(shuttle(600, capacity=30, crowding_exponent=0.01), "1,2x2")
    assert moo.evaluate("1,2x9", corridor).baseline.travel_time == near(75)


def test_a_baseline_that_is_only_too_full_is_scored_as_it_is():
    corridor = with_baseline(shuttle(1485, capacity=100), "1,2x2")
    result = moo.evaluate("1,2x9", corridor)
    assert not result.baseline.unlimited_capacity
    assert not said(result, "unlimited capacity")
    assert result.baseline.travel_time == near(1485 * (1 / (15 * (1 - 0.99**4)) + 3.5 / 60))


@pytest.mark.parametrize("model", UNCROWDED)
@pytest.mark.parametrize(
    ("capacity", "max_load", "limit"),
    [(40, None, 40), (39, None, 39), (39, 50, 39), (50, 39, 39), (50, 45, 45)],
)
def test_other_models_take_capacity_as_a_max_load(model, capacity, max_load, limit):
    corridor = shuttle(600, capacity=capacity, max_load=max_load).with_settings(model=model)
    result = assert_equals_oracle(corridor, {(1, 2): 2})
    assert (result.max_load, result.feasible) == (limit, limit >= 40)
    assert result.headroom == near(limit / 40 - 1)
    assert (result.travel_time, result.crowding) == (near(75), None)


@pytest.mark.parametrize("model", UNCROWDED)
def test_other_models_leave_out_the_three_times_and_say_so(commuter, model):
    plain = moo.evaluate("1-6x8 1,6x4", commuter, model=model, capacity=90)
    assert not said(plain, "leaves out")
    for name in ("boarding_s", "alighting_s", "stop_s"):
        result = moo.evaluate(plain.plan, commuter, model=model, capacity=90, **{name: 5})
        assert said(result, f"The model {model} leaves out {name}.")
        assert replace(result, notices=plain.notices, settings=plain.settings) == plain


@pytest.mark.parametrize(
    ("settings", "twice"),
    [
        ({"boarding_s": 1}, True),
        ({"alighting_s": 1}, True),
        ({"boarding_s": 1, "stop_s": 20}, False),
        ({"boarding_s": 1, "stop_s": 0}, False),
        ({"boarding_s": 1, "model": "strategies"}, False),
        ({}, False),
    ],
)
def test_it_says_when_dwell_is_counted_twice(settings, twice):
    result = moo.evaluate("1,2x4", shuttle(600, capacity=80), **settings)
    assert said(result, "counted twice") == twice


@pytest.fixture(scope="module")
def day(commuter):
    times = {"boarding_s": 2, "alighting_s": 1, "stop_s": 30, "transfer_penalty_min": 0.1}
    return tidal_day(commuter, "1-6x14,6,12", model="crowding", capacity=70, fleet=20, **times)


def test_a_days_figures_are_the_sums_of_its_periods(day):
    result, hours = moo.evaluate("1-6x8,5,7 1,3,6x6,0,5", day), np.array([2, 6, 3])
    plans = ["1-6x8 1,3,6x6", "1-6x5", "1-6x7 1,3,6x5"]
    periods = [*map(moo.evaluate, plans, period_corridors(day))]

    def each(name):
        return np.array([*map(attrgetter(name), periods)])

    summed = ["travel_time", "waiting_time", "riding_time", "penalty_time", "vehicle_km"]
    summed += [f"crowding.added_wait{way}" for way in ("", "_up", "_down")]
    for name in (*summed, "boardings", "baseline.travel_time"):
        assert attrgetter(name)(result) == near((hours @ each(name)).tolist()), name
    for name in ("deviation", "transfer_share"):
        assert getattr(result, name) == near(np.average(each(name), weights=hours * each("trips")))
    for name in ("vehicles", "peak_load", "saturation", "gap"):
        assert getattr(result, name) == near(each(name).max()), name
    assert result.vehicle_hours == hours @ each("vehicles")
    assert result.headroom == near(each("headroom").min())
    assert result.crowding.saturated_period == day.periods[each("saturation").argmax()].name
    expected = evaluate_day(day, [*map(oracle.read_plan, plans)]).sums
    figures = result.travel_time, result.deviation, result.vehicle_hours, result.vehicle_km
    assert figures == pytest.approx(expected, rel=1e-3)


def test_a_day_breaks_down_with_any_of_its_periods(day):
    result = moo.evaluate("1-6x14,6,3", day)
    assert [period.breaks_down for period in result.periods] == [False, False, True]
    assert (result.breaks_down, result.feasible, result.travel_time) == (True, False, None)
    json.dumps(result.to_dict(), allow_nan=False)


def test_a_days_baseline_is_eased_only_in_the_period_that_breaks_down(day):
    day = as_day(day, day.periods, "1-6x14,6,3")
    result = moo.evaluate("1-6x14,6,12", day)
    assert result.baseline.unlimited_capacity
    assert [period.baseline.unlimited_capacity for period in result.periods] == [False, False, True]
    assert said(result, "in PM, so it is scored at unlimited capacity")
    assert result.baseline.travel_time == near(day_baseline(day).sums[0])
