"""Under `strategies`: what other lines at each station would do, for the cost of a few plans.

Other lines at a station change four things, which are taken one at a time and added up:

- Trips that end there. These are worked out in full, for all destinations in one walk back.
- The wait of those who board there, whose onward times are held.
- The dwell of those who ride through.
- The place where riders change. A new stop may be a better one. Those who lose theirs are taken to
  find another as good, as they mostly do. An estimate that is too hopeful costs one evaluation,
  where one that is too gloomy loses a plan.

Each loop runs along a row of destinations, and stores little: stores are what takes the time.
"""

from typing import Annotated, NamedTuple

import numpy as np

from problems.compiled.jit import inner
from problems.compiled.lanes import WIDTH, filled, if_less, least, load, store, total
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

_ByObjective = Annotated[np.ndarray, float, (2, ROW)]
_ByLine = Annotated[np.ndarray, float, (MAX_LINES, 2, ROW)]


class Flows(Record):
    """The last axis is the destination. For the second objective, a flow is its weight in that."""

    # By station and line: the line's clock on arrival, at best, for one who stays aboard.
    onward: Annotated[np.ndarray, float, (ROW, MAX_LINES, ROW)]
    ending: Annotated[np.ndarray, float, (2, 2, ROW)]  # The objectives as they are, and changed.
    # At the station in hand:
    hours: Annotated[np.ndarray, float, (SUBSETS, ROW)]  # The expected trip, by change.
    waiting: _ByObjective
    gap: Annotated[np.ndarray, float, ROW]  # Hours between the buses that are worth taking.
    aboard: _ByLine
    # At a line's last stop: those who left it, its share of those who let it go, and the clock on
    # arrival of one who left. A new stop may be a better place for them to change.
    left: _ByLine
    passed: _ByLine
    changing: Annotated[np.ndarray, float, (MAX_LINES, ROW)]
    # These have no destinations.
    headway: Annotated[np.ndarray, float, SUBSETS]
    stopping: Annotated[np.ndarray, float, (MAX_LINES, 2)]  # A flip's effect on those aboard.


class _Place(NamedTuple):
    way: int
    station: int
    row: int  # Of `onward`.


@inner
def _leaving(period: PeriodRecord, supply: SupplyRecord, place: _Place, line: int) -> float:
    """The line's clock for one who boards it. A new stop would delay its later arrivals."""
    way, station, _ = place
    skips = not supply.serving[way, station] >> line & 1
    return supply.clock[way, line, station] - skips * period.legs[way].dwell[station]


@inner
def _trips(
    period: PeriodRecord, supply: SupplyRecord, flows: Flows, place: _Place, lines: int, into: int
) -> None:
    """Fill a row of `hours` with the expected trips, if just these lines stop."""
    _, station, row = place
    wait, frequency, headway = period.wait_factor, supply.frequency, flows.headway
    blocks, count = range(station & -WIDTH, period.stations, WIDTH), LINE_COUNT[lines]
    if 1 <= count <= 3:  # Every subset is spelled out. A line may stand in twice.
        has_a = lines & -lines
        has_b = (lines ^ has_a) & -(lines ^ has_a) or has_a
        has_c = lines & ~(has_a | has_b) or has_a
        a, b, c = first_line(has_a), first_line(has_b), first_line(has_c)
        at_a, at_b = _leaving(period, supply, place, a), _leaving(period, supply, place, b)
        at_c = _leaving(period, supply, place, c)
        of_a, of_b, of_c = frequency[a], frequency[b], frequency[c]
        gap_a, gap_b, gap_c, gap_all = (
            headway[has_a],
            headway[has_b],
            headway[has_c],
            headway[lines],
        )
        gap_ab, gap_ac, gap_bc = (
            headway[has_a | has_b],
            headway[has_a | has_c],
            headway[has_b | has_c],
        )
        for block in blocks:
            by_a = (load(flows.onward, (row, a, block)) - at_a) * of_a + wait
            hours = by_a * gap_a
            if count > 1:
                by_b = (load(flows.onward, (row, b, block)) - at_b) * of_b
                hours = least(hours, least((by_b + wait) * gap_b, (by_a + by_b) * gap_ab))
                if count > 2:
                    by_c = (load(flows.onward, (row, c, block)) - at_c) * of_c
                    hours = least(hours, least((by_c + wait) * gap_c, (by_a + by_c) * gap_ac))
                    hours = least(hours, (by_b + by_c + wait) * gap_bc)
                    hours = least(hours, (by_a + by_b + by_c) * gap_all)
            store(flows.hours, (into, block), hours)
        return
    for block in blocks:  # Dropping the lines that are slower than the mean ends at the best set.
        hours = filled(IMPOSSIBLE)
        for _ in range(count):
            weighted, together, rest = filled(wait), filled(1 / IMPOSSIBLE), lines
            while rest:
                line = first_line(rest)
                rest &= rest - 1
                via = load(flows.onward, (row, line, block)) - _leaving(period, supply, place, line)
                taken = if_less(via, hours, frequency[line], 0.0)
                weighted, together = weighted + taken * via, together + taken
            hours = least(hours, weighted / together)
        store(flows.hours, (into, block), hours)


