"""The exact method's baseline: every plan of up to two lines under `thesis`, by plain loops.

Scalar code on one core, with no bounds. One line is all-stop. For each second line it groups the
pairs of stations by the lines that they can use, and then tries every split of the vehicles.
"""

from typing import NamedTuple

import moocore
import numpy as np
from numba import njit

from problems.domain.corridor import Corridor
from problems.domain.timing import Period

SAME = 1e-11
ROOM = 4096  # For the best plans with one number of vehicles.

# Sums over pairs, each weighted for one objective. "Shared" pairs can use both lines.
ALONE, ALONE_RIDE, SHARED, ALL_STOP_RIDE, SECOND_RIDE, CHANGING = range(6)


class _Inputs(NamedTuple):
    """Arrays by direction have the stations in order of travel."""

    weight: np.ndarray  # Direction, origin, destination, objective.
    run: np.ndarray
    dwell: np.ndarray
    pace: np.ndarray
    layover: float
    wait_factor: float
    penalty: float
    min_frequency: float
    fleet: int


def second_lines(corridor: Corridor) -> np.ndarray:
    """Every line but the all-stop one, as a bit for each station."""
    stations = corridor.stations
    lines = np.concatenate(
        [
            1 << first | np.arange(1 << last - first - 1) << first + 1 | 1 << last
            for first in range(len(stations))
            for last in range(first + 1, len(stations))
            if stations[first].start and stations[last].end
        ]
    )
    return lines[lines != (1 << len(stations)) - 1]


def plain_front(corridor: Corridor, lines: np.ndarray) -> tuple[np.ndarray, int]:
    """The front of the all-stop line, alone or with one of `lines`, and the plans tried.

    Its rows are travel time, deviation and vehicles, in the order of `front.csv`.
    """
    settings, period = corridor.settings, Period.of(corridor)
    if settings.model != "thesis" or settings.max_load or settings.max_station_buses:
        raise ValueError("The plain enumeration takes the thesis model, with no capacity limit.")
    weight = period.weights.transpose(1, 2, 0)
    inputs = _Inputs(
        np.array([weight, weight[::-1, ::-1]]),
        np.array([leg.run for leg in period.legs]),
        np.array([leg.dwell for leg in period.legs]),
        period.legs[0].pace,
        period.layover,
        settings.wait_factor,
        settings.transfer_penalty_min / 60,
        settings.min_frequency,
        settings.fleet,
    )
    best, sizes = np.empty((settings.fleet + 1, ROOM, 2)), np.zeros(settings.fleet + 1, np.int64)
    tried = _enumerate(inputs, lines, best, sizes)
    rows = [(*row, total) for total, size in enumerate(sizes) for row in best[total, :size]]
    return moocore.filter_dominated(np.array(rows)), tried


@njit(error_model="numpy")
def _time_line(inputs: _Inputs, line: int, stops: np.ndarray, clock: np.ndarray) -> float:
    """Fill in where the line stops and when it arrives, each way. Returns its cycle [11]."""
    stations = stops.shape[1]
    for station in range(stations):
        stops[0, station] = stops[1, stations - 1 - station] = line >> station & 1
    pace, cycle = inputs.pace[stops[0].sum()], inputs.layover
    for way in range(2):
        dwelt, first, last = 0.0, stations, 0
        for station in range(stations):
            clock[way, station] = inputs.run[way, station] * pace + dwelt
            if stops[way, station]:
                dwelt += inputs.dwell[way, station]
                first, last = min(first, station), station
        cycle += (inputs.run[way, last] - inputs.run[way, first]) * pace + dwelt
    return cycle


@njit(error_model="numpy")
def _group_pairs(
    inputs: _Inputs, all_stop: np.ndarray, stops: np.ndarray, clock: np.ndarray, sums: np.ndarray
) -> None:
    sums[:] = 0.0
    stations = stops.shape[1]
    for way in range(2):
        for origin in range(stations):
            leave = origin  # The second line's last stop up to the destination.
            for to in range(origin + 1, stations):
                if stops[way, origin] and stops[way, to]:
                    leave = to
                slow = all_stop[way, to] - all_stop[way, origin]
                if leave == origin:
                    for goal in range(2):
                        weight = inputs.weight[way, origin, to, goal]
                        sums[goal, ALONE] += weight
                        sums[goal, ALONE_RIDE] += weight * slow
                    continue
                fast = clock[way, leave] - clock[way, origin]
                if leave != to:
                    fast += inputs.penalty + all_stop[way, to] - all_stop[way, leave]
                for goal in range(2):
                    weight = inputs.weight[way, origin, to, goal]
                    sums[goal, SHARED] += weight
                    sums[goal, ALL_STOP_RIDE] += weight * slow
                    sums[goal, SECOND_RIDE] += weight * fast
                    if leave != to:
                        sums[goal, CHANGING] += weight


