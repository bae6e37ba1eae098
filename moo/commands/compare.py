"""`moo compare`."""

from pathlib import Path

import click

from moo.commands import options
from moo.reports.terminal import explaining_compilation, show, show_json, tell_notices


@click.command()
@click.argument("folders", nargs=-1, type=click.Path(path_type=Path), metavar="RUN RUN...")
@options.weights
@options.as_json
def compare(folders: tuple[Path, ...], weights: str, as_json: bool) -> None:
    """Set the picks of several runs side by side, and say what differs."""
    from moo.reports.comparison import comparison_report
    from moo.runs.comparing import comparison
    from moo.runs.run_folder import read_run

    with explaining_compilation():
        compared = comparison([*map(read_run, folders)], weights)
    pairs = zip(compared.runs, compared.picks, strict=True)
    tell_notices(f"{name}: {notice}" for name, pick in pairs for notice in pick.notices)
    if as_json:
        show_json(compared.to_dict())
    else:
        show(comparison_report(compared))
