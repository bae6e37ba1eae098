"""What a line set lacks to be feasible."""

from problems.compiled.jit import inner
from problems.compiled.line_sets import span, stop_count, stopping
from problems.compiled.records import BOTH_WAYS, ONE_WAY, WAY_BITS, LineSetRecord, RulesRecord
from problems.domain.line_set import DOWN, UP


@inner
def lacking_ways(lines: LineSetRecord, station: int, other: int) -> int:
    """The directions in which no line serves both stations, as the bits of the first line."""
    shared = lines.serving[station] & lines.serving[other]
    return (shared & ONE_WAY == 0) | (shared >> WAY_BITS == 0) << WAY_BITS


@inner
def _isolated(rules: RulesRecord, lines: LineSetRecord, way: int) -> int:
    """Of the sets of lines that stop at some station, those that share no line with another."""
    occurring = isolated = 0
    for station in range(rules.stations):
        occurring |= 1 << stopping(lines, way, station)
    for one in range(1 << lines.count):
        if occurring >> one & 1:
            for other in range(1 << lines.count):
                isolated |= (occurring >> other & 1 & (one & other == 0)) << one
    return isolated


@inner
def unserved_pairs(rules: RulesRecord, lines: LineSetRecord) -> int:
    """Pairs of stations that lack a direct line in either direction [15].

    With transfers only neighbours need one; see `LineSet.unserved_pairs`.
    """
    if rules.allow_transfers:
        gaps = 0
        for station in range(1, rules.stations):
            gaps += lacking_ways(lines, station - 1, station) != 0
        return gaps
    everywhere, one_way = -1, 0
    for station in range(rules.stations):
        everywhere &= lines.serving[station]
        one_way |= stopping(lines, UP, station) ^ stopping(lines, DOWN, station)
    if everywhere & ONE_WAY and everywhere >> WAY_BITS:
        return 0
    up = _isolated(rules, lines, UP)
    down = _isolated(rules, lines, DOWN) if one_way else up
    pairs = 0
    for station in range(rules.stations if up | down else 0):
        if (up >> stopping(lines, UP, station) | down >> stopping(lines, DOWN, station)) & 1:
            for earlier in range(station):
                pairs += lacking_ways(lines, earlier, station) != 0
    return pairs


@inner
def find_required(rules: RulesRecord, lines: LineSetRecord, required: int) -> int:
    """The line that has just the stops of a required one, or -1."""
    same = -1
    for station in range(rules.stations):
        wanted = ONE_WAY * (rules.required[station] >> required & BOTH_WAYS)
        same &= ~(lines.serving[station] ^ wanted)
    for line in range(lines.count):
        if same >> line & BOTH_WAYS == BOTH_WAYS:
            return line
    return -1


@inner
def broken_rules(rules: RulesRecord, lines: LineSetRecord) -> int:
    """Required lines that are missing, and stops too many on the sparsest line."""
    broken = 0
    for required in range(rules.required_count):
        broken += find_required(rules, lines, required) < 0
    if rules.express_stops < rules.stations:
        fewest = rules.stations
        for line in range(lines.count):
            fewest = min(fewest, stop_count(rules, lines, line))
        broken += max(0, fewest - rules.express_stops)
    return broken


@inner
def stops_lacking(rules: RulesRecord, lines: LineSetRecord) -> int:
    """For `min_stops`, over all the lines."""
    lacking = 0
    for line in range(lines.count if rules.min_stops > 2 else 0):
        lacking += max(0, rules.min_stops - stop_count(rules, lines, line))
    return lacking


@inner
def shared_stretch(
    rules: RulesRecord, lines: LineSetRecord, one: int, other: int
) -> tuple[int, int]:
    """The first and last station that both lines reach."""
    ends, others = span(rules, lines, one), span(rules, lines, other)
    return max(ends[0], others[0]), min(ends[1], others[1])


@inner
def own_stops(
    lines: LineSetRecord, way: int, pair: tuple[int, int], stretch: tuple[int, int]
) -> tuple[int, int]:
    """On a stretch: the stops that only the first line of a pair makes, and only the second."""
    firsts = seconds = 0
    for station in range(stretch[0], stretch[1] + 1):
        serving = stopping(lines, way, station)
        first, second = serving >> pair[0] & 1, serving >> pair[1] & 1
        firsts, seconds = firsts + (first > second), seconds + (second > first)
    return firsts, seconds


@inner
def crossings(rules: RulesRecord, lines: LineSetRecord) -> int:
    """Under `nested`: the stops that each pair of lines would have to gain to be so."""
    count = 0
    for one in range(lines.count if rules.nested else 0):
        for other in range(one):
            stretch = shared_stretch(rules, lines, one, other)
            for way in range(1 + rules.by_direction):
                count += min(own_stops(lines, way, (one, other), stretch))
    return count


@inner
def is_sound(rules: RulesRecord, lines: LineSetRecord) -> bool:
    """Whether trimmed lines keep all that is asked of their stops."""
    return not (
        unserved_pairs(rules, lines)
        or broken_rules(rules, lines)
        or stops_lacking(rules, lines)
        or crossings(rules, lines)
    )
