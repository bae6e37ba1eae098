"""The plans from which a day's search starts."""

from collections.abc import Sequence

import numpy as np

from moo.search.earlier import within_reach
from problems.compiled.plans import join, reseed
from problems.compiled.records import Plans
from problems.day.case import DayCase
from problems.day.evaluator import DayEvaluator
from problems.day.services import Effort
from problems.domain.day_plan import DayPlan
from problems.domain.plan import Line
from problems.search import variation
from problems.search.climb import allocate
from problems.search.genome import encode, tidy
from problems.search.repair import repair


def as_typical(
    case: DayCase, sets: Plans, totals: np.ndarray, leanings: np.ndarray, rng: np.random.Generator
) -> Plans:
    """Line sets, mended, with the typical hour's service at those totals and leanings."""
    typical, plans = case.typical, reseed(join([sets]), rng)
    typical.allocator.draw(plans, rng)
    tidy(typical, plans)
    plans["total"], plans["leaning"] = np.rint(totals), leanings
    repair(typical, plans)
    allocate(typical, plans)
    return plans


def offer_smallest(evaluator: DayEvaluator) -> None:
    """Each period's smallest line set, from the dearest vehicle-hour to a free one."""
    case, count = evaluator.day, evaluator.day.params.climbs
    sets = join([each.smallest for each in (case.typical, *case.periods)])
    distinct = [*{key: row for row, key in enumerate(case.typical.keys(sets))}.values()]
    totals = np.tile(np.linspace(*case.totals, count), len(distinct))
    rng = np.random.default_rng(0)  # It only starts their splits.
    plans = as_typical(case, sets.take(np.repeat(distinct, count)), totals, 0.5 + 0 * totals, rng)
    days = case.days(plans)
    days["prices"] = case.prices(totals, plans["leaning"])
    case.allocate(days, Effort.THOROUGH)
    evaluator.offer(days)


def first_population(
    evaluator: DayEvaluator, earlier: Sequence[DayPlan], size: int, rng: np.random.Generator
) -> np.ndarray:
    """Offer an earlier run's plans, and their line sets mended. Returns genomes, half theirs."""
    case, typical = evaluator.day, evaluator.case
    lines = {plan: tuple(Line.of(pattern, 1) for pattern in plan.patterns) for plan in earlier}
    reach = {own: within_reach(own, case.corridor.settings) for own in lines.values()}
    days = case.records([plan for plan in earlier if {*reach[lines[plan]]} == {*lines[plan]}])
    case.allocate(days, Effort.HOLD)
    evaluator.offer(days)
    # An earlier front rises in vehicle-hours, so its line sets take the totals in that order.
    sets = typical.records([*reach.values()])
    totals = np.linspace(*case.totals, len(sets) + 2)[1:-1]
    plans = as_typical(case, sets, totals, rng.random(len(sets)), rng)
    evaluator.outcomes(plans)
    kept = plans.take(np.unique(np.linspace(0, len(plans) - 1, size // 2).astype(int)))
    return encode(typical, join([kept, variation.sample(typical, size - len(kept), rng)]))
