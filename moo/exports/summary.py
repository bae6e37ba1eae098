"""The workbook's first sheet: the plan beside the baseline."""

from typing import Any

from moo.exports.cells import CHANGE, TENTHS, WARNING, WHOLE, WHOLE_CHANGE, Book, Sheet
from moo.exports.comparison import compare, compare_years
from moo.exports.crowding import crowding_block
from moo.exports.figures import TRAVEL_TIME, figure_columns, load_column
from moo.reports.baseline import MOST_IN_FULL, kinds_text
from moo.reports.breakdown import easing
from moo.reports.loads import UNCHECKED, against_limit, load_warning
from moo.reports.plan_report import format_weights
from moo.runs.day_evaluation import DayEvaluation
from moo.runs.evaluation import Evaluation, change
from moo.runs.judging import judge
from moo.runs.verdict import overspending, verdict
from problems.domain.corridor import Corridor
from problems.domain.rules import Rules
from problems.domain.score import DEFAULT_WEIGHTS


def summary_sheet(
    sheet: Sheet, corridor: Corridor, plan: Evaluation, choice: str, today: bool
) -> int:
    """Returns the row of the first objective. With `today`, the plan is the baseline."""
    sheet.worksheet.hide_gridlines(2)
    sheet.worksheet.set_portrait()
    sheet.paragraph(plan.corridor, {"bold": True, "font_size": 16})
    sheet.fact("Plan", plan.plan, {"bold": True})
    sheet.fact("Chosen as", choice)
    sheet.fact("Baseline", _baseline_text(corridor, plan))
    if day := plan if isinstance(plan, DayEvaluation) else None:
        sheet.fact("Periods", ", ".join(f"{each.name} {each.span}" for each in corridor.periods))
    sheet.fact("Passenger model", plan.model)
    if today:
        sheet.fact("Limits", "They are for new plans, and the baseline need not keep them.")
    elif plan.feasible:
        sheet.fact("Limits", "The plan keeps every limit that is set.")
    for violation in [] if today else plan.violations:
        sheet.fact("Not feasible", violation, WARNING)
    for sentence in _against_the_baseline(plan):
        sheet.fact("Against the baseline", sentence, WARNING if overspending(plan) else None)
    for notice in (eased := easing(plan.notices)):
        sheet.fact("Baseline's figures", notice, WARNING)
    if plan.max_load is None:
        sheet.fact("Capacity", f"{UNCHECKED}: compare the peak load with a vehicle's", WARNING)

    title = "For the day's riders" if day else "For one hour's riders"
    columns = figure_columns(plan) | {"peak_load": load_column("Peak load", plan)}
    objectives_row = compare(sheet, title, columns, plan, plan.baseline)

    if plan.max_load is not None:
        limit = load_column("Load limit", plan).heading
        sheet.add([limit, plan.max_load, plan.max_load], [None, TENTHS, TENTHS])
        headrooms = plan.headroom, _baseline_headroom(corridor, plan)
        growth = WHOLE_CHANGE if corridor.settings.crowded else CHANGE
        sheet.add(["Headroom (growth in demand)", *headrooms], [None, growth, growth])

    def minutes(hours: float | None) -> float | None:
        return None if hours is None else 60 * hours / plan.trips

    for label, value, form in (
        (f"Score at weights {format_weights(plan.weights)}", plan.score, "0.000"),
        (f"Trips (riders {'a day' if day else 'an hour'})", plan.trips, WHOLE),
        ("Mean trip (min)", plan.mean_trip_min, TENTHS),
        ("Mean wait (min)", minutes(plan.waiting_time), TENTHS),
        ("Mean ride (min)", minutes(plan.riding_time), TENTHS),
        ("Mean transfer penalty (min)", minutes(plan.penalty_time), TENTHS),
        ("Share of riders who transfer", plan.transfer_share, "0.0%"),
    ):
        if value is not None:
            sheet.add([label, value], [None, form])
    compare_years(sheet, plan)
    crowding_block(sheet, plan, today and plan.baseline.unlimited_capacity)
    sheet.row += 1
    if plan.peak_load > 0 and (peak := plan.peak):
        where = f"{peak.label}, {peak.direction}, from {peak.from_station} to {peak.to_station}"
        sheet.fact(f"Fullest {plan.vehicle}", where + (f", in {day.peak_period}" if day else ""))
    loads = plan.peak_load, plan.baseline.peak_load
    for warning in load_warning(*loads, plan.max_load, plan.vehicle):
        sheet.fact("Load", warning, WARNING)
    if plan.max_load is not None:
        own = None if today else plan.peak_load
        kept = against_limit(plan.max_load, own, loads[1], plan.settings)
        sheet.fact("Load", kept.capitalize() + ".")
    if plan.score is None:
        sheet.fact("Note", "Some trips cannot be made, and the loads leave them out.", WARNING)
    for notice in plan.notices:
        if notice not in eased:
            sheet.fact("Note", notice)
    return objectives_row


def _baseline_headroom(corridor: Corridor, plan: Evaluation) -> float | None:
    """Under crowding, loads do not grow in step with demand."""
    if corridor.settings.crowded:
        return judge(corridor, None, DEFAULT_WEIGHTS, Rules(), max_load=plan.max_load).headroom
    return change(plan.max_load, plan.baseline.peak_load)


def _baseline_text(corridor: Corridor, plan: Evaluation) -> str:
    if isinstance(plan, DayEvaluation):
        lines = len(plan.baseline.service)
        return f"{lines} lines. Service lists them." if lines > MOST_IN_FULL else plan.baseline.plan
    kinds = kinds_text(corridor)
    return f"{kinds}. Assumptions lists them." if kinds else plan.baseline.plan


def _against_the_baseline(plan: Evaluation) -> list[str]:
    """A score above 0 implies a better plan, so it too comes with its price."""
    more = overspending(plan)
    if plan.score is not None and plan.score > 0 and more:
        return verdict(plan) or [f"This plan scores better than the baseline, but it {more}."]
    return verdict(plan)


def front_chart(book: Book, plan: Evaluation, plans: int, objectives_row: int) -> Any:
    """Travel time against the third objective, from the cells of the Front and Summary sheets."""
    chart = book.workbook.add_chart({"type": "scatter"})

    def point(column: int) -> list[list[Any]]:
        rows = (objectives_row + 2, objectives_row)
        return [["Summary", row, column, row, column] for row in rows]

    for name, (vehicles, travel_time), shape, size, colour in (
        ("Front", [["Front", 1, at, plans, at] for at in (3, 1)], "circle", 4, "#5B8DB8"),
        ("Baseline", point(2), "square", 9, "#444444"),
        ("This plan", point(1), "diamond", 11, "#E08A00"),
    ):
        marker = {"type": shape, "size": size, "fill": {"color": colour}, "border": {"none": True}}
        chart.add_series(
            {"name": name, "categories": vehicles, "values": travel_time, "marker": marker}
        )
    grid = {"visible": True, "line": {"color": "#E3E3E3"}}
    chart.set_x_axis({"name": figure_columns(plan)[plan.baseline.objectives[2]].heading})
    chart.set_y_axis({"name": TRAVEL_TIME.heading, "major_gridlines": grid})
    chart.set_title({"none": True})
    chart.set_size({"width": 675, "height": 340})
    return chart
