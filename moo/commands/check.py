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
def check(
    corridor: str | None, period: str | None, detail: bool, as_json: bool, **settings: Any
) -> None:
    """Show what was understood of a corridor, before any search.

    It gives the stations, the demand, the baseline's figures, and all that was estimated, scaled
    or dropped. The demand table may still be blank.
    """
    from moo.reports.check_report import check_report
    from moo.runs.check import check_corridor
    from moo.runs.day_check import check_day
    from moo.runs.replaced import narrowed, outranked
    from problems.inputs.corridor import read_corridor

    read, dropped = narrowed(read_corridor(corridor, draft=True), period)
    read = read.with_settings(**settings)
    with explaining_compilation():
        found = check_day(read) if read.periods else check_corridor(read)
    found.notices.extend([*dropped, *outranked(read, settings)])
    if as_json:
        show_json(found.to_dict())
    else:
        show(check_report(found, detail))
