"""`moo reproduce`."""

import itertools
import os
from pathlib import Path

import click

from moo.reports.terminal import explaining_compilation, show, tell


@click.command()
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="The page.  [default: results/reproduce.html, then reproduce-2.html and so on]",
)
@click.option("--force", is_flag=True, help="Overwrite the page if it exists.")
@click.pass_context
def reproduce(ctx: click.Context, out: Path | None, force: bool) -> None:
    """Recompute the thesis's tables, and compare.

    Prints each figure of Tables 7 and 11 to 15 beside ours, and writes an offline page that also
    places the thesis's plans on the front. Always uses the bundled BRT-ABC. Exits with 1 on a
    mismatch.
    """
    from moo.files import check_target, write_file
    from moo.reproduce.page import reproduction_page
    from moo.reproduce.report import report
    from moo.reproduce.study import thesis_corridor
    from moo.reproduce.tables import read_printed, recompute

    check_target(out or _default_page(force), force)
    corridor, printed = thesis_corridor(), read_printed()
    with explaining_compilation():
        tables = recompute(corridor, printed)
        show(report(corridor, tables))
        tell("Searching for the fronts that the page shows.")
        page = reproduction_page(corridor, printed, tables)
    target = out or _default_page(force)  # Afresh: another run may have taken the name by now.
    write_file(target, page.encode(), force)
    show([f"Page: {target}"])
    ctx.exit(0 if all(table.agrees for table in tables) else 1)


def _default_page(force: bool) -> Path:
    from moo.runs.run_folder import RESULTS

    later = (f"reproduce-{number}.html" for number in itertools.count(2))
    pages = (RESULTS / name for name in itertools.chain(["reproduce.html"], later))
    return next(page for page in pages if force or not os.path.lexists(page))
