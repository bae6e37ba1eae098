"""The model `strategies`: optimal strategies (Spiess and Florian 1989) on a corridor.

Riders board the first vehicle of the set of lines that serves them best, and change as often as
pays. Walking back from a destination, each line keeps the best of its later stops as a running
minimum, so a plan costs stations² x lines. The search handles eight destinations at once.
"""

from typing import Annotated

import numpy as np

from problems.compiled.jit import inner, kernel, step
from problems.compiled.lanes import WIDTH, Lanes, filled, if_less, least, load, store, total
from problems.compiled.records import (
    IMPOSSIBLE,
    LINE_COUNT,
    MAX_LINES,
    ROW,
    SUBSETS,
    PeriodRecord,
    SupplyRecord,
    first_line,
)
from problems.compiled.typed import Record
from problems.domain.tolerances import RIDE_TIE
from problems.models.interface import (
    CHANGERS,
    CHANGES,
    RIDING,
    WAITING,
    LegSupply,
    Model,
    Riders,
    Shortcuts,
    Work,
    leg_by_leg,
)
from problems.models.plain import strategies as plain
from problems.models.plain.strategies import INDIFFERENT, REACHABLE
from problems.models.strategies_effects import Flows, fill_effects

_LAST = 1 << MAX_LINES - 1  # Stands in where a station has too few lines to name.

_ByStop = Annotated[np.ndarray, float, (ROW, MAX_LINES, WIDTH)]


class Blocks(Record):
    # By line and destination: the line's clock on arrival, at best.
    onward: Annotated[np.ndarray, float, (MAX_LINES, ROW)]
    # For the loads of one block of destinations:
    via: _ByStop  # Hours to go for one who boards here.
    share: _ByStop
    alight: _ByStop
    flow: _ByStop
    aboard: Annotated[np.ndarray, float, (MAX_LINES, WIDTH)]
    arrived: Annotated[np.ndarray, float, 2 * ROW]  # IMPOSSIBLE, but for one; see `prepare`.
    headway: Annotated[np.ndarray, float, SUBSETS]
    flows: Flows


@kernel
def _assign(supply: LegSupply, riders: Riders, scratch: np.ndarray) -> None:
    stops, clock, frequency = supply.stops, supply.clock, supply.frequency
    lines, stations = stops.shape
    via, alight, state = scratch[0], scratch[1], scratch[2]
    for to in range(1, stations):
        for line in range(lines):
            state[line, 0] = clock[line, to] if stops[line, to] else IMPOSSIBLE
            alight[line, to] = 1.0
        for station in range(to - 1, -1, -1):
            for line in range(lines):
                onward = state[line, 0] if stops[line, station] else IMPOSSIBLE
                via[line, station] = onward - clock[line, station]
            # Dropping the lines that are slower than the mean ends at the optimal set.
            hours = REACHABLE
            for _ in range(lines):
                weighted, together = supply.wait_factor, 0.0
                for line in range(lines):
                    if via[line, station] <= hours:
                        weighted += frequency[line] * via[line, station]
                        together += frequency[line]
                if together == 0 or weighted / together >= hours:
                    break
                hours = weighted / together
            hours = riders.hours[station, to] = hours if hours < REACHABLE else IMPOSSIBLE
            for line in range(lines):
                alight[line, station] = 0.0
                if stops[line, station]:
                    changing = clock[line, station] + supply.penalty + hours
                    alight[line, station] = changing < state[line, 0] - RIDE_TIE
                    state[line, 0] = min(state[line, 0], changing)

        for line in range(lines):
            state[line, 0] = state[line, 1] = 0.0  # All aboard, and those yet to change.
        for station in range(to):
            bar = min(riders.hours[station, to] - INDIFFERENT, REACHABLE)
            fresh = waiting = supply.demand[station, to]
            together = 0.0
            for line in range(lines):
                if alight[line, station]:
                    waiting += state[line, 0]
                    riders.totals[CHANGES] += state[line, 0]
                    riders.totals[CHANGERS] += state[line, 1]
                    state[line, 0] = state[line, 1] = 0.0
                if via[line, station] < bar:
                    together += frequency[line]
            if together:
                riders.totals[WAITING] += waiting * supply.wait_factor / together
            for line in range(lines):
                if via[line, station] < bar:
                    share = frequency[line] / together
                    riders.boardings[line, station] += waiting * share
                    state[line, 0] += waiting * share
                    state[line, 1] += fresh * share
                riders.flow[line, station] += state[line, 0]
                hop = clock[line, station + 1] - clock[line, station]
                riders.totals[RIDING] += state[line, 0] * hop


