"""Where one vehicle passes another that is going the same way."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice, pairwise
from typing import NamedTuple

from moo.exports.timetable.trips import Trip
from problems.domain.errors import InputError

MOST_OVERTAKINGS = 200_000


@dataclass(frozen=True)
class Overtaking:
    """It happens between the stations `after` and `before`, or at one if they are the same."""

    time: int
    passing: Trip
    passed: Trip
    after: int
    before: int


class _Mark(NamedTuple):
    """A station's way in or way out, and the seconds that each of two lines takes to get there."""

    stop: int
    one: float
    other: float


def overtakings(trips: Sequence[Trip]) -> list[Overtaking]:
    """In order of time. `trips` are in order of departure."""
    alike = defaultdict(list)
    for trip in trips:
        alike[trip.rota, trip.way].append(trip)
    every = (
        overtaking
        for ones, others in combinations(alike.values(), 2)
        if ones[0].way == others[0].way
        for overtaking in _between(ones, others)
    )
    found = [*islice(every, MOST_OVERTAKINGS + 1)]
    if len(found) > MOST_OVERTAKINGS:
        raise InputError(
            f"This timetable would have over {MOST_OVERTAKINGS:,} overtakings, which is past the "
            "limit. Bring --from and --to closer, or drop --timetable."
        )
    return sorted(found, key=lambda overtaking: overtaking.time)


def _between(ones: list[Trip], others: list[Trip]) -> Iterator[Overtaking]:
    theirs = {call.stop: call for call in others[0].calls}
    # At the ends of the stretch that they share, a vehicle only joins it or leaves it.
    marks = [
        _Mark(call.stop, getattr(call, time), getattr(theirs[call.stop], time))
        for call in ones[0].calls
        if call.stop in theirs
        for time in ("arrival_s", "departure_s")
    ][1:-1]
    if not marks:
        return
    lags, leaving = [mark.one - mark.other for mark in marks], [trip.leaves for trip in others]
    least, most = min(lags), max(lags)
    for one in ones:
        near = bisect_right(leaving, one.leaves + least), bisect_left(leaving, one.leaves + most)
        for other in others[slice(*near)]:
            yield from _passes(one, other, marks)


def _passes(one: Trip, other: Trip, marks: list[_Mark]) -> Iterator[Overtaking]:
    """To draw level is not yet to pass."""
    leads = [other.leaves + mark.other - one.leaves - mark.one for mark in marks]
    ahead = next(lead > 0 for lead in leads if lead)
    for (last, was), (mark, lead) in pairwise(zip(marks, leads, strict=True)):
        if lead and (lead > 0) != ahead:
            ahead = not ahead
            time = one.leaves + last.one + (mark.one - last.one) * was / (was - lead)
            passing, passed = (one, other) if ahead else (other, one)
            yield Overtaking(round(time), passing, passed, last.stop, mark.stop)
