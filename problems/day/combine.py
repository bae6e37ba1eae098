"""One line set's front for the day, from the fronts of its periods.

The periods are added one at a time, and only the sums that no other dominates go on. That is
exact. Where they are too many, a beam keeps those that come nearest the day's front at some prices.
"""

from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from problems.allocation.priced import level_steps
from problems.compiled.records import MAX_LINES
from problems.day.archive import DayArchive, undominated
from problems.day.case import DayCase
from problems.day.losses import least_sums, losses
from problems.day.measure import PEAK_LOAD, SHORT, STATION_BUSES
from problems.domain.tolerances import SLACK

_SWEEPS = 10  # About what an equilibrium takes.


@dataclass(frozen=True)
class Beam:
    """Rows of prices, how far the line set is from the front at each, and how many sums to keep."""

    prices: np.ndarray
    gaps: np.ndarray
    width: int


@dataclass(frozen=True)
class Options:
    """The good services of one period, a row each. The figures are their parts of the day's."""

    levels: np.ndarray
    figures: np.ndarray


@cache
def _every_service(lines: int, top: int, most: int) -> np.ndarray:
    """With levels up to `top`, that sum to at most `most`."""
    levels = np.array([*product(range(top + 1), repeat=lines)], dtype=np.int16)
    return levels[levels.sum(axis=1) <= most]


def listing_work(case: DayCase, lines: int) -> float:
    """Roughly that of trying every service of one period."""
    settings, tops = case.corridor.settings, (len(each.allocator.headways) for each in case.periods)
    count = ((max(tops) or settings.fleet) + 1.0) ** lines
    if count > case.params.most_listed:
        return np.inf
    each = case.stations * (case.stations + 30) * lines**2 / 20 * (8 if settings.load_limit else 1)
    each *= _SWEEPS if settings.crowded else 1
    return count * each / (1 if settings.headways else lines)


def _services(case: DayCase, period: int, lines: int, known: np.ndarray) -> np.ndarray:
    """All of them or, if that is too much work, those within a step of the `known` ones."""
    if listing_work(case, lines) <= case.params.listing_work:
        top = len(case.periods[period].allocator.headways)
        fleet = case.corridor.settings.fleet
        return _every_service(lines, top or fleet, top * lines or fleet)
    known = np.unique(known[:, period, :lines], axis=0)
    near = (known[:, None] + level_steps(lines)[0]) * (known[:, None] > 0)
    return np.unique(np.vstack([known, near.reshape(-1, lines).clip(0)]), axis=0)


def _front_of(case: DayCase, figures: np.ndarray) -> np.ndarray:
    """Under a budget that counts km, a service with fewer may be worth its place."""
    return undominated(figures[:, : 3 + case.budgets[:, 3].any()])


def options_of(archive: DayArchive, place: int, known: np.ndarray) -> list[Options]:
    """By period, for one of the archive's line sets. `known` has the levels of some good days."""
    case, plan, found = archive.case, archive.sets[place : place + 1], []
    limits, lines = case.corridor.settings, int(plan["lines"]["count"][0])
    most = np.array([0, limits.max_station_buses or np.inf, limits.load_limit or np.inf])
    for period, weight in enumerate(case.weight):
        levels = _services(case, period, lines, known)
        levels = levels[np.argsort((levels > 0).sum(axis=1), kind="stable")]  # Ties go to fewer.
        facts = case.measure(period, plan, np.zeros(len(levels), int), levels, loads=False)
        kept = (facts[:, [SHORT, STATION_BUSES, PEAK_LOAD]] <= most * (1 + SLACK)).all(axis=1)
        rows = np.flatnonzero(kept & np.isfinite(facts[:, 0]))
        rows = rows[_front_of(case, facts[rows])]
        found.append(Options(levels[rows], facts[rows, :4] * weight))
    return found


def combined(
    archive: DayArchive, place: int, options: list[Options], beam: Beam
) -> tuple[np.ndarray, int]:
    """Rows for the archive, and the number of sums that were weighed."""
    case = archive.case
    if not all(len(each.levels) for each in options):
        return archive.plans[:0], 0
    least_use = np.array([losses(each.figures, case.budgets).min(axis=0) for each in options])
    least_loss = np.array([losses(each.figures, beam.prices).min(axis=0) for each in options])
    sums, chosen, weighed = np.zeros((1, 4)), np.zeros((1, 0), np.int64), 0
    for period, own in enumerate(options):
        # By sum or option, and prices: what it is bound to lose against the line set's best.
        before = losses(sums, beam.prices) - least_loss[:period].sum(axis=0) + beam.gaps
        added = losses(own.figures, beam.prices) - least_loss[period]
        room = max(beam.width, case.params.most_sums // len(sums))
        tried = _least((added + beam.gaps).min(axis=1), min(room, 2 * beam.width))
        rows, columns = np.divmod(np.arange(len(sums) * len(tried)), len(tried))
        new = sums[rows] + own.figures[tried[columns]]
        weighed += len(new)
        kept = np.arange(len(new))
        if case.budgets.any():
            use = losses(new, case.budgets) + least_use[period + 1 :].sum(axis=0)
            kept = np.flatnonzero(use.max(axis=1) <= 1 + SLACK / 2)
        if len(kept) > beam.width:
            gaps = least_sums(before, added[tried]).ravel()
            kept = kept[_least(gaps[kept], 8 * beam.width)]
            kept = kept[_front_of(case, new[kept])]
            kept = kept[_least(gaps[kept], beam.width)]
        else:
            kept = kept[_front_of(case, new[kept])]
        if not len(kept):
            return archive.plans[:0], weighed
        sums, chosen = new[kept], np.column_stack([chosen[rows[kept]], tried[columns[kept]]])
    plans = np.zeros(len(sums), archive.plans.dtype)
    plans["figures"], plans["set"] = sums, place
    for period, own in enumerate(options):
        plans["levels"][:, period, : min(MAX_LINES, own.levels.shape[1])] = own.levels[
            chosen[:, period]
        ]
    return plans, weighed


def _least(values: np.ndarray, count: int) -> np.ndarray:
    """The places of the least so many, rising. Ties go to the first, on any machine."""
    if len(values) <= count:
        return np.arange(len(values))
    bar = np.partition(values, count - 1)[count - 1]
    below = np.flatnonzero(values < bar)
    return np.union1d(below, np.flatnonzero(values == bar)[: count - len(below)])