def assign_leg(supply: LegSupply) -> Riders:
    riders = Riders.none(supply)
    _assign(supply, riders, np.zeros((3, *supply.stops.shape)))
    return riders


@step
def prepare(period: PeriodRecord, supply: SupplyRecord, scratch: Blocks) -> None:
    # Read at ROW + destination - station, this makes a change at the destination itself free.
    if scratch.arrived[0] == 0:
        for index in range(2 * ROW):
            scratch.arrived[index] = IMPOSSIBLE
    scratch.arrived[ROW] = -period.penalty


@step
def work(period: PeriodRecord, supply: SupplyRecord, scratch: Blocks) -> Work:
    stations = period.stations
    once = 60 + stations * (stations + 30) * supply.lines**2 // 20
    return Work(prepare=20 * stations, objectives=once, peak_load=7 * once, first_peak_load=0)


@inner
def _best_wait(
    period: PeriodRecord, supply: SupplyRecord, scratch: Blocks, way: int, station: int, block: int
) -> Lanes:
    """Hours to a block of destinations, for any number of lines at the station.

    The optimal set is all the lines that are no slower than some line, so try each as that line.
    """
    serving = rest = supply.serving[way, station]
    while rest:
        line = first_line(rest)
        rest &= rest - 1
        via = load(scratch.onward, (line, block)) - supply.clock[way, line, station]
        store(scratch.via, (station, line, 0), via)
    hours, candidates = filled(IMPOSSIBLE), serving
    while candidates:
        slowest = load(scratch.via, (station, first_line(candidates), 0))
        candidates &= candidates - 1
        weighted, together, rest = filled(period.wait_factor), filled(0.0), serving
        while rest:
            line = first_line(rest)
            rest &= rest - 1
            via = load(scratch.via, (station, line, 0))
            frequency = if_less(slowest, via, 0.0, supply.frequency[line])
            weighted, together = weighted + frequency * via, together + frequency
        hours = least(hours, weighted / together)
    return least(hours, load(scratch.arrived, (ROW + block - station,)))


@step
def objectives(period: PeriodRecord, supply: SupplyRecord, scratch: Blocks) -> tuple[float, float]:
    stations, wait, penalty = period.stations, period.wait_factor, period.penalty
    onward, frequency, headway = scratch.onward, supply.frequency, scratch.headway
    for subset in range(1, 1 << supply.lines):
        together = 0.0
        for line in range(supply.lines):
            together += frequency[line] * (subset >> line & 1)
        headway[subset] = 1 / together
    travel_time = deviation = filled(0.0)
    for way in range(2):
        weight = period.legs[way].weight
        for line in range(supply.lines):
            for block in range(0, stations, WIDTH):
                store(onward, (line, block), IMPOSSIBLE)
        for station in range(stations - 1, -1, -1):
            # Up to three lines, a, b and c, are worth spelling out: every subset, no division.
            serving = supply.serving[way, station]
            count = LINE_COUNT[serving]
            has_a = serving & -serving
            has_b = (serving ^ has_a) & -(serving ^ has_a)
            has_c = serving ^ has_a ^ has_b
            a, b, c = (
                first_line(has_a | _LAST),
                first_line(has_b | _LAST),
                first_line(has_c | _LAST),
            )
            at_a, at_b = supply.clock[way, a, station], supply.clock[way, b, station]
            at_c = supply.clock[way, c, station]
            for block in range(station & -WIDTH, stations, WIDTH):
                hours = load(scratch.arrived, (ROW + block - station,))
                if count == 1:
                    on_a = load(onward, (a, block))
                    hours = least(hours, on_a + (wait * headway[has_a] - at_a))
                    store(onward, (a, block), least(on_a, hours + (at_a + penalty)))
                elif 2 <= count <= 3:
                    on_a, on_b = load(onward, (a, block)), load(onward, (b, block))
                    by_a = (on_a - at_a) * frequency[a] + wait
                    by_b = (on_b - at_b) * frequency[b]
                    hours = least(hours, by_a * headway[has_a])
                    hours = least(hours, (by_b + wait) * headway[has_b])
                    hours = least(hours, (by_a + by_b) * headway[has_a | has_b])
                    if count == 3:
                        on_c = load(onward, (c, block))
                        by_c = (on_c - at_c) * frequency[c]
                        with_c = least(
                            least(
                                (by_c + wait) * headway[has_c],
                                (by_a + by_c) * headway[has_a | has_c],
                            ),
                            least(
                                (by_b + by_c + wait) * headway[has_b | has_c],
                                (by_a + by_b + by_c) * headway[serving],
                            ),
                        )
                        hours = least(hours, with_c)
                        store(onward, (c, block), least(on_c, hours + (at_c + penalty)))
                    store(onward, (a, block), least(on_a, hours + (at_a + penalty)))
                    store(onward, (b, block), least(on_b, hours + (at_b + penalty)))
                else:
                    hours, rest = _best_wait(period, supply, scratch, way, station, block), serving
                    while rest:
                        line = first_line(rest)
                        rest &= rest - 1
                        changing = hours + (supply.clock[way, line, station] + penalty)
                        store(onward, (line, block), least(load(onward, (line, block)), changing))
                travel_time = travel_time + hours * load(weight, (0, station, block))
                deviation = deviation + hours * load(weight, (1, station, block))
    if total(deviation) > REACHABLE:
        return IMPOSSIBLE, IMPOSSIBLE
    return total(travel_time), total(deviation)


