"""What each further line buys, as the summary shows it."""

from itertools import pairwise

import numpy as np

from moo.reports.service_table import resources, third_objective
from moo.reports.terminal import table
from moo.runs.line_gains import changes_text, has_every_front, ladder, simpler_notice
from moo.runs.run import RunData
from problems.models import plain_model

TYPICAL_WAIT = 0.65  # The wait_factor of a typical line, by ITDP's BRT Planning Guide.


def line_gains(run: RunData, row: int) -> list[str]:
    """At the vehicles of the plan in `row`."""
    weights, every = run.search.weights, np.arange(len(run.figures))
    simpler = simpler_notice(run, weights, every, row)
    if not has_every_front(run):
        unknown = "What each further line buys is not known, since the search was cut short."
        return [unknown] * bool(run.outcome.stopped_by) + simpler
    vehicles = run.figures[row, 2]
    rungs = ladder(run, weights, every, vehicles)
    if len(rungs) < 2:
        return []
    cells = [
        ["", f"{rung.lines} lines"]
        + (
            ["no better plan was found", ""]
            if rung.row == below.row
            else [_step(run, below.row, rung.row), run.columns["plan"][rung.row]]
        )
        for below, rung in pairwise(rungs)
    ]
    fewest = "" if rungs[0].lines == 1 else ", since no plan of fewer lines was found"
    up_to = "up to " * any(run.figures[rung.row, 2] < vehicles for rung in rungs)
    return [
        f"What each further line buys with {up_to}{resources(run, vehicles)}, starting from "
        f"{run.columns['plan'][rungs[0].row]}{fewest}:",
        *table(cells, "<<<<"),
        *simpler,
        *(flattery(run) if rungs[0].row != rungs[-1].row else []),
    ]


def _step(run: RunData, before: int, after: int) -> str:
    """Headways or a budget can leave vehicles idle, and then a line is not all that was added."""
    more = float(run.figures[after, 2] - run.figures[before, 2])
    return changes_text(run, before, after) + f", {third_objective(run)}s {more:+.4g}" * (more != 0)


def flattery(run: RunData) -> list[str]:
    """Why further lines may buy less than the figures say."""
    settings = run.corridor.settings
    if not plain_model(settings.model).shortens_waits or settings.wait_factor >= TYPICAL_WAIT:
        return []
    return [
        f"A wait_factor of {settings.wait_factor:g} takes the lines to be evenly spaced among each "
        "other, which flatters further lines."
    ]
