"""The summary's table of notable plans, and its verdict on beating the baseline."""

import numpy as np

from moo.reports.baseline import kinds_text
from moo.reports.loads import load_beside
from moo.reports.plan_report import format_weights
from moo.reports.service_table import hours_text, resources, third_objective
from moo.reports.terminal import counted, table
from moo.runs.evaluation import Evaluation
from moo.runs.picking import evaluate_row
from moo.runs.run import RunData
from moo.runs.verdict import beats_baseline, overspending, share_text
from problems.domain.score import score
from problems.domain.tolerances import SLACK

LONGEST_BESIDE = 72  # A longer plan would wrap, and break up the columns of figures.


def highlights(run: RunData, row: int, picked: Evaluation) -> list[str]:
    """`picked` is the plan in `row`."""
    weights, figures = run.search.weights, run.figures[: len(run)]
    chosen = {
        label: int(np.lexsort((figures[:, 0], figures[:, objective]))[0])
        for objective, label in enumerate(
            ("least travel time", "least deviation", f"fewest {third_objective(run)}s")
        )
    }
    chosen[f"pick at {format_weights(weights)}"] = row
    winners = np.flatnonzero(run.beats_baseline[: len(run)])
    verdict = "No plan on this front beats the baseline on all three objectives."
    if len(winners):
        leanest = run.best(weights, winners[figures[winners, 2] == figures[winners, 2].min()])
        chosen["beats the baseline"] = leanest
        verdict = _verdict(run, winners, evaluate_row(run, leanest, weights))
    return [*_table(run, chosen), "", verdict, *_price(picked)]


def _verdict(run: RunData, winners: np.ndarray, shown: Evaluation) -> str:
    km = np.array(run.columns["vehicle_km"])[winners]
    further = int((km > run.baseline.vehicle_km * (1 + SLACK)).sum())
    more = overspending(shown)
    if len(winners) == 1:
        price = f"but it {more}" if more else "with no more vehicle-km"
    elif not further:
        price = "none with more vehicle-km"
    else:
        price = f"{'all' if further == len(winners) else f'{further:,}'} with more vehicle-km"
        price += f" (the one shown {more or 'runs no more'})"
    return (
        f"On this front, beating the baseline on all three takes "
        f"{resources(run, getattr(shown, run.objectives[2]))} or more; "
        f"{counted(len(winners), 'plan')} {'does' if len(winners) == 1 else 'do'} it, {price}."
    )


def _price(picked: Evaluation) -> list[str]:
    """The score does not see vehicle-km, so a pick may buy its gain with them."""
    if not (more := overspending(picked)):
        return []
    change = picked.change["travel_time"] or 0.0
    side = f"{share_text(abs(change))} {'above' if change > 0 else 'below'}"
    claim = f"The pick's travel time is {side if change else 'the same as'} the baseline's, and"
    if beats_baseline(picked):
        claim = "The pick beats the baseline, but"
    return [f"{claim} it {more} (see --max-{'vehicle-km' if 'km' in more else 'cost'})."]


def _table(run: RunData, chosen: dict[str, int]) -> list[str]:
    columns, baseline = run.columns, run.baseline

    day = bool(run.corridor.periods)

    def cells(
        label: str, values: np.ndarray, peak: int, vehicle_km: float, load: float
    ) -> list[str]:
        cost = run.corridor.settings.cost(values[2], vehicle_km)
        return [
            label,
            f"{values[0]:.2f}",
            f"{values[1]:.4f}",
            *[hours_text(values[2])] * day,
            str(peak),
            f"{vehicle_km:,.1f}",
            *([] if cost is None else [f"{cost:,.2f}"]),
            load_beside(load, run.corridor.settings.load_limit),
            f"{score(values, run.baseline_objectives, run.search.weights):z.3f}",
        ]

    spent = ["vehicle-km", *["cost"] * (baseline.cost is not None)]
    vehicles = ["vehicle-hours", "peak fleet"] if day else ["vehicles"]
    further = ("vehicles", "vehicle_km", "peak_load")
    rows = [
        ["", "travel time", "deviation", *vehicles, *spent, "peak load", "score"],
        cells("baseline", run.baseline_objectives, *(getattr(baseline, name) for name in further)),
        *(
            cells(label, run.figures[row], *(columns[name][row] for name in further))
            for label, row in chosen.items()
        ),
    ]
    plans = [
        "plan",
        kinds_text(run.corridor) or run.baseline.plan,
        *(columns["plan"][row] for row in chosen.values()),
    ]
    align = "<" + ">" * (len(rows[0]) - 1)
    if max(map(len, plans)) <= LONGEST_BESIDE:
        return table([[*row, plan] for row, plan in zip(rows, plans, strict=True)], align + "<")
    return [*table(rows, align), "", *_beneath([row[0] for row in rows[1:]], plans[1:])]


def _beneath(labels: list[str], plans: list[str]) -> list[str]:
    """Each plan is written once, and whole, so that it can be copied."""
    rows = []
    for label, plan in zip(labels, plans, strict=True):
        first = labels[plans.index(plan)]
        rows.append([label, plan if first == label else f"the same as {first}"])
    return table(rows, "<<")
