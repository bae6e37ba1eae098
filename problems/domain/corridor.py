"""A corridor as read: stations, demand, running times, settings and today's plan."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from difflib import get_close_matches
from functools import cached_property
from typing import Any

import numpy as np

from problems.domain.day import DayPeriod, check_periods
from problems.domain.day_plan import DayPlan
from problems.domain.errors import InputError
from problems.domain.plan import Line, Plan
from problems.domain.settings import BASELINE, OF_A_DAY, Settings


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
    """One row of stations, for one period or for a day of `periods`.

    `trips[i][j]` is the demand table before `demand_hours` and `demand_scale`. Without `speeds`,
    every station has `run_s` and `run_down_s`, which are 0 at the first. `notices` says what was
    estimated, scaled or dropped in reading. `vehicle` is what reports call one of its vehicles.

    A day's `trips` are the `day_trips` of its periods, which also hold its baseline.
    """

    name: str
    stations: tuple[Station, ...]
    trips: tuple[tuple[float, ...], ...]
    speeds: Speeds | None
    settings: Settings
    baseline: Plan = ()
    notices: tuple[str, ...] = ()
    vehicle: str = "bus"
    periods: tuple[DayPeriod, ...] = ()

    def __post_init__(self) -> None:
        check_periods([(period.name, period.start, period.end) for period in self.periods])
        if self.periods and self.settings.demand_hours != 1:
            raise InputError(
                "demand_hours belongs to each period of a day, and is by default its own length. "
                "Set it under a [[period]]. To scale all the riders, set demand_scale."
            )
        if self.settings.days_per_year is not None and not self.periods:
            raise InputError(
                "days_per_year turns a day's figures into a year's, and this corridor has no "
                "periods. Add them as [[period]], or leave days_per_year out."
            )
        if self.settings.baseline_vehicles is not None and not self.states_baseline:
            raise InputError(
                "baseline_vehicles counts the vehicles of today's lines, and none are given. Add "
                "them as [[baseline]], or remove baseline_vehicles."
            )

    def __repr__(self) -> str:
        return f"<Corridor {self.name!r}: {len(self.stations)} stations, {self.settings.model}>"

    @cached_property
    def demand(self) -> np.ndarray:
        """Trips an hour, or a day's, from the row's station to the column's. It is read-only."""
        demand = np.array(self.trips) / self.settings.demand_hours * self.settings.demand_scale
        demand.flags.writeable = False
        return demand

    def __getstate__(self) -> dict[str, Any]:
        """Without `demand`, whose copy could be written to."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @property
    def stop_times(self) -> list[float]:
        """By station, the seconds of a stop before any time for riders."""
        fixed = self.settings.stop_s if self.settings.crowded else None
        return [station.dwell_s if fixed is None else fixed for station in self.stations]

    @property
    def states_baseline(self) -> bool:
        return bool(self.baseline) or any(period.baseline for period in self.periods)

    @property
    def stated_settings(self) -> dict[str, Any]:
        """Every setting that can apply to it, by name."""
        settings = vars(self.settings).items()
        return {name: value for name, value in settings if self.periods or name not in OF_A_DAY}

    @property
    def day_baseline(self) -> DayPlan:
        """A day's `baseline_plan`."""
        default = () if self.states_baseline else self.default_baseline
        return DayPlan(tuple(period.baseline or default for period in self.periods))

    @cached_property
    def by_period(self) -> tuple["Corridor", ...]:
        """Each period as a corridor of its own, without the budgets that only the day has."""
        return tuple(map(self._during, self.periods))

    def _during(self, period: DayPeriod) -> "Corridor":
        least = period.min_frequency
        settings = replace(
            self.settings,
            demand_hours=period.demand_hours,
            min_frequency=self.settings.min_frequency if least is None else least,
            max_vehicle_km=None,
            max_cost=None,
            baseline_vehicles=None,
            days_per_year=None,
        )
        return replace(
            self.slowed(period.run_factor),
            name=f"{self.name}, {period.name}",
            trips=period.trips,
            settings=settings,
            baseline=period.baseline,
            periods=(),
        )

    def slowed(self, factor: float) -> "Corridor":
        """A copy whose times in motion are so many times as long."""
        if speeds := self.speeds:
            by_stops = tuple(kmh / factor for kmh in speeds.by_stops)
            return replace(self, speeds=Speeds(by_stops, speeds.reference_kmh / factor))
        stations = (
            replace(at, run_s=(at.run_s or 0) * factor, run_down_s=(at.run_down_s or 0) * factor)
            for at in self.stations
        )
        return replace(self, stations=tuple(stations))

    def period_number(self, name: str) -> int:
        """The place, from 0, of the period with that name."""
        names = [period.name for period in self.periods]
        if not names:
            raise InputError(f"There is no period {name!r}: {self.name} has no [[period]] tables.")
        folded = [each.casefold() for each in names]
        if (wanted := " ".join(str(name).split()).casefold()) in folded:
            return folded.index(wanted)
        hint = "".join(f" Did you mean {n!r}?" for n in get_close_matches(str(name), names, n=1))
        raise InputError(f"There is no period {name!r}. The periods are {', '.join(names)}.{hint}")

    def in_period(self, name: str) -> "Corridor":
        """One period as an ordinary corridor. A budget of BASELINE becomes that period's."""
        budgets = {key: vars(self.settings)[key] for key in ("max_vehicle_km", "max_cost")}
        kept = {key: most for key, most in budgets.items() if most == BASELINE}
        return self.by_period[self.period_number(name)].with_settings(**kept)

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


def day_trips(periods: Sequence[DayPeriod]) -> tuple[tuple[float, ...], ...]:
    """All the trips of a day, before `demand_scale`."""
    by_period = [np.array(each.trips) * (each.hours / each.demand_hours) for each in periods]
    return tuple(map(tuple, np.sum(by_period, axis=0).tolist()))
