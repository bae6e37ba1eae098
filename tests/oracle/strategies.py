"""Optimal strategies (Spiess and Florian 1989), with trips in the form of `thesis.trip`."""

import math
from functools import partial

from tests.oracle.lines import TIE, ride, way
from tests.oracle.stops import towards


def trips_to(corridor, frequency, j):
    """By origin, the trip to j."""
    return best_trips_to(corridor, lambda *_: frequency, partial(ride, corridor), j)


def best_trips_to(corridor, waited_for, riding, j):
    """`waited_for(i, j)` gives each line's frequency at i, and `riding(n, i, k)` a ride's time."""
    u, choices = {j: 0.0}, {}
    origins = [*range(j - 1, 0, -1), *range(j + 1, len(corridor.stations) + 1)]
    for i in origins:
        u[i], choices[i] = _choose(corridor, waited_for(i, j), riding, u, i, j)
    return {i: (u[i], _legs(choices, i, j)) if u[i] < math.inf else None for i in origins}


def _choose(corridor, frequency, riding, u, i, j):
    """The expected time from i, and by line taken, its frequency and where riders leave it."""
    penalty = corridor.settings.transfer_penalty_min / 60
    r, leave = {}, {}
    for n in frequency:
        stops = towards(n, i, j)
        later = [k for k in way(j, i) if k in stops] if i in stops else []
        times = {k: riding(n, i, k) + u[k] + (0 if k == j else penalty) for k in later}
        if times:
            r[n] = min(times.values())
            leave[n] = next(k for k in later if times[k] <= r[n] + TIE)
    expected, taken = math.inf, []
    for n in sorted(r, key=r.get):
        # Equality is common: ride n for a stop, and wait there for the lines already taken.
        if not r[n] < expected - TIE:
            break
        taken.append(n)
        expected = corridor.settings.wait_factor + sum(frequency[m] * r[m] for m in taken)
        expected /= sum(frequency[m] for m in taken)
    return expected, {n: (frequency[n], leave[n]) for n in taken}


def _legs(choices, i, j):
    waiting, legs = {i: 1.0}, []
    for station in way(i, j):
        if station in waiting:
            total = sum(f for f, _ in choices[station].values())
            for n, (f, k) in choices[station].items():
                share = waiting[station] * f / total
                waiting[k] = waiting.get(k, 0) + share
                legs.append((share, n, station, k))
    return legs
