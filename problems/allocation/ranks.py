"""Choosing each line's headway from a list, by steps along it.

Moving one vehicle at a time would stall, since most such moves change no headway.
`interface.py` says what each step must do.
"""

import math

from problems.allocation import interface as allocator
from problems.allocation.rating import keep_if_nearer, note_figures, over_budget, time_plan, too_far
from problems.compiled.jit import inner, step
from problems.compiled.plans import draw
from problems.compiled.records import (
    MAX_LINES,
    OVER_CAPACITY,
    TOWARDS_FRONT,
    CaseRecord,
    PlanRecord,
    Plans,
    Stairs,
    Workspace,
    first_line,
)
from problems.domain.tolerances import SLACK
from problems.models import interface as model


@inner
def _vehicles(case: CaseRecord, space: Workspace, line: int, rank: int) -> int:
    return max(1, math.ceil(case.limits.frequencies[rank] * space.supply.cycle[line] - SLACK))


@inner
def run(case: CaseRecord, space: Workspace, plan: PlanRecord) -> int:
    """Give the lines the frequencies and vehicles of their ranks, and count the vehicles."""
    used, busy, service, supply = 0, case.limits.least_boarding, plan.service, space.supply
    for line in range(plan.lines.count):
        supply.frequency[line] = case.limits.frequencies[service.rank[line]]
        supply.boarding[line] = 0.0
        service.vehicles[line] = _vehicles(case, space, line, service.rank[line])
        used += service.vehicles[line]
        busy += supply.frequency[line] * supply.cycle[line]
    return max(used, math.ceil(min(busy, 1e9) - MAX_LINES * SLACK)) if case.crowded else used


@inner
def affords(case: CaseRecord, space: Workspace, plan: PlanRecord, most: int) -> bool:
    """`run` the plan, and say whether it keeps the budgets with at most so many vehicles."""
    return run(case, space, plan) <= most and over_budget(case.limits, space.supply, plan) == 0


@step
def take_lines(case: CaseRecord, space: Workspace, plan: PlanRecord) -> int:
    time_plan(case, space, plan)
    needed = 0
    for line in range(plan.lines.count):
        space.least.vehicles[line] = _vehicles(case, space, line, 1)
        needed += space.least.vehicles[line]
    return needed


@step
def inherit(case: CaseRecord, parent: PlanRecord, plan: PlanRecord) -> None:
    limits = case.limits
    for line in range(MAX_LINES):
        origin = plan.lines.origin[line]
        rank, vehicles, frequency = int(line < plan.lines.count), 0, 0.0
        while origin:
            earlier = first_line(origin)
            rank = max(rank, parent.service.rank[earlier])
            vehicles += parent.service.vehicles[earlier]
            frequency += limits.frequencies[parent.service.rank[earlier]]
            origin &= origin - 1
        while rank < limits.top_rank and limits.frequencies[rank + 1] <= frequency + SLACK:
            rank += 1
        plan.service.rank[line], plan.service.vehicles[line] = rank, vehicles


