"""Under `thesis`, on a long corridor: the sums of `thesis_groups.py`, without visiting each pair.

Origins at which the same lines stop are of one kind. A kind's riders to a destination nearly all
fall in one group, so they are summed first, eight destinations at once.
"""

from problems.compiled.jit import inner, step
from problems.compiled.lanes import WIDTH, filled, load, store
from problems.compiled.records import (
    MAX_LINES,
    SUBSETS,
    PeriodRecord,
    SupplyRecord,
    first_line,
)
from problems.models.interface import Work
from problems.models.thesis_groups import Groups, leave_at, open_group

_RIDERS = MAX_LINES  # In place of a line: the riders themselves, not times a line's clock.


@inner
def list_stops(period: PeriodRecord, supply: SupplyRecord, groups: Groups, way: int) -> None:
    end = period.stations - 1
    for line in range(supply.lines):
        before, after = 0, period.stations
        for station in range(period.stations):
            groups.before[line, station], groups.after[line, end - station] = before, after
            before = station if supply.serving[way, station] >> line & 1 else before
            after = end - station if supply.serving[way, end - station] >> line & 1 else after


@inner
def route(supply: SupplyRecord, groups: Groups, way: int, line: int, to: int, latest: int) -> None:
    """`thesis_groups._route` for one line, whose riders leave it no later than a given station."""
    leave, at_end = latest, supply.serving[way, to]
    while leave and not (
        supply.serving[way, leave] >> line & 1 and supply.serving[way, leave] & at_end
    ):
        leave = groups.before[line, leave]
    leave_at(supply, groups, way, line, leave, to)


@inner
def _sum_kinds(period: PeriodRecord, supply: SupplyRecord, groups: Groups, way: int) -> int:
    """Returns the number of kinds."""
    stations, weight, listed, kinds = period.stations, period.legs[way].weight, 0, 0
    for first in range(stations):
        serving, count = supply.serving[way, first], 0
        if listed >> serving & 1:
            continue
        for origin in range(first, stations):
            groups.origins[count] = origin
            count += supply.serving[way, origin] == serving
        earlier = 0
        for block in range(0, stations, WIDTH):
            while earlier < count and groups.origins[earlier] < block + WIDTH:
                earlier += 1
            rest = serving | 1 << _RIDERS
            while rest:
                line, trips, relative = first_line(rest), filled(0.0), filled(0.0)
                rest &= rest - 1
                for place in range(earlier):
                    origin = groups.origins[place]
                    factor = 1.0 if line == _RIDERS else supply.clock[way, line, origin]
                    trips = trips + load(weight, (0, origin, block)) * factor
                    relative = relative + load(weight, (1, origin, block)) * factor
                store(groups.sums, (kinds, line, 0, block), trips)
                store(groups.sums, (kinds, line, 1, block), relative)
        groups.kinds[kinds], listed, kinds = serving, listed | 1 << serving, kinds + 1
    return kinds


@inner
def _add_kind(
    period: PeriodRecord, supply: SupplyRecord, groups: Groups, usable: int, kind: int, to: int
) -> None:
    if not groups.seen >> usable & 1:
        groups.seen |= 1 << usable
        open_group(supply, groups, usable)
    trips, relative = groups.sums[kind, _RIDERS, 0, to], groups.sums[kind, _RIDERS, 1, to]
    groups.riders[usable, 0] += trips
    groups.riders[usable, 1] += relative
    rest = usable
    while rest:
        line = first_line(rest)
        rest &= rest - 1
        arrive = groups.arrive[line]
        if groups.leave[line] < to:
            arrive += period.penalty
            groups.change[usable, line, groups.second[line], 0] += trips
            groups.change[usable, line, groups.second[line], 1] += relative
        groups.ride[usable, line, 0] += trips * arrive - groups.sums[kind, line, 0, to]
        groups.ride[usable, line, 1] += relative * arrive - groups.sums[kind, line, 1, to]


@inner
def _set_apart(
    period: PeriodRecord, supply: SupplyRecord, groups: Groups, trip: tuple[int, int, int]
) -> None:
    """Take one origin's riders out of their kind, and make them the last kind."""
    (way, origin, to), kind, last = trip, 0, SUBSETS
    while groups.kinds[kind] != supply.serving[way, origin]:
        kind += 1
    rest = supply.serving[way, origin] | 1 << _RIDERS
    while rest:
        line = first_line(rest)
        rest &= rest - 1
        factor = 1.0 if line == _RIDERS else supply.clock[way, line, origin]
        for objective in range(2):
            own = period.legs[way].weight[objective, origin, to] * factor
            groups.sums[kind, line, objective, to] -= own
            groups.sums[last, line, objective, to] = own


@step
def prepare(period: PeriodRecord, supply: SupplyRecord, groups: Groups) -> None:
    groups.count, groups.flows_ready, groups.seen = 0, False, 0
    for way in range(2):
        list_stops(period, supply, groups, way)
        kinds = _sum_kinds(period, supply, groups, way)
        for to in range(1, period.stations):
            reaching = 0
            for line in range(supply.lines):
                route(supply, groups, way, line, to, to)
                reaching |= (groups.leave[line] > 0) << line
            # From where its riders leave it, a line is no longer of use.
            for line in range(supply.lines):
                origin = groups.leave[line] or to
                while origin < to:
                    usable = serving = supply.serving[way, origin] & reaching
                    for other in range(supply.lines):
                        usable &= ~((groups.leave[other] <= origin) << other)
                    if first_line(serving ^ usable) == line:
                        _set_apart(period, supply, groups, (way, origin, to))
                        _add_kind(period, supply, groups, usable, SUBSETS, to)
                    origin = groups.after[line, origin]
            for kind in range(kinds):
                _add_kind(period, supply, groups, groups.kinds[kind] & reaching, kind, to)


@step
def work(period: PeriodRecord, supply: SupplyRecord, groups: Groups) -> Work:
    stations, lines = period.stations, supply.lines
    return Work(
        prepare=stations * lines * (stations + 600) // 8,
        objectives=30 + 3 * groups.count * lines,
        peak_load=2 * stations * lines * (1 + groups.count // 2),
        first_peak_load=3 * stations**2 * (lines + 1),
    )
