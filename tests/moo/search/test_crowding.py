"""Searches under crowding: their figures are the reported ones, and their picks the best."""

import json
import random
import re
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np
import pytest

import moo
from benchmarks.picks import REACHED_UNDER_CROWDING, BestKnown
from moo.api import data_of
from problems.allocation.operation import operate
from problems.compiled.parameters import SearchParams
from problems.domain.rules import Rules
from problems.domain.score import score
from problems.search import variation
from problems.search.case import Case
from problems.search.evaluate import PEAK_LOAD, evaluate
from tests import oracle
from tests.corridors import random_corridor, write_corridor
from tests.days import tidal_day
from tests.moo.search.cores import needs_two_cores, on_one_core_and_two

KNOWN = BestKnown.read("brt-abc.crowding")
SERVICES = [
    {},
    {"headways": "clock"},
    {"by_direction": True},
    {"allow_transfers": True, "max_lines": 4},
    {"headways": "clock", "by_direction": True, "nested": True},
    {"max_vehicle_km": "baseline"},
    {"headways": "clock", "max_cost": "baseline", "cost_per_vehicle_hour": 60},
]


def crowded(seed, stations, room=1.5, **settings):
    """Its buses hold `room` times the load of the all-stop line with the whole fleet."""
    rng = random.Random(seed)
    corridor = random_corridor(seed, stations, demand_scale=1, demand_hours=1, **settings)
    corridor = corridor.with_settings(
        model="crowding",
        capacity=1e9,
        boarding_s=rng.choice([1, 3]),
        alighting_s=1,
        stop_s=rng.choice([None, 40]),
        crowding_exponent=rng.choice([4, 4, 1.5]),
    )
    return corridor.with_settings(capacity=room * moo.evaluate(None, corridor).peak_load)


@pytest.fixture
def short_search(monkeypatch):
    """Every stage runs, but not for long."""
    short = partial(SearchParams, local_search_work=3e8, fewer_lines_work=1e8)
    monkeypatch.setattr("problems.search.case.SearchParams", short)


def assert_rows_are_evaluations(run, most=150):
    data = data_of(run)
    names = [*data.objectives, "vehicles", "peak_load", "vehicle_km"]
    rows = np.unique(np.linspace(0, len(data.columns["id"]) - 1, most).astype(int))
    for row in rows:
        result = moo.evaluate(data.columns["plan"][row], run)
        assert result.violations == [], result.plan
        assert result.peak_load <= 0.98 * run.corridor.settings.capacity * (1 + 1e-9)
        stated = [data.columns[name][row] for name in names]
        assert stated == pytest.approx([getattr(result, name) for name in names], rel=1e-9)
    front = data.figures[: len(run)]
    assert not any(((front <= own).all(axis=1) & (front < own).any(axis=1)).any() for own in front)


@pytest.mark.slow
@pytest.mark.usefixtures("short_search")
@pytest.mark.parametrize("seed", range(2 * len(SERVICES)))
def test_every_row_is_what_evaluate_gives(seed):
    corridor = crowded(seed, 7 + seed % 5).with_settings(**SERVICES[seed % len(SERVICES)])
    run = moo.front(corridor, gens=8, seed=seed)
    assert len(run) > 1
    assert_rows_are_evaluations(run)


