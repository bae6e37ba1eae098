"""The time that a stop costs: standing, braking and starting."""

from collections.abc import Collection, Sequence
from itertools import combinations, pairwise

import numpy as np

from problems.inputs.gtfs.courses import Course

# Where the timetable cannot tell: for a whole stop, and for braking and starting alone.
USUAL_S = {"bus": (20, 10), "rail": (60, 30)}
_CREDIBLE_S = (5, 300)
# Stops take at most this share of a pattern's time, if their cost is assumed and if it is measured.
_MOST_ASSUMED, _MOST_MEASURED = 0.5, 0.9


def stop_costs(
    count: int, lone: Collection[int], courses: Sequence[Course], rail: bool
) -> tuple[np.ndarray, str]:
    """Seconds by station, and a sentence on where they come from."""
    standing = standing_s(count, courses)
    extra = _extra(courses, standing)
    if extra is not None and _CREDIBLE_S[0] <= extra + standing[1:-1].mean() <= _CREDIBLE_S[1]:
        costs, most = np.maximum(standing + extra, 0), _MOST_MEASURED
        basis = "measured from the time that patterns save by skipping stops"
    elif standing.any():
        braking = USUAL_S["rail" if rail else "bus"][1]
        costs, most = standing + braking, _MOST_MEASURED
        basis = f"the timetable's standing time and an assumed {braking} s to brake and start"
    else:
        usual = USUAL_S["rail" if rail else "bus"][0]
        costs, most = standing + usual, _MOST_ASSUMED
        basis = "an assumption, since the timetable does not show what skipping a stop saves"
    # A line pays for a stop both ways, and today's vehicles pay for a lone one only one way.
    weights = np.array([0.5 if station in lone else 1.0 for station in range(count)])
    if len({course.way for course in courses}) == 1:
        weights[:] = 1
    share = max(
        (costs * weights)[s.line_stops(s.stations[0], s.stations[-1])].sum() / s.scheduled_s
        for s in courses
    )
    if share > most:
        costs *= most / share
        basis += ", lowered to fit the running times"
    halved = " A stop with no partner costs half." if weights.min() < 1 else ""
    sentence = f"A stop costs {costs.mean():.0f} s on average (dwell_s): {basis}.{halved}"
    return (costs * weights).round(1), sentence


def standing_s(count: int, courses: Sequence[Course]) -> np.ndarray:
    """The timetable's departure less its arrival, by station."""
    seconds, calls = np.zeros(count), np.zeros(count)
    for course in courses:
        pattern, between = course.pattern, list(course.stations[1:-1])
        seconds[between] += pattern.rate * (pattern.departure - pattern.arrival)[1:-1]
        calls[between] += pattern.rate
        if course.boarding_s > 0.5:
            seconds[course.stations[0]] += pattern.rate * course.boarding_s
            calls[course.stations[0]] += pattern.rate
    return (seconds / np.maximum(calls, 1e-12)).round(3)


def _extra(courses: Sequence[Course], standing: np.ndarray) -> float | None:
    """The slope of time on stops, over stretches where two patterns stop differently."""
    products = squares = 0.0
    timed = {s: {s.stations[c]: int(c) for c in np.flatnonzero(s.pattern.timed)} for s in courses}
    for pair in combinations(courses, 2):
        one, other = pair
        if one.way != other.way or one.detours or other.detours:
            continue
        weight = min(one.pattern.rate, other.pattern.rate)
        for ends in pairwise(station for station in timed[one] if station in timed[other]):
            calls = [(timed[s][ends[0]], timed[s][ends[1]]) for s in pair]
            if calls[0][1] - calls[0][0] == calls[1][1] - calls[1][0]:
                continue
            a, b = (_stretch(s, *between, standing) for s, between in zip(pair, calls, strict=True))
            # A longer way round would pass for the cost of its stops.
            if abs(a[2] - b[2]) <= 0.15 * max(a[2], b[2]):
                products += weight * (a[0] - b[0]) * (a[1] - b[1])
                squares += weight * (a[0] - b[0]) ** 2
    return products / squares if squares else None


def _stretch(
    course: Course, first: int, last: int, standing: np.ndarray
) -> tuple[int, float, float]:
    """Stops made, seconds less the usual standing, and km."""
    pattern = course.pattern
    stood = standing[list(course.stations[first + 1 : last])].sum()
    seconds = pattern.arrival[last] - pattern.departure[first] - stood
    return last - first, seconds, pattern.km[last] - pattern.km[first]
