"""The services open to a typed plan's lines.

A line's options are numbered from 0, by rising frequency. A service is a column with one for each
line, and every table here is by line and service.
"""

import numpy as np

from problems.allocation.operation import Operation
from problems.allocation.service import frequency_of, vehicles_for
from problems.compiled.typed import FloatTable, IntTable
from problems.domain.plan import Line, Plan
from problems.domain.tolerances import SLACK


class Options:
    """Any whole number of vehicles on each line."""

    def __init__(self, typed: Operation) -> None:
        self.typed, self.cycle = typed, typed.service.cycle[:, None]
        self.thinnest = np.zeros(self.cycle.shape, dtype=np.int64)

    @property
    def most_vehicles(self) -> int:
        """The typed plan's, unless even the thinnest service takes more."""
        return max(self.typed.vehicles, int(self.vehicles(self.thinnest).sum()))

    def vehicles(self, services: IntTable) -> IntTable:
        return services + 1

    def frequency(self, services: IntTable) -> FloatTable:
        return frequency_of(services + 1, self.cycle)

    def last_within(self, vehicles: IntTable) -> IntTable:
        """Each line's most frequent option with no more vehicles than its own."""
        return vehicles - 1

    def first_reaching(self, frequency: float | FloatTable) -> IntTable:
        """Each line's first option that is so frequent, or else its last."""
        return vehicles_for(frequency, self.cycle) - 1

    def written(self, service: list[int]) -> Plan:
        return tuple(
            Line.of(line.pattern, option + 1, name=line.name)
            for line, option in zip(self.typed.plan, service, strict=True)
        )


class ListedOptions(Options):
    """One of the `headways` on each line."""

    def __init__(self, typed: Operation, headways: tuple[float, ...]) -> None:
        super().__init__(typed)
        self._minutes = headways[::-1]
        self._frequency = 60 / np.array(self._minutes)
        self._vehicles = vehicles_for(self._frequency, self.cycle)

    def vehicles(self, services: IntTable) -> IntTable:
        return np.array([*map(np.take, self._vehicles, services)])

    def frequency(self, services: IntTable) -> FloatTable:
        return self._frequency.take(services)

    def last_within(self, vehicles: IntTable) -> IntTable:
        return np.array([*map(np.searchsorted, self._vehicles, vehicles + 1)]) - 1

    def first_reaching(self, frequency: float | FloatTable) -> IntTable:
        return np.searchsorted(self._frequency[:-1], frequency - SLACK / self.cycle)

    def written(self, service: list[int]) -> Plan:
        return tuple(
            Line.of(line.pattern, name=line.name, headway_min=self._minutes[option])
            for line, option in zip(self.typed.plan, service, strict=True)
        )


def options_of(typed: Operation) -> Options:
    headways = typed.corridor.settings.headways
    return ListedOptions(typed, headways) if headways else Options(typed)
