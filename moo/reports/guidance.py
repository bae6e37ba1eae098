"""When to suggest the model `crowding`. It is never run for this, since it may have to compile."""

from typing import Any

import click
from click.core import ParameterSource

from moo.runs.evaluation import Evaluation
from moo.runs.run import RunData
from moo.runs.search_again import (
    as_flags,
    evaluate_command,
    search_command,
    under_crowding,
    unspread,
)
from moo.shell import command
from problems.domain.crowding import FULLEST
from problems.domain.settings import setting_text

NEAR_THE_LIMIT = 0.9


def near_the_limit(run: RunData, picked: Evaluation) -> list[str]:
    """For a run's summary."""
    settings, limit, weights = run.corridor.settings, picked.max_load, run.search.weights
    if settings.crowded or limit is None or picked.peak_load < NEAR_THE_LIMIT * limit:
        return []
    changes, terms = under_crowding(picked)
    # A search may find no plan if none has room to spare, or once boarding takes time.
    if min(run.columns["peak_load"]) <= FULLEST * limit and not settings.left_out:
        verb, again = "search", search_command(run, weights, changes)
    else:
        verb, again = "judge it", evaluate_command(run, picked.plan, weights, changes)
    return [
        f"The pick's load is {picked.peak_load / limit:.0%} of the limit, and under "
        f"{settings.model} a full {picked.vehicle} delays nobody.",
        f"To {verb} {terms}: {again}",
    ]


def over_the_limit(plan: Evaluation) -> list[str]:
    """For the report of a command that takes settings."""
    if not (why := unspread(plan)):
        return []
    changes, terms = under_crowding(plan)
    return [
        f"The load is over the limit, but {why}.",
        f"To judge it {terms}: {_this_command(changes)}",
    ]


def _this_command(changes: dict[str, Any]) -> str:
    """The command that is running, with these settings in place of its own."""
    context, words = click.get_current_context(), list[object]()
    for each in context.command.params:
        name = each.name or ""
        if name in changes or context.get_parameter_source(name) != ParameterSource.COMMANDLINE:
            continue
        value = context.params[name]
        if isinstance(each, click.Argument):
            words += value
        elif isinstance(value, bool):
            words.append((each.opts if value else each.secondary_opts)[0])
        else:
            words += [each.opts[0], setting_text(value) if isinstance(value, float) else value]
    return command(context.command.name, *words, *as_flags(changes))
