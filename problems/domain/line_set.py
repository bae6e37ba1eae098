"""A plan's stops, without its service."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from problems.domain.plan import Plan

UP, DOWN = WAYS = (0, 1)
Stops = Sequence[int]  # Station numbers, rising.


def along(way: int, by_station: np.ndarray) -> np.ndarray:
    """The last axis in that direction's order of travel; or, given that order, in the stations'."""
    return by_station[..., ::-1] if way == DOWN else by_station


@dataclass(frozen=True, eq=False)
class LineSet:
    """`stops[way, line, station]` says whether the line stops there in that direction."""

    stops: np.ndarray

    @classmethod
    def by_way(cls, lines: Sequence[tuple[Stops, Stops]], stations: int) -> "LineSet":
        """From each line's stops up and its stops down."""
        stops = np.zeros((len(WAYS), len(lines), stations), dtype=bool)
        for line, lists in enumerate(lines):
            for way in WAYS:
                stops[way, line, np.array(lists[way], dtype=int) - 1] = True
        return cls(stops)

    @classmethod
    def both_ways(cls, lines: Iterable[Stops], stations: int) -> "LineSet":
        """Lines that make the same stops in both directions."""
        return cls.by_way([(stops, stops) for stops in lines], stations)

    @classmethod
    def all_stop(cls, stations: int) -> "LineSet":
        return cls.both_ways([range(1, stations + 1)], stations)

    @classmethod
    def of(cls, plan: Plan, stations: int) -> "LineSet":
        return cls.by_way([line.pattern for line in plan], stations)

    def stops_along(self, way: int) -> np.ndarray:
        """By line, and by station in order of travel."""
        return np.ascontiguousarray(along(way, self.stops[way]))

    def unserved_pairs(self, transfers: bool = False) -> np.ndarray:
        """Pairs of stations, from 0, that lack a direct line in either direction [15].

        With `transfers`, the neighbouring pairs that do. Nobody rides backwards, so those have no
        trip at all; and if there are none, any trip can be made from neighbour to neighbour.
        """
        lacking = ~(self.stops.transpose(0, 2, 1) @ self.stops).all(axis=0)
        return np.argwhere(np.triu(np.tril(lacking, 1) if transfers else lacking, 1))

    def crossed_lines(self) -> np.ndarray:
        """Pairs of lines, from 0, that are not nested: each skips a stop of the other's."""
        stops = self.stops
        begun = np.maximum.accumulate(stops, axis=2)
        running = begun & np.maximum.accumulate(stops[..., ::-1], axis=2)[..., ::-1]
        skips = (running & ~stops) @ stops.transpose(0, 2, 1)
        return np.argwhere(np.triu((skips & skips.transpose(0, 2, 1)).any(axis=0)))
