"""The moves that turn a line set into a neighbour.

A move changes the directions in `ways`, which holds the first line's bit for each of them.
A move returns False, with the lines untouched, where it does not apply.
"""

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.faults import is_sound, lacking_ways, shared_stretch
from problems.compiled.jit import inner
from problems.compiled.line_sets import (
    begin_edit,
    drop_line,
    put_in_order,
    same_stops,
    span,
    trim,
)
from problems.compiled.plans import copy_plan, draw
from problems.compiled.records import (
    BOTH_WAYS,
    ONE_WAY,
    WAY_BITS,
    CaseRecord,
    LineSetRecord,
    PlanRecord,
    RulesRecord,
    Workspace,
)
from problems.search.nesting import follow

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
    TRADE_STRETCH = 7
    EXCHANGE = 8  # Any change at two stations. Its `line` and `ways` are the bits to flip at each.


class Move(NamedTuple):
    kind: Kind
    line: int
    station: int
    other: int  # The later station of a shift or a swap; the other line of a pass or a trade.
    ways: int


@inner
def flip_stop(lines: LineSetRecord, line: int, station: int, ways: int) -> bool:
    """Add the stop, or drop it."""
    lines.serving[station] ^= ways << line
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
    rules: RulesRecord, lines: LineSetRecord, line: int, station: int, other: int, ways: int
) -> bool:
    """Of two stations, stop at the one that the line skips in place of the one that it serves."""
    if other >= rules.stations:
        return False
    differ = (lines.serving[station] ^ lines.serving[other]) & ways << line
    lines.serving[station] ^= differ
    lines.serving[other] ^= differ
    return differ != 0


@inner
def swap_stations(
    rules: RulesRecord, lines: LineSetRecord, line: int, station: int, other: int, ways: int
) -> bool:
    """Two stations trade all their lines.

    So that each swap is listed once, `line` must be the first of two or more that it changes.
    """
    if other >= rules.stations:
        return False
    differ, own = (lines.serving[station] ^ lines.serving[other]) & ways * ONE_WAY, ways << line
    if not differ & own or not differ & ~own or differ & (own - ways):
        return False
    lines.serving[station] ^= differ
    lines.serving[other] ^= differ
    return True


@inner
def pass_stop(lines: LineSetRecord, line: int, station: int, receiver: int, ways: int) -> bool:
    """Leave a stop to a line that skips it."""
    passed = lines.serving[station] >> line & ~(lines.serving[station] >> receiver) & ways
    lines.serving[station] ^= passed << line | passed << receiver
    return passed != 0


@inner
def hand_over(
    rules: RulesRecord, lines: LineSetRecord, line: int, station: int, receiver: int, ways: int
) -> bool:
    """With transfers: leave a stop to another line, which also joins it to its neighbours."""
    passed = lines.serving[station] >> line & ways
    if receiver == line or not passed:
        return False
    had = lines.serving[station] >> receiver & passed == passed
    lines.serving[station] = lines.serving[station] & ~(passed << line) | passed << receiver
    joined = 0
    for neighbour in (station - 1, station + 1):
        if 0 <= neighbour < rules.stations:
            lacking = lacking_ways(lines, station, neighbour) & passed
            lines.serving[neighbour] |= lacking << receiver
            joined |= lacking
    if had and not joined:  # That is only a flip.
        lines.serving[station] |= passed << line
        return False
    return True


@inner
def trade_stretch(
    rules: RulesRecord, lines: LineSetRecord, line: int, station: int, other: int, ways: int
) -> bool:
    """Two lines trade their stops from a station on, or up to it if the other is the earlier line.

    In both directions, from a station on, they trade their ends too; otherwise they keep them.
    """
    if not (lines.serving[station] >> line ^ lines.serving[station] >> other) & ways:
        return False
    first, last = shared_stretch(rules, lines, line, other)
    if ways == BOTH_WAYS and other > line:
        last = rules.stations
    if not first < station < last:
        return False
    for traded in range(station, last) if other > line else range(first + 1, station + 1):
        differ = (lines.serving[traded] >> line ^ lines.serving[traded] >> other) & ways
        lines.serving[traded] ^= differ << line | differ << other
    return True


@inner
def apply_move(rules: RulesRecord, lines: LineSetRecord, move: Move) -> bool:
    kind, line, station, other, ways = move
    if kind == Kind.FLIP_STOP:
        return flip_stop(lines, line, station, ways)
    if kind == Kind.EXCHANGE:
        lines.serving[station] ^= line
        lines.serving[other] ^= ways
        return True
    if kind == Kind.SHIFT_STOP:
        return shift_stop(rules, lines, line, station, other, ways)
    if kind == Kind.SWAP_STATIONS:
        return swap_stations(rules, lines, line, station, other, ways)
    if kind == Kind.PASS_STOP and rules.allow_transfers:
        return hand_over(rules, lines, line, station, other, ways)
    if kind == Kind.PASS_STOP:
        return pass_stop(lines, line, station, other, ways)
    if kind == Kind.TRADE_STRETCH:
        return trade_stretch(rules, lines, line, station, other, ways)
    if ways != BOTH_WAYS:  # A line's ends, and the line itself, belong to both directions.
        return False
    if kind != Kind.DROP_LINE:
        return move_terminal(rules, lines, line, station, kind == Kind.MOVE_START)
    if station or lines.count == 1:  # It is listed at every station, and applies at the first.
        return False
    drop_line(rules, lines, line)
    return True


