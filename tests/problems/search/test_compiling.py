import pytest

import moo
from problems.domain.settings import MODELS
from problems.search.compiling import KERNELS, compile_search
from tests.cases import case_for


@pytest.mark.parametrize("model", MODELS)
def test_what_is_compiled_ahead_is_the_one_version_that_every_model_calls(commuter, model):
    case = case_for(commuter, model=model)
    compile_search(case.model, case.allocator)
    moo.front(commuter, model=model, gens=3, pop=12)
    steps = [function for function, _ in case.allocator.jobs()]
    for function in (*KERNELS, *case.allocator.kernels(), *steps):
        assert len(function.signatures) == 1, function
