"""The records that a day's kernels share."""

from typing import Annotated

import numpy as np

from problems.compiled.records import MAX_LINES, CaseRecord, PlanRecord
from problems.compiled.typed import ANY_LENGTH, CACHE_LINE, Record
from problems.day.parameters import DayParams
from problems.domain.day import MOST_PERIODS

# A day's figures, each a sum over its periods. The first three are the objectives.
TRAVEL_TIME, DEVIATION, VEHICLE_HOURS, VEHICLE_KM = FIGURES = range(4)
ByFigure = Annotated[np.ndarray, float, len(FIGURES)]


class PeriodCase(Record):
    case: CaseRecord
    # Keeps each period's demand on a cache line, as `Record.blank` does for the first.
    padding: Annotated[np.ndarray, "u1", CACHE_LINE + -CaseRecord.dtype.itemsize % CACHE_LINE]


class DayCaseRecord(Record):
    """All that a day's search is given. Kernels only read it."""

    periods: Annotated[np.ndarray, PeriodCase, MOST_PERIODS]
    count: int
    weight: Annotated[np.ndarray, float, (MOST_PERIODS, len(FIGURES))]  # In the day's figures.
    busiest: Annotated[np.ndarray, int, MOST_PERIODS]  # The periods, with most riders first.
    # For km and for cost: the share of that budget that one of each figure uses.
    budgets: Annotated[np.ndarray, float, (2, len(FIGURES))]
    checks_capacity: bool
    tolerance: float  # `DayParams.tolerance` or `load_tolerance`.
    params: DayParams


class DayRecord(Record):
    """A line set, its service in each period, and the prices at which that is judged."""

    prices: ByFigure
    surcharge: ByFigure  # Added to the prices, so that the cheapest service keeps the budgets.
    multiplier: float  # The surcharge on the whole of the budget that binds.
    figures: Annotated[np.ndarray, float, (MOST_PERIODS, len(FIGURES))]  # Times their `weight`.
    loss: Annotated[np.ndarray, float, MOST_PERIODS]
    levels: Annotated[np.ndarray, "i2", (MOST_PERIODS, MAX_LINES)]  # 0 where a line does not run.
    plan: PlanRecord  # Only its lines and its seed count.


Days = Annotated[np.ndarray, DayRecord, ANY_LENGTH]
Levels = Annotated[np.ndarray, "i2", (ANY_LENGTH, ANY_LENGTH)]


def blank_days(count: int) -> Days:
    return np.zeros(count, DayRecord.dtype)


def join_days(parts: list[Days]) -> Days:
    return np.concatenate([part.view(np.uint8) for part in parts]).view(DayRecord.dtype)
