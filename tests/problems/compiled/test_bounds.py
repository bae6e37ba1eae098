"""`make bounds` is worth running only if a step out of bounds then fails."""

from dataclasses import replace

import numba
import numpy as np
import pytest

from problems.compiled.jit import kernel, step
from problems.compiled.lanes import load, total
from problems.models import BY_NAME
from problems.search.case import Case
from tests.cases import case_for, evaluated

pytestmark = pytest.mark.skipif(not numba.config.BOUNDSCHECK, reason="only under make bounds")


def test_a_models_step_that_leaves_its_arrays_raises(commuter, monkeypatch):
    @step
    def objectives(period, supply, scratch):
        return supply.frequency[period.stations], 0.0

    model = BY_NAME["strategies"]
    monkeypatch.setattr(Case, "model", replace(model, objectives=objectives))
    with pytest.raises(IndexError):
        evaluated(case_for(commuter), "1-6x9")


def test_a_simd_block_that_ends_beyond_its_array_raises():
    @kernel
    def block(values, first):
        return total(load(values, (first,)))

    assert block(np.ones(9), 1) == 8
    with pytest.raises(IndexError):
        block(np.ones(9), 2)