@njit(error_model="numpy", inline="always")
def _objective(
    sums: np.ndarray, goal: int, factor: float, frequency: float, second_frequency: float
) -> float:
    """Equations [17-23], summed over the groups."""
    wait = factor / frequency
    shared = (
        2 * factor * sums[goal, SHARED]
        + frequency * sums[goal, ALL_STOP_RIDE]
        + second_frequency * (sums[goal, SECOND_RIDE] + wait * sums[goal, CHANGING])
    )
    alone = wait * sums[goal, ALONE] + sums[goal, ALONE_RIDE]
    return alone + shared * (1 / (frequency + second_frequency))


@njit(error_model="numpy", inline="always")
def _is_beaten(best: np.ndarray, size: int, total: int, time: float, deviation: float) -> bool:
    """`best[total]` rises in travel time and falls in deviation, so bisection settles it."""
    low, high = 0, size
    while low < high:
        middle = (low + high) >> 1
        if best[total, middle, 0] <= time * (1 + SAME):
            low = middle + 1
        else:
            high = middle
    return low > 0 and best[total, low - 1, 1] <= deviation * (1 + SAME)


@njit
def _insert(best: np.ndarray, size: int, time: float, deviation: float) -> int:
    """Add a plan to the best with its vehicles, drop those that it beats, and return the size."""
    kept = 0
    for row in range(size):
        if time > best[row, 0] * (1 + SAME) or deviation > best[row, 1] * (1 + SAME):
            best[kept, 0], best[kept, 1] = best[row, 0], best[row, 1]
            kept += 1
    if kept == len(best):
        raise ValueError("The front is larger than ROOM.")
    row = kept
    while row > 0 and best[row - 1, 0] > time:
        best[row, 0], best[row, 1] = best[row - 1, 0], best[row - 1, 1]
        row -= 1
    best[row, 0], best[row, 1] = time, deviation
    return kept + 1


@njit
def _fewest_vehicles(inputs: _Inputs, cycle: float) -> int:
    return max(1, int(np.ceil(inputs.min_frequency * cycle - 1e-9)))


@njit(error_model="numpy")
def _enumerate(inputs: _Inputs, lines: np.ndarray, best: np.ndarray, sizes: np.ndarray) -> int:
    fleet, factor, shape = inputs.fleet, inputs.wait_factor, inputs.run.shape
    stops, all_stop, clock = np.zeros(shape, np.int64), np.zeros(shape), np.zeros(shape)
    sums = np.zeros((2, 6))
    cycle = _time_line(inputs, (1 << shape[1]) - 1, stops, all_stop)
    fewest, tried = _fewest_vehicles(inputs, cycle), 0

    stops[:] = 0
    _group_pairs(inputs, all_stop, stops, clock, sums)
    for total in range(fewest, fleet + 1):
        time = _objective(sums, 0, factor, total / cycle, 0.0)
        deviation = _objective(sums, 1, factor, total / cycle, 0.0)
        sizes[total] = _insert(best[total], sizes[total], time, deviation)
        tried += 1

    for line in lines:
        second_cycle = _time_line(inputs, line, stops, clock)
        second_fewest, second_rate = _fewest_vehicles(inputs, second_cycle), 1 / second_cycle
        _group_pairs(inputs, all_stop, stops, clock, sums)
        for vehicles in range(fewest, fleet - second_fewest + 1):
            frequency = vehicles / cycle
            for second in range(second_fewest, fleet - vehicles + 1):
                time = _objective(sums, 0, factor, frequency, second * second_rate)
                deviation = _objective(sums, 1, factor, frequency, second * second_rate)
                total = vehicles + second
                if not _is_beaten(best, sizes[total], total, time, deviation):
                    sizes[total] = _insert(best[total], sizes[total], time, deviation)
                tried += 1
    return tried
