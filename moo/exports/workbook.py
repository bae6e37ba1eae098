"""A plan and its front as an Excel workbook."""

from moo.exports.assumptions import assumptions_sheet
from moo.exports.cells import Book, Sheet
from moo.exports.day_sheets import periods_sheet, service_sheet
from moo.exports.front_sheet import plans_sheet
from moo.exports.line_sheets import line_sheets
from moo.exports.summary import front_chart, summary_sheet
from moo.exports.timetable import Timetable
from moo.exports.timetable.sheets import timetable_sheets, timetable_summary
from moo.runs.day_evaluation import DayEvaluation
from moo.runs.evaluation import Evaluation
from moo.runs.run import RunData
from problems.domain.corridor import Corridor


def workbook(
    corridor: Corridor,
    plan: Evaluation,
    run: RunData | None,
    choice: str,
    timetable: Timetable | None,
    today: bool,
) -> bytes:
    """The xlsx file. Without a run there is no front.

    `choice` says how the plan was chosen, and `today` that it is the baseline.
    """
    book = Book()
    summary = Sheet(book, "Summary", widths=(40, 18, 18, 18))
    objectives_row = summary_sheet(summary, corridor, plan, choice, today)
    if run is not None and (thinning := run.outcome.thinning):
        summary.fact(
            "Front",
            f"It is thinned to {len(run):,} of the {thinning.found:,} plans that were found. "
            "Assumptions says how little that loses.",
        )
    if isinstance(plan, DayEvaluation):
        service_sheet(book, plan)
        periods_sheet(book, corridor, plan)
    line_sheets(book, corridor, plan)
    if timetable is not None:
        timetable_summary(summary, corridor, plan, timetable)
        timetable_sheets(book, corridor, timetable)
    if run is not None:
        plans_sheet(Sheet(book, "Front"), run, plan, range(len(run)))
        # Only beside a pick that they bear on, since every plan there is beaten by the front.
        if run.fewer and (
            "max_lines" in plan.filters or plan.plan in run.columns["plan"][len(run) :]
        ):
            plans_sheet(Sheet(book, "Fewer lines"), run, plan, range(len(run), len(run.figures)))
        chart = front_chart(book, plan, len(run), objectives_row)
        summary.worksheet.insert_chart(summary.row + 1, 0, chart)
    assumptions_sheet(book, corridor, plan.baseline.plan, run)
    return book.finish()
