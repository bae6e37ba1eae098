"""What must hold on any corridor, without reference to the oracle's figures."""

import random

import numpy as np
import pytest

import moo
from tests.corridors import UNCROWDED, random_corridor
from tests.oracle import write_plan
from tests.plans import covering_plan, random_line

SEEDS = range(25)


def evaluations(model):
    for seed in SEEDS:
        corridor = random_corridor(seed, model=model)
        plan = covering_plan(random.Random(seed), corridor, 1 + seed % 5)
        yield corridor, moo.evaluate(write_plan(plan), corridor)


def test_with_the_all_stop_line_alone_all_models_agree():
    for seed in SEEDS:
        corridor = random_corridor(seed)
        results = [
            moo.evaluate(f"1-{len(corridor.stations)}x7", corridor, model=m) for m in UNCROWDED
        ]
        figures = [(r.travel_time, r.deviation, r.peak_load, r.waiting_time) for r in results]
        np.testing.assert_allclose(figures[1:], [figures[0]] * 2, rtol=1e-12)


@pytest.mark.parametrize("model", UNCROWDED)
def test_the_flows_on_a_segment_sum_to_the_demand_that_crosses_it(model):
    for corridor, result in evaluations(model):
        demand = corridor.demand
        for after in range(1, len(demand)):
            up = sum(line.riders_up[after - 1] for line in result.lines)
            down = sum(line.riders_down[after - 1] for line in result.lines)
            crossing = demand[:after, after:].sum(), demand[after:, :after].sum()
            assert (up, down) == pytest.approx(crossing, rel=1e-9, abs=1e-9)


@pytest.mark.parametrize("model", UNCROWDED)
def test_the_parts_of_travel_time_sum_to_the_whole(model):
    for _, result in evaluations(model):
        parts = [result.waiting_time, result.riding_time, result.penalty_time]
        assert min(parts) >= 0
        assert sum(parts) == pytest.approx(result.travel_time, rel=1e-9)


@pytest.mark.parametrize("model", UNCROWDED)
def test_each_boarding_after_the_first_costs_one_penalty(model):
    for corridor, result in evaluations(model):
        changes = sum(result.boardings) - result.trips
        hours = changes * corridor.settings.transfer_penalty_min / 60
        assert result.penalty_time == pytest.approx(hours, abs=1e-9)


def test_under_strategies_another_vehicle_never_raises_travel_time():
    for seed in SEEDS:
        rng, corridor = random.Random(seed), random_corridor(seed, model="strategies")
        plan = covering_plan(rng, corridor, 3)
        before = moo.evaluate(write_plan(plan), corridor).travel_time
        for stops in [*plan, random_line(rng, corridor)]:
            more = plan | {stops: plan.get(stops, 0) + 1}
            assert moo.evaluate(write_plan(more), corridor).travel_time <= before * (1 + 1e-12)


@pytest.mark.parametrize("model", UNCROWDED)
def test_with_run_s_the_same_stops_between_two_stations_take_the_same_time(model):
    def riding(corridor, line):
        return moo.evaluate(f"{line}x3", corridor).riding_time

    trips = np.zeros((9, 9))
    trips[2, 6], trips[6, 2] = 10, 4
    for timed in (True, False):
        corridor = random_corridor(3, 9, timed=timed, model=model)
        corridor = moo.Corridor(**vars(corridor) | {"trips": tuple(map(tuple, trips))})
        same = riding(corridor, "3,5,7") == pytest.approx(riding(corridor, "1-3,5,7-9"), rel=1e-12)
        assert same == timed


@pytest.mark.parametrize("model", UNCROWDED)
def test_the_order_of_the_lines_is_irrelevant(model):
    for corridor, result in evaluations(model):
        assert moo.evaluate(" ".join(reversed(result.plan.split())), corridor) == result
