"""A day's periods with their riders, and the demand of the whole day."""

from collections.abc import Sequence
from dataclasses import astuple

import numpy as np

from problems.domain.corridor import day_trips
from problems.domain.day import DayPeriod
from problems.inputs.corridor.periods import StatedPeriod
from problems.inputs.demand.day import read_day_demand
from problems.inputs.demand.feed_stops import FeedStops
from problems.inputs.demand.reader import Demand
from problems.inputs.preparation import Counts


def read_day(
    stated: Sequence[StatedPeriod], names: Sequence[str], stops: FeedStops, notices: list[str]
) -> tuple[Demand, tuple[DayPeriod, ...]]:
    read = read_day_demand([period.rows for period in stated], names, stops, notices)
    periods = tuple(
        period.with_trips(demand.trips, hours)
        for period, (demand, hours) in zip(stated, read, strict=True)
    )
    weights = np.array([period.hours / period.demand_hours for period in periods])
    # Dwell goes by shares of the counts. A lone period's stay as they are, to the last bit.
    weights = weights if len(periods) > 1 else np.ones(1)
    counts = np.tensordot(weights, [astuple(demand.counts) for demand, _ in read], 1)
    return Demand(np.array(day_trips(periods)), Counts(*map(tuple, counts.tolist()))), periods
