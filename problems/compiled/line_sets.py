"""Line sets: their stops, and their canonical form.

Nothing here knows of service. An edit notes in `origin` where each line came from, and the
allocator's `inherit` then carries the service over.
"""

import numpy as np

from problems.compiled.jit import inner
from problems.compiled.records import (
    BOTH_WAYS,
    MAX_LINES,
    ONE_WAY,
    WAY_BITS,
    LineSetRecord,
    Plans,
    RulesRecord,
)
from problems.domain.line_set import DOWN, UP, WAYS

_BITS = 1 << np.add.outer(WAY_BITS * np.array(WAYS), np.arange(MAX_LINES)).astype(np.int16)


def stops_of(plans: Plans, lines: int, stations: int) -> np.ndarray:
    """By plan, direction, line and station, whether it stops."""
    return plans["lines"]["serving"][:, None, None, :stations] & _BITS[:, :lines, None] > 0


def set_stops(plans: Plans, stops: np.ndarray, counts: np.ndarray | int) -> None:
    """Give each plan the first few lines of `stops`, which is shaped as `stops_of` gives it.

    Stops for one direction only, on an axis of length 1, hold for both.
    """
    *_, most, stations = stops.shape
    bits = _BITS[:, :most] * (np.arange(most) < np.reshape(counts, (-1, 1, 1)))
    plans["lines"]["serving"][:, :stations] = (stops * bits[..., None]).sum(axis=(1, 2))
    plans["lines"]["count"] = counts


@inner
def stopping(lines: LineSetRecord, way: int, station: int) -> int:
    """The set of lines that stop at the station in that direction."""
    return lines.serving[station] >> WAY_BITS * way & ONE_WAY


@inner
def stopping_either_way(lines: LineSetRecord, station: int) -> int:
    return stopping(lines, UP, station) | stopping(lines, DOWN, station)


@inner
def span(rules: RulesRecord, lines: LineSetRecord, line: int) -> tuple[int, int, int]:
    """A line's first stop, last stop and number of stations served in either direction."""
    first, last, stops = rules.stations, -1, 0
    for station in range(rules.stations):
        if lines.serving[station] & BOTH_WAYS << line:
            first, last, stops = min(first, station), station, stops + 1
    return first, last, stops


@inner
def stop_count(rules: RulesRecord, lines: LineSetRecord, line: int) -> int:
    """A line's stops in the direction that has more."""
    up = down = 0
    for station in range(rules.stations):
        up += stopping(lines, UP, station) >> line & 1
        down += stopping(lines, DOWN, station) >> line & 1
    return max(up, down)


@inner
def same_stops(rules: RulesRecord, one: LineSetRecord, other: LineSetRecord) -> bool:
    differ = 0
    for station in range(rules.stations):
        differ |= one.serving[station] ^ other.serving[station]
    return differ == 0


@inner
def compare_lines(
    rules: RulesRecord, one: LineSetRecord, line: int, other: LineSetRecord, other_line: int
) -> int:
    """Below, at or above 0 as the first line sorts before, with or after the other.

    Canonical order is by the list of stops up, and then by the list down.
    """
    for way in range(2):
        order = 0
        for station in range(rules.stations):
            here = stopping(one, way, station) >> line & 1
            there = stopping(other, way, station) >> other_line & 1
            if order == 0:
                order = there - here
            elif there if order < 0 else here:
                return order
        if order:
            return -order  # The list that lacked the first differing stop had ended: a prefix.
    return 0


@inner
def begin_edit(lines: LineSetRecord) -> None:
    """Make each line its own origin."""
    for line in range(MAX_LINES):
        lines.origin[line] = (line < lines.count) << line


@inner
def _swap_lines(rules: RulesRecord, lines: LineSetRecord, one: int, other: int) -> None:
    for station in range(rules.stations):
        differ = (lines.serving[station] >> one ^ lines.serving[station] >> other) & BOTH_WAYS
        lines.serving[station] ^= differ << one | differ << other
    lines.origin[one], lines.origin[other] = lines.origin[other], lines.origin[one]


@inner
def drop_line(rules: RulesRecord, lines: LineSetRecord, line: int) -> None:
    earlier = BOTH_WAYS * ((1 << line) - 1)
    later = BOTH_WAYS * (ONE_WAY >> 1) & ~earlier
    for station in range(rules.stations):
        serving = lines.serving[station]
        lines.serving[station] = serving & earlier | serving >> 1 & later
    for place in range(line, MAX_LINES - 1):
        lines.origin[place] = lines.origin[place + 1]
    lines.origin[MAX_LINES - 1] = 0
    lines.count -= 1


@inner
def sort_lines(rules: RulesRecord, lines: LineSetRecord) -> None:
    for placed in range(1, lines.count):
        line = placed
        while line > 0 and compare_lines(rules, lines, line, lines, line - 1) < 0:
            _swap_lines(rules, lines, line, line - 1)
            line -= 1


@inner
def put_in_order(rules: RulesRecord, lines: LineSetRecord) -> None:
    """Sort the lines by their stops, and merge those that are the same."""
    sort_lines(rules, lines)
    for line in range(lines.count - 1, 0, -1):
        if compare_lines(rules, lines, line, lines, line - 1) == 0:
            lines.origin[line - 1] |= lines.origin[line]
            drop_line(rules, lines, line)


@inner
def trim(rules: RulesRecord, lines: LineSetRecord) -> None:
    """Cut each line back to where it stops both ways and may turn, and stop it where all must."""
    for line in range(lines.count - 1, -1, -1):
        first, last, both = 0, rules.stations - 1, BOTH_WAYS << line
        while first < last and not (lines.serving[first] & both == both and rules.can_start[first]):
            lines.serving[first] &= ~both
            first += 1
        while first < last and not (lines.serving[last] & both == both and rules.can_end[last]):
            lines.serving[last] &= ~both
            last -= 1
        for station in range(first + 1, last if rules.must_serve_count else 0):
            lines.serving[station] |= rules.must_serve[station] * both
        if first == last:
            drop_line(rules, lines, line)
