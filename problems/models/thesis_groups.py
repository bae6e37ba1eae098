"""The search's steps for equations 17 to 23 of Lauer (2024).

Which lines a pair can use does not depend on frequencies, so the pairs are summed into groups by
that set, once for a line set. Each set of frequencies then costs a few operations a group.
"""

from typing import Annotated

import numpy as np

from problems.compiled.jit import inner, step
from problems.compiled.records import (
    IMPOSSIBLE,
    LINE_COUNT,
    MAX_LINES,
    ROW,
    SUBSETS,
    ByLine,
    PeriodRecord,
    SupplyRecord,
    first_line,
)
from problems.compiled.typed import Record
from problems.domain.line_set import DOWN
from problems.domain.tolerances import RIDE_TIE
from problems.models.interface import Work

_ByDestination = Annotated[np.ndarray, float, (MAX_LINES, ROW)]


class Groups(Record):
    count: int
    usable: Annotated[np.ndarray, int, SUBSETS]  # The sets of usable lines that occur.
    # Sums over a group's pairs, weighted for each objective: in all, by the line boarded, and by
    # first and second line.
    riders: Annotated[np.ndarray, float, (SUBSETS, 2)]
    ride: Annotated[np.ndarray, float, (SUBSETS, MAX_LINES, 2)]
    change: Annotated[np.ndarray, float, (SUBSETS, MAX_LINES, MAX_LINES, 2)]
    # Routes to the destination in hand, by the line boarded:
    leave: Annotated[np.ndarray, int, MAX_LINES]
    second: Annotated[np.ndarray, int, MAX_LINES]
    arrive: ByLine
    headway: ByLine
    # Riders by group, line boarded, line ridden and segment; filled when first needed.
    flows_ready: bool
    ridden: Annotated[np.ndarray, "i1", (SUBSETS, MAX_LINES, MAX_LINES)]
    flows: Annotated[np.ndarray, float, (SUBSETS, MAX_LINES, MAX_LINES, 2 * ROW)]
    load: Annotated[np.ndarray, float, 2 * ROW]
    retimed: SupplyRecord  # For a model that sums the groups over clocks of its own.
    # For `thesis_long.py`. By line and station: its stop before, or 0, and its stop after.
    before: Annotated[np.ndarray, int, (MAX_LINES, ROW)]
    after: Annotated[np.ndarray, int, (MAX_LINES, ROW)]
    kinds: Annotated[np.ndarray, int, SUBSETS]  # The sets of lines that occur.
    origins: Annotated[np.ndarray, int, ROW]  # Of one kind.
    # By kind, line, objective and destination: the riders, times the line's clock at their origin.
    sums: Annotated[np.ndarray, float, (SUBSETS + 1, MAX_LINES + 1, 2, ROW)]
    seen: int  # The groups that are open.
    # For `thesis_effects.py`. By line boarded and destination:
    leaves: _ByDestination  # The station at which its riders leave it.
    arrives: _ByDestination  # Its clock when they arrive, with any change.
    seconds: Annotated[np.ndarray, int, (MAX_LINES, ROW)]
    boarded: Annotated[np.ndarray, float, (MAX_LINES, 2, ROW)]  # By objective too.
    # By line, objective and station: those who board, and those who leave.
    on: Annotated[np.ndarray, float, (MAX_LINES, 2, ROW)]
    off: Annotated[np.ndarray, float, (MAX_LINES, 2, ROW)]


@inner
def fastest_of(supply: SupplyRecord, way: int, origin: int, to: int) -> int:
    """Of a pair's direct lines, the first within a tie of the shortest ride."""
    direct = supply.serving[way, origin] & supply.serving[way, to]
    if direct & (direct - 1):
        clock = supply.clock[way]
        shortest, rest = IMPOSSIBLE, direct
        while rest:
            shortest = min(shortest, clock[first_line(rest), to] - clock[first_line(rest), origin])
            rest &= rest - 1
        while (
            clock[first_line(direct), to] - clock[first_line(direct), origin] > shortest + RIDE_TIE
        ):
            direct &= direct - 1
    return first_line(direct)


@inner
def leave_at(
    supply: SupplyRecord, groups: Groups, way: int, line: int, leave: int, to: int
) -> None:
    """Note that a line's riders for `to` leave it at a station, and how they go on from there."""
    arrive = supply.clock[way, line, leave]
    if 0 < leave < to:
        second = groups.second[line] = fastest_of(supply, way, leave, to)
        arrive += supply.clock[way, second, to] - supply.clock[way, second, leave]
    groups.leave[line], groups.arrive[line] = leave, arrive


