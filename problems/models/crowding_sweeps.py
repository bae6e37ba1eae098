"""The iteration that finds the equilibrium of `crowding`.

A **call** is one line's stop at one station, in one direction. Calls are numbered by direction,
station and line. A **cell** is a call and a block of eight destinations. It holds the share of
those riders who would take the line there, and the share of those aboard who would leave it.

A **sweep** loads the riders by those shares, works out the times that they cause, and moves each
share a step towards the better choice. A share's step grows while it keeps its direction and halves
when it turns, as in Rprop (Riedmiller and Braun 1993). That takes about a third of the sweeps that
averaging the flows does, and ends nearer the limit.

Every function here serves both `Flows`, in a search, and `AnyFlows`, for a plan of any size. So
both give the same figures. moo/explorer/js/crowding.js is their twin.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np

from problems.compiled.jit import inlined, inner
from problems.compiled.lanes import WIDTH, Lanes, filled, if_less, least, load, store, total
from problems.compiled.records import IMPOSSIBLE, MAX_LINES, MAX_STATIONS, ROW
from problems.compiled.typed import Record
from problems.domain.crowding import (
    LEAST_FELT,
    LEAST_RUNNING,
    MOST_SWEEPS,
    OVERFULL_SWEEPS,
    SETTLED_GAP,
    SETTLED_TIME,
)
from problems.domain.tolerances import RIDE_TIE

REACHABLE = 1e15
_INDIFFERENT = 1e-12  # As under `strategies`.
_LONGEST_STOP = 1e6  # Hours. It keeps every trip reachable, whatever the settings.
_FIRST_STEP, _GROWTH, _CUT = 0.6, 1.2, 0.5
_MOST_PASSES = 8  # In sharing out the riders at one station.
_UNROLLED = 3  # Up to so many lines at a station, every subset of them is tried.

# Of a call. Riders an hour get on, get off or STAY aboard. They were shared out at SHARED_AT, which
# is the FELT frequency that they cause, or near it. STOP_TIME is what they add to the stop.
BOARD, ALIGHT, STAY, FELT, SHARED_AT, CLOCK, EMPTY_CLOCK, STOP_TIME = range(8)
# Of a line. From HEADWAY on, they are scratch.
VEHICLES, FREQUENCY, EMPTY_CYCLE, BOARDING, HEADWAY, SUM, START, PACE = range(8)
_ERROR, _SLOPE, _MOVABLE = HEADWAY, START, PACE
# Of a cell. A step has the sign of its direction.
TAKES, TAKE_STEP, LEAVES, LEAVE_STEP = range(4)
# Of the whole. PASSES counts those that `_share_out` repeats.
TRAVEL_TIME, DEVIATION, GAP, PEAK, RIDING, CHANGES, SWEEPS, PASSES = range(8)
_ARRIVED = np.where(np.arange(3 * WIDTH) == WIDTH, 0.0, IMPOSSIBLE)


def _most_cells(stations: int, lines: int) -> int:
    blocks = -(-stations // WIDTH)
    return lines * WIDTH * blocks * (blocks + 1)


class Flows(Record):
    cells: Annotated[np.ndarray, float, (_most_cells(MAX_STATIONS, MAX_LINES), 4, WIDTH)]
    hours: Annotated[np.ndarray, float, (2, ROW, ROW)]  # Direction, station, destination.
    # Likewise: the riders who wait, over the frequency that they feel.
    waits: Annotated[np.ndarray, float, (2, ROW, ROW)]
    # By line and destination: its clock on arrival, at best; or, in loading, the riders aboard.
    onward: Annotated[np.ndarray, float, (MAX_LINES, ROW)]
    calls: Annotated[np.ndarray, float, (2 * ROW * MAX_LINES, 8)]
    by_line: Annotated[np.ndarray, float, (MAX_LINES, 8)]
    sums: Annotated[np.ndarray, float, (MAX_LINES, 2, WIDTH)]
    headway: Annotated[np.ndarray, float, 1 << _UNROLLED]  # By subset of a station's calls.
    whole: Annotated[np.ndarray, float, 8]
    line: Annotated[np.ndarray, int, 2 * ROW * MAX_LINES]  # By call.
    first_call: Annotated[np.ndarray, int, (2, ROW)]
    first_cell: Annotated[np.ndarray, int, (2, ROW)]
    stops: Annotated[np.ndarray, "i1", (2, MAX_LINES, ROW)]
    history: Annotated[np.ndarray, float, MOST_SWEEPS + 1]  # Of travel time.


class AnyFlows(NamedTuple):
    cells: np.ndarray
    hours: np.ndarray
    waits: np.ndarray
    onward: np.ndarray
    calls: np.ndarray
    by_line: np.ndarray
    sums: np.ndarray
    headway: np.ndarray
    whole: np.ndarray
    line: np.ndarray
    first_call: np.ndarray
    first_cell: np.ndarray
    stops: np.ndarray
    history: np.ndarray

    @classmethod
    def blank(cls, stops: np.ndarray, sweeps: int) -> "AnyFlows":
        _, lines, stations = stops.shape
        row = -(-stations // WIDTH) * WIDTH
        floats = [(_most_cells(stations, lines), 4, WIDTH), *[(2, stations, row)] * 2, (lines, row)]
        floats += [(stops.size, 8), (lines, 8), (lines, 2, WIDTH), (1 << _UNROLLED,), (8,)]
        ints = [(stops.size,), *[(2, stations + 1)] * 2]
        arrays = [*map(np.zeros, floats), *(np.zeros(shape, np.int64) for shape in ints)]
        return cls._make([*arrays, stops, np.zeros(sweeps + 1)])


@inner
def lay_out(period: Any, flows: Any, lines: int) -> None:
    """Number the calls of `flows.stops`, and time them without riders."""
    stations, by_line, call, cell = period.stations, flows.by_line, 0, 0
    for line in range(lines):
        by_line[line, EMPTY_CYCLE] = 0.0
    for way in range(2):
        leg = period.legs[way]
        for line in range(lines):
            count = 0
            for station in range(stations):
                count += flows.stops[way, line, station]
            by_line[line, PACE], by_line[line, START] = leg.pace[count], -1.0
            by_line[line, SUM] = 0.0
        for station in range(stations):
            flows.first_call[way, station], flows.first_cell[way, station] = call, cell
            for line in range(lines):
                if flows.stops[way, line, station]:
                    own = by_line[line]
                    if own[START] < 0:
                        own[START] = leg.run[station]
                    clock = (leg.run[station] - own[START]) * own[PACE] + own[SUM]
                    flows.line[call], flows.calls[call, EMPTY_CLOCK] = line, clock
                    own[SUM] += leg.dwell[station]
                    own[HEADWAY] = clock + leg.dwell[station]
                    call += 1
                    cell += (stations - 1) // WIDTH - station // WIDTH + 1
        flows.first_call[way, stations] = call
        for line in range(lines):
            if by_line[line, START] >= 0:
                by_line[line, EMPTY_CYCLE] += by_line[line, HEADWAY] + period.layover / 2


@inlined
def _power(share: float, exponent: float) -> float:
    return (share * share) * (share * share) if exponent == 4 else share**exponent


@inner
def _retime(period: Any, flows: Any, lines: int) -> None:
    """The frequencies, felt frequencies and clocks that the flows cause."""
    calls, by_line, stations = flows.calls, flows.by_line, period.stations
    boarding, alighting, capacity = period.boarding, period.alighting, period.capacity
    for line in range(lines):
        by_line[line, BOARDING] = 0.0
    for call in range(flows.first_call[1, stations]):
        hours = boarding * calls[call, BOARD] + alighting * calls[call, ALIGHT]
        calls[call, STOP_TIME] = hours
        by_line[flows.line[call], BOARDING] += hours
    for line in range(lines):
        vehicles = by_line[line, VEHICLES]
        if vehicles > 0:
            running = max(vehicles - by_line[line, BOARDING], LEAST_RUNNING * vehicles)
            by_line[line, FREQUENCY] = running / by_line[line, EMPTY_CYCLE]
        by_line[line, HEADWAY] = 1 / by_line[line, FREQUENCY]
    riding = peak = boarded = 0.0
    for way in range(2):
        for line in range(lines):
            by_line[line, SUM] = 0.0
        for call in range(flows.first_call[way, 0], flows.first_call[way, stations]):
            own, line = calls[call], flows.line[call]
            frequency, headway = by_line[line, FREQUENCY], by_line[line, HEADWAY]
            own[CLOCK] = own[EMPTY_CLOCK] + by_line[line, SUM]
            own[STOP_TIME] = min(own[STOP_TIME] * headway, _LONGEST_STOP)
            by_line[line, SUM] += own[STOP_TIME]
            room = frequency * capacity - own[STAY]
            taken = own[BOARD] / room if own[BOARD] < room else 1.0
            own[FELT] = frequency * max(1 - _power(taken, period.exponent), LEAST_FELT)
            riding += (own[ALIGHT] - own[BOARD]) * own[CLOCK]
            boarded += own[BOARD]
            peak = max(peak, (own[STAY] + own[BOARD]) * headway)
    whole = flows.whole
    whole[RIDING], whole[PEAK], whole[CHANGES] = riding, peak, boarded - period.trips


@inlined
def arrived(station: int, block: int) -> Lanes:
    """0 for the destination that is this station, and IMPOSSIBLE for the rest of the block."""
    return load(_ARRIVED, (min(WIDTH + block - station, 2 * WIDTH),))


@inlined
def _best_wait(period: Any, flows: Any, first: int, count: int, block: int) -> Lanes:
    """Hours to a block of destinations, from a station with so many calls."""
    calls, onward, hours = flows.calls, flows.onward, filled(IMPOSSIBLE)
    if count <= _UNROLLED:
        one = two = filled(0.0)
        if count > 0:
            one = load(onward, (flows.line[first], block)) - calls[first, CLOCK]
            one = one * calls[first, FELT] + period.wait_factor
            hours = one * flows.headway[1]
        if count > 1:
            two = load(onward, (flows.line[first + 1], block)) - calls[first + 1, CLOCK]
            two = two * calls[first + 1, FELT]
            hours = least(hours, (two + period.wait_factor) * flows.headway[2])
            hours = least(hours, (one + two) * flows.headway[3])
        if count > 2:
            three = load(onward, (flows.line[first + 2], block)) - calls[first + 2, CLOCK]
            three = three * calls[first + 2, FELT]
            alone = (three + period.wait_factor) * flows.headway[4]
            hours = least(hours, least(alone, (one + three) * flows.headway[5]))
            with_two = (two + three + period.wait_factor) * flows.headway[6]
            hours = least(hours, least(with_two, (one + two + three) * flows.headway[7]))
        return hours
    # Dropping the lines that are slower than the mean ends at the optimal set.
    for _ in range(count):
        weighted, together, before = filled(period.wait_factor), filled(0.0), hours
        for call in range(first, first + count):
            via = load(onward, (flows.line[call], block)) - calls[call, CLOCK]
            felt = if_less(least(hours, filled(REACHABLE)), via, 0.0, calls[call, FELT])
            weighted, together = weighted + felt * via, together + felt
        hours = least(weighted / together, hours)
        if total(if_less(hours, before, 1.0, 0.0)) == 0:
            break
    return hours


@inlined
def _nudge(cells: Any, cell: int, part: int, sign: Lanes, most: float) -> None:
    """Step a share in the direction of `sign`, by at most `most`; or, if that is 1, all the way."""
    if most == 1:
        store(cells, (cell, part, 0), if_less(0.0, sign, 1.0, 0.0))
        store(cells, (cell, part + 1, 0), sign * _FIRST_STEP)
    else:
        step = load(cells, (cell, part + 1, 0)) * sign
        step = least(step * if_less(0.0, step, _GROWTH, -_CUT), filled(most)) * sign
        share = least(load(cells, (cell, part, 0)) + step, filled(1.0))
        store(cells, (cell, part, 0), if_less(share, 0.0, 0.0, share))
        store(cells, (cell, part + 1, 0), step)


@inlined
def _choose_at(
    period: Any, flows: Any, at: tuple[int, int], count: int, most: float, sums: Any
) -> tuple[Lanes, Lanes, Lanes]:
    """Add a station's part to travel time, deviation, and the headways that the flows wait."""
    calls, cells, onward, (way, station) = flows.calls, flows.cells, flows.onward, at
    first, cell = flows.first_call[way, station], flows.first_cell[way, station]
    travel_time, deviation, waits = sums
    for subset in range(1, 1 << count if count <= _UNROLLED else 0):
        together = 0.0
        for place in range(count):
            if subset >> place & 1:
                together += calls[first + place, FELT]
        flows.headway[subset] = 1 / together
    weight = period.legs[way].weight
    for block in range(station & -WIDTH, period.stations, WIDTH):
        hours = _best_wait(period, flows, first, count, block)
        store(flows.hours, (way, station, block), hours)
        travel_time = travel_time + hours * load(weight, (0, station, block))
        deviation = deviation + hours * load(weight, (1, station, block))
        bar, wait = least(hours - _INDIFFERENT, filled(REACHABLE)), filled(0.0)
        hours = least(hours + period.penalty, arrived(station, block))
        for call in range(first, first + count):
            line, clock = flows.line[call], calls[call, CLOCK]
            best, changing = load(onward, (line, block)), hours + clock
            store(onward, (line, block), least(best, changing))
            if 0 < most < 1:
                own = load(cells, (cell, TAKES, 0)) * (calls[call, SHARED_AT] / calls[call, FELT])
                wait = if_less(wait, own, own, wait)
            if most == 1 or (most > 0 and count > 1):  # One line leaves no choice.
                _nudge(cells, cell, TAKES, if_less(best - clock, bar, 1.0, -1.0), most)
                _nudge(cells, cell, LEAVES, if_less(changing, best - RIDE_TIE, 1.0, -1.0), most)
            cell += 1
        if 0 < most < 1:
            waits = waits + wait * load(flows.waits, (way, station, block))
    return travel_time, deviation, waits


