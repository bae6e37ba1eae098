"""One plan's figures and loads, against the oracle."""

import random

import pytest

from tests import oracle
from tests.corridors import UNCROWDED, even_corridor, random_corridor
from tests.plans import covering_plan, random_plan
from tests.problems.models.agreement import assert_equals_oracle

pytestmark = pytest.mark.parametrize("model", UNCROWDED)


def test_plans_with_a_direct_line_for_every_pair(model):
    for seed in range(60):
        corridor = random_corridor(seed, model=model)
        assert_equals_oracle(corridor, covering_plan(random.Random(seed), corridor, 1 + seed % 6))


def test_plans_that_force_transfers_or_strand_riders(model):
    results = []
    for seed in range(80):
        corridor = random_corridor(seed, model=model)
        plan = random_plan(random.Random(seed), corridor, 1 + seed % 5)
        results.append(assert_equals_oracle(corridor, plan))
    assert {result.score is None for result in results} == {True, False}


def test_plans_with_dozens_of_lines(model):
    for seed, lines in enumerate((24, 40, 70)):
        corridor = random_corridor(seed, 11, model=model)
        assert_equals_oracle(corridor, random_plan(random.Random(seed), corridor, lines))


def test_lines_given_by_frequency(model):
    for seed in range(20):
        rng, corridor = random.Random(seed), random_corridor(seed, model=model)
        plan = {
            stops: (rng.choice([None, vehicles]), round(rng.uniform(0.5, 20), 2))
            for stops, vehicles in covering_plan(rng, corridor, 3).items()
        }
        assert_equals_oracle(corridor, plan)


@pytest.mark.parametrize("penalty", [0, 2])
def test_evenly_spaced_stations_where_rides_tie(model, penalty):
    corridor = even_corridor(8, model=model, transfer_penalty_min=penalty)
    for seed in range(40):
        assert_equals_oracle(corridor, covering_plan(random.Random(seed), corridor, 2 + seed % 5))


def test_capacity_limits(model):
    corridor = random_corridor(2, 6, model=model, min_frequency=0)
    plan = oracle.read_plan("1-6x7 1,4,6x5")
    figures = oracle.evaluate(corridor, plan)
    for name, value in (
        ("max_load", figures.peak_load),
        ("max_station_buses", figures.station_buses),
    ):
        assert assert_equals_oracle(corridor.with_settings(**{name: value}), plan).feasible
        tight = corridor.with_settings(**{name: value * 0.9999})
        (violation,) = assert_equals_oracle(tight, plan).violations
        assert name in violation


def test_a_pair_without_riders_strands_nobody(model):
    corridor = even_corridor(4, model=model, trips={(1, 4): 10})
    result = assert_equals_oracle(corridor, {(1, 4): 2})
    # The cycle is 18 minutes in motion and 4 at stops, so 11 of waiting; then 1 + 9 aboard.
    assert result.mean_trip_min == pytest.approx(23 if model == "thesis-code" else 21)
    assert not result.feasible


def test_two_changes_are_possible_only_under_strategies(model):
    corridor = even_corridor(4, model=model, trips={(1, 4): 10, (4, 1): 10})
    result = assert_equals_oracle(corridor, oracle.read_plan("1,2x1 2,3x1 3,4x1"))
    assert (result.travel_time is not None) == (model == "strategies")
