"""Where a method hands in plans: they are evaluated, and the feasible ones are archived."""

import threading
from typing import Any

import numpy as np

from problems.compiled.records import Plans
from problems.domain.tolerances import SLACK
from problems.search.archive import Archive
from problems.search.case import Case
from problems.search.evaluate import PEAK_LOAD, STATION_BUSES, evaluate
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
_CAPACITY = {"max_station_buses": STATION_BUSES, "max_load": PEAK_LOAD}


class Evaluator:
    """Any number of threads may offer plans. With `sweeps`, good new line sets are swept too."""

    def __init__(self, case: Case, *, sweeps: bool) -> None:
        self.case, self.archive = case, Archive(case)
        # For each capacity limit, the best value among plans that keep all the other constraints.
        self.least = {"max_load": np.inf, "max_station_buses": np.inf}
        self._sweeps = NewSetSweeps(self.archive) if sweeps else None
        self._lock = threading.Lock()

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_lock"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=threading.Lock())

    def offer(self, plans: Plans) -> np.ndarray:
        """Returns a row of `CONSTRAINTS` for each plan. Each is kept where it is 0 or less."""
        case, limits = self.case, self.case.record["limits"]
        facts = evaluate(case, plans, loads=case.corridor.settings.max_load is not None)
        constraints = np.column_stack(
            [
                facts[:, :STATION_BUSES],
                plans["total"] - case.fleet,
                *(facts[:, fact] / limits[limit] - 1 - SLACK for limit, fact in _CAPACITY.items()),
            ]
        )
        sound = (constraints[:, : -len(_CAPACITY)] <= 0).all(axis=1)
        with self._lock:
            for limit, fact in _CAPACITY.items():
                self.least[limit] = facts[sound, fact].min(initial=self.least[limit])
            self.archive.add(plans.take(np.flatnonzero((constraints <= 0).all(axis=1))))
            if self._sweeps:
                self._sweeps.offer(plans.take(np.flatnonzero(sound)))
        return constraints