@inner
def _choose(
    period: PeriodRecord, supply: SupplyRecord, scratch: Blocks, way: int, block: int
) -> None:
    """For a block of destinations: each line's share of boardings, and where its riders leave."""
    for line in range(supply.lines):
        store(scratch.onward, (line, block), IMPOSSIBLE)
    for station in range(min(block + WIDTH, period.stations) - 1, -1, -1):
        hours = _best_wait(period, supply, scratch, way, station, block)
        bar = least(hours - INDIFFERENT, filled(REACHABLE))
        together = filled(1e-300)
        for line in range(supply.lines):
            if supply.serving[way, station] >> line & 1:
                taken = if_less(
                    load(scratch.via, (station, line, 0)), bar, supply.frequency[line], 0.0
                )
                store(scratch.share, (station, line, 0), taken)
                together = together + taken
                onward = load(scratch.onward, (line, block))
                changing = hours + (supply.clock[way, line, station] + period.penalty)
                leaves = if_less(changing, onward - RIDE_TIE, 1.0, 0.0)
                store(scratch.alight, (station, line, 0), leaves)
                store(scratch.onward, (line, block), least(onward, changing))
        for line in range(supply.lines):
            if supply.serving[way, station] >> line & 1:
                index = (station, line, 0)
                store(scratch.share, index, load(scratch.share, index) / together)


@step
def peak_load(period: PeriodRecord, supply: SupplyRecord, scratch: Blocks) -> float:
    peak = 0.0
    for way in range(2):
        weight = period.legs[way].weight
        for station in range(period.stations):
            for line in range(supply.lines):
                store(scratch.flow, (station, line, 0), 0.0)
        for block in range(0, period.stations, WIDTH):
            _choose(period, supply, scratch, way, block)
            for line in range(supply.lines):
                store(scratch.aboard, (line, 0), 0.0)
            for station in range(min(block + WIDTH, period.stations)):
                serving = supply.serving[way, station]
                waiting = load(weight, (0, station, block))
                for line in range(supply.lines):
                    if serving >> line & 1:
                        aboard = load(scratch.aboard, (line, 0))
                        leaving = aboard * load(scratch.alight, (station, line, 0))
                        store(scratch.aboard, (line, 0), aboard - leaving)
                        waiting = waiting + leaving
                for line in range(supply.lines):
                    if serving >> line & 1:
                        index = (station, line, 0)
                        aboard = load(scratch.aboard, (line, 0)) + waiting * load(
                            scratch.share, index
                        )
                        store(scratch.aboard, (line, 0), aboard)
                        store(scratch.flow, index, load(scratch.flow, index) + aboard)
        for station in range(period.stations):
            for line in range(supply.lines):
                peak = max(
                    peak, total(load(scratch.flow, (station, line, 0))) / supply.frequency[line]
                )
    return peak


@step
def effects(period: PeriodRecord, supply: SupplyRecord, scratch: Blocks) -> int:
    return fill_effects(period, supply, scratch.flows)


STRATEGIES = Model(
    **plain.STRATEGIES.traits,
    assign=leg_by_leg(assign_leg),
    objectives=objectives,
    peak_load=peak_load,
    prepare=prepare,
    work=work,
    # More departures never make a trip slower, so the highest frequencies give the bound.
    lower_bound=objectives,
    shortcuts=Shortcuts(0, {"prepare": prepare, "objectives": objectives}, {"effects": effects}),
    scratch=Blocks,
)
