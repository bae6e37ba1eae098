"""The last step of reading: what shows only once the corridor is whole."""

from dataclasses import replace

from problems.domain.corridor import Corridor, day_trips
from problems.inputs.corridor.doubts import doubts
from problems.inputs.corridor.stranded import without_stranded
from problems.inputs.demand.by_period import by_period


def reviewed(corridor: Corridor) -> Corridor:
    corridor = _day_without_stranded(corridor) if corridor.periods else without_stranded(corridor)
    return replace(corridor, notices=(*corridor.notices, *doubts(corridor)))


def _day_without_stranded(day: Corridor) -> Corridor:
    """Each period has its own lines, so each is judged alone."""
    kept = [without_stranded(replace(period, notices=())) for period in day.by_period]
    pairs = [*zip(day.periods, kept, strict=True)]
    periods = tuple(replace(period, trips=own.trips) for period, own in pairs)
    notices = by_period({period.name: own.notices for period, own in pairs})
    return replace(day, periods=periods, trips=day_trips(periods), notices=(*day.notices, *notices))
