"""The same written plans on one corridor after another, as `operate` would find them."""

from collections.abc import Sequence

import numpy as np

from problems.allocation.frequencies import measure_plans
from problems.allocation.operation import Operation, operate
from problems.allocation.service import frequency_of, vehicles_for
from problems.compiled.line_sets import set_stops
from problems.compiled.plans import blank_plans
from problems.compiled.records import IMPOSSIBLE, MAX_LINES, MAX_STATIONS
from problems.compiled.threads import spread
from problems.domain.corridor import Corridor
from problems.domain.line_set import LineSet
from problems.domain.plan import Plan
from problems.domain.timing import Period
from problems.models import BY_NAME
from problems.models.interface import Model
from problems.search.case import model_record, own_workspace

TRAVEL_TIME, DEVIATION, VEHICLES, PEAK_LOAD = range(4)
_PLANS_A_CORE = 64


def figures_row(result: Operation) -> tuple[float, float, float, float]:
    travel_time, deviation = result.objectives or (np.nan, np.nan)
    return travel_time, deviation, result.vehicles, result.peak_load


class ManyPlans:
    """Those that the model's compiled steps can take go that way, which is far quicker."""

    def __init__(self, plans: Sequence[Plan], stations: int) -> None:
        self._plans = plans
        self._fits = np.array([_fits_a_record(plan, stations) for plan in plans], dtype=bool)
        self._records = blank_plans(len(plans))
        # By plan and line. Where a plan has no such line, one vehicle runs the first pattern.
        self._pattern = np.zeros((len(plans), MAX_LINES), dtype=int)
        self._vehicles, self._frequency = np.ones(self._pattern.shape), 0.0 * self._pattern
        patterns: dict[tuple[tuple[int, ...], ...], int] = {}
        for row in np.flatnonzero(self._fits).tolist():
            plan = plans[row]
            stops = LineSet.of(plan, stations).stops[None]
            set_stops(self._records[row : row + 1], stops, len(plan))
            for at, line in enumerate(plan):
                self._pattern[row, at] = patterns.setdefault(line.pattern, len(patterns))
                self._vehicles[row, at] = line.vehicles or 0
                self._frequency[row, at] = line.frequency or 0
        self._lines = LineSet.by_way([(up, down) for up, down in patterns], stations)

    def figures(self, corridor: Corridor, rows: np.ndarray) -> np.ndarray:
        """For each of those plans, its `figures_row`."""
        period, model = Period.of(corridor), BY_NAME[corridor.settings.model]
        table = np.full((len(rows), PEAK_LOAD + 1), np.nan)
        # A search's equilibrium gives overfull plans up early, and here they need their loads.
        if not model.equilibrium and (fits := self._fits[rows]).any():
            table[fits] = self._compiled(period, model, rows[fits])
        for at in np.flatnonzero(~(table[:, TRAVEL_TIME] < IMPOSSIBLE)):
            table[at] = figures_row(operate(corridor, self._plans[rows[at]], period))
        return table

    def _compiled(self, period: Period, model: Model, rows: np.ndarray) -> np.ndarray:
        record, plans = model_record(period, model), self._records.take(rows)
        cycles = period.cycles(self._lines)[self._pattern[rows]]
        vehicles, stated = self._vehicles[rows], self._frequency[rows]
        frequency = np.where(stated > 0, stated, frequency_of(vehicles, cycles))
        vehicles = np.where(vehicles > 0, vehicles, vehicles_for(frequency, cycles))
        totals = (vehicles * (np.arange(MAX_LINES) < plans["lines"]["count"][:, None])).sum(axis=1)
        figures = np.zeros((len(rows), 3))

        def job(part: slice) -> None:
            measure_plans(record, own_workspace(model), plans[part], frequency[part], figures[part])

        spread(job, len(rows), _PLANS_A_CORE)
        return np.insert(figures, VEHICLES, totals, axis=1)


def _fits_a_record(plan: Plan, stations: int) -> bool:
    both_ways = not any(line.one_way for line in plan)
    return stations <= MAX_STATIONS and 0 < len(plan) <= MAX_LINES and both_ways
