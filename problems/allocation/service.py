"""A written plan's service: each line's vehicles and frequency, whichever of them it states."""

from dataclasses import dataclass

import numpy as np

from problems.domain.line_set import LineSet
from problems.domain.plan import Plan
from problems.domain.timing import Period
from problems.domain.tolerances import SLACK


@dataclass(frozen=True, eq=False)
class Service:
    """By line. `cycle` is in hours."""

    cycle: np.ndarray
    vehicles: np.ndarray
    frequency: np.ndarray

    @classmethod
    def of(cls, plan: Plan, period: Period) -> "Service":
        cycle = period.cycles(LineSet.of(plan, period.stations))
        vehicles = np.array([line.vehicles or 0 for line in plan])
        frequency = np.array([line.frequency or 0.0 for line in plan])
        return cls(
            cycle,
            np.where(vehicles > 0, vehicles, vehicles_for(frequency, cycle)),
            np.where(frequency > 0, frequency, frequency_of(vehicles, cycle)),
        )

    @property
    def needed(self) -> np.ndarray:
        """The vehicles that the frequencies take. A line that states both may count fewer."""
        return vehicles_for(self.frequency, self.cycle)


def frequency_of(vehicles: int | np.ndarray, cycles: np.ndarray) -> np.ndarray:
    """Departures an hour [12]."""
    return vehicles / cycles


def vehicles_for(frequency: float | np.ndarray, cycles: np.ndarray) -> np.ndarray:
    """The fewest vehicles that run so many departures an hour [12]."""
    return np.maximum(1, np.ceil(frequency * cycles - SLACK)).astype(np.int64)
