"""Rebalancing, against every service tried in turn by the plain code."""

import math
import random
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

import problems.models
from problems.allocation.operation import Budget, operate, yardstick
from problems.allocation.violations import violations
from problems.compiled.jit import step
from problems.domain import settings
from problems.domain.errors import InputError
from problems.domain.plan import Line, format_plan, make_plan, parse_plan
from problems.domain.rules import Rules
from problems.domain.score import DEFAULT_WEIGHTS, parse_weights, score
from problems.domain.tolerances import SCORE_TIE
from problems.models.interface import Model
from problems.search import rebalance
from problems.search.rebalance import rebalanced
from tests.corridors import UNCROWDED, even_corridor, random_corridor
from tests.plans import covering_plan

WEIGHTS = ["0.7,0.2,0.1", "0.4,0.2,0.4", "1,0,0", "0,1,0", "0,0,1"]
ON_SERVICE = ("fleet", "min_frequency", "headways", "max_load", "max_station", "max_veh", "max_cos")


def rebalance_text(corridor, text, weights=DEFAULT_WEIGHTS):
    return rebalanced(corridor, parse_plan(text, len(corridor.stations)), weights)


def keeps_limits(result):
    return not any(name in fault for fault in violations(result, Rules()) for name in ON_SERVICE)


def breach(result):
    limits, frequency = result.corridor.settings, result.service.frequency
    budget = Budget.of(result.corridor)
    capped = [
        (result.vehicles, limits.fleet),
        (result.peak_load, limits.max_load),
        ((frequency @ result.assignment.lines.stops).max(), limits.max_station_buses),
        (result.vehicle_km.sum(), budget.max_vehicle_km),
        (result.cost, limits.max_cost and budget.max_cost),
    ]
    short = sum(
        1 - each / limits.min_frequency for each in frequency if each < limits.min_frequency
    )
    return short + sum(max(0, value / most - 1) for value, most in capped if most)


def scores(results, weights):
    today = yardstick(results[0].corridor)
    figures = [[*result.objectives, result.vehicles] for result in results]
    return score(figures, np.array([*today.objectives, today.vehicles]), weights)


def every_service(corridor, plan):
    """From the least service on the first line to the most."""
    most, headways = operate(corridor, plan).vehicles, corridor.settings.headways
    if headways:
        listed = product(headways[::-1], repeat=len(plan))
        given = [[{"headway_min": each} for each in service] for service in listed]
    else:
        totals = combinations(range(1, most + 1), len(plan))
        given = [[{"vehicles": int(each)} for each in np.diff([0, *sums])] for sums in totals]
    plans = (
        tuple(Line.of(line.pattern, **own) for line, own in zip(plan, service, strict=True))
        for service in given
    )
    results = [operate(corridor, each) for each in plans]
    return [result for result in results if result.vehicles <= max(most, results[0].vehicles)]


def brute_force(corridor, plan, weights):
    """The best plan, and whether it fits."""
    results = every_service(corridor, plan)
    fitting = [*filter(keeps_limits, results)]
    if not fitting:
        breaches = np.array([*map(breach, results)])
        results = np.array(results)[breaches <= breaches.min() + 1e-10]
    results = np.array(fitting or results)
    scored = scores(results, weights)
    best = min(
        results[scored >= scored.max() - SCORE_TIE],
        key=lambda result: (result.vehicles, *np.log(result.objectives).round(10)),
    )
    return best.plan, bool(fitting) and best.vehicles <= operate(corridor, plan).vehicles


