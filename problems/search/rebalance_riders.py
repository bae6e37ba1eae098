"""What riders make of many services of one line set. Tables have a column for each service."""

from dataclasses import replace

import numpy as np

from problems.allocation.operation import Operation
from problems.compiled.clocks import time_lines
from problems.compiled.jit import kernel
from problems.compiled.line_sets import set_stops
from problems.compiled.plans import blank_plans
from problems.compiled.records import MAX_LINES, MAX_STATIONS, CaseRecord, Plans, Workspace
from problems.compiled.typed import FloatTable
from problems.domain.rules import Rules
from problems.domain.settings import ASSUMPTIONS, Settings
from problems.models import BY_NAME
from problems.models.assignment import assign
from problems.models.interface import objectives, peak_load, prepare
from problems.search.case import Case


class PlainRiders:
    """For a plan of any size. `work` is the nominal nanoseconds spent so far."""

    def __init__(self, typed: Operation) -> None:
        self._model, self._typed = BY_NAME[typed.corridor.settings.model], typed.assignment
        self.work = 0

    def figures(self, frequency: FloatTable, loads: bool) -> FloatTable:
        """Rows of travel time, deviation and, with `loads`, peak load.

        `frequency` is by line, and is left as the model settled it.
        """
        period, lines = self._typed.period, self._typed.lines
        figures = np.zeros((3, frequency.shape[1]))
        for given, found in zip(frequency.T, figures.T, strict=True):
            result = assign(self._model, period, lines, given.copy())
            given[:], found[:2] = result.frequency, result.objectives
            found[2] = result.load.max() if loads else 0
        self.work += frequency.shape[1] * 200_000 + frequency.size * 20 * period.stations**2
        return figures


@kernel
def _figures(
    case: CaseRecord,
    space: Workspace,
    plans: Plans,
    frequency: FloatTable,
    figures: FloatTable,
    columns: tuple[int, int],
    loads: bool,
) -> None:
    supply = space.supply
    time_lines(case.period, plans[0].lines, supply)
    prepare(case, space)
    for column in range(columns[0], columns[1]):
        for line in range(supply.lines):
            supply.frequency[line] = frequency[line, column]
        figures[0, column], figures[1, column] = objectives(case, space)
        if loads:
            figures[2, column] = peak_load(case, space)
        for line in range(supply.lines):
            frequency[line, column] = supply.frequency[line]


class CompiledRiders:
    """The same, for a plan that the kernels' records can hold."""

    _CHUNK = 2048  # Fixed, so that the work counted is the same on any number of cores.

    def __init__(self, typed: Operation) -> None:
        settings = typed.corridor.settings
        assumed = {setting.name: getattr(settings, setting.name) for setting in ASSUMPTIONS}
        # A case refuses limits that no plan keeps. One vehicle can run the all-stop line.
        unlimited = replace(typed.corridor, settings=Settings(model=settings.model, **assumed))
        self._case, self._plans = Case(unlimited, Rules()), blank_plans(1)
        set_stops(self._plans, typed.assignment.lines.stops[None], len(typed.plan))

    @property
    def work(self) -> int:
        return self._case.work

    def figures(self, frequency: FloatTable, loads: bool) -> FloatTable:
        figures = np.zeros((3, frequency.shape[1]))

        def job(record: CaseRecord, space: Workspace, part: slice) -> None:
            _figures(record, space, self._plans, frequency, figures, (part.start, part.stop), loads)

        self._case.run(job, frequency.shape[1], self._CHUNK)
        return figures


def riders_of(typed: Operation) -> PlainRiders | CompiledRiders:
    held = len(typed.plan) <= MAX_LINES and len(typed.corridor.stations) <= MAX_STATIONS
    return CompiledRiders(typed) if held else PlainRiders(typed)
