"""Where a method hands in plans: they are evaluated, and the feasible ones are archived."""

from typing import Any

import numpy as np

from problems.compiled.copying import HoldsLock
from problems.compiled.records import Plans
from problems.domain.plan import format_plan
from problems.domain.settings import Settings
from problems.domain.tolerances import SLACK
from problems.search.archive import Archive
from problems.search.case import Case
from problems.search.evaluate import (
    BAD_TERMINALS,
    BROKEN_RULES,
    COST,
    CROSSINGS,
    PEAK_LOAD,
    STATION_BUSES,
    STOPS_LACKING,
    UNSERVED_PAIRS,
    VEHICLE_KM,
    VEHICLES_SHORT,
    evaluate,
)
from problems.search.front_table import front_columns
from problems.search.sweeps import NewSetSweeps

CONSTRAINTS = (
    "turning points",
    "direct lines",
    "min_frequency",
    "rules",
    "fleet",
    "max_station_buses",
    "max_load",
)
# These follow them, each only where its setting is on.
_FURTHER = ("nested", "min_stops", "max_vehicle_km", "max_cost")
# The limits that the operators do not promise to keep.
_CEILINGS = {
    "max_station_buses": STATION_BUSES,
    "max_load": PEAK_LOAD,
    "max_vehicle_km": VEHICLE_KM,
    "max_cost": COST,
}


def constraints_of(settings: Settings) -> tuple[str, ...]:
    further = settings.beyond_the_thesis()
    return (*CONSTRAINTS, *(name for name in _FURTHER if name in further))


def of_stops(facts: np.ndarray) -> dict[str, np.ndarray]:
    """The constraints on a line set alone, from what `evaluate` returns."""
    columns = {"turning points": BAD_TERMINALS, "direct lines": UNSERVED_PAIRS}
    columns |= {"rules": BROKEN_RULES, "nested": CROSSINGS, "min_stops": STOPS_LACKING}
    return {name: facts[:, fact] for name, fact in columns.items()}


class Evaluator(HoldsLock):
    """Any number of threads may offer plans. With `sweeps`, good new line sets are swept too.

    By default they are, unless the local search has estimates: that one spreads them itself.
    """

    def __init__(self, case: Case, *, sweeps: bool | None = None) -> None:
        sweeps = not case.foresees if sweeps is None else sweeps
        self.case, self.archive = case, Archive(case)
        self.constraints = constraints_of(case.corridor.settings)
        # Among the plans that keep all the other constraints: the best value for each ceiling,
        # and the plan that is over them by the least in all.
        self.least = {name: np.inf for name in _CEILINGS if name in self.constraints}
        self.nearest, self._least_over = case.smallest[:0], np.inf
        self._sweeps = NewSetSweeps(self.archive) if sweeps else None
        super().__init__()

    @property
    def scale(self) -> np.ndarray:
        """Typical values of the three objectives."""
        return np.array([*self.case.record["scale"], self.case.fleet])

    def outcomes(self, plans: Plans) -> tuple[np.ndarray, np.ndarray]:
        """`offer` the plans, and give their objectives and constraints."""
        constraints, names = self.offer(plans), ("travel_time", "deviation", "total")
        return np.column_stack([plans[name] for name in names]), constraints

    def text(self, plans: Plans) -> str:
        """Of the first plan."""
        return format_plan(self.case.plans(plans)[0])

    def columns(self) -> dict[str, list[Any]]:
        """The archive, as in `front.csv`."""
        return front_columns(self.case, self.archive.plans)

    def offer(self, plans: Plans) -> np.ndarray:
        """Returns a row of `constraints` for each plan. Each is kept where it is 0 or less."""
        case, limits = self.case, self.case.record["limits"]
        facts = evaluate(case, plans, loads=case.corridor.settings.load_limit is not None)
        columns = of_stops(facts)
        columns |= {"min_frequency": facts[:, VEHICLES_SHORT], "fleet": plans["total"] - case.fleet}
        for name, fact in _CEILINGS.items():
            columns[name] = facts[:, fact] / max(limits[name], SLACK) - 1 - SLACK
        constraints = np.column_stack([columns[name] for name in self.constraints])
        is_ceiling = np.array([name in _CEILINGS for name in self.constraints])
        sound = np.flatnonzero((constraints[:, ~is_ceiling] <= 0).all(axis=1))
        over = constraints[sound].clip(min=0).sum(axis=1)
        with self._lock:
            for name, least in self.least.items():
                self.least[name] = facts[sound, _CEILINGS[name]].min(initial=least)
            if over.min(initial=np.inf) < self._least_over:
                self.nearest, self._least_over = plans.take([sound[over.argmin()]]), over.min()
            self.archive.add(plans.take(sound[over == 0]))
            if self._sweeps:
                self._sweeps.offer(plans.take(sound))
        return constraints
