"""Splitting vehicles among a line set's lines, by Algorithm 2's moves.

`interface.py` says what each step must do.
"""

import math

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.clocks import time_lines
from problems.compiled.dominance import plan_margin
from problems.compiled.jit import inner, step
from problems.compiled.plans import copy_plan
from problems.compiled.records import (
    MAX_LINES,
    OVER_CAPACITY,
    TOWARDS_FRONT,
    CaseRecord,
    PlanRecord,
    Plans,
    Stairs,
    SupplyRecord,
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
    time_lines(case.period, plan.lines, space.supply)
    needed = 0
    for line in range(plan.lines.count):
        space.least.vehicles[line] = fewest_vehicles(case, space.supply.cycle[line])
        needed += space.least.vehicles[line]
    return needed


@step
def prepare(case: CaseRecord, space: Workspace) -> None:
    model.prepare(case, space)


@step
def inherit(case: CaseRecord, parent: PlanRecord, plan: PlanRecord) -> None:
    for line in range(MAX_LINES):
        vehicles, origin = 0, plan.lines.origin[line]
        while origin:
            vehicles += parent.service.vehicles[first_line(origin)]
            origin &= origin - 1
        plan.service.vehicles[line] = vehicles


@step
def measure(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    supply = space.supply
    for line in range(supply.lines):
        supply.frequency[line] = plan.service.vehicles[line] / supply.cycle[line]  # [12]
    plan.travel_time, plan.deviation = model.objectives(case, space)


@inner
def _station_buses(case: CaseRecord, supply: SupplyRecord) -> float:
    """Buses an hour in one direction, at the station where most of them stop."""
    most, seen = 0.0, 0
    for way in range(2):
        for station in range(case.period.stations):
            serving = supply.serving[way, station]
            if not seen >> serving & 1:
                seen |= 1 << serving
                buses = 0.0
                for line in range(supply.lines):
                    buses += supply.frequency[line] * (serving >> line & 1)
                most = max(most, buses)
    return most


@inner
def _lost_to_riders(case: CaseRecord, space: Workspace, plan: PlanRecord) -> float:
    """Vehicles lacking on lines that are below the minimum frequency only as riders slow them."""
    supply, lacking = space.supply, 0.0
    for line in range(supply.lines):
        if plan.service.vehicles[line] >= space.least.vehicles[line]:
            needed = case.limits.min_frequency * supply.cycle[line] - SLACK
            lacking += max(0.0, needed - supply.frequency[line] * supply.cycle[line])
    return lacking


@inner
def excess(case: CaseRecord, space: Workspace, plan: PlanRecord) -> float:
    """How far the plan last measured is beyond the limits that only a measure can check."""
    limits, over = case.limits, _lost_to_riders(case, space, plan)
    if limits.max_station_buses < np.inf:
        over += max(0.0, _station_buses(case, space.supply) / limits.max_station_buses - 1 - SLACK)
    if limits.max_load < np.inf:
        over += max(0.0, model.peak_load(case, space) / limits.max_load - 1 - SLACK)
    return over


@step
def audit(
    case: CaseRecord, space: Workspace, plan: PlanRecord, loads: bool
) -> tuple[float, float, float]:
    short = _lost_to_riders(case, space, plan)
    for line in range(plan.lines.count):
        short += max(0, space.least.vehicles[line] - plan.service.vehicles[line])
    peak_load = model.peak_load(case, space) if loads else 0.0
    return short, _station_buses(case, space.supply), peak_load


@step
def rate(case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs, bar: float) -> float:
    allocator.measure(case, space, plan)
    if plan.leaning == TOWARDS_FRONT:
        fitness = plan_margin(stairs, plan)
    else:
        fitness = plan.leaning * plan.travel_time / case.scale[0]
        fitness += (1 - plan.leaning) * plan.deviation / case.scale[1]
    fitness = min(fitness, OVER_CAPACITY / 2)
    if fitness < bar:
        over = excess(case, space, plan)
        if over > 0:
            return OVER_CAPACITY + over
    return fitness


@step
def fit(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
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
    allocator.fit(case, space, plan)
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


@inner
def _keep_if_nearer(case: CaseRecord, space: Workspace, stairs: Stairs) -> None:
    space.trial.fitness = allocator.rate(case, space, space.trial, stairs, space.best.fitness)
    if space.trial.fitness < space.best.fitness:
        copy_plan(case, space.trial, space.best)


@step
def nearest(case: CaseRecord, space: Workspace, anchors: Plans, stairs: Stairs) -> None:
    trial, best = space.trial, space.best
    best.fitness = np.inf
    first_split(space, trial)
    _keep_if_nearer(case, space, stairs)
    if split_count(case, space) * space.objectives_work <= case.params.full_screen_work:
        while next_split(case, space, trial):
            _keep_if_nearer(case, space, stairs)
        return
    for row in range(len(anchors)):
        trial.total = anchors[row].total
        allocator.inherit(case, anchors[row], trial)
        allocator.fit(case, space, trial)
        _keep_if_nearer(case, space, stairs)
    if best.fitness < case.params.screen_tolerance or best.fitness > 1:
        _descend(case, space, best, stairs)