# A neighbourhood is a list, so that it can be sampled, shuffled and shared out without being built.
# It has blocks of one move for each line, station and choice of ways, in the order of `move_at`.
_SIMPLE = (Kind.FLIP_STOP, Kind.MOVE_START, Kind.MOVE_END, Kind.DROP_LINE)
_SHORTENING = _SIMPLE.index(Kind.DROP_LINE)
_FIRST_SHIFT = len(_SIMPLE)
_FIRST_SWAP = _FIRST_SHIFT + REACH
_FIRST_PASS = _FIRST_SWAP + REACH
_WAYS = (BOTH_WAYS, 1, 1 << WAY_BITS)


def most_moves(stations: int, lines: int, by_direction: bool) -> int:
    """At least `move_count`, without the far shifts."""
    return (_FIRST_PASS + 2 * lines) * lines * stations * (len(_WAYS) if by_direction else 1)


@inner
def _block(rules: RulesRecord, lines: LineSetRecord) -> int:
    return lines.count * rules.stations * (len(_WAYS) if rules.by_direction else 1)


@inner
def _first_far(rules: RulesRecord, lines: LineSetRecord) -> int:
    """Trades pay only where lines may relieve one another, by direction or with transfers."""
    return _FIRST_PASS + lines.count * (1 + (rules.by_direction | rules.allow_transfers))


@inner
def move_count(rules: RulesRecord, lines: LineSetRecord, far_shifts: bool) -> int:
    """The length of the neighbourhood, with or without the shifts beyond REACH at its end."""
    far = max(0, rules.stations - 1 - REACH) if far_shifts else 0
    return (_first_far(rules, lines) + far) * _block(rules, lines)


@inner
def shortening_count(rules: RulesRecord, lines: LineSetRecord) -> int:
    """The length of its first part: the flips and the moves of terminals."""
    return _SHORTENING * _block(rules, lines)


@inner
def _divide(number: int, by: int) -> tuple[int, int]:
    """`divmod` for small numbers that are not negative, at a fraction of its cost."""
    times = int(np.int32(np.uint32(number) // np.uint32(by)))
    return times, number - times * by


@inner
def move_at(rules: RulesRecord, lines: LineSetRecord, place: int) -> Move:
    place, choice = _divide(place, len(_WAYS)) if rules.by_direction else (place, 0)
    rest, station = _divide(place, rules.stations)
    block, line = _divide(rest, lines.count)
    ways, first_trade, first_far = (
        _WAYS[choice],
        _FIRST_PASS + lines.count,
        _first_far(rules, lines),
    )
    if block < _FIRST_SHIFT:
        return Move(_SIMPLE[block], line, station, station, ways)
    if block < _FIRST_SWAP:
        return Move(Kind.SHIFT_STOP, line, station, station + 1 + block - _FIRST_SHIFT, ways)
    if block < _FIRST_PASS:
        return Move(Kind.SWAP_STATIONS, line, station, station + 1 + block - _FIRST_SWAP, ways)
    if block < first_trade:
        return Move(Kind.PASS_STOP, line, station, block - _FIRST_PASS, ways)
    if block < first_far:
        return Move(Kind.TRADE_STRETCH, line, station, block - first_trade, ways)
    return Move(Kind.SHIFT_STOP, line, station, station + 1 + REACH + block - first_far, ways)


@inner
def scattered(plan: PlanRecord, count: int) -> tuple[int, int]:
    """A first place and a stride. Being coprime to the count, it visits every move once."""
    place, stride = draw(plan, count), count // 4 + draw(plan, count // 2)
    while math.gcd(stride, count) > 1:
        stride += 1
    return place, stride


@inner
def move_lines(
    case: CaseRecord,
    space: Workspace,
    plan: PlanRecord,
    trial: PlanRecord,
    move: Move,
    hold_ends: bool,
) -> bool:
    """Whether the move gives the trial another line set that is sound, in canonical order.

    The trial must equal the plan beforehand, and does so again after a False.
    """
    rules, lines = case.rules, trial.lines
    space.work += _MOVE_WORK
    begin_edit(lines)
    if not apply_move(rules, lines, move):
        return False
    space.work += _MOVE_WORK * rules.stations
    trim(rules, lines)
    if rules.nested and lines.count == plan.lines.count:
        followed = False
        for line in range(lines.count):
            followed |= line != move.line and follow(rules, lines, move.line, line)
        if followed:
            trim(rules, lines)
    changed = not same_stops(rules, lines, plan.lines)
    if hold_ends:
        changed &= lines.count == plan.lines.count
        for line in range(plan.lines.count):
            changed = changed and span(rules, lines, line)[:2] == span(rules, plan.lines, line)[:2]
    if changed and is_sound(rules, lines):
        put_in_order(rules, lines)
        return True
    copy_plan(case, plan, trial)
    return False


@inner
def try_move(
    case: CaseRecord, space: Workspace, plan: PlanRecord, move: Move, hold_ends: bool, most: int
) -> bool:
    """`move_lines` for `space.trial`, which is then prepared, if a total of `most` can run it."""
    trial = space.trial
    if not move_lines(case, space, plan, trial, move, hold_ends):
        return False
    if allocator.take_lines(case, space, trial) > most:
        copy_plan(case, plan, trial)
        return False
    allocator.inherit(case, plan, trial)
    allocator.prepare(case, space)
    return True
