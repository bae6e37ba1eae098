"""Starting a search from an earlier run's plans, so that an amended search loses none of them."""

from collections.abc import Sequence

import numpy as np

from problems.compiled.plans import join, reseed
from problems.domain.plan import Line, Plan
from problems.domain.settings import Settings
from problems.search import variation
from problems.search.evaluator import Evaluator
from problems.search.genome import encode, tidy
from problems.search.repair import repair


def first_population(
    evaluator: Evaluator, earlier: Sequence[Plan], size: int, rng: np.random.Generator
) -> np.ndarray:
    """Offer the plans as they are, and mended to fit. Returns genomes, up to half theirs."""
    case = evaluator.case
    plans = case.records([within_reach(plan, case.corridor.settings) for plan in earlier])
    tidy(case, plans)
    mended = reseed(plans.copy(), rng)
    repair(case, mended)
    evaluator.offer(join([plans, mended]))
    best = evaluator.archive.plans if len(evaluator.archive.plans) else mended
    kept = best.take(np.unique(np.linspace(0, len(best) - 1, size // 2).astype(int)))
    kept["leaning"] = rng.random(len(kept))
    return encode(case, join([kept, variation.sample(case, size - len(kept), rng)]))


def within_reach(plan: Plan, settings: Settings) -> Plan:
    """Its fullest lines up to `max_lines`, each the same both ways unless they may differ."""
    lines = sorted(plan, key=lambda line: -len(line.stops))[: settings.max_lines]
    return tuple(lines if settings.by_direction else map(_same_both_ways, lines))


def _same_both_ways(line: Line) -> Line:
    return Line(tuple(sorted({*line.stops_up, *line.stops_down})), line.vehicles, line.frequency)
