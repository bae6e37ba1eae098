"""`explorer.html`: the page on which a plan is chosen, in one offline file."""

from collections.abc import Sequence

from moo.explorer.data import page_data
from moo.page import fill_page
from moo.runs.judging import AnyPlan
from moo.runs.run import RunData

STYLES = ("base", "answer", "controls", "charts", "steering", "tables", "brief", "day", "crowding")


def explorer_page(run: RunData, plans: Sequence[AnyPlan] = (), folder: str | None = None) -> str:
    """`plans` are the planner's own. `folder` is the run's, for a page that is kept elsewhere."""
    styles = [f"css/{name}.css" for name in STYLES]
    data = page_data(run, plans, folder)
    return fill_page(__name__, "page.html", run.corridor.name, data, styles, "js/main.js")
