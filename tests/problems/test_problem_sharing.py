"""A Problem holds no scratch space: it can be pickled, copied, and shared among threads."""

import copy
import os
import pickle
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize

import moo
from benchmarks.rivals_methods import our_operators
from tests.corridors import UNCROWDED, random_corridor

MB = 1_000_000
MAKE = """
import pickle, sys, numpy as np, moo
problem = moo.CorridorProblem(moo.read_corridor("brt-abc", model="strategies"))
genomes = moo.PlanSampling().do(problem, 800, random_state=np.random.default_rng(1)).get("X")
pickle.dump((problem, genomes, problem.evaluate(genomes)), sys.stdout.buffer)
"""
CHECK = """
import pickle, sys, numpy as np
problem, genomes, expected = pickle.load(sys.stdin.buffer)
assert all(map(np.array_equal, problem.evaluate(genomes), expected))
"""


def sampled(problem, count, seed=1):
    return moo.PlanSampling().do(problem, count, random_state=np.random.default_rng(seed)).get("X")


def searched(problem, generations, **options):
    algorithm = NSGA2(pop_size=40, **our_operators())
    return minimize(problem, algorithm, ("n_gen", generations), seed=1, **options)


@pytest.mark.slow
@pytest.mark.parametrize("model", UNCROWDED)
def test_a_pickled_problem_is_small_and_goes_on_as_the_original_does(brt_abc, model):
    problem = moo.CorridorProblem(brt_abc.with_settings(model=model))
    assert pickle.loads(pickle.dumps(problem)).front().empty
    searched(problem, 10)
    pickled = pickle.dumps(problem)
    assert len(pickled) < MB / 5
    twins = pickle.loads(pickled), copy.deepcopy(copy.deepcopy(problem))
    before, genomes = problem.front(), sampled(problem, 300, seed=2)
    figures = problem.evaluate(genomes)
    for twin in twins:
        assert twin.front().equals(before)
        assert all(map(np.array_equal, twin.evaluate(genomes), figures))
        assert twin.front().equals(problem.front())


def test_the_longest_corridor_pickles_to_under_a_megabyte():
    problem = moo.CorridorProblem(random_corridor(1, 250, model="strategies", fleet=400))
    problem.evaluate(sampled(problem, 20))
    assert len(problem.front()) > 100
    assert len(pickle.dumps(problem)) < MB


@pytest.mark.slow
def test_a_pickled_problem_loads_in_a_process_with_more_threads():
    def python(program, threads, given=None):
        environment = os.environ | {"NUMBA_NUM_THREADS": threads}
        command = [sys.executable, "-c", program]
        return subprocess.run(command, input=given, env=environment, capture_output=True)

    checked = python(CHECK, "4", python(MAKE, "1").stdout)
    assert checked.returncode == 0, checked.stderr.decode()


def test_pymoos_history_costs_little_a_generation(brt_abc):
    problem = moo.CorridorProblem(brt_abc)
    searched(problem, 2)  # Loads the kernels, and gives each thread its scratch space.
    tracemalloc.start()
    try:
        history = searched(problem, 6, save_history=True).history
        held = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert held / len(history) < MB / 2
    assert history[-1].problem.front().equals(problem.front())


@pytest.mark.parametrize("model", UNCROWDED)
def test_four_threads_get_the_rows_and_a_front_that_one_would(brt_abc, model):
    corridor = brt_abc.with_settings(model=model, max_load=900)
    alone, shared = moo.CorridorProblem(corridor), moo.CorridorProblem(corridor)
    batches = np.split(sampled(alone, 6000), 40)
    expected = [np.hstack(alone.evaluate(batch)) for batch in batches]
    with ThreadPoolExecutor(4) as pool:
        results = [np.hstack(result) for result in pool.map(shared.evaluate, batches)]
    assert np.array_equal(results, expected)
    # Which line sets are swept depends on the order, but no feasible plan may be lost.
    rows, front = np.vstack(expected), shared.front().iloc[:, 1:4].to_numpy()
    for plan in rows[(rows[:, 3:] <= 0).all(axis=1), :3]:
        assert (front <= plan * (1 + 1e-11)).all(axis=1).any()


def test_searches_of_different_corridors_do_not_disturb_each_other(brief_search):
    corridors = [random_corridor(seed, 9 - seed, model=UNCROWDED[seed % 3]) for seed in range(4)]

    def front(corridor):
        return moo.front(corridor, gens=3, pop=12).front.to_csv()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(front, corridors)) == list(map(front, corridors[::-1]))[::-1]
