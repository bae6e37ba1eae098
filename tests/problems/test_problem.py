"""The pymoo Problem's objectives, constraints and memory, against the oracle."""

import random

import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize

import moo
from problems.search.evaluator import CONSTRAINTS
from problems.search.genome import decode, encode, gene_limits
from tests import oracle
from tests.cases import as_oracle, case_for, evaluated
from tests.corridors import UNCROWDED, random_corridor
from tests.fronts import assert_same_front
from tests.plans import (
    as_arguments,
    by_direction,
    by_headway,
    covering_plan,
    random_plan,
    random_rules,
)

CONSTRAINT_OF = {
    "turning": "turning points",
    "direct": "direct lines",
    "connected": "direct lines",
    "require": "rules",
    "require_express": "rules",
    "must_serve": "rules",
}


def genome(corridor, plan):
    masks = [
        sum(1 << line for line, stops in enumerate(plan) if station in stops)
        for station in range(1, len(corridor.stations) + 1)
    ]
    return [*masks, *plan.values(), *[0] * (corridor.settings.max_lines - len(plan)), 50]


@pytest.mark.parametrize("model", UNCROWDED)
def test_objectives_and_constraints(model):
    ever_broken = set()
    for seed in range(20):
        rng = random.Random(seed)
        corridor = random_corridor(seed, 4 + seed % 5, model=model, max_lines=4)
        rules, _ = random_rules(rng, corridor)
        typical = oracle.evaluate(corridor, {tuple(range(1, len(corridor.stations) + 1)): 8})
        corridor = corridor.with_settings(
            max_load=typical.peak_load * 1.01, max_station_buses=typical.station_buses * 2.01
        )
        problem = moo.CorridorProblem(corridor, **as_arguments(rules))
        plans = [
            make(rng, corridor, n) for make in (random_plan, covering_plan) for n in (1, 2, 3, 4)
        ]
        genomes = np.array([genome(corridor, plan) for plan in plans])
        for plan, x, f, g in zip(plans, genomes, *problem.evaluate(genomes), strict=True):
            expected = oracle.evaluate(corridor, plan)
            assert oracle.read_plan(problem.plan(x)) == plan
            assert np.isfinite([*f, *g]).all()
            broken = {name for name, value in zip(CONSTRAINTS, g, strict=True) if value > 0}
            if expected.travel_time is None:
                assert "direct lines" in broken
                continue
            faults = oracle.faults(corridor, plan, **rules) + oracle.capacity_faults(
                corridor, expected
            )
            assert tuple(f) == pytest.approx(expected.objectives, rel=1e-9), (corridor, plan)
            assert broken == {CONSTRAINT_OF.get(name, name) for name in faults}, (corridor, plan)
            ever_broken |= broken
    assert ever_broken == set(CONSTRAINTS)


def test_further_constraints_follow_the_first_seven_and_only_when_they_are_on():
    further, ever_broken = ("nested", "min_stops", "max_vehicle_km", "max_cost"), set()
    for seed in range(32):
        rng = random.Random(seed)
        corridor = random_corridor(
            seed, 6, model="strategies", cost_per_vehicle_hour=50, cost_per_vehicle_km=2
        ).with_settings(by_direction=True, allow_transfers=seed % 3 == 0, fleet=40)
        corridor = corridor.with_settings(headways="5,12,20" if seed >= 16 else None)
        plans = [by_direction(rng, covering_plan(rng, corridor, n)) for n in (1, 2, 2, 3, 3)]
        plans = [by_headway(rng, plan, (5, 12, 20)) if seed >= 16 else plan for plan in plans]
        typical = oracle.evaluate(corridor, plans[2])
        values = True, 4, typical.vehicle_km, oracle.cost(corridor, typical)
        on = {name: values[bit] for bit, name in enumerate(further) if seed >> bit & 1}
        corridor = corridor.with_settings(**on)
        problem, case = moo.CorridorProblem(corridor), case_for(corridor)
        genomes = encode(case, evaluated(case, *map(oracle.write_plan, plans)))
        for plan, x, f, g in zip(plans, genomes, *problem.evaluate(genomes), strict=True):
            expected = oracle.evaluate(corridor, plan)
            assert oracle.read_plan(problem.plan(x)) == plan
            if expected.travel_time is None:
                assert g[CONSTRAINTS.index("direct lines")] > 0
                continue
            assert tuple(f) == pytest.approx(expected.objectives, rel=1e-9)
            broken = {name for name, value in zip([*CONSTRAINTS, *on], g, strict=True) if value > 0}
            faults = oracle.all_faults(corridor, plan, expected)
            assert broken == {CONSTRAINT_OF.get(name, name) for name in faults}, (seed, plan)
            ever_broken |= broken
    assert len(CONSTRAINTS) == 7 and ever_broken >= {*further}


@pytest.mark.parametrize("headways", ["any", "clock"])
@pytest.mark.parametrize("differing", [False, True])
def test_any_genome_decodes_to_a_plan_that_survives_a_round_trip(differing, headways):
    corridor = random_corridor(1, 7, model="strategies", max_lines=4)
    case = case_for(corridor, by_direction=differing, headways=headways)
    limits = gene_limits(case)
    assert len(limits) == 7 * (1 + differing) + 4 + 1
    plans = decode(case, np.random.default_rng(1).uniform(-1, limits + 1, (200, len(limits))))
    held = (encode(case, plans) <= limits).all(axis=1)  # Merged lines may pass the fleet.
    plans = plans.take(np.flatnonzero(held))
    assert len(plans) > 150
    assert case.plans(decode(case, encode(case, plans))) == case.plans(plans)
    for plan, total in zip(as_oracle(case, plans), plans["total"], strict=True):
        assert total == oracle.lines.plan_vehicles(case.corridor, plan)


@pytest.mark.parametrize("model", UNCROWDED)
def test_a_genome_with_no_line_is_infeasible(five_stations, model):
    problem = moo.CorridorProblem(five_stations.with_settings(model=model))
    objectives, constraints = problem.evaluate(np.zeros((1, problem.n_var)))
    assert np.isfinite(objectives).all()
    assert constraints.max() > 0
    assert problem.front().empty


def test_identical_lines_merge_and_idle_ones_are_off(five_stations):
    problem = moo.CorridorProblem(five_stations)
    assert problem.plan(np.array([7, 5, 5, 5, 7, 3, 0, 4, 50])) == "1-5x7"


def test_the_problem_remembers_the_front_of_all_that_it_evaluated(commuter):
    corridor = commuter.with_settings(max_lines=2)
    problem = moo.CorridorProblem(corridor)
    genomes = np.array([genome(corridor, plan) for plan in oracle.all_plans(corridor)])
    for batch in np.array_split(np.random.default_rng(1).permutation(genomes), 7):
        problem.evaluate(batch)
    assert_same_front(problem.front(), oracle.brute_force_front(corridor))


def test_another_algorithm_can_use_the_problem_and_operators(commuter):
    problem = moo.CorridorProblem(commuter)
    algorithm = NSGA2(
        pop_size=20,
        sampling=moo.PlanSampling(),
        crossover=moo.PlanCrossover(),
        mutation=moo.PlanMutation(),
        repair=moo.PlanRepair(),
        eliminate_duplicates=moo.PlanDuplicates(),
    )
    result = minimize(problem, algorithm, ("n_gen", 10), seed=1)
    plans = [oracle.read_plan(problem.plan(x)) for x in result.X]
    assert max(map(len, plans)) > 1
    expected = [oracle.evaluate(commuter, plan).objectives for plan in plans]
    np.testing.assert_allclose(result.F, expected, rtol=1e-9)