@inner
def _walk_back(
    period: PeriodRecord, supply: SupplyRecord, flows: Flows, way: int, change: int
) -> None:
    """Sum the trips to each destination, with the change made at that destination alone.

    With no change, it keeps `onward` for every station. Otherwise it works in one spare row.
    """
    stations, weight, changed = period.stations, period.legs[way].weight, int(change > 0)
    row = stations - 1 + changed
    for block in range(0, stations, WIDTH):
        store(flows.ending, (changed, 0, block), 0.0)
        store(flows.ending, (changed, 1, block), 0.0)
        for line in range(supply.lines):
            store(flows.onward, (row, line, block), IMPOSSIBLE)
    for station in range(stations - 1, -1, -1):
        serving, blocks = supply.serving[way, station], range(station & -WIDTH, stations, WIDTH)
        _trips(period, supply, flows, _Place(way, station, row), serving, 0)
        for block in blocks:
            for objective in range(2):
                index = (changed, objective, block)
                trips = load(flows.hours, (0, block)) * load(weight, (objective, station, block))
                store(flows.ending, index, load(flows.ending, index) + trips)
        before = row if changed else station - 1
        for line in range(supply.lines if station else 0):
            clock, stops = supply.clock[way, line, station], serving >> line & 1
            if stops or not changed:
                changing = clock + period.penalty if stops else IMPOSSIBLE
                for block in blocks:
                    onward = load(flows.onward, (row, line, block))
                    onward = least(onward, load(flows.hours, (0, block)) + changing)
                    store(flows.onward, (before, line, block), onward)
            if station % WIDTH == 0:
                store(flows.onward, (before, line, station - WIDTH), IMPOSSIBLE)
            if stops != change >> line & 1:
                flows.onward[before, line, station] = clock
        row = before


@inner
def _pass_by(
    period: PeriodRecord, supply: SupplyRecord, flows: Flows, place: _Place, line: int
) -> None:
    """What a stop here would do for a line's riders, and for those that it might win."""
    way, station, row = place
    changing = supply.clock[way, line, station] + period.penalty
    dwell, none = filled(period.legs[way].dwell[station]), filled(0.0)
    for objective in range(2):
        effect = none
        for block in range(station & -WIDTH, period.stations, WIDTH):
            index, leaving = (line, objective, block), load(flows.hours, (0, block)) + changing
            later = leaving - load(flows.changing, (line, block))
            longer = least(leaving - load(flows.onward, (row, line, block)), dwell)
            effect = effect + (
                load(flows.aboard, index) * longer
                + load(flows.left, index) * least(later, none)
                + load(flows.passed, index) * least(later + period.penalty, none)
            )
        flows.stopping[line, objective] = total(effect)


@inner
def _set_down(
    period: PeriodRecord, supply: SupplyRecord, flows: Flows, place: _Place, line: int
) -> None:
    """Let riders leave a line to change, and note what skipping this stop would do to them all."""
    way, station, row = place
    changing = supply.clock[way, line, station] + period.penalty
    dwell = period.legs[way].dwell[station]
    for objective in range(2):
        effect = filled(0.0)
        for block in range(station & -WIDTH, period.stations, WIDTH):
            index, leaving = (line, objective, block), load(flows.hours, (0, block)) + changing
            longer = leaving - load(flows.onward, (row, line, block))
            aboard = load(flows.aboard, index)
            left = if_less(longer, -RIDE_TIE, aboard, 0.0)
            effect = effect + (left - aboard) * dwell
            store(flows.left, index, left)
            store(flows.waiting, index[1:], load(flows.waiting, index[1:]) + left)
            if objective:
                store(flows.changing, (line, block), leaving)
        flows.stopping[line, objective] = total(effect)


@inner
def _take_up(
    period: PeriodRecord, supply: SupplyRecord, flows: Flows, place: _Place, line: int
) -> None:
    """Let riders board a line."""
    way, station, row = place
    clock, frequency = supply.clock[way, line, station], supply.frequency[line]
    share = frequency * flows.headway[supply.serving[way, station]]
    for objective in range(2):
        slope = filled(0.0)
        for block in range(station & -WIDTH, period.stations, WIDTH):
            index, hours = (line, objective, block), load(flows.hours, (0, block))
            via, waiting = (
                load(flows.onward, (row, line, block)) - clock,
                load(flows.waiting, index[1:]),
            )
            each_bus = if_less(via, hours, waiting * load(flows.gap, (block,)), 0.0)
            slope = slope + each_bus * (via - hours)
            aboard = load(flows.aboard, index) - load(flows.left, index)
            store(flows.aboard, index, aboard + each_bus * frequency)
            store(flows.passed, index, if_less(via, hours, 0.0, waiting * share))
        supply.effects.frequency[line, objective] += total(slope)


