"""Under `strategies`: what other lines at each station would do, for the cost of a few plans.

Other lines at a station change four things, which are taken one at a time and added up:

- Trips that end there. These are worked out in full, for all destinations in one walk back.
- The wait of those who board there, whose onward times are held.
- The dwell of those who ride through.
- The place where riders change. A new stop may be a better one. Those who lose theirs ride on,
  change earlier or take another line, whichever costs least.
"""

from typing import Annotated

import numpy as np

from problems.compiled.jit import inlined, inner
from problems.compiled.lanes import WIDTH, filled, if_less, least, load, store, total
from problems.compiled.records import (
    IMPOSSIBLE,
    MAX_LINES,
    ROW,
    SUBSETS,
    PeriodRecord,
    SupplyRecord,
)
from problems.compiled.typed import Record
from problems.domain.tolerances import RIDE_TIE

_USUAL_LINES = 3  # For so many, the loops over lines and their subsets are unrolled.

_Rows = Annotated[np.ndarray, float, (MAX_LINES, 2, ROW)]  # Line, objective, destination.
_Sums = Annotated[np.ndarray, float, (MAX_LINES, 2, WIDTH)]


class Flows(Record):
    """A flow is riders, or for the second objective their weight in it."""

    # Station, line, destination: the line's clock on arrival, at best, for one who stays aboard.
    onward: Annotated[np.ndarray, float, (ROW, MAX_LINES, ROW)]
    aboard: _Rows
    fallback: _Rows  # What it would cost those aboard to have left earlier, or not boarded.
    # At the line's last stop: those who left it, its share of those who let it go, and the clock
    # on arrival of one who left. A new stop may be a better place for them to change.
    left: _Rows
    passed: _Rows
    changing: Annotated[np.ndarray, float, (MAX_LINES, ROW)]
    ending: Annotated[np.ndarray, float, (2, 2, ROW)]  # Trips by destination: as is, and changed.
    # For one block of destinations, by set of lines: the best trip, and its sum before dividing.
    hours: Annotated[np.ndarray, float, (SUBSETS, WIDTH)]
    weighted: Annotated[np.ndarray, float, (SUBSETS, WIDTH)]
    via: Annotated[np.ndarray, float, (MAX_LINES, WIDTH)]
    # Sums over one station's blocks, and then over one direction's stations.
    boarding: Annotated[np.ndarray, float, (SUBSETS, 2, WIDTH)]
    stopping: _Sums
    frequency: _Sums
    pace: _Sums
    headway: Annotated[np.ndarray, float, SUBSETS]


@inlined
def _choices(
    period: PeriodRecord,
    supply: SupplyRecord,
    flows: Flows,
    place: tuple[int, int, int, int],
    lines: int,
) -> None:
    """Fill `flows.hours`: the expected trip from a station, were each set of lines to stop."""
    way, station, row, block = place
    store(flows.weighted, (0, 0), period.wait_factor)
    store(flows.hours, (0, 0), IMPOSSIBLE)
    for line in range(lines):
        via = load(flows.onward, (row, line, block)) - supply.clock[way, line, station]
        store(flows.via, (line, 0), via)
        share, own = via * supply.frequency[line], 1 << line
        for earlier in range(own):
            weighted = load(flows.weighted, (earlier, 0)) + share
            hours = least(weighted * flows.headway[own + earlier], load(flows.hours, (earlier, 0)))
            for other in range(line):
                if earlier >> other & 1:
                    hours = least(hours, load(flows.hours, (own + earlier - (1 << other), 0)))
            store(flows.weighted, (own + earlier, 0), weighted)
            store(flows.hours, (own + earlier, 0), hours)