@step
def settle(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    plan.total = run(case, space, plan)


@step
def measure(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    for line in range(space.supply.lines):
        space.supply.frequency[line] = case.limits.frequencies[plan.service.rank[line]]
        space.supply.vehicles[line] = space.supply.boarding[line] = 0.0
    note_figures(case, space, plan, model.objectives(case, space))


@inner
def _cut(case: CaseRecord, space: Workspace, plan: PlanRecord, most: int) -> int:
    """Lengthen headways until the plan `affords` its service or all are longest. Counts vehicles.

    Where one step is enough it takes the smallest; otherwise every line takes one.
    """
    rank = plan.service.rank
    while not affords(case, space, plan, most):
        chosen, kept, able = -1, 0, False
        for line in range(plan.lines.count):
            if rank[line] > 1:
                able = True
                rank[line] -= 1
                used = run(case, space, plan)
                if used > kept and affords(case, space, plan, most):
                    chosen, kept = line, used
                rank[line] += 1
        if not able:
            break
        for line in range(plan.lines.count):
            rank[line] -= rank[line] > 1 and (chosen < 0 or chosen == line)
    return run(case, space, plan)


@step
def fit(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    rank, lines, most = plan.service.rank, plan.lines.count, plan.total
    if _cut(case, space, plan, most) < most:
        line, failures = draw(plan, lines), 0
        while failures < lines:
            line, failures = (line + 1) % lines, failures + 1
            if rank[line] < case.limits.top_rank:
                rank[line] += 1
                if affords(case, space, plan, most):
                    failures = 0
                else:
                    rank[line] -= 1
    plan.total = run(case, space, plan)


@inner
def _bring_within(case: CaseRecord, space: Workspace, plan: PlanRecord) -> int:
    """Cut the service to what the plan may use, and return that.

    A plan that is heading for the front may use the fleet, and its total follows its service.
    """
    if plan.leaning == TOWARDS_FRONT:
        plan.total = _cut(case, space, plan, case.limits.fleet)
        return case.limits.fleet
    plan.total = max(plan.total, _cut(case, space, plan, plan.total))
    return plan.total


@inner
def _trade(
    case: CaseRecord, space: Workspace, plan: PlanRecord, move: tuple[int, int, bool], most: int
) -> bool:
    """Step one line down the list and another up. The index after the last line is no line.

    The giver goes as far down as the taker's one step needs or, with `all_out`, the taker as far
    up as the giver's one step allows. False if there is no such service.
    """
    giver, taker, all_out = move
    rank, lines, top = plan.service.rank, plan.lines.count, case.limits.top_rank
    if (giver < lines and rank[giver] == 1) or (taker < lines and rank[taker] + all_out >= top):
        return False
    if all_out and taker == lines:
        return False
    rank[giver] -= giver < lines
    rank[taker] += (taker < lines) + all_out
    if taker == lines:
        return True
    while not affords(case, space, plan, most):
        if all_out or giver == lines or rank[giver] == 1:
            return False
        rank[giver] -= 1
    while all_out and plan.leaning != TOWARDS_FRONT and rank[taker] < top:
        rank[taker] += 1
        if not affords(case, space, plan, most):
            rank[taker] -= 1
            break
    return True


@step
def nudge(case: CaseRecord, space: Workspace, plan: PlanRecord, giver: int, taker: int) -> bool:
    able = _trade(case, space, plan, (giver, taker, False), case.limits.fleet)
    plan.total = run(case, space, plan)
    return able


@inner
def _descend(
    case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs, most: int
) -> None:
    """Take every `_trade` that lowers `plan.fitness`, until none does."""
    rank, places = plan.service.rank, plan.lines.count + 1
    travel_time, deviation, total = plan.travel_time, plan.deviation, plan.total
    moves, move, failures = 2 * places * places, 0, 0
    while failures < moves:
        giver, taker, all_out = move // places % places, move % places, move >= places * places
        before, improved = (rank[giver], rank[taker]), False
        if giver != taker and _trade(case, space, plan, (giver, taker, all_out), most):
            used = run(case, space, plan)
            plan.total = used if plan.leaning == TOWARDS_FRONT else most
            fitness = allocator.rate(case, space, plan, stairs, plan.fitness)
            improved = fitness < plan.fitness
            if improved:
                plan.fitness, travel_time, deviation = fitness, plan.travel_time, plan.deviation
                total, failures = plan.total, 0
        if not improved:
            rank[giver], rank[taker] = before
            move, failures = (move + 1) % moves, failures + 1
    run(case, space, plan)
    plan.total = total if plan.leaning == TOWARDS_FRONT else most
    plan.travel_time, plan.deviation = travel_time, deviation


@step
def allocate(
    case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs, bar: float
) -> None:
    most = _bring_within(case, space, plan)
    plan.fitness = allocator.rate(case, space, plan, stairs, bar)
    if plan.fitness < bar or plan.fitness >= OVER_CAPACITY:
        _descend(case, space, plan, stairs, most)
    elif plan.leaning != TOWARDS_FRONT:
        plan.total = most


@inner
def first_service(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    """Each line at the longest headway."""
    for line in range(MAX_LINES):
        plan.service.rank[line] = line < plan.lines.count
        plan.service.vehicles[line] = 0
    plan.total = run(case, space, plan)


@inner
def next_service(case: CaseRecord, space: Workspace, plan: PlanRecord) -> bool:
    """Step through every service within the fleet and the budgets. False after the last."""
    rank = plan.service.rank
    for line in range(plan.lines.count):
        if rank[line] < case.limits.top_rank:
            rank[line] += 1
            if affords(case, space, plan, case.limits.fleet):
                plan.total = run(case, space, plan)
                return True
        rank[line] = 1
    return False


@inner
def has_few_services(case: CaseRecord, space: Workspace, most: int) -> bool:
    """Whether the trial's lines have at most so many. It leaves the trial at `first_service`."""
    first_service(case, space, space.trial)
    while most > 0 and next_service(case, space, space.trial):
        most -= 1
    first_service(case, space, space.trial)
    return most > 0


@step
def nearest(case: CaseRecord, space: Workspace, anchors: Plans, stairs: Stairs) -> None:
    trial, best = space.trial, space.best
    best.fitness = too_far(case)
    if has_few_services(case, space, case.params.full_screen_work // space.objectives_work):
        keep_if_nearer(case, space, stairs)
        while next_service(case, space, trial):
            keep_if_nearer(case, space, stairs)
        return
    for row in range(len(anchors)):
        allocator.inherit(case, anchors[row], trial)
        _bring_within(case, space, trial)
        keep_if_nearer(case, space, stairs)
    if best.fitness < case.params.screen_tolerance or best.fitness > 1:
        _descend(case, space, best, stairs, case.limits.fleet)
