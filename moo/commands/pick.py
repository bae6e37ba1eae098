"""`moo pick`."""

from pathlib import Path
from typing import Any

import click

from moo.commands import options
from moo.reports.terminal import counted, explaining_compilation, tell


@click.command()
@options.run
@options.weights
@options.filters
@options.as_json
def pick(folder: Path | None, weights: str, as_json: bool, **filters: Any) -> None:
    """Choose a plan from a finished run, by weights."""
    from moo.reports.plan_report import show_evaluation
    from moo.runs import picking
    from moo.runs.filters import Filters
    from moo.runs.run_folder import read_run

    with explaining_compilation():
        run = read_run(folder)
        picked = picking.pick(run, weights, Filters(**filters))
    tell(f"From {run.path}, a front of {counted(len(run), 'plan')}.")
    if filters["id"] is None:
        options.tell_of_other_weights(run)
    show_evaluation(picked, as_json)
