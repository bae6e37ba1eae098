"""`moo study`."""

from pathlib import Path
from typing import Any

import click

from moo.commands import options
from moo.reports.terminal import explaining_compilation, show, show_json, tell, tell_notices


@click.command()
@options.run
@click.option("--scenarios", type=int, metavar="N", help="Scenarios to sample.  [default: 100]")
@click.option(
    "--vary",
    multiple=True,
    metavar="NAME=LOW:HIGH",
    help="A range for demand, stations, trip_length, running, dwell or a setting; repeatable.",
)
@click.option("--corridor", metavar="C", help="The corridor whose demand table --each divides.")
@click.option("--each", metavar="COLUMN", help="A scenario for each value, such as each date.")
@click.option(
    "--scenario", multiple=True, metavar="C", help="A corridor, such as a forecast; repeatable."
)
@click.option(
    "--plans",
    type=int,
    default=300,
    show_default=True,
    metavar="N",
    help="The most of the run's plans to study.",
)
@click.option(
    "--plan", multiple=True, metavar='"LINE…"', help="A plan of your own to study; repeatable."
)
@click.option("--search", is_flag=True, help="Search each scenario, and study its best plans too.")
@click.option("--seed", type=int, metavar="N", default=1, show_default=True, help="Random seed.")
@options.scheduler
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="The study's folder.  [default: the next number in the run's studies]",
)
@options.as_json
def study(
    folder: Path | None, scheduler: str | None, out: Path | None, as_json: bool, **asked: Any
) -> None:
    """Ask whether a run's plans hold if its figures are wrong.

    The plans are evaluated in sampled scenarios, on observed days or in named forecasts. A study
    that was interrupted goes on from where it was when the command is repeated.

    \b
      moo study --vary demand=1:1.4 --vary wait_factor=0.5:0.8
      moo study --corridor corridor.toml --each date
      moo study --scenario 2035.toml --search
    """
    from moo.explorer import refresh_page
    from moo.reports.progress import progress_bar
    from moo.reports.study_report import study_facts, study_report
    from moo.runs.run_folder import read_run
    from moo.studies.conduct import conduct
    from moo.studies.request import request_of

    with explaining_compilation():
        run = read_run(folder)
        tell(f"Studying {run.path}.")
        request = request_of(run, **asked)
        tell_notices([*run.notices, *request.notices])
        with progress_bar() as progress:
            done = conduct(run, request, scheduler, out, progress)
        tell_notices([*done.facts.notices[len(request.notices) :], *refresh_page(run, done)])
        if as_json:
            show_json(study_facts(run, done))
        else:
            show(study_report(run, done))
