from itertools import combinations, product

import numpy as np
import pytest

import moo
from tests.days import random_day, tidal_day
from tests.moo.explorer import typed_days
from tests.oracle import day as oracle
from tests.oracle import write_line

LINES = [(1, 2, 3, 4), (1, 4)]


def best_score(day, vehicles, weights):
    """Of every service in which both lines run at some time."""
    options = []
    for services, period, most in zip(oracle.services(day), day.periods, vehicles, strict=True):
        sets = [frozenset(s) for count in (1, 2) for s in combinations(LINES, count)]
        rows = [(s, row) for s in sets for row in services.get(s, [])]
        options.append([(s, row) for s, row in rows if row[2] <= most * period.hours + 1e-9])
    days = [chosen for chosen in product(*options) if any(len(s) == 2 for s, _ in chosen)]
    sums = np.array([sum(row for _, row in chosen) for chosen in days])
    gains = 1 - sums[oracle.within_budgets(day, sums), :3] / oracle.day_baseline(day).sums[:3]
    return (gains @ weights).max() / 0.05


@pytest.mark.parametrize("seed", range(8))
def test_it_finds_the_best_service_with_no_more_vehicles_in_any_period(seed):
    settings = {"model": "strategies", "fleet": 6, "max_lines": 2, "min_frequency": 0}
    day = random_day(seed, 4, 2, **settings, headways=[10, 20, 60] if seed % 4 == 3 else None)
    text, weights = f"{write_line(LINES[0])}x4,3 1,4x2,0", np.array([0.7, 0.28, 0.02])
    if seed % 2:
        free = moo.evaluate(text, day, weights=weights, rebalance=True)
        day = day.with_settings(max_vehicle_km=0.8 * free.vehicle_km)
    got = moo.evaluate(text, day, weights=weights, rebalance=True)
    assert got.feasible and got.rebalanced_from.plan == "1-4x4,3 1,4x2,0"
    assert got.score == pytest.approx(best_score(day, [6, 3], weights))


def test_a_period_that_cannot_keep_its_limits_is_named(commuter):
    with pytest.raises(moo.NoPlanError, match=r"In AM, with 3 vehicles or fewer.*max_load is 60"):
        moo.evaluate("1-6x3,8,14", tidal_day(commuter), rebalance=True, max_load=60)


def test_a_line_that_keeps_its_frequency_in_only_some_periods_can_be_read_again():
    day = typed_days.random_day(2, model="strategies", fleet=40, min_frequency=1)
    day = day.with_settings(max_station_buses=10)
    found = moo.evaluate("1-7@10,4,10,4", day, weights=(1, 0, 0), rebalance=True)
    assert found.plan.startswith("1-7x") and "@10," in found.plan
    again = moo.evaluate(found.plan, day, weights=(1, 0, 0))
    assert (again.score, again.vehicle_hours) == (found.score, found.vehicle_hours)
