"""Small days under an operator's limits, and a search's picks against a brute force's."""

import random
from dataclasses import dataclass

import numpy as np
import pytest

import moo
from moo.api import data_of
from tests.days import as_day, random_periods
from tests.moo.search.brute_force import BUDGETS, CAPACITIES, small_problem
from tests.oracle import day as oracle
from tests.plans import as_arguments


@dataclass
class SmallDay:
    """`days[lines]` has the sums of the feasible days with at most so many lines."""

    day: moo.Corridor
    rules: dict
    days: dict

    def search(self, **effort):
        return moo.front(self.day, **as_arguments(self.rules), **effort)


def small_day(seed, choices):
    """A budget among the choices binds: it lies within what the days on the front spend."""
    rng, unbudgeted = random.Random(seed), [c for c in choices if c not in (*BUDGETS, "baseline")]
    problem = small_problem(seed, unbudgeted, most_plans=500)
    day = as_day(problem.corridor, random_periods(seed, len(problem.corridor.stations)))
    if {*CAPACITIES} & {*choices}:  # Those of the one hour would seldom leave a day any plan.
        today = oracle.day_baseline(day)
        limits = {"max_load": today.peak_load * rng.uniform(1, 2.5)}
        limits["max_station_buses"] = today.periods[0].station_buses * rng.uniform(0.6, 1.2)
        day = day.with_settings(**{name: limits[name] for name in CAPACITIES if name in choices})
    services = oracle.services(day, **problem.rules)
    lines = range(1, day.settings.max_lines + 1)
    days = {most: oracle.all_days(day, services, most) for most in lines}
    if len(every := days[lines[-1]]):
        hourly, per_km = rng.choice([(60, 3), (60, None), (None, 3), (5, 3)])
        day = day.with_settings(cost_per_vehicle_hour=hourly, cost_per_vehicle_km=per_km)
        spent = dict(zip(BUDGETS, (every[:, 3], oracle.day_cost(day, every)), strict=True))
        for name in (name for name in BUDGETS if name in choices):
            least, fastest = spent[name].min(), spent[name][every[:, 0].argmin()]
            day = day.with_settings(**{name: least + rng.uniform(0.2, 0.9) * (fastest - least)})
    kept = {most: sums[oracle.within_budgets(day, sums)] for most, sums in days.items()}
    return SmallDay(day, problem.rules, kept)


def worst_shortfall(small, run):
    """Of score, over many weights and each limit on lines."""
    data, today = data_of(run), oracle.day_baseline(small.day).sums[:3]
    rng = np.random.default_rng(0)
    weights = np.vstack([np.eye(3), rng.dirichlet([1, 1, 1], 100), rng.dirichlet([3, 1, 0.3], 200)])

    def best(figures):
        return ((1 - figures[:, :3] / today) / 0.05 @ weights.T).max(axis=0, initial=-1e9)

    counts, shortfalls = np.array(data.columns["line_count"]), []
    for most, sums in small.days.items():
        shortfalls.append(best(sums) - best(data.figures[counts <= most]))
    shortfalls.append(best(sums) - best(data.figures[: len(run)]))
    assert np.min(shortfalls) > -1e-7, "The search beat the brute force."
    return np.max(shortfalls)


def assert_rows_are_true(small, run, most=25):
    columns = data_of(run).columns
    for row in np.unique(np.linspace(0, len(columns["id"]) - 1, most).astype(int)):
        text = columns["plan"][row]
        plans = oracle.read_day_plan(text, len(small.day.periods))
        figures = oracle.evaluate_day(small.day, plans)
        assert oracle.day_faults(small.day, plans, figures, **small.rules) == [], text
        names = "travel_time deviation vehicle_hours vehicle_km vehicles peak_load line_count"
        literal = *figures.sums, figures.vehicles, figures.peak_load, len(text.split())
        assert [columns[name][row] for name in names.split()] == pytest.approx(literal), text
