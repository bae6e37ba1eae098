"""What was understood of a day: the facts that `moo check` shows."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from moo.runs.check import (
    BaselineCheck,
    BaselineLine,
    Check,
    baseline_check,
    check_with,
    passenger_figures,
    todays_service,
)
from moo.runs.day_evaluation import Year, evaluate_day, year_of
from moo.runs.service_table import ServiceRow, service_rows
from problems.allocation.day_operation import hours_of, vehicle_hours_of
from problems.domain.corridor import Corridor
from problems.domain.day import DayPeriod, clock
from problems.domain.rules import Rules
from problems.domain.score import DEFAULT_WEIGHTS, parse_weights


@dataclass(frozen=True, kw_only=True)
class DayBaselineCheck(BaselineCheck):
    vehicle_hours: float
    service: list[ServiceRow]
    year: Year | None


@dataclass(frozen=True)
class PeriodCheck(Check):
    """One hour of a period. Its notices and obstacles are among the day's."""

    name: str
    start: str
    end: str
    hours: float
    run_factor: float


@dataclass(frozen=True)
class DayCheck(Check):
    """Its riders, km and cost are the day's."""

    baseline: DayBaselineCheck
    periods: list[PeriodCheck]


def check_day(corridor: Corridor) -> DayCheck:
    periods = [*map(_period, corridor.periods, corridor.by_period)]
    whole = check_with(corridor, *_baseline(corridor))
    in_tables: dict[str, Any] = {"table_trips": sum(period.table_trips for period in periods)}
    return DayCheck(**vars(whole) | in_tables, periods=periods)


def _period(period: DayPeriod, alone: Corridor) -> PeriodCheck:
    hour = check_with(replace(alone, notices=()), baseline_check(alone)[0], [], searched=False)
    when: dict[str, Any] = {"start": clock(period.start), "end": clock(period.end)}
    when |= {"name": period.name, "hours": period.hours, "run_factor": period.run_factor}
    return PeriodCheck(**vars(hour), **when)


def _baseline(corridor: Corridor) -> tuple[DayBaselineCheck, list[str]]:
    plan, settings = corridor.day_baseline, corridor.settings
    services, hourly_km = zip(*map(todays_service, corridor.by_period, plan.periods), strict=True)
    rows = service_rows(plan, services, len(corridor.stations))
    vehicles = np.array([service.vehicles.sum() for service in services])
    hours = float(vehicle_hours_of(corridor, vehicles))
    km = float(hours_of(corridor) @ hourly_km)
    stated = DayBaselineCheck(
        plan=str(plan),
        stated=corridor.states_baseline,
        vehicles=settings.baseline_vehicles or int(vehicles.max()),
        lines=[*map(_line, rows)],
        vehicle_km=km,
        cost=settings.cost(hours, km),
        vehicle_hours=hours,
        service=rows,
        year=year_of(corridor, None, hours, km),
    )
    if not corridor.demand.any():
        return stated, []
    figures = evaluate_day(corridor, None, parse_weights(DEFAULT_WEIGHTS), Rules())
    return passenger_figures(replace(stated, year=figures.year), figures)


def _line(row: ServiceRow) -> BaselineLine:
    by_period: dict[str, Any] = dict.fromkeys(("frequency", "headway_min", "cycle_min"))
    return BaselineLine(
        name=row.name,
        stops=row.stops_up or row.stops_down,
        vehicles=max(row.vehicles),
        stops_up=row.stops_up,
        stops_down=row.stops_down,
        text=row.text,
        kind=row.kind,
        **by_period,
    )