@inlined
def _walk_back(
    period: PeriodRecord, supply: SupplyRecord, flows: Flows, way: int, change: int, lines: int
) -> None:
    """Sum the trips to each destination, with the lines in `change` flipped there alone.

    With no change, it keeps `onward` for every station. Otherwise it works in a spare row.
    """
    stations, weight, changed = period.stations, period.legs[way].weight, int(change > 0)
    row = stations if changed else stations - 1
    for block in range(0, stations, WIDTH):
        for objective in range(2):
            store(flows.ending, (changed, objective, block), 0.0)
        for line in range(lines):
            store(flows.onward, (row, line, block), IMPOSSIBLE)
    for station in range(stations - 1, -1, -1):
        serving = supply.serving[way, station]
        before = row if changed or station == 0 else station - 1
        for block in range(station & -WIDTH, stations, WIDTH):
            _choices(period, supply, flows, (way, station, row, block), lines)
            hours = load(flows.hours, (serving, 0))
            for objective in range(2):
                index = (changed, objective, block)
                trips = hours * load(weight, (objective, station, block))
                store(flows.ending, index, load(flows.ending, index) + trips)
            for line in range(lines if station else 0):
                skipped = 0.0 if serving >> line & 1 else IMPOSSIBLE
                changing = hours + (supply.clock[way, line, station] + period.penalty + skipped)
                onward = least(load(flows.onward, (row, line, block)), changing)
                store(flows.onward, (before, line, block), onward)
        for line in range(lines if station else 0):
            if station % WIDTH == 0:
                store(flows.onward, (before, line, station - WIDTH), IMPOSSIBLE)
            if (serving ^ change) >> line & 1:
                flows.onward[before, line, station] = supply.clock[way, line, station]
        row = before


@inlined
def _board(
    period: PeriodRecord, supply: SupplyRecord, flows: Flows, place: tuple[int, int, int], lines: int
) -> None:
    """Let one block of destinations' riders leave and board at a station, and sum the effects."""
    way, station, block = place
    serving, leg = supply.serving[way, station], period.legs[way]
    dwell, hop = leg.dwell[station], max(0.0, leg.run[station + 1] - leg.run[station])
    _choices(period, supply, flows, (way, station, station, block), lines)
    hours, together = load(flows.hours, (serving, 0)), filled(1e-300)
    for line in range(lines):
        frequency = supply.frequency[line] * (serving >> line & 1)
        together = together + if_less(load(flows.via, (line, 0)), hours, frequency, 0.0)
    headway, none = 1.0 / together, filled(0.0)
    for objective in range(2):
        waiting = load(leg.weight, (objective, station, block))
        for line in range(lines):
            rows, sums = (line, objective, block), (line, objective, 0)
            aboard = load(flows.aboard, rows)
            staying = hours + period.penalty - load(flows.via, (line, 0))  # What it saves.
            changing = hours + (supply.clock[way, line, station] + period.penalty)
            if serving >> line & 1:
                fallback = load(flows.fallback, rows)
                effect = least(fallback, aboard * (0.0 - dwell - least(staying, none)))
                leaving = if_less(staying, -RIDE_TIE, aboard, 0.0)
                aboard, waiting = aboard - leaving, waiting + leaving
                store(flows.aboard, rows, aboard)
                store(flows.left, rows, leaving)
                store(flows.changing, (line, block), changing)
                store(flows.fallback, rows, least(fallback, aboard * staying))
            else:
                later = changing - load(flows.changing, (line, block))
                effect = aboard * least(staying, filled(dwell))
                effect = effect + load(flows.left, rows) * least(later, none)
                effect = effect + load(flows.passed, rows) * least(later + period.penalty, none)
            store(flows.stopping, sums, load(flows.stopping, sums) + effect)
        for subset in range(1, 1 << lines):
            longer = (load(flows.hours, (subset, 0)) - hours) * waiting
            sums = (subset, objective, 0)
            store(flows.boarding, sums, load(flows.boarding, sums) + longer)
        for line in range(lines):
            rows, sums = (line, objective, block), (line, objective, 0)
            aboard = load(flows.aboard, rows)
            if serving >> line & 1:
                via = load(flows.via, (line, 0))
                each_bus = if_less(via, hours, waiting * headway, 0.0)
                aboard = aboard + each_bus * supply.frequency[line]
                without = (load(flows.hours, (serving ^ 1 << line, 0)) - hours) * waiting
                share = supply.frequency[line] * flows.headway[serving]
                store(flows.aboard, rows, aboard)
                store(flows.passed, rows, if_less(via, hours, 0.0, waiting * share))
                store(flows.fallback, rows, load(flows.fallback, rows) + without)
                store(flows.frequency, sums, load(flows.frequency, sums) + each_bus * (via - hours))
            store(flows.pace, sums, load(flows.pace, sums) + aboard * hop)


