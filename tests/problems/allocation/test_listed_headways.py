"""The allocator that steps along a list of headways, against the oracle."""

from dataclasses import replace

import numpy as np
import pytest

from problems.domain.rules import Rules
from problems.search import variation
from problems.search.archive import Archive
from problems.search.case import Case
from problems.search.climb import allocate
from problems.search.genome import decode
from problems.search.sweeps import sweep
from tests import oracle
from tests.cases import as_oracle, case_for, evaluated, texts
from tests.corridors import even_corridor, random_corridor

# The all-stop line's cycle is 34 minutes, and that of 1,5 is 28.
FIVE = even_corridor(5, model="strategies", headways="4,5,7.5,10,20,30", min_frequency=3, fleet=20)


def test_ranks_rise_from_the_longest_headway_that_keeps_the_minimum_frequency():
    assert case_for(FIVE).allocator.headways == (20, 10, 7.5, 5, 4)


@pytest.mark.parametrize(
    ("typed", "listed", "vehicles"),
    [
        ("1-5@7.5min 1,5@4min", "1-5@7.5min 1,5@4min", 5 + 7),
        ("1-5@30min 1,5@1min", "1-5@20min 1,5@4min", 2 + 7),
        ("1-5x7 1,5@6.5", "1-5@5min 1,5@10min", 7 + 3),
    ],
)
def test_a_written_service_becomes_the_nearest_on_the_list(typed, listed, vehicles):
    case = case_for(FIVE)
    rows = evaluated(case, typed)
    assert (texts(case, rows), rows["total"]) == ([listed], vehicles)


@pytest.mark.parametrize(
    ("ranks", "merged"),
    [((2, 2, 0), "1-5@5min"), ((1, 2, 0), "1-5@7.5min"), ((5, 5, 5), "1-5@4min")],
)
def test_identical_lines_merge_with_no_more_departures_than_they_had(ranks, merged):
    case = case_for(FIVE)
    assert texts(case, decode(case, np.array([[7] * 5 + [*ranks, 50]]))) == [merged]


def cases():
    for seed in range(8):
        corridor = random_corridor(seed, 6, model="strategies", headways="clock", fleet=24)
        usual = oracle.evaluate(corridor, {(1, 2, 3, 4, 5, 6): 14})
        limit = [{}, {"max_vehicle_km": usual.vehicle_km}, {"max_load": 1.5 * usual.peak_load}]
        case = case_for(corridor, **limit[seed % 3])
        yield case, variation.sample(case, 10, np.random.default_rng(seed))


def test_allocating_improves_a_plan_within_its_vehicles():
    improved = 0
    for case, plans in cases():
        plans["leaning"] = 1
        before = as_oracle(case, plans)
        allocate(case, plans)
        for old, new, row in zip(before, as_oracle(case, plans), plans, strict=True):
            was, now = (oracle.evaluate(case.corridor, plan) for plan in (old, new))
            assert new.keys() == old.keys()
            assert (row["travel_time"], row["deviation"], row["total"]) == pytest.approx(
                now.objectives, rel=1e-9
            )
            assert now.vehicles <= was.vehicles
            if not oracle.all_faults(case.corridor, old, was):
                assert not oracle.all_faults(case.corridor, new, now)
                assert now.travel_time <= was.travel_time * (1 + 1e-9)
                improved += now.travel_time < was.travel_time
    assert improved > 10


def test_a_sweep_gives_the_front_of_a_line_set():
    for case, plans in cases():
        corridor, archive = case.corridor, Archive(case)
        plan = plans.take([plans["lines"]["count"].argmax()])
        sweep(archive, plan, budget=10**9)
        every = oracle.plans_of(corridor, [*as_oracle(case, plan)[0]])
        rated = ((each, oracle.evaluate(corridor, each)) for each in every)
        front = oracle.non_dominated(
            (each, figures.objectives)
            for each, figures in rated
            if not oracle.all_faults(corridor, each, figures)
        )
        assert len(front) > 1
        assert archive.objectives() == pytest.approx(np.array([row for _, row in front]))


def test_a_sweep_that_cannot_try_every_service_gives_most_of_the_front_and_only_true_plans():
    found = whole = 0
    for case, plans in cases():
        plan = plans.take([plans["lines"]["count"].argmax()])
        hurried = Case(case.corridor, Rules(), replace(case.params, full_sweep_work=0))
        full, partial = Archive(case), Archive(hurried)
        for archive in (full, partial):
            sweep(archive, plan, budget=10**9)
        for each, row in zip(as_oracle(case, partial.plans), partial.objectives(), strict=True):
            figures = oracle.evaluate(case.corridor, each)
            assert oracle.all_faults(case.corridor, each, figures) == []
            assert row == pytest.approx(figures.objectives, rel=1e-9)
        found += len({*texts(case, partial.plans)} & {*texts(case, full.plans)})
        whole += len(full.plans)
    assert found >= 0.95 * whole
