"""Rows of a plan's figures beside the baseline's, for any sheet that is laid out in blocks."""

from moo.exports.cells import CHANGE, WHOLE, Column, Sheet
from moo.runs.day_evaluation import DayEvaluation
from moo.runs.evaluation import Evaluation, change

_A_YEAR = {
    "travel_time": Column("Travel time a year (passenger-hours)", WHOLE),
    "vehicle_hours": Column("Vehicle-hours a year", WHOLE),
    "vehicle_km": Column("Vehicle-km a year", WHOLE),
    "cost": Column("Cost a year", WHOLE),
}


def compare(
    sheet: Sheet, title: str, columns: dict[str, Column], own: object, baseline: object
) -> int:
    """`columns` are by the names of attributes. Returns the row of the first."""
    sheet.headings(title, "This plan", "Baseline", "Change", numeric=True)
    first = sheet.row
    for name, column in columns.items():
        value, base = getattr(own, name), getattr(baseline, name)
        figures = [column.heading, value, base, change(value, base)]
        sheet.add(figures, [None, column.form, column.form, CHANGE])
    return first


def compare_years(sheet: Sheet, plan: Evaluation) -> None:
    """Only where `days_per_year` is set."""
    if isinstance(plan, DayEvaluation) and (year := plan.year):
        columns = {name: each for name, each in _A_YEAR.items() if getattr(year, name) is not None}
        compare(sheet, f"For a year of {year.days:g} days", columns, year, plan.baseline.year)
