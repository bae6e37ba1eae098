"""Trying the neighbours of single plans: a step in their service, or a move in their stops."""

from collections.abc import Callable

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.jit import kernel
from problems.compiled.plans import blank_plans, copy_plan, join
from problems.compiled.records import TOWARDS_FRONT, CaseRecord, Plans, Stairs, Workspace
from problems.compiled.threads import own
from problems.domain.tolerances import SAME
from problems.search.case import Case
from problems.search.foresight import (
    Sketch,
    is_spared,
    list_exchanges,
    neighbour_at,
    neighbour_count,
    promise,
    survey,
)
from problems.search.moves import try_move

_PLANS_A_CALL = 4
_MOST_FOUND = 400  # From one plan.


@kernel
def nudge_each(
    case: CaseRecord, space: Workspace, plans: Plans, stairs: Stairs, bar: float, found: Plans
) -> int:
    """A nudge that pays is repeated, each time for twice as many steps."""
    trial, count = space.trial, 0
    for row in range(len(plans)):
        plan, places = plans[row], plans[row].lines.count + 1
        plan.leaning, end = TOWARDS_FRONT, count + _MOST_FOUND
        allocator.take_lines(case, space, plan)
        allocator.prepare(case, space)
        for pair in range(places * places):
            giver, taker = pair // places, pair % places
            copy_plan(case, plan, trial)
            steps = int(giver != taker)
            while steps and count < end:
                able = True
                for _ in range(steps):
                    able = able and allocator.nudge(case, space, trial, giver, taker)
                trial.fitness = allocator.rate(case, space, trial, stairs, bar) if able else np.inf
                if trial.fitness >= bar:
                    break
                copy_plan(case, trial, found[count])
                count, steps = count + 1, 2 * steps
    return count


@kernel
def move_each(
    case: CaseRecord, space: Workspace, plans: Plans, stairs: Stairs, bar: float, found: Plans
) -> int:
    trial, fleet, count = space.trial, case.limits.fleet, 0
    # Only where the parent's service may not do, or the neighbour may yet reach the front.
    allocating = bar if case.limited or bar > 0 else -np.inf
    for row in range(len(plans)):
        plan, end = plans[row], count + _MOST_FOUND
        plan.leaning = TOWARDS_FRONT
        if survey(case, space, plan):
            list_exchanges(case, space, plan, stairs)
        for place in range(neighbour_count(case, space, plan, False)):
            move = neighbour_at(case, space, plan, place)
            sketch = promise(case, space, plan, move, fleet, stairs, bar)
            if sketch == Sketch.UNFORESEEN and is_spared(case, space, plan):
                continue
            if sketch != Sketch.NO_MOVE and try_move(case, space, plan, move, False, fleet):
                allocator.allocate(case, space, trial, stairs, allocating)
                if trial.fitness < bar and count < end:
                    copy_plan(case, trial, found[count])
                    count += 1
                copy_plan(case, plan, trial)
    return count


def spread(case: Case, plans: Plans, stairs: Stairs, within: float = -SAME) -> Plans:
    """The plans' neighbours by their stops that are `within` a margin of the front."""
    return _collect(move_each, case, plans, stairs, within)


def spread_services(case: Case, plans: Plans, stairs: Stairs) -> Plans:
    """The plans' neighbours by their service that are beyond the front."""
    return _collect(nudge_each, case, plans, stairs, -SAME)


def _collect(
    each: Callable[..., int], case: Case, plans: Plans, stairs: Stairs, bar: float
) -> Plans:
    results: dict[int, Plans] = {}

    def job(record: CaseRecord, space: Workspace, rows: slice) -> None:
        found = own(blank_plans, _PLANS_A_CALL * _MOST_FOUND)
        results[rows.start] = join([found[: each(record, space, plans[rows], stairs, bar, found)]])

    case.run(job, len(plans), _PLANS_A_CALL)
    return join([results[start] for start in sorted(results)])
