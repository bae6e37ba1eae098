"""A short search from a front that is known, for a corridor that differs a little from its own."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from moo.search.control import Control
from moo.search.day import seeds as day_seeds
from moo.search.day.local import LocalSearch
from moo.search.earlier import first_population
from moo.search.evolve import evolve
from moo.search.local import local_search
from problems.day.case import DayCase
from problems.day.evaluator import DayEvaluator
from problems.day.front_table import day_columns
from problems.domain.corridor import Corridor
from problems.domain.rules import Rules
from problems.problem import CaseProblem
from problems.search.case import Case
from problems.search.evaluator import Evaluator

GENERATIONS, POPULATION = 10, 92
WORK = 1e9  # Of the local search, in nominal nanoseconds for each period.


def brief_front(
    corridor: Corridor, rules: Rules, earlier: Sequence[Any], seed: int
) -> dict[str, list[Any]]:
    """The columns of its front, which may have no rows. It reads no clock, and heeds no signal."""
    rng = np.random.default_rng([seed, 1])
    if corridor.periods:
        days = DayEvaluator(DayCase(corridor, rules))
        day_seeds.offer_smallest(days)
        first = day_seeds.first_population(days, earlier, POPULATION, rng)
        LocalSearch(days.archive, _evolved(days, first, seed), rng).run(WORK)
        return day_columns(days.archive, days.archive.plans) if len(days.archive.plans) else {}
    case = Case(corridor, rules)
    # Or one round of perturbation would take more than all the work.
    case.params = replace(
        case.params, perturbation_work=min(case.params.perturbation_work, int(WORK / 5))
    )
    hours = Evaluator(case)
    first = first_population(hours, earlier, POPULATION, rng)
    local_search(hours.archive, _evolved(hours, first, seed), rng, WORK)
    return hours.columns() if len(hours.archive.plans) else {}


def _evolved(evaluator: Evaluator | DayEvaluator, first: np.ndarray, seed: int) -> Control:
    problem, control = CaseProblem(evaluator), Control(evaluator.archive)
    evolve(problem, POPULATION, GENERATIONS, seed, control, first=first)
    return control
