"""The front of each smaller number of lines.

Plans of three lines push good plans of two off the front, so no filter can bring those back.
"""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from moo.search.control import Control
from moo.search.exact import offer_all_stop
from moo.search.local import local_search
from problems.compiled.plans import join
from problems.compiled.records import Plans
from problems.domain.errors import NoPlanError
from problems.domain.plan import Plan
from problems.domain.tolerances import SAME
from problems.search import variation
from problems.search.archive import Archive
from problems.search.case import Case
from problems.search.evaluator import Evaluator


def fewer_lines(front: Archive, control: Control, seed: int) -> tuple[Plans, tuple[int, ...]]:
    """The plans of those fronts that `front` lacks, and the numbers of lines searched to the end.

    A plan that turns out to be beyond `front` joins it, so that the front stays the best found.
    """
    case, fronts, finished = front.case, list[Archive](), []
    params = replace(case.params, agenda_margin=case.params.fewer_lines_margin)
    for lines in range(1, case.max_lines):
        if _most_lines(front) <= lines and not control.stopped_by:
            finished.append(lines)  # The front is its own.
            continue
        try:
            narrow = Case(case.corridor.with_settings(max_lines=lines), case.rules, params)
        except NoPlanError:
            finished.append(lines)
            continue
        evaluator = Evaluator(narrow)
        archive = evaluator.archive
        for known in (front, *fronts[-1:]):
            archive.add(_with_at_most(known, lines))
        if lines == 1:
            offer_all_stop(archive)
            finished.append(lines)
        else:
            aside = control.aside(archive, turns=case.max_lines - lines)
            _search(evaluator, aside, np.random.default_rng([seed, 1, lines]))
            control.stopped_by = aside.stopped_by or control.stopped_by
            finished += [] if aside.stopped_by else [lines]
        fronts.append(archive)
    gains, lacking = front.gains, _merged(front, fronts)
    if front.gains != gains:
        control.note("fewer lines", 1, 1)
    return lacking, tuple(finished)


def _most_lines(archive: Archive) -> int:
    return int(archive.plans["lines"]["count"].max(initial=0))


def _with_at_most(archive: Archive, lines: int) -> Plans:
    return archive.plans.take(np.flatnonzero(archive.plans["lines"]["count"] <= lines))


def _search(evaluator: Evaluator, control: Control, rng: np.random.Generator) -> None:
    case = evaluator.case
    if control.must_stop():
        return
    evaluator.offer(variation.random_restarts(case, case.params.first_front_climbs, rng))
    work = case.params.fewer_lines_work if control.time_limit is None else math.inf
    local_search(
        evaluator.archive,
        control,
        rng,
        work,
        case.params.fewer_lines_patience,
        f"{case.max_lines} lines",
    )


def _merged(front: Archive, fronts: list[Archive]) -> Plans:
    """The plans that `front` lacks, by lines, vehicles and travel time."""
    # First, each front takes from the one below any plans that are beyond it.
    for below, above in pairwise([*fronts, front]):
        above.add(below.plans.take(np.flatnonzero(above.margins(below.plans) < -SAME)))
    known = _with_at_most(front, front.case.max_lines - 1)
    plans, first = join([known, *(archive.plans for archive in fronts)]), dict[Plan, int]()
    for row, plan in enumerate(front.case.plans(plans)):
        first.setdefault(plan, row)
    plans = plans.take([row for row in first.values() if row >= len(known)])
    return plans.take(np.lexsort((plans["travel_time"], plans["total"], plans["lines"]["count"])))
