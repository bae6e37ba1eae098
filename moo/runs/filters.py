"""A pick's filters, and what they mean on a run."""

import math
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from moo.runs.run import RunData
from problems.allocation.day_operation import budget_of
from problems.domain.errors import InputError
from problems.domain.settings import BASELINE, checked_budget, checked_number, setting_text
from problems.domain.tolerances import SLACK

# The figure that each numeric filter caps.
_BUDGETS = {"max_vehicle_km": "vehicle_km", "max_cost": "cost"}
_CAPPED = {"max_vehicles": "vehicles", "max_lines": "line_count", "max_load": "peak_load"}
_CAPPED |= _BUDGETS
SETTING = {"max_vehicles": "fleet"}  # Where a search has another name for the limit.


@dataclass(frozen=True)
class Filters:
    max_vehicles: int | None = None
    max_lines: int | None = None
    max_load: float | None = None
    beats_baseline: bool = False
    id: int | None = None
    max_vehicle_km: float | str | None = None
    max_cost: float | str | None = None

    def __post_init__(self) -> None:
        for name, most in self.caps.items():
            if name in _BUDGETS:
                object.__setattr__(self, name, checked_budget(name, most))
            else:
                object.__setattr__(self, name, checked_number(name, most, whole=name != "max_load"))

    @property
    def caps(self) -> dict[str, Any]:
        return {
            name: most
            for name, most in asdict(self).items()
            if name in _CAPPED and most is not None
        }


@dataclass(frozen=True, eq=False)
class Cap:
    """A numeric filter on one run. `given` may be BASELINE, and `values` are by plan."""

    name: str
    given: float | str
    most: float
    values: np.ndarray

    def __str__(self) -> str:
        if self.given == BASELINE:
            shown = f"{self.most:,.{2 if self.name == 'max_cost' else 1}f}"  # As in the tables.
            return f"{self.name} {shown} (the baseline's)"
        return f"{self.name} {setting_text(self.given)}"

    def keeps(self, rows: Any) -> Any:
        return self.values[rows] <= self.most * (1 + SLACK)

    def figure(self, row: int) -> str:
        return _as_limit(self.values[row])


def _as_limit(value: float) -> str:
    """Rounded up, so that it works as the limit."""
    return setting_text(math.ceil(value * 10 / (1 + SLACK / 2)) / 10)


def caps_on(run: RunData, filters: Filters) -> list[Cap]:
    if filters.max_cost is not None and run.costs is None:
        raise InputError(
            "max_cost needs a cost, and this run has none. Search again with "
            "cost_per_vehicle_hour, cost_per_vehicle_km or both, or filter by max_vehicle_km."
        )
    return [
        Cap(
            name,
            given,
            getattr(run.baseline, _CAPPED[name]) if given == BASELINE else given,
            np.asarray(run.costs if name == "max_cost" else run.columns[_CAPPED[name]]),
        )
        for name, given in filters.caps.items()
    ]


def tighter(run: RunData, filters: Filters) -> list[Cap]:
    """The caps that a search takes too, and that are below the run's own limits."""
    settings = run.corridor.settings
    own = {"max_lines": settings.max_lines, "max_load": settings.load_limit or math.inf}
    own |= budget_of(run.corridor)._asdict()
    if run.corridor.periods:  # Its peak is no objective, so the front is not whole for each peak.
        own["max_vehicles"] = settings.fleet
    return [cap for cap in caps_on(run, filters) if cap.most < own.get(cap.name, 0)]


def unsearched(run: RunData, filters: Filters) -> list[Cap]:
    """The caps for which the run has no front: plans that break them may hide others."""
    settings = run.corridor.settings
    searched = set()
    if filters.max_lines and run.has_front_for(filters.max_lines):
        searched.add("max_lines")
        if filters.max_lines == 1 and not run.corridor.periods:
            # The all-stop line is there with each number of vehicles. But two listed headways may
            # take the same number, and then the longer, which runs fewer km, is not.
            searched |= {"max_load", *(() if settings.headways else _BUDGETS)}
    if not settings.cost_per_vehicle_km and not run.outcome.thinning:
        searched.add("max_cost")  # It only counts vehicles.
    return [cap for cap in tighter(run, filters) if cap.name not in searched]
