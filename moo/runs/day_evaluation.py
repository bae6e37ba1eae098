"""All that can be said of a day's plan: each period's figures, and their sums."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from moo.runs.crowding import easing_notices, over_the_day
from moo.runs.evaluation import (
    DAY_OBJECTIVES,
    Baseline,
    Evaluation,
    LineFigures,
    as_published,
    changes,
    figures_of,
    model_notices,
    of_crowding,
    vehicle_notices,
)
from moo.runs.service_table import ServiceRow, service_rows
from problems.allocation.day_operation import (
    DayOperation,
    day_yardstick,
    hours_of,
    operate_day,
    operate_day_baseline,
    riders_of,
)
from problems.allocation.operation import yardstick
from problems.allocation.violations import day_violations
from problems.domain.corridor import Corridor
from problems.domain.day import DayPeriod, clock
from problems.domain.day_plan import DayPlan
from problems.domain.line_set import LineSet
from problems.domain.plan import format_plan
from problems.domain.rules import Rules
from problems.domain.score import Weights, score


@dataclass(frozen=True)
class Year:
    """A day's figures times `days_per_year`."""

    days: float
    travel_time: float | None
    vehicle_hours: float
    vehicle_km: float
    cost: float | None


@dataclass(frozen=True)
class DayBaseline(Baseline):
    objectives: ClassVar[tuple[str, ...]] = DAY_OBJECTIVES

    vehicle_hours: float
    service: list[ServiceRow]
    year: Year | None


@dataclass(frozen=True, kw_only=True)
class PeriodEvaluation(Evaluation):
    """One hour of a period, with the lines that run in it under their labels for the day."""

    name: str
    start: str
    end: str
    hours: float


@dataclass(frozen=True, kw_only=True)
class DayEvaluation(Evaluation):
    """Riders, hours, km and cost are the day's. `vehicles` and `peak_load` are its greatest.

    So are a line's. Its frequency, cycle and dwell are None: see `service` and `periods`.
    """

    baseline: DayBaseline
    vehicle_hours: float
    peak_period: str  # That of `peak_load`.
    service: list[ServiceRow]
    year: Year | None
    periods: list[PeriodEvaluation]


def _service(day: DayOperation) -> list[ServiceRow]:
    services = [period.service for period in day.periods]
    return service_rows(day.plan, services, len(day.corridor.stations))


def year_of(
    corridor: Corridor, travel_time: float | None, vehicle_hours: float, vehicle_km: float
) -> Year | None:
    if (days := corridor.settings.days_per_year) is None:
        return None
    hours, km = days * vehicle_hours, days * vehicle_km
    return Year(
        days, travel_time and days * travel_time, hours, km, corridor.settings.cost(hours, km)
    )


def day_baseline_figures(corridor: Corridor) -> DayBaseline:
    day = day_yardstick(corridor)
    assert day.objectives is not None
    return DayBaseline(
        str(day.written),
        *day.objectives,
        day.vehicles,
        day.peak_load,
        day.vehicle_km,
        day.cost,
        day.vehicle_hours,
        _service(day),
        year_of(corridor, day.objectives[0], day.vehicle_hours, day.vehicle_km),
        unlimited_capacity=any(period.broken_down for period in day.periods),
    )


def day_notices(corridor: Corridor) -> list[str]:
    """What holds for every figure under this model and baseline."""
    notices = model_notices(corridor)
    for period, today in zip(corridor.periods, operate_day_baseline(corridor).periods, strict=True):
        if today.objectives is None:
            origin, to = today.assignment.stranded[0] + 1
            fault = f"leaves some riders with no way to go, as from station {origin} to {to}"
            notices.append(
                f"In {period.name}, the stated baseline {fault if today.plan else 'runs no line'}, "
                "so it has no travel time. In that period plans are compared with "
                f"{format_plan(corridor.default_baseline)} instead, which may flatter them."
            )
            today = yardstick(today.corridor)
        notices += easing_notices(today, f" in {period.name}")
    return notices


def day_vehicle_notices(day: DayOperation, subject: str) -> list[str]:
    """Where the vehicles that are counted are not those that the frequencies take."""
    notices = [
        f"In {period.name}: {notice}"
        for period, result in zip(day.corridor.periods, day.periods, strict=True)
        for notice in vehicle_notices(result, subject)
    ]
    if (needed := max(period.vehicles for period in day.periods)) != day.vehicles:
        notices.append(
            f"The baseline's peak is given as {day.vehicles} vehicles (baseline_vehicles). Counted "
            f"like a plan, at steady frequencies, its lines need {needed}. Its vehicle-hours, and "
            "so the scores, are counted like a plan's."
        )
    return notices


