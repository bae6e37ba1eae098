"""From what planners hold to what the model needs: trips, speeds and dwell (thesis, chapter 4)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from problems.domain.errors import InputError

# Counts that disagree by less than this share of a direction's riders are taken as rounded.
COUNT_TOLERANCE = 1e-4
SHORTEST_DWELL_S = 10.0
LONGEST_DWELL_S = 180.0


@dataclass(frozen=True)
class Counts:
    """Riders at each station. All four run in the order of the stations, the down ones too."""

    up_boardings: tuple[float, ...]
    up_alightings: tuple[float, ...]
    down_boardings: tuple[float, ...]
    down_alightings: tuple[float, ...]


@dataclass(frozen=True)
class SpeedCurve:
    """The km/h of a line with k stops: `a * exp(-b * k) + c + slope * k`.

    Only a straight line has a `slope`, and its `a` is 0.
    """

    a: float = 0.0
    b: float = 0.0
    c: float = 0.0
    slope: float = 0.0

    def __call__(self, stops: int) -> float:
        with np.errstate(over="ignore", invalid="ignore"):
            return float(self.a * np.exp(-self.b * stops) + self.c + self.slope * stops)


def trips_from_counts(counts: Counts, names: Sequence[str]) -> tuple[np.ndarray, list[str]]:
    """Trips from each row's station to each column's, and a notice for all that was mended."""
    up, up_notices = _one_way_trips(counts.up_boardings, counts.up_alightings, names, "up")
    down, down_notices = _one_way_trips(
        counts.down_boardings[::-1], counts.down_alightings[::-1], names[::-1], "down"
    )
    return up + down[::-1, ::-1], up_notices + down_notices


def _one_way_trips(
    boardings: Sequence[float], alightings: Sequence[float], names: Sequence[str], direction: str
) -> tuple[np.ndarray, list[str]]:
    """Walk the stations in the order of travel, drawing those who alight from all aboard."""
    on, off, notices = _balanced(boardings, alightings, direction)
    tolerance = COUNT_TOLERANCE * max(on.sum(), off.sum())
    last = len(names) - 1
    trips = np.zeros((len(names), len(names)))
    aboard = np.zeros(len(names))
    overdrawn = []
    for station, name in enumerate(names):
        load, leaving = aboard.sum(), off[station]
        if leaving > load + tolerance:
            overdrawn.append(f"{name} ({leaving:,.6g} of {load:,.6g})")
            leaving = load
        elif station == last and leaving < load - tolerance:
            notices.append(
                f"Going {direction}, {load - leaving:,.6g} riders are still aboard after the last "
                f"station, {name}. They alight there."
            )
            leaving = load
        if load > 0:
            trips[:, station] = aboard / load * leaving
            # A draw within the tolerance may exceed those aboard, and must leave no debt.
            aboard = np.maximum(aboard - trips[:, station], 0)
        aboard[station] = on[station]
    if overdrawn:
        notices.append(
            f"Going {direction}, more riders alight than are aboard at {', '.join(overdrawn)}. "
            "Only those aboard alight there."
        )
    if on[last] > tolerance:
        notices.append(
            f"Going {direction}, {on[last]:,.6g} riders board at the last station, {names[last]}, "
            "and have nowhere to go. They are dropped."
        )
    return trips, notices


def _balanced(
    boardings: Sequence[float], alightings: Sequence[float], direction: str
) -> tuple[np.ndarray, np.ndarray, list[str]]:
    on, off = np.array(boardings, dtype=float), np.array(alightings, dtype=float)
    smaller, larger = sorted((on.sum(), off.sum()))
    if smaller == 0 or larger - smaller <= COUNT_TOLERANCE * larger:
        return on, off, []
    side = "boardings" if on.sum() < off.sum() else "alightings"
    notice = (
        f"Going {direction}, {on.sum():,.2f} riders board and {off.sum():,.2f} alight. "
        f"The {side} are scaled up by {larger / smaller - 1:.2%} to match."
    )
    return on / on.sum() * larger, off / off.sum() * larger, [notice]


def counts_from_trips(trips: np.ndarray) -> Counts:
    """The boardings and alightings that a table of trips implies."""
    up, down = np.triu(trips, 1), np.tril(trips, -1)
    sums = (up.sum(axis=1), up.sum(axis=0), down.sum(axis=1), down.sum(axis=0))
    return Counts(*(tuple(side.tolist()) for side in sums))


def estimate_dwell(counts: Counts) -> tuple[float, ...]:
    """Seconds at each station, in proportion to its riders and averaged over both directions."""
    up = _one_way_dwell(counts.up_boardings, counts.up_alightings)
    down = _one_way_dwell(counts.down_boardings, counts.down_alightings)
    return tuple(np.maximum((up + down) / 2, SHORTEST_DWELL_S).tolist())


def _one_way_dwell(boardings: Sequence[float], alightings: Sequence[float]) -> np.ndarray:
    riders = np.maximum(boardings, alightings)
    seconds = np.maximum(LONGEST_DWELL_S * riders / (riders.max() or 1), SHORTEST_DWELL_S)
    return np.where(riders > 0, seconds, 0.0)


def speeds_by_stops(stated: Mapping[int, float], station_count: int) -> tuple[float, ...]:
    """The km/h for 2 stops, 3 stops and so on: as stated, or else from the fitted curve."""
    sizes = range(2, station_count + 1)
    if all(stops in stated for stops in sizes):
        return tuple(float(stated[stops]) for stops in sizes)
    curve = fit_speed_curve(stated)
    speeds = tuple(float(stated[stops]) if stops in stated else curve(stops) for stops in sizes)
    for stops, speed in zip(sizes, speeds, strict=True):
        if not 0 < speed <= 3 * max(stated.values()):
            raise InputError(
                f"The curve through the stated speeds gives {speed:.3g} km/h for a line with "
                f"{stops} stops. State the speeds for 2 and for {station_count} stops as well."
            )
    return speeds


def fit_speed_curve(stated: Mapping[int, float]) -> SpeedCurve:
    """Fit km/h by number of stops. Points that lie on a straight line give that line."""
    if not stated:
        raise InputError("No speed is stated. Give the km/h for at least one number of stops.")
    stops, speeds = np.array(sorted(stated.items()), dtype=float).T
    slope = (speeds[-1] - speeds[0]) / (stops[-1] - stops[0]) if len(stops) > 1 else 0.0
    line = SpeedCurve(c=float(speeds[0] - slope * stops[0]), slope=float(slope))
    # The exponential only tends to a straight line, so a fit would never settle on one.
    if np.allclose(line.c + line.slope * stops, speeds, rtol=1e-7, atol=0):
        return line
    return _fit_exponential(stops, speeds)


def _fit_exponential(stops: np.ndarray, speeds: np.ndarray) -> SpeedCurve:
    """Least squares. For a given b the best a and c are linear, so only b is searched."""
    from scipy.optimize import least_squares

    span = stops[-1] - stops[0]

    def shape_and_fit(bend: float) -> tuple[np.ndarray, np.ndarray]:
        # The shape rises from 0 to 1 whatever the bend, which keeps the solution well conditioned.
        shape = np.expm1(-bend * (stops - stops[0]) / span) / np.expm1(-bend)
        return shape, np.polyfit(shape, speeds, 1)

    def misses(bend: Sequence[float]) -> np.ndarray:
        shape, fit = shape_and_fit(bend[0] or 1e-9)
        return np.polyval(fit, shape) - speeds

    bends = np.geomspace(1e-3, 100, 40)
    guess = min([*bends, *-bends], key=lambda bend: float(np.sum(misses([bend]) ** 2)))
    found = least_squares(misses, [guess], bounds=(-101, 101), xtol=1e-14, ftol=1e-14, gtol=1e-14)
    bend = float(found.x[0]) or 1e-9
    rise, first = shape_and_fit(bend)[1]
    with np.errstate(over="ignore", invalid="ignore"):
        scale = rise / np.expm1(-bend)
        a = scale * np.exp(bend * stops[0] / span)
    curve = SpeedCurve(float(a), float(bend / span), float(first - scale))
    if not all(
        abs(curve(k) - speed) <= 0.1 * speed for k, speed in zip(stops, speeds, strict=True)
    ):
        raise InputError(
            "No curve a * exp(-b * stops) + c comes within 10% of all the stated speeds. Check "
            "that they fall as stops are added, or state the speed for every number of stops."
        )
    return curve
