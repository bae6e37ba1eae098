from itertools import combinations

import numpy as np
import pytest

from problems.compiled.plans import reseed
from problems.compiled.records import NO_FRONT
from problems.search.walk import walk
from tests import oracle
from tests.cases import case_for, evaluated, texts
from tests.corridors import even_corridor

# Of 48 vehicles the all-stop line takes 27, and an express of 21 has room for one stop on the way.
TRIPS = {(1, 14): 900, (1, 3): 100, (3, 14): 300, (1, 12): 900}
CORRIDOR = even_corridor(14, trips=TRIPS, model="strategies", min_frequency=15, fleet=48)


def walked(start, budget=3_000_000, seed=1):
    case = case_for(CORRIDOR)
    rows = reseed(evaluated(case, start), np.random.default_rng(seed))
    rows["leaning"] = 1
    walk(case, rows, budget, NO_FRONT)
    return texts(case, rows)[0], rows[0]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("start", ["1-14x27 1,3,14x21", "1-14x27 1,3,5,7,14x21"])
def test_a_walk_finds_the_best_packing_even_from_one_that_does_not_fit(start, seed):
    plans = [
        {tuple(range(1, 15)): 27, (1, *stops, 14): 21}
        for count in range(3)
        for stops in combinations(range(2, 14), count)
    ]
    feasible = [plan for plan in plans if not oracle.faults(CORRIDOR, plan)]
    best = min(feasible, key=lambda plan: oracle.evaluate(CORRIDOR, plan).travel_time)
    text, row = walked(start, seed=seed)
    assert oracle.read_plan(text) == best != oracle.read_plan(start)
    assert row["travel_time"] == pytest.approx(oracle.evaluate(CORRIDOR, best).travel_time)


def test_a_walk_passes_vehicles_to_a_line_that_lacks_them():
    text, row = walked("1-14x26 1,12,14x22")
    assert (text, row["total"]) == ("1-14x27 1,12,14x21", 48)


def test_a_walk_that_meets_no_feasible_plan_says_so():
    assert walked("1-14x27 1,3,14x20")[1]["fitness"] == np.inf
    assert walked("1-14x27 1,3,14x21", budget=0)[1]["fitness"] == np.inf