@inner
def choose(period: Any, flows: Any, lines: int, most: float) -> None:
    """The objectives of everyone's best strategy at the present times, and the flows' gap.

    The shares move by at most `most`. With 0 or 1 there are no flows yet, and the gap is void.
    """
    sums = filled(0.0), filled(0.0), filled(0.0)
    for way in range(2):
        for line in range(lines):
            for block in range(0, period.stations, WIDTH):
                store(flows.onward, (line, block), IMPOSSIBLE)
        for station in range(period.stations - 1, -1, -1):
            count = flows.first_call[way, station + 1] - flows.first_call[way, station]
            if count == 1:  # A constant lets the compiler unroll the loops over calls.
                sums = _choose_at(period, flows, (way, station), 1, most, sums)
            elif count == 2:
                sums = _choose_at(period, flows, (way, station), 2, most, sums)
            elif count == 3:
                sums = _choose_at(period, flows, (way, station), 3, most, sums)
            else:
                sums = _choose_at(period, flows, (way, station), count, most, sums)
    whole = flows.whole
    whole[TRAVEL_TIME], whole[DEVIATION] = total(sums[0]), total(sums[1])
    spent = whole[RIDING] + period.penalty * whole[CHANGES] + period.wait_factor * total(sums[2])
    whole[GAP] = spent / whole[TRAVEL_TIME] - 1 if whole[TRAVEL_TIME] else 0.0


