"""The graph that AequilibraE is given, solved here so that the tests need not install it."""

from functools import cache

import numpy as np
import pytest

from benchmarks.hyperpaths import AGREE, differences, network
from benchmarks.plan_cost import random_plans
from problems.domain.rules import Rules
from problems.search.case import Case
from tests.corridors import random_corridor


def skim(graph):
    @cache
    def hours(node, to):
        if node == to:
            return 0.0
        choices = [(t + hours(head, to), f) for tail, head, t, f in graph["edges"] if tail == node]
        best, weighted, together = np.inf, 1.0, 0.0
        for onward, frequency in sorted(choices):
            if onward < best:
                weighted, together = weighted + frequency * onward, together + frequency
                best = weighted / together
        return best

    zones = range(graph["zones"])
    return np.array([[hours(origin, to) for to in zones] for origin in zones])


def solved(seed):
    corridor = random_corridor(seed, 7, model="strategies", transfer_penalty_min=seed % 3)
    case = Case(corridor, Rules())
    plans = random_plans(case, 8)
    return case, plans, [skim(network(corridor, plan)) for plan in case.plans(plans)]


@pytest.mark.parametrize("seed", range(6))
def test_the_graph_has_the_plans_expected_times(seed):
    assert max(differences(*solved(seed))) < AGREE


@pytest.mark.parametrize("factor", [1 + 1e-6, 0, np.nan])
def test_one_wrong_time_is_seen(factor):
    case, plans, skims = solved(0)
    skims[-1][0, 6] *= factor
    assert not any(worst <= AGREE for worst in differences(case, plans, skims))


def test_no_line_set_is_timed_twice(five_stations):
    case = Case(five_stations, Rules())
    keys = case.keys(random_plans(case, 200))
    assert 1 < len(keys) == len(set(keys)) < 200
