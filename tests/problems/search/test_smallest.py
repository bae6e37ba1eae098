"""A problem with no plan is told why before the search starts. One with a plan is never refused."""

import random
from itertools import combinations

import pytest

import moo
from problems.domain.plan import format_plan
from problems.domain.rules import Rules
from problems.search import growing
from problems.search.smallest import smallest_plan
from tests import oracle
from tests.corridors import even_corridor, random_corridor, turning_anywhere
from tests.moo.search.brute_force import BUDGETS, CAPACITIES, SWITCHES, small_problem
from tests.oracle.limits import line_set_faults
from tests.plans import as_arguments

# The all-stop line's cycle is 42 minutes, and its round trip 10 km.
SIX = even_corridor(6, starts=[3], ends=[3], model="strategies", fleet=20)


def smallest(corridor, **rules):
    return format_plan(smallest_plan(corridor, Rules.parse(corridor, **rules)))


@pytest.mark.parametrize(
    ("asked", "complaint"),
    [
        ({"headways": "15,20", "min_frequency": 5}, r"\(15,20\) keeps min_frequency 5.* 12 min or"),
        ({"headways": "1,2"}, r"1-6@2min, needs 21 vehicles.*allow a longer headway"),
        ({"headways": "5,10", "max_station_buses": 5}, r"max_station_buses 5.*10 min.* 6 buses"),
        ({"headways": "10,20", "max_vehicle_km": 29}, r"max_vehicle_km 29.*20 min.*least 30\.0"),
        ({"max_load": 10, "max_vehicle_km": 60}, r"max_vehicle_km 60.*max_load 10.*least 70\.0"),
        ({"min_stops": 7}, "min_stops is 7, and there are only 6 stations"),
        ({"min_stops": 3, "require": "1,6"}, "1,6 has 2 stops, and min_stops is 3"),
        ({"min_stops": 4, "require_express": 3}, "at most 3 stops, and min_stops is 4"),
        ({"require_express": 2, "must_serve": [2, 4]}, "No line can have 2 stops or fewer"),
        ({"nested": True, "require": ["1,2,6", "1,4,6"]}, "1,2,6 and 1,4,6 are not nested"),
        ({"allow_transfers": True, "require": "1-3", "max_lines": 1}, "2 lines.*a way to go"),
        ({"require": ["1-6", "1,6", "1-3"], "max_lines": 2}, "needs 3 lines.*max_lines is 2"),
    ],
)
def test_limits_that_leave_no_plan(asked, complaint):
    with pytest.raises(moo.NoPlanError, match=complaint):
        moo.front(SIX, **asked)


@pytest.mark.parametrize(
    ("asked", "complaint"),
    [
        ({"by_direction": True, "model": "thesis"}, "by_direction needs.*--model strategies"),
        ({"allow_transfers": True, "model": "thesis-code"}, "allow_transfers needs a model"),
        ({"method": "exact", "headways": "clock"}, "exact.*cannot take headways"),
        ({"method": "multistart", "nested": True, "min_stops": 3}, "take nested or min_stops"),
        ({"require": "1-6/1,6"}, "1-6/1,6 differs by direction. Add --by-direction"),
        ({"require": "1-6/", "by_direction": True}, "runs one way only"),
    ],
)
def test_what_a_search_does_not_take(asked, complaint):
    with pytest.raises(moo.InputError, match=complaint):
        moo.front(SIX, **asked)


@pytest.mark.parametrize(
    ("budget", "complaint"),
    [({"max_vehicle_km": 5}, "max_vehicle_km 5"), ({"max_cost": 40}, "max_cost 40")],
)
def test_a_budget_below_any_plan_shows_the_nearest(budget, complaint):
    with pytest.raises(moo.NoPlanError, match=f"keeps {complaint}.*nearest plan is 1-6x1, with"):
        moo.front(SIX, gens=2, cost_per_vehicle_hour=50, **budget)


def test_a_shuttle_that_shares_the_work_can_be_the_express():
    corridor = SIX.with_settings(allow_transfers=True, min_frequency=15, fleet=12)
    assert smallest(corridor, require_express=3) == "1-3x5 3-6x7"


def test_a_refusal_says_when_it_is_no_proof(monkeypatch):
    corridor = SIX.with_settings(allow_transfers=True, min_frequency=15, fleet=10)
    with pytest.raises(moo.NoPlanError, match="the smallest plan, 1-6x11, needs"):
        smallest(corridor)
    monkeypatch.setattr(growing, "_MOST_DRAFTS", 1)
    with pytest.raises(moo.NoPlanError, match="the smallest plan found, 1-6x11, needs"):
        smallest(corridor)


def ruled_problem(seed):
    """A corridor, any rules at all, and the fewest vehicles that keep them, if any can."""
    rng = random.Random(seed)
    switches = {name: rng.random() < 0.5 for name in SWITCHES}
    count, most = rng.choice([(4, 3), (5, 2)] if switches["by_direction"] else [(5, 3), (6, 2)])
    limits = {"min_frequency": rng.choice([3, 12, 30]), "min_stops": rng.choice([2, 2, 3, 4])}
    corridor = random_corridor(seed, count, model="strategies", max_lines=most, **limits | switches)
    corridor = turning_anywhere(corridor) if rng.random() < 0.5 else corridor
    lines = oracle.all_lines(corridor)
    required = rng.sample(lines, rng.randrange(most))
    rules = {
        "require": required,
        "require_express": rng.choice([None, rng.randint(2, count - 1)]),
        "must_serve": rng.sample(range(1, count + 1), rng.random() < 0.2),
    }
    vehicles = {line: oracle.fewest_vehicles(corridor, line) for line in lines}
    others = (
        more for size in range(most - len(required) + 1) for more in combinations(lines, size)
    )
    sets = [(sum(map(vehicles.get, each := {*required, *more})), [*each]) for more in others]
    sets.sort(key=lambda row: row[0])
    sound = (total for total, each in sets if each and not line_set_faults(corridor, each, **rules))
    return corridor, rules, next(sound, None)


def test_under_any_rules_the_least_fleet_is_taken_and_a_smaller_one_is_told_so():
    impossible = 0
    for seed in range(250):
        corridor, rules, least = ruled_problem(seed)
        if least is None:
            impossible += 1
            with pytest.raises((moo.NoPlanError, moo.InputError)):
                smallest(corridor.with_settings(fleet=999), **as_arguments(rules))
            continue
        corridor = corridor.with_settings(fleet=least)
        plan = oracle.read_plan(smallest(corridor, **as_arguments(rules)))
        assert not oracle.faults(corridor, plan, **rules), seed
        if least > 1:
            with pytest.raises(moo.NoPlanError, match=f"needs {least} vehicles"):
                smallest(corridor.with_settings(fleet=least - 1), **as_arguments(rules))
    assert 25 < impossible < 150


def test_budgets_and_capacities_that_one_plan_just_keeps_are_not_refused():
    for seed in range(40):
        others = ["headways", "allow_transfers", "baseline"]
        choices = [*BUDGETS, *CAPACITIES, *(n for bit, n in enumerate(others) if seed >> bit & 1)]
        corridor = small_problem(seed, choices, most_plans=200, shape=(4, 2)).corridor
        plan = oracle.read_plan(smallest(corridor))
        assert not oracle.faults(corridor, plan), seed
