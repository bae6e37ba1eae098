"""The sheets that only a day has: its service table, and each period's figures."""

from collections.abc import Sequence
from typing import Any

from moo.exports.cells import HUNDREDTHS, TENTHS, WHOLE, Book, Column, Sheet, Styled, as_time
from moo.exports.comparison import compare, compare_years
from moo.exports.crowding import of_period
from moo.exports.figures import DEVIATION, PERIOD, TRAVEL_TIME, figure_columns, load_column
from moo.reports.baseline import is_one_way
from moo.reports.breakdown import easing
from moo.reports.loads import UNCHECKED
from moo.runs.crowding import EASED
from moo.runs.day_evaluation import DayEvaluation, PeriodEvaluation
from moo.runs.service_table import ServiceRow
from problems.domain.corridor import Corridor

_BOLD, _FAINT, _RIGHT = {"bold": True}, {"font_color": "#666666"}, {"align": "right"}
_OFF = Styled("-", _RIGHT)
_CLOCK = "[hh]:mm"


def service_sheet(book: Book, plan: DayEvaluation) -> None:
    """Each period has two columns, and the baseline's lines stand under the plan's."""
    sheet = Sheet(book, "Service", widths=(44, *[12] * max(4, 2 * len(plan.periods))))
    sheet.worksheet.hide_gridlines(2)
    sheet.spanning("Period", [period.name for period in plan.periods], across=2)
    sheet.spanning("Hours", [f"{each.start}-{each.end}" for each in plan.periods], across=2)
    sheet.worksheet.freeze_panes(2, 1)
    _service(sheet, "This plan", plan.service, labelled=True)
    # Its lines are not the plan's, so labels such as L1 would mislead.
    _service(sheet, "The baseline", plan.baseline.service, labelled=False)
    columns = figure_columns(plan)
    spent = ("vehicles", "vehicle_hours", "vehicle_km", "cost")
    compare(sheet, "The day", {n: columns[n] for n in spent if n in columns}, plan, plan.baseline)
    compare_years(sheet, plan)
    sheet.row += 1
    shared = any(map(is_one_way, plan.service + plan.baseline.service))
    sheet.paragraph(
        "A dash marks a period in which the line does not run."
        + " One-way lines share their vehicles, and each shows its part of them." * shared,
        _FAINT,
    )
    for notice in easing(plan.notices):
        sheet.paragraph(notice, _FAINT)


def _service(sheet: Sheet, title: str, rows: Sequence[ServiceRow], labelled: bool) -> None:
    periods = len(rows[0].vehicles)
    sheet.headings(title, *["Headway (min)", "Vehicles"] * periods, numeric=True)
    forms = [None, *[TENTHS, WHOLE] * periods]
    for row in rows:
        cells: list[Any] = [f"{row.label} " * labelled + f"{row.name or row.kind}: {row.text}"]
        for headway, vehicles in zip(row.headway_min, row.vehicles, strict=True):
            cells += [_OFF, _OFF] if headway is None else [headway, vehicles]
        sheet.add(cells, forms)
    totals = (sum(each) for each in zip(*(row.vehicles for row in rows), strict=True))
    cells = ["All lines", *(cell for total in totals for cell in (None, total))]
    sheet.add(cells, forms, [_BOLD | {"top": 1}] * len(cells))


def periods_sheet(book: Book, corridor: Corridor, plan: DayEvaluation) -> None:
    """Riders, hours, km and cost are for all of a period's hours, so they add up to the day's."""
    figures = [_figures(period) for period in plan.periods]
    for period, own in zip(plan.periods, figures, strict=True):
        own |= of_period(period) if corridor.settings.crowded else {}
        if plan.baseline.unlimited_capacity:
            own[Column(f"Baseline {EASED}")] = "yes" if period.baseline.unlimited_capacity else "no"
    columns = [PERIOD, Column("From", _CLOCK), Column("To", _CLOCK), *figures[0]]
    rows = [
        [period.name, as_time(period.start), as_time(period.end), *own.values()]
        for period, own in zip(corridor.periods, figures, strict=True)
    ]
    Sheet(book, "Periods").table(columns, rows)


def _figures(period: PeriodEvaluation) -> dict[Column, Any]:
    def times(value: float | None, factor: float) -> float | None:
        return None if value is None else value * factor

    hours, unchecked = period.hours, f"; {UNCHECKED}" * (period.max_load is None)
    found: dict[Column, Any] = {
        Column("Hours", HUNDREDTHS): hours,
        Column("Trips (riders)", WHOLE): hours * period.trips,
    }
    for column, name, factor in (
        (TRAVEL_TIME, "travel_time", hours),
        (DEVIATION, "deviation", 1),
        (Column("Vehicles", WHOLE), "vehicles", 1),
        (Column("Vehicle-hours", TENTHS), "vehicles", hours),
        (Column("Vehicle-km", WHOLE), "vehicle_km", hours),
        *[(Column("Cost", HUNDREDTHS), "cost", hours)] * (period.cost is not None),
        (load_column("Peak load", period, unchecked), "peak_load", 1),
    ):
        found[column] = times(getattr(period, name), factor)
        todays = Column(f"Baseline's {column.heading.partition(' (')[0].lower()}", column.form)
        found[todays] = Styled(times(getattr(period.baseline, name), factor), _FAINT)
    return found | {
        Column("Mean trip (min)", TENTHS): period.mean_trip_min,
        Column("Mean wait (min)", TENTHS): times(period.waiting_time, 60 / (period.trips or 1)),
        Column("Share of riders who transfer", "0.0%"): period.transfer_share,
    }
