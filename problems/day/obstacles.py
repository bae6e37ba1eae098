"""What rules out a search before it starts, for a day as for one period."""

import numpy as np

from problems.allocation.day_operation import budget_of, hours_of
from problems.domain.corridor import Corridor
from problems.domain.errors import NoPlanError
from problems.domain.rules import Rules
from problems.domain.tolerances import SLACK
from problems.search.obstacles import least_vehicle_km
from problems.search.smallest import smallest_plan


def check_limits(corridor: Corridor, rules: Rules) -> None:
    """Raises NoPlanError where the limits and rules leave no plan."""
    if not corridor.periods:
        smallest_plan(corridor, rules)
        return
    reasons: dict[str, list[str]] = {}
    for period, alone in zip(corridor.periods, corridor.by_period, strict=True):
        try:
            smallest_plan(alone, rules)
        except NoPlanError as error:
            reasons.setdefault(str(error), []).append(period.name)
    for reason, names in reasons.items():
        raise NoPlanError(reason if len(names) == len(corridor.periods) else _in(names, reason))
    most = budget_of(corridor).max_vehicle_km
    least = hours_of(corridor) @ [least_vehicle_km(alone) for alone in corridor.by_period]
    if least > most * (1 + SLACK):
        raise NoPlanError(
            f"No plan keeps max_vehicle_km {most:,.1f}, which is for the whole day. Serving the "
            "corridor in every period, within the other limits, takes at least "
            f"{np.ceil(10 * least) / 10:,.1f} vehicle-km."
        )


def _in(names: list[str], reason: str) -> str:
    return f"In {', '.join(names)}: {reason}"
