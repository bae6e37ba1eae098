"""What the model `crowding` adds to the workbook: waits, dwell, saturation and convergence."""

from typing import Any

from moo.exports.calls import DIRECTIONS, dwell_of
from moo.exports.cells import (
    HUNDREDTHS,
    TENTHS,
    WARNING,
    WHOLE,
    WHOLE_CHANGE,
    Column,
    Sheet,
    Styled,
)
from moo.reports.crowding import convergence, most_saturated, most_waiting, saturation_warning
from moo.runs.day_evaluation import DayEvaluation, PeriodEvaluation
from moo.runs.evaluation import Evaluation, LineFigures
from problems.domain.corridor import Corridor
from problems.domain.crowding import MOST_SATURATION
from problems.domain.line_set import WAYS
from problems.domain.vehicles import PLURALS

TERMS = {
    "Headroom": "The last whole percent of growth in all demand at which the plan keeps the load "
    "limit, with riders spreading out as they grow.",
    "Added wait": "What riders wait because full vehicles pass them by. It is part of travel time.",
    "Dwell": "A stop's fixed time, and the time that its riders take to get on and off.",
    "Saturation": "The share of the hour for which vehicles stand at a station, in one direction. "
    f"One bay can take {MOST_SATURATION}. It is reported, and not limited.",
    "Gap": "How far riders are from their best choices, as a share of travel time. It is 0 at "
    "equilibrium.",
}
_SATURATION = "Saturation{} (share of the hour)"


def crowding_block(sheet: Sheet, plan: Evaluation, eased: bool) -> None:
    """For the summary. An `eased` plan is the baseline at unlimited capacity."""
    if not (figures := plan.crowding):
        return
    sheet.headings("Crowding", "This plan", "", "", numeric=True)
    each = "a day" if isinstance(plan, DayEvaluation) else "an hour"
    if eased:
        full = f"Full {PLURALS[plan.vehicle]}"
        sheet.fact(full, "Their delay is left out where capacity is taken as unlimited.", WARNING)
    sheet.add([f"Added wait (passenger-hours {each})", figures.added_wait], [None, TENTHS])
    if where := most_waiting(figures):
        sheet.fact("Most added wait", where)
    sheet.add([_SATURATION.format(""), _marked(figures.saturation)], [None, HUNDREDTHS])
    sheet.fact("Most saturated station", most_saturated(figures))
    for warning in saturation_warning(plan):
        sheet.fact("Saturation", warning, WARNING)
    sheet.fact("Equilibrium", f"It {convergence(plan, figures)}.")


def by_station(
    corridor: Corridor, hour: Evaluation, every: list[LineFigures]
) -> tuple[list[Column], list[list[Any]]]:
    """`every` line has its columns, even if it runs only in other periods."""
    columns = [
        Column("Number", "0"),
        Column("Station"),
        *(Column(f"Added wait {way} (passenger-hours an hour)", TENTHS) for way in DIRECTIONS),
        *(Column(_SATURATION.format(f" {way}"), HUNDREDTHS) for way in DIRECTIONS),
        *(Column(f"{line.label} dwell {way} (s)", WHOLE) for line in every for way in DIRECTIONS),
    ]
    if not (figures := hour.crowding):
        return columns, []
    dwell = {
        (line.label, way): dwell_of(corridor, line, way) for line in hour.lines for way in WAYS
    }
    rows = [
        [
            at + 1,
            name,
            figures.added_wait_up[at],
            figures.added_wait_down[at],
            _marked(figures.saturation_up[at]),
            _marked(figures.saturation_down[at]),
            *(dwell.get((line.label, way), {}).get(at + 1) for line in every for way in WAYS),
        ]
        for at, name in enumerate(figures.stations)
    ]
    return columns, rows


def of_period(period: PeriodEvaluation) -> dict[Column, Any]:
    """Further columns for a day's sheet of periods."""
    figures = period.crowding
    waiting = figures and period.hours * figures.added_wait
    return {
        Column("Added wait (passenger-hours)", TENTHS): waiting,
        Column(_SATURATION.format(""), HUNDREDTHS): figures and _marked(figures.saturation),
        Column("Headroom", WHOLE_CHANGE): period.headroom,
        Column("Sweeps", WHOLE): figures and figures.sweeps,
        Column("Gap", "0.0000%"): period.gap,
    }


def _marked(saturation: float) -> float | Styled:
    return Styled(saturation, WARNING) if saturation > MOST_SATURATION else saturation
