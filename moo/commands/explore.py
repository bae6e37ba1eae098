"""`moo explore`."""

from pathlib import Path

import click

from moo.commands import options
from moo.reports.terminal import explaining_compilation, show, tell


@click.command()
@options.run
@click.option(
    "--plan",
    "plans",
    multiple=True,
    metavar='"LINE…"',
    help="A plan of your own, to mark beside the front. May be repeated.",
)
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Where to write the page.  [default: the run's explorer.html, which is replaced]",
)
@click.option("--force", is_flag=True, help="Overwrite --out if it exists.")
@click.option("--no-open", is_flag=True, help="Write the page, but do not open a browser.")
def explore(
    folder: Path | None, plans: tuple[str, ...], out: Path | None, force: bool, no_open: bool
) -> None:
    """Rebuild a run's explorer page, and open it."""
    from moo.explorer import explorer_page
    from moo.files import write_file
    from moo.runs.run_folder import read_run
    from problems.domain.plan import parse_plan

    with explaining_compilation():
        run = read_run(folder)
        own = dict.fromkeys(parse_plan(text, len(run.corridor.stations)) for text in plans)
        page = explorer_page(run, list(own), None if out is None else str(run.path))
    assert run.path is not None
    target = out or run.path / "explorer.html"
    write_file(target, page.encode(errors="replace"), force or out is None)
    show([f"{run.corridor.name}, model {run.corridor.settings.model}: wrote {target}"])
    if not no_open and not _open(target):
        tell("No browser was found here. Open that file in one.")


def _open(page: Path) -> bool:
    import os
    import sys
    import webbrowser

    # With no display, webbrowser would take over the terminal with a text browser.
    ways = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    if sys.platform == "linux" and not any(map(os.environ.get, ways)):
        return False
    return webbrowser.open(page.resolve().as_uri())
