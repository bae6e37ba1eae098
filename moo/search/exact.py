"""The exact method: every plan of up to two lines.

One of two lines must be all-stop, or a station that only the first serves and one that only the
second serves would have no direct line. So it is enough to list the second line.
"""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from math import comb
from typing import Any

import numpy as np

from moo.search.control import Control
from moo.search.local import local_search
from problems.allocation import bounds
from problems.allocation.service import least_service
from problems.compiled.plans import blank_plans, join
from problems.compiled.records import CaseRecord, Plans, Workspace
from problems.compiled.threads import CORES
from problems.domain.errors import InputError
from problems.search import exact, two_lines, variation
from problems.search.archive import Archive
from problems.search.case import Case
from problems.search.evaluator import Evaluator
from problems.search.sweeps import sweep

LONGEST = 3600  # Seconds, unless forced.
QUICKEST_LINE = 1e-8  # Seconds; no machine does a line faster, so no trial is needed past this.
CHUNKS_A_STEP = 192
TRIALS = 200


@dataclass(frozen=True)
class _Family:
    """The lines with the `fixed` stops and so many of the `optional` ones."""

    fixed: np.ndarray
    optional: np.ndarray
    chosen: int

    def choice(self, rank: int) -> np.ndarray:
        """The combination with that rank in colexicographic order."""
        places, place = [], len(self.optional)
        for size in range(self.chosen, 0, -1):
            while comb(place, size) > rank:
                place -= 1
            places.append(place)
            rank -= comb(place, size)
        return np.array(places[::-1], dtype=np.int64)


Chunk = tuple[_Family, int, int]  # The first line's rank, and the number of lines.


