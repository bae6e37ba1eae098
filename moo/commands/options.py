"""Options that several commands share."""

from collections.abc import Callable
from dataclasses import Field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from moo.reports.terminal import tell_notices
from problems.domain.errors import InputError
from problems.domain.settings import MODELS, SETTINGS

if TYPE_CHECKING:
    from moo.api import Run
    from moo.runs.run import RunData
    from problems.domain.corridor import Corridor

Decorator = Callable[[Any], Any]


def _together(*options: Decorator) -> Decorator:
    def decorate(function: Any) -> Any:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


corridor = click.option(
    "--corridor",
    metavar="C",
    help="A corridor.toml, its folder, or a bundled name.  [default: ./corridor.toml, or brt-abc]",
)


def _run(about: str) -> Decorator:
    return click.option(
        "--run", "folder", type=click.Path(path_type=Path), metavar="DIR", help=about
    )


run = _run("A run folder.  [default: the newest in ./results]")
source_run = _run("Use the corridor, settings and rules of this run.")
period = click.option("--period", metavar="NAME", help="Take one period of a day alone.")
weights = click.option(
    "--weights",
    default="0.7,0.2,0.1",
    show_default=True,
    metavar="T,D,V",
    help="For travel time, deviation and vehicles; scaled to sum to 1.",
)
scheduler = click.option(
    "--scheduler", metavar="ADDRESS", help="Work on this Dask cluster.  [default: in this process]"
)
study = click.option(
    "--study",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="A study's folder.  [default: the run's newest]",
)
robust = _together(
    click.option("--robust", is_flag=True, help="Pick the best assured score in the run's study."),
    click.option(
        "--holds", type=float, metavar="SHARE", help="Of its scenarios, to hold in.  [default: 0.9]"
    ),
    study,
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
detail = click.option(
    "--detail", is_flag=True, help="Show each line of a long baseline, and not only their kinds."
)

# By kind of setting. `Settings` reads those that come as text.
_VALUES: dict[str, tuple[type, str]] = {
    "whole": (int, "N"),
    "number": (float, "N"),
    "budget": (str, "N|baseline"),
    "headways": (str, "clock|LIST"),
}


def _setting(setting: Field[Any]) -> Decorator:
    flag, facts = setting.name.replace("_", "-"), setting.metadata
    if facts["kind"] == "switch":
        return click.option(f"--{flag}/--no-{flag}", default=None, help=facts["about"])
    kind, metavar = _VALUES[facts["kind"]]
    return click.option(f"--{flag}", type=kind, metavar=metavar, help=facts["about"])


settings = _together(
    click.option("--model", type=click.Choice(MODELS), help="How riders choose among lines."),
    *map(_setting, SETTINGS),
)

filters = _together(
    click.option(
        "--max-vehicles", type=int, metavar="N", help="At most this many vehicles at once."
    ),
    click.option("--max-lines", type=int, metavar="N", help="At most this many lines."),
    click.option("--max-load", type=float, metavar="N", help="At most this many riders aboard."),
    click.option(
        "--max-vehicle-km", metavar="N|baseline", help="At most this many km an hour or day."
    ),
    click.option("--max-cost", metavar="N|baseline", help="At most this cost an hour or day."),
    click.option("--beats-baseline", is_flag=True, help="Better than the baseline on all three."),
    click.option("--id", type=int, metavar="ID", help="The run's plan with this id."),
)


def source_of(corridor: str | None, folder: Path | None) -> "Corridor | Run":
    """What `--corridor` or `source_run` names. The notices of reading a corridor are told."""
    from moo import api

    if corridor is not None and folder is not None:
        raise InputError("Give --corridor or --run, not both: a run holds its own corridor.")
    if folder is not None:
        return api.load_run(folder)
    read = api.read_corridor(corridor)
    tell_notices(read.notices)
    return read


def tell_of_other_weights(run: "RunData") -> None:
    """With no `--weights`, a pick may not be the plan that the summary and the page proposed."""
    from problems.domain.score import DEFAULT_WEIGHTS, parse_weights, weights_argument

    unsaid = click.get_current_context().get_parameter_source("weights") == ParameterSource.DEFAULT
    if unsaid and run.search.weights != parse_weights(DEFAULT_WEIGHTS):
        own = weights_argument(run.search.weights)
        tell_notices([f"These are the default weights. The run's summary used --weights {own}."])
