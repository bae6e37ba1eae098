"""The settings of a corridor: each is a TOML key, a flag and an argument of the API."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import Field, dataclass, field, fields
from functools import partial
from numbers import Real
from typing import Any

from problems.domain.crowding import FULLEST
from problems.domain.errors import InputError

# The bundled models by name, so that a setting can be checked without loading them.
MODELS = ("thesis", "thesis-code", "strategies", "crowding")
# `problems.models.register` adds any other to these.
KNOWN_MODELS = list(MODELS)
CROWDED_MODELS = {"crowding"}  # In which buses fill, and riders take time to board.

# Far beyond any real setting, and far within what the kernels' numbers can hold.
LARGEST = 1e9
SMALLEST = 1e-9
_NUMBER = re.compile(r"\s*-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*", re.ASCII)

CLOCK = (1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 7.5, 10.0, 12.0, 15.0, 20.0, 30.0, 60.0)
MOST_HEADWAYS = 120
BASELINE = "baseline"  # As a budget, the baseline's figure.


def checked_number(name: str, value: Any, *, zero: bool = False, whole: bool = False) -> Any:
    """`value` as a plain int or float, or an error that names it."""
    wanted = f"a {'whole ' if whole else ''}number {'of 0 or more' if zero else 'above 0'}"
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if is_number and math.inf > value > LARGEST:
        raise InputError(f"{name} must be at most {LARGEST:,.0f}, not {value!r}.")
    if not is_number or not (0 if zero else SMALLEST) <= value <= LARGEST or (whole and value % 1):
        raise InputError(f"{name} must be {wanted}, not {value!r}.")
    return int(value) if whole else float(value)


def checked_budget(name: str, value: Any) -> float | str:
    """A number above 0, perhaps as text, or BASELINE."""
    if isinstance(value, str):
        if value.strip().lower() == BASELINE:
            return BASELINE
        if not _NUMBER.fullmatch(value):
            raise InputError(
                f'{name} must be a number above 0, with no commas, or "{BASELINE}", not {value!r}.'
            )
        value = float(value)
    return checked_number(name, value)


def _checked_switch(name: str, value: Any) -> bool:
    if type(value).__name__ not in ("bool", "bool_"):  # numpy's too, without loading it.
        raise InputError(f"{name} must be true or false, without quotes, not {value!r}.")
    return bool(value)


def _checked_min_stops(name: str, value: Any) -> int:
    if (stops := checked_number(name, value, whole=True)) < 2:
        raise InputError(f"{name} must be 2 or more: a line has two stops or more.")
    return stops


def _checked_days(name: str, value: Any) -> float:
    if (days := checked_number(name, value)) > 366:
        raise InputError(f"{name} must be at most 366, not {value!r}.")
    return days


def _checked_headways(name: str, value: Any) -> tuple[float, ...] | None:
    """Minutes in rising order, or None for any."""
    given = value
    if isinstance(value, str):
        if (word := value.strip().lower()) in ("clock", "any"):
            return CLOCK if word == "clock" else None
        parts = word.split(",")
        value = [*map(float, parts)] if all(map(_NUMBER.fullmatch, parts)) else []
    listed = [*value] if isinstance(value, Iterable) else [value]
    if not listed or isinstance(value, dict):
        raise InputError(
            f'{name} must be "clock", "any" or a list of minutes, such as 5,7.5,10, not {given!r}.'
        )
    minutes = tuple(sorted({checked_number(f"Each of {name}", each) for each in listed}))
    if len(minutes) > MOST_HEADWAYS:
        raise InputError(f"{name} may list {MOST_HEADWAYS} at most, and has {len(minutes):,}.")
    return minutes


def _setting(
    about: str,
    default: Any,
    kind: str,
    check: Callable[[str, Any], Any],
    *,
    limit: bool = False,
    since: int = 1,
) -> Any:
    """`limit` puts the key under [limits]. `since` is the format of corridor that added it."""
    facts = {"about": about, "kind": kind, "check": check, "limit": limit, "since": since}
    return field(default=default, metadata=facts)


def _number(about: str, default: Any, zero: bool = False, whole: bool = False, **rest: Any) -> Any:
    check = partial(checked_number, zero=zero, whole=whole)
    return _setting(about, default, "whole" if whole else "number", check, **rest)


def _service(about: str, default: Any, kind: str, check: Callable[[str, Any], Any]) -> Any:
    """A limit that an operator adds to the thesis's problem."""
    return _setting(about, default, kind, check, limit=True, since=2)


def _switch(about: str) -> Any:
    return _service(about, False, "switch", _checked_switch)


