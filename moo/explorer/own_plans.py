"""A planner's own plan, and how far it is from the front."""

from typing import Any

import numpy as np

from moo.runs.run import RunData
from problems.allocation.operation import Operation, operate
from problems.allocation.violations import violations
from problems.domain.errors import InputError
from problems.domain.plan import Plan, format_plan


def own_plan(run: RunData, plan: Plan) -> tuple[Operation, dict[str, Any]]:
    """`nearest` is the front's plan, with no more vehicles, whose lesser gain on it is greatest.

    That gain, a share of travel time or of deviation, is the `gap`. Below 0 the plan is beyond
    the front. Both are None if every plan of the front has more vehicles.
    """
    result = operate(run.corridor, plan)
    if result.objectives is None:
        origin, to = (run.corridor.stations[at].name for at in result.assignment.stranded[0])
        raise InputError(
            f"The plan {format_plan(plan)} leaves riders from {origin} to {to} with no way to go, "
            "so it has no travel time to show. Add a line that serves them, and give all of a "
            "plan's lines in one pair of quotes."
        )
    facts: dict[str, Any] = {"violations": violations(result, run.search.rules)}
    rows = np.flatnonzero(run.figures[: len(run), 2] <= result.vehicles)
    if not len(rows):
        return result, facts | {"nearest": None, "gap": None}
    gains = (1 - run.figures[rows, :2] / result.objectives).min(axis=1)
    nearest = run.columns["id"][rows[gains.argmax()]]
    return result, facts | {"nearest": nearest, "gap": float(gains.max())}
