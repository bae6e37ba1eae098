"""A run on one screen, as `moo front` ends."""

import numpy as np

from moo.reports.advice import advice
from moo.reports.highlights import highlights
from moo.reports.line_gains import line_gains
from moo.reports.loads import (
    UNCHECKED,
    against_baseline,
    against_limit,
    headroom_text,
    load_warning,
)
from moo.reports.plan_report import heading, limits_text
from moo.reports.terminal import counted
from moo.runs.evaluation import Evaluation, corridor_notices, vehicle_notices
from moo.runs.picking import evaluate_row
from moo.runs.run import RunData
from moo.shell import command
from problems.allocation.operation import yardstick
from problems.domain.rules import Rules
from problems.domain.score import weights_argument
from problems.domain.tolerances import SLACK


def summary(run: RunData) -> list[str]:
    corridor, weights = run.corridor, run.search.weights
    row = run.best(weights, np.arange(len(run)))
    picked = evaluate_row(run, row, weights)
    spent = ", vehicle-km and cost" if corridor.settings.has_cost else " and vehicle-km"
    return [
        "",
        f"{heading(corridor.name, vars(corridor.settings))}: {counted(len(run), 'plan')} on the "
        f"front, in {run.outcome.seconds:.1f} s.",
        *standing(run),
        "",
        *highlights(run, row, picked),
        *line_gains(run, row),
        "",
        f"Travel time (passenger-hours){spent} are one hour's; deviation is times the ideal trip.",
        *_loads(picked),
        *vehicle_notices(yardstick(corridor), "the baseline"),
        *corridor_notices(corridor, run.baseline),
        *advice(run, picked),
        "",
        f"Wrote {run.path}: front.csv, fewer-lines.csv, run.json, and explorer.html for a browser.",
        "Next: " + command("pick", "--run", run.path, "--weights", weights_argument(weights)),
    ]


def standing(run: RunData) -> list[str]:
    """How far the front can be trusted."""
    asked, outcome, lines = run.search, run.outcome, run.cut_short
    allowed = run.corridor.settings.max_lines
    if outcome.proven_lines:
        lines.append(
            f"The front is proven for up to {counted(outcome.proven_lines, 'line')}: all "
            f"{outcome.plans_covered:,} such plans were covered."
        )
        if allowed > outcome.proven_lines:
            lines.append(f"max_lines is {allowed}, but the exact method stops at 2 lines.")
    elif outcome.still_improving:
        lines.append("The front is not proven, and was still improving when the search stopped.")
    elif outcome.stopped_by:  # A pause in its gains says nothing of the stages that it missed.
        lines.append("The front is not proven, and a longer search may improve it.")
    else:
        lines.append(
            "The front is not proven, but was no longer improving when the search stopped."
        )
    if outcome.starts_made:
        feasible = outcome.starts_feasible or 0
        lines.append(
            f"{feasible:,} of {counted(outcome.starts_made, 'start')} "
            f"({feasible / outcome.starts_made:.1%}) ended feasible. The multistart aims at one "
            "score, not at the whole front."
        )
    if asked.rules != Rules():
        lines.append(f"Every plan {asked.rules}.")
    return lines


def _loads(picked: Evaluation) -> list[str]:
    load, was, limit = picked.peak_load, picked.baseline.peak_load, picked.max_load
    remark, headroom = "", []
    if limit is None:
        remark = f"; {UNCHECKED} (see --max-load)"
    else:
        headroom = [f"The pick's headroom is {headroom_text(picked.headroom or 0, limit)}."]
        if was > limit * (1 + SLACK):
            remark = f". On load, {against_limit(limit, None, was)}"
    return [
        f"Peak load is riders on the fullest {picked.vehicle}; "
        f"the pick's is {against_baseline(load, was)}.",
        *headroom,
        f"Limits: {limits_text(picked.settings)}{remark}.",
        *load_warning(load, was, limit, picked.vehicle),
    ]