@inner
def _route(supply: SupplyRecord, groups: Groups, way: int, to: int) -> None:
    """Where each line's riders for `to` leave it, and the line that they take from there."""
    at_end = supply.serving[way, to]
    for line in range(supply.lines):
        leave = to
        while leave > 0 and not (
            supply.serving[way, leave] >> line & 1 and supply.serving[way, leave] & at_end
        ):
            leave -= 1
        leave_at(supply, groups, way, line, leave, to)


@inner
def _reaching(supply: SupplyRecord, groups: Groups, origin: int) -> int:
    """The lines whose riders for the destination in hand stay aboard beyond the origin."""
    reaching = 0
    for line in range(supply.lines):
        reaching |= (groups.leave[line] > origin) << line
    return reaching


@inner
def open_group(supply: SupplyRecord, groups: Groups, usable: int) -> None:
    groups.usable[groups.count] = usable
    groups.count += 1
    for goal in range(2):
        groups.riders[usable, goal] = 0
        for line in range(supply.lines):
            groups.ride[usable, line, goal] = 0
            for second in range(supply.lines):
                groups.change[usable, line, second, goal] = 0


@inner
def sum_groups(
    period: PeriodRecord, supply: SupplyRecord, groups: Groups, misread_down: bool
) -> None:
    """With `misread_down`, a down trip's second ride is timed over the stations of its first."""
    groups.count, groups.flows_ready = 0, False
    seen = 0
    for way in range(2):
        weight, misread = period.legs[way].weight, way == DOWN and misread_down
        for to in range(1, period.stations):
            _route(supply, groups, way, to)
            earliest = to
            for line in range(supply.lines):
                if groups.leave[line]:
                    earliest = min(earliest, groups.leave[line])
            reaching = _reaching(supply, groups, 0)
            for origin in range(to):
                trips, relative = weight[0, origin, to], weight[1, origin, to]
                if origin >= earliest:
                    reaching = _reaching(supply, groups, origin)
                usable = supply.serving[way, origin] & reaching & SUBSETS - 1
                if not seen >> usable & 1:
                    seen |= 1 << usable
                    open_group(supply, groups, usable)
                groups.riders[usable, 0] += trips
                groups.riders[usable, 1] += relative
                rest = usable
                while rest:
                    line = first_line(rest)
                    rest &= rest - 1
                    ride = groups.arrive[line] - supply.clock[way, line, origin]
                    leave = groups.leave[line]
                    if leave < to:
                        second = groups.second[line]
                        if misread:
                            second = fastest_of(supply, way, origin, leave)
                            ride = supply.clock[way, line, leave] - supply.clock[way, line, origin]
                            ride += supply.clock[way, second, leave]
                            ride -= supply.clock[way, second, origin]
                        ride += period.penalty
                        groups.change[usable, line, second, 0] += trips
                        groups.change[usable, line, second, 1] += relative
                    groups.ride[usable, line, 0] += trips * ride
                    groups.ride[usable, line, 1] += relative * ride


@step
def prepare(period: PeriodRecord, supply: SupplyRecord, groups: Groups) -> None:
    sum_groups(period, supply, groups, False)


