"""Seeded days, and runs of them whose plans are drawn, so that no test waits for a search."""

import random
from dataclasses import replace

import numpy as np

from moo.api import Run
from moo.runs.judging import read_plan
from moo.runs.run import Outcome, RunData, Search
from problems.allocation.day_operation import operate_day
from problems.domain.corridor import day_trips
from problems.domain.day import DayPeriod, Thinning
from problems.domain.rules import Rules
from tests.corridors import random_corridor

NAMES = ("Early", "AM peak", "Midday", "Night")
HOURS = ((5.5, 7), (7, 9.25), (10, 16), (22, 25.5))  # With two gaps, and past midnight.
STATIONS = 7


def random_day(seed, baseline=None, *, names=NAMES, hours=HOURS, **settings):
    """Each period has riders of its own, so some pairs travel in only some periods."""
    rng = random.Random(seed)
    corridor = random_corridor(seed, STATIONS, timed=seed % 2 == 1, demand_hours=1)
    periods = tuple(
        DayPeriod(
            name,
            round(3600 * start),
            round(3600 * end),
            random_corridor(rng.random(), STATIONS).trips,
            demand_hours=rng.choice([1, end - start]),
            run_factor=rng.choice([0.9, 1, 1.25]),
        )
        for name, (start, end) in zip(names, hours, strict=True)
    )
    day = replace(corridor, periods=periods, trips=day_trips(periods)).with_settings(**settings)
    return with_baseline(day, baseline) if baseline else day


def with_baseline(day, text):
    pairs = zip(day.periods, read_plan(text, day).periods, strict=True)
    return replace(day, periods=tuple(replace(period, baseline=plan) for period, plan in pairs))


def random_plan(rng, day, lines=3, one_way=0.0):
    """Its lines may differ by direction and miss periods. Riders may have to change, but can go."""

    def stops():
        first, last = rng.choice([(1, STATIONS), sorted(rng.sample(range(1, STATIONS + 1), 2))])
        up, down = (
            ",".join(map(str, [first, *(n for n in range(first + 1, last) if kept()), last]))
            for kept in [lambda: rng.random() < 0.7] * 2
        )
        if rng.random() < one_way:
            return rng.choice([f"{up}/", f"/{down}"])
        return up if up == down or rng.random() < 0.5 else f"{up}/{down}"

    def service(stops):
        runs = [rng.random() < 0.75 for _ in day.periods]
        runs[rng.randrange(len(runs))] = True

        def listed(*values):
            return ",".join(str(rng.choice(values) if running else 0) for running in runs)

        often = rng.choice(["@" + listed(0.5, 2, 7.5), "@" + listed("4min", "7.5min", "20min")])
        vehicles = "x" + listed(*range(1, 10))
        shared = stops.startswith("/") or stops.endswith("/")
        return often if shared else rng.choice([often, vehicles, vehicles + often])

    while True:
        drawn = dict.fromkeys(stops() for _ in range(lines))
        text = " ".join(each + service(each) for each in drawn)
        if operate_day(day, read_plan(text, day)).objectives:
            return text


def _unbeaten(days):
    figures = np.array([(*day.objectives, day.vehicle_hours) for day in days])
    pairs = zip(days, figures, strict=True)
    return [day for day, own in pairs if (figures <= own).all(axis=1).sum() == 1]


def day_run(corridor, texts):
    """Its fronts, of up to one, two and three lines, are those of these plans."""
    days = [operate_day(corridor, read_plan(text, corridor)) for text in dict.fromkeys(texts)]
    front, *simpler = (
        _unbeaten([day for day in days if len(day.plan.patterns) <= lines]) for lines in (99, 1, 2)
    )
    kept = list(dict.fromkeys([*front, *simpler[0], *simpler[1]]))
    columns = {
        "id": list(range(1, len(kept) + 1)),
        "travel_time": [day.objectives[0] for day in kept],
        "deviation": [day.objectives[1] for day in kept],
        "vehicles": [day.vehicles for day in kept],
        "line_count": [len(day.plan.patterns) for day in kept],
        "plan": [str(day.plan) for day in kept],
        "peak_load": [day.peak_load for day in kept],
        "vehicle_km": [day.vehicle_km for day in kept],
        "vehicle_hours": [day.vehicle_hours for day in kept],
    }
    search = Search("nsga3", 1, 1, 8, None, (0.7, 0.2, 0.1), None, Rules())
    thinning = Thinning(found=54_321, within=0.0012, score_lost=0.0005)
    outcome = Outcome(1.0, len(front), None, False, fewer_lines=(1, 2), thinning=thinning)
    return Run(RunData(corridor, columns, search, outcome, (), fewer=len(kept) - len(front)))
