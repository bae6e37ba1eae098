"""Days for tests: stated ones, and seeded random ones."""

import random
from dataclasses import replace

import numpy as np

from problems.domain.corridor import day_trips
from problems.domain.day import DayPeriod
from problems.domain.day_plan import parse_day_plan
from tests.corridors import random_corridor


def as_day(corridor, periods, baseline=None):
    """The corridor's stations and settings, with these periods and today's plan as text."""
    if baseline:
        plan = parse_day_plan(baseline, len(corridor.stations), [each.name for each in periods])
        periods = [replace(p, baseline=b) for p, b in zip(periods, plan.periods, strict=True)]
    settings = replace(corridor.settings, demand_hours=1)
    return replace(
        corridor, periods=tuple(periods), trips=day_trips(periods), settings=settings, baseline=()
    )


def tidal_day(corridor, baseline=None, **settings):
    """The corridor's riders in AM, a third of them both ways at Midday, and back again in PM."""
    trips = np.array(corridor.trips) / corridor.settings.demand_hours
    periods = [
        DayPeriod(name, start * 3600, end * 3600, tuple(map(tuple, own.tolist())), 1, factor)
        for name, start, end, own, factor in (
            ("AM", 7, 9, trips, 1.2),
            ("Midday", 9, 15, (trips + trips.T) / 6, 1),
            ("PM", 16, 19, 0.8 * trips.T, 1.1),
        )
    ]
    return as_day(corridor, periods, baseline).with_settings(**settings)


def random_periods(seed, stations, count=None):
    """Of odd lengths, with gaps, and each with riders of its own."""
    rng, periods, start = random.Random(seed), [], 5 * 3600
    for number in range(count or rng.randint(2, 3)):
        end = start + 60 * rng.choice([50, 60, 90, 100] if count else [50, 60, 120, 180, 300])
        trips = random_corridor(1000 * (number + 1) + seed, stations).trips
        own = rng.choice([1, 1, 2.5]), rng.choice([1, 0.85, 1.3]), rng.choice([None, None, 0, 2])
        periods.append(DayPeriod(f"P{number + 1}", start, end, trips, *own))
        start = end + rng.choice([0, 0, 900])
    return periods


def random_day(seed, stations=None, periods=None, **settings):
    corridor = random_corridor(seed, stations, **settings)
    return as_day(corridor, random_periods(seed, len(corridor.stations), periods))
