"""Under `thesis`: what other lines at each station would do, for the cost of a few plans.

Riders share themselves among lines by frequency alone, so three things can be added up: the trips
that start at the station, the dwell of those who ride through, and the routes to the destinations
for which it is, or would be, the place to change.
"""

from problems.compiled.jit import inner, step
from problems.compiled.lanes import WIDTH, Lanes, filled, if_less, load, store, total
from problems.compiled.records import IMPOSSIBLE, PeriodRecord, SupplyRecord, first_line
from problems.models.thesis_groups import Groups, objectives
from problems.models.thesis_long import list_stops, route

_NUDGE = 1e-4  # Of a frequency, to find the slope.


@inner
def _arrival(
    period: PeriodRecord, supply: SupplyRecord, groups: Groups, line: int, to: int
) -> float:
    """Of the line's last `route`, with any change."""
    if 0 < groups.leave[line] < to:
        wait = period.wait_factor / supply.frequency[groups.second[line]]
        return groups.arrive[line] + period.penalty + wait
    return groups.arrive[line]


@inner
def _trips(
    period: PeriodRecord,
    supply: SupplyRecord,
    groups: Groups,
    place: tuple[int, int, int],
    lines: int,
) -> tuple[Lanes, Lanes]:
    """To a block of destinations, if just these lines stop: the hours, and those between buses."""
    way, origin, block = place
    weighted, together = filled(0.0), filled(1 / IMPOSSIBLE)
    while lines:
        line = first_line(lines)
        lines &= lines - 1
        added = not supply.serving[way, origin] >> line & 1
        start = supply.clock[way, line, origin] - added * period.legs[way].dwell[origin]
        ride, leaves = (
            load(groups.arrives, (line, block)) - start,
            load(groups.leaves, (line, block)),
        )
        own = ride * supply.frequency[line] + period.wait_factor
        weighted = weighted + if_less(float(origin), leaves, own, 0.0)
        together = together + if_less(float(origin), leaves, supply.frequency[line], 0.0)
    gap = 1.0 / together
    return if_less(gap, IMPOSSIBLE / 2, weighted * gap, IMPOSSIBLE), gap


@inner
def _board(
    period: PeriodRecord, supply: SupplyRecord, groups: Groups, way: int, origin: int
) -> None:
    """Load one station's riders, and begin its effects with what other lines would do for them."""
    serving, weight, effects = supply.serving[way, origin], period.legs[way].weight, supply.effects
    blocks = range(origin & -WIDTH, period.stations, WIDTH)
    for block in blocks:
        hours, gap = _trips(period, supply, groups, (way, origin, block), serving)
        store(groups.load, (block,), hours)
        for line in range(supply.lines):
            if serving >> line & 1:
                leaves = load(groups.leaves, (line, block))
                share = if_less(float(origin), leaves, gap * supply.frequency[line], 0.0)
                for objective in range(2):
                    index, riders = (
                        (line, objective, block),
                        load(weight, (objective, origin, block)),
                    )
                    store(groups.boarded, index, load(groups.boarded, index) + riders * share)
                    groups.on[line, objective, origin] += total(riders * share)
    for change in range(1, 1 << supply.lines):
        if effects.changes >> change & 1:
            travel_time = deviation = filled(0.0)
            for block in blocks:
                hours, _ = _trips(period, supply, groups, (way, origin, block), serving ^ change)
                longer = hours - load(groups.load, (block,))
                travel_time = travel_time + longer * load(weight, (0, origin, block))
                deviation = deviation + longer * load(weight, (1, origin, block))
            effects.stops[way, change, origin, 0] = total(travel_time)
            effects.stops[way, change, origin, 1] = total(deviation)


@inner
def _ride_through(period: PeriodRecord, supply: SupplyRecord, groups: Groups, way: int) -> None:
    """Add the dwell to the effects of stops, and fill in those of pace."""
    leg, effects = period.legs[way], supply.effects
    for objective in range(2):
        for line in range(supply.lines):
            for to in range(1, period.stations):
                riders, leave = groups.boarded[line, objective, to], int(groups.leaves[line, to])
                groups.off[line, objective, leave] += riders
                if 0 < leave < to:
                    groups.on[groups.seconds[line, to], objective, leave] += riders
                    groups.off[groups.seconds[line, to], objective, to] += riders
        for line in range(supply.lines):
            aboard = effects.pace[way, line, objective] = 0.0
            for station in range(period.stations - 1):
                aboard -= groups.off[line, objective, station]
                dwell = leg.dwell[station] * (1 - 2 * (supply.serving[way, station] >> line & 1))
                for change in range(1, 1 << supply.lines):
                    if effects.changes >> change & change >> line & 1:
                        effects.stops[way, change, station, objective] += aboard * dwell
                aboard += groups.on[line, objective, station]
                effects.pace[way, line, objective] += aboard * (
                    leg.run[station + 1] - leg.run[station]
                )


