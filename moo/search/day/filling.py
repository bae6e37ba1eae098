"""Filling in a day's front, by combining the periods of the line sets that are on it or near."""

from collections.abc import Iterator

import numpy as np

from moo.search.control import Control
from problems.compiled.plans import join
from problems.compiled.records import MAX_LINES, Plans
from problems.day.archive import DayArchive
from problems.day.case import DayCase
from problems.day.combine import Beam, combined, listing_work, options_of
from problems.day.losses import cheapest, losses
from problems.day.records import Days, join_days
from problems.day.services import Effort
from problems.search import variation

_SETS_A_STEP = 16
_DAYS_A_STEP = 128
_GOLDEN = (5**0.5 - 1) / 2


def grid(case: DayCase, totals: int, leanings: int) -> np.ndarray:
    """Rows of prices over the whole front, and last those that care for vehicle-hours alone."""
    total, leaning = np.meshgrid(np.linspace(*case.totals, totals), np.linspace(0, 1, leanings))
    thriftiest = np.append([1e-6, 1e-6, 1] / case.scale, 0)
    return np.vstack([case.prices(total.ravel(), leaning.ravel()), thriftiest])


class Filling:
    """`sets` counts the line sets that it has combined."""

    def __init__(self, archive: DayArchive, control: Control, stage: str = "combining") -> None:
        self._archive, self._case, self._control = archive, archive.case, control
        self._params, self._stage, self.sets = archive.case.params, stage, 0

    def run(self, seen: np.ndarray, rng: np.random.Generator, share: float = 1.0) -> None:
        """`seen` are rows near the front. `share` scales the effort."""
        case, params = self._case, self._params
        if len(self._archive.plans) and not self._control.must_stop():
            days = self._at_every_price(np.concatenate([self._archive.plans, seen]))
            self._combine(days, params.near_gap, int(share * params.combinations))
            if case.budgets.any():
                self._explore_budgets(case.work + share * params.budget_work)
        if listing_work(case, case.max_lines) <= params.small_day_work:
            self._explore_small_day(rng)

    def _add(self, found: list[np.ndarray]) -> None:
        self._archive.add(found)
        self.sets += len(found)
        self._control.report(self._stage, self.sets, None)

    def _at_every_price(self, known: np.ndarray) -> Days:
        """Archive and return the services of the few best line sets at each price of a grid."""
        archive, params = self._archive, self._params
        prices, starts, columns = grid(self._case, *params.grid), [], []
        near = params.budget_rival_gap if self._case.budgets.any() else 3 * params.near_gap
        for column, own in enumerate(prices):
            loss = losses(known["figures"], own[None, :3])[:, 0]
            rows = np.flatnonzero(loss < loss.min() + near)
            rows = rows[np.argsort(loss[rows], kind="stable")]
            first = np.sort(np.unique(known["set"][rows], return_index=True)[1])
            starts += rows[first[: params.sets_a_price]].tolist()
            columns += [column] * len(first[: params.sets_a_price])
        # The best set at every price comes first, and the prices are scattered, in case time ends.
        ranks = np.arange(len(columns)) - np.searchsorted(columns, columns)
        order = np.lexsort((np.array(columns) * _GOLDEN % 1, ranks))
        days, done = archive.days(known[starts], prices[columns]).take(order), 0
        while done < len(days) and not (done and self._control.must_stop(params.pricing_share)):
            self._case.allocate(days[done : done + _DAYS_A_STEP], Effort.THOROUGH)
            done += _DAYS_A_STEP
        archive.add([archive.rows(days[:done])])
        return days[:done]

    def _combine(self, days: Days, within: float, combinations: int) -> None:
        """The line sets that may come `within` a gap of the front, at their days' prices."""
        archive, params = self._archive, self._params
        gaps, places = archive.least_gaps(days), archive.places(days["plan"])
        near = np.flatnonzero(gaps < within)
        near = near[np.argsort(gaps[near], kind="stable")]
        sets, prices = [*dict.fromkeys(places[near].tolist())], days["prices"] + days["surcharge"]
        for first in range(0, len(sets), _SETS_A_STEP):
            if self._control.must_stop():
                return
            found = []
            for place in sets[first : first + _SETS_A_STEP]:
                rows = np.sort(near[places[near] == place])
                width = int(np.clip(combinations * len(rows) // len(near), *params.beam))
                options = options_of(archive, place, days["levels"][rows])
                some = rows[
                    np.unique(np.linspace(0, len(rows) - 1, params.beam_prices).astype(int))
                ]
                found.append(
                    combined(archive, place, options, Beam(prices[some], gaps[some], width))[0]
                )
            self._add(found)

    def _explore_budgets(self, deadline: float) -> None:
        """The best line set at a surcharge need not be the one that makes the most of a budget.

        So combine those neighbours of the best whose bound at that surcharge could beat it.
        """
        archive, case, params = self._archive, self._case, self._params
        prices, tried = grid(case, *params.budget_grid), set[tuple[int, int]]()
        while True:
            best = archive.plans[cheapest(archive.plans["figures"], prices)[0]]
            new = [pair for pair in enumerate(best["set"].tolist()) if pair not in tried]
            tried.update(new)
            columns = [column for column, _ in new]
            parents, hopeful = archive.days(best[columns], prices[columns]), []
            case.allocate(parents, Effort.THOROUGH)
            binding = np.flatnonzero(parents["multiplier"] > 0)
            for row in binding[np.argsort(archive.least_gaps(parents)[binding], kind="stable")]:
                if case.work > deadline or self._control.must_stop():
                    break
                hopeful.append(self._hopeful_neighbours(parents[row : row + 1]))
            if not hopeful:
                return
            days = join_days(hopeful)
            case.allocate(days, Effort.THOROUGH)
            self._combine(days, 0.0, min(params.combinations, params.budget_beam * len(days)))

    def _hopeful_neighbours(self, parent: Days) -> Days:
        """With the parent itself."""
        sets = join([parent["plan"], self._case.neighbours(parent["plan"])])
        days = parent.repeat(len(sets))
        days["plan"] = sets
        days["levels"] *= np.arange(MAX_LINES) < sets["lines"]["count"][:, None, None]
        self._case.allocate(days, Effort.QUICK, surcharged=True)
        gaps = self._archive.least_gaps(days)
        rows = np.argsort(gaps, kind="stable")[: min((gaps < 0).sum(), self._params.budget_sets)]
        return days.take(rows)

    def _explore_small_day(self, rng: np.random.Generator) -> None:
        """Prices find only plans that some weights pick, and under a budget not all of those.

        So where services are few, combine whole line sets, as many as the caps allow.
        """
        archive, case, params = self._archive, self._case, self._params
        prices, done, sums = grid(case, 8, 3), set[int](), 0
        for new in self._untried_sets(done, rng):
            spent = len(done) >= params.small_day_sets or sums >= params.small_day_sums
            if spent or self._control.must_stop():
                return
            least, found = cheapest(archive.plans["figures"], prices)[1].clip(max=1e9), []
            for place in new:
                if sums >= params.small_day_sums:
                    break
                options = options_of(archive, place, archive.plans["levels"][:0])
                if all(len(each.levels) for each in options):
                    gaps = sum(cheapest(each.figures, prices)[1] for each in options) - least
                    rows, weighed = combined(
                        archive, place, options, Beam(prices, gaps, params.beam[1])
                    )
                    found.append(rows)
                    sums += weighed
            done.update(new)
            self._add(found)

    def _untried_sets(self, done: set[int], rng: np.random.Generator) -> Iterator[list[int]]:
        """The front's line sets and their neighbours, then random ones, then any set's neighbours.

        The last reach lines of few stops, which are seldom drawn.
        """
        archive, case, expanded = self._archive, self._case, set[int]()

        def untried(sets: Plans) -> list[int]:
            return sorted({*archive.places(sets).tolist()} - done)

        def around(place: int) -> list[int]:
            expanded.add(place)
            plan = archive.sets[place : place + 1]
            return untried(join([plan, case.neighbours(plan)]))

        drawing = True
        while True:
            if front := {*archive.plans["set"].tolist()} - expanded:
                new = around(min(front))
            elif drawing:
                new = untried(variation.sample(case.typical, 8 * _SETS_A_STEP, rng))
                drawing = bool(new)
            elif done - expanded:
                new = around(min(done - expanded))
            else:
                return
            if new:
                yield new
