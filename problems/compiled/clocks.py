"""A line set's rides and cycles: `timing.Leg.clocks` and `Period.cycles` in compiled form."""

from problems.compiled.jit import inner
from problems.compiled.line_sets import stopping
from problems.compiled.records import LineSetRecord, PeriodRecord, SupplyRecord
from problems.domain.line_set import DOWN, UP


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
    up, down, end = period.legs[UP], period.legs[DOWN], period.stations - 1
    supply.lines = lines.count
    for station in range(period.stations):
        supply.serving[UP, station] = stopping(lines, UP, station)
        supply.serving[DOWN, station] = stopping(lines, DOWN, end - station)
    for line in range(lines.count):
        first, last, stops_up, stops_down = end, 0, 0, 0
        for station in range(period.stations):
            here = supply.serving[UP, station] >> line & 1
            first, last = min(first, station if here else end), max(last, station * here)
            stops_up += here
            stops_down += supply.serving[DOWN, station] >> line & 1
        pace_up = supply.pace[UP, line] = up.pace[stops_up]
        pace_down = supply.pace[DOWN, line] = down.pace[stops_down]
        # The cycle sums both directions' dwell in the stations' order, as `Period.cycles` does.
        dwelt_up = dwelt_down = dwell_down = 0.0
        for station in range(period.stations):
            supply.clock[UP, line, station] = up.run[station] * pace_up + dwelt_up
            supply.clock[DOWN, line, station] = down.run[station] * pace_down + dwelt_down
            dwelt_up += up.dwell[station] * (supply.serving[UP, station] >> line & 1)
            dwelt_down += down.dwell[station] * (supply.serving[DOWN, station] >> line & 1)
            back = end - station
            dwell_down += down.dwell[back] * (supply.serving[DOWN, back] >> line & 1)
        stops = stops_up, stops_down
        supply.cycle[line] = cycle_of(period, first, last, stops, dwelt_up + dwell_down)
