import numpy as np

import moo
from tests.corridors import even_corridor


def test_tied_demand_gives_one_sample_whatever_order_an_unstable_sort_leaves(monkeypatch):
    """numpy's default sort orders ties differently with each set of SIMD instructions."""

    def sampled():
        problem = moo.CorridorProblem(even_corridor(30, fleet=40))
        population = moo.PlanSampling().do(problem, 40, random_state=np.random.default_rng(1))
        return population.get("X").tolist()

    def last_first(values, axis=-1, kind=None):
        if kind == "stable":
            return argsort(values, axis, kind)
        return values.shape[axis] - 1 - argsort(np.flip(values, axis), axis, "stable")

    usual, argsort = sampled(), np.argsort
    monkeypatch.setattr(np, "argsort", last_first)
    assert np.argsort(np.array([1, 0, 0])).tolist() == [2, 1, 0]
    assert sampled() == usual
