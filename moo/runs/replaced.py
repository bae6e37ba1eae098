"""Saying which settings or rules a flag or an argument replaced, since none of them adds up."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from problems.domain.corridor import Corridor
from problems.domain.rules import Rules
from problems.domain.settings import setting_text

_OF_DEMAND = ("demand_scale", "demand_hours")


def replaced_settings(before: Corridor, after: Corridor, of_run: bool) -> list[str]:
    """A run's settings are out of sight, so each is named. Of a file's, those of demand are."""
    old, new, notices = asdict(before.settings), asdict(after.settings), []
    for name, was in old.items():
        if was not in (None, new[name]) and (of_run or (name in _OF_DEMAND and was != 1)):
            owner = "run" if of_run else "corridor"
            now = "any" if new[name] is None else setting_text(new[name])
            notice = f"{name} {now} replaces the {owner}'s {setting_text(was)}"
            if name in _OF_DEMAND:
                growth = after.demand.sum() / before.demand.sum()
                each = "a day" if after.periods else "an hour"
                notice += f", so there are {growth:.3g} times its riders {each}"
            notices.append(notice + ".")
    return notices


def replaced_rules(before: Rules, after: Rules) -> list[str]:
    """A flag replaces all of the run's rules of its kind, where a user may think to add one."""
    dropped = Rules(
        tuple(line for line in before.require if line not in after.require),
        None if before.require_express == after.require_express else before.require_express,
        tuple(station for station in before.must_serve if station not in after.must_serve),
    )
    if dropped == Rules():
        return []
    return [f"The flags replace the run's rules of their kind. Dropped: every plan {dropped}."]


def narrowed(corridor: Corridor, period: str | None) -> tuple[Corridor, list[str]]:
    """One period alone, if one is named, and a notice of the day's settings that it lacks."""
    if period is None:
        return corridor, []
    alone = corridor.in_period(period)
    day, own = vars(corridor.settings), vars(alone.settings)
    names = ("max_vehicle_km", "max_cost", "baseline_vehicles")
    notices = [
        f"{name} {setting_text(day[name])} is the whole day's, so it is left out for one period."
        for name in names
        if day[name] != own[name]
    ]
    if corridor.states_baseline and not alone.baseline:
        notices.append("None of today's lines runs in this period, so it has the default baseline.")
    return alone, notices


def outranked(corridor: Corridor, given: Mapping[str, Any]) -> list[str]:
    """A period's own `min_frequency` stands, even against a flag."""
    own = [period.name for period in corridor.periods if period.min_frequency is not None]
    if not own or given.get("min_frequency") is None:
        return []
    return [f"min_frequency does not reach the periods that state their own: {', '.join(own)}."]
