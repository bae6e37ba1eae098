"""The length and running time of each segment between two stations, fitted to the patterns."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import isotonic_regression
from scipy.sparse.linalg import spsolve

from problems.inputs.gtfs.alignment import DOWN, UP, Site
from problems.inputs.gtfs.courses import Course
from problems.inputs.gtfs.stop_cost import standing_s

_SHORTEST_KM = 0.005
# Times rounded to the minute give some segments no time at all. None is run faster than this
# many times the mean speed.
_FASTEST = 4


class _Stretch(NamedTuple):
    """The segments between two stations, in either order, add up to `total`."""

    one: int
    other: int
    total: float
    weight: float


def segment_km(sites: Sequence[Site], courses: Sequence[Course]) -> np.ndarray:
    stretches = []
    for course in courses:
        pattern = course.pattern
        for call, (one, other) in enumerate(pairwise(course.stations)):
            passed = sites[min(one, other) + 1 : max(one, other)]
            # A straight line past a station cuts the corner that the road takes.
            cuts_corner = not pattern.measured and any(site.stops[course.way] for site in passed)
            if call not in course.detours:
                km = pattern.km[call + 1] - pattern.km[call]
                weight = (1 if pattern.measured else 0.1) * (0.01 if cuts_corner else 1)
                stretches.append(_Stretch(one, other, km, weight / (km + 0.1)))
    rough = np.maximum(np.diff([site.km for site in sites]), _SHORTEST_KM)
    return _fit(stretches, rough, np.full(len(rough), _SHORTEST_KM))


def segment_seconds(
    km: np.ndarray, dwell: np.ndarray, courses: Sequence[Course]
) -> tuple[np.ndarray, np.ndarray]:
    """Running times up and down. A segment that is run only one way takes as long the other."""
    # A pattern that starts midway may not show the standing that its first station's dwell has.
    unseen = np.minimum(standing_s(len(dwell), courses), dwell)
    seconds = np.full((2, len(km)), np.nan)
    for way in (UP, DOWN):
        own = [course for course in courses if course.way == way]
        if not own:
            continue
        wholes = [_timed(course, 0, len(course.stations) - 1, dwell, unseen) for course in own]
        pace = sum(s.total for s in wholes) / sum(km[min(s[:2]) : max(s[:2])].sum() for s in wholes)
        stretches = [stretch for course in own for stretch in _stretches(course, dwell, unseen)]
        fitted = _fit(stretches, pace * km, np.maximum(pace * km / _FASTEST, 0.1))
        for whole in wholes:
            run = slice(min(whole[:2]), max(whole[:2]))
            seconds[way, run] = fitted[run]
    seconds = np.where(np.isnan(seconds), seconds[::-1], seconds)
    # Between two stops of one terminus, neither direction may run.
    known = ~np.isnan(seconds[UP])
    seconds[:, ~known] = km[~known] * seconds[:, known].mean(axis=0).sum() / km[known].sum()
    return seconds[UP], seconds[DOWN]


def _stretches(course: Course, dwell: np.ndarray, unseen: np.ndarray) -> list[_Stretch]:
    last = len(course.stations) - 1
    stretches = [
        _timed(course, first, second, dwell, unseen)
        for first, second in pairwise(np.flatnonzero(course.pattern.timed).tolist())
        if not course.detours.intersection(range(first, second))
    ]
    if not course.detours:
        # What matters most is the time from end to end, and for a rare pattern too.
        total = _timed(course, 0, last, dwell, unseen).total
        weight = 10 * max(course.pattern.rate, 1) / (course.scheduled_s + 60)
        stretches.append(_Stretch(course.stations[0], course.stations[-1], total, weight))
    return stretches


def _timed(
    course: Course, first: int, second: int, dwell: np.ndarray, unseen: np.ndarray
) -> _Stretch:
    """In the model a ride starts with its origin's dwell and ends on arrival."""
    pattern, one, other = course.pattern, course.stations[first], course.stations[second]
    boarding = max(course.boarding_s, unseen[one])
    began = pattern.arrival[first] if first else pattern.departure[0] - boarding
    seconds = pattern.arrival[second] - began
    running = seconds - dwell[course.line_stops(one, other)].sum()
    return _Stretch(one, other, running, pattern.rate / (seconds + 60))


def _fit(stretches: list[_Stretch], rough: np.ndarray, least: np.ndarray) -> np.ndarray:
    """Least squares. What the stretches leave open is shared out in proportion to `rough`."""
    faint = 1e-4 * min((s.weight for s in stretches), default=1) * rough.mean()
    hints = [_Stretch(i, i + 1, value, faint / value) for i, value in enumerate(rough)]
    one, other, totals, weights = map(np.array, zip(*stretches, *hints, strict=True))
    # The unknowns are running totals by station, so that each stretch involves just two.
    rows = np.tile(np.arange(len(totals)), 2)
    columns = np.concatenate([np.minimum(one, other), np.maximum(one, other)])
    terms = sparse.csc_array((np.repeat([-1.0, 1.0], len(totals)), (rows, columns)))[:, 1:]
    weighted = terms.T @ sparse.diags_array(weights)
    reached = np.append(0, spsolve((weighted @ terms).tocsc(), weighted @ totals))
    # A segment that is too short borrows from its neighbours, and the ends stay where they are.
    floor = np.append(0, np.cumsum(least))
    firmness = np.ones(len(reached))
    firmness[[0, -1]] = 1e6
    return np.diff(isotonic_regression(reached - floor, weights=firmness).x + floor)
