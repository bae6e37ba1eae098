import numpy as np
import pytest

import moo
from benchmarks.plain import plain_front, second_lines
from moo.api import data_of
from tests.corridors import random_corridor


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_the_baseline_does_the_same_job_as_the_exact_method(seed):
    corridor = random_corridor(seed, 7, max_lines=2)
    run = moo.front(corridor, method="exact")
    front, plans = plain_front(corridor, second_lines(corridor))
    assert plans == data_of(run).outcome.plans_covered
    np.testing.assert_allclose(front, run.front[["travel_time", "deviation", "vehicles"]], 1e-9)
