"""Lines with too few vehicles for their frequency, as a search's may be while it packs the stops.

That frequency is the minimum or, under a list of headways, the line's own.
`interface.py` says what each step must do.
"""

import numpy as np

from problems.compiled.jit import inner, step
from problems.compiled.records import CaseRecord, PlanRecord, Workspace
from problems.domain.tolerances import SLACK


@inner
def _lack(case: CaseRecord, space: Workspace, plan: PlanRecord, line: int) -> float:
    """Below 0 for a line with vehicles to spare."""
    frequency = max(case.limits.min_frequency, case.limits.frequencies[plan.service.rank[line]])
    return frequency * space.supply.cycle[line] - SLACK - plan.service.vehicles[line]


@step
def shortfall(case: CaseRecord, space: Workspace, plan: PlanRecord) -> float:
    lacking = 0.0
    for line in range(plan.lines.count):
        lacking += max(0.0, _lack(case, space, plan, line))
    return lacking


@step
def tighten(case: CaseRecord, space: Workspace, plan: PlanRecord, line: int) -> bool:
    if plan.service.vehicles[line] <= 1:
        return False
    plan.service.vehicles[line] -= 1
    plan.total -= 1
    return True


@step
def reshuffle(case: CaseRecord, space: Workspace, plan: PlanRecord, giver: int, taker: int) -> None:
    vehicles = plan.service.vehicles
    if giver < plan.lines.count and vehicles[giver] > space.least.vehicles[giver]:
        vehicles[giver] -= 1
        vehicles[taker] += 1
    while True:
        poorest = richest = 0
        most, least = -np.inf, np.inf
        for line in range(plan.lines.count):
            lack = _lack(case, space, plan, line)
            if lack > most:
                poorest, most = line, lack
            if lack < least and vehicles[line] > 1:
                richest, least = line, lack
        if most <= 0 or most - least <= 1 + SLACK:
            return
        vehicles[poorest] += 1
        vehicles[richest] -= 1