@inlined
def _felt_together(flows: Any, first: int, cell: int, count: int) -> Lanes:
    """The frequency of the lines that riders take. Where they take none, it is endless."""
    together = filled(0.0)
    for place in range(count):
        takes = load(flows.cells, (cell + place, TAKES, 0))
        together = together + takes * flows.calls[first + place, SHARED_AT]
    return if_less(0.0, together, together, np.inf)


@inner
def _correct(period: Any, flows: Any, first: int, count: int, tolerance: float) -> bool:
    """A step of Newton's method towards felt frequencies that cause themselves, unless they do.

    A line's movable riders go to the others in proportion to theirs, which is exact for two lines.
    """
    calls, by_line, exponent, worst = flows.calls, flows.by_line, period.exponent, 0.0
    for call in range(first, first + count):
        own, line = calls[call], by_line[flows.line[call]]
        frequency, places = line[FREQUENCY], line[FREQUENCY] * period.capacity
        room = max(places - own[STAY], 1e-6 * places)
        taken = own[BOARD] / room
        power = _power(min(taken, 1.0), exponent)
        felt = frequency * (1 - power - exponent * max(taken - 1, 0.0))  # Straight on past full.
        line[_SLOPE] = frequency * exponent * power / max(min(own[BOARD], room), 1e-300)
        if felt < LEAST_FELT * frequency and own[SHARED_AT] <= 1.0001 * LEAST_FELT * frequency:
            felt, line[_SLOPE] = own[SHARED_AT], 0.0
        line[_ERROR] = felt - own[SHARED_AT]
        worst = max(worst, abs(line[_ERROR]) - tolerance * own[SHARED_AT])
    if worst == 0:
        return False
    movable = squares = 0.0
    for place in range(count):
        riders = by_line[flows.line[first + place], _MOVABLE] = total(
            load(flows.sums, (place, 1, 0))
        )
        movable, squares = movable + riders, squares + riders * riders
    if movable < 1e-9:
        return False
    scale = 1 / max(1 - squares / (movable * movable), 0.25)
    errors = felts = worst = 0.0
    for call in range(first, first + count):
        shared_at, line = calls[call, SHARED_AT], by_line[flows.line[call]]
        line[_MOVABLE] *= scale
        weight = line[_MOVABLE] / (shared_at + line[_SLOPE] * line[_MOVABLE])
        errors, felts = errors + weight * line[_ERROR], felts + weight * shared_at
    common = errors / felts  # The share by which all the frequencies move together.
    for call in range(first, first + count):
        own, line = calls[call], by_line[flows.line[call]]
        line[_ERROR] -= own[SHARED_AT] * common
        line[_ERROR] /= own[SHARED_AT] + line[_SLOPE] * line[_MOVABLE]
        effect = line[_SLOPE] / own[SHARED_AT] + 1 / max(own[BOARD], 1e-300)
        worst = max(worst, abs(line[_ERROR]) * line[_MOVABLE] * effect)
    if worst < tolerance:
        return False
    for call in range(first, first + count):
        own, line = calls[call], by_line[flows.line[call]]
        apart = min(4.0, max(0.25, 1 + line[_ERROR] / max(1.0, 1 + common)))
        felt = own[SHARED_AT] * max(0.25, 1 + common) * apart
        own[SHARED_AT] = min(line[FREQUENCY], max(LEAST_FELT * line[FREQUENCY], felt))
    return True


