"""Making lines nested: of any two, one stops wherever the other does."""

from problems.compiled.faults import own_stops, shared_stretch
from problems.compiled.jit import inner
from problems.compiled.records import WAY_BITS, LineSetRecord, RulesRecord


@inner
def follow(rules: RulesRecord, lines: LineSetRecord, leader: int, line: int) -> bool:
    """Nest a line with the leader, by the fewest changes to the line. False if it already was.

    It gains the leader's stops or, where that is fewer, loses those that the leader skips.
    """
    stretch, changed = shared_stretch(rules, lines, leader, line), False
    for way in range(2):
        gains, losses = own_stops(lines, way, (leader, line), stretch)
        if gains and losses:
            changed, shift = True, WAY_BITS * way
            for station in range(stretch[0], stretch[1] + 1):
                stops = lines.serving[station] >> shift + leader & 1
                if gains <= losses:
                    lines.serving[station] |= stops << shift + line
                else:
                    lines.serving[station] &= ~((1 - stops) << shift + line)
    return changed


@inner
def nest(rules: RulesRecord, lines: LineSetRecord, pinned: int) -> None:
    """Only add stops, so that every pair keeps its line: the fuller of two gains the other's.

    A line in the set `pinned` is not changed.
    """
    changed = True
    while changed:
        changed = False
        for one in range(lines.count):
            for other in range(one):
                stretch = shared_stretch(rules, lines, one, other)
                for way in range(2):
                    ones, others = own_stops(lines, way, (one, other), stretch)
                    fuller, sparser = (one, other) if ones > others else (other, one)
                    if pinned >> fuller & 1:
                        fuller, sparser = sparser, fuller
                    if ones and others and not pinned >> fuller & 1:
                        changed, shift = True, WAY_BITS * way
                        for station in range(stretch[0], stretch[1] + 1):
                            stops = lines.serving[station] >> shift + sparser & 1
                            lines.serving[station] |= stops << shift + fuller
