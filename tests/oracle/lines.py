"""One line's times and frequency. Stations are numbered from 1 and times are hours."""

import math
from functools import cache, partial, wraps

TIE = 1e-9


def _remembered(function):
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


def _dwell(corridor, stations):
    return sum(corridor.stations[station - 1].dwell_s for station in stations) / 3600


def way(i, j):
    """The stations from i up to, but not including, j."""
    return range(i, j, 1 if i < j else -1)


@_remembered
def ideal(corridor, i, j):
    if corridor.speeds is None:
        return _run_hours(corridor, i, j)
    return _distance(corridor, i, j) / corridor.speeds.reference_kmh


@_remembered
def ride(corridor, stops, i, j, dwell_everywhere=False):
    """[10, 16]"""
    waits_at = [station for station in way(i, j) if dwell_everywhere or station in stops]
    return _moving(corridor, stops, i, j) + _dwell(corridor, waits_at)


@_remembered
def cycle(corridor, stops):
    """[11]"""
    first, last = stops[0], stops[-1]
    moving = _moving(corridor, stops, first, last) + _moving(corridor, stops, last, first)
    return moving + 2 * _dwell(corridor, stops) + corridor.settings.layover_min / 60


def _vehicles_for(corridor, stops, frequency):
    return max(1, math.ceil(frequency * cycle(corridor, stops) - TIE))


def fewest_vehicles(corridor, stops):
    """[7]"""
    return _vehicles_for(corridor, stops, corridor.settings.min_frequency)


def service(corridor, stops, stated):
    """Vehicles and frequency, from whichever is stated [12]."""
    vehicles, frequency = stated if isinstance(stated, tuple) else (stated, None)
    if frequency is None:
        return vehicles, vehicles / cycle(corridor, stops)
    return vehicles or _vehicles_for(corridor, stops, frequency), frequency
