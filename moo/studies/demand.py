"""Other demand tables that the same counts, or nearly the same stations, could have had."""

import numpy as np

from problems.domain.corridor import Corridor
from problems.inputs.preparation import COUNT_TOLERANCE, counts_from_trips, trips_from_counts

_FITTED = 1e-12  # Of a direction's riders, by which a station's may still be off.
_MOST_ROUNDS = 100_000


def _drawn_from_counts(trips: np.ndarray) -> np.ndarray:
    return trips_from_counts(counts_from_trips(trips), [""] * len(trips))[0]


def is_from_counts(corridor: Corridor) -> bool:
    """Whether every table is just what its own boardings and alightings would give.

    With fewer than four stations every table is, and the counts leave nothing in doubt.
    """
    tables = [np.array(each.trips) for each in corridor.periods or (corridor,)]
    return len(corridor.stations) > 3 and all(
        abs(_drawn_from_counts(trips) - trips).sum() <= COUNT_TOLERANCE * trips.sum()
        for trips in tables
    )


def with_trip_length(trips: np.ndarray, km: np.ndarray, power: float) -> np.ndarray:
    """Fitted again to each direction's boardings and alightings, from distance to that power.

    The table that counts give is the fit from a seed of ones. As a factor of the seed it changes
    no result, but it has 0 wherever the counts allow no trip, which fitting would only approach.
    """
    distance = abs(km - km[:, None]) + np.eye(len(km))
    even = _drawn_from_counts(trips)
    seed = even * (even > _FITTED * trips.sum()) * distance**power
    return _fitted(np.triu(seed), np.triu(trips)) + _fitted(np.tril(seed), np.tril(trips))


def _fitted(table: np.ndarray, like: np.ndarray) -> np.ndarray:
    """Iterative proportional fitting (Deming and Stephan 1940) to the sums of another table."""
    on, off = like.sum(axis=1), like.sum(axis=0)
    for _ in range(_MOST_ROUNDS):
        table = table * _ratio(off, table.sum(axis=0))
        boarding = table.sum(axis=1)
        if abs(boarding - on)[boarding > 0].max(initial=0) <= _FITTED * on.sum():
            break
        table = table * _ratio(on, boarding)[:, None]
    return table


def _ratio(wanted: np.ndarray, found: np.ndarray) -> np.ndarray:
    return wanted / np.where(found > 0, found, 1)


def with_station_factors(trips: np.ndarray, factors: np.ndarray) -> np.ndarray:
    """A pair takes the product of its stations' factors, and the total is kept."""
    changed = trips * factors * factors[:, None]
    return changed * (trips.sum() / changed.sum())
