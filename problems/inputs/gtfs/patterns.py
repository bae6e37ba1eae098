"""Patterns: the trips that call at the same stops, taken together."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from problems.domain.errors import InputError
from problems.inputs.corridor.geometry import along, distance
from problems.inputs.corridor.plausible import Ability
from problems.inputs.gtfs.distances import stated_km
from problems.inputs.gtfs.stops import Stop, points
from problems.inputs.gtfs.trips import Trip
from problems.inputs.gtfs.usual_times import (
    FEWEST_TO_COMPARE,
    odd_hops,
    possible,
    usual,
    without_lone_stands,
)
from problems.inputs.gtfs.window import Window, even_headway, leaving, period_headway
from problems.inputs.tables.names import listed

_LOOP_ENDS_KM = 0.5


class Share(NamedTuple):
    """A pattern in one period of a day. `frequency` is its `trips` an hour.

    `later_s` is, by stop, how much later than the pattern's mean its trips get there. It is None
    if none of them has times that are believed.
    """

    trips: int
    frequency: float
    headway_s: float | None
    later_s: np.ndarray | None

    def keeping(self, calls: list[int]) -> "Share":
        return self if self.later_s is None else self._replace(later_s=self.later_s[calls])


@dataclass(frozen=True, eq=False)
class Pattern:
    """By stop: mean seconds from the first departure, whether the feed states them, and km.

    `rate` is departures an hour in the window, and 0 for a pattern of the rest of the day.
    `measured` tells distances that the feed gives from straight lines. A pattern is `doubted`
    if none of its trips has believable times, and `attested` if enough agree to show up a bad one.
    It has a `headway_s` if its trips are listed one by one, and are evenly spaced over the window.
    In a day it has `shares`, one for each period.
    """

    route: str
    direction: str
    rate: float
    stops: tuple[Stop, ...]
    arrival: np.ndarray
    departure: np.ndarray
    timed: np.ndarray
    km: np.ndarray
    measured: bool
    doubted: bool = False
    attested: bool = False
    headway_s: float | None = None
    shares: tuple[Share, ...] = ()

    def __str__(self) -> str:
        return f"{self.route} from {self.stops[0].name} to {self.stops[-1].name}"

    def keeping(self, calls: Sequence[int]) -> "Pattern":
        kept = list(calls)
        timed = self.timed[kept]
        timed[[0, -1]] = True
        return replace(
            self,
            stops=tuple(self.stops[call] for call in kept),
            arrival=self.arrival[kept],
            departure=self.departure[kept],
            timed=timed,
            km=self.km[kept],
            shares=tuple(share.keeping(kept) for share in self.shares),
        )


def find_patterns(
    trips: Sequence[tuple[Trip, float]],
    stops: Mapping[str, Stop],
    names: Mapping[str, str],
    window: Window,
    ability: Ability,
    notices: list[str],
) -> list[Pattern]:
    """Each trip comes with its rate. `names` are the routes', by id."""
    by_stops = defaultdict(list)
    for trip, rate in trips:
        by_stops[names[trip.route], trip.stops].append((trip, rate))
    groups = [
        _Group(route, tuple(stops[id] for id in ids), *zip(*group, strict=True))
        for (route, ids), group in sorted(by_stops.items())
    ]
    patterns, unfit, odd = [], [], []
    for group, km in zip(groups, stated_km([g.trips for g in groups], stops), strict=True):
        pattern, left_out = _pattern(group, km, window, ability, notices)
        patterns.append(replace(pattern, headway_s=even_headway(group.trips, window)))
        odd += left_out
        stated = any(call.travelled > 0 for call in group.trips[0].calls)
        if pattern.rate and stated and not pattern.measured:
            unfit.append(pattern)
    if unfit:
        notices.append(
            "Straight lines are used where shape_dist_traveled has gaps or does not fit the "
            f"coordinates: {listed(unfit, 3)}."
        )
    if doubted := [pattern for pattern in patterns if pattern.rate and pattern.doubted]:
        notices.append(
            f"Check the times and the route_type of {listed(doubted, 3)}: no trip has possible "
            "times. Running times are fitted to the other patterns, if there are any."
        )
    if odd:
        notices.append(
            "Trips whose times are impossible, or far from their pattern's usual, count as "
            f"departures, but their times are left out: {listed(dict.fromkeys(odd), 3)}."
        )
    return patterns


class _Group(NamedTuple):
    route: str
    stops: tuple[Stop, ...]
    trips: tuple[Trip, ...]
    rates: tuple[float, ...]


