"""One line set of any size at given frequencies: its riders' times, and where they go."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from problems.compiled.records import IMPOSSIBLE
from problems.domain.line_set import LineSet
from problems.domain.timing import Period, by_pair
from problems.models.interface import CHANGERS, CHANGES, RIDING, WAITING, Model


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

    @cached_property
    def stranded(self) -> np.ndarray:
        """The pairs that have riders and no way to go."""
        return np.argwhere(np.isnan(self.hours) & (self.period.weights[0] > 0))

    @cached_property
    def objectives(self) -> tuple[float, float] | None:
        if len(self.stranded):
            return None
        travel_time, deviation = np.nansum(self.period.weights * self.hours, axis=(1, 2)).tolist()
        return travel_time, deviation

    @property
    def load(self) -> np.ndarray:
        """Riders on a bus, by direction, line and segment."""
        return self.flow / self.frequency[:, None]


def assign(model: Model, period: Period, lines: LineSet, frequency: np.ndarray) -> Assignment:
    up, down, frequency = model.assign(period, lines, frequency)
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
    )
