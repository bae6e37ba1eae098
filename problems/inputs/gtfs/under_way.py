"""The vehicles that a timetable takes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from problems.inputs.gtfs.trips import Trip
from problems.inputs.gtfs.usual_times import FEWEST_TO_COMPARE, odd_hops
from problems.inputs.gtfs.window import Window, departures


def most_under_way(trips: Sequence[Trip], window: Window, rest_s: float) -> int:
    """At one moment of the window, whenever they left. A trip lasts until its rest is over."""
    length = window.end - window.start
    change = np.zeros(length + 1, dtype=np.int64)  # By second, so that any headway fits in memory.
    for trip, seconds in _timed(trips):
        lasts = round(seconds + rest_s)
        for leaves in departures(trip):
            since = leaves + trip.shift - window.start
            np.add.at(change, since.clip(0, length), 1)
            np.add.at(change, (since + lasts).clip(0, length), -1)
    # A trip that runs by headway may be due in a window that none of its departures reaches.
    return max(1, int(change.cumsum()[:-1].max()))


def _timed(trips: Sequence[Trip]) -> Iterator[tuple[Trip, float]]:
    """One mistyped arrival could keep a vehicle under way all day."""
    patterns = defaultdict(list)
    for trip in trips:
        patterns[trip.shift, trip.stops].append(trip)
    for alike in patterns.values():
        seconds = np.array([trip.arrives - trip.leaves for trip in alike])
        if len(alike) >= FEWEST_TO_COMPARE:
            # By the wider measure, since the peak's trips may take twice the day's median.
            seconds[odd_hops(seconds, np.median(seconds))] = np.median(seconds)
        yield from zip(alike, seconds.tolist(), strict=True)
