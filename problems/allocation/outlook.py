"""A neighbour's cycles and estimated objectives, from the effects of a surveyed plan's stops."""

from enum import IntEnum

from problems.compiled.jit import inner
from problems.compiled.line_sets import stopping
from problems.compiled.records import (
    ONE_WAY,
    WAY_BITS,
    CaseRecord,
    PlanRecord,
    Workspace,
    first_line,
)
from problems.models import interface as model


class Sketch(IntEnum):
    NO_MOVE = 0  # It does not apply, leaves a pair with no line, or is not worth evaluating.
    UNFORESEEN = 1
    DRAWN = 2


@inner
def start_from(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    """The plan must be the one last measured."""
    outlook, supply = space.outlook, space.supply
    outlook.figures[0], outlook.figures[1] = plan.travel_time, plan.deviation
    for line in range(plan.lines.count):
        outlook.cycle[line], outlook.round_km[line] = supply.cycle[line], supply.round_km[line]
        outlook.frequency[line] = supply.frequency[line]
        for way in range(2):
            stops = 0
            for station in range(case.rules.stations):
                stops += stopping(plan.lines, way, station) >> line & 1
            outlook.stops[way, line] = stops


@inner
def ask_effects(case: CaseRecord, space: Workspace) -> None:
    """Of the changes that the outlook wants, to the plan last measured."""
    space.supply.effects.changes = space.outlook.wanted
    model.effects(case, space)


@inner
def begin_sketch(space: Workspace) -> None:
    """Make the estimate and the supply's cycles those of the plan."""
    outlook, supply = space.outlook, space.supply
    supply.lines = outlook.lines
    outlook.estimate[0], outlook.estimate[1] = outlook.figures[0], outlook.figures[1]
    for line in range(supply.lines):
        supply.cycle[line], supply.round_km[line] = outlook.cycle[line], outlook.round_km[line]
        outlook.more_stops[0, line] = outlook.more_stops[1, line] = 0


@inner
def add_station(case: CaseRecord, space: Workspace, plan: PlanRecord, station: int) -> Sketch:
    """Add to the estimate what the trial changes at one station."""
    outlook, supply, rules = space.outlook, space.supply, case.rules
    old, new = plan.lines.serving[station], space.trial.lines.serving[station]
    flipped = (old ^ new | (old ^ new) >> WAY_BITS) & ONE_WAY
    if flipped & outlook.fixed:
        return Sketch.NO_MOVE
    if flipped & ~outlook.inside[station]:
        turns = rules.can_start[station] or rules.can_end[station]
        return Sketch.UNFORESEEN if turns else Sketch.NO_MOVE
    if flipped and rules.must_serve[station]:
        return Sketch.NO_MOVE
    for way in range(2 if flipped else 0):
        shift, place = WAY_BITS * way, rules.stations - 1 - station if way else station
        before = (old ^ outlook.serving[station]) >> shift & ONE_WAY
        after = (new ^ outlook.serving[station]) >> shift & ONE_WAY
        if not outlook.wanted >> after & outlook.wanted >> before & 1:
            return Sketch.UNFORESEEN
        for objective in range(2):
            outlook.estimate[objective] += supply.effects.stops[way, after, place, objective]
            outlook.estimate[objective] -= supply.effects.stops[way, before, place, objective]
        rest = before ^ after
        while rest:
            line = first_line(rest)
            rest &= rest - 1
            more = 2 * (new >> shift + line & 1) - 1
            supply.cycle[line] += more * case.period.legs[way].dwell[place]
            outlook.more_stops[way, line] += more
    return Sketch.DRAWN


@inner
def add_paces(case: CaseRecord, space: Workspace) -> None:
    """Where a line's speed depends on its number of stops."""
    outlook, supply, end = space.outlook, space.supply, case.rules.stations - 1
    for way in range(2):
        leg = case.period.legs[way]
        for line in range(supply.lines):
            stops, first, last = outlook.stops[way, line], outlook.first[line], outlook.last[line]
            slower = leg.pace[stops + outlook.more_stops[way, line]] - leg.pace[stops]
            if slower:
                up, down = (
                    leg.run[last] - leg.run[first],
                    leg.run[end - first] - leg.run[end - last],
                )
                supply.cycle[line] += slower * (down if way else up)
                outlook.estimate[0] += slower * supply.effects.pace[way, line, 0]
                outlook.estimate[1] += slower * supply.effects.pace[way, line, 1]
