"""Days to export: stated ones, and seeded random ones with their plans."""

import random
from dataclasses import replace

from problems.domain.corridor import day_trips
from problems.domain.day import DayPeriod
from problems.domain.day_plan import parse_day_plan
from problems.domain.settings import CLOCK
from tests.corridors import random_corridor
from tests.moo.exports.files import on_a_map, random_lines


def day_of(corridor, *periods, baseline=None, **settings):
    """Each period is a name, its first and last hour, and perhaps a run factor."""
    made = [
        DayPeriod(name, round(3600 * start), round(3600 * end), corridor.trips, 1.0, *factor)
        for name, start, end, *factor in periods
    ]
    if baseline:
        plans = parse_day_plan(baseline, len(corridor.stations), [p.name for p in made]).periods
        made = [replace(each, baseline=plan) for each, plan in zip(made, plans, strict=True)]
    return replace(
        on_a_map(corridor),
        trips=day_trips(made),
        periods=tuple(made),
        baseline=(),
        settings=replace(corridor.settings, demand_hours=1, **settings),
    )


def random_day(seed, services=("x", "@", "min"), one_way=0):
    """A day of 2 to 5 periods, which may have gaps and pass midnight, and a plan's text.

    Lines start and stop running, and often keep their service into the next period.
    """
    rng = random.Random(seed)
    corridor, periods, time = random_corridor(seed), [], rng.choice([0, 5.5, 19])
    for number in range(rng.randint(2, 5)):
        hours = rng.choice([0.75, 1, 2, 2.25, 3])
        periods.append((f"P{number}", time, time + hours, rng.choice([0.85, 1, 1, 1.05, 1.2])))
        time += hours + rng.choice([0, 0, 0, 0, 1.5])
    draw = {
        "x": lambda: str(rng.randint(2, 14)),
        "@": lambda: f"{rng.uniform(1.5, 14):.3f}",
        "min": lambda: f"{rng.choice([each for each in CLOCK if 3 <= each <= 30]):g}min",
    }
    words = []
    for index, line in enumerate(random_lines(rng, corridor, services, one_way).split()):
        kind = "x" if "x" in line else "min" if "min" in line else "@"
        values = [draw[kind]()]
        while len(values) < len(periods):
            values.append(values[-1] if rng.random() < 0.25 else draw[kind]())
        for off in rng.sample(range(len(periods)), rng.randrange(len(periods)) if index else 0):
            values[off] = "0"
        mark = "x" if kind == "x" else "@"
        words.append(line.partition(mark)[0] + mark + ",".join(values))
    return day_of(corridor, *periods), " ".join(words)
