"""Screening a line set's whole neighbourhood for line sets that come near the front."""

from typing import NamedTuple

from problems.allocation import interface as allocator
from problems.compiled.jit import kernel
from problems.compiled.plans import blank_plans, copy_plan, join
from problems.compiled.records import (
    MAX_LINES,
    MAX_STATIONS,
    TOWARDS_FRONT,
    CaseRecord,
    Plans,
    Stairs,
    Workspace,
)
from problems.compiled.threads import own
from problems.search.case import Case
from problems.search.moves import most_moves, move_at, move_count, try_move


class Screening(NamedTuple):
    """One of `parts` equal parts of a neighbourhood."""

    anchors: Plans  # Plans of one line set, near whose services a neighbour's is looked for.
    part: int
    parts: int


@kernel
def screen_part(
    case: CaseRecord, space: Workspace, task: Screening, stairs: Stairs, within: float, found: Plans
) -> int:
    parent, count = space.parent, 0
    copy_plan(case, task.anchors[0], parent)
    parent.leaning = TOWARDS_FRONT
    copy_plan(case, parent, space.trial)
    for place in range(task.part, move_count(case.rules, parent.lines, False), task.parts):
        move = move_at(case.rules, parent.lines, place)
        if try_move(case, space, parent, move, False, case.limits.fleet):
            allocator.nearest(case, space, task.anchors, stairs)
            if space.best.fitness < within:
                copy_plan(case, space.best, found[count])
                count += 1
            copy_plan(case, parent, space.trial)
    return count


def screen(case: Case, tasks: list[Screening], stairs: Stairs, within: float) -> Plans:
    """Each neighbour that comes `within` a margin of the front, with its nearest service."""
    results = [blank_plans(0)] * len(tasks)
    most = most_moves(MAX_STATIONS, MAX_LINES, case.corridor.settings.by_direction)

    def job(record: CaseRecord, space: Workspace, rows: slice) -> None:
        found = own(blank_plans, most)
        count = screen_part(record, space, tasks[rows.start], stairs, within, found)
        results[rows.start] = join([found[:count]])

    case.run(job, len(tasks), 1)
    return join(results)
