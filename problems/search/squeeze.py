"""Making a line fit one vehicle fewer at the minimum frequency, by shedding its stops.

The front drops most where a line first becomes affordable, and single moves rarely lead there.
"""

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.jit import kernel
from problems.compiled.plans import copy_plan
from problems.compiled.records import NO_FRONT, CaseRecord, Plans, Stairs, Workspace
from problems.compiled.typed import Ints
from problems.domain.tolerances import SLACK
from problems.search.case import Case
from problems.search.foresight import Sketch, sketch_move, survey, unsketch
from problems.search.moves import move_at, shortening_count, try_move


@kernel
def squeeze_each(
    case: CaseRecord, space: Workspace, plans: Plans, lines: Ints, stairs: Stairs
) -> None:
    trial, best = space.trial, space.best
    for row in range(len(plans)):
        plan = plans[row]
        allocator.take_lines(case, space, plan)
        allocator.prepare(case, space)
        if not allocator.tighten(case, space, plan, lines[row]):
            plan.fitness = np.inf
            continue
        plan.fitness = allocator.rate(case, space, plan, stairs, -np.inf)
        lacking = allocator.shortfall(case, space, plan)
        while lacking > 0:
            survey(case, space, plan)
            copy_plan(case, plan, trial)
            cheapest, left = np.inf, lacking
            for place in range(shortening_count(case.rules, plan.lines)):
                move = move_at(case.rules, plan.lines, place)
                sketch = sketch_move(case, space, plan, move, plan.total + 1)
                if sketch == Sketch.DRAWN:
                    saved = lacking - allocator.shortfall(case, space, trial)
                    rise = allocator.rate(case, space, trial, stairs, -np.inf) - plan.fitness
                    if saved <= 0 or rise - case.params.estimate_error > cheapest * saved:
                        sketch = Sketch.NO_MOVE
                    unsketch(case, space, plan)
                if sketch != Sketch.NO_MOVE and try_move(case, space, plan, move, False, plan.total + 1):
                    saved = lacking - allocator.shortfall(case, space, trial)
                    if saved > SLACK or saved == lacking:
                        trial.fitness = allocator.rate(case, space, trial, stairs, -np.inf)
                        price = (trial.fitness - plan.fitness) / saved
                        if price < cheapest and trial.lines.count == plan.lines.count:
                            cheapest, left = price, lacking - saved
                            copy_plan(case, trial, best)
                    copy_plan(case, plan, trial)
            if cheapest == np.inf:
                plan.fitness = np.inf
                break
            copy_plan(case, best, plan)
            lacking = left


def squeeze(case: Case, plans: Plans, lines: Ints) -> None:
    """Run each tight plan with one vehicle fewer on one of its lines.

    The stop to go is always the one that costs least for the time that it saves. A plan that
    cannot be squeezed gets an infinite fitness.
    """

    def job(record: CaseRecord, space: Workspace, rows: slice) -> None:
        squeeze_each(record, space, plans[rows], lines[rows], NO_FRONT)

    case.run(job, len(plans), 1)
