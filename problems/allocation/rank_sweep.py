"""Offering a line set's listed headways to the front: all of them, or those along the best."""

import numpy as np

from problems.allocation import interface as allocator
from problems.allocation.ranks import affords, has_few_services, next_service
from problems.allocation.rating import is_on_front
from problems.allocation.seen import forget, is_new
from problems.compiled.jit import inner, kernel
from problems.compiled.plans import copy_plan
from problems.compiled.records import (
    TOWARDS_FRONT,
    CaseRecord,
    PlanRecord,
    Plans,
    Stairs,
    Workspace,
)
from problems.compiled.typed import Ints
from problems.domain.tolerances import SAME


@inner
def _visit(
    case: CaseRecord, space: Workspace, stairs: Stairs, seen: Ints, found: Plans, count: int
) -> int:
    """List the trial if it is new and near the front. Returns the length of the list."""
    trial, near = space.trial, case.params.expand_rank_margin
    if (
        count < len(found)
        and affords(case, space, trial, case.limits.fleet)
        and is_new(trial, seen)
    ):
        allocator.settle(case, space, trial)
        trial.leaning = TOWARDS_FRONT
        trial.fitness = allocator.rate(case, space, trial, stairs, near)
        if trial.fitness < near:
            copy_plan(case, trial, found[count])
            return count + 1
    return count


@inner
def _along_the_best(
    case: CaseRecord,
    space: Workspace,
    plan: PlanRecord,
    stairs: Stairs,
    deadline: int,
    found: Plans,
    seen: Ints,
) -> int:
    """Start from the plan and the best services of some totals, and step on from the near ones."""
    trial, lines, fleet = space.trial, plan.lines.count, case.limits.fleet
    forget(seen)
    least = trial.total
    copy_plan(case, plan, trial)
    count = _visit(case, space, stairs, seen, found, 0)
    starts = case.params.rank_sweep_starts
    for start in range(starts):
        trial.total, trial.leaning = fleet - (fleet - least) * start // starts, start % 2
        allocator.allocate(case, space, trial, stairs, np.inf)
        count = _visit(case, space, stairs, seen, found, count)
    row = 0
    while row < count and space.work < deadline:
        nearest = row
        for later in range(row, min(count, row + case.params.rank_sweep_window)):
            nearest = later if found[later].fitness < found[nearest].fitness else nearest
        copy_plan(case, found[nearest], space.best)
        copy_plan(case, found[row], found[nearest])
        copy_plan(case, space.best, found[row])
        for giver in range(lines + 1):
            for taker in range(lines + 1):
                copy_plan(case, found[row], trial)
                rank = trial.service.rank
                if (giver == lines or rank[giver] > 1) and rank[taker] < case.limits.top_rank:
                    rank[giver] -= giver < lines
                    rank[taker] += taker < lines
                    count = _visit(case, space, stairs, seen, found, count)
        row += 1
    kept = 0
    for row in range(count):
        if found[row].fitness <= SAME:
            copy_plan(case, found[row], found[kept])
            kept += 1
    return kept


@kernel
def sweep(
    case: CaseRecord,
    space: Workspace,
    plan: PlanRecord,
    stairs: Stairs,
    budget: int,
    found: Plans,
    seen: Ints,
) -> int:
    """Put in `found` the services of the plan's line set that no plan of the front dominates.

    Returns their number. Where there are too many to try, it spends about `budget` on the best.
    """
    allocator.take_lines(case, space, plan)
    allocator.prepare(case, space)
    copy_plan(case, plan, space.trial)
    most = min(case.params.full_sweep_work // space.objectives_work, len(found))
    if not has_few_services(case, space, most) and plan.lines.count > 1:
        return _along_the_best(case, space, plan, stairs, space.work + budget, found, seen)
    count = 0
    while True:
        if is_on_front(case, space, stairs):
            copy_plan(case, space.trial, found[count])
            count += 1
        if not next_service(case, space, space.trial):
            return count
