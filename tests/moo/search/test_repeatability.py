"""One seed gives one front, to the last bit, on any number of cores."""

import pytest

import moo
from benchmarks.generated import write_route
from tests.corridors import random_corridor, write_corridor
from tests.moo.search.cores import needs_two_cores, on_one_core_and_two

# Too brief to converge, so that a difference in the path shows in the history or the front.
SEARCH = """
import sys
import functools, moo, problems.search.case as case
from moo.api import data_of
case.SearchParams = functools.partial(case.SearchParams, local_search_work=2e9)
for options in (
    {"gens": 6},
    {"gens": 6, "model": "strategies", "max_station_buses": 9},
    {"method": "exact", "model": "strategies"},
    {"method": "multistart", "starts": 200, "model": "strategies"},
):
    run = moo.front(sys.argv[2], seed=7, **options)
    print(run.front.to_csv(), [(step.plans, step.hypervolume) for step in data_of(run).history])
"""
ROUTE = """
import sys, moo
for model in ("strategies", "thesis"):
    print(moo.front(sys.argv[2], model=model, seed=3, gens=30, fleet=24).front.to_csv())
"""


@pytest.mark.slow
@needs_two_cores
def test_a_route_gives_the_same_bytes_on_one_core_and_two(tmp_path):
    one, two = on_one_core_and_two(ROUTE, write_route(tmp_path, 50, 1))
    assert one.count(b"travel_time") == 2
    assert one == two


@pytest.mark.slow
@needs_two_cores
def test_one_core_and_two_give_the_same_bytes(tmp_path):
    folder = write_corridor(random_corridor(4, 16, fleet=24, min_frequency=0), tmp_path)
    one, two = on_one_core_and_two(SEARCH, folder)
    assert one.count(b"travel_time") == 4
    assert one == two


def test_another_seed_takes_another_path(brt_abc):
    one, again, other = (
        moo.front(brt_abc, method="multistart", starts=500, seed=seed).front for seed in (1, 1, 2)
    )
    assert one.equals(again)
    assert not one.equals(other)
