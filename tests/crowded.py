"""Seeded corridors and plans in which buses fill, and an evaluation's riders in the twin's form."""

import random
import tomllib
from collections import Counter
from pathlib import Path

from tests import oracle
from tests.corridors import random_corridor
from tests.oracle.crowding import Counts
from tests.oracle.lines import pairs
from tests.oracle.stops import DOWN, UP
from tests.plans import covering_plan, mixed_plan

_PICKS = Path(__file__).parent / "picks" / "brt-abc.crowding.toml"
BRT_SETTINGS = tomllib.loads(_PICKS.read_text(encoding="utf-8"))["settings"]


def crowded_case(seed, stations=None, places=(0.85, 1.4)):
    """A corridor and a plan of any kind that strands nobody.

    Boarding takes up to a fifth of the vehicles' time. Capacity is a share, drawn from `places`, of
    the peak load under `strategies`.
    """
    rng = random.Random(seed)
    corridor = random_corridor(seed, stations, model="strategies", max_lines=9, fleet=500)
    while True:
        plan = rng.choice([covering_plan, mixed_plan])(rng, corridor, rng.randint(2, 4))
        if (empty := oracle.evaluate(corridor, plan)).travel_time is not None:
            break
    seconds = 3600 * empty.vehicles / sum(pairs(corridor).values()) * rng.choice([0, 0.02, 0.1])
    return corridor.with_settings(
        model="crowding",
        capacity=empty.peak_load * rng.uniform(*places),
        crowding_exponent=rng.choice([4, 4, 4, 2, 1, 6.5]),
        boarding_s=seconds * rng.uniform(0.5, 1.2),
        alighting_s=seconds * rng.uniform(0, 0.8),
        stop_s=rng.choice([None, 20, 45]),
    ), plan


def counts_of(lines, boardings):
    """`lines` are an evaluation's, and `boardings` are by direction, line and station."""
    counts = Counts(Counter(), Counter(), Counter())
    for index, line in enumerate(lines):
        n = oracle.line(line.stops_up, line.stops_down)
        for d, riders in ((UP, line.riders_up), (DOWN, line.riders_down)):
            for station, board in enumerate(boardings[d][index], start=1):
                before, after = [0, *riders, 0][station - 1 : station + 1][:: -1 if d else 1]
                counts.board[n, d, station] = board
                counts.stay[n, d, station] = after - board
                counts.alight[n, d, station] = before - (after - board)
    return counts