def random_case(seed, model, lines=None, spare=None):
    """Each limit is near the typed plan's own figure, so that it binds or cannot be kept."""
    rng = random.Random(seed)
    corridor = random_corridor(seed, rng.randint(5, 8), model=model, min_frequency=0)
    lines = lines or rng.randint(1, 4)
    while len(listed := covering_plan(rng, corridor, lines)) < lines:
        pass
    vehicles = 1 + np.bincount(
        rng.choices(range(lines), k=spare or rng.randint(2, 20 // lines + 1)), minlength=lines
    )
    plan = [*map(Line, listed, vehicles.tolist())]
    if rng.random() < 0.3:
        every = tuple(range(plan[0].stops[0], plan[0].stops[-1] + 1))
        plan[0] = Line.of((plan[0].stops, every), plan[0].vehicles)
    plan = make_plan(plan)
    corridor = corridor.with_settings(cost_per_vehicle_hour=60, cost_per_vehicle_km=2)
    typed = operate(corridor, plan)
    limits = {
        "fleet": max(1, typed.vehicles + rng.randint(-3, 1)),
        "min_frequency": typed.service.frequency.mean() * rng.uniform(0.3, 1.1),
        "max_load": typed.peak_load * rng.uniform(0.6, 1.5),
        "max_station_buses": typed.service.frequency.sum() * rng.uniform(0.4, 1),
        "max_vehicle_km": rng.choice(["baseline", typed.vehicle_km.sum() * rng.uniform(0.5, 1.1)]),
        "max_cost": rng.choice(["baseline", typed.cost * rng.uniform(0.5, 1.1)]),
        "headways": rng.sample([3, 5, 7.5, 10, 12, 15, 20, 30, 60, 90], 4 if lines < 5 else 2),
    }
    chosen = {name: most for name, most in limits.items() if rng.random() < 0.35}
    return corridor.with_settings(**chosen), plan, parse_weights(rng.choice(WEIGHTS))


def no_climb(options, judge, start):
    best = rebalance._Best(options, judge)
    best.offer(options.thinnest)
    return best


@pytest.mark.parametrize("climbs", [True, False])
@pytest.mark.parametrize("model", UNCROWDED)
def test_it_equals_brute_force(model, climbs, monkeypatch):
    """Climbs alone solve most small cases, so the proof is also tried without them."""
    if not climbs:
        monkeypatch.setattr(rebalance, "_climb", no_climb)
    seen = set()
    for seed in range(30 * climbs, 30 * climbs + 30):
        corridor, plan, weights = random_case(seed, model)
        found = rebalanced(corridor, plan, weights)
        assert (found.plan, found.fits) == brute_force(corridor, plan, weights), seed
        assert found.proven
        seen.add((found.fits, bool(corridor.settings.headways)))
    assert len(seen) == 4


@pytest.mark.parametrize("model", UNCROWDED)
@pytest.mark.parametrize("lines", [6, 7])
def test_the_most_lines_that_kernels_hold_and_one_more(model, lines):
    for seed in range(3):
        corridor, plan, weights = random_case(seed, model, lines, spare=3)
        found = rebalanced(corridor, plan, weights)
        assert (found.plan, found.fits) == brute_force(corridor, plan, weights), seed


def test_the_limits_apply_to_the_frequencies_that_a_model_settles_on(monkeypatch):
    usual = problems.models.BY_NAME["strategies"]
    objectives = usual.objectives

    @step
    def halved(period, supply, scratch):
        for line in range(supply.lines):
            supply.frequency[line] *= 0.5
        return objectives(period, supply, scratch)

    model = Model(
        name="halved",
        assign=lambda period, lines, frequency: usual.assign(period, lines, frequency / 2),
        objectives=halved,
        peak_load=usual.peak_load,
        prepare=usual.prepare,
        scratch=usual.scratch,
    )
    monkeypatch.setitem(problems.models._registered, model.name, model)
    monkeypatch.setattr(settings, "KNOWN_MODELS", [*settings.MODELS, model.name])
    for seed in range(12):
        corridor, plan, weights = random_case(seed, model.name)
        corridor = corridor.with_settings(headways="any")
        found = rebalanced(corridor, plan, weights)
        assert (found.plan, found.fits) == brute_force(corridor, plan, weights), seed


def test_more_stations_than_kernels_hold():
    corridor = even_corridor(251, model="strategies", fleet=6, trips={(1, 251): 90, (2, 9): 30})
    plan = parse_plan("1-251x1 1,251x4", 251)
    found = rebalanced(corridor, plan, DEFAULT_WEIGHTS)
    assert (found.plan, found.fits) == brute_force(corridor, plan, DEFAULT_WEIGHTS)


@pytest.mark.parametrize("model", UNCROWDED)
def test_too_many_services_give_a_local_best_that_repeats(model, monkeypatch):
    monkeypatch.setattr(rebalance, "_LONG_SHOT_WORK", 10**8)
    corridor = random_corridor(3, 8, model=model, fleet=2000, min_frequency=3)
    text = "1-8x300 1,8x300 1,4,8x300 1-4x300 4-8x300 1,2,6,8x500"
    found = rebalance_text(corridor, text, (1, 0, 0))
    assert found.fits and not found.proven
    assert found == rebalance_text(corridor, text, (1, 0, 0))
    results = [operate(corridor, found.plan), operate(corridor, parse_plan(text, 8))]
    for giver, taker in product([*range(6), None], repeat=2):
        moved = [line.vehicles + (n == taker) - (n == giver) for n, line in enumerate(found.plan)]
        lines = (replace(line, vehicles=n) for line, n in zip(found.plan, moved, strict=True))
        results += [operate(corridor, tuple(lines))] if min(moved) else []
    scored = scores([*filter(keeps_limits, results)], (1, 0, 0))
    assert keeps_limits(results[0]) and scored[0] > scored[1]
    assert scored[0] >= scored.max() - SCORE_TIE


def test_a_proof_that_runs_out_of_work_is_not_claimed(monkeypatch):
    corridor, text = random_corridor(3, 8, fleet=90), "1-8x30 1,8x30 1,4,8x30"
    assert rebalance_text(corridor, text).proven
    monkeypatch.setattr(rebalance, "_MOST_WORK", 2_000_000)
    found = rebalance_text(corridor, text)
    assert found.fits and not found.proven


def test_ties_go_as_in_a_pick():
    """Nobody rides 3-4, so it gets the least; and at 0,0,1 only the ties choose among splits."""
    corridor = even_corridor(4, model="strategies", trips={(1, 2): 100})
    assert format_plan(rebalance_text(corridor, "1,2x2 3,4x5", (1, 0, 0)).plan) == "1,2x6 3,4x1"
    listed = corridor.with_settings(headways="5,20,30")
    found = rebalance_text(listed, "1,2x2 3,4x5", (1, 0, 0))
    assert format_plan(found.plan) == "1,2@5min 3,4@30min"
    found = rebalance_text(listed, "1,2x2 3,4x5", (0, 0, 1))
    assert format_plan(found.plan) == "1,2@20min 3,4@30min"


def test_lines_keep_their_names_and_faults_of_stops_do_not_matter():
    corridor = even_corridor(5, model="strategies", max_lines=1, nested=True, min_stops=5)
    plan = parse_plan("1-3x1 2,4/2-4x1 3-5x7", 5)
    named = tuple(replace(line, name=name) for line, name in zip(plan, "ABC", strict=True))
    found = rebalanced(corridor, named, DEFAULT_WEIGHTS)
    assert found.fits and found.plan != named
    assert [(line.name, line.pattern) for line in found.plan] == [
        (line.name, line.pattern) for line in named
    ]


def test_a_typed_frequency_stays_where_whole_vehicles_do_worse():
    corridor = even_corridor(4, max_station_buses=10)
    cycle = operate(corridor, parse_plan("1-4x1", 4)).service.cycle[0]
    assert not math.isclose(10 * cycle, round(10 * cycle))
    found = rebalance_text(corridor, "1-4@10", (1, 0, 0))
    assert (format_plan(found.plan), found.fits) == ("1-4@10", True)


def test_a_frequency_that_its_stated_vehicles_cannot_run_does_not_stay():
    assert format_plan(rebalance_text(even_corridor(4), "1-4x2@30", (1, 0, 0)).plan) == "1-4x2"


def test_the_longest_headway_may_take_more_vehicles_than_were_typed():
    found = rebalance_text(even_corridor(4, headways="5,10"), "1-4x1")
    assert (format_plan(found.plan), found.fits, found.proven) == ("1-4@10min", False, True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1-3x4", "riders from station 1 to 4 have no way to go"),
        ("1-4x4 /1,3,4@2", "line /1,3,4: it runs one way"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(InputError, match=words):
        rebalance_text(even_corridor(4), text)
