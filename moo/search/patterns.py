"""The best tight plan of each turning pattern: where a plan's lines start and end, with its total.

A climb or a walk finds the best stops for a pattern but seldom leaves it, so patterns are bred and
ranked here, and take turns.
"""

from collections import Counter

import numpy as np

from problems.compiled.line_sets import set_stops
from problems.compiled.plans import blank_plans, join, reseed
from problems.compiled.records import MAX_STATIONS, MAX_VEHICLES, OVER_CAPACITY, Plans
from problems.search import variation
from problems.search.archive import Archive
from problems.search.case import Case
from problems.search.evaluate import evaluate
from problems.search.repair import tightened

_STATION_BITS, _TOTAL_BITS = 8, 12  # In a pattern's hash.
_PRIME = 1_000_000_007
assert MAX_STATIONS < 1 << _STATION_BITS and MAX_VEHICLES < 1 << _TOTAL_BITS


class Patterns:
    """With `by_service`, plans that share the total differently are of different patterns."""

    def __init__(self, archive: Archive, rng: np.random.Generator, by_service: bool) -> None:
        self._archive, self._case, self._rng = archive, archive.case, rng
        self._by_service = by_service
        self._best, self._hashes = blank_plans(0), np.zeros(0, np.int64)
        self._turns: Counter[int] = Counter()

    def hashes(self, plans: Plans) -> np.ndarray:
        return turning_patterns(self._case, plans, self._by_service)

    def breed(self, tight: Plans) -> None:
        case, params, rng = self._case, self._case.params, self._rng
        affordable = min(params.new_patterns, params.breeding_work // case.stations**2)
        count = max(params.children_a_sample, affordable)
        samples = variation.sample(case, count // params.children_a_sample, rng)
        parents = join([tight, self._best, samples])
        one, other = (parents.take(rng.integers(len(parents), size=count)) for _ in range(2))
        self.keep_tightened(variation.cross(case, one, other, rng))

    def sow(self) -> None:
        """So that no pair of turning points is overlooked."""
        count = self._case.params.sown // (4 if self._turns else 1)
        self.keep_tightened(variation.busiest_lines(self._case, count, self._rng))

    def recombine(self) -> None:
        """Beside a plan's fullest line, put good lines of others. Any pair of ends may be drawn."""
        case, rng, best = self._case, self._rng, self._best
        if not len(best):
            return
        stops = case.stops(best)
        counts = stops.sum(axis=(1, 3))
        fullest = counts.argmax(axis=1)
        counts[np.arange(len(best)), fullest] = 0
        owners, lines = np.nonzero(counts)  # Those nearest the front come first.
        ends, pool = (
            _line_hashes(case, best, by_service=False)[owners, lines],
            np.arange(len(lines)),
        )
        pool = pool[np.argsort(owners * rng.exponential(size=len(pool)), kind="stable")]
        pool = pool[_places(ends[pool] + case.allocator.genes(best)[owners, lines][pool]) == 0]
        pool = pool[np.argsort(_places(ends[pool]), kind="stable")[: case.params.pooled_lines]]
        rows = np.arange(min(case.params.recombined, case.params.breeding_work // case.stations**2))
        parents = owners[rng.choice(pool, len(rows))]
        children, own = reseed(best.take(parents), rng), stops[parents]
        for offset in range(1, case.max_lines):
            given, slots = rng.choice(pool, len(rows)), (fullest[parents] + offset) % case.max_lines
            own[rows, :, slots] = stops[owners[given], :, lines[given]]
            case.allocator.adopt(children, rows, slots, best.take(owners[given]), lines[given])
        set_stops(children, own, case.max_lines)
        children["total"] = case.fleet
        self.keep_tightened(children)

    def keep_tightened(self, plans: Plans) -> None:
        evaluate(self._case, tightened(self._case, plans))
        plans["fitness"] = 0
        self.keep(plans)

    def keep(self, plans: Plans) -> None:
        worth = (plans["lines"]["count"] > 1) & (plans["total"] >= self._archive.least_total)
        plans = plans.take(np.flatnonzero(worth & (plans["fitness"] < OVER_CAPACITY)))
        hashes, plans = np.append(self._hashes, self.hashes(plans)), join([self._best, plans])
        order = np.argsort(self._archive.margins(plans), kind="stable")
        _, first = np.unique(hashes[order], return_index=True)
        rows = order[np.sort(first)[: self._case.params.kept_patterns]]
        self._best, self._hashes = plans.take(rows), hashes[rows]

    def standings(self) -> tuple[np.ndarray, np.ndarray]:
        """Each pattern's margin, and the turns that it has had."""
        turns = [self._turns[pattern] for pattern in self._hashes.tolist()]
        return self._archive.margins(self._best).clip(min=0), np.array(turns, int)

    @property
    def line_counts(self) -> np.ndarray:
        return self._best["lines"]["count"]

    def take_turns(self, rows: np.ndarray) -> Plans:
        self._turns.update(self._hashes[rows].tolist())
        return self._best.take(rows)


def _places(values: np.ndarray) -> np.ndarray:
    """For each value, how many times it has come before."""
    order = np.argsort(values, kind="stable")
    places = np.empty(len(values), int)
    places[order] = np.arange(len(values)) - np.searchsorted(values[order], values[order])
    return places


def turning_patterns(case: Case, plans: Plans, by_service: bool = False) -> np.ndarray:
    """A hash of each plan's pattern, in any order of its lines. A clash only loses a start."""
    return (_line_hashes(case, plans, by_service).sum(axis=1) << _TOTAL_BITS) + plans["total"]


def _line_hashes(case: Case, plans: Plans, by_service: bool) -> np.ndarray:
    stops = case.stops(plans).max(axis=1)
    first, from_end = stops.argmax(axis=2), stops[..., ::-1].argmax(axis=2)
    ends = (1 + first + (from_end << _STATION_BITS)) * stops.any(axis=2)
    return (
        ends**3
        % _PRIME
        * (case.allocator.genes(plans).astype(int) ** 2 + 7 if by_service else 1)
        % _PRIME
    )
