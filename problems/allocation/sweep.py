"""Offering a line set's splits to the front: all of them, or those along the best."""

import numpy as np

from problems.allocation import interface as allocator
from problems.allocation.rating import excess, is_on_front, measure_if_near
from problems.allocation.seen import forget, is_new
from problems.allocation.splits import first_split, next_split, split_count
from problems.compiled.dominance import plan_margin
from problems.compiled.jit import inner, kernel
from problems.compiled.plans import copy_plan
from problems.compiled.records import (
    MAX_LINES,
    OVER_CAPACITY,
    CaseRecord,
    PlanRecord,
    Plans,
    Stairs,
    Workspace,
)
from problems.compiled.typed import Ints
from problems.domain.tolerances import SAME


@inner
def _visit(case: CaseRecord, space: Workspace, stairs: Stairs, level: Plans, size: int) -> int:
    """Add the trial to one total's plans unless one dominates it. Returns their new number.

    A plan that the trial dominates gets an infinite fitness; the others' fitness is their margin.
    """
    trial = space.trial
    measure_if_near(case, space, trial, stairs, case.params.expand_margin)
    for row in range(size):
        if level[row].travel_time <= trial.travel_time and level[row].deviation <= trial.deviation:
            return size
    if size == len(level) or excess(case, space, trial) > 0:
        return size
    for row in range(size):
        if trial.travel_time <= level[row].travel_time and trial.deviation <= level[row].deviation:
            level[row].fitness = np.inf
    trial.fitness = plan_margin(stairs, trial)
    copy_plan(case, trial, level[size])
    return size + 1


@inner
def _sweep_total(
    case: CaseRecord,
    space: Workspace,
    ends: Plans,
    stairs: Stairs,
    level: Plans,
    seen: Ints,
    tries: int,
) -> int:
    """The best splits of one total: between its two best ends, then by moving one vehicle."""
    trial, params = space.trial, case.params
    copy_plan(case, ends[0], trial)
    lines, vehicles = trial.lines.count, trial.service.vehicles
    one, other = ends[0].service.vehicles, ends[1].service.vehicles
    size = distance = 0
    for line in range(lines):
        distance = max(distance, abs(one[line] - other[line]))
    points = max(1, min(distance, tries // 4, params.splits_between))
    for point in range(points + 1):
        running, given = 0, 0
        for line in range(lines):
            running += (points - point) * one[line] + point * other[line]
            vehicles[line] = running // points - given
            given += vehicles[line]
        if is_new(trial, seen):
            size = _visit(case, space, stairs, level, size)
    row, nearest = 0, np.inf
    while row < size and tries > 0:
        for later in range(row, size):
            nearest = min(nearest, level[later].fitness)
        if (
            level[row].fitness <= max(params.expand_margin, nearest)
            and nearest < params.abandon_margin
        ):
            for source in range(lines):
                for target in range(lines):
                    for line in range(MAX_LINES):
                        vehicles[line] = level[row].service.vehicles[line]
                    vehicles[source] -= 1
                    vehicles[target] += 1
                    if vehicles[source] >= space.least.vehicles[source] and is_new(trial, seen):
                        size = _visit(case, space, stairs, level, size)
                        tries -= 1
        row += 1
    return size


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
    """Put in `found` the splits of the plan's line set that no plan of the front dominates.

    Returns their number. A sweep that would exceed `budget` skips totals and splits evenly.
    """
    needed = allocator.take_lines(case, space, plan)
    allocator.prepare(case, space)
    trial, params, fleet, count = space.trial, case.params, case.limits.fleet, 0
    splits = split_count(case, space)
    affordable = splits * space.objectives_work <= params.full_sweep_work and splits <= len(found)
    if plan.lines.count == 1 or affordable:
        copy_plan(case, plan, trial)
        first_split(space, trial)
        while True:
            if is_on_front(case, space, stairs):
                copy_plan(case, trial, found[count])
                count += 1
            if not next_split(case, space, trial):
                return count

    forget(seen)
    ends = found[len(found) - 2 :]
    for end in range(2):
        copy_plan(case, plan, ends[end])
        ends[end].leaning = end
    tries = max(params.fewest_splits, budget // space.objectives_work)
    spare = fleet - needed
    levels = min(spare, max(1, tries // (params.splits_a_total * (plan.lines.count - 1))))
    skip = overfull = 0
    for down in range(levels + 1):
        skip -= 1
        if skip > 0 and down < levels - 1:
            continue
        for end in range(2):
            ends[end].total = fleet - spare * down // max(levels, 1)
            allocator.allocate(case, space, ends[end], stairs, np.inf)
        if min(ends[0].fitness, ends[1].fitness) >= OVER_CAPACITY:
            overfull += 1
            if overfull == params.overfull_totals:
                break
            continue
        room = (len(found) - 2 - count) // (levels + 1 - down)
        level = found[count : count + room]
        size = _sweep_total(case, space, ends, stairs, level, seen, tries // (levels + 1))
        nearest = np.inf
        for row in range(size):
            nearest = min(nearest, level[row].fitness)
        skip = int(min(nearest / params.skip_margin, params.most_skipped))
        for row in range(size):
            if level[row].fitness <= SAME:
                copy_plan(case, level[row], found[count])
                count += 1
    return count