def evaluate_day(
    corridor: Corridor,
    plan: DayPlan | None,
    weights: Weights,
    rules: Rules,
    plan_id: int | None = None,
    max_load: float | None = None,
) -> DayEvaluation:
    if plan is None:
        day = operate_day_baseline(corridor)
    else:
        day = DayOperation.of(corridor, map(as_published, operate_day(corridor, plan).periods))
    service, baseline, hours = _service(day), day_baseline_figures(corridor), hours_of(corridor)
    periods = [
        _labelled(figures_of(result, weights, rules, max_load), period, service)
        for period, result in zip(corridor.periods, day.periods, strict=True)
    ]
    travel_time, deviation = day.objectives or (None, None)
    figures = [travel_time, deviation, day.vehicle_hours]
    base = np.array([getattr(baseline, name) for name in DAY_OBJECTIVES])
    carried, riders = day.objectives is not None, riders_of(corridor)
    fullest = max((each for each in periods if each.peak), key=lambda each: each.peak_load)
    counting = day_vehicle_notices(day, "this plan")
    if plan is not None and corridor.settings.baseline_vehicles:
        counting += day_vehicle_notices(day_yardstick(corridor), "the baseline")
    broken = day_violations(day, rules)
    headrooms: list[Any] = [period.headroom for period in periods]

    def summed(name: str, by: np.ndarray = hours) -> float | None:
        return float(by @ [getattr(period, name) for period in periods]) if carried else None

    return DayEvaluation(
        corridor=corridor.name,
        model=corridor.settings.model,
        plan=str(day.plan),
        id=plan_id,
        travel_time=travel_time,
        deviation=deviation,
        vehicles=day.vehicles,
        score=float(score(figures, base, weights)) if carried else None,
        weights=list(weights),
        settings=corridor.stated_settings,
        feasible=not broken,
        violations=broken,
        baseline=baseline,
        change=changes(
            dict(zip(DAY_OBJECTIVES, figures, strict=True), vehicles=day.vehicles), baseline
        ),
        trips=float(riders.sum()),
        mean_trip_min=None if travel_time is None else 60 * travel_time / float(riders.sum()),
        waiting_time=summed("waiting_time"),
        riding_time=summed("riding_time"),
        penalty_time=summed("penalty_time"),
        transfer_share=summed("transfer_share", riders / riders.sum()),
        peak_load=day.peak_load,
        peak=fullest.peak,
        max_load=fullest.max_load,
        capacity_checked=fullest.capacity_checked,
        vehicle_km=day.vehicle_km,
        cost=day.cost,
        boardings=(hours @ [period.boardings for period in periods]).tolist(),
        lines=[_whole_day(row.label, periods) for row in service],
        notices=[*day_notices(corridor), *counting],
        vehicle=corridor.vehicle,
        headroom=None if None in headrooms else min(headrooms),
        nested=not len(LineSet.by_way(day.plan.patterns, len(corridor.stations)).crossed_lines()),
        breaks_down=any(period.breaks_down for period in periods),
        **of_crowding(over_the_day(corridor, [period.crowding for period in periods])),
        vehicle_hours=day.vehicle_hours,
        peak_period=fullest.name,
        service=service,
        year=year_of(corridor, travel_time, day.vehicle_hours, day.vehicle_km),
        periods=periods,
    )


def _labelled(hour: Evaluation, period: DayPeriod, rows: Sequence[ServiceRow]) -> PeriodEvaluation:
    labels = {row.text: row.label for row in rows}
    own: dict[str, Any] = {
        "lines": [replace(line, label=labels[line.text]) for line in hour.lines],
        "peak": hour.peak and replace(hour.peak, label=labels[hour.peak.line]),
    }
    when: dict[str, Any] = {"start": clock(period.start), "end": clock(period.end)}
    return PeriodEvaluation(**vars(hour) | own, name=period.name, hours=period.hours, **when)


def _whole_day(label: str, periods: Sequence[PeriodEvaluation]) -> LineFigures:
    running = [(each.hours, line) for each in periods for line in each.lines if line.label == label]
    whole: dict[str, Any] = dict.fromkeys(("frequency", "headway_min", "cycle_min"))
    whole |= dict.fromkeys(("empty_cycle_min", "dwell_up_s", "dwell_down_s"))
    for name in ("vehicles", "peak_load", "starved"):
        whole[name] = max(getattr(line, name) for _, line in running)
    for name in ("vehicle_km", "riders_up", "riders_down", "boardings"):
        parts = [hours * np.array(getattr(line, name)) for hours, line in running]
        whole[name] = np.sum(parts, axis=0).tolist()
    return replace(running[0][1], **whole)
