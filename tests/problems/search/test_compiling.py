import pytest

import moo
from problems.compiled.jit import step
from problems.search.compiling import KERNELS, search_jobs
from tests.cases import case_for
from tests.corridors import UNCROWDED


@pytest.mark.parametrize("model", UNCROWDED)
def test_what_is_compiled_ahead_is_the_one_version_that_every_model_calls(commuter, model):
    moo.front(commuter, model=model, gens=3, pop=12)
    own = [function for function, _ in case_for(commuter, model=model).model.jobs()]
    case = case_for(commuter, model=model)
    for function, ahead in search_jobs(case.model, case.allocator):
        function.compile(ahead)  # One core compiles nothing ahead, and may not have called it.
        assert function in own or function.signatures == [getattr(ahead, "args", ahead)], function


def test_only_the_packages_own_kernels_are_kept_on_disk():
    """The cache's name follows the package's source, and would miss a change anywhere else."""
    assert all(function.stats.cache_path for function in KERNELS)
    assert step(case_for).stats.cache_path is None