def _pattern(
    group: _Group, stated: np.ndarray, window: Window, ability: Ability, notices: list[str]
) -> tuple[Pattern, list[str]]:
    """The pattern, and the window's trips whose times are left out of it."""
    measured = not np.isnan(stated).any()
    km = stated if measured else along(points(group.stops))
    calls = np.array([[call[1:3] for call in trip.calls] for trip in group.trips], dtype=float)
    times = np.array([_filled(trip[:, 0], trip[:, 1], km) for trip in calls])
    rates = np.array(group.rates)
    own = np.array([not trip.retimed for trip in group.trips])
    likely = own & possible(times[:, 0], km, ability)
    sound, agreed = usual(times[:, 0], likely if likely.any() else own, rates > 0)
    # The rest of the day stands in where no trip of the window is believed.
    weights = next(w for w in (rates * sound, sound, rates, np.ones(len(rates))) if w.any())
    arrival, departure = np.average(
        without_lone_stands(times, weights > 0), axis=0, weights=weights
    )
    pattern = Pattern(
        route=group.route,
        direction=group.trips[int(rates.argmax())].direction,
        rate=sum(group.rates),
        stops=group.stops,
        arrival=arrival,
        departure=departure,
        timed=~np.isnan(calls[weights > 0, :, 0]).all(axis=0),
        km=km,
        measured=measured,
        doubted=not likely.any(),
        attested=bool(likely.any() and sound.sum() >= FEWEST_TO_COMPARE),
        shares=tuple(_share(group, part, times[:, 0] - arrival, sound) for part in window.parts),
    )
    labels = [
        f"{t.id} ({s / 60:,.0f} min)" for t, s in zip(group.trips, times[:, 0, -1], strict=True)
    ]
    if not agreed:
        two = " and ".join(compress(labels, sound))
        notices.append(f"Check the times of {pattern}. Its two trips are far apart: {two}.")
    return pattern, [*compress(labels, (rates > 0) & own & ~sound)]


def _share(group: _Group, period: Window, later_s: np.ndarray, sound: np.ndarray) -> Share:
    counts = np.array([leaving(trip, period) for trip in group.trips])
    later = None
    if (counts * sound).any():
        later = np.average(later_s, axis=0, weights=counts * sound)
        later[0] = 0  # Times count from the first departure, whatever the standing before it.
    trips = int(counts.sum())
    return Share(trips, trips / period.hours, period_headway(group.trips, period), later)


def _filled(arrival: np.ndarray, departure: np.ndarray, km: np.ndarray) -> np.ndarray:
    """Both times from the first departure, with blanks filled in by distance."""
    known = ~np.isnan(arrival)
    km = km + 1e-6 * np.arange(len(km))  # Two stops may share a position.
    first, last = np.flatnonzero(known)[[0, -1]]
    stood = np.nan_to_num(departure - arrival)
    moving = arrival - (np.cumsum(stood) - stood)
    pace = (moving[last] - moving[first]) / (km[last] - km[first])
    moving = np.interp(km, km[known], moving[known]) + pace * (km - km.clip(km[first], km[last]))
    leaving = moving + np.cumsum(stood)
    return np.array([leaving - stood, leaving]) - leaving[0]


def doubting_rare(patterns: Sequence[Pattern], notices: list[str]) -> list[Pattern]:
    """A pattern of a trip or two has no usual time, so it is held against those that have."""
    attested = [
        {stop.place: time for stop, time in zip(p.stops, p.arrival.clip(min=0), strict=True)}
        for p in patterns
        if p.attested and p.rate
    ]

    def is_odd(pattern: Pattern) -> bool:
        hops = np.diff(pattern.arrival.clip(min=0))
        for own, (one, two) in zip(hops, pairwise(s.place for s in pattern.stops), strict=True):
            others = np.array([at[two] - at[one] for at in attested if one in at and two in at])
            if (others > 0).any() and odd_hops(own, others[others > 0]).all():
                return True
        return False

    odd = [p for p in patterns if p.rate and not p.attested and not p.doubted and is_odd(p)]
    if odd:
        notices.append(
            f"Check the times of {listed(odd, 3)}: they are far from those of more frequent trips "
            "between the same stops. Running times are fitted to the other patterns."
        )
    return [replace(pattern, doubted=True) if pattern in odd else pattern for pattern in patterns]


def without_loops(patterns: Sequence[Pattern], notices: list[str]) -> list[Pattern]:
    """Cut side loops out of patterns, and leave out the patterns that are loops themselves."""
    kept, loops = [], []
    cut: dict[str, None] = {}
    for pattern in patterns:
        calls = _direct_calls(pattern)
        if _is_loop(pattern, calls):
            loops.append(pattern)
            continue
        kept.append(pattern.keeping(calls))
        if pattern.rate:
            places = {stop.place for stop in kept[-1].stops}
            cut |= {stop.name: None for stop in pattern.stops if stop.place not in places}
    loops = [loop for loop in loops if loop.rate]
    if sum(loop.rate for loop in loops) > sum(pattern.rate for pattern in kept):
        raise InputError(
            f"Route {max(loops, key=lambda loop: loop.rate)} is a loop: it comes back to where it "
            "has been. A corridor is a row of stations served both ways, so choose another route."
        )
    if loops:
        notices.append(f"Patterns that are loops are left out: {listed(loops, 3)}.")
    if cut:
        notices.append(f"Loops between two calls at one stop are cut, and with them {listed(cut)}.")
    return kept


def _direct_calls(pattern: Pattern) -> list[int]:
    """The calls that are left when all between two visits to one place is skipped."""
    last_visit = {stop.place: call for call, stop in enumerate(pattern.stops)}
    calls = [last_visit[pattern.stops[0].place]]
    while calls[-1] + 1 < len(pattern.stops):
        calls.append(last_visit[pattern.stops[calls[-1] + 1].place])
    return calls


def _is_loop(pattern: Pattern, direct: list[int]) -> bool:
    if len(direct) < 2 or 2 * len(direct) < len({stop.place for stop in pattern.stops}):
        return True
    where = points(pattern.stops)
    apart = distance(where[0], where[-1])
    return bool(apart < _LOOP_ENDS_KM and along(where)[-1] > 6 * apart)
