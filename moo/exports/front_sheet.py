"""A run's plans in the workbook."""

from moo.exports.cells import CHANGE, MARKED, Column, Sheet, Styled
from moo.exports.figures import figure_columns, load_column
from moo.reports.loads import UNCHECKED
from moo.reports.plan_report import format_weights
from moo.runs.crowding import EASED
from moo.runs.evaluation import Evaluation, change
from moo.runs.run import RunData
from moo.runs.verdict import share_text
from problems.domain.score import parse_weights, score
from problems.domain.tolerances import SLACK


def plans_sheet(sheet: Sheet, run: RunData, plan: Evaluation, listed: range) -> None:
    front = run.columns
    unchecked = f"; {UNCHECKED}" if plan.max_load is None else ""
    figures = figure_columns(plan)
    leading = {name: each for name, each in figures.items() if name not in ("vehicle_km", "cost")}
    further = {figures["vehicle_km"]: front["vehicle_km"]}
    further[Column("Vehicle-km against the baseline", CHANGE)] = [
        change(km, run.baseline.vehicle_km) for km in front["vehicle_km"]
    ]
    if run.costs is not None:
        further[figures["cost"]] = run.costs.tolist()
        further[Column("Cost against the baseline", CHANGE)] = [
            change(cost, run.baseline.cost) for cost in run.costs.tolist()
        ]
    # Under crowding it does not follow from the load, and takes many equilibria for each plan.
    if plan.max_load is not None and not run.corridor.settings.crowded:
        further[Column("Headroom", CHANGE)] = [
            change(plan.max_load, load) for load in front["peak_load"]
        ]
    compared = ["Travel time", "Deviation", *["Vehicle-hours"] * ("vehicle_hours" in figures)]
    columns = [
        Column("Id", "0"),
        *leading.values(),
        Column("Lines", "0"),
        load_column("Peak load", plan, unchecked),
        Column(f"Score at weights {format_weights(plan.weights)}", "0.000"),
        *(Column(f"{name} against the baseline", CHANGE) for name in compared),
        *further,
        Column("Beats the baseline" + f" (which is {EASED})" * run.baseline.unlimited_capacity),
        *map(Column, ("Chosen", "Plan")),
    ]
    scores = score(run.figures, run.baseline_objectives, parse_weights(plan.weights)).tolist()
    changes = (run.figures / run.baseline_objectives - 1)[:, : len(compared)].tolist()
    rows = []
    for row in listed:
        text = front["plan"][row]
        chosen = text == plan.plan
        cells = [
            *(front[name][row] for name in ("id", *leading, "line_count", "peak_load")),
            scores[row],
            *changes[row],
            *(values[row] for values in further.values()),
            _beats(run, row),
            "yes" if chosen else "no",
            text,
        ]
        rows.append([Styled(cell, MARKED) for cell in cells] if chosen else cells)
    sheet.table(columns, rows)


def _beats(run: RunData, row: int) -> str:
    if not run.beats_baseline[row]:
        return "no"
    more = run.columns["vehicle_km"][row] / run.baseline.vehicle_km - 1
    return f"yes, but with {share_text(more)} more vehicle-km" if more > SLACK else "yes"
