"""Why a plan has no equilibrium under crowding, and what stands in for a baseline with none."""

from collections.abc import Iterable

from moo.runs.crowding import EASED
from moo.runs.day_evaluation import DayEvaluation
from moo.runs.evaluation import Evaluation
from problems.domain.crowding import MOST_SWEEPS
from problems.domain.tolerances import SLACK
from problems.domain.vehicles import PLURALS


def starved(plan: Evaluation) -> list[str]:
    """The labels of the lines whose riders take all of their vehicles' time, in any period."""
    return [line.label for line in plan.lines if line.starved]


def breakdown(plan: Evaluation) -> str | None:
    """The cause, as a clause. A day's is that of the first period that has one."""
    if isinstance(plan, DayEvaluation):
        causes = ((period.name, breakdown(period)) for period in plan.periods)
        return next((f"in {name} {cause}" for name, cause in causes if cause), None)
    many, places = PLURALS[plan.vehicle], plan.settings["capacity"]
    if labels := starved(plan):
        return f"getting on and off would take all the time of the {many} on {', '.join(labels)}"
    if not plan.breaks_down:
        return None
    if plan.peak_load > places * (1 + SLACK):
        return f"its riders do not fit in {many} of {places:g} places"
    return f"riders' choices have not settled in {MOST_SWEEPS:,} sweeps"


def easing(notices: Iterable[str]) -> list[str]:
    """Those which say that the baseline looks better than it is. They go beside its figures."""
    return [notice for notice in notices if EASED in notice]
