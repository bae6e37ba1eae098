"""A line set's rides and cycles: `timing.Leg.clocks` and `Period.cycles` in compiled form."""

import numpy as np

from problems.compiled.jit import inner
from problems.compiled.line_sets import stopping
from problems.compiled.records import (
    MAX_LINES,
    MAX_STATIONS,
    SUBSETS,
    LineSetRecord,
    PeriodRecord,
    SupplyRecord,
)
from problems.domain.line_set import DOWN, UP

# By line and set of lines, 1 if it is in the set; and by set, a 1 in the byte of each of its lines.
_STOPS = (np.arange(SUBSETS) >> np.arange(MAX_LINES)[:, None] & 1).astype(float)
_A_BYTE_EACH = (1 << 8 * np.arange(MAX_LINES, dtype=np.int64)) @ _STOPS.astype(np.int64)

assert MAX_STATIONS < 256 and MAX_LINES < 8, "Each line's stops are counted in a byte of one word."


@inner
def cycle_of(
    period: PeriodRecord, first: int, last: int, stops: tuple[int, int], dwell: float
) -> float:
    """Of a line with those ends and so many stops each way, whose dwell sums to `dwell` [11]."""
    up, down, end = period.legs[UP], period.legs[DOWN], period.stations - 1
    run = up.run[last] - up.run[first] + down.run[end - first] - down.run[end - last]
    run_down = down.run[end - first] - down.run[end - last]
    pace, pace_down = up.pace[stops[UP]], down.pace[stops[DOWN]]
    return run * pace + run_down * (pace_down - pace) + dwell + period.layover


@inner
def time_lines(period: PeriodRecord, lines: LineSetRecord, supply: SupplyRecord) -> None:
    """Put the lines in the supply, with their times."""
    up, down, stations = period.legs[UP], period.legs[DOWN], period.stations
    serving, clock, end = supply.serving, supply.clock, stations - 1
    supply.lines = lines.count
    stops_up = stops_down = 0  # A byte for each line.
    for station in range(stations):
        going, returning = stopping(lines, UP, station), stopping(lines, DOWN, station)
        serving[UP, station], serving[DOWN, end - station] = going, returning
        stops_up += _A_BYTE_EACH[going]
        stops_down += _A_BYTE_EACH[returning]
    for line in range(lines.count):
        stops, own = (stops_up >> 8 * line & 255, stops_down >> 8 * line & 255), 1 << line
        pace_up = supply.pace[UP, line] = up.pace[stops[UP]]
        pace_down = supply.pace[DOWN, line] = down.pace[stops[DOWN]]
        # The cycle sums both directions' dwell in the stations' order, as `Period.cycles` does.
        dwelt_up = dwelt_down = dwell_down = 0.0
        for station in range(stations):
            clock[UP, line, station] = up.run[station] * pace_up + dwelt_up
            clock[DOWN, line, station] = down.run[station] * pace_down + dwelt_down
            back = np.uintp(end - station)
            dwelt_up += up.dwell[station] * _STOPS[line, np.uintp(serving[UP, station])]
            dwelt_down += down.dwell[station] * _STOPS[line, np.uintp(serving[DOWN, station])]
            dwell_down += down.dwell[back] * _STOPS[line, np.uintp(serving[DOWN, back])]
        first, last = 0, end
        while first < last and not serving[UP, first] & own:
            first += 1
        while first < last and not serving[UP, last] & own:
            last -= 1
        supply.cycle[line] = cycle_of(period, first, last, stops, dwelt_up + dwell_down)
        supply.round_km[line] = 2 * (period.km[last] - period.km[first])
