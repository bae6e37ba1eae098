"""A plan's peak load in words: against the baseline's, and against the limit."""

import math
from collections.abc import Mapping
from typing import Any

from problems.domain.settings import CROWDED_MODELS, Settings
from problems.domain.tolerances import SLACK

UNCHECKED = "capacity not checked"
FULLER = 1.2  # Times the baseline's load, from which an unchecked load gets a warning of its own.


def load_text(load: float) -> str:
    """Rounded up, so that a load as shown always works as a limit."""
    return f"{math.ceil(load / (1 + SLACK)):,}"


def against_baseline(load: float, baseline: float) -> str:
    change, was = load / baseline - 1, f"the baseline's {load_text(baseline)}"
    if abs(change) < 0.005:
        return (
            f"about the same as {was}"
            if load_text(load) != load_text(baseline)
            else "the same as the baseline's"
        )
    if change >= 0.95:
        return f"{load / baseline:,.1f} times {was}"
    return f"{abs(change):.0%} {'above' if change > 0 else 'below'} {was}"


def load_beside(load: float, limit: float | None) -> str:
    """With a decimal, where a load that keeps the limit would be rounded up past it."""
    if limit is not None and load <= limit * (1 + SLACK) < math.ceil(load / (1 + SLACK)):
        return f"{min(math.ceil(10 * load) / 10, limit):,g}"
    return load_text(load)


def against_limit(
    limit: float | None,
    load: float | None,
    baseline: float | None,
    settings: Mapping[str, Any] | None = None,
) -> str:
    """With `settings`, it names a limit that comes from `capacity`."""
    if limit is None:
        return UNCHECKED
    loads = {"this plan": load, "the baseline": baseline}
    over = [name for name, each in loads.items() if each and each > limit * (1 + SLACK)]
    broken = f", which {' and '.join(over)} break{'s' * (len(over) == 1)}" if over else ""
    source = ""
    if settings and (own := Settings(**settings)).load_limit == limit != own.max_load:
        source = f" ({own.load_limit_name})"
    return f"the limit is {limit:g}{source}{broken}"


def headroom_text(headroom: float, limit: float, model: str = "") -> str:
    """Rounded down, so that the growth shown keeps the limit. Crowding finds only whole percent."""
    share = math.floor(headroom * 1000 + 1e-6) / 1000
    shown = f"{share:.0%}" if model in CROWDED_MODELS else f"{share:.1%}"
    if share < 0:
        return f"{shown}: demand must fall by that much to keep a load of {limit:g}"
    return f"{shown}: demand can grow by that much before a load passes {limit:g}"


def load_warning(load: float, baseline: float, limit: float | None, vehicle: str) -> list[str]:
    """For a plan whose figures assume that far more riders fit on a vehicle than ride today."""
    if limit is not None or load < FULLER * baseline:
        return []
    return [
        f"Warning: the fullest {vehicle} carries {load_text(load)} riders, "
        f"{against_baseline(load, baseline)}. If they do not fit, the plan cannot run: give "
        f"--max-load the places on a {vehicle}."
    ]
