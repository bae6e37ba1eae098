"""Pair the stops of the two directions into stations, as a diff pairs the lines of two texts."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from problems.inputs.counts.places import Place, km_apart
from problems.inputs.counts.stops import Stop
from problems.inputs.counts.wording import GENERIC, common_words, words_of
from problems.inputs.gtfs.pairing import ACROSS_THE_ROAD_KM, SAME_NAME_KM, align
from problems.inputs.tables.matching import code_key, name_key


class Evidence(NamedTuple):
    """Each kind outweighs a few pairs of the next. What is not `sure` is told to the user."""

    weight: float
    why: str
    sure: bool = False


_NONE = Evidence(0, "")
_BY_ORDER = Evidence(0, "order alone")


@dataclass(eq=False)
class Site:
    """A station in the making. `listed` is its row in `--stations`, if its stops found none."""

    up: Stop | None
    down: Stop | None
    evidence: Evidence = _NONE
    listed: Place | None = None

    @property
    def stops(self) -> list[Stop]:
        return [stop for stop in (self.up, self.down) if stop]

    @property
    def places(self) -> list[Place]:
        return [place for place in (*(s.place for s in self.stops), self.listed) if place]


class Likeness:
    """How strongly a stop of one list and a stop of the other look like one station."""

    def __init__(self, some: Sequence[Stop], others: Sequence[Stop]) -> None:
        common = common_words(*([stop.name for stop in stops] for stops in (some, others)))
        self._words = {s: words_of(s.name) - common or words_of(s.name) for s in (*some, *others)}
        self._namesakes = [Counter(self._words[s] for s in stops) for stops in (some, others)]
        uses = [Counter(w for s in stops for w in self._words[s]) for stops in (some, others)]
        self._rare = {word for word in uses[0] if uses[0][word] == uses[1][word] == 1} - GENERIC
        km = np.array([[km_apart(a.place, b.place) for b in others] for a in some], dtype=float)
        km = km.reshape(len(some), len(others))
        self.km, far = km, np.nan_to_num(km, nan=np.inf)
        nearest = km == far.min(axis=0, initial=np.inf)
        nearest &= km == far.min(axis=1, keepdims=True, initial=np.inf)
        # A list with one row for both directions' stops says itself which are not one station.
        rows = [{stop.place for stop in stops if stop.place} for stops in (some, others)]
        self._by_station = 2 * len(rows[0] & rows[1]) > min(map(len, rows))
        self.table = [
            [self._between(a, b, km[i, j], nearest[i, j]) for j, b in enumerate(others)]
            for i, a in enumerate(some)
        ]
        self.weights = np.array([[e.weight for e in row] for row in self.table]).reshape(km.shape)

    def kept_apart(self, one: Stop, other: Stop) -> bool:
        places = one.place, other.place
        return self._by_station and all(p and p.km is not None for p in places)

    def _between(self, one: Stop, other: Stop, km: float, nearest: bool) -> Evidence:
        if not {*map(code_key, one.ids)}.isdisjoint(map(code_key, other.ids)):
            return Evidence(100, "the same stop", True)
        here, there = one.place, other.place
        if here and there and (here is there or (here.parent and here.parent == there.parent)):
            return Evidence(50, "the stations' table", True)
        own, its = self._words[one], self._words[other]
        if own == its:
            as_many = self._namesakes[0][own] == self._namesakes[1][own]
            exact = name_key(one.name) == name_key(other.name)
            weight = 10 + exact - min(np.nan_to_num(km), 5)
            if km > SAME_NAME_KM:
                return Evidence(weight, f"name, {km:.1f} km apart")
            return Evidence(weight, "name" if as_many else "a name that several have", as_many)
        if self.kept_apart(one, other) or km > SAME_NAME_KM:
            return _NONE
        shared = own & its & self._rare
        if km <= ACROSS_THE_ROAD_KM:
            return Evidence(4 + bool(shared) - 6 * km, f"nearness, {1000 * km:.0f} m", nearest)
        if shared:
            return Evidence(2 + len(own & its) / len(own | its), "part of the name")
        return Evidence(1 - km, f"nearness, {1000 * km:.0f} m") if nearest else _NONE


def paired(up: Sequence[Stop], down: Sequence[Stop]) -> list[Site]:
    """Both lists are in the order of the way up. A stop with no twin is a station of its own."""
    alike = Likeness(up, down)
    sure = np.array([[e.sure for e in row] for row in alike.table], bool).reshape(alike.km.shape)
    # A stop whose twin is out of order must not be given another.
    taken = np.logical_or.outer(sure.any(axis=1), sure.any(axis=0))
    _, pairs = align(np.where(taken & ~sure, 0, alike.weights))
    sites: list[Site] = []
    for (i, j), (next_i, next_j) in pairwise([(-1, -1), *pairs.items(), (len(up), len(down))]):
        ups, downs = range(i + 1, next_i), range(j + 1, next_j)
        facing = [*zip(ups, downs, strict=False)]
        if len(ups) == len(downs) and all(
            not (taken[a, b] or alike.km[a, b] > SAME_NAME_KM or alike.kept_apart(up[a], down[b]))
            for a, b in facing
        ):
            sites += [Site(up[a], down[b], _BY_ORDER) for a, b in facing]
        else:
            after = Site(up[next_i], down[next_j]) if next_i < len(up) else None
            lone = [Site(up[a], None) for a in ups], [Site(None, down[b]) for b in downs]
            sites += _interleaved(*lone, sites[-1] if sites else None, after)
        if next_i < len(up):
            sites.append(Site(up[next_i], down[next_j], alike.table[next_i][next_j]))
    return sites


def _interleaved(
    ups: list[Site], downs: list[Site], before: Site | None, after: Site | None
) -> list[Site]:
    """Each direction keeps its order. Between the two, only positions can decide."""

    def reach(site: Site) -> float | None:
        for end, sign in ((before, 1), (after, -1)):
            if end and end.places and site.places:
                km = km_apart(end.places[0], site.places[0])
                return None if km is None else sign * km
        return None

    merged = []
    while ups and downs:
        one, other = reach(ups[0]), reach(downs[0])
        merged.append(
            (downs if one is not None and other is not None and other < one else ups).pop(0)
        )
    return merged + ups + downs


def runs_the_same_way(some: Sequence[Stop], others: Sequence[Stop]) -> bool | None:
    """Whether two lists have their stops in one order, or None if their names do not tell."""
    alike = Likeness(some, others)
    weights = np.where(alike.weights >= 2, 1.0, 0.0)
    forwards, backwards = align(weights)[0], align(weights[:, ::-1])[0]
    return None if forwards == backwards else forwards > backwards
