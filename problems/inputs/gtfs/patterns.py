"""Patterns: the trips that call at the same stops, taken together."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from problems.domain.errors import InputError
from problems.inputs.gtfs.geometry import along, distance
from problems.inputs.gtfs.stops import Stop, points
from problems.inputs.gtfs.trips import Trip
from problems.inputs.tables.names import listed

# Metres, feet, km and miles. GTFS leaves the unit of shape_dist_traveled to the publisher.
_UNITS_KM = (0.001, 0.0003048, 1.0, 1.609344)
_LOOP_ENDS_KM = 0.5


@dataclass(frozen=True, eq=False)
class Pattern:
    """By stop: mean seconds from the first departure, whether the feed states them, and km.

    `rate` is departures an hour in the window, and 0 for a pattern of the rest of the day.
    `measured` tells distances that the feed gives from straight lines.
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
        )


def find_patterns(
    trips: Sequence[Trip],
    rates: Sequence[float],
    stops: dict[str, Stop],
    names: dict[str, str],
    notices: list[str],
) -> list[Pattern]:
    """`names` are the routes', by id."""
    groups = defaultdict(list)
    for trip, rate in zip(trips, rates, strict=True):
        key = (names[trip.route], tuple(call.stop for call in trip.calls), rate > 0)
        groups[key].append((trip, rate))
    unit = _unit_km([group[0][0] for group in groups.values()], stops)
    patterns, doubted = [], []
    for (route, ids, in_window), group in sorted(groups.items()):
        patterns.append(_pattern(route, tuple(stops[id] for id in ids), group, unit))
        stated = any(call.travelled > 0 for call in group[0][0].calls)
        if in_window and stated and not patterns[-1].measured:
            doubted.append(patterns[-1])
    if doubted:
        notices.append(
            "Straight lines are used where shape_dist_traveled has gaps or does not fit the "
            f"coordinates: {listed(doubted, 3)}."
        )
    return patterns


def _unit_km(trips: Sequence[Trip], stops: dict[str, Stop]) -> float:
    """The unit that puts the straighter hops just above their straight lines, or else NaN."""
    stated = np.concatenate([np.diff(_travelled(trip)) for trip in trips])
    straight = np.concatenate(
        [np.diff(along(points(stops[call.stop] for call in trip.calls))) for trip in trips]
    )
    usable = (stated > 0) & (straight > 0.01)
    ratio = np.quantile(stated[usable] / straight[usable], 0.25) if usable.any() else 0
    return min((unit for unit in _UNITS_KM if 0.9 < ratio * unit < 2.5), default=np.nan)


def _travelled(trip: Trip) -> np.ndarray:
    travelled = np.array([call.travelled for call in trip.calls])
    return np.append(0, travelled[1:] - np.nan_to_num(travelled[0]))


def _pattern(
    route: str, stops: tuple[Stop, ...], group: list[tuple[Trip, float]], unit: float
) -> Pattern:
    trips, rates = zip(*group, strict=True)
    calls = np.array([[call[1:3] for call in trip.calls] for trip in trips], dtype=float)
    straight = along(points(stops))
    stated = _travelled(trips[0]) * unit
    measured = (np.diff(stated) >= 0).all() and 0.9 * straight[-1] < stated[-1] < 10 * straight[-1]
    km = stated if measured else straight
    times = [_filled(trip[:, 0], trip[:, 1], km) for trip in calls]
    arrival, departure = np.average(times, axis=0, weights=rates if any(rates) else None)
    timed = ~np.isnan(calls[:, :, 0]).all(axis=0)
    return Pattern(
        route=route,
        direction=trips[0].direction,
        rate=sum(rates),
        stops=stops,
        arrival=arrival,
        departure=departure,
        timed=timed,
        km=km,
        measured=bool(measured),
    )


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
