"""Estimating a move from the effects of each stop. `foresight.py` says what each step must do."""

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.jit import inner, step
from problems.compiled.line_sets import span, stopping
from problems.compiled.records import (
    BOTH_WAYS,
    LINE_COUNT,
    ONE_WAY,
    WAY_BITS,
    CaseRecord,
    LineSetRecord,
    PlanRecord,
    RulesRecord,
    Stairs,
    Workspace,
    first_line,
)
from problems.models import interface as model
from problems.search import foresight
from problems.search.foresight import Sketch, unsketch
from problems.search.moves import Kind, Move, apply_move
from problems.search.nesting import follow

_MOST_CHANGED = 2  # Stations in a move; and lines at a station, unless there are few.
_PLACE_WORK, _SKETCH_WORK = 10, 80


@inner
def _indispensable(rules: RulesRecord, lines: LineSetRecord) -> int:
    """The lines that alone serve more stations than a move changes, and so must stop everywhere."""
    found = 0
    for line in range(0 if rules.allow_transfers else lines.count):
        alone = 0
        for station in range(rules.stations):
            alone += lines.serving[station] == BOTH_WAYS << line
        found |= (alone > _MOST_CHANGED) << line
    return found


@inner
def _start_from(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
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


@step
def survey(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    outlook, rules, lines = space.outlook, case.rules, plan.lines
    outlook.known, outlook.moves = True, 0
    allocator.take_lines(case, space, plan)
    allocator.prepare(case, space)
    allocator.measure(case, space, plan)
    _start_from(case, space, plan)
    outlook.lines = lines.count
    outlook.fixed, changes = _indispensable(rules, lines), 1
    for change in range(1 << lines.count):
        changes |= (LINE_COUNT[change] <= _MOST_CHANGED and not change & outlook.fixed) << change
    space.supply.effects.changes = changes
    for line in range(lines.count):
        outlook.first[line], outlook.last[line], _ = span(rules, lines, line)
    for station in range(rules.stations):
        outlook.serving[station], outlook.inside[station] = lines.serving[station], 0
        for line in range(lines.count):
            outlook.inside[station] |= (outlook.first[line] < station < outlook.last[line]) << line
    model.effects(case, space)


@step
def followed(
    case: CaseRecord,
    space: Workspace,
    plan: PlanRecord,
) -> bool:
    kept = True
    for line in range(plan.lines.count):
        kept &= plan.lines.origin[line] == 1 << line
    space.outlook.moves += 1
    _start_from(case, space, plan)
    return kept and plan.lines.count == space.outlook.lines


@inner
def _add_station(case: CaseRecord, space: Workspace, plan: PlanRecord, station: int) -> Sketch:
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
        if not supply.effects.changes >> after & supply.effects.changes >> before & 1:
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
def _add_paces(case: CaseRecord, space: Workspace) -> None:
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


@step
def sketch_move(
    case: CaseRecord, space: Workspace, plan: PlanRecord, move: Move, most: int
) -> Sketch:
    outlook, supply, rules, lines = space.outlook, space.supply, case.rules, space.trial.lines
    exchange = move.kind == Kind.EXCHANGE
    if exchange or move.kind == Kind.SHIFT_STOP or move.kind == Kind.SWAP_STATIONS:
        first, last, stride = move.station, move.other, max(1, move.other - move.station)
    elif move.kind == Kind.FLIP_STOP or move.kind == Kind.PASS_STOP:
        wider = move.kind == Kind.PASS_STOP and rules.allow_transfers
        first, last, stride = max(0, move.station - wider), move.station + wider, 1
    else:
        return Sketch.UNFORESEEN
    space.work += _PLACE_WORK
    if (not exchange and outlook.fixed >> move.line & 1) or not apply_move(rules, lines, move):
        return Sketch.NO_MOVE
    if rules.nested:
        first, last, stride = 0, rules.stations, 1
        space.work += _PLACE_WORK * rules.stations
        for line in range(lines.count):
            if line != move.line:
                follow(rules, lines, move.line, line)
    space.work += _SKETCH_WORK
    supply.lines = lines.count
    outlook.estimate[0], outlook.estimate[1] = outlook.figures[0], outlook.figures[1]
    for line in range(lines.count):
        supply.cycle[line], supply.round_km[line] = outlook.cycle[line], outlook.round_km[line]
        outlook.more_stops[0, line] = outlook.more_stops[1, line] = 0
    sketch = Sketch.DRAWN
    while first <= min(last, rules.stations - 1) and sketch != Sketch.NO_MOVE:
        here = _add_station(case, space, plan, first)
        sketch, first = sketch if here == Sketch.DRAWN else here, first + stride
    if sketch == Sketch.DRAWN:
        _add_paces(case, space)
        if move.kind == Kind.SHIFT_STOP or move.kind == Kind.SWAP_STATIONS:
            for objective in range(2):
                outlook.estimate[objective] *= 1 - case.params.shift_error
        outlook.sketching = True
        if allocator.take_lines(case, space, space.trial) <= most:
            return sketch
        sketch = Sketch.NO_MOVE
    unsketch(case, space, plan)
    return sketch


@step
def weigh(
    case: CaseRecord,
    space: Workspace,
    plan: PlanRecord,
    move: Move,
    most: int,
    stairs: Stairs,
    bar: float,
) -> Sketch:
    sketch = foresight.sketch_move(case, space, plan, move, most)
    if sketch == Sketch.DRAWN:
        allocator.allocate(case, space, space.trial, stairs, -np.inf)
        if space.trial.fitness > bar + case.params.estimate_error:
            sketch = Sketch.NO_MOVE
        unsketch(case, space, plan)
    return sketch