@inlined
def _walk_on(period: PeriodRecord, supply: SupplyRecord, flows: Flows, way: int, lines: int) -> None:
    """Load the riders station by station, and fill in all but the trips that end at each."""
    stations, effects = period.stations, supply.effects
    for line in range(lines):
        for objective in range(2):
            store(flows.frequency, (line, objective, 0), 0.0)
            store(flows.pace, (line, objective, 0), 0.0)
            for block in range(0, stations, WIDTH):
                store(flows.aboard, (line, objective, block), 0.0)
                store(flows.fallback, (line, objective, block), 0.0)
                store(flows.left, (line, objective, block), 0.0)
                store(flows.passed, (line, objective, block), 0.0)
                store(flows.changing, (line, block), 0.0)
    for station in range(stations):
        for objective in range(2):
            for subset in range(1, 1 << lines):
                store(flows.boarding, (subset, objective, 0), 0.0)
            for line in range(lines):
                store(flows.stopping, (line, objective, 0), 0.0)
                ending = (line, objective, station)
                flows.aboard[ending] = flows.fallback[ending] = 0.0
                flows.left[ending] = flows.passed[ending] = 0.0
        for block in range(station & -WIDTH, stations, WIDTH):
            _board(period, supply, flows, (way, station, block), lines)
        serving = supply.serving[way, station]
        for change in range(1, 1 << lines):
            for objective in range(2 * (effects.changes >> change & 1)):
                effect = load(flows.boarding, (serving ^ change, objective, 0))
                for line in range(lines):
                    if change >> line & 1:
                        effect = effect + load(flows.stopping, (line, objective, 0))
                effects.stops[way, change, station, objective] = total(effect)
    for line in range(lines):
        for objective in range(2):
            effects.frequency[line, objective] += total(load(flows.frequency, (line, objective, 0)))
            effects.pace[way, line, objective] = total(load(flows.pace, (line, objective, 0)))


@inlined
def _fill(period: PeriodRecord, supply: SupplyRecord, flows: Flows, lines: int) -> None:
    effects = supply.effects
    for way in range(2):
        for change in range(1 << lines):
            if change and not effects.changes >> change & 1:
                continue
            _walk_back(period, supply, flows, way, change, lines)
            if not change:
                _walk_on(period, supply, flows, way, lines)
                continue
            for station in range(period.stations):
                for objective in range(2):
                    longer = flows.ending[1, objective, station] - flows.ending[0, objective, station]
                    effects.stops[way, change, station, objective] += longer


@inner
def fill_effects(period: PeriodRecord, supply: SupplyRecord, flows: Flows) -> int:
    """Returns the work that it took."""
    walks = 4
    for subset in range(1, 1 << supply.lines):
        together = 0.0
        for line in range(supply.lines):
            together += supply.frequency[line] * (subset >> line & 1)
        flows.headway[subset] = 1 / together
        walks += supply.effects.changes >> subset & 1
    for objective in range(2):  # A station that no line serves is never asked about.
        store(flows.boarding, (0, objective, 0), IMPOSSIBLE)
        for line in range(supply.lines):
            supply.effects.frequency[line, objective] = 0.0
    if supply.lines == _USUAL_LINES:
        _fill(period, supply, flows, _USUAL_LINES)
    else:
        _fill(period, supply, flows, supply.lines)
    return walks * period.stations * (period.stations + 30) * (1 << supply.lines) // 14
