"""A day's written plan in operation: each period's, and their sums."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from problems.allocation.operation import Budget, Operation, operate, operate_for_scoring, yardstick
from problems.domain.corridor import Corridor
from problems.domain.day_plan import DayPlan
from problems.domain.plan import Line, Pattern, Plan


def hours_of(corridor: Corridor) -> np.ndarray:
    """By period."""
    return np.array([period.hours for period in corridor.periods])


def riders_of(corridor: Corridor) -> np.ndarray:
    """By period, over all of its hours."""
    return hours_of(corridor) * [each.demand.sum() for each in corridor.by_period]


def vehicle_hours_of(corridor: Corridor, vehicles: np.ndarray) -> np.ndarray:
    """The last axis is by period. Seconds are summed, so that equal totals are exactly equal."""
    return vehicles @ np.array([period.end - period.start for period in corridor.periods]) / 3600


@dataclass(frozen=True, eq=False)
class DayOperation:
    """`vehicles` is the peak, but for a baseline with `baseline_vehicles`."""

    corridor: Corridor
    periods: tuple[Operation, ...]
    vehicles: int

    @classmethod
    def of(cls, corridor: Corridor, periods: Iterable[Operation]) -> "DayOperation":
        periods = tuple(periods)
        return cls(corridor, periods, max(period.vehicles for period in periods))

    @property
    def plan(self) -> DayPlan:
        return DayPlan(tuple(period.plan for period in self.periods))

    @property
    def written(self) -> DayPlan:
        """The plan in a form whose text can be read again.

        A written line states the same things in all its periods. So if one period gives it only a
        frequency and another gives it vehicles, each states both.
        """
        plan = self.plan

        def is_mixed(pattern: Pattern) -> bool:
            running = filter(None, plan.services(pattern))
            return len({(not line.vehicles, not line.frequency) for line in running}) > 1

        mixed = {*filter(is_mixed, plan.patterns)}

        def stated(hour: Operation) -> Plan:
            vehicles, frequency = hour.service.vehicles.tolist(), hour.service.frequency.tolist()
            return tuple(
                Line.of(line.pattern, count, often, line.name) if line.pattern in mixed else line
                for line, count, often in zip(hour.plan, vehicles, frequency, strict=True)
            )

        return DayPlan(tuple(map(stated, self.periods)))

    @property
    def objectives(self) -> tuple[float, float] | None:
        """Travel time and deviation, or None if riders are stranded in any period."""
        if not all(period.objectives for period in self.periods):
            return None
        travel_time, deviation = np.transpose([period.objectives or () for period in self.periods])
        riders = riders_of(self.corridor)
        return float(hours_of(self.corridor) @ travel_time), float(
            riders / riders.sum() @ deviation
        )

    @property
    def vehicle_hours(self) -> float:
        vehicles = np.array([period.vehicles for period in self.periods])
        return float(vehicle_hours_of(self.corridor, vehicles))

    @property
    def peak_load(self) -> float:
        return max(period.peak_load for period in self.periods)

    @property
    def vehicle_km(self) -> float:
        return float(hours_of(self.corridor) @ [each.vehicle_km.sum() for each in self.periods])

    @property
    def cost(self) -> float | None:
        return self.corridor.settings.cost(self.vehicle_hours, self.vehicle_km)


def operate_day(corridor: Corridor, plan: DayPlan) -> DayOperation:
    return DayOperation.of(corridor, map(operate, corridor.by_period, plan.periods))


def _with_stated_peak(day: DayOperation) -> DayOperation:
    return replace(day, vehicles=day.corridor.settings.baseline_vehicles or day.vehicles)


def operate_day_baseline(corridor: Corridor) -> DayOperation:
    periods = map(operate_for_scoring, corridor.by_period, corridor.day_baseline.periods)
    return _with_stated_peak(DayOperation.of(corridor, periods))


def day_yardstick(corridor: Corridor) -> DayOperation:
    """The baseline, with the default in each period in which it has no figures."""
    day = DayOperation.of(corridor, map(yardstick, corridor.by_period))
    return _with_stated_peak(day) if day.plan == corridor.day_baseline else day


def budget_of(corridor: Corridor) -> Budget:
    """An hour's, or a day's where there are periods."""
    if not corridor.periods:
        return Budget.of(corridor)

    def todays() -> tuple[float, float | None]:
        today = day_yardstick(corridor)
        return today.vehicle_km, today.cost

    return Budget.given(corridor.settings, todays)
