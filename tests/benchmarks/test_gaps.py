import numpy as np

from benchmarks.gaps import best_of

FRONT = np.array([[1000.0000004, 1.4999999996, 10], [900.0, 1.4, 11]])


def test_a_plan_and_its_rounded_figures_count_once():
    assert best_of(FRONT.round(6), FRONT).tolist() == FRONT.round(6).tolist()


def test_a_better_plan_replaces_the_one_that_it_beats():
    better = np.array([[899.0, 1.4, 11], [1001.0, 1.6, 10]])
    assert best_of(FRONT, better).tolist() == [FRONT[0].tolist(), better[0].tolist()]
