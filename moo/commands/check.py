"""`moo check`."""

from typing import Any

import click

from moo.commands import options
from moo.reports.terminal import explaining_compilation, show, show_json


@click.command()
@options.corridor
@options.period
@options.detail
@options.as_json
@options.settings
def check(corridor: str | None, detail: bool, as_json: bool, **settings: Any) -> None:
    """Show what was understood of a corridor, before any search.

    It gives the stations, the demand, the baseline's figures, and all that was estimated, scaled
    or dropped. The demand table may still be blank.
    """
    from moo.reports.check_report import check_report
    from moo.runs.check import check_corridor
    from problems.inputs.corridor import read_corridor

    read = read_corridor(corridor, draft=True).with_settings(**settings)
    with explaining_compilation():
        found = check_corridor(read)
    if as_json:
        show_json(found.to_dict())
    else:
        show(check_report(found, detail))