@inlined
def _share_out(period: Any, flows: Any, at: tuple[int, int], count: int, tolerance: float) -> None:
    """Find the boardings at a station, by the frequencies that those boardings leave riders."""
    sums, (way, station) = flows.sums, at
    first = flows.first_call[way, station]
    for repeats in range(_MOST_PASSES + 1):
        cell = flows.first_cell[way, station]
        for place in range(count):
            store(sums, (place, 0, 0), 0.0)
            store(sums, (place, 1, 0), 0.0)
        for block in range(station & -WIDTH, period.stations, WIDTH):
            waiting = load(flows.waits, (way, station, block))
            headway = 1.0 / _felt_together(flows, first, cell, count)
            for place in range(count):
                share = load(flows.cells, (cell, TAKES, 0)) * flows.calls[first + place, SHARED_AT]
                share = share * headway
                riders = waiting * share
                store(sums, (place, 0, 0), load(sums, (place, 0, 0)) + riders)
                store(sums, (place, 1, 0), load(sums, (place, 1, 0)) + riders * (1.0 - share))
                cell += 1
        for place in range(count):
            flows.calls[first + place, BOARD] = total(load(sums, (place, 0, 0)))
        if repeats == _MOST_PASSES or not _correct(period, flows, first, count, tolerance):
            return
        flows.whole[PASSES] += 1