@step
def work(period: PeriodRecord, supply: SupplyRecord, groups: Groups) -> Work:
    stations, lines = period.stations, supply.lines
    every_route = 3 * stations**2 * (lines + 1)
    return Work(
        prepare=every_route // 2 + 50 * stations,
        objectives=30 + 3 * groups.count * lines,
        peak_load=2 * stations * lines * (1 + groups.count // 2),
        first_peak_load=every_route,
    )


@step
def objectives(period: PeriodRecord, supply: SupplyRecord, groups: Groups) -> tuple[float, float]:
    for line in range(supply.lines):
        groups.headway[line] = period.wait_factor / supply.frequency[line]
    travel_time = deviation = 0.0
    for index in range(groups.count):
        usable = rest = groups.usable[index]
        if usable == 0:
            if groups.riders[0, 0] > 0:
                return IMPOSSIBLE, IMPOSSIBLE
            continue
        waits = period.wait_factor * LINE_COUNT[usable]
        hours, relative = waits * groups.riders[usable, 0], waits * groups.riders[usable, 1]
        together = 0.0
        while rest:
            line = first_line(rest)
            rest &= rest - 1
            own_hours, own_relative = groups.ride[usable, line, 0], groups.ride[usable, line, 1]
            for second in range(supply.lines):
                own_hours += groups.change[usable, line, second, 0] * groups.headway[second]
                own_relative += groups.change[usable, line, second, 1] * groups.headway[second]
            hours += supply.frequency[line] * own_hours
            relative += supply.frequency[line] * own_relative
            together += supply.frequency[line]
        travel_time += hours / together
        deviation += relative / together
    return travel_time, deviation


@inner
def _two_line_bound(period: PeriodRecord, supply: SupplyRecord, groups: Groups, goal: int) -> float:
    high = supply.frequency
    low = supply.low_frequency
    bound = 0.0
    for index in range(groups.count):
        usable = groups.usable[index]
        one = other = 0.0  # Each line's time after boarding, with the shortest second waits.
        for second in range(2):
            one += groups.change[usable, 0, second, goal] * groups.headway[second]
            other += groups.change[usable, 1, second, goal] * groups.headway[second]
        one += groups.ride[usable, 0, goal]
        other += groups.ride[usable, 1, goal]
        waits = period.wait_factor * groups.riders[usable, goal]
        if usable == 3:
            # The mean is least when the faster line has the greatest share that it can have.
            share = high[0] / (high[0] + low[1]) if one < other else low[0] / (low[0] + high[1])
            bound += 2 * waits / (high[0] + high[1]) + other + share * (one - other)
        elif usable:
            bound += waits / high[usable - 1] + one + other
    return bound


@step
def lower_bound(period: PeriodRecord, supply: SupplyRecord, groups: Groups) -> tuple[float, float]:
    for line in range(2):
        groups.headway[line] = period.wait_factor / supply.frequency[line]
    return _two_line_bound(period, supply, groups, 0), _two_line_bound(period, supply, groups, 1)


@inner
def _carry(
    period: PeriodRecord, groups: Groups, ride: tuple[int, int, int, int, int], trips: float
) -> None:
    usable, boarded, ridden, first, last = ride
    flow = groups.flows[usable, boarded, ridden]
    if not groups.ridden[usable, boarded, ridden]:
        groups.ridden[usable, boarded, ridden] = True
        for segment in range(2 * period.stations):
            flow[segment] = 0
    flow[first] += trips
    flow[last] -= trips


@inner
def _prepare_flows(period: PeriodRecord, supply: SupplyRecord, groups: Groups) -> None:
    """Flows as changes from one segment to the next, the down direction after the up."""
    for index in range(groups.count):
        for boarded in range(supply.lines):
            for ridden in range(supply.lines):
                groups.ridden[groups.usable[index], boarded, ridden] = False
    for way in range(2):
        weight, shift = period.legs[way].weight, way * period.stations
        for to in range(1, period.stations):
            _route(supply, groups, way, to)
            for origin in range(to):
                trips = weight[0, origin, to]
                usable = rest = supply.serving[way, origin] & _reaching(supply, groups, origin)
                while rest:
                    line = first_line(rest)
                    rest &= rest - 1
                    leave = shift + groups.leave[line]
                    _carry(period, groups, (usable, line, line, shift + origin, leave), trips)
                    if leave < shift + to:
                        ride = (usable, line, groups.second[line], leave, shift + to)
                        _carry(period, groups, ride, trips)
    groups.flows_ready = True


@step
def peak_load(period: PeriodRecord, supply: SupplyRecord, groups: Groups) -> float:
    if not groups.flows_ready:
        _prepare_flows(period, supply, groups)
    segments = 2 * period.stations
    peak = 0.0
    for ridden in range(supply.lines):
        for segment in range(segments):
            groups.load[segment] = 0
        for index in range(groups.count):
            usable = groups.usable[index]
            together = 0.0
            for line in range(supply.lines):
                together += supply.frequency[line] * (usable >> line & 1)
            for boarded in range(supply.lines):
                if groups.ridden[usable, boarded, ridden]:
                    share = supply.frequency[boarded] / together / supply.frequency[ridden]
                    for segment in range(segments):
                        groups.load[segment] += (
                            share * groups.flows[usable, boarded, ridden, segment]
                        )
        aboard = 0.0
        for segment in range(segments):
            aboard += groups.load[segment]
            peak = max(peak, aboard)
    return peak
