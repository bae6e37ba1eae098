"""The few trips that today's lines cannot carry, which would leave the baseline with no figures."""

from dataclasses import replace

import numpy as np

from problems.domain.corridor import Corridor
from problems.domain.line_set import WAYS, LineSet
from problems.domain.timing import by_pair
from problems.inputs.tables.names import listed

MOST_DROPPED = 0.02
_MODELS_OF_ONE_CHANGE = ("thesis", "thesis-code")


def without_stranded(corridor: Corridor) -> Corridor:
    """Drop them if they are few. If they are many, the baseline itself is at fault."""
    if not corridor.baseline:
        return corridor
    trips = np.array(corridor.trips)
    lost = np.where(can_travel(corridor), 0, trips)
    if not 0 < lost.sum() < MOST_DROPPED * trips.sum():
        return corridor
    names = [station.name for station in corridor.stations]
    pairs = sorted(np.argwhere(lost).tolist(), key=lambda pair: -lost[*pair])
    notice = (
        f"Trips that the baseline cannot carry are dropped, {lost.sum():,.6g} of "
        f"{trips.sum():,.6g} ({100 * lost.sum() / trips.sum():.2g}%): "
        f"{listed((f'{names[origin]} to {names[to]}' for origin, to in pairs), 3)}."
    )
    kept = tuple(map(tuple, (trips - lost).tolist()))
    return replace(corridor, trips=kept, notices=(*corridor.notices, notice))


def can_travel(corridor: Corridor) -> np.ndarray:
    """By origin and destination, on the baseline. No model lets a rider double back."""
    lines = LineSet.of(corridor.baseline, len(corridor.stations))
    one_change = corridor.settings.model in _MODELS_OF_ONE_CHANGE
    return by_pair(*(_reached(lines.stops_along(way), one_change) for way in WAYS))


def _reached(stops: np.ndarray, one_change: bool) -> np.ndarray:
    """By origin and later destination, in one direction's order of travel."""
    count = stops.shape[1]
    reached = np.eye(count, dtype=bool)
    onward = np.zeros_like(stops)  # By line: where one who is aboard can still get to.
    for station in reversed(range(count)):
        here = stops[:, station]
        reached[station] |= onward[here].any(axis=0)
        direct = stops[here].any(axis=0) & (np.arange(count) >= station)
        onward[here] |= direct if one_change else reached[station]
    return reached
