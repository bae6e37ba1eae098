"""A corridor as read: stations, demand, running times, settings and today's plan."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from problems.domain.errors import InputError
from problems.domain.plan import Line, Plan
from problems.domain.settings import Settings


@dataclass(frozen=True)
class Station:
    """`run_s` is the time from the previous station, and `run_down_s` the time back to it.

    `stop_id_up` and `stop_id_down` are its stops in the feed that the corridor came from.
    """

    name: str
    km: float
    dwell_s: float
    start: bool
    end: bool
    run_s: float | None = None
    run_down_s: float | None = None
    lat: float | None = None
    lon: float | None = None
    stop_id_up: str | None = None
    stop_id_down: str | None = None


@dataclass(frozen=True)
class Speeds:
    """`by_stops[k - 2]` is the km/h of a line with k stops, for k from 2 to every station."""

    by_stops: tuple[float, ...]
    reference_kmh: float


@dataclass(frozen=True, repr=False)
class Corridor:
    """One row of stations, for one period.

    `trips[i][j]` is the demand table before `demand_hours` and `demand_scale`. Without `speeds`,
    every station has `run_s` and `run_down_s`, which are 0 at the first. `notices` says what was
    estimated, scaled or dropped in reading. `vehicle` is what reports call one of its vehicles.
    """

    name: str
    stations: tuple[Station, ...]
    trips: tuple[tuple[float, ...], ...]
    speeds: Speeds | None
    settings: Settings
    baseline: Plan = ()
    notices: tuple[str, ...] = ()
    vehicle: str = "bus"

    def __post_init__(self) -> None:
        if self.settings.baseline_vehicles is not None and not self.baseline:
            raise InputError(
                "baseline_vehicles counts the vehicles of today's lines, and none are given. Add "
                "them as [[baseline]], or remove baseline_vehicles."
            )

    def __repr__(self) -> str:
        return f"<Corridor {self.name!r}: {len(self.stations)} stations, {self.settings.model}>"

    @cached_property
    def demand(self) -> np.ndarray:
        """Trips an hour, from the row's station to the column's. It cannot be written to."""
        demand = np.array(self.trips) / self.settings.demand_hours * self.settings.demand_scale
        demand.flags.writeable = False
        return demand

    def __getstate__(self) -> dict[str, Any]:
        """Without `demand`, whose copy could be written to."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @property
    def baseline_plan(self) -> Plan:
        """Today's plan or, where none is stated, the all-stop line with the whole fleet."""
        return self.baseline or self.default_baseline

    @property
    def default_baseline(self) -> Plan:
        return (Line(tuple(range(1, len(self.stations) + 1)), self.settings.fleet),)

    def with_settings(self, **changes: Any) -> "Corridor":
        """A copy with some settings changed. A value of None changes nothing."""
        known = [setting.name for setting in fields(Settings)]
        for name in changes:
            if name not in known:
                raise InputError(f"Unknown setting {name!r}. The settings are {', '.join(known)}.")
        given = {name: value for name, value in changes.items() if value is not None}
        return replace(self, settings=replace(self.settings, **given)) if given else self
