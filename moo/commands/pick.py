"""`moo pick`."""

from pathlib import Path
from typing import Any

import click

from moo.commands import options
from moo.reports.terminal import explaining_compilation, tell


@click.command()
@options.run
@options.weights
@options.filters
@options.as_json
def pick(folder: Path | None, weights: str, as_json: bool, **filters: Any) -> None:
    """Choose a plan from a finished run, by weights."""
    from moo.reports.plan_report import counted, show_evaluation
    from moo.runs.run_folder import read_run

    with explaining_compilation():
        run = read_run(folder)
        picked = run.pick(weights, **filters)
    tell(f"From {run.path}, a front of {counted(len(run), 'plan')}.")
    show_evaluation(picked, as_json)
