"""The numpy form of each `assign`, against its compiled twin and the oracle."""

import random

import numpy as np
import pytest

import problems.allocation.operation
import problems.models
from problems.domain.line_set import LineSet
from problems.domain.timing import Period
from problems.models import BY_NAME, model_to_assign, plain_model
from tests.corridors import UNCROWDED, even_corridor, random_corridor
from tests.plans import random_plan
from tests.problems.models.agreement import assert_equals_oracle

pytestmark = pytest.mark.parametrize("model", UNCROWDED)


def assert_twins_agree(corridor, rng, lines):
    period, name = Period.of(corridor), corridor.settings.model
    stops = LineSet(rng.random((2, lines, period.stations)) < rng.random((2, lines, 1)) ** 0.5)
    frequency = rng.choice([4, 6, rng.uniform(0.5, 20)], lines)
    plain, compiled = (
        form.assign(period, stops, frequency) for form in (plain_model(name), BY_NAME[name])
    )
    for ours, theirs in zip((*plain.up, *plain.down), (*compiled.up, *compiled.down), strict=True):
        np.testing.assert_array_equal(ours, theirs, strict=True)


def test_the_twins_agree_to_the_last_bit(model):
    for seed in range(150):
        lines = (0, 1, 2, 3, 4, 6, 9, 30)[seed % 8]
        assert_twins_agree(random_corridor(seed, model=model), np.random.default_rng(seed), lines)


@pytest.mark.parametrize("penalty", [0, 2])
@pytest.mark.parametrize("stations", [2, 8, 60])
def test_the_twins_break_ties_alike(model, penalty, stations):
    corridor = even_corridor(stations, model=model, transfer_penalty_min=penalty)
    for seed in range(12):
        assert_twins_agree(corridor, np.random.default_rng(seed), 1 + seed)


def test_it_agrees_with_the_oracle(model, monkeypatch):
    operation = problems.allocation.operation
    monkeypatch.setattr(operation, "model_to_assign", lambda name, *_: plain_model(name))
    for seed in range(40):
        corridor = random_corridor(seed, model=model)
        assert_equals_oracle(corridor, random_plan(random.Random(seed), corridor, 1 + seed % 5))


def test_many_plans_go_over_to_the_compiled_twin(model, monkeypatch):
    monkeypatch.setattr(problems.models, "_registered", {})
    monkeypatch.setattr(problems.models, "_plain_work", 0)
    used = [model_to_assign(model, 92, 3) for _ in range(100)]
    assert all(form is plain_model(model) for form in used[:10])
    assert all(form is BY_NAME[model] for form in used[50:])
