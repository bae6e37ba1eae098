"""The service of one period that costs least, when each figure has a price.

A line's **level** is its vehicles or, under a list of headways, its rank. These functions are about
the lines last given to the allocator's `take_lines` and `prepare`.
"""

from itertools import product

import numpy as np

from problems.allocation import interface as allocator
from problems.allocation.rating import excess, glance, sharpen, spending
from problems.compiled.jit import inner
from problems.compiled.records import MAX_LINES, CaseRecord, PlanRecord, Workspace

Prices = tuple[float, float, float, float]  # Of travel time, deviation, a vehicle and a km.
UNFIT = 1e6  # The least loss of a service that breaks a limit.
_LEAST_FALL = 1e-12


def level_steps(lines: int) -> tuple[np.ndarray, int]:
    """Changes of level, a row each; and how many, at the start, move one line or trade one step."""
    steps = [
        step
        for step in product(range(-2, 3), repeat=lines)
        if 0 < sum(map(abs, step)) <= 3 and (max(map(abs, step)) == 1 or abs(sum(step)) == 1)
        if lines <= 3 or sum(map(bool, step)) <= 2
    ]
    steps.sort(key=lambda step: (sum(map(abs, step)), abs(sum(step))))
    return np.array(steps, dtype=np.int64).reshape(len(steps), lines), lines * (lines + 1)


def _tables() -> tuple[np.ndarray, np.ndarray]:
    listed = [level_steps(lines) for lines in range(MAX_LINES + 1)]
    steps = np.zeros((MAX_LINES + 1, len(listed[-1][0]), MAX_LINES), np.int8)
    for lines, (own, _) in enumerate(listed):
        steps[lines, : len(own), :lines] = own
    return steps, np.array([(quick, len(own)) for own, quick in listed])


_STEPS, _STEP_COUNTS = _tables()


@inner
def level_of(case: CaseRecord, plan: PlanRecord, line: int) -> int:
    return plan.service.rank[line] if case.limits.top_rank else plan.service.vehicles[line]


@inner
def set_level(case: CaseRecord, plan: PlanRecord, line: int, level: int) -> None:
    if case.limits.top_rank:
        plan.service.rank[line] = level
    else:
        plan.service.vehicles[line] = level


@inner
def level_range(case: CaseRecord, space: Workspace, line: int) -> tuple[int, int]:
    if case.limits.top_rank:
        return 1, case.limits.top_rank
    least = space.least.vehicles[line]
    return least, max(least, case.limits.fleet)


@inner
def fit_fleet(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    """Lower the lines that are furthest above their least, until the fleet is enough."""
    while True:
        allocator.settle(case, space, plan)
        richest, most = 0, 0
        for line in range(plan.lines.count if plan.total > case.limits.fleet else 0):
            spare = level_of(case, plan, line) - level_range(case, space, line)[0]
            if spare > most:
                richest, most = line, spare
        if most == 0:
            return
        set_level(case, plan, richest, level_of(case, plan, richest) - 1)


@inner
def price(
    case: CaseRecord, space: Workspace, plan: PlanRecord, prices: Prices, bar: float
) -> tuple[float, float]:
    """Measure the plan, and give its loss and its km. Capacity is checked only below `bar`.

    Above it, a model that iterates gives only the least that the loss may be.
    """
    allocator.settle(case, space, plan)
    if plan.total > case.limits.fleet:
        return 2 * UNFIT + plan.total, 0.0
    glance(case, space, plan)
    while True:
        km = spending(case.limits, space.supply, plan)[0]
        loss = prices[0] * plan.travel_time + prices[1] * plan.deviation
        loss *= 1 - space.supply.doubt
        loss = min(loss + prices[2] * plan.total + prices[3] * km, 3 * UNFIT)
        if space.supply.doubt == 0 or loss >= bar:
            break
        sharpen(case, space, plan)
    if loss < bar:
        over = excess(case, space, plan)
        if over > 0:
            return UNFIT + min(over, UNFIT), km
    return loss, km


@inner
def descend(
    case: CaseRecord, space: Workspace, plan: PlanRecord, prices: Prices, thorough: bool
) -> tuple[float, float]:
    """Take every step that lowers the loss, in strides that double while they pay. As `price`."""
    lines = plan.lines.count
    loss, km = price(case, space, plan, prices, np.inf)
    travel_time, deviation, total = plan.travel_time, plan.deviation, plan.total
    failures, place, stride = 0, 0, 1
    while failures < _STEP_COUNTS[lines, int(thorough or loss >= UNFIT)]:
        allowed = True
        for line in range(lines):
            least, most = level_range(case, space, line)
            level = level_of(case, plan, line) + stride * _STEPS[lines, place, line]
            allowed &= least <= level <= most
        if allowed:
            _step(case, plan, place, stride)
            trial, trial_km = price(case, space, plan, prices, loss)
            if trial < loss * (1 - _LEAST_FALL):
                loss, km, travel_time, deviation = trial, trial_km, plan.travel_time, plan.deviation
                total, failures, stride = plan.total, 0, 1 if case.limits.top_rank else 2 * stride
                continue
            _step(case, plan, place, -stride)
        if stride == 1:
            place = (place + 1) % _STEP_COUNTS[lines, int(thorough or loss >= UNFIT)]
            failures += 1
        stride = 1
    allocator.settle(case, space, plan)
    plan.travel_time, plan.deviation, plan.total = travel_time, deviation, total
    return loss, km


@inner
def _step(case: CaseRecord, plan: PlanRecord, place: int, stride: int) -> None:
    lines = plan.lines.count
    for line in range(lines):
        level = level_of(case, plan, line) + stride * _STEPS[lines, place, line]
        set_level(case, plan, line, level)
