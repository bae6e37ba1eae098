"""Hill climbing: from one plan, take the first move that improves it, until none does."""

from enum import IntFlag
from typing import Any

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.jit import inner, kernel
from problems.compiled.plans import copy_plan
from problems.compiled.records import (
    NO_FRONT,
    TOWARDS_FRONT,
    CaseRecord,
    PlanRecord,
    Plans,
    Stairs,
    Workspace,
)
from problems.search.case import Case
from problems.search.foresight import (
    Sketch,
    followed,
    list_exchanges,
    neighbour_at,
    neighbour_count,
    promise,
    survey,
)
from problems.search.moves import scattered, try_move

_LEAST_FALL = 1e-12  # In fitness; less is rounding error.


class Style(IntFlag):
    FREE = 0
    HOLD_SERVICE = 1  # Each line keeps its service, as far as the minimum frequency allows.
    HOLD_ENDS = 2  # Each line keeps its terminals.
    FAR_SHIFTS = 4  # A stop may shift any distance.
    HOLD_TOTAL = 8  # Even on the way towards the front.


PACKING = Style.HOLD_SERVICE | Style.HOLD_ENDS | Style.FAR_SHIFTS | Style.HOLD_TOTAL


@inner
def _refine(
    case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs, bar: float
) -> None:
    """A plan with a leaning keeps its total, which is the most that it may use."""
    total = plan.total
    plan.fitness = allocator.refine(case, space, plan, stairs, bar)
    if plan.leaning != TOWARDS_FRONT:
        plan.total = total


@kernel
def climb_each(
    case: CaseRecord,
    space: Workspace,
    plans: Plans,
    budget: int,
    style: tuple[bool, bool, bool, bool],
    stairs: Stairs,
) -> None:
    hold_service, hold_ends, far_shifts, hold_total = style
    limits, trial = case.limits, space.trial
    for row in range(len(plans)):
        plan, space.forgets = plans[row], True
        allocator.take_lines(case, space, plan)
        allocator.prepare(case, space)
        allocator.allocate(case, space, plan, stairs, -np.inf if hold_service else np.inf)
        if hold_service:
            _refine(case, space, plan, stairs, np.inf)
        copy_plan(case, plan, trial)
        deadline = space.work + budget
        most = limits.fleet if plan.leaning == TOWARDS_FRONT and not hold_total else plan.total
        count = failures = place = stride = tried = 0
        unsurveyed, surveyed_at = True, np.inf
        while failures <= count and space.work < deadline:
            if unsurveyed or (tried >= count and space.outlook.moves):
                if not unsurveyed and surveyed_at - plan.fitness < case.params.least_pass_gain:
                    break
                if tried and case.foresees and not hold_service:
                    allocator.take_lines(case, space, plan)
                    allocator.prepare(case, space)
                    allocator.allocate(case, space, plan, stairs, np.inf)
                if survey(case, space, plan):
                    list_exchanges(case, space, plan, stairs)
                unsurveyed, surveyed_at, tried, failures = False, plan.fitness, 0, 0
            if count != neighbour_count(case, space, plan, far_shifts):
                count = neighbour_count(case, space, plan, far_shifts)
                place, stride = scattered(plan, count)
            place += stride - count * (place + stride >= count)
            failures, tried = failures + 1, tried + 1
            move = neighbour_at(case, space, plan, place)
            sketch = promise(case, space, plan, move, most, stairs, plan.fitness)
            if sketch != Sketch.NO_MOVE and try_move(case, space, plan, move, hold_ends, most):
                held = hold_service or (sketch == Sketch.DRAWN and not case.limited)
                bar = -np.inf if held else plan.fitness + case.params.climb_tolerance
                allocator.allocate(case, space, trial, stairs, bar)
                if hold_service:
                    _refine(case, space, trial, stairs, plan.fitness)
                if trial.fitness < plan.fitness - _LEAST_FALL and not (
                    hold_total and trial.total > most
                ):
                    copy_plan(case, trial, plan)
                    if sketch == Sketch.DRAWN and not held:
                        allocator.measure(case, space, plan)
                    unsurveyed = sketch != Sketch.DRAWN or not followed(case, space, plan)
                    failures = 0
                else:
                    copy_plan(case, plan, trial)
        allocator.take_lines(case, space, plan)
        allocator.settle(case, space, plan)
        # With the service held the moves ignore capacity, but the fitness that comes back must not.
        # And only a measure counts the vehicles that boarding adds to listed headways.
        if (hold_service and case.limited) or (case.crowded and limits.top_rank):
            allocator.prepare(case, space)
            plan.fitness = allocator.rate(case, space, plan, stairs, np.inf)


def climb(
    case: Case, plans: Plans, budget: int, style: Style = Style.FREE, stairs: Stairs = NO_FRONT
) -> None:
    """Allocate each plan's service, then take improving moves while its budget of work lasts."""
    flags: Any = tuple(flag in style for flag in Style)

    def job(record: CaseRecord, space: Workspace, rows: slice) -> None:
        climb_each(record, space, plans[rows], budget, flags, stairs)

    case.run(job, len(plans), 1 if budget else None)


def allocate(case: Case, plans: Plans) -> None:
    """Give each plan the service that suits its leaning, at its total."""
    climb(case, plans, budget=0)