@inner
def _visit(period: PeriodRecord, supply: SupplyRecord, flows: Flows, place: _Place) -> None:
    """Move the riders through a station, and fill in its effects but for trips that end there."""
    (way, station, row), effects, leg = place, supply.effects, period.legs[place.way]
    serving, blocks = supply.serving[way, station], range(station & -WIDTH, period.stations, WIDTH)
    for change in range(1 << supply.lines):
        if effects.changes >> change & 1:
            _trips(period, supply, flows, place, serving ^ change, change)
    for block in blocks:
        together, rest = filled(1 / IMPOSSIBLE), serving
        while rest:
            line = first_line(rest)
            rest &= rest - 1
            via = load(flows.onward, (row, line, block)) - supply.clock[way, line, station]
            hours = load(flows.hours, (0, block))
            together = together + if_less(via, hours, supply.frequency[line], 0.0)
        store(flows.gap, (block,), 1.0 / together)
        for objective in range(2):
            store(flows.waiting, (objective, block), load(leg.weight, (objective, station, block)))
    for line in range(supply.lines):
        if serving >> line & 1:
            _set_down(period, supply, flows, place, line)
        else:
            _pass_by(period, supply, flows, place, line)
    for change in range(1, 1 << supply.lines):
        for objective in range(2 * (effects.changes >> change & 1)):
            longer = filled(0.0)
            for block in blocks:
                hours = load(flows.hours, (change, block)) - load(flows.hours, (0, block))
                starting = load(leg.weight, (objective, station, block))
                waiting = load(flows.waiting, (objective, block))
                longer = longer + least(hours * starting, hours * waiting)
            effect = total(longer)
            for line in range(supply.lines):
                effect += flows.stopping[line, objective] if change >> line & 1 else 0.0
            effects.stops[way, change, station, objective] = effect
    for line in range(supply.lines):
        if serving >> line & 1:
            _take_up(period, supply, flows, place, line)


@inner
def _walk_on(period: PeriodRecord, supply: SupplyRecord, flows: Flows, way: int) -> None:
    stations, leg, effects = period.stations, period.legs[way], supply.effects
    for line in range(supply.lines):
        for objective in range(2):
            effects.pace[way, line, objective] = 0.0
            for block in range(0, stations, WIDTH):
                index = (line, objective, block)
                store(flows.aboard, index, 0.0)
                store(flows.left, index, 0.0)
                store(flows.passed, index, 0.0)
                store(flows.changing, (line, block), 0.0)
    for station in range(stations):
        _visit(period, supply, flows, _Place(way, station, station))
        hop = leg.run[station + 1] - leg.run[station]
        for line in range(supply.lines if station + 1 < stations else 0):
            for objective in range(2):
                aboard = filled(0.0)
                for block in range(
                    station & -WIDTH, stations * (leg.pace[2] != leg.pace[stations]), WIDTH
                ):
                    aboard = aboard + load(flows.aboard, (line, objective, block))
                effects.pace[way, line, objective] += hop * total(aboard)
                arriving = (line, objective, station + 1)
                flows.aboard[arriving] = flows.left[arriving] = flows.passed[arriving] = 0.0


@inner
def fill_effects(period: PeriodRecord, supply: SupplyRecord, flows: Flows) -> int:
    """Returns the work that it took."""
    effects, stations, walks = supply.effects, period.stations, 3
    for subset in range(1, 1 << supply.lines):
        together = 0.0
        for line in range(supply.lines):
            together += supply.frequency[line] * (subset >> line & 1)
        flows.headway[subset] = 1 / together
    for line in range(supply.lines):
        effects.frequency[line, 0] = effects.frequency[line, 1] = 0.0
    for way in range(2):
        for change in range(1 << supply.lines):
            if not effects.changes >> change & 1:
                continue
            walks += 1
            _walk_back(period, supply, flows, way, change)
            if not change:
                _walk_on(period, supply, flows, way)
            for station in range(stations if change else 0):
                for objective in range(2):
                    longer = (
                        flows.ending[1, objective, station] - flows.ending[0, objective, station]
                    )
                    effects.stops[way, change, station, objective] += longer
    return walks * stations * (stations + 60) * supply.lines**2 // 20
