"""Advice to search again, or to judge a plan again, under other settings."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from moo.runs.day_evaluation import DayEvaluation
from moo.runs.evaluation import Evaluation
from moo.runs.run import RunData
from moo.shell import command
from problems.domain.crowding import FULLEST
from problems.domain.errors import NoPlanError
from problems.domain.score import DEFAULT_WEIGHTS, Weights, parse_weights, weights_argument
from problems.domain.settings import CROWDED_MODELS, setting_text
from problems.domain.tolerances import SLACK


def as_flags(values: Mapping[str, Any]) -> list[str]:
    """The words of a command that give these settings or filters."""
    return [
        word
        for name, value in values.items()
        for word in ("--" + name.replace("_", "-"), *[setting_text(value)] * (value is not True))
    ]


def search_command(run: RunData, weights: Weights, settings: Mapping[str, Any]) -> str:
    """In Python, for a run that has no folder."""
    if run.path is None:
        return f"moo.front(run, {_as_arguments(settings)})"
    return command("front", "--run", run.path, *as_flags(_weighted(settings, weights)))


def evaluate_command(run: RunData, plan: str, weights: Weights, settings: Mapping[str, Any]) -> str:
    """In Python, for a run that has no folder."""
    settings = _weighted(settings, weights)
    if run.path is None:
        return f"moo.evaluate({plan!r}, run, {_as_arguments(settings)})"
    return command("evaluate", plan, "--run", run.path, *as_flags(settings))


def _as_arguments(settings: Mapping[str, Any]) -> str:
    return ", ".join(
        f"{name}={repr(value) if isinstance(value, str | bool) else setting_text(value)}"
        for name, value in settings.items()
    )


def _weighted(settings: Mapping[str, Any], weights: Weights) -> Mapping[str, Any]:
    if weights == parse_weights(DEFAULT_WEIGHTS):
        return settings
    return {**settings, "weights": weights_argument(weights)}


def under_crowding(plan: Evaluation) -> tuple[dict[str, Any], str]:
    """The settings that switch a plan with a load limit to crowding, and what they mean.

    Where no capacity is stated, that limit stands in for it.
    """
    stated, limit = plan.settings["capacity"], plan.max_load
    assert limit is not None
    places = stated or limit
    changes: dict[str, Any] = {"model": "crowding"} | ({} if stated else {"capacity": places})
    most = f"{FULLEST:.0%} of {places:g} places"
    if limit < FULLEST * places:
        changes["max_load"], most = limit, f"max_load {limit:g} of {places:g} places"
    return changes, f"under crowding, where a {plan.vehicle} may fill {most}"


def unspread(plan: Evaluation) -> str | None:
    """A clause, if the plan breaks its load limit though its lines have room between them.

    That is no promise: a line with room may not stop where the riders are.
    """
    limit = plan.max_load
    if plan.model in CROWDED_MODELS or limit is None or plan.travel_time is None:
        return None
    hours: Sequence[Evaluation] = plan.periods if isinstance(plan, DayEvaluation) else [plan]
    over = [hour for hour in hours if hour.peak_load > limit * (1 + SLACK)]
    if not over or any(_even_load(hour) > FULLEST * limit for hour in over):
        return None
    return f"the lines have room between them, and under {plan.model} riders do not spread out"


def _even_load(hour: Evaluation) -> float:
    """The peak load, if the vehicles that cross each segment shared its riders evenly."""
    riders = np.sum([(line.riders_up, line.riders_down) for line in hour.lines], axis=0)
    departures = np.zeros(riders.shape)
    for line in hour.lines:
        for way, stops in enumerate((line.stops_up, line.stops_down)):
            if stops:
                departures[way, stops[0] - 1 : stops[-1] - 1] += line.frequency
    return float((riders[departures > 0] / departures[departures > 0]).max())


def obstacle(run: RunData, settings: Mapping[str, Any]) -> str | None:
    """Why that search would be refused, if it would."""
    from problems.day.obstacles import check_limits  # Which a plain pick does without.

    try:
        check_limits(run.corridor.with_settings(**settings), run.search.rules)
    except NoPlanError as error:
        return str(error)
    return None
