"""Trying the neighbours of single plans on the front: a step in their service, or in their stops."""

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.jit import inner, kernel
from problems.compiled.plans import blank_plans, copy_plan, join
from problems.compiled.records import (
    TOWARDS_FRONT,
    CaseRecord,
    PlanRecord,
    Plans,
    Stairs,
    Workspace,
)
from problems.compiled.threads import own
from problems.domain.tolerances import SAME
from problems.search.case import Case
from problems.search.foresight import Sketch, is_spared, list_exchanges, neighbour_at, neighbour_count, promise, survey
from problems.search.moves import try_move

_PLANS_A_CALL = 8
_MOST_FOUND = 400  # From one plan.


@inner
def _services(
    case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs, found: Plans
) -> int:
    """Each nudge is repeated for as long as it stays beyond the front."""
    trial, places, count = space.trial, plan.lines.count + 1, 0
    for giver in range(places):
        for taker in range(places):
            copy_plan(case, plan, trial)
            for _ in range(case.params.most_nudges if giver != taker else 0):
                if count == len(found) or not allocator.nudge(case, space, trial, giver, taker):
                    break
                trial.fitness = allocator.rate(case, space, trial, stairs, SAME)
                if trial.fitness >= -SAME:
                    break
                copy_plan(case, trial, found[count])
                count += 1
    return count


@kernel
def spread_each(
    case: CaseRecord, space: Workspace, plans: Plans, stairs: Stairs, within: float, found: Plans
) -> int:
    trial, fleet, count = space.trial, case.limits.fleet, 0
    for row in range(len(plans)):
        plan, end = plans[row], count + _MOST_FOUND
        plan.leaning = TOWARDS_FRONT
        allocator.take_lines(case, space, plan)
        allocator.prepare(case, space)
        count += _services(case, space, plan, stairs, found[count:end])
        if survey(case, space, plan):
            list_exchanges(case, space, plan, stairs)
        for place in range(neighbour_count(case, space, plan, False)):
            move = neighbour_at(case, space, plan, place)
            sketch = promise(case, space, plan, move, fleet, stairs, within)
            if sketch == Sketch.UNFORESEEN and is_spared(case, space, plan):
                continue
            if sketch != Sketch.NO_MOVE and try_move(case, space, plan, move, False, fleet):
                bar = within if case.limited or within > 0 else -np.inf
                allocator.allocate(case, space, trial, stairs, bar)
                if trial.fitness < within and count < end:
                    copy_plan(case, trial, found[count])
                    count += 1
                copy_plan(case, plan, trial)
    return count


def spread(case: Case, plans: Plans, stairs: Stairs, within: float = -SAME) -> Plans:
    """The plans' neighbours that are beyond the front; with other stops, `within` that margin."""
    results: dict[int, Plans] = {}

    def job(record: CaseRecord, space: Workspace, rows: slice) -> None:
        found = own(blank_plans, _PLANS_A_CALL * _MOST_FOUND)
        count = spread_each(record, space, plans[rows], stairs, within, found)
        results[rows.start] = join([found[:count]])

    case.run(job, len(plans), _PLANS_A_CALL)
    return join([results[start] for start in sorted(results)])
