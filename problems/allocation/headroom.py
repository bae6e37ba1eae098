"""By how much all demand can grow before a plan's load passes a limit."""

import math
from bisect import bisect_left
from dataclasses import replace

from problems.allocation.operation import Operation, operate
from problems.domain.timing import Period
from problems.domain.tolerances import SLACK

_NEAR = 0.9  # Of the limit. Below this, one step may be of several percent.


def headroom(result: Operation, limit: float | None) -> float | None:
    """As a share, below 0 if demand must fall. None with no limit, or with riders stranded.

    Under crowding riders spread out as they grow, so it is the last whole percent that holds.
    """
    if not limit or not result.plan or len(result.assignment.stranded):
        return None
    if not result.assignment.equilibrium:
        return limit / result.peak_load - 1
    period = Period.of(result.corridor)

    def fullness(percent: int) -> float:
        up, down = (replace(leg, demand=leg.demand * (1 + percent / 100)) for leg in period.legs)
        grown = operate(result.corridor, result.plan, replace(period, legs=(up, down)))
        return grown.peak_load / (limit * (1 + SLACK)) if grown.objectives else math.inf

    percent, full = 0, fullness(0)
    if full > 1:
        return (bisect_left(range(-99, 0), True, key=lambda p: fullness(p) > 1) - 100) / 100
    while True:
        # Once demand has quadrupled, a percent of today's is too fine a step to take each time.
        stride = max(1, int((100 + percent) * min(max(_NEAR / full - 1, 0.01), 100) / 2))
        while (full := fullness(percent + stride)) > 1 and stride > 1:
            stride //= 2
        if full > 1:
            return percent / 100
        percent += stride
