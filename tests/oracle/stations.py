"""What a plan does at each station, against a baseline. Stations are numbered from 1."""

from dataclasses import dataclass

from tests.oracle.figures import _trips, evaluate
from tests.oracle.stops import both_ways

UNCHANGED_MINUTES = 1e-6


@dataclass
class StationFigures:
    """`frequency` is (before, after). `trips` maps the other end to (riders, before, after)."""

    frequency: tuple
    trips: dict

    @property
    def riders(self):
        return sum(riders for riders, _, _ in self.trips.values())

    def _mean(self, value):
        return (
            sum(riders * value(*minutes) for riders, *minutes in self.trips.values()) / self.riders
        )

    @property
    def minutes(self):
        return self._mean(lambda before, _: before), self._mean(lambda _, after: after)

    @property
    def better(self):
        return self._mean(lambda before, after: after < before - UNCHANGED_MINUTES)

    @property
    def worse(self):
        return self._mean(lambda before, after: after > before + UNCHANGED_MINUTES)


def _departures(frequency, station):
    """An hour: the mean of the two directions."""
    return sum(f for n, f in frequency.items() for stops in both_ways(n) if station in stops) / 2


def by_station(corridor, baseline, plan, *, arriving=False):
    """A station's trips are those that start there or, if `arriving`, end there."""
    services = [evaluate(corridor, each).frequency for each in (baseline, plan)]
    stations = {
        s: StationFigures(tuple(_departures(f, s) for f in services), {})
        for s in range(1, len(corridor.stations) + 1)
    }
    before, after = (_trips(corridor, frequency) for frequency in services)
    for (i, j, riders, was), (_, _, _, now) in zip(before, after, strict=True):
        here, there = (j, i) if arriving else (i, j)
        stations[here].trips[there] = riders, 60 * was[0], 60 * now[0]
    return stations
