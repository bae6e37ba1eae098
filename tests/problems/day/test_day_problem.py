"""A day as a pymoo Problem."""

import copy
import pickle

import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize

import moo
from benchmarks.rivals_methods import our_operators
from tests.days import random_day, tidal_day


def test_any_algorithm_can_search_a_day(commuter):
    day = tidal_day(commuter, max_vehicle_km=1500, max_load=110)
    problem = moo.CorridorProblem(day, require="1-6")
    result = minimize(problem, NSGA2(pop_size=16, **our_operators()), ("n_gen", 4), seed=1)
    assert (problem.n_obj, problem.n_ieq_constr) == (3, 8)
    for genome, objectives in zip(result.X, result.F, strict=True):
        plan = moo.evaluate(problem.plan(genome), day)
        assert plan.feasible
        assert objectives == pytest.approx([plan.travel_time, plan.deviation, plan.vehicle_hours])
    for twin in (pickle.loads(pickle.dumps(problem)), copy.deepcopy(problem)):
        assert twin.front().equals(problem.front())
        assert (twin.evaluate(result.X)[0] == result.F).all()


@pytest.mark.parametrize("seed", range(6))
def test_any_genome_has_finite_figures_and_true_constraints(seed):
    limits = {"headways": [5, 10, 20] if seed % 2 else None, "max_load": 400, "nested": seed > 3}
    day = random_day(seed, 5, model="strategies", fleet=12, **limits)
    problem, rng = moo.CorridorProblem(day), np.random.default_rng(seed)
    genomes = np.vstack([rng.integers(0, problem.xu + 1, (60, problem.n_var)), problem.xl])
    genomes[:30, :5] = genomes[:30, :5].astype(int) | 1
    objectives, constraints = problem.evaluate(genomes)
    assert np.isfinite(objectives).all() and np.isfinite(constraints).all()
    kept = (constraints <= 0).all(axis=1)
    assert 0 < kept.sum() < len(kept)
    for genome, feasible in zip(genomes[::2], kept[::2], strict=True):
        text = problem.plan(genome)
        assert (bool(text) and moo.evaluate(text, day).feasible) == feasible, text
