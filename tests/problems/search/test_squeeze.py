import numpy as np
import pytest

from problems.search import variation
from problems.search.repair import tightened
from problems.search.squeeze import squeeze
from tests import oracle
from tests.cases import case_for, evaluated, texts
from tests.corridors import even_corridor, random_corridor

# At 15 an hour a vehicle covers 4 minutes of a cycle, and a stop costs 2.
TRIPS = {(1, 10): 500, (1, 3): 200, (1, 5): 5, (1, 6): 300, (1, 8): 10, (2, 9): 20}
CORRIDOR = even_corridor(10, trips=TRIPS, model="strategies", min_frequency=15, fleet=60)


def squeezed(plan, line):
    case = case_for(CORRIDOR)
    rows = tightened(case, evaluated(case, plan))
    rows["leaning"] = 1
    squeeze(case, rows, np.array([line]))
    return texts(case, rows)[0] if rows["fitness"][0] < np.inf else None


def test_a_line_sheds_the_least_used_stops_and_no_more_than_it_must():
    assert squeezed("1-10x30 1,3,5,6,8,10x25", 1) == "1-10x19 1,3,6,8,10x16"
    assert squeezed("1-10x30 1,3,6,8,10x25", 1) == "1-10x19 1,6,10x15"


@pytest.mark.parametrize(("plan", "line"), [("1-10x30 1,10x25", 1), ("1-10x30 1,5,10x25", 0)])
def test_a_line_with_no_stop_to_shed_cannot_be_squeezed(plan, line):
    assert squeezed(plan, line) is None


def test_a_squeezed_plan_is_feasible_with_one_vehicle_fewer():
    done = 0
    for seed in range(6):
        case = case_for(random_corridor(seed, 12, model="strategies", min_frequency=9, fleet=90))
        plans = tightened(case, variation.sample(case, 20, np.random.default_rng(seed)))
        totals = plans["total"].copy()
        plans["leaning"] = 0.5
        squeeze(case, plans, plans["lines"]["count"] - 1)
        for row in np.flatnonzero(plans["fitness"] < np.inf):
            plan = oracle.read_plan(texts(case, plans[row : row + 1])[0])
            figures = oracle.evaluate(case.corridor, plan)
            assert not oracle.faults(case.corridor, plan)
            assert figures.vehicles == plans["total"][row] == totals[row] - 1
            assert plans["travel_time"][row] == pytest.approx(figures.travel_time, rel=1e-9)
            done += 1
    assert done > 30
