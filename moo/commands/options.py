"""Options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from problems.domain.settings import MODELS, NUMERIC_SETTINGS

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
run = click.option(
    "--run",
    "folder",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="A run folder.  [default: the newest in ./results]",
)
weights = click.option(
    "--weights",
    default="0.7,0.2,0.1",
    show_default=True,
    metavar="T,D,V",
    help="For travel time, deviation and vehicles; scaled to sum to 1.",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")

settings = _together(
    click.option("--model", type=click.Choice(MODELS), help="How riders choose among lines."),
    *(
        click.option(
            "--" + setting.name.replace("_", "-"),
            type=int if setting.metadata["whole"] else float,
            metavar="N",
            help=setting.metadata["about"],
        )
        for setting in NUMERIC_SETTINGS
    ),
)

filters = _together(
    click.option("--max-vehicles", type=int, metavar="N", help="At most this many vehicles."),
    click.option("--max-lines", type=int, metavar="N", help="At most this many lines."),
    click.option("--max-load", type=float, metavar="N", help="At most this many riders on a bus."),
    click.option("--beats-baseline", is_flag=True, help="Better than the baseline on all three."),
    click.option("--id", type=int, metavar="ID", help="The plan with this id in front.csv."),
)