def prove(
    evaluator: Evaluator, control: Control, rng: np.random.Generator, force: bool
) -> dict[str, Any]:
    case, archive = evaluator.case, evaluator.archive
    families, lines = _families(case)
    limit = np.inf if force or control.time_limit else LONGEST
    if lines > limit / QUICKEST_LINE:
        raise _too_long(lines, "far more than an hour")

    # The better the front is at the start, the more the bounds can skip.
    covered = offer_all_stop(archive)
    all_stop_counts = covered > 0 and not case.has_capacity_limit
    shortcut = two_lines.shortcut_for(case, case.model.has_closed_form, all_stop_counts)
    _first_front(evaluator, control, rng)
    if lines > 100 * TRIALS and limit < np.inf:
        seconds = _estimate(archive, shortcut, families, lines, rng)
        if seconds > limit:
            raise _too_long(lines, f"about {seconds / 3600:,.1f} hours")
        control.tell(f"{lines:,} line sets to try, in about {_duration(seconds)}.")

    size = _chunk_size(case, shortcut)
    chunks = (
        (family, rank, min(size, _size(family) - rank))
        for family in families
        for rank in range(0, _size(family), size)
    )
    done, width = 0, 2
    while done < lines and not control.must_stop():
        step, began = [*islice(chunks, width)], control.seconds
        found, plans = _try(archive, shortcut, step)
        archive.add(found)
        covered, done = covered + plans, done + sum(count for _, _, count in step)
        width = (
            min(CHUNKS_A_STEP, 2 * width) if control.seconds < began + 0.2 else max(2, width // 2)
        )
        control.note("line sets", done, lines)
    proven = done == lines
    if proven:
        control.stopped_by = None
    return {
        "still_improving": not proven and control.gained_lately(),
        "proven_lines": case.max_lines if proven else None,
        "plans_covered": covered,
    }


def _first_front(evaluator: Evaluator, control: Control, rng: np.random.Generator) -> None:
    case, work = evaluator.case, evaluator.case.params.first_front_work
    evaluator.offer(variation.random_restarts(case, case.params.first_front_climbs, rng))
    local_search(evaluator.archive, control, rng, work, patience=0, stage="first front")


def _size(family: _Family) -> int:
    return comb(len(family.optional), family.chosen)


def _chunk_size(case: Case, shortcut: two_lines.Shortcut) -> int:
    """Lines that keep a core busy for some milliseconds."""
    work = 200_000 if case.has_capacity_limit else 4_000_000 if shortcut.applies else 2_000_000
    return max(1, work // case.stations**2)


def offer_all_stop(archive: Archive) -> int:
    """Offer the one-line plans, where the rules allow them, and count them."""
    case = archive.case
    every = tuple(range(1, case.stations + 1))
    plan = least_service(case.corridor, [(every, every)])
    if case.rules.broken_by(plan):
        return 0
    rows = case.records([plan])
    if rows["total"][0] > case.fleet:  # Shuttles may need fewer.
        return 0
    sweep(archive, rows, budget=0)
    return case.fleet - int(rows["total"][0]) + 1


def _families(case: Case) -> tuple[list[_Family], int]:
    """The second lines, sparsest first since they are most often on the front; and their number."""
    record, rules = case.record["rules"], case.rules
    if case.max_lines == 1:
        return [], 0
    if required := [stops for stops in rules.require if len(stops) < case.stations]:
        return [_Family(np.array(required[0]) - 1, np.zeros(0, np.int64), 0)], 1
    families, lines = [], 0
    for first in np.flatnonzero(record["can_start"]):
        for last in first + 1 + np.flatnonzero(record["can_end"][first + 1 :]):
            between = np.arange(first + 1, last)
            must = record["must_serve"][between] > 0
            fixed, optional = np.array([first, *between[must], last]), between[~must]
            most_stops = min(record["express_stops"], case.stations - 1)
            most = min(len(optional), most_stops - len(fixed))
            own = [_Family(fixed, optional, chosen) for chosen in range(most + 1)]
            families += own
            lines += sum(map(_size, own))
            if lines > 1e18:  # Beyond any patience; listing the rest would only take memory.
                return sorted(families, key=lambda family: family.chosen), 2 * lines
    return sorted(families, key=lambda family: family.chosen), lines


def _try(archive: Archive, shortcut: two_lines.Shortcut, chunks: list[Chunk]) -> tuple[Plans, int]:
    """The chunks' plans that the front does not dominate, and how many plans they cover."""
    stairs = archive.stairs
    results = [(archive.plans[:0], 0)] * len(chunks)

    def job(record: CaseRecord, space: Workspace, rows: slice) -> None:
        family, rank, lines = chunks[rows.start]
        boxes, count, room = np.empty((bounds.DEPTH, 4), np.int64), -1, 64
        sums = two_lines.blank_sums()
        while count < 0:
            room *= 4
            found = blank_plans(room)
            choice = family.choice(rank)
            stops = np.sort(np.concatenate([family.fixed, family.optional[choice]]))
            listed = exact.SecondLines(family.fixed, family.optional, choice, stops, lines)
            count, covered = exact.enumerate_lines(
                record, space, listed, stairs, shortcut, sums, boxes, found
            )
        results[rows.start] = found[:count], covered

    archive.case.run(job, len(chunks), 1)
    return join([found for found, _ in results]), sum(covered for _, covered in results)


def _estimate(
    archive: Archive,
    shortcut: two_lines.Shortcut,
    families: list[_Family],
    lines: int,
    rng: np.random.Generator,
) -> float:
    """Seconds for all the lines, from timing a random few."""
    odds = np.array([_size(family) / lines for family in families])
    longest = max(1, _chunk_size(archive.case, shortcut) // 8)

    def trials(count: int) -> Iterator[Chunk]:
        for index in rng.choice(len(families), count, p=odds / odds.sum()):
            size = _size(families[index])
            run = min(size, longest)
            yield families[index], int(rng.integers(size - run + 1)), run

    def timed(count: int) -> float:
        chunks, began = [*trials(count)], time.perf_counter()
        _try(archive, shortcut, chunks)
        return (time.perf_counter() - began) * lines / sum(count for _, _, count in chunks)

    timed(CORES)  # Compiling is not part of the rate.
    rough = timed(TRIALS // 20)
    return rough if rough < LONGEST / 100 else timed(TRIALS)


def _duration(seconds: float) -> str:
    return f"{max(1, seconds):.0f} s" if seconds < 90 else f"{seconds / 60:.0f} min"


def _too_long(lines: int, time_taken: str) -> InputError:
    return InputError(
        f"The exact method would try {'over ' * (lines > 1e18)}{min(lines, 1e18):.3g} line sets, "
        f"which takes {time_taken} here. Use the default method, narrow it with "
        "--require-express, or go ahead with --force."
    )