@pytest.mark.slow
@pytest.mark.parametrize("service", [{}, {"headways": "clock"}, {"max_vehicle_km": "baseline"}])
def test_every_row_of_a_day_is_what_evaluate_gives(service):
    day = tidal_day(crowded(3, 5, room=1.9, fleet=12, max_lines=2), **service)
    run = moo.front(day, gens=5)
    assert len(run) > 1
    assert_rows_are_evaluations(run, most=40)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_picks_are_the_best_of_all_plans(seed):
    corridor = crowded(seed, 6, room=1.4, fleet=12, max_lines=2, wait_factor=0.2)
    corridor = corridor.with_settings(headways=[5, 6, 7.5, 10, 15, 30] if seed % 2 else None)
    timed = zip(corridor.stations, corridor.stop_times, strict=True)
    empty = replace(corridor, stations=tuple(replace(at, dwell_s=dwell) for at, dwell in timed))
    plans = list(islice(oracle.all_plans(empty.with_settings(model="strategies")), 5000))
    assert len(plans) < 5000
    results = [moo.evaluate(oracle.write_plan(plan), corridor) for plan in plans]
    figures = np.array([(r.travel_time, r.deviation, r.vehicles) for r in results if r.feasible])
    assert 0 < len(figures) < len(results)
    run = moo.front(corridor, gens=10)
    for weights in ((1, 0, 0), (0, 1, 0), (0, 0, 1), (0.7, 0.2, 0.1), (0.4, 0.2, 0.4)):
        best = score(figures, data_of(run).baseline_objectives, weights).max()
        assert run.pick(weights).score == pytest.approx(best, abs=0.002)


def test_the_best_known_plans_have_their_stated_scores():
    corridor = moo.read_corridor(KNOWN.corridor, **KNOWN.settings)
    for weights, stated, text, _ in KNOWN.picks:
        result = moo.evaluate(text, corridor, weights=weights)
        assert (result.violations, result.score) == ([], pytest.approx(stated, abs=0.005))


@pytest.mark.slow
def test_a_brief_search_of_brt_abc_reaches_them(monkeypatch):
    brief = partial(SearchParams, local_search_work=8e9, fewer_lines_work=2e8)
    monkeypatch.setattr("problems.search.case.SearchParams", brief)
    run = moo.front(KNOWN.corridor, gens=60, **KNOWN.settings)
    assert KNOWN.shortfall(run) <= REACHED_UNDER_CROWDING
    assert_rows_are_evaluations(run)


SEARCH = """
import sys
import functools, json, moo, problems.search.case as case
from moo.api import data_of
brief = {"local_search_work": 5e8, "fewer_lines_work": 1e8}
case.SearchParams = functools.partial(case.SearchParams, **brief)
for options in ({}, {"headways": "clock"}):
    run = moo.front(sys.argv[2], seed=7, gens=6, **json.loads(sys.argv[3]), **options)
    print(run.front.to_csv(), [(step.plans, step.hypervolume) for step in data_of(run).history])
"""


@pytest.mark.slow
@needs_two_cores
def test_one_core_and_two_give_the_same_bytes(tmp_path):
    folder = write_corridor(random_corridor(4, 16, fleet=30, min_frequency=0), tmp_path)
    settings = {"model": "crowding", "capacity": 1e9, "boarding_s": 1, "stop_s": 30}
    settings["capacity"] = 1.6 * moo.evaluate(None, folder, **settings).peak_load
    one, two = on_one_core_and_two(SEARCH, folder, json.dumps(settings))
    assert one.count(b"travel_time") == 2
    assert one == two


def test_a_fleet_that_cannot_carry_the_busiest_segment_is_refused_with_one_that_can():
    with pytest.raises(moo.NoPlanError) as refusal:
        moo.front(KNOWN.corridor, fleet=40, **KNOWN.settings)
    said = str(refusal.value)
    assert "a load of 156.8 (98% of capacity). From station 5 to 6" in said
    assert "of which boarding time takes 4.4, and the fleet is 40" in said
    assert said.endswith("The all-stop line alone would keep the limit with 67.")
    kept = [moo.evaluate(f"1-23x{n}", KNOWN.corridor, **KNOWN.settings).feasible for n in (66, 67)]
    assert kept == [False, True]


@pytest.mark.slow
@pytest.mark.usefixtures("short_search")
def test_a_search_that_finds_no_plan_names_a_fleet_that_would_do():
    with pytest.raises(moo.NoPlanError, match=r"No plan was found .* the limit with 67\."):
        moo.front(KNOWN.corridor, fleet=50, gens=3, **KNOWN.settings)


