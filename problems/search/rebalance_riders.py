"""What riders make of many services of one line set. Tables have a column for each service."""

from dataclasses import replace

import numpy as np

from problems.allocation.frequencies import measure_each
from problems.allocation.operation import Operation, operate
from problems.compiled.line_sets import set_stops
from problems.compiled.plans import blank_plans
from problems.compiled.records import MAX_LINES, MAX_STATIONS, CaseRecord, Workspace
from problems.compiled.typed import FloatTable
from problems.domain.plan import Line
from problems.domain.rules import Rules
from problems.domain.settings import ASSUMPTIONS, Settings
from problems.search.case import Case


class PlainRiders:
    """For a plan of any size. `work` is the nominal nanoseconds spent so far."""

    def __init__(self, typed: Operation) -> None:
        self._corridor, self._patterns = typed.corridor, [line.pattern for line in typed.plan]
        self.work = 0

    def figures(self, frequency: FloatTable, loads: bool) -> FloatTable:
        """Rows of travel time, deviation and, with `loads`, peak load.

        `frequency` is by line, and is left as the model settled it.
        """
        figures = np.zeros((3, frequency.shape[1]))
        for given, found in zip(frequency.T, figures.T, strict=True):
            lines = zip(self._patterns, given.tolist(), strict=True)
            result = operate(self._corridor, tuple(Line.of(at, frequency=f) for at, f in lines))
            given[:], found[:2] = result.service.frequency, result.objectives
            found[2] = result.peak_load if loads else 0
            self.work += 400_000 + 20 * len(given) * len(self._corridor.stations) ** 2
        return figures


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
            columns = part.start, part.stop
            measure_each(record, space, self._plans, frequency, figures, columns, loads)

        self._case.run(job, frequency.shape[1], self._CHUNK)
        return figures


def riders_of(typed: Operation) -> PlainRiders | CompiledRiders:
    held = len(typed.plan) <= MAX_LINES and len(typed.corridor.stations) <= MAX_STATIONS
    compiled = held and not typed.corridor.settings.crowded  # Whose climb evaluates for itself.
    return CompiledRiders(typed) if compiled else PlainRiders(typed)
