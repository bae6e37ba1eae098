"""What to try next, where a run's answer would be hard to use."""

from dataclasses import replace
from typing import Any

from moo.reports.guidance import near_the_limit
from moo.runs.day_evaluation import DayEvaluation
from moo.runs.evaluation import Evaluation
from moo.runs.run import RunData
from moo.runs.search_again import obstacle, search_command
from problems.domain.corridor import Corridor
from problems.domain.errors import NoPlanError
from problems.domain.rules import Rules
from problems.domain.settings import CLOCK
from problems.models import plain_model
from problems.search.smallest import smallest_plan

LONG_HEADWAY_MIN = 10  # From about here, riders go by the timetable rather than just turn up.


def advice(run: RunData, picked: Evaluation) -> list[str]:
    lines = [*_why_all_stop(run), *_hard_to_learn(run, picked), *near_the_limit(run, picked)]
    return ["", *lines] if lines else []


def _hard_to_learn(run: RunData, picked: Evaluation) -> list[str]:
    """Each remedy is offered only if a search would take it, together with those before it."""
    faults: list[tuple[str, dict[str, Any]]] = []
    hours = picked.periods if isinstance(picked, DayEvaluation) else [picked]
    headways = [round(line.headway_min, 1) for hour in hours for line in hour.lines]
    odd = any(each > LONG_HEADWAY_MIN and each not in CLOCK for each in headways)
    if odd and run.corridor.settings.headways is None:
        *others, last = (f"{each:.1f}" for each in headways)
        every = " and ".join(filter(None, [", ".join(others), last]))
        fault = f"The pick runs every {every} min, which is hard to publish."
        if len(hours) > 1:
            fault = "The pick has long headways that are hard to publish."
        faults.append((fault, {"headways": "clock"}))
    if not picked.nested:
        fault = "The pick is not nested: two of its lines each skip a stop of the other's."
        faults.append((fault, {"nested": True}))
    lines: list[str] = []
    settings: dict[str, Any] = {}
    for fault, remedy in faults:
        lines.append(fault)
        if reason := obstacle(run, settings | remedy):
            lines.append(f"Setting {' '.join(remedy)} would leave no plan. {reason}")
        else:
            settings |= remedy
    if settings:
        again = search_command(run, run.search.weights, settings)
        lines.append(f"For a plan that riders can learn: {again}")
    return lines


def _why_all_stop(run: RunData) -> list[str]:
    settings = run.corridor.settings
    alone = max(run.columns["line_count"]) == 1 and settings.max_lines > 1
    if not alone or len(run.corridor.stations) == 2 or run.search.method == "multistart":
        return []
    only, added = "The front has only the all-stop line.", settings.beyond_the_thesis()
    if not any(
        _has_room(each, run.search.rules) for each in run.corridor.by_period or [run.corridor]
    ):
        limits = ", ".join(["The fleet", "min_frequency", *added])
        return [f"{only} {limits} and rules leave no room for a second."]
    if plain_model(settings.model).shortens_waits:
        within = ", within these limits" * bool(added)
        return [f"{only} No second line was found to save more time than it costs{within}."]
    return [
        f"{only} Under {settings.model}, a second line never shortens a wait,",
        "so it pays only if it is much faster. Try --model strategies, in which it does.",
    ]


def _has_room(corridor: Corridor, rules: Rules) -> bool:
    """False only where a second line is ruled out."""
    stations, settings = len(corridor.stations), corridor.settings
    if settings.by_direction and settings.min_stops > 2:
        return True  # It may skip stops on its way back alone, which the rule below cannot ask.
    try:
        # A line that leaves out a station can only run beside another line.
        smallest_plan(corridor, replace(rules, require_express=stations - 1))
    except NoPlanError:
        return False
    return True