def _budget(about: str) -> Any:
    return _service(about, None, "budget", checked_budget)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The passenger model, the limits and the assumptions under which plans are judged."""

    model: str
    fleet: int = _number("Most vehicles in a plan.", 1, whole=True, limit=True)
    max_lines: int = _number("Most lines in a plan.", 3, whole=True, limit=True)
    min_frequency: float = _number(
        "Fewest departures an hour on a line.", 0.0, zero=True, limit=True
    )
    max_load: float | None = _number("Most riders on a vehicle.", None, limit=True)
    max_station_buses: float | None = _number(
        "Most vehicles an hour that stop at one station, each way.", None, limit=True
    )
    demand_hours: float = _number("Hours that the demand table covers.", 1.0)
    demand_scale: float = _number("Multiplies the demand.", 1.0)
    wait_factor: float = _number("Wait as a share of the headway; 1 if random.", 1.0)
    transfer_penalty_min: float = _number("Minutes added for each change.", 0.0, zero=True)
    layover_min: float = _number("Minutes added once to each cycle.", 0.0, zero=True)
    cost_per_vehicle_hour: float | None = _number("Cost of a vehicle an hour.", None, zero=True)
    cost_per_vehicle_km: float | None = _number("Cost of a vehicle-km.", None, zero=True)
    headways: tuple[float, ...] | None = _service(
        "The minutes that a headway may be: clock, a list, or any.",
        None,
        "headways",
        _checked_headways,
    )
    by_direction: bool = _switch("A line may make other stops on its way back.")
    allow_transfers: bool = _switch("A pair of stations need not have a direct line.")
    nested: bool = _switch("Of any two lines, one stops wherever the other does.")
    min_stops: int = _service("Fewest stops on a line, one way.", 2, "whole", _checked_min_stops)
    max_vehicle_km: float | str | None = _budget("Most vehicle-km an hour or day, or baseline.")
    max_cost: float | str | None = _budget("Most cost an hour or day, or baseline.")
    baseline_vehicles: int | None = _number(
        "Vehicles that today's service takes.", None, whole=True, since=2
    )
    days_per_year: float | None = _setting(
        "For a day: the days a year that it runs.", None, "number", _checked_days, since=2
    )
    capacity: float | None = _number("Places on a vehicle.", None, since=2)
    crowding_exponent: float = _number(
        "Under crowding: the smaller, the sooner full vehicles delay riders.", 4.0, since=2
    )
    boarding_s: float = _number(
        "Under crowding: seconds for each rider to board.", 0.0, zero=True, since=2
    )
    alighting_s: float = _number(
        "Under crowding: seconds for each rider to alight.", 0.0, zero=True, since=2
    )
    stop_s: float | None = _number(
        "Under crowding: seconds at any stop without riders, in place of dwell_s.",
        None,
        zero=True,
        since=2,
    )

    def __post_init__(self) -> None:
        if self.model not in KNOWN_MODELS:
            raise InputError(f"model must be one of {', '.join(KNOWN_MODELS)}, not {self.model!r}.")
        for setting in SETTINGS:
            value = getattr(self, setting.name)
            if value is not None or setting.default is not None:
                checked = setting.metadata["check"](setting.name, value)
                object.__setattr__(self, setting.name, checked)
        if self.max_cost is not None and not self.has_cost:
            raise InputError(f"max_cost needs a cost. {SET_A_COST}")
        if self.crowded and self.capacity is None:
            raise InputError(
                f"The model {self.model} needs capacity, the places on a vehicle. Give it beside "
                "the model: capacity = 90 at the top of corridor.toml, or --capacity 90."
            )

    @property
    def crowded(self) -> bool:
        return self.model in CROWDED_MODELS

    @property
    def load_limit(self) -> float | None:
        """The most riders on a vehicle that `max_load` and `capacity` allow."""
        places = self.capacity and self.capacity * (FULLEST if self.crowded else 1)
        return min(filter(None, (self.max_load, places)), default=None)

    @property
    def load_limit_name(self) -> str:
        if self.load_limit == self.max_load:
            return "max_load"
        return f"{FULLEST:.0%} of capacity" if self.crowded else "capacity"

    @property
    def load_limit_text(self) -> str:
        """As in "max_load 90"."""
        name, most = self.load_limit_name, self.load_limit
        return f"{name} {most:g}" if name.isidentifier() else f"a load of {most:g} ({name})"

    @property
    def left_out(self) -> list[str]:
        """The settings of `crowding` that are set, and that this model does not use."""
        unused = () if self.crowded else [f for f in OF_CROWDING if f.name != "capacity"]
        return [f.name for f in unused if getattr(self, f.name) != f.default]

    @property
    def has_cost(self) -> bool:
        return (self.cost_per_vehicle_hour, self.cost_per_vehicle_km) != (None, None)

    def cost(self, vehicles: Any, vehicle_km: Any) -> Any:
        """Of one plan or of arrays of them; None where no rate is set. A day's takes hours."""
        hourly, per_km = self.cost_per_vehicle_hour or 0.0, self.cost_per_vehicle_km or 0.0
        return hourly * vehicles + per_km * vehicle_km if self.has_cost else None

    def beyond_the_thesis(self) -> list[str]:
        """The limits of an operator's that are on."""
        return [f.name for f in SERVICE_LIMITS if getattr(self, f.name) != f.default]


SET_A_COST = "Set cost_per_vehicle_hour, cost_per_vehicle_km or both."
SETTINGS: tuple[Field[Any], ...] = tuple(f for f in fields(Settings) if f.metadata)  # Not `model`.
OF_A_DAY = ("days_per_year",)  # No output about a corridor without periods has these.
SERVICE_LIMITS = tuple(f for f in SETTINGS if f.metadata["limit"] and f.metadata["since"] > 1)
OF_CROWDING = SETTINGS[[f.name for f in SETTINGS].index("capacity") :]
# The settings that change a plan's figures under any model, as opposed to limiting or pricing it.
ASSUMPTIONS = tuple(
    f
    for f in SETTINGS
    if not f.metadata["limit"] and f.default is not None and f not in OF_CROWDING
)


def changed_assumptions(settings: Mapping[str, Any]) -> list[str]:
    """Those that bear on the figures under this model, and are not at their defaults."""
    used = ASSUMPTIONS + OF_CROWDING * (settings["model"] in CROWDED_MODELS)
    return [f.name for f in used if settings[f.name] != f.default]


def setting_text(value: Any) -> str:
    """A setting's value, as a flag would give it."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, tuple | list):
        return "clock" if tuple(value) == CLOCK else ",".join(map(setting_text, value))
    return value if isinstance(value, str) else f"{value:.12g}"
