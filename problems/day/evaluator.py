"""Where plans of the typical hour are handed in: each becomes a day, and is evaluated."""

from typing import Any

import numpy as np

from problems.compiled.copying import HoldsLock
from problems.compiled.records import IMPOSSIBLE, Plans
from problems.day.archive import DayArchive
from problems.day.case import DayCase
from problems.day.front_table import day_columns
from problems.day.losses import losses
from problems.day.measure import PEAK_LOAD, SHORT, STATION_BUSES
from problems.day.records import Days, blank_days
from problems.day.services import Effort
from problems.day.thinning import thinned
from problems.domain.tolerances import SLACK
from problems.search.evaluate import evaluate
from problems.search.evaluator import constraints_of, of_stops


class DayEvaluator(HoldsLock):
    """The day's counterpart of `search.evaluator.Evaluator`. `case` is the typical hour's."""

    def __init__(self, day: DayCase) -> None:
        self.day, self.case, self.archive = day, day.typical, DayArchive(day)
        self.constraints = constraints_of(day.corridor.settings)
        # Of the days whose stops are sound, the one that is over the limits by the least in all.
        self.nearest, self._least_over = blank_days(0), np.inf
        super().__init__()

    @property
    def scale(self) -> np.ndarray:
        return self.day.scale

    def _served(self, plans: Plans) -> Days:
        days = self.day.days(plans)
        self.day.allocate(days, Effort.QUICK)
        return days

    def outcomes(self, plans: Plans) -> tuple[np.ndarray, np.ndarray]:
        """Archive the plans' days, and give their objectives and constraints."""
        return self.offer(self._served(plans))

    def offer(self, days: Days) -> tuple[np.ndarray, np.ndarray]:
        """Like `outcomes`, for days that have their figures."""
        limits, sets, rows = self.day.corridor.settings, days["plan"].copy(), np.arange(len(days))
        facts = np.stack(
            [
                self.day.measure(period, sets, rows, days["levels"][:, period], loads=False)
                for period in range(len(self.day.periods))
            ]
        )
        figures, worst = (facts[..., :4] * self.day.weight[:, None]).sum(axis=0), facts.max(axis=0)
        self.case.allocator.set_genes(sets, np.ones((len(sets), self.case.max_lines)))
        columns = of_stops(evaluate(self.case, sets))
        sound = ~np.any([*columns.values()], axis=0)
        km, cost = losses(figures.clip(max=IMPOSSIBLE), self.day.budgets).T - 1 - SLACK / 2
        columns |= {
            "min_frequency": worst[:, SHORT],
            "fleet": worst[:, 2] - limits.fleet,
            "max_station_buses": _over(worst[:, STATION_BUSES], limits.max_station_buses),
            "max_load": _over(worst[:, PEAK_LOAD], limits.load_limit),
            "max_vehicle_km": km,
            "max_cost": cost,
        }
        constraints = np.column_stack([columns[name] for name in self.constraints])
        over = np.where(sound, constraints.clip(min=0).sum(axis=1), np.inf)
        with self._lock:
            if over.min(initial=np.inf) < self._least_over:
                self.nearest, self._least_over = days.take([over.argmin()]), over.min()
            self.archive.offer(days.take(np.flatnonzero(over == 0)))
        return figures[:, :3], constraints

    def text(self, plans: Plans) -> str:
        """Of the first plan's day."""
        days = self._served(plans[:1])
        return str(self.day.written(days["plan"], np.zeros(1, int), days["levels"])[0])

    def columns(self) -> dict[str, list[Any]]:
        plans = self.archive.plans
        return day_columns(self.archive, thinned(self.day, plans, self.day.params.most_plans)[0])


def _over(values: np.ndarray, limit: float | None) -> np.ndarray:
    return values / (limit or np.inf) - 1 - SLACK
