"""The moves that turn a line set into a neighbour. Each changes both directions alike.

A move returns False, with the lines untouched, where it does not apply.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.jit import inner
from problems.compiled.line_sets import (
    begin_edit,
    broken_rules,
    drop_line,
    put_in_order,
    same_stops,
    span,
    trim,
    unserved_pairs,
)
from problems.compiled.plans import copy_plan
from problems.compiled.records import (
    BOTH_WAYS,
    MAX_LINES,
    CaseRecord,
    LineSetRecord,
    PlanRecord,
    RulesRecord,
    Workspace,
)

REACH = 3  # Stations over which a stop shifts, or two stations swap their lines.
_MOVE_WORK = 10  # To try a move; and, for each station, to check its result.


class Kind(IntEnum):
    FLIP_STOP = 0
    MOVE_START = 1
    MOVE_END = 2
    DROP_LINE = 3
    SHIFT_STOP = 4
    SWAP_STATIONS = 5
    PASS_STOP = 6


class Move(NamedTuple):
    kind: Kind
    line: int
    station: int
    other: int  # The later station of a shift or a swap; the line that is passed a stop.


@inner
def flip_stop(lines: LineSetRecord, line: int, station: int) -> bool:
    """Add the stop, or drop it."""
    lines.serving[station] ^= BOTH_WAYS << line
    return True


@inner
def move_terminal(
    rules: RulesRecord, lines: LineSetRecord, line: int, station: int, start: bool
) -> bool:
    """Start or end the line at a station: cut short, or run on with every stop."""
    if not (rules.can_start[station] if start else rules.can_end[station]):
        return False
    first, last, _ = span(rules, lines, line)
    new_first, new_last = (station, last) if start else (first, station)
    if new_first >= new_last or (new_first == first and new_last == last):
        return False
    for other in range(rules.stations):
        if other < new_first or other > new_last:
            lines.serving[other] &= ~(BOTH_WAYS << line)
        elif other < first or other > last or other == station:
            lines.serving[other] |= BOTH_WAYS << line
    return True


@inner
def shift_stop(
    rules: RulesRecord, lines: LineSetRecord, line: int, station: int, other: int
) -> bool:
    """Of two stations, stop at the one that the line skips in place of the one that it serves."""
    if other >= rules.stations:
        return False
    differ = (lines.serving[station] ^ lines.serving[other]) & BOTH_WAYS << line
    lines.serving[station] ^= differ
    lines.serving[other] ^= differ
    return differ != 0


@inner
def swap_stations(
    rules: RulesRecord, lines: LineSetRecord, line: int, station: int, other: int
) -> bool:
    """Two stations trade all their lines.

    So that each swap is listed once, `line` must be the first of two or more that it changes.
    """
    if other >= rules.stations:
        return False
    differ, own = lines.serving[station] ^ lines.serving[other], BOTH_WAYS << line
    if not differ & own or not differ & ~own or differ & (own - BOTH_WAYS):
        return False
    lines.serving[station] ^= differ
    lines.serving[other] ^= differ
    return True


@inner
def pass_stop(lines: LineSetRecord, line: int, station: int, receiver: int) -> bool:
    """Leave a stop to a line that skips it."""
    passed = lines.serving[station] >> line & ~(lines.serving[station] >> receiver) & BOTH_WAYS
    lines.serving[station] ^= passed << line | passed << receiver
    return passed != 0


@inner
def apply_move(rules: RulesRecord, lines: LineSetRecord, move: Move) -> bool:
    kind, line, station, other = move
    if kind == Kind.FLIP_STOP:
        return flip_stop(lines, line, station)
    if kind == Kind.SHIFT_STOP:
        return shift_stop(rules, lines, line, station, other)
    if kind == Kind.SWAP_STATIONS:
        return swap_stations(rules, lines, line, station, other)
    if kind == Kind.PASS_STOP:
        return pass_stop(lines, line, station, other)
    if kind != Kind.DROP_LINE:
        return move_terminal(rules, lines, line, station, kind == Kind.MOVE_START)
    if station or lines.count == 1:  # It is listed at every station, and applies at the first.
        return False
    drop_line(rules, lines, line)
    return True


# A neighbourhood is a list, so that it can be sampled, shuffled and shared out without being built.
# It has blocks of one move for each line and station, in the order that `move_at` gives.
_SIMPLE = (Kind.FLIP_STOP, Kind.MOVE_START, Kind.MOVE_END, Kind.DROP_LINE)
_SHORTENING = _SIMPLE.index(Kind.DROP_LINE)
_FIRST_SHIFT = len(_SIMPLE)
_FIRST_SWAP = _FIRST_SHIFT + REACH
_FIRST_PASS = _FIRST_SWAP + REACH
MOST_BLOCKS = _FIRST_PASS + MAX_LINES  # Without the far shifts.


@inner
def move_count(rules: RulesRecord, lines: LineSetRecord, far_shifts: bool) -> int:
    """The length of the neighbourhood, with or without the shifts beyond REACH at its end."""
    far = max(0, rules.stations - 1 - REACH) if far_shifts else 0
    return (_FIRST_PASS + lines.count + far) * lines.count * rules.stations


@inner
def shortening_count(rules: RulesRecord, lines: LineSetRecord) -> int:
    """The length of its first part: the flips and the moves of terminals."""
    return _SHORTENING * lines.count * rules.stations


@inner
def _divide(number: int, by: int) -> tuple[int, int]:
    """`divmod` for small numbers that are not negative, at a fraction of its cost."""
    times = int(np.int32(np.uint32(number) // np.uint32(by)))
    return times, number - times * by


@inner
def move_at(rules: RulesRecord, lines: LineSetRecord, place: int) -> Move:
    rest, station = _divide(place, rules.stations)
    block, line = _divide(rest, lines.count)
    first_far = _FIRST_PASS + lines.count
    if block < _FIRST_SHIFT:
        return Move(_SIMPLE[block], line, station, station)
    if block < _FIRST_SWAP:
        return Move(Kind.SHIFT_STOP, line, station, station + 1 + block - _FIRST_SHIFT)
    if block < _FIRST_PASS:
        return Move(Kind.SWAP_STATIONS, line, station, station + 1 + block - _FIRST_SWAP)
    if block < first_far:
        return Move(Kind.PASS_STOP, line, station, block - _FIRST_PASS)
    return Move(Kind.SHIFT_STOP, line, station, station + 1 + REACH + block - first_far)


@inner
def try_move(
    case: CaseRecord, space: Workspace, plan: PlanRecord, move: Move, hold_ends: bool, most: int
) -> bool:
    """If the move gives another line set that a total of `most` can run, prepare `space.trial`.

    The trial must equal the plan beforehand, and does so again after a False.
    """
    rules, trial = case.rules, space.trial
    lines = trial.lines
    space.work += _MOVE_WORK
    begin_edit(lines)
    if not apply_move(rules, lines, move):
        return False
    space.work += _MOVE_WORK * rules.stations
    trim(rules, lines)
    changed = not same_stops(rules, lines, plan.lines)
    if hold_ends:
        changed &= lines.count == plan.lines.count
        for line in range(plan.lines.count):
            changed = changed and span(rules, lines, line)[:2] == span(rules, plan.lines, line)[:2]
    if changed and unserved_pairs(rules, lines) == 0 and broken_rules(rules, lines) == 0:
        put_in_order(rules, lines)
        if allocator.take_lines(case, space, trial) <= most:
            allocator.inherit(case, plan, trial)
            allocator.prepare(case, space)
            return True
    copy_plan(case, plan, trial)
    return False
