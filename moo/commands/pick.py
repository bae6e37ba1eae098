"""`moo pick`."""

from pathlib import Path
from typing import Any

import click

from moo.commands import options
from moo.reports.terminal import counted, explaining_compilation, show, tell


@click.command()
@options.run
@options.weights
@options.filters
@options.robust
@options.as_json
def pick(
    folder: Path | None,
    weights: str,
    robust: bool,
    holds: float | None,
    study: Path | None,
    as_json: bool,
    **filters: Any,
) -> None:
    """Choose a plan from a finished run, by weights."""
    from moo.reports.plan_report import show_evaluation
    from moo.reports.study_report import robust_report
    from moo.runs import picking
    from moo.runs.filters import Filters
    from moo.runs.run_folder import read_run
    from moo.studies.robust import robust_pick, weighed_study
    from moo.studies.study_folder import run_of

    with explaining_compilation():
        run, limits = read_run(run_of(folder, study)), Filters(**filters)
        weighed = weighed_study(run, weights, robust, holds, study)
        picked = (
            robust_pick(run, weighed, limits) if weighed else picking.pick(run, weights, limits)
        )
    tell(f"From {run.path}, a front of {counted(len(run), 'plan')}.")
    if filters["id"] is None:
        options.tell_of_other_weights(run)
    show_evaluation(picked, as_json)
    if weighed and not as_json:
        show(robust_report(run, weighed, limits))
