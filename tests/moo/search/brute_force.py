"""Small corridors under an operator's limits, and their brute-force fronts."""

import random
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pytest

import moo
from moo.api import data_of
from problems.domain.corridor import Corridor
from tests import oracle
from tests.corridors import UNCROWDED, random_corridor, turning_anywhere, with_baseline
from tests.plans import another_way, as_arguments, random_rules

SWITCHES = ("by_direction", "allow_transfers", "nested")
BUDGETS = ("max_vehicle_km", "max_cost")
SETTINGS = ("headways", *SWITCHES, "min_stops", *BUDGETS)
CAPACITIES = ("max_load", "max_station_buses")
# "rules" draws some of a search's rules, and "baseline" makes the budgets the baseline's.
CHOICES = (*SETTINGS, *CAPACITIES, "rules", "baseline")
_HEADWAYS = (4, 5, 6, 7, 7.5, 10, 12, 13.5, 15, 20, 30, 60)


@dataclass(frozen=True)
class Problem:
    corridor: Corridor
    rules: dict

    def fronts(self):
        """By the most lines allowed, the brute-force front."""
        plans = list(oracle.feasible_plans(self.corridor, **self.rules))
        return {
            lines: oracle.non_dominated(row for row in plans if len(row[0]) <= lines)
            for lines in range(1, self.corridor.settings.max_lines + 1)
        }

    def search(self, **effort):
        return moo.front(self.corridor, **as_arguments(self.rules), **effort)


def random_choices(seed):
    """Two or more settings, perhaps with capacity limits and rules."""
    rng = random.Random(seed)
    others = [name for name in CHOICES if name not in SETTINGS and rng.random() < 0.3]
    return [*rng.sample(SETTINGS, rng.randint(2, 5)), *others]


def small_problem(seed, choices, most_plans=2500, shape=None):
    """One with these of CHOICES on, and the largest fleet that leaves about so many plans.

    `shape` is the stations and the most lines.
    """
    rng = random.Random(seed)
    shapes = [(4, 2), (4, 3), (5, 2)] if "by_direction" in choices else [(5, 3), (5, 3), (6, 2)]
    count, lines = shape or rng.choice(shapes)
    any_model = not {"by_direction", "allow_transfers"} & {*choices}
    corridor = random_corridor(
        seed,
        count,
        model=rng.choice([*UNCROWDED, "strategies", "strategies"]) if any_model else "strategies",
        max_lines=lines,
        wait_factor=rng.choice([0.03, 0.1, 0.3]),  # So that more lines pay with few vehicles.
        **{name: name in choices for name in SWITCHES},
        **_other_settings(rng, choices, count),
    )
    corridor = turning_anywhere(corridor) if count == 4 and rng.random() < 0.5 else corridor
    rules = _rules(rng, corridor) if "rules" in choices else {}
    for fleet in (16, 12, 10, 8, 7, 6, 5, 4):
        corridor = corridor.with_settings(fleet=fleet)
        plans = list(islice(oracle.all_plans(corridor, **rules), most_plans))
        if len(plans) < most_plans:
            break
    return Problem(_limited(rng, corridor, choices, plans) if plans else corridor, rules)


def _other_settings(rng, choices, count):
    hourly, per_km = rng.choice([(60, 3), (60, 3), (60, None), (None, 3), (5, 3)])
    drawn = {
        "headways": {"headways": rng.sample(_HEADWAYS, rng.randint(2, 6))},
        "min_stops": {"min_stops": rng.randint(3, count - 1)},
        "max_cost": {"cost_per_vehicle_hour": hourly, "cost_per_vehicle_km": per_km},
    }
    return {key: value for name in choices for key, value in drawn.get(name, {}).items()}


def _rules(rng, corridor):
    rules, _ = random_rules(rng, corridor)
    if corridor.settings.by_direction and "require" in rules and rng.random() < 0.5:
        stops = rules["require"][-1]
        back = {*another_way(rng, stops), *{*stops}.intersection(rules.get("must_serve", ()))}
        rules["require"] = [oracle.line(*rng.sample([stops, sorted(back)], 2))]
    return rules


def _limited(rng, corridor, choices, plans):
    """With the budgets and capacities of one plan, which lies exactly on them."""
    plan = rng.choice(plans)
    figures = oracle.evaluate(corridor, plan)
    limits = {
        "max_vehicle_km": figures.vehicle_km,
        "max_cost": oracle.cost(corridor, figures),
        "max_load": figures.peak_load,
        "max_station_buses": figures.station_buses,
    }
    if "baseline" in choices:
        corridor = with_baseline(corridor, oracle.write_plan(plan))
        stated = rng.choice([None, figures.vehicles + 1])
        corridor = corridor.with_settings(baseline_vehicles=stated)
        limits |= dict.fromkeys(BUDGETS, "baseline")
    return corridor.with_settings(**{name: limits[name] for name in choices if name in limits})


def assert_finds_the_fronts(problem, fronts, run):
    """Where plans tie, any of those with the fewest lines will do."""
    corridor, data = problem.corridor, data_of(run)
    rated = []
    for row, text in enumerate(data.columns["plan"]):
        plan = oracle.read_plan(text)
        figures = oracle.evaluate(corridor, plan)
        assert oracle.all_faults(corridor, plan, figures, **problem.rules) == [], text
        stated = *data.figures[row], data.columns["vehicle_km"][row], data.columns["peak_load"][row]
        literal = *figures.objectives, figures.vehicle_km, figures.peak_load
        assert stated == pytest.approx(literal, rel=1e-9), text
        assert text.count("min") == (len(plan) if corridor.settings.headways else 0), text
        rated.append((plan, figures.objectives))
    _assert_same(rated[: len(run)], fronts[corridor.settings.max_lines])
    for lines, front in fronts.items():
        _assert_same(oracle.non_dominated(row for row in rated if len(row[0]) <= lines), front)


def _assert_same(found, expected):
    def lacking(rows, others):
        return [
            oracle.write_plan(plan, minutes=True)
            for plan, figures in rows
            if not any(
                len(plan) == len(other) and np.allclose(figures, theirs, rtol=1e-9, atol=0)
                for other, theirs in others
            )
        ]

    missed, extra = lacking(expected, found), lacking(found, expected)
    assert not missed and not extra, f"Of {len(expected)}, it missed {missed} and gave {extra}."
    assert len(found) == len(expected)
