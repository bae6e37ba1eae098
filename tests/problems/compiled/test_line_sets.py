"""Line sets whose stops differ by direction. No search makes one, but the core must take them."""

import random

import numpy as np
import pytest

from problems.compiled.line_sets import set_stops
from problems.compiled.plans import blank_plans
from problems.domain.line_set import DOWN, UP, LineSet
from problems.domain.timing import Period
from problems.models.assignment import assign
from problems.search.evaluate import PEAK_LOAD, STATION_BUSES, UNSERVED_PAIRS, evaluate
from problems.search.genome import tidy
from tests.cases import case_for
from tests.corridors import UNCROWDED, random_corridor
from tests.plans import random_line


def random_lines(rng, corridor, count):
    """Each line's stops up and down, which have the same ends."""
    lines = set()
    for _ in range(count):
        up = random_line(rng, corridor)
        between = [stop for stop in range(up[0] + 1, up[-1]) if rng.random() < 0.6]
        lines.add((up, (up[0], *between, up[-1])))
    return sorted(lines)


def record_of(case, lines, vehicles):
    rows = blank_plans(1)
    set_stops(rows, LineSet.by_way(lines, case.stations).stops[None], len(lines))
    case.allocator.set_genes(rows, [*vehicles, *[0] * (case.max_lines - len(lines))])
    return rows


def test_an_express_that_returns_non_stop_has_its_known_figures(brt_abc):
    every = range(1, 24)
    case = case_for(brt_abc, model="strategies")
    rows = record_of(case, [(every, every), ((1, 6, 9, 15, 23), (1, 23))], [42, 34])
    load = evaluate(case, rows, loads=True)[0, PEAK_LOAD]
    figures = round(rows["travel_time"][0], 2), round(rows["deviation"][0], 4), round(load, 1)
    assert figures == (17464.46, 1.5392, 510.0)


@pytest.mark.parametrize("model", UNCROWDED)
def test_the_kernels_agree_with_the_assignment(model):
    unserved = []
    for seed in range(40):
        rng, corridor = random.Random(seed), random_corridor(seed, model=model, max_lines=6)
        case, period = case_for(corridor), Period.of(corridor)
        every = tuple(range(1, case.stations + 1))
        fullest = rng.choice([(every, every), (every, (1, every[-1])), ((1, every[-1]), every)])
        lines = sorted({fullest, *random_lines(rng, corridor, rng.randint(1, 5))})
        vehicles = [rng.randint(1, 9) for _ in lines]
        rows, stops = record_of(case, lines, vehicles), LineSet.by_way(lines, case.stations)
        facts = evaluate(case, rows, loads=True)[0]

        expected = assign(case.model, period, stops, vehicles / period.cycles(stops))
        lacking = [
            (one, other)
            for other in every
            for one in range(1, other)
            if not all(any({one, other} <= {*line[way]} for line in lines) for way in (UP, DOWN))
        ]
        unserved.append(len(lacking))
        assert facts[UNSERVED_PAIRS] == len(stops.unserved_pairs()) == len(lacking)
        assert facts[STATION_BUSES] == pytest.approx((expected.frequency @ stops.stops).max())
        if expected.objectives:
            figures = rows["travel_time"][0], rows["deviation"][0], facts[PEAK_LOAD]
            assert figures == pytest.approx((*expected.objectives, expected.load.max()), rel=1e-9)
    assert min(unserved) == 0 < max(unserved)


def test_lines_sort_by_their_stops_up_and_then_down_and_take_their_service_along():
    for seed in range(40):
        rng, corridor = random.Random(seed), random_corridor(seed, 5, max_lines=6)
        case, lines = case_for(corridor), rng.choices(random_lines(rng, corridor, 5), k=6)
        vehicles = np.array([rng.randint(1, 9) for _ in lines])
        rows, distinct = record_of(case, lines, vehicles), sorted(set(lines))
        tidy(case, rows)
        merged = [vehicles[[line == one for line in lines]].sum() for one in distinct]
        expected = record_of(case, distinct, merged)
        assert case.keys(rows) == case.keys(expected)
        assert (case.allocator.genes(rows) == case.allocator.genes(expected)).all()