@inlined
def _load_at(period: Any, flows: Any, at: tuple[int, int], count: int, tolerance: float) -> None:
    calls, cells, aboard, sums, (way, station) = (
        flows.calls,
        flows.cells,
        flows.onward,
        flows.sums,
        at,
    )
    first, cell = flows.first_call[way, station], flows.first_cell[way, station]
    for place in range(count):
        store(sums, (place, 0, 0), 0.0)
    for block in range(station & -WIDTH, period.stations, WIDTH):
        waiting = load(period.legs[way].weight, (0, station, block))
        for place in range(count):
            index = flows.line[first + place], block
            leaving = load(aboard, index) * load(cells, (cell, LEAVES, 0))
            store(aboard, index, load(aboard, index) - leaving)
            store(sums, (place, 0, 0), load(sums, (place, 0, 0)) + leaving)
            waiting = waiting + leaving
            cell += 1
        store(flows.waits, (way, station, block), waiting)
    for place in range(count):
        own = calls[first + place]
        own[ALIGHT], own[SHARED_AT] = total(load(sums, (place, 0, 0))), own[FELT]
        own[STAY] = max(0.0, flows.by_line[flows.line[first + place], SUM] - own[ALIGHT])
    _share_out(period, flows, at, count, tolerance)
    cell = flows.first_cell[way, station]
    for block in range(station & -WIDTH, period.stations, WIDTH):
        wait = load(flows.waits, (way, station, block)) / _felt_together(flows, first, cell, count)
        store(flows.waits, (way, station, block), wait)
        for call in range(first, first + count):
            index = flows.line[call], block
            boarding = wait * (load(cells, (cell, TAKES, 0)) * calls[call, SHARED_AT])
            store(aboard, index, load(aboard, index) + boarding)
            cell += 1
    for call in range(first, first + count):
        flows.by_line[flows.line[call], SUM] = calls[call, STAY] + calls[call, BOARD]


