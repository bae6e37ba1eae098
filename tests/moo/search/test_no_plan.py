"""A search with no feasible plan names the limit in the way; one with a plan is never refused."""

import random

import pytest

import moo
from tests import oracle
from tests.corridors import random_corridor
from tests.plans import as_arguments, random_rules

METHODS = ["nsga3", "multistart", "exact"]


@pytest.mark.parametrize("method", METHODS)
def test_a_fleet_too_small_is_told_the_vehicles_needed(brt_abc, method):
    with pytest.raises(moo.NoPlanError, match="needs 18 vehicles"):
        moo.front(brt_abc, method=method, fleet=17)


def test_the_fleet_named_is_enough(brt_abc):
    assert list(moo.front(brt_abc, fleet=18, gens=3).front["plan"]) == ["1-23x18"]


@pytest.mark.parametrize("seed", range(30))
def test_under_rules_the_fleet_named_is_the_least_that_any_plan_needs(seed):
    corridor = random_corridor(seed, 5, min_frequency=12, fleet=1000)
    rules, _ = random_rules(random.Random(seed), corridor)
    least = min(
        sum(oracle.fewest_vehicles(corridor, stops) for stops in lines)
        for lines in oracle.all_line_sets(corridor, **rules)
    )
    with pytest.raises(moo.NoPlanError, match=f"needs {least} vehicles"):
        moo.front(corridor, fleet=least - 1, **as_arguments(rules))


def test_rules_that_need_more_lines_than_are_allowed(brt_abc):
    with pytest.raises(moo.NoPlanError, match=r"needs 2 lines.*max_lines is 1"):
        moo.front(brt_abc, max_lines=1, require_express=8)


def test_the_busiest_segment_settles_a_hopeless_load_limit(brt_abc):
    with pytest.raises(moo.NoPlanError, match=r"max_load 150.*station 5 to 6.*15,048 riders"):
        moo.front(brt_abc, max_load=150)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("method", ["nsga3", "exact"])
def test_the_tightest_load_limit_that_can_be_kept_is_kept(small, seed, method):
    corridor, _ = small(seed, ["thesis", "strategies"][seed % 2], 5, 2)
    least = min(oracle.evaluate(corridor, plan).peak_load for plan in oracle.all_plans(corridor))
    run = moo.front(corridor, method=method, gens=15, max_load=least * (1 + 1e-7))
    assert run.front["peak_load"].min() == pytest.approx(least)
    with pytest.raises(moo.NoPlanError, match="max_load"):
        moo.front(corridor, method=method, gens=3, max_load=least * 0.999)


@pytest.mark.parametrize("method", METHODS)
def test_a_station_limit_that_no_plan_keeps_names_the_best_seen(shuttle, method):
    with pytest.raises(moo.NoPlanError, match=r"max_station_buses 5\b.*best seen was \d"):
        moo.front(shuttle, method=method, gens=3, max_station_buses=5)
