"""Making a line fit one vehicle fewer at the minimum frequency, by shedding its stops.

The front drops most where a line first becomes affordable, and single moves rarely lead there.
"""

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.jit import inner, kernel
from problems.compiled.plans import copy_plan
from problems.compiled.records import NO_FRONT, CaseRecord, PlanRecord, Plans, Stairs, Workspace
from problems.compiled.typed import Ints
from problems.domain.tolerances import SLACK
from problems.search.case import Case
from problems.search.foresight import Sketch, followed, is_spared, sketch_move, survey, unsketch
from problems.search.moves import move_at, shortening_count, try_move


@inner
def _cheapest_cut(
    case: CaseRecord, space: Workspace, plan: PlanRecord, lacking: float, stairs: Stairs
) -> tuple[int, Sketch]:
    """The place of the move that costs least for the time that it saves, or -1."""
    trial, most, known = space.trial, plan.total + 1, space.outlook.known
    cheapest, chosen = np.inf, (-1, Sketch.NO_MOVE)
    for place in range(shortening_count(case.rules, plan.lines)):
        move = move_at(case.rules, plan.lines, place)
        sketch = sketch_move(case, space, plan, move, most) if known else Sketch.UNFORESEEN
        if sketch == Sketch.DRAWN or (
            sketch == Sketch.UNFORESEEN
            and not is_spared(case, space, plan)
            and try_move(case, space, plan, move, False, most)
        ):
            saved = lacking - allocator.shortfall(case, space, trial)
            if saved > SLACK or saved == lacking:
                price = (allocator.rate(case, space, trial, stairs, -np.inf) - plan.fitness) / saved
                if price < cheapest and trial.lines.count == plan.lines.count:
                    cheapest, chosen = price, (place, sketch)
            unsketch(case, space, plan)
    return chosen


@kernel
def squeeze_each(
    case: CaseRecord, space: Workspace, plans: Plans, lines: Ints, stairs: Stairs
) -> None:
    for row in range(len(plans)):
        plan = plans[row]
        allocator.take_lines(case, space, plan)
        allocator.prepare(case, space)
        if not allocator.tighten(case, space, plan, lines[row]):
            plan.fitness = np.inf
            continue
        plan.fitness = allocator.rate(case, space, plan, stairs, -np.inf)
        lacking, surveyed = allocator.shortfall(case, space, plan), False
        while lacking > 0:
            if not surveyed or space.outlook.moves >= case.params.moves_a_survey:
                survey(case, space, plan)
            place, sketch = _cheapest_cut(case, space, plan, lacking, stairs)
            move, before = move_at(case.rules, plan.lines, max(0, place)), lacking
            if place >= 0 and try_move(case, space, plan, move, False, plan.total + 1):
                lacking = allocator.shortfall(case, space, space.trial)
                space.trial.fitness = allocator.rate(case, space, space.trial, stairs, -np.inf)
            if lacking >= before or space.trial.lines.count != plan.lines.count:
                plan.fitness = np.inf
                break
            copy_plan(case, space.trial, plan)
            surveyed = sketch == Sketch.DRAWN and followed(case, space, plan)


def squeeze(case: Case, plans: Plans, lines: Ints) -> None:
    """Run each tight plan with one vehicle fewer on one of its lines.

    The stop to go is always the one that costs least for the time that it saves. A plan that
    cannot be squeezed gets an infinite fitness.
    """

    def job(record: CaseRecord, space: Workspace, rows: slice) -> None:
        squeeze_each(record, space, plans[rows], lines[rows], NO_FRONT)

    case.run(job, len(plans), 1)
