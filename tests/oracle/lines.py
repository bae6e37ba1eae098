"""One line's times and frequency. Stations are numbered from 1 and times are hours."""

import math
from functools import cache, partial, wraps

from tests.oracle.stops import ends, one_way, towards

TIE = 1e-9


def remembered(function):
    """For the last corridor given. A brute force asks for the same few times again and again."""
    last = [None, None]

    @wraps(function)
    def remembering(corridor, *arguments):
        if corridor is not last[0]:
            last[:] = corridor, cache(partial(function, corridor))
        return last[1](*arguments)

    return remembering


def _run_hours(corridor, i, j):
    passed = corridor.stations[min(i, j) : max(i, j)]
    return sum(station.run_s if i < j else station.run_down_s for station in passed) / 3600


def _distance(corridor, i, j):
    return abs(corridor.stations[j - 1].km - corridor.stations[i - 1].km)


def _moving(corridor, stops, i, j):
    if corridor.speeds is None:
        return _run_hours(corridor, i, j)
    return _distance(corridor, i, j) / corridor.speeds.by_stops[len(stops) - 2]  # [8, 9]


def crowded(corridor):
    return corridor.settings.model == "crowding"


def fixed_dwell(corridor, stations):
    if crowded(corridor) and corridor.settings.stop_s is not None:
        return len(stations) * corridor.settings.stop_s / 3600
    return sum(corridor.stations[station - 1].dwell_s for station in stations) / 3600


def way(i, j):
    """The stations from i up to, but not including, j."""
    return range(i, j, 1 if i < j else -1)


@remembered
def pairs(corridor):
    """Riders an hour by origin and destination, where there are any."""
    settings, numbers = corridor.settings, range(1, len(corridor.stations) + 1)
    return {
        (i, j): corridor.trips[i - 1][j - 1] / settings.demand_hours * settings.demand_scale
        for j in numbers
        for i in numbers
        if i != j and corridor.trips[i - 1][j - 1]
    }


@remembered
def ideal(corridor, i, j):
    if corridor.speeds is None:
        return _run_hours(corridor, i, j)
    return _distance(corridor, i, j) / corridor.speeds.reference_kmh


@remembered
def ride(corridor, n, i, j, dwell_everywhere=False):
    """[10, 16]"""
    stops = towards(n, i, j)
    waits_at = [station for station in way(i, j) if dwell_everywhere or station in stops]
    return _moving(corridor, stops, i, j) + fixed_dwell(corridor, waits_at)


@remembered
def cycle(corridor, n):
    """[11], with half of the layover for each direction that the line runs."""
    first, last = ends(n)
    rest = corridor.settings.layover_min / 60 / 2
    return sum(
        _moving(corridor, stops, i, j) + fixed_dwell(corridor, stops) + rest
        for i, j in ((first, last), (last, first))
        if (stops := towards(n, i, j))
    )


def vehicle_km(corridor, n, frequency):
    return (1 if one_way(n) else 2) * _distance(corridor, *ends(n)) * frequency


def _whole(vehicles):
    return max(1, math.ceil(vehicles - TIE))


def fewest_vehicles(corridor, n):
    """[7]"""
    return _whole(corridor.settings.min_frequency * cycle(corridor, n))


def service(corridor, n, stated, work=0):
    """Vehicles and frequency, from whichever is stated [12], of a line that runs alone.

    `work` is W, the hours an hour that riders take to board and alight.
    """
    vehicles, frequency = stated if isinstance(stated, tuple) else (stated, None)
    if frequency is None:
        return vehicles, (vehicles - work) / cycle(corridor, n)
    return vehicles or _whole(frequency * cycle(corridor, n) + work), frequency


def plan_vehicles(corridor, plan, work=None):
    """A line that runs both ways has its own, and the one-way lines share theirs."""
    work = work or dict.fromkeys(plan, 0)
    services = {n: service(corridor, n, plan[n], work[n]) for n in plan}
    own = sum(vehicles for n, (vehicles, _) in services.items() if not one_way(n))
    shared = [f * cycle(corridor, n) + work[n] for n, (_, f) in services.items() if one_way(n)]
    return own + (_whole(sum(shared)) if shared else 0)
