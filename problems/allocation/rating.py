"""What a service is worth and which limits it breaks, whichever allocator made it.

`interface.py` says what each step must do.
"""

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.dominance import plan_margin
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


@step
def prepare(case: CaseRecord, space: Workspace) -> None:
    model.prepare(case, space)


@inner
def spending(limits: LimitsRecord, supply: SupplyRecord, plan: PlanRecord) -> tuple[float, float]:
    """Vehicle-km and cost, at the supply's frequencies."""
    km, vehicles = 0.0, 0
    for line in range(supply.lines):
        km += supply.frequency[line] * supply.round_km[line]
        vehicles += plan.service.vehicles[line]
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


@inner
def keep_if_nearer(case: CaseRecord, space: Workspace, stairs: Stairs) -> None:
    """Rate the trial, and make it the best if it is."""
    space.trial.fitness = allocator.rate(case, space, space.trial, stairs, space.best.fitness)
    if space.trial.fitness < space.best.fitness:
        copy_plan(case, space.trial, space.best)


@inner
def is_on_front(case: CaseRecord, space: Workspace, stairs: Stairs) -> bool:
    """Measure the trial, and say whether it keeps the limits and is undominated."""
    allocator.measure(case, space, space.trial)
    return plan_margin(stairs, space.trial) <= SAME and excess(case, space, space.trial) == 0
