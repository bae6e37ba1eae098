"""`moo explore`."""

from pathlib import Path

import click

from moo.commands import options
from moo.reports.terminal import explaining_compilation, show, tell, tell_notices


@click.command()
@options.run
@click.option(
    "--plan",
    "plans",
    multiple=True,
    metavar='"LINE…"',
    help="A plan of your own, to mark beside the front. May be repeated.",
)
@options.study
@click.option("--drop-plans", is_flag=True, help="Leave out the plans that were added before.")
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Where to write the page.  [default: the run's explorer.html, which is replaced]",
)
@click.option("--force", is_flag=True, help="Overwrite --out if it exists.")
@click.option("--no-open", is_flag=True, help="Write the page, but do not open a browser.")
def explore(
    folder: Path | None,
    plans: tuple[str, ...],
    study: Path | None,
    drop_plans: bool,
    out: Path | None,
    force: bool,
    no_open: bool,
) -> None:
    """Rebuild a run's explorer page, and open it."""
    from moo.explorer import explorer_page, study_to_show, too_large
    from moo.explorer.earlier_plans import earlier_plans
    from moo.files import check_target, write_file
    from moo.reports.plan_report import counted
    from moo.runs.judging import plan_text, read_plan
    from moo.runs.run_folder import read_run
    from moo.studies.study_folder import run_of, study_of

    with explaining_compilation():
        run = read_run(run_of(folder, study))
        assert run.path is not None
        usual = run.path / "explorer.html"
        target = out or usual
        check_target(target, force or out is None)
        new = [read_plan(text, run.corridor) for text in plans]
        earlier, notices = earlier_plans(target if target.exists() else usual, run.corridor)
        if texts := "; ".join(map(plan_text, earlier)):
            done = "Left out" if drop_plans else "Kept"
            notices.append(f"{done} the {counted(len(earlier), 'plan')} added before: {texts}.")
        own = dict.fromkeys(new if drop_plans else [*earlier, *new])
        shown, of_studies = (study_of(run, study), []) if study else study_to_show(run)
        notices += [*of_studies, *too_large(shown)]
        page = explorer_page(run, list(own), None if out is None else run.path.as_posix(), shown)
    write_file(target, page.encode(errors="replace"), force or out is None)
    tell_notices(notices)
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
