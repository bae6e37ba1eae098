"""`explorer.html`: the page on which a plan is chosen, in one offline file."""

from collections.abc import Sequence
from dataclasses import replace

from moo.explorer.data import page_data
from moo.explorer.earlier_plans import earlier_plans
from moo.explorer.study_data import study_data
from moo.files import write_file
from moo.page import fill_page
from moo.runs.judging import AnyPlan
from moo.runs.run import RunData
from moo.shell import command
from moo.studies.study import StudyData
from moo.studies.study_folder import is_within, newest_study, read_study
from problems.domain.errors import InputError

STYLES = ("base", "answer", "controls", "charts", "steering", "tables", "editor")
OPTIONAL_STYLES = ("day", "crowding", "study")  # Of parts that only some pages have.
MOST_OUTCOMES = 1_000_000  # Of a study that a page can carry.


def explorer_page(
    run: RunData,
    plans: Sequence[AnyPlan] = (),
    folder: str | None = None,
    study: StudyData | None = None,
) -> str:
    """`plans` are the planner's own. `folder` is the run's, for a page that is kept elsewhere.

    The `study` is by default the run's newest.
    """
    study = study or study_to_show(run)[0]
    styles = [f"css/{name}.css" for name in (*STYLES, *OPTIONAL_STYLES, "brief")]
    if notices := too_large(study):
        run, study = replace(run, notices=(*run.notices, *notices)), None
    data = page_data(run, plans, folder) | {"study": study and study_data(run, study)}
    return fill_page(__name__, "page.html", run.corridor.name, data, styles, "js/main.js")


def too_large(study: StudyData | None) -> list[str]:
    if study is None or study.holds.size <= MOST_OUTCOMES:
        return []
    return [
        f"The page leaves the study out, since it has more than {MOST_OUTCOMES:,} outcomes. "
        "`moo pick --robust` reads it."
    ]


def study_to_show(run: RunData) -> tuple[StudyData | None, list[str]]:
    """The run's newest, and notices. A page is worth having without one that is damaged."""
    path, notices = newest_study(run)
    try:
        return read_study(path) if path else None, notices
    except InputError as error:
        return None, [*notices, f"{error} The page leaves the study out."]


def refresh_page(run: RunData, study: StudyData) -> list[str]:
    """Put a new study on its run's page, which keeps its own plans. Returns notices."""
    if run.path is None:
        return []
    if not is_within(study, run):
        how = command("explore", "--run", run.path, "--study", study.path)
        return [f"The study is kept outside its run. To put it on the run's page: {how}"]
    target = run.path / "explorer.html"
    try:
        own, notices = earlier_plans(target, run.corridor)
        write_file(target, explorer_page(run, own, study=study).encode(errors="replace"), True)
    except InputError as error:
        return [f"The study is saved, but the page is as it was. {error}"]
    return [*notices, *too_large(study)]
