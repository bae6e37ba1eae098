"""The thesis's own method: Algorithms 1 and 2 from many random starts, for fixed weights."""

from typing import Any

import numpy as np

from moo.search.control import Control
from problems.allocation.operation import yardstick
from problems.domain.score import Weights
from problems.search.evaluator import Evaluator
from problems.search.multistart import finished_starts


def multistart(
    evaluator: Evaluator,
    control: Control,
    rng: np.random.Generator,
    starts: int,
    weights: Weights,
) -> dict[str, Any]:
    """The front is that of the feasible results, so it holds the best of them at the weights."""
    case = evaluator.case
    baseline = yardstick(case.corridor)
    prices = np.array(weights) / [*(baseline.objectives or ()), baseline.vehicles]
    made = feasible = 0
    size = max(8, min(2000, 500_000 // case.stations**2))
    while made == 0 or (made < starts and not control.must_stop()):
        plans = finished_starts(case, min(size, starts - made), prices, rng)
        feasible += int((evaluator.offer(plans) <= 0).all(axis=1).sum())
        made += len(plans)
        control.note("starts", made, starts)
    return {
        "still_improving": control.gained_lately(),
        "starts_made": made,
        "starts_feasible": feasible,
    }