@inlined
def _load_alone(period: Any, flows: Any, way: int, station: int) -> None:
    """`_load_at` a station with one call, where there is nothing to share out."""
    call, cell = flows.first_call[way, station], flows.first_cell[way, station]
    own, line, on, off = flows.calls[call], flows.line[call], filled(0.0), filled(0.0)
    headway = 1 / own[FELT]
    for block in range(station & -WIDTH, period.stations, WIDTH):
        aboard = load(flows.onward, (line, block))
        leaving = aboard * load(flows.cells, (cell, LEAVES, 0))
        boarding = load(period.legs[way].weight, (0, station, block)) + leaving
        boarding = boarding * load(flows.cells, (cell, TAKES, 0))
        store(flows.onward, (line, block), aboard - leaving + boarding)
        store(flows.waits, (way, station, block), boarding * headway)
        on, off, cell = on + boarding, off + leaving, cell + 1
    own[BOARD], own[ALIGHT], own[SHARED_AT] = total(on), total(off), own[FELT]
    own[STAY] = max(0.0, flows.by_line[line, SUM] - own[ALIGHT])
    flows.by_line[line, SUM] = own[STAY] + own[BOARD]


@inner
def load_riders(period: Any, flows: Any, lines: int) -> None:
    """The first half of a sweep: new flows, by the present shares."""
    flows.whole[SWEEPS] += 1
    tolerance = max(3e-5, 0.2 / (1 << int(min(flows.whole[SWEEPS], 20))))
    for way in range(2):
        for line in range(lines):
            flows.by_line[line, SUM] = 0.0
            for block in range(0, period.stations, WIDTH):
                store(flows.onward, (line, block), 0.0)
        for station in range(period.stations):
            count = flows.first_call[way, station + 1] - flows.first_call[way, station]
            if count == 1:
                _load_alone(period, flows, way, station)
            elif count == 2:
                _load_at(period, flows, (way, station), 2, tolerance)
            elif count == 3:
                _load_at(period, flows, (way, station), 3, tolerance)
            else:
                _load_at(period, flows, (way, station), count, tolerance)
    _retime(period, flows, lines)


@inner
def respond(period: Any, flows: Any, lines: int) -> bool:
    """The second half of a sweep. Returns whether the flows have settled.

    A gap just under SETTLED_GAP can hide an error of 0.1%, so early sweeps ask for a fifth of it.
    And endless waits for a bus that is overfull for a while can hide any gap.
    """
    whole, sweeps = flows.whole, int(flows.whole[SWEEPS])
    choose(period, flows, lines, 4 / (sweeps + 7))
    travel_time = flows.history[sweeps] = whole[TRAVEL_TIME]
    moved = abs(travel_time - flows.history[sweeps // 2])
    wanted = SETTLED_GAP * min(1.0, max(0.2, sweeps / 150))
    if whole[PEAK] > period.capacity and sweeps < OVERFULL_SWEEPS:
        return False
    return whole[GAP] < wanted and moved <= SETTLED_TIME * travel_time


@inner
def empty(period: Any, flows: Any, lines: int) -> None:
    """Start from empty buses, with everyone on their best strategy for those."""
    for call in range(flows.first_call[1, period.stations]):
        flows.calls[call, BOARD] = flows.calls[call, ALIGHT] = flows.calls[call, STAY] = 0.0
    _retime(period, flows, lines)
    choose(period, flows, lines, 1.0)
    flows.whole[SWEEPS], flows.history[0] = 0, flows.whole[TRAVEL_TIME]
