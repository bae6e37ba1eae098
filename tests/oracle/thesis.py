"""The passenger models `thesis` and `thesis-code` [17-23].

`frequency` maps each line to its departures an hour, in canonical order. A trip is its
expected time and its legs, each (share of riders, line, from, to); or None if it cannot be made.
"""

from tests.oracle.lines import TIE, ride, way
from tests.oracle.stops import towards


def _joins(n, i, j):
    stops = towards(n, i, j)
    return i in stops and j in stops


def _fastest(corridor, lines, i, j, as_coded):
    rides = {n: ride(corridor, n, i, j, as_coded) for n in lines if _joins(n, i, j)}
    return next(n for n, hours in rides.items() if hours <= min(rides.values()) + TIE)


def _transfer_stop(lines, n, i, j):
    between = [p for p in way(i, j) if p != i and _joins(n, i, p)]
    usable = [p for p in between if any(_joins(m, p, j) for m in lines)]
    return usable[-1] if usable else None


def trip(corridor, frequency, i, j, as_coded):
    wait, penalty = corridor.settings.wait_factor, corridor.settings.transfer_penalty_min / 60
    times, routes = {}, {}
    for n in frequency:
        if i not in towards(n, i, j):
            continue
        if _joins(n, i, j):
            times[n] = wait / frequency[n] + ride(corridor, n, i, j, as_coded)
            routes[n] = [(n, i, j)]
        elif p := _transfer_stop(frequency, n, i, j):
            second = (i, p) if as_coded and j < i else (p, j)
            m = _fastest(corridor, frequency, *second, as_coded)
            times[n] = wait / frequency[n] + ride(corridor, n, i, p, as_coded) + penalty
            times[n] += wait / frequency[m] + ride(corridor, m, *second, as_coded)
            routes[n] = [(n, i, p), (_fastest(corridor, frequency, p, j, False), p, j)]
    if not times:
        return None
    total = sum(frequency[n] for n in times)
    expected = sum(frequency[n] * times[n] for n in times) / total
    return expected, [(frequency[n] / total, *leg) for n in routes for leg in routes[n]]
