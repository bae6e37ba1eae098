"""Every least way to complete the required lines, for when the obvious ways do not fit.

Lines begin as their ends and only gain stops. Each step takes one fault and tries every way to mend
it, so any sound line set contains one that is reached here, and takes at least its vehicles.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from problems.domain.corridor import Corridor
from problems.domain.line_set import WAYS, LineSet
from problems.domain.plan import Pattern
from problems.domain.rules import Rules, stop_count
from problems.search.obstacles import spans_of

Lines = frozenset[Pattern]
Draft = tuple[Pattern, ...]  # The lines beside the required ones. Two may be the same as yet.
Size = tuple[int, float]  # Vehicles at the least frequency, and hours of cycle.

_MOST_DRAFTS = 20_000  # A second or two.


def smaller_lines(
    corridor: Corridor, rules: Rules, size: Callable[[Iterable[Pattern]], Size], than: float
) -> tuple[Lines | None, bool]:
    """Sound lines within the fleet, or else the smallest, if they take fewer vehicles `than` given.

    Also whether every other way was ruled out.
    """
    grower, best = _Grower(corridor, rules), None
    required = rules.required
    waiting: list[tuple[Size, Draft]] = [(size(required), ())] if grower.room >= 0 else []
    seen: set[Draft] = set()
    while waiting and len(seen) < _MOST_DRAFTS and than > corridor.settings.fleet:
        (vehicles, _), draft = waiting.pop()
        if vehicles >= than:
            continue
        mended = grower.mended(draft)
        if mended is None:
            best = frozenset([*required, *draft])
            than = size(best)[0]
            continue
        new = {tuple(sorted(each)) for each in mended} - seen
        seen |= new
        waiting += sorted(((size([*required, *each]), each) for each in new), reverse=True)
    return best, not waiting


@dataclass(frozen=True)
class _Grower:
    corridor: Corridor
    rules: Rules

    @property
    def room(self) -> int:
        return self.corridor.settings.max_lines - len(self.rules.require)

    def mended(self, draft: Draft) -> Iterable[Draft] | None:
        """Each way to mend one fault of the lines, or None if they have no fault."""
        settings, lines = self.corridor.settings, [*draft, *self.rules.required]
        most = self.rules.require_express
        if most and all(stop_count(line) > most for line in lines):
            longer = self._with_a_new_line(draft, spans_of(self.corridor))
            return (each for each in longer if stop_count(each[-1]) <= most)
        stops = LineSet.by_way(lines, len(self.corridor.stations))
        for one, other in stops.crossed_lines() if settings.nested else ():
            return self._nested(draft, lines, one, other)
        for way in WAYS:
            pairs = LineSet(stops.stops[[way]]).unserved_pairs(settings.allow_transfers) + 1
            if len(pairs):
                return self._serving(draft, way, pairs)
        for index, line in enumerate(draft):
            if stop_count(line) < settings.min_stops:
                skipped = [(way, s) for way in WAYS for s in _between(line) if s not in line[way]]
                return (self._stopping(draft, index, way, [station]) for way, station in skipped)
        return None

    def _with_a_new_line(self, draft: Draft, spans: Iterable[tuple[int, int]]) -> Iterator[Draft]:
        for first, last in spans if len(draft) < self.room else ():
            stops = (first, *(s for s in self.rules.must_serve if first < s < last), last)
            yield *draft, (stops, stops)

    def _stopping(self, draft: Draft, index: int, way: int, stations: Iterable[int]) -> Draft:
        """One line also stops at those of the stations that it passes."""
        line = draft[index]
        stops = tuple(sorted({*line[way], *(s for s in stations if s in _between(line))}))
        other = line[1 - way] if self.corridor.settings.by_direction else stops
        return *draft[:index], (other, stops) if way else (stops, other), *draft[index + 1 :]

    def _nested(self, draft: Draft, lines: list[Pattern], one: int, other: int) -> Iterator[Draft]:
        """In a direction in which two lines cross, either gains the other's stops."""
        pair = LineSet.by_way([lines[one], lines[other]], len(self.corridor.stations)).stops
        way = next(way for way in WAYS if len(LineSet(pair[[way]]).crossed_lines()))
        for gaining, giving in ((one, other), (other, one)):
            if gaining < len(draft):
                yield self._stopping(draft, gaining, way, lines[giving][way])

    def _serving(self, draft: Draft, way: int, pairs: np.ndarray) -> Iterator[Draft]:
        """Of the pairs that the fewest lines span, the widest, which leaves the fewest choices."""
        ends = np.array([(up[0], up[-1]) for up, _ in draft]).reshape(-1, 2)
        spanning = (ends[:, 0] <= pairs[:, :1]) & (pairs[:, 1:] <= ends[:, 1])
        chosen = np.lexsort([pairs[:, 0] - pairs[:, 1], spanning.sum(axis=1)])[0]
        pair = one, other = pairs[chosen].tolist()
        for index in np.flatnonzero(spanning[chosen]).tolist():
            yield self._stopping(draft, index, way, pair)
        spans = (ends for ends in spans_of(self.corridor) if ends[0] <= one and other <= ends[1])
        for longer in self._with_a_new_line(draft, spans):
            yield self._stopping(longer, len(draft), way, pair)


def _between(line: Pattern) -> range:
    return range(line[0][0] + 1, line[0][-1])
