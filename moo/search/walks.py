"""Where random walks start: on the front, and from the best plan of each turning pattern.

A turning pattern is where a plan's lines start and end, with its total. A walk finds the best
stops for a pattern but seldom leaves it, so patterns are bred and ranked here, and take turns.
"""

from collections import Counter

import numpy as np

from moo.search.agenda import Intake
from moo.search.packing import tight_plans
from problems.compiled.plans import blank_plans, join, reseed
from problems.compiled.records import (
    MAX_STATIONS,
    MAX_VEHICLES,
    OVER_CAPACITY,
    TOWARDS_FRONT,
    Plans,
)
from problems.search import variation
from problems.search.case import Case
from problems.search.evaluate import evaluate
from problems.search.repair import tightened
from problems.search.walk import walk

_STATION_BITS, _TOTAL_BITS = 8, 12  # In a pattern's hash.
assert MAX_STATIONS < 1 << _STATION_BITS and MAX_VEHICLES < 1 << _TOTAL_BITS


class Walks:
    def __init__(self, intake: Intake, rng: np.random.Generator) -> None:
        self._intake, self._rng = intake, rng
        self._archive, self._case = intake.archive, intake.archive.case
        self._best = blank_plans(0)
        self._walked: Counter[int] = Counter()

    def round(self) -> None:
        case, rng = self._case, self._rng
        if case.max_lines == 1 or not case.params.walks or not self._archive.size:
            return
        tight = tight_plans(self._archive, rng)
        self._breed(tight)
        plans = join([tight[: min(case.params.walks, len(set(case.keys(tight))))], self._due()])
        # A vehicle more or fewer, on a line that skips some station, leads to the next pattern.
        more = rng.choice([-1, 0, 0, 1], len(plans)).clip(max=case.fleet - plans["total"])
        stops = case.stops(plans).all(axis=1).sum(axis=2)
        lines = (rng.random(stops.shape) * (stops % case.stations > 0)).argmax(axis=1)
        case.allocator.add_vehicles(plans, lines, more * case.allocator.can_spare(plans, lines))
        plans["leaning"] = TOWARDS_FRONT
        budget = round(case.params.walk_share * case.climb_work)
        walk(case, reseed(plans, rng), budget, self._archive.stairs)
        self._intake.offer(plans)
        self._keep(plans.take(np.flatnonzero(plans["fitness"] < OVER_CAPACITY)))

    def _breed(self, tight: Plans) -> None:
        case, params, rng = self._case, self._case.params, self._rng
        affordable = min(params.new_patterns, params.breeding_work // case.stations**2)
        count = max(params.children_a_sample, affordable)
        samples = variation.sample(case, count // params.children_a_sample, rng)
        parents = join([tight, self._best, samples])
        one, other = (parents.take(rng.integers(len(parents), size=count)) for _ in range(2))
        children = tightened(case, variation.cross(case, one, other, rng))
        evaluate(case, children)
        self._keep(children)

    def _keep(self, plans: Plans) -> None:
        worth = (plans["lines"]["count"] > 1) & (plans["total"] >= self._archive.least_total)
        plans = join([self._best, plans.take(np.flatnonzero(worth))])
        margins = self._archive.margins(plans)
        order = np.argsort(margins, kind="stable")
        _, first = np.unique(turning_patterns(self._case, plans)[order], return_index=True)
        self._best = plans.take(order[np.sort(first)[: self._case.params.kept_patterns]])

    def _due(self) -> Plans:
        """The patterns that are nearest the front and have had the fewest walks."""
        params, patterns = self._case.params, turning_patterns(self._case, self._best).tolist()
        rank = self._archive.margins(self._best).clip(min=0)
        rank += params.revisit_penalty * np.array([self._walked[pattern] for pattern in patterns])
        count = min(params.walks, (rank < params.pattern_margin).sum())
        rows = np.argsort(rank, kind="stable")[:count]
        self._walked.update(patterns[row] for row in rows)
        return self._best.take(rows)


def turning_patterns(case: Case, plans: Plans) -> np.ndarray:
    """A hash of each plan's pattern, in any order of its lines. A clash only loses a start."""
    stops = case.stops(plans).max(axis=1)
    first, from_end = stops.argmax(axis=2), stops[..., ::-1].argmax(axis=2)
    ends = (1 + first + (from_end << _STATION_BITS)) * stops.any(axis=2)
    return ((ends**3 % 1_000_000_007).sum(axis=1) << _TOTAL_BITS) + plans["total"]
