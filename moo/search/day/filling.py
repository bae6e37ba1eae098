"""Filling in a day's front, by combining the periods of the line sets that are on it or near."""

import numpy as np

from moo.search.control import Control
from problems.compiled.plans import join
from problems.day.archive import DayArchive
from problems.day.case import DayCase
from problems.day.combine import Beam, combined, listing_work, options_of
from problems.day.losses import cheapest, losses
from problems.day.records import Days
from problems.day.services import Effort
from problems.search import variation

_SETS_A_STEP = 16


def fill(
    archive: DayArchive,
    seen: np.ndarray,
    control: Control,
    rng: np.random.Generator,
    share: float = 1.0,
    stage: str = "combining",
) -> None:
    """`seen` are rows near the front. `share` scales the number of combinations."""
    case, params = archive.case, archive.case.params
    if len(archive.plans) and not control.must_stop():
        days = _at_every_price(archive, np.concatenate([archive.plans, seen]), control)
        gaps, places = archive.gaps(days), archive.places(days["plan"])
        near = np.flatnonzero(gaps < params.near_gap)
        near = near[np.argsort(gaps[near], kind="stable")]
        sets = [*dict.fromkeys(places[near].tolist())]
        for first in range(0, len(sets), _SETS_A_STEP):
            if control.must_stop():
                return
            found = []
            for place in sets[first : first + _SETS_A_STEP]:
                rows = np.sort(near[places[near] == place])
                width = np.clip(share * params.combinations * len(rows) // len(near), *params.beam)
                options = options_of(archive, place, days["levels"][rows])
                rows = rows[
                    np.unique(np.linspace(0, len(rows) - 1, params.beam_prices).astype(int))
                ]
                beam = Beam((days["prices"] + days["surcharge"])[rows], gaps[rows], int(width))
                found.append(combined(archive, place, options, beam)[0])
            archive.add(found)
            control.report(stage, min(len(sets), first + _SETS_A_STEP), None)
    if listing_work(case, case.max_lines) <= params.small_day_work:
        _explore_small_day(archive, control, rng, stage)


def _grid(case: DayCase, totals: int, leanings: int) -> np.ndarray:
    """Rows of prices over the whole front, and last those that care for vehicle-hours alone."""
    total, leaning = np.meshgrid(np.linspace(*case.totals, totals), np.linspace(0, 1, leanings))
    thriftiest = np.append([1e-6, 1e-6, 1] / case.scale, 0)
    return np.vstack([case.prices(total.ravel(), leaning.ravel()), thriftiest])


def _at_every_price(archive: DayArchive, known: np.ndarray, control: Control) -> Days:
    """Archive and return the services of the few best line sets at each price of a fine grid."""
    case, params = archive.case, archive.case.params
    prices, starts, columns = _grid(case, *params.grid), [], []
    for column, own in enumerate(prices):
        loss = losses(known["figures"], own[None, :3])[:, 0]
        rows = np.flatnonzero(loss < loss.min() + 3 * params.near_gap)
        rows = rows[np.argsort(loss[rows], kind="stable")]
        first = np.sort(np.unique(known["set"][rows], return_index=True)[1])[: params.sets_a_price]
        starts += rows[first].tolist()
        columns += [column] * len(first)
    days, done = archive.days(known[starts], prices[columns]), 0
    while done < len(days) and not (done and control.must_stop()):
        case.allocate(days[done : done + len(prices) // 4], Effort.THOROUGH)
        done += len(prices) // 4
    archive.add([archive.rows(days[:done])])
    return days[:done]


def _explore_small_day(
    archive: DayArchive, control: Control, rng: np.random.Generator, stage: str
) -> None:
    """Prices find only the plans that some weights pick, and under a budget not all of those.

    So where services are few, combine in full the front's line sets and their neighbours, and
    then random ones.
    """
    case, params = archive.case, archive.case.params
    prices, done, expanded, sums = _grid(case, 8, 3), set[int](), set[int](), 0
    nothing = archive.plans["levels"][:0]
    while len(done) < params.small_day_sets and sums < params.small_day_sums:
        if control.must_stop():
            return
        front = [
            place for place in np.unique(archive.plans["set"]).tolist() if place not in expanded
        ]
        if front:
            expanded.add(front[0])
            plan = archive.sets[front[0] : front[0] + 1]
            sets = join([plan, case.neighbours(plan)])
        else:
            sets = variation.sample(case.typical, 8 * _SETS_A_STEP, rng)
        new = sorted({*archive.places(sets).tolist()} - done)
        if not new and not front:
            return
        least, found = cheapest(archive.plans["figures"], prices)[1].clip(max=1e9), []
        for place in new:
            if sums >= params.small_day_sums:
                break
            options = options_of(archive, place, nothing)
            if all(len(each.levels) for each in options):
                own = sum(cheapest(each.figures, prices)[1] for each in options)
                rows, weighed = combined(
                    archive, place, options, Beam(prices, own - least, params.beam[1])
                )
                found.append(rows)
                sums += weighed
        done.update(new)
        archive.add(found)
        control.report(stage, len(done), None)
