"""Which stations a move changes, and so its estimate. `foresight.py` says what each step does."""

import numpy as np

from problems.allocation import interface as allocator
from problems.allocation.outlook import (
    Sketch,
    add_paces,
    add_station,
    ask_effects,
    begin_sketch,
    start_from,
)
from problems.compiled.jit import inner, step
from problems.compiled.line_sets import span
from problems.compiled.records import (
    BOTH_WAYS,
    LINE_COUNT,
    CaseRecord,
    LineSetRecord,
    PlanRecord,
    RulesRecord,
    Stairs,
    Workspace,
)
from problems.search import foresight
from problems.search.foresight import unsketch
from problems.search.moves import Kind, Move, apply_move
from problems.search.nesting import follow

_MOST_CHANGED = 2  # Stations in a move, and lines at a station.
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


@step
def survey(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    outlook, rules, lines = space.outlook, case.rules, plan.lines
    outlook.known, outlook.moves = True, 0
    allocator.take_lines(case, space, plan)
    allocator.prepare(case, space)
    allocator.measure(case, space, plan)
    start_from(case, space, plan)
    outlook.lines = lines.count
    outlook.fixed, changes = _indispensable(rules, lines), 1
    for change in range(1 << lines.count):
        changes |= (LINE_COUNT[change] <= _MOST_CHANGED and not change & outlook.fixed) << change
    outlook.wanted = changes
    for line in range(lines.count):
        outlook.first[line], outlook.last[line], _ = span(rules, lines, line)
    for station in range(rules.stations):
        outlook.serving[station], outlook.inside[station] = lines.serving[station], 0
        for line in range(lines.count):
            outlook.inside[station] |= (outlook.first[line] < station < outlook.last[line]) << line
    ask_effects(case, space)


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
    start_from(case, space, plan)
    return kept and plan.lines.count == space.outlook.lines


@step
def sketch_move(
    case: CaseRecord, space: Workspace, plan: PlanRecord, move: Move, most: int
) -> Sketch:
    outlook, rules, lines = space.outlook, case.rules, space.trial.lines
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
    begin_sketch(space)
    sketch = Sketch.DRAWN
    while first <= min(last, rules.stations - 1) and sketch != Sketch.NO_MOVE:
        here = add_station(case, space, plan, first)
        sketch, first = sketch if here == Sketch.DRAWN else here, first + stride
    if sketch == Sketch.DRAWN:
        add_paces(case, space)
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
