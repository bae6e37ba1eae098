"""The steps that `thesis` takes on a long corridor, against its plain form."""

from dataclasses import replace

import numpy as np
import pytest

import moo
from benchmarks.generated import write_corridor
from problems.models import BY_NAME
from problems.search import variation
from problems.search.evaluate import PEAK_LOAD, evaluate
from tests import oracle
from tests.cases import as_oracle, case_for


@pytest.mark.parametrize(("seed", "lines"), [(1, 2), (2, 3), (3, 4), (4, 6)])
def test_sums_by_kind_give_the_literal_equations(tmp_path, seed, lines):
    corridor = moo.read_corridor(write_corridor(tmp_path, 47 + seed, seed, speeds=seed % 2 == 0))
    case = case_for(corridor, max_lines=lines, fleet=600, transfer_penalty_min=seed - 1)
    assert case.model is not BY_NAME["thesis"]
    plans = variation.sample(case, 10, np.random.default_rng(seed))
    loads = evaluate(case, plans, loads=True)[:, PEAK_LOAD]
    for row, load, plan in zip(plans, loads, as_oracle(case, plans), strict=True):
        figures = oracle.evaluate(case.corridor, plan)
        expected = figures.travel_time, figures.deviation, figures.peak_load
        assert (row["travel_time"], row["deviation"], load) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize("name", ["thesis", "strategies"])
def test_a_copy_of_a_model_with_other_objectives_keeps_them_and_takes_no_shortcut(name):
    model, other = BY_NAME[name], BY_NAME["crowding"].objectives
    assert replace(model, name="copy").suited_to(100).name == "copy"
    assert replace(model, name="copy").suited_to(100).has_effects
    varied = replace(model, objectives=other).suited_to(100)
    assert (varied.objectives, varied.prepare, varied.has_effects) == (other, model.prepare, False)


def test_a_short_corridor_compiles_no_estimates(brt_abc):
    assert not case_for(brt_abc).foresees
    assert case_for(brt_abc, model="strategies").foresees
