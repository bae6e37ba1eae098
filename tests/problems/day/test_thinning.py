import numpy as np
import pytest

from problems.day.archive import undominated
from problems.day.thinning import thin

BASELINE = np.array([1.0, 1.0, 1.0])


def rough_front(seed, count, flat):
    rng = np.random.default_rng(seed)
    hours, leaning = rng.uniform(0.3, 2, count).round(2), rng.random(count) * (not flat)
    figures = 0.8 + (0.15 / hours)[:, None] + 0.03 * np.column_stack([leaning, 1 - leaning]) ** 2
    if flat:
        hours = rng.uniform(0.3, 2, count)
        figures = np.repeat(0.8 + (0.15 / hours)[:, None], 2, axis=1)
    else:
        figures += rng.uniform(0, 1e-4, figures.shape)
    front = np.column_stack([figures, hours])
    front = front[undominated(front)]
    return front[np.argsort(front[:, 2], kind="stable")]


@pytest.mark.parametrize(
    ("seed", "most", "flat"), [(1, 600, False), (2, 40, False), (3, 300, True)]
)
def test_thinning_loses_no_more_than_it_says(seed, most, flat):
    front = rough_front(seed, 6000, flat)
    kept, said = thin(front, BASELINE, most, 0.0005)
    assert 0.8 * most <= len(kept) <= most < said.found == len(front)
    assert (front[kept].min(axis=0) == front.min(axis=0)).all()
    assert (front[kept] / front[:, None]).max(axis=2).min(axis=1).max() - 1 <= said.within
    weights = np.random.default_rng(0).dirichlet([0.6, 0.6, 0.3], 2000).T
    lost = ((front[kept] @ weights).min(axis=0) - (front @ weights).min(axis=0)).max() / 0.05
    assert said.score_lost / 3 <= lost <= said.score_lost + 1e-9
    assert said.score_lost <= 0.005 or most < 100


def test_the_kept_plans_are_spread_evenly_however_the_found_ones_crowd():
    hours = np.sort(np.concatenate([np.linspace(1, 1.01, 9000), np.linspace(0.5, 2, 1000)]))
    front = np.column_stack([3 - hours, 3 - hours, hours])
    kept, _ = thin(front, BASELINE, 200, 0.0005)
    assert np.diff(hours[kept]).max() < 2.5 * 1.5 / 200


def test_rounding_error_neither_dominates_nor_makes_a_second_plan():
    figures = np.array([[10, 2, 5], [10 - 1e-14, 2 + 1e-15, 5], [10 - 1e-14, 2, 6], [9, 3, 5]])
    assert undominated(figures).tolist() == [0, 3]
