"""A day's local search: at one row of prices after another, improve on the best line set."""

from itertools import count

import numpy as np

from moo.search.control import Control
from moo.search.day.seeds import as_typical
from moo.search.patterns import turning_patterns
from problems.compiled.plans import reseed
from problems.day.archive import DayArchive
from problems.day.losses import cheapest, losses
from problems.day.records import VEHICLE_HOURS, Days, join_days
from problems.day.services import Effort
from problems.domain.tolerances import SAME
from problems.search import variation


class LocalSearch:
    """`seen` has the front's plans, and those near it that it found on the way."""

    def __init__(
        self,
        archive: DayArchive,
        control: Control,
        rng: np.random.Generator,
        stage: str = "local search",
    ) -> None:
        self._archive, self._case, self._rng, self._stage = archive, archive.case, rng, stage
        self._control = control
        self.seen, self.gained_lately = archive.plans, False
        self._traced: set[tuple[int, int]] = set()

    def run(self, work: float) -> None:
        """Search until the gains or the `work` run out, and then polish what was found."""
        case, params, stalled, steps = self._case, self._case.params, 0, count(1)
        control, deadline = self._control, case.work + work
        if case.max_lines == 1:  # Which must stop everywhere.
            return
        while stalled < params.stall_rounds and case.work < deadline and not control.must_stop():
            stalled = 0 if self._round() > params.least_gain else stalled + 1
            self.gained_lately = stalled < params.stall_rounds // 4
            control.note(self._stage, next(steps))
        deadline = case.work + params.polish_share * work
        for _ in range(params.polish_rounds if len(self.seen) else 0):
            if case.work >= deadline or control.must_stop():
                return
            totals, leanings = self._draw()
            prices = case.prices(totals, leanings)
            best = self._archive.plans[cheapest(self._archive.plans["figures"], prices)[0]]
            self._offer(self._climbed(best, prices, anneal=False), totals)
            control.note(self._stage, next(steps))

    def _round(self) -> float:
        """Returns the most by which a climb beat the front."""
        params, (totals, leanings) = self._case.params, self._draw()
        new = params.restarts + params.crossings if len(self.seen) else params.climbs
        days = self._from_new(totals[:new], leanings[:new])
        if len(prices := self._case.prices(totals[new:], leanings[new:])):
            days = join_days([days, self._climbed(self._starts(prices), prices, anneal=True)])
        return self._offer(days, totals)

    def _climbed(self, starts: np.ndarray, prices: np.ndarray, anneal: bool) -> Days:
        days = self._archive.days(starts, prices)
        reseed(days["plan"], self._rng)
        self._case.climb(days, self._control.must_stop, anneal=anneal)
        return days

    def _offer(self, days: Days, totals: np.ndarray) -> float:
        gaps, least = self._archive.gaps(days), self._archive.least_gaps(days)
        self._keep(days)
        self._trace(days, totals, least)
        return -gaps.min()

    def _draw(self) -> tuple[np.ndarray, np.ndarray]:
        """The totals and leanings of one round."""
        count, beyond = self._case.params.climbs, self._case.params.leaning_overshoot
        return self._totals(count), self._rng.uniform(-beyond, 1 + beyond, count).clip(0, 1)

    def _totals(self, count: int) -> np.ndarray:
        """Mostly where the front's vehicle-hours answer to the price; limits leave much idle."""
        case, params, figures = self._case, self._case.params, self._archive.plans["figures"]
        edges = np.linspace(*case.totals, params.total_bands + 1)
        odds = np.full(params.total_bands, params.even_share / params.total_bands)
        for leaning in (0.0, 0.5, 1.0) if len(figures) else ():
            best = cheapest(figures, case.prices(edges, np.full(len(edges), leaning)))[0]
            steps = abs(np.diff(np.log(figures[best, VEHICLE_HOURS])))
            odds += (1 - params.even_share) / 3 * steps / max(steps.sum(), SAME)
        drawn = (self._rng.permutation(count) + self._rng.random()) / count
        return np.interp(drawn * odds.sum(), np.append(0, odds.cumsum()), edges)

    def _starts(self, prices: np.ndarray) -> np.ndarray:
        """For each row of prices: the best plan seen, or a near one of another turning pattern."""
        case, rng = self._case, self._rng
        used, back = np.unique(self.seen["set"], return_inverse=True)
        sets = self._archive.sets.take(used)
        # In place of a total, the pattern notes whether some line is all-stop.
        sets["total"] = np.any(case.typical.stops(sets).all(axis=(1, 3)), axis=1)
        patterns, kind = np.unique(turning_patterns(case.typical, sets), return_inverse=True)
        # With this noise, a pattern's odds fall exponentially with its gap.
        luck = case.params.rival_gap * rng.gumbel(size=(len(patterns), len(prices)))
        luck *= rng.random(len(prices)) < case.params.rival_share
        rows = (losses(self.seen["figures"], prices) - luck[kind[back]]).argmin(axis=0)
        return self.seen[rows]

    def _from_new(self, totals: np.ndarray, leanings: np.ndarray) -> Days:
        """Climb from random line sets, and from good ones that take a line or a stretch of those.

        A poor new line would soon stop running, so its stops are fitted to it first.
        """
        case, rng, prices = self._case, self._rng, self._case.prices(totals, leanings)
        sets, own = variation.sample(case.typical, len(totals), rng), slice(case.params.crossings)
        if len(self.seen):
            best = self._archive.sets.take(self._starts(prices[own])["set"])
            best = as_typical(case, best, totals[own], leanings[own], rng)
            sets[own] = variation.cross(case.typical, best, sets[own], rng)
        plans = as_typical(case, sets, totals, leanings, rng)
        variation.climb_in_stages(case.typical, plans)
        days = case.days(reseed(plans, rng))
        days["prices"] = prices
        self._rest_a_line(days)
        case.climb(days, self._control.must_stop, hold=True)
        case.climb(days, self._control.must_stop)
        return days

    def _rest_a_line(self, days: Days) -> None:
        """In some of the days, one line runs in random periods only."""
        rng, periods = self._rng, len(self._case.periods)
        rows = np.flatnonzero(rng.random(len(days)) < self._case.params.resting_share)
        lines = rng.integers(days["plan"]["lines"]["count"][rows])
        order = rng.random((len(rows), periods)).argsort(axis=1)
        days["levels"][rows, :periods, lines] *= order <= rng.integers(periods, size=(len(rows), 1))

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
