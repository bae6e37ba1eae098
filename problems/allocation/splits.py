"""Splitting vehicles among a line set's lines, by Algorithm 2's moves.

`interface.py` says what each step must do.
"""

import math

from problems.allocation import interface as allocator
from problems.allocation.rating import keep_if_nearer, over_budget, time_plan, too_far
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
def fewest_vehicles(case: CaseRecord, cycle: float) -> int:
    """For the minimum frequency [7]."""
    return max(1, math.ceil(case.limits.min_frequency * cycle - SLACK))


@step
def take_lines(case: CaseRecord, space: Workspace, plan: PlanRecord) -> int:
    time_plan(case, space, plan)
    needed = 0
    for line in range(plan.lines.count):
        space.least.vehicles[line] = fewest_vehicles(case, space.supply.cycle[line])
        needed += space.least.vehicles[line]
    return needed


@step
def inherit(case: CaseRecord, parent: PlanRecord, plan: PlanRecord) -> None:
    for line in range(MAX_LINES):
        vehicles, origin = 0, plan.lines.origin[line]
        while origin:
            vehicles += parent.service.vehicles[first_line(origin)]
            origin &= origin - 1
        plan.service.vehicles[line] = vehicles


@step
def settle(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    plan.total = 0
    for line in range(plan.lines.count):
        plan.total += plan.service.vehicles[line]


@inner
def _run(space: Workspace, plan: PlanRecord) -> None:
    supply = space.supply
    for line in range(supply.lines):
        supply.frequency[line] = plan.service.vehicles[line] / supply.cycle[line]  # [12]
        supply.vehicles[line], supply.boarding[line] = plan.service.vehicles[line], 0.0


@step
def measure(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    _run(space, plan)
    plan.travel_time, plan.deviation = model.objectives(case, space)


@inner
def _scale(space: Workspace, plan: PlanRecord) -> None:
    """Share the total in proportion to what each line has beyond its least."""
    lines, vehicles, least = plan.lines.count, plan.service.vehicles, space.least.vehicles
    needed = spare = 0
    for line in range(lines):
        vehicles[line] = max(vehicles[line] - least[line], 0)
        needed += least[line]
        spare += vehicles[line]
    plan.total = max(plan.total, needed)
    left = plan.total - needed
    for line in range(lines):
        given = left * vehicles[line] // spare if spare else left // (lines - line)
        spare -= vehicles[line]
        left -= given
        vehicles[line] = least[line] + given


@step
def fit(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    vehicles, least = plan.service.vehicles, space.least.vehicles
    _scale(space, plan)
    while True:
        _run(space, plan)
        for line in range(plan.lines.count if case.crowded else 0):  # About what boarding leaves.
            space.supply.frequency[line] *= max(0.0, 1 - case.limits.least_boarding / plan.total)
        if over_budget(case.limits, space.supply, plan) == 0:
            return
        # Drawn by vehicles to spare, so that the split keeps its proportions.
        spare = plan.total
        for line in range(plan.lines.count):
            spare -= least[line]
        if spare == 0:
            return
        line, drawn = 0, draw(plan, spare)
        while drawn >= vehicles[line] - least[line]:
            drawn -= vehicles[line] - least[line]
            line += 1
        vehicles[line] -= 1
        plan.total -= 1


@inner
def _transfer(plan: PlanRecord, source: int, target: int, count: int) -> None:
    """Move vehicles between lines; the index after the last line is the pool."""
    if source < plan.lines.count:
        plan.service.vehicles[source] -= count
    else:
        plan.total += count
    if target < plan.lines.count:
        plan.service.vehicles[target] += count
    else:
        plan.total -= count


@step
def nudge(case: CaseRecord, space: Workspace, plan: PlanRecord, giver: int, taker: int) -> bool:
    if giver < plan.lines.count:
        able = plan.service.vehicles[giver] > space.least.vehicles[giver]
    else:
        able = plan.total < case.limits.fleet
    _transfer(plan, giver, taker, int(able))
    return able


@inner
def _descend(case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs) -> None:
    """Move vehicles while `plan.fitness` falls, in numbers that double while they pay.

    The total is fixed, unless the plan is heading for the front.
    """
    places = plan.lines.count + (plan.leaning == TOWARDS_FRONT)
    travel_time, deviation = plan.travel_time, plan.deviation
    failures = source = target = 0
    while failures < places * (places - 1):
        target = (target + 1) % places
        source = (source + (target == 0)) % places
        if source == target:
            continue
        count = 1
        failures += 1
        while count:
            if source < plan.lines.count:
                count = min(count, plan.service.vehicles[source] - space.least.vehicles[source])
            else:
                count = min(count, case.limits.fleet - plan.total)
            if count <= 0:
                break
            _transfer(plan, source, target, count)
            fitness = allocator.rate(case, space, plan, stairs, plan.fitness)
            if fitness < plan.fitness:
                plan.fitness, travel_time, deviation = fitness, plan.travel_time, plan.deviation
                count, failures = 2 * count, 1
            else:
                _transfer(plan, target, source, count)
                count = min(count - 1, 1)
    plan.travel_time, plan.deviation = travel_time, deviation


@step
def allocate(
    case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs, bar: float
) -> None:
    _scale(space, plan)
    plan.fitness = allocator.rate(case, space, plan, stairs, bar)
    if plan.fitness < bar or plan.fitness >= OVER_CAPACITY:
        _descend(case, space, plan, stairs)


@inner
def split_count(case: CaseRecord, space: Workspace) -> float:
    """The number of ways to give the lines their minimum and no more than the fleet."""
    spare, count = case.limits.fleet, 1.0
    for line in range(space.supply.lines):
        spare -= space.least.vehicles[line]
    for line in range(1, space.supply.lines + 1):
        count *= (spare + line) / line
    return count


@inner
def first_split(space: Workspace, plan: PlanRecord) -> None:
    """Each line at its minimum."""
    plan.total = 0
    for line in range(MAX_LINES):
        plan.service.vehicles[line] = space.least.vehicles[line] * (line < plan.lines.count)
        plan.total += plan.service.vehicles[line]


@inner
def next_split(case: CaseRecord, space: Workspace, plan: PlanRecord) -> bool:
    """Step through every split, like an odometer. False after the last."""
    vehicles, least = plan.service.vehicles, space.least.vehicles
    for line in range(plan.lines.count):
        if plan.total < case.limits.fleet:
            vehicles[line] += 1
            plan.total += 1
            return True
        plan.total -= vehicles[line] - least[line]
        vehicles[line] = least[line]
    return False


@step
def nearest(case: CaseRecord, space: Workspace, anchors: Plans, stairs: Stairs) -> None:
    trial, best = space.trial, space.best
    best.fitness = too_far(case)
    first_split(space, trial)
    keep_if_nearer(case, space, stairs)
    if split_count(case, space) * space.objectives_work <= case.params.full_screen_work:
        while next_split(case, space, trial):
            keep_if_nearer(case, space, stairs)
        return
    for row in range(len(anchors)):
        trial.total = anchors[row].total
        allocator.inherit(case, anchors[row], trial)
        _scale(space, trial)
        keep_if_nearer(case, space, stairs)
    if best.fitness < case.params.screen_tolerance or best.fitness > 1:
        _descend(case, space, best, stairs)