@pytest.mark.parametrize("method", ["exact", "multistart"])
def test_the_thesis_methods_refuse_it(method):
    with pytest.raises(moo.InputError, match="cannot take the model crowding"):
        moo.front(KNOWN.corridor, method=method, **KNOWN.settings)


@pytest.mark.parametrize("method", ["nsga3", "exact"])
def test_other_models_search_with_capacity_as_max_load(commuter, method, brief_search):
    limited, held, free = (
        moo.front(commuter, method=method, gens=3, max_lines=2, **limit).front
        for limit in ({"max_load": 90}, {"capacity": 90, "max_load": 95, "boarding_s": 3}, {})
    )
    assert held.equals(limited)
    assert not held.equals(free)


@pytest.mark.parametrize("headways", [None, "clock"])
def test_rebalancing_climbs_to_the_best_service_of_two_lines(headways):
    corridor = moo.read_corridor(KNOWN.corridor, headways=headways, **KNOWN.settings)
    found = moo.evaluate("1-23x66 1,6,9,15,17,23x10", corridor, rebalance=True)
    services = [(f"x{a}", f"x{b}") for a in range(20, 60) for b in range(68 - a, 77 - a)]
    if headways:
        services = [(f"@{a}min", f"@{b}min") for a in (2, 2.5, 3, 4, 5) for b in (2.5, 3, 4, 5, 6)]
    tried = [moo.evaluate(f"1-23{a} 1,6,9,15,17,23{b}", corridor) for a, b in services]
    assert found.feasible
    assert found.score == pytest.approx(max(each.score for each in tried if each.feasible))
    assert any("local climb" in notice for notice in found.notices)


def test_rebalancing_mends_a_plan_that_breaks_down_or_says_why_not():
    corridor = moo.read_corridor(KNOWN.corridor, **KNOWN.settings)
    mended = moo.evaluate("1-23x1 1,6,9,15,17,23x75", corridor, rebalance=True)
    assert mended.rebalanced_from.breaks_down and mended.feasible
    with pytest.raises(moo.NoPlanError, match="With 30 vehicles or fewer") as refusal:
        moo.evaluate("1-23x20 1,23x10", corridor, rebalance=True)
    assert sum(map(int, re.findall(r"x(\d+)", str(refusal.value)))) <= 30


def test_rebalancing_a_day_keeps_each_period_within_its_vehicles():
    day = tidal_day(crowded(3, 5, room=2.5, fleet=12))
    found = moo.evaluate("1-5x6,6,6 1,5x6,2,6", day, rebalance=True)
    assert found.feasible and found.score > found.rebalanced_from.score
    assert all(now.vehicles <= was for now, was in zip(found.periods, (12, 8, 12), strict=True))


def test_a_search_gives_up_hardly_any_plan_that_fits_and_passes_none_that_does_not():
    corridor = moo.read_corridor(KNOWN.corridor, **KNOWN.settings)
    case, limit = Case(corridor, Rules()), corridor.settings.load_limit
    plans = variation.sample(case, 1500, np.random.default_rng(1))
    passed = evaluate(case, plans, loads=True)[:, PEAK_LOAD] <= limit
    results = [operate(corridor, plan) for plan in case.plans(plans)]
    fits = np.array([bool(each.objectives) and each.peak_load <= limit for each in results])
    assert 200 < fits.sum() < 1200
    assert not (passed & ~fits).any()
    assert (fits & ~passed).sum() <= 0.01 * fits.sum()


@pytest.mark.parametrize(
    ("limit", "needed"), [({"min_frequency": 34}, 78), ({"headways": [1.75]}, 79)]
)
def test_a_fleet_that_boarding_leaves_short_of_the_least_service_is_refused(limit, needed):
    corridor = moo.read_corridor(KNOWN.corridor, **KNOWN.settings | limit | {"capacity": 400})
    with pytest.raises(moo.NoPlanError, match=f"needs {needed} vehicles .* boarding time"):
        moo.front(corridor)
    frequency = limit.get("min_frequency") or 60 / 1.75
    assert moo.evaluate(f"1-23@{frequency}", corridor).vehicles == needed
