"""A written plan's service: each line's vehicles and frequency, whichever of them it states."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from problems.domain.corridor import Corridor
from problems.domain.line_set import LineSet
from problems.domain.plan import Line, Pattern, Plan
from problems.domain.settings import Settings
from problems.domain.timing import Period
from problems.domain.tolerances import SAME, SLACK

_MOST_BUSY = 1e13  # Vehicles on a line, so that absurd settings still give a whole number.


@dataclass(frozen=True, eq=False)
class Service:
    """By line. `cycle` is in hours.

    One-way lines share their vehicles, so each has only its part of them, which may be none.
    `needed` is what the frequencies take; a line that states both may count fewer.
    """

    cycle: np.ndarray
    vehicles: np.ndarray
    frequency: np.ndarray
    needed: np.ndarray

    @classmethod
    def of(cls, plan: Plan, period: Period, slowed: np.ndarray | float = 0.0) -> "Service":
        """Riders add `slowed` to each cycle."""
        cycle = period.cycles(LineSet.of(plan, period.stations)) + slowed
        vehicles = np.array([line.vehicles or 0 for line in plan], dtype=np.int64)
        frequency = np.array([line.frequency or 0.0 for line in plan])
        frequency = np.where(frequency > 0, frequency, frequency_of(vehicles, cycle))
        needed = vehicles_for(frequency, cycle)
        if one_way := [index for index, line in enumerate(plan) if line.one_way]:
            needed[one_way] = _shared((frequency * cycle)[one_way])
        return cls(cycle, np.where(vehicles > 0, vehicles, needed), frequency, needed)


def _shared(busy: np.ndarray) -> np.ndarray:
    """Whole vehicles for lines that keep so many busy between them, by largest remainder."""
    busy = np.minimum(busy, _MOST_BUSY)
    whole = np.floor(busy).astype(np.int64)
    left = max(1, int(np.ceil(busy.sum() - SLACK))) - whole.sum()
    whole[np.argsort(whole - busy, kind="stable")[:left]] += 1
    return whole


def round_km(corridor: Corridor, line: Line) -> float:
    """What one departure runs: out and back, unless the line is one-way."""
    first, last = (corridor.stations[line.stops[end] - 1] for end in (0, -1))
    return (last.km - first.km) * (1 if line.one_way else 2)


def vehicle_km_of(corridor: Corridor, plans: Sequence[Plan]) -> list[float]:
    """Of each plan, an hour, if no riders slow it. Many cost little more than their lines."""
    lines = [line for plan in plans for line in plan]
    patterns: dict[Pattern, int] = {}
    places = [patterns.setdefault(line.pattern, len(patterns)) for line in lines]
    cycles = Period.of(corridor).cycles(LineSet.by_way([*patterns], len(corridor.stations)))
    lengths = [round_km(corridor, Line.of(pattern)) for pattern in patterns]
    km = (
        lengths[place] * (line.frequency or (line.vehicles or 0) / cycle)
        for line, place, cycle in zip(lines, places, cycles[places].tolist(), strict=True)
    )
    return [sum(islice(km, len(plan))) for plan in plans]


def usable_headways(limits: Settings) -> tuple[float, ...]:
    """Those of the list that keep `min_frequency`, longest first."""
    listed = reversed(limits.headways or ())
    return tuple(each for each in listed if 60 / each >= limits.min_frequency * (1 - SAME))


def least_frequency(limits: Settings) -> float:
    """At which a line may run."""
    return next((60 / each for each in usable_headways(limits)), limits.min_frequency)


def least_service(corridor: Corridor, patterns: Iterable[Pattern]) -> Plan:
    """The lines, each with the least service that the limits allow."""
    limits, lines = corridor.settings, sorted(patterns)
    if limits.headways:
        return tuple(Line.of(line, headway_min=usable_headways(limits)[0]) for line in lines)
    cycles = Period.of(corridor).cycles(LineSet.by_way(lines, len(corridor.stations)))
    return tuple(map(Line.of, lines, vehicles_for(limits.min_frequency, cycles).tolist()))


def frequency_of(vehicles: int | np.ndarray, cycles: np.ndarray) -> np.ndarray:
    """Departures an hour [12]."""
    return vehicles / cycles


def vehicles_for(frequency: float | np.ndarray, cycles: np.ndarray) -> np.ndarray:
    """The fewest vehicles that run so many departures an hour [12]."""
    return np.ceil(frequency * cycles - SLACK).clip(1, _MOST_BUSY).astype(np.int64)
