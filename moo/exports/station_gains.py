"""What a plan does for each station's riders. The twin of `byStation` in explorer/js/riders.js."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from moo.runs.judging import read_plan
from problems.allocation.operation import Operation, operate_for_scoring, yardstick
from problems.domain.corridor import Corridor
from problems.domain.day_plan import DayPlan
from problems.domain.tolerances import SAME_TRIP


@dataclass(frozen=True)
class Trips:
    """An hour's riders, and their minutes under the baseline and the plan, by origin and end.

    Minutes are 0 where nobody travels, and NaN where riders cannot.
    """

    riders: np.ndarray
    before: np.ndarray
    after: np.ndarray


@dataclass(frozen=True)
class StationGains:
    """Of the trips that start there. A figure is None if there are none, or some cannot be made."""

    riders: float
    mean_trip_before_min: float | None = None
    mean_trip_after_min: float | None = None
    change_min: float | None = None
    better_share: float | None = None
    worse_share: float | None = None


def trips_by_period(corridor: Corridor, text: str) -> list[Trips]:
    """A corridor without periods has one. Only a baseline is exported if it breaks down."""
    plan = read_plan(text, corridor)
    hours = (
        zip(corridor.by_period, plan.periods, strict=True)
        if isinstance(plan, DayPlan)
        else [(corridor, plan)]
    )
    return [
        Trips(hour.demand, _minutes(yardstick(hour)), _minutes(operate_for_scoring(hour, lines)))
        for hour, lines in hours
    ]


def _minutes(result: Operation) -> np.ndarray:
    minutes = np.nan if result.assignment.breaks_down else 60 * result.assignment.hours
    return np.where(result.corridor.demand > 0, minutes, 0)


def station_gains(periods: Sequence[Trips], hours: Sequence[float]) -> list[StationGains]:
    """Shares go by each rider's own period, so that the peak's gains hide no loss at midday."""
    riders = np.array([each.riders * length for each, length in zip(periods, hours, strict=True)])
    before = np.array([each.before for each in periods])
    after = np.array([each.after for each in periods])
    return [
        _gains(riders[:, origin], before[:, origin], after[:, origin])
        for origin in range(riders.shape[1])
    ]


def _gains(riders: np.ndarray, before: np.ndarray, after: np.ndarray) -> StationGains:
    if not (total := float(riders.sum())):
        return StationGains(0)

    def mean(values: np.ndarray) -> float:
        return float((riders * values).sum() / total)

    change = after - before
    if np.isnan(change).any():
        return StationGains(total, mean(before))
    better, worse = change < -SAME_TRIP, change > SAME_TRIP
    return StationGains(total, *map(mean, (before, after, change, better, worse)))
