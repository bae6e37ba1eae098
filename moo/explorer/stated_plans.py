"""The plans that are not on the front: the baseline, and the planner's own."""

from typing import Any

import numpy as np

from moo.runs.crowding import why_it_breaks_down
from moo.runs.judging import AnyPlan, faults_of, operated, plan_text
from moo.runs.run import RunData
from moo.runs.service_table import service_rows
from problems.allocation.day_operation import DayOperation, day_yardstick
from problems.allocation.operation import Operation, yardstick
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError
from problems.domain.plan import format_pattern
from problems.domain.vehicles import PLURALS


def baseline_plan(corridor: Corridor) -> dict[str, Any]:
    """`today` is whether it is the stated one, and `mended` whether it is so in part."""
    if corridor.periods:
        day = day_yardstick(corridor)
        mended = day.plan != corridor.day_baseline
        return _stated(day) | {"today": corridor.states_baseline and not mended, "mended": mended}
    hour = yardstick(corridor)
    return _stated(hour) | {"today": plan_text(hour.plan) == plan_text(corridor.baseline)}


def own_plan(run: RunData, plan: AnyPlan) -> dict[str, Any]:
    result = operated(run.corridor, plan)
    if isinstance(result, DayOperation):
        for period, hour in zip(run.corridor.periods, result.periods, strict=True):
            _check_carries(hour, plan, f" in {period.name}")
    else:
        _check_carries(result, plan, "")
    return _stated(result) | {"violations": faults_of(result, run.search.rules)}


def _check_carries(hour: Operation, plan: AnyPlan, when: str) -> None:
    if len(hour.assignment.stranded):
        origin, to = (hour.corridor.stations[at].name for at in hour.assignment.stranded[0])
        raise InputError(
            f"The plan {plan_text(plan)} leaves riders from {origin} to {to} with no way to "
            f"go{when}, so it has no travel time to show. Add a line that serves them, and give "
            "all of a plan's lines in one pair of quotes."
        )
    if hour.assignment.breaks_down:
        why = why_it_breaks_down(hour, name_line=True)
        raise InputError(
            f"The plan {plan_text(plan)} {why}{when}, so it has no travel time to "
            f"show. Give it more {PLURALS[hour.corridor.vehicle]}, or see its loads with moo "
            "evaluate."
        )


def _easing(hour: Operation) -> dict[str, Any] | None:
    """What a baseline that breaks down is run with. `instant` is whether boarding is left out."""
    if not (real := hour.broken_down):
        return None
    eased = hour.assignment.period
    instant = eased.least_boarding < real.assignment.period.least_boarding
    return {"crowding": eased.crowding._asdict(), "instant": instant}


def _stated(result: Operation | DayOperation) -> dict[str, Any]:
    """`eased`, and a line's `vehicles` and `frequency`, are by period.

    A frequency that is not stated is 0, since riders may slow such a line and no other.
    """
    assert result.objectives is not None
    figures = {
        "text": plan_text(result.written if isinstance(result, DayOperation) else result.plan),
        "travelTime": result.objectives[0],
        "deviation": result.objectives[1],
        "vehicles": result.vehicles,
        "peakLoad": result.peak_load,
        "vehicleKm": float(np.sum(result.vehicle_km)),
    }
    if isinstance(result, DayOperation):
        services = [period.service for period in result.periods]
        rows = service_rows(result.plan, services, len(result.corridor.stations))
        stated = [
            [(line and line.frequency) or 0 for line in result.plan.services(pattern)]
            for pattern in result.plan.patterns
        ]
        lines = [
            (row.name, row.text, row.vehicles, frequency)
            for row, frequency in zip(rows, stated, strict=True)
        ]
        figures["eased"] = [*map(_easing, result.periods)]
        figures["vehicleHours"] = result.vehicle_hours
    else:
        figures["vehicleHours"] = result.vehicles
        lines = [
            (line.name, format_pattern(line.pattern), [int(vehicles)], [line.frequency or 0])
            for line, vehicles in zip(result.plan, result.service.vehicles, strict=True)
        ]
        figures["eased"] = [_easing(result)]
    keys = "name", "text", "vehicles", "frequency"
    return figures | {"lines": [dict(zip(keys, line, strict=True)) for line in lines]}
