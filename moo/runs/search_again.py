"""Advice to search a run's corridor again under other settings."""

from collections.abc import Mapping
from typing import Any

from moo.runs.run import RunData
from moo.shell import command
from problems.domain.errors import NoPlanError
from problems.domain.score import DEFAULT_WEIGHTS, Weights, parse_weights, weights_argument
from problems.domain.settings import setting_text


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
        given = (
            f"{name}={repr(value) if isinstance(value, str | bool) else setting_text(value)}"
            for name, value in settings.items()
        )
        return f"moo.front(run, {', '.join(given)})"
    if weights != parse_weights(DEFAULT_WEIGHTS):
        settings = {**settings, "weights": weights_argument(weights)}
    return command("front", "--run", run.path, *as_flags(settings))


def obstacle(run: RunData, settings: Mapping[str, Any]) -> str | None:
    """Why that search would be refused, if it would."""
    from problems.day.obstacles import check_limits  # Which a plain pick does without.

    try:
        check_limits(run.corridor.with_settings(**settings), run.search.rules)
    except NoPlanError as error:
        return str(error)
    return None
