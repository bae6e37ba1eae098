"""One line set of any size at given frequencies: its riders' times, and where they go."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from problems.domain.crowding import LEAST_RUNNING
from problems.domain.limits import IMPOSSIBLE
from problems.domain.line_set import WAYS, LineSet, along
from problems.domain.timing import Period, by_pair
from problems.domain.tolerances import SLACK
from problems.models.plain.interface import (
    CHANGERS,
    CHANGES,
    RIDING,
    WAITING,
    Equilibrium,
    PlainModel,
)


@dataclass(frozen=True, eq=False)
class Assignment:
    """Arrays are in the order of the stations for both directions; up comes first."""

    period: Period
    lines: LineSet
    frequency: np.ndarray  # What the model settled on.
    hours: np.ndarray  # Origin, destination; NaN where the trip cannot be made.
    flow: np.ndarray  # Direction, line, segment: riders an hour.
    boardings: np.ndarray  # Direction, line, station.
    waiting: float
    riding: float
    penalty: float
    changers: float
    equilibrium: Equilibrium | None  # Under `crowding`.
    starved: np.ndarray  # The lines whose riders take all of their vehicles' time to board.

    @cached_property
    def stranded(self) -> np.ndarray:
        """The pairs that have riders and no way to go."""
        return np.argwhere(np.isnan(self.hours) & (self.period.weights[0] > 0))

    @property
    def overloaded(self) -> bool:
        return bool(self.load.max(initial=0) > self.period.crowding.capacity * (1 + SLACK))

    @property
    def breaks_down(self) -> bool:
        """Whether crowding leaves it without an equilibrium that could run."""
        found = self.equilibrium
        return bool(found and (self.overloaded or len(self.starved) or not found.settled))

    @cached_property
    def objectives(self) -> tuple[float, float] | None:
        if len(self.stranded) or self.breaks_down:
            return None
        travel_time, deviation = np.nansum(self.period.weights * self.hours, axis=(1, 2)).tolist()
        return travel_time, deviation

    @property
    def load(self) -> np.ndarray:
        """Riders on a bus, by direction, line and segment."""
        return self.flow / self.frequency[:, None]


def assign(
    model: PlainModel,
    period: Period,
    lines: LineSet,
    frequency: np.ndarray,
    vehicles: np.ndarray | None = None,
) -> Assignment:
    """Riders may slow a line that has `vehicles`. One with 0 keeps its frequency."""
    starved = np.zeros(0, np.int64)
    if model.equilibrium and vehicles is not None:
        up, down, frequency, found = model.equilibrium(period, lines, frequency, vehicles)
        assert found
        short = found.boarding >= vehicles * (1 - LEAST_RUNNING)
        starved = np.flatnonzero(short & (vehicles > 0))
    else:
        up, down, frequency, found = model.assign(period, lines, frequency)
    hours = by_pair(np.triu(up.hours, 1), np.triu(down.hours, 1))
    totals = (up.totals + down.totals).tolist()
    return Assignment(
        period,
        lines,
        frequency,
        hours=np.where(hours < IMPOSSIBLE, hours, np.nan),
        flow=np.array([up.flow[:, :-1], down.flow[:, -2::-1]]),
        boardings=np.array([up.boardings, down.boardings[:, ::-1]]),
        waiting=totals[WAITING],
        riding=totals[RIDING],
        penalty=totals[CHANGES] * period.penalty,
        changers=totals[CHANGERS],
        equilibrium=found and _by_station(found),
        starved=starved,
    )


def _by_station(found: Equilibrium) -> Equilibrium:
    stop_time, added_wait = (
        np.array([along(way, table[way]) for way in WAYS])
        for table in (found.stop_time, found.added_wait)
    )
    return found._replace(stop_time=stop_time, added_wait=added_wait)
