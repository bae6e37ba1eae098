"""What a study may vary, over what ranges, and the corridor that given values make."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any

import numpy as np

from moo.studies.demand import is_from_counts, with_station_factors, with_trip_length
from problems.domain.corridor import Corridor, day_trips
from problems.domain.errors import InputError
from problems.domain.settings import ASSUMPTIONS, OF_CROWDING, SETTINGS, setting_text

Vary = str | Iterable[str] | Mapping[str, Any]
MULTIPLIERS = ("demand", "running", "dwell")
# Each has its default range, and the least and most that it may be.
_OWN = {
    "demand": ((0.9, 1.2), (0.01, 100.0)),
    "stations": ((0.15, 0.15), (0.0, 2.0)),
    "trip_length": ((-1.0, 1.0), (-3.0, 3.0)),
    "running": ((0.95, 1.15), (0.1, 10.0)),
    "dwell": ((0.8, 1.25), (0.0, 10.0)),
}
_NUMERIC = {
    each.name: each for each in SETTINGS if each.metadata["kind"] not in ("switch", "headways")
}
_OF_HOLDING = ("fleet", "max_load", "capacity", "baseline_vehicles")


@dataclass(frozen=True)
class Doubt:
    name: str
    low: float
    high: float

    @property
    def whole(self) -> bool:
        return self.name in _NUMERIC and _NUMERIC[self.name].metadata["kind"] == "whole"

    def at(self, shares: np.ndarray) -> np.ndarray:
        """The values at those shares of its range, which are below 1."""
        if self.whole:
            return np.floor(self.low + shares * (self.high + 1 - self.low))
        return self.low + shares * (self.high - self.low)

    def start(self, corridor: Corridor) -> float:
        """The run's own value. Where it has none: the end of the range that asks the least."""
        if self.name in _OWN:
            return float(self.name in MULTIPLIERS)
        own = getattr(corridor.settings, self.name)
        if isinstance(own, int | float):
            return float(own)
        return self.low if self.name == "stop_s" else self.high


def doubts_of(corridor: Corridor, vary: Vary, notices: list[str]) -> list[Doubt]:
    """The defaults, with what `vary` changes or adds. One that would change nothing is left out."""
    counted = is_from_counts(corridor)
    ranges: dict[str, tuple[float, float] | None] = {name: own[0] for name, own in _OWN.items()}
    ranges |= {} if counted else {"trip_length": None}
    given: dict[str, tuple[float, float] | None] = {}
    for name, span in _pairs(vary):
        if (name := _known(name)) in given:
            raise InputError(f"--vary names {name} twice. Give it one range.")
        given[name] = _range(name, span)
    doubts = [Doubt(name, *span) for name, span in (ranges | given).items() if span]
    for doubt in doubts:
        _check(doubt, corridor)
    used = {each.name for each in ASSUMPTIONS + OF_CROWDING * corridor.settings.crowded}
    if idle := [each.name for each in doubts if each.name not in {*_OWN, *used, *_OF_HOLDING}]:
        notices.append(
            f"Varying {' and '.join(idle)} changes no outcome here. Of the limits, only fleet, "
            "max_load and capacity count in a study, and the model must use a setting."
        )

    def changes(doubt: Doubt) -> bool:
        refits = doubt.name == "trip_length" and not counted
        return (
            doubt.name not in _OWN or refits or {doubt.low, doubt.high} != {doubt.start(corridor)}
        )

    return [*filter(changes, doubts)]


def _pairs(vary: Vary) -> list[tuple[str, Any]]:
    if isinstance(vary, Mapping):
        return [*vary.items()]
    texts = [vary] if isinstance(vary, str) or not isinstance(vary, Iterable) else [*vary]
    for text in texts:
        if not isinstance(text, str) or "=" not in text:
            raise InputError(f"Cannot vary {text!r}. Write NAME=LOW:HIGH, as in demand=0.9:1.3.")
    return [(name, span) for name, _, span in (text.partition("=") for text in texts)]


def _known(given: object) -> str:
    name, names = str(given).strip().lower().replace("-", "_"), [*_OWN, *_NUMERIC]
    if name not in names:
        hint = "".join(f" Did you mean {each}?" for each in get_close_matches(name, names, n=1))
        raise InputError(
            f"Cannot vary {given!r}. Vary {', '.join(_OWN)}, or a setting that is a number, such "
            f"as wait_factor.{hint}"
        )
    return name


def _range(name: str, span: Any) -> tuple[float, float] | None:
    """None for off. One number is both ends."""
    if span is None or str(span).strip().lower() == "off":
        return None
    parts = span.split(":") if isinstance(span, str) else span
    try:
        ends = [float(end) for end in (parts if isinstance(parts, Iterable) else [parts])]
    except (TypeError, ValueError, OverflowError):
        ends = []
    if len(ends) not in (1, 2) or not all(map(math.isfinite, ends)) or ends[0] > ends[-1]:
        raise InputError(
            f"Cannot vary {name} over {span!r}. Give LOW:HIGH with the lower first and a point "
            "for decimals, as in 0.9:1.3, or one number, or off."
        )
    return ends[0], ends[-1]


def _check(doubt: Doubt, corridor: Corridor) -> None:
    name, span = doubt.name, f"{setting_text(doubt.low)}:{setting_text(doubt.high)}"
    if name in _OWN:
        least, most = _OWN[name][1]
        if doubt.low < least or doubt.high > most:
            meaning = " It multiplies the run's own: 1.2 is 20% more." * (name in MULTIPLIERS)
            raise InputError(f"{name} may vary from {least:g} to {most:g}, not {span}.{meaning}")
        return
    try:
        for end in (doubt.low, doubt.high):
            corridor.with_settings(**{name: end})
    except InputError as error:
        raise InputError(f"Cannot vary {name} over {span}: {error}") from None


def varied(corridor: Corridor, values: Mapping[str, float], draw: tuple[int, ...]) -> Corridor:
    """`draw` seeds the stations' factors."""
    corridor = corridor.with_settings(**{k: v for k, v in values.items() if k not in _OWN})
    if values.keys() & {"trip_length", "stations"}:
        corridor = _with_other_trips(corridor, values, draw)
    settings, dwell = corridor.settings, values.get("dwell", 1.0)
    stations = tuple(replace(at, dwell_s=at.dwell_s * dwell) for at in corridor.stations)
    corridor = replace(corridor, stations=stations).slowed(values.get("running", 1.0))
    return corridor.with_settings(
        demand_scale=settings.demand_scale * values.get("demand", 1.0),
        stop_s=settings.stop_s and settings.stop_s * dwell,
    )


def _with_other_trips(
    corridor: Corridor, values: Mapping[str, float], draw: tuple[int, ...]
) -> Corridor:
    km = np.array([station.km for station in corridor.stations], dtype=float)
    normal = np.random.default_rng(draw).standard_normal(len(km))

    def other(table: tuple[tuple[float, ...], ...]) -> tuple[tuple[float, ...], ...]:
        trips = np.array(table, dtype=float)
        if "trip_length" in values:
            trips = with_trip_length(trips, km, values["trip_length"])
        if "stations" in values:
            trips = with_station_factors(trips, np.exp(values["stations"] * normal))
        return tuple(map(tuple, trips.tolist()))

    if not corridor.periods:
        return replace(corridor, trips=other(corridor.trips))
    periods = tuple(replace(period, trips=other(period.trips)) for period in corridor.periods)
    return replace(corridor, periods=periods, trips=day_trips(periods))