@inner
def _usability(
    period: PeriodRecord, supply: SupplyRecord, groups: Groups, trip: tuple[int, int, int]
) -> float:
    """By the new routes: how much longer a trip takes as lines become of use, or cease to be."""
    way, origin, to = trip
    old = new = old_frequency = new_frequency = 0.0
    for line in range(supply.lines):
        if supply.serving[way, origin] >> line & 1:
            frequency = supply.frequency[line]
            own = frequency * (groups.arrive[line] - supply.clock[way, line, origin])
            if groups.leaves[line, to] > origin:
                old, old_frequency = old + own + period.wait_factor, old_frequency + frequency
            if groups.leave[line] > origin:
                new, new_frequency = new + own + period.wait_factor, new_frequency + frequency
    return new / new_frequency - old / old_frequency if old_frequency * new_frequency else 0.0


@inner
def _reroute(
    period: PeriodRecord, supply: SupplyRecord, groups: Groups, place: tuple[int, int, int]
) -> None:
    """Add the effect of a change at a station on the routes to it and to those just beyond."""
    way, station, change = place
    weight, stops = period.legs[way].weight, supply.effects.stops
    stopping = supply.serving[way, station] | change
    supply.serving[way, station] ^= change
    for to in range(station, period.stations):
        involved = 0
        for line in range(supply.lines):
            groups.leave[line], groups.arrive[line] = (
                groups.leaves[line, to],
                groups.arrives[line, to],
            )
            if to == station or (stopping >> line & 1 and groups.leave[line] <= station):
                route(supply, groups, way, line, to, station)
                groups.arrive[line] = _arrival(period, supply, groups, line, to)
                involved |= 1 << line
        if not involved:
            break
        last = station
        while involved:
            line = first_line(involved)
            involved &= involved - 1
            later, usable = groups.arrive[line] - groups.arrives[line, to], 0.0
            origin = min(groups.leave[line], int(groups.leaves[line, to]))
            if groups.leave[line] != groups.leaves[line, to] and origin != last:
                usable, last = _usability(period, supply, groups, (way, origin, to)), origin
            for objective in range(2):
                longer = later * groups.boarded[line, objective, to]
                stops[way, change, station, objective] += (
                    longer + usable * weight[objective, origin, to]
                )
    supply.serving[way, station] ^= change


@inner
def _list_routes(period: PeriodRecord, supply: SupplyRecord, groups: Groups, way: int) -> None:
    list_stops(period, supply, groups, way)
    for line in range(supply.lines):
        for to in range(period.stations + WIDTH):
            groups.leaves[line, to] = groups.arrives[line, to] = 0.0
            for objective in range(2):
                groups.boarded[line, objective, to] = 0.0
                groups.on[line, objective, to] = groups.off[line, objective, to] = 0.0
            if to < period.stations:
                route(supply, groups, way, line, to, to)
                groups.leaves[line, to], groups.seconds[line, to] = (
                    groups.leave[line],
                    groups.second[line],
                )
                groups.arrives[line, to] = _arrival(period, supply, groups, line, to)


@step
def effects(period: PeriodRecord, supply: SupplyRecord, groups: Groups) -> int:
    stations, changes, reroutes = period.stations, 0, 0
    for way in range(2):
        _list_routes(period, supply, groups, way)
        for origin in range(stations):
            _board(period, supply, groups, way, origin)
        _ride_through(period, supply, groups, way)
        for change in range(1, 1 << supply.lines):
            changes += supply.effects.changes >> change & 1
            for station in range(stations * (supply.effects.changes >> change & 1)):
                inside = 0
                for line in range(supply.lines):
                    begun = groups.before[line, station] or (
                        station and supply.serving[way, 0] >> line & 1
                    )
                    inside |= (begun > 0 and groups.after[line, station] < stations) << line
                if not change & ~inside:
                    _reroute(period, supply, groups, (way, station, change))
                    reroutes += groups.after[first_line(change), station] - station + 2
    figures = objectives(period, supply, groups)
    for line in range(supply.lines):
        frequency = supply.frequency[line]
        supply.frequency[line] = frequency * (1 + _NUDGE)
        nudged = objectives(period, supply, groups)
        supply.frequency[line] = frequency
        for objective in range(2):
            slope = (nudged[objective] - figures[objective]) / (frequency * _NUDGE)
            supply.effects.frequency[line, objective] = slope
    return (changes + 6) * stations * (stations + 60) * supply.lines // 8 + 50 * reroutes
