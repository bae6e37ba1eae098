"""A day's local search: at one row of prices after another, improve on the best line set."""

from itertools import count

import numpy as np

from moo.search.control import Control
from moo.search.day.seeds import as_typical
from moo.search.walks import turning_patterns
from problems.compiled.plans import join, reseed
from problems.compiled.records import Plans
from problems.day.archive import DayArchive
from problems.day.losses import losses
from problems.day.records import Days, join_days
from problems.day.services import Effort
from problems.search import variation


class LocalSearch:
    """`seen` has the front's plans, and those near it that it found on the way."""

    def __init__(
        self, archive: DayArchive, rng: np.random.Generator, stage: str = "local search"
    ) -> None:
        self._archive, self._case, self._rng, self._stage = archive, archive.case, rng, stage
        self.seen, self.gained_lately = archive.plans, False
        self._traced: set[tuple[int, int]] = set()

    def run(self, control: Control, work: float) -> bool:
        """Returns whether it stopped gaining, and did not run out of time or `work`."""
        case, params, stalled = self._case, self._case.params, 0
        deadline = case.work + work
        for step in count(1):
            if control.must_stop() or case.work > deadline:
                return False
            stalled = 0 if self._round() > params.least_gain else stalled + 1
            self.gained_lately = stalled < params.stall_rounds // 4
            control.note(self._stage, step)
            if stalled >= params.stall_rounds:
                break
        return True

    def _round(self) -> float:
        """Returns the most by which a climb beat the front."""
        case, params, rng = self._case, self._case.params, self._rng
        low, high = case.totals
        totals = (
            low + (high - low) * (rng.permutation(params.climbs) + rng.random()) / params.climbs
        )
        beyond = params.leaning_overshoot
        leanings = rng.uniform(-beyond, 1 + beyond, params.climbs).clip(0, 1)
        prices = case.prices(totals, leanings)
        restarts = round(params.restart_share * params.climbs) if len(self.seen) else params.climbs
        new = min(params.climbs, restarts + round(params.crossing_share * params.climbs))
        fresh = variation.sample(case.typical, new, rng)
        if restarts < new:
            own = slice(restarts, new)
            best = self._archive.sets.take(self._starts(prices[own])["set"])
            best = as_typical(case, best, totals[own], leanings[own], rng)
            fresh = join([fresh[:restarts], variation.cross(case.typical, best, fresh[own], rng)])
        days = self._from_new(
            as_typical(case, fresh, totals[:new], leanings[:new], rng), prices[:new]
        )
        if new < params.climbs:
            known = self._archive.days(self._starts(prices[new:]), prices[new:])
            reseed(known["plan"], rng)
            case.climb(known, anneal=True)
            days = join_days([days, known])
        gaps, least = self._archive.gaps(days), self._archive.least_gaps(days)
        self._keep(days)
        self._trace(days, totals, least)
        return -gaps.min()

    def _starts(self, prices: np.ndarray) -> np.ndarray:
        """For each row of prices: the best plan seen, or a near one of another turning pattern."""
        case, rng = self._case, self._rng
        used, back = np.unique(self.seen["set"], return_inverse=True)
        sets = self._archive.sets.take(used)
        sets["total"] = np.any(
            case.typical.stops(sets).all(axis=(1, 3)), axis=1
        )  # All-stop, or not.
        patterns, kind = np.unique(turning_patterns(case.typical, sets), return_inverse=True)
        # With this noise, a pattern's odds fall exponentially with its gap.
        luck = case.params.rival_gap * rng.gumbel(size=(len(patterns), len(prices)))
        luck *= rng.random(len(prices)) < case.params.rival_share
        rows = (losses(self.seen["figures"], prices) - luck[kind[back]]).argmin(axis=0)
        return self.seen[rows]

    def _from_new(self, plans: Plans, prices: np.ndarray) -> Days:
        """A poor new line would soon stop running, so its stops are fitted to it first."""
        case, rng = self._case, self._rng
        variation.climb_in_stages(case.typical, plans)
        days = case.days(reseed(plans, rng))
        days["prices"] = prices
        rows = np.flatnonzero(rng.random(len(days)) < case.params.resting_share)
        lines = rng.integers(days["plan"]["lines"]["count"][rows])
        periods = len(case.periods)
        runs = rng.random((len(rows), periods)).argsort(axis=1) <= rng.integers(
            periods, size=(len(rows), 1)
        )
        days["levels"][rows, :periods, lines] *= runs
        case.climb(days, hold=True)
        case.climb(days)
        return days

    def _keep(self, days: Days) -> None:
        rows = self._archive.rows(days)
        self._archive.add([rows])
        self.seen = np.concatenate([self.seen, rows])

    def _trace(self, days: Days, totals: np.ndarray, gaps: np.ndarray) -> None:
        """Give the line sets that came near the front their services at the prices round about."""
        case, params, near = self._case, self._case.params, []
        places = self._archive.places(days["plan"])
        for row in np.flatnonzero(gaps < params.trace_gap):
            if (key := (places[row], round(4 * np.log(totals[row])))) not in self._traced:
                self._traced.add(key)
                near.append(row)
        if near:
            grid = np.meshgrid(near, params.trace_totals, np.linspace(0, 1, params.trace_leanings))
            rows, factors, leanings = (each.ravel() for each in grid)
            others = days.take(rows)
            others["prices"] = case.prices(factors * totals[rows], leanings)
            case.allocate(others, Effort.QUICK)
            self._keep(others)
