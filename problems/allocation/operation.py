"""A written plan in operation: its service, and what its riders do."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from problems.allocation.service import Service, round_km
from problems.domain.corridor import Corridor
from problems.domain.crowding import Crowding
from problems.domain.line_set import LineSet
from problems.domain.plan import Plan
from problems.domain.settings import BASELINE, Settings
from problems.domain.timing import Period
from problems.models import model_to_assign
from problems.models.assignment import Assignment, assign


@dataclass(frozen=True, eq=False)
class Operation:
    """`vehicles` is the sum over the lines, but for a baseline with `baseline_vehicles`.

    A baseline that breaks down under crowding is run without that: see `operate_baseline`. It then
    has in `broken_down` what it does with it.
    """

    corridor: Corridor
    plan: Plan
    service: Service
    assignment: Assignment
    vehicles: int
    broken_down: "Operation | None" = None

    @property
    def objectives(self) -> tuple[float, float] | None:
        """Travel time and deviation, or None if riders are stranded or it breaks down."""
        return self.assignment.objectives

    @property
    def peak_load(self) -> float:
        return float(self.assignment.load.max(initial=0))

    @property
    def vehicle_km(self) -> np.ndarray:
        """By line, an hour."""
        return self.service.frequency * [round_km(self.corridor, line) for line in self.plan]

    @property
    def cost(self) -> float | None:
        """An hour, where a rate is set."""
        return self.corridor.settings.cost(self.vehicles, float(self.vehicle_km.sum()))


def operate(corridor: Corridor, plan: Plan, period: Period | None = None) -> Operation:
    period = period or Period.of(corridor)
    service, lines = Service.of(plan, period), LineSet.of(plan, period.stations)
    vehicles = np.array([0 if line.frequency else line.vehicles for line in plan], dtype=float)
    model = model_to_assign(corridor.settings.model, period.stations, len(plan))
    assignment = assign(model, period, lines, service.frequency, vehicles)
    if assignment.equilibrium:
        service = Service.of(plan, period, assignment.equilibrium.boarding / assignment.frequency)
        service = replace(service, needed=np.where(vehicles, service.vehicles, service.needed))
    settled = replace(service, frequency=assignment.frequency)
    return Operation(corridor, plan, settled, assignment, int(service.vehicles.sum()))


def operate_for_scoring(corridor: Corridor, plan: Plan) -> Operation:
    """If it breaks down: at unlimited capacity and, if need be, with no time for boarding."""
    result = real = operate(corridor, plan)
    period = real.assignment.period
    unlimited = Crowding(boarding=period.crowding.boarding, alighting=period.crowding.alighting)
    for crowding in (unlimited, Crowding()):
        if result.assignment.breaks_down and not len(real.assignment.stranded):
            eased = operate(corridor, plan, replace(period, crowding=crowding))
            result = replace(eased, broken_down=real)
    return result


def operate_baseline(corridor: Corridor) -> Operation:
    """Today's plan with today's vehicles, or the default baseline where none is stated.

    Scores need its figures, so crowding is eased where it would leave it without any.
    """
    baseline = operate_for_scoring(corridor, corridor.baseline_plan)
    return replace(baseline, vehicles=corridor.settings.baseline_vehicles or baseline.vehicles)


def yardstick(corridor: Corridor) -> Operation:
    """The baseline or, if it strands riders and so has no figures, the default baseline."""
    baseline = operate_baseline(corridor)
    return (
        baseline
        if baseline.objectives
        else operate_for_scoring(corridor, corridor.default_baseline)
    )


class Budget(NamedTuple):
    """`max_vehicle_km` and `max_cost` as numbers. One that is not set is infinite."""

    max_vehicle_km: float
    max_cost: float

    @classmethod
    def of(cls, corridor: Corridor) -> "Budget":
        def todays() -> tuple[float, float | None]:
            today = yardstick(corridor)
            return float(today.vehicle_km.sum()), today.cost

        return cls.given(corridor.settings, todays)

    @classmethod
    def given(
        cls, settings: Settings, todays: Callable[[], tuple[float, float | None]]
    ) -> "Budget":
        """`todays` gives the baseline's vehicle-km and cost, and is asked only if need be."""
        stated = [settings.max_vehicle_km, settings.max_cost]
        if BASELINE in stated:
            pairs = zip(stated, todays(), strict=True)
            stated = [today if most == BASELINE else most for most, today in pairs]
        return cls(*(np.inf if most is None else float(most) for most in stated))
