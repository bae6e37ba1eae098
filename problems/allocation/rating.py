"""What a service is worth and which limits it breaks, whichever allocator made it.

`interface.py` says what each step must do.
"""

import math

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.clocks import time_lines
from problems.compiled.dominance import margin, plan_margin
from problems.compiled.jit import inner, step
from problems.compiled.plans import copy_plan
from problems.compiled.records import (
    OVER_CAPACITY,
    TOWARDS_FRONT,
    CaseRecord,
    LimitsRecord,
    PlanRecord,
    Stairs,
    SupplyRecord,
    Workspace,
)
from problems.domain.tolerances import SAME, SLACK
from problems.models import interface as model


@inner
def time_plan(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    """A sketch has its cycles already, and needs no more."""
    if not space.outlook.sketching:
        time_lines(case.period, plan.lines, space.supply)


@step
def prepare(case: CaseRecord, space: Workspace) -> None:
    model.prepare(case, space)


@inner
def vehicles_used(supply: SupplyRecord, plan: PlanRecord) -> int:
    """With those that boarding adds to a line whose frequency holds."""
    used = 0
    for line in range(supply.lines):
        if supply.boarding[line] > 0 and supply.vehicles[line] == 0:
            busy = supply.frequency[line] * supply.cycle[line] + supply.boarding[line]
            used += max(1, math.ceil(min(busy, 1e9) - SLACK))
        else:
            used += plan.service.vehicles[line]
    return used


@inner
def note_figures(
    case: CaseRecord, space: Workspace, plan: PlanRecord, figures: tuple[float, float]
) -> None:
    """The model's objectives and, once they are final, the vehicles that boarding adds."""
    plan.travel_time, plan.deviation = figures
    if case.crowded and case.limits.top_rank and space.supply.doubt == 0:
        plan.total = max(plan.total, vehicles_used(space.supply, plan))


@inner
def glance(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    """Measure the plan, perhaps roughly. `sharpen` it while there is doubt that matters."""
    space.supply.hasty = True
    allocator.measure(case, space, plan)
    space.supply.hasty = False


@inner
def sharpen(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    note_figures(case, space, plan, model.refine(case, space))


@inner
def measure_if_near(
    case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs, within: float
) -> None:
    """Its figures may be rough if its margin is clearly above `within`."""
    glance(case, space, plan)
    while space.supply.doubt > 0:
        best = 1 - space.supply.doubt
        if margin(stairs, best * plan.travel_time, best * plan.deviation, plan.total) > within:
            return
        sharpen(case, space, plan)


@inner
def spending(limits: LimitsRecord, supply: SupplyRecord, plan: PlanRecord) -> tuple[float, float]:
    """Vehicle-km and cost, at the supply's frequencies."""
    km, vehicles = 0.0, vehicles_used(supply, plan)
    for line in range(supply.lines):
        km += supply.frequency[line] * supply.round_km[line]
    return km, limits.cost_per_vehicle_hour * vehicles + limits.cost_per_vehicle_km * km


@inner
def over_budget(limits: LimitsRecord, supply: SupplyRecord, plan: PlanRecord) -> float:
    """The shares by which `spending` is beyond the budgets, summed."""
    if min(limits.max_vehicle_km, limits.max_cost) == np.inf:
        return 0.0
    km, cost = spending(limits, supply, plan)
    over = max(0.0, km / limits.max_vehicle_km - 1 - SLACK)
    return over + (cost / limits.max_cost - 1 if cost > limits.max_cost * (1 + SLACK) else 0.0)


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
    over += over_budget(limits, space.supply, plan)
    if case.crowded:
        over += max(0.0, vehicles_used(space.supply, plan) / limits.fleet - 1)
    if limits.max_station_buses < np.inf:
        over += max(0.0, _station_buses(case, space.supply) / limits.max_station_buses - 1 - SLACK)
    if limits.max_load < np.inf:
        over += max(0.0, model.peak_load(case, space) / limits.max_load - 1 - SLACK)
    return over


@step
def audit(
    case: CaseRecord, space: Workspace, plan: PlanRecord, loads: bool
) -> tuple[float, float, float, float, float]:
    short = _lost_to_riders(case, space, plan)
    for line in range(plan.lines.count):
        short += max(0, space.least.vehicles[line] - plan.service.vehicles[line])
    peak_load = model.peak_load(case, space) if loads else 0.0
    km, cost = spending(case.limits, space.supply, plan)
    return short, _station_buses(case, space.supply), peak_load, km, cost


@inner
def _fitness(case: CaseRecord, plan: PlanRecord, stairs: Stairs, share: float) -> float:
    """If the objectives were that share of what they are."""
    travel_time, deviation = share * plan.travel_time, share * plan.deviation
    if plan.leaning == TOWARDS_FRONT:
        fitness = margin(stairs, travel_time, deviation, plan.total)
    else:
        fitness = plan.leaning * travel_time / case.scale[0]
        fitness += (1 - plan.leaning) * deviation / case.scale[1]
    return min(fitness, OVER_CAPACITY / 2)


@inner
def _sharpened(
    case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs, bar: float
) -> float:
    while space.supply.doubt > 0 and _fitness(case, plan, stairs, 1 - space.supply.doubt) < bar:
        sharpen(case, space, plan)
    return _fitness(case, plan, stairs, 1.0)


@step
def refine(
    case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs, bar: float
) -> float:
    return _sharpened(case, space, plan, stairs, bar)


@step
def rate(case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs, bar: float) -> float:
    glance(case, space, plan)
    fitness = _sharpened(case, space, plan, stairs, bar)
    if fitness < bar:
        over = excess(case, space, plan)
        if over > 0:
            return OVER_CAPACITY + over
    return fitness


@inner
def too_far(case: CaseRecord) -> float:
    """The margin that a screened service must be within. Only a dear model is spared the rest."""
    return case.params.screen_tolerance if case.crowded else np.inf


@inner
def keep_if_nearer(case: CaseRecord, space: Workspace, stairs: Stairs) -> None:
    """Rate the trial, and make it the best if it is."""
    space.trial.fitness = allocator.rate(case, space, space.trial, stairs, space.best.fitness)
    if space.trial.fitness < space.best.fitness:
        copy_plan(case, space.trial, space.best)


@inner
def is_on_front(case: CaseRecord, space: Workspace, stairs: Stairs) -> bool:
    """Measure the trial, and say whether it keeps the limits and is undominated."""
    measure_if_near(case, space, space.trial, stairs, SAME)
    return plan_margin(stairs, space.trial) <= SAME and excess(case, space, space.trial) == 0
