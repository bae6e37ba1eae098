"""What becomes of a study's plans, and of the baseline, on one scenario's corridor."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from moo.runs.judging import AnyPlan, read_plan
from moo.studies.study import HOLDS, TRAVEL_TIME, VEHICLE_HOURS, VEHICLES, over_limits
from problems.allocation.day_operation import day_yardstick, hours_of, riders_of, vehicle_hours_of
from problems.allocation.operation import Operation, yardstick
from problems.domain.corridor import Corridor
from problems.domain.day_plan import DayPlan
from problems.domain.plan import Plan
from problems.domain.settings import Settings
from problems.search import many_plans
from problems.search.many_plans import ManyPlans, figures_row


class Outcomes:
    """Rows have the columns of `study.COLUMNS`. `run` is the corridor that was searched."""

    def __init__(self, run: Corridor, plans: Sequence[str]) -> None:
        self.run, self.plans = run, plans

    def __reduce__(self) -> tuple[Any, ...]:
        return Outcomes, (self.run, self.plans)

    @cached_property
    def _by_period(self) -> list[tuple[ManyPlans, np.ndarray]]:
        """The distinct plans of each period, and which of them each of the study's runs then."""
        hours = [_periods_of(read_plan(text, self.run)) for text in self.plans]
        found = []
        for plans in zip(*hours, strict=True):
            places: dict[Plan, int] = {}
            which = np.array([places.setdefault(plan, len(places)) for plan in plans])
            found.append((ManyPlans([*places], len(self.run.stations)), which))
        return found

    @cached_property
    def _today(self) -> tuple[Operation, ...]:
        return _baseline(self.run)[0]

    def table(self, corridor: Corridor) -> tuple[np.ndarray, bool]:
        """The baseline's row and every plan's; and whether the baseline had to be eased."""
        baseline, eased = self._of_baseline(corridor)
        return np.vstack([baseline, self.of_plans(corridor, np.arange(len(self.plans)))]), eased

    def of_plans(self, corridor: Corridor, rows: np.ndarray) -> np.ndarray:
        tables = []
        for hour, (plans, which) in zip(
            corridor.by_period or (corridor,), self._by_period, strict=True
        ):
            distinct, back = np.unique(which[rows], return_inverse=True)
            tables.append(plans.figures(hour, distinct)[back])
        return _judged(_summed(corridor, np.stack(tables, axis=1)), corridor.settings)

    def _of_baseline(self, corridor: Corridor) -> tuple[np.ndarray, bool]:
        """Vehicles that are stated beside frequencies scale with what those need."""
        periods, stated = _baseline(corridor)
        hours = np.array([[*map(figures_row, periods)]], dtype=float)
        alike = [each.plan for each in periods] == [each.plan for each in self._today]
        if alike and corridor.settings.baseline_vehicles == self.run.settings.baseline_vehicles:
            hours[0, :, many_plans.VEHICLES] = [*map(_scaled, periods, self._today)]
            there, here = (
                max(each.service.needed.sum() for each in day) for day in (periods, self._today)
            )
            stated = stated and stated * there / here
        row = _summed(corridor, hours)
        if stated:
            row[:, [VEHICLES] if corridor.periods else [VEHICLES, VEHICLE_HOURS]] = stated
        eased = any(each.broken_down for each in periods)
        _judged(row, corridor.settings)[:, HOLDS] *= not eased
        return row, eased


def _periods_of(plan: AnyPlan) -> tuple[Plan, ...]:
    return plan.periods if isinstance(plan, DayPlan) else (plan,)


def _baseline(corridor: Corridor) -> tuple[tuple[Operation, ...], float | None]:
    """What scores are measured against in each period, and `baseline_vehicles` if it counts."""
    if corridor.periods:
        day = day_yardstick(corridor)
        periods, as_stated = day.periods, day.plan == corridor.day_baseline
    else:
        periods = (yardstick(corridor),)
        as_stated = periods[0].plan == corridor.baseline_plan
    return periods, corridor.settings.baseline_vehicles if as_stated else None


def _scaled(there: Operation, here: Operation) -> float:
    both = np.array([bool(line.vehicles and line.frequency) for line in there.plan])
    vehicles = there.service.vehicles
    if not both.any():
        return float(vehicles.sum())
    needed = there.service.needed[both].sum() / here.service.needed[both].sum()
    return float(vehicles[~both].sum() + vehicles[both].sum() * needed)


def _summed(corridor: Corridor, hours: np.ndarray) -> np.ndarray:
    """From `figures_row` by plan and period. One hour has as many vehicle-hours as vehicles."""
    travel_time, deviation, vehicles, load = np.moveaxis(hours, 2, 0)
    length, share, vehicle_hours = np.ones(1), np.ones(1), vehicles[:, 0]
    if corridor.periods:
        length, share = hours_of(corridor), riders_of(corridor) / riders_of(corridor).sum()
        vehicle_hours = vehicle_hours_of(corridor, vehicles)
    riders = (travel_time * length).sum(axis=1), (deviation * share).sum(axis=1)
    service = vehicles.max(axis=1), vehicle_hours, load.max(axis=1)
    return np.column_stack([*riders, *service, np.zeros(len(hours))])


def _judged(table: np.ndarray, settings: Settings) -> np.ndarray:
    """Fill in whether each holds. One that has no figures does not."""
    load, fleet = over_limits(table, settings.load_limit or np.inf, settings.fleet)
    table[:, HOLDS] = ~load & ~fleet & np.isfinite(table[:, TRAVEL_TIME])
    return table
