"""Adding a model, with nothing but what docs/adding-a-model.md says."""

import pickle
import re
from dataclasses import replace
from pathlib import Path

import pytest

import moo
import problems.models
from problems.compiled.jit import step
from problems.domain.settings import KNOWN_MODELS, MODELS
from problems.models import BY_NAME, register
from problems.models.interface import Model, Work
from problems.search.compiling import KERNELS
from tests import oracle
from tests.fronts import assert_same_front

pytestmark = pytest.mark.usefixtures("brief_search")

PAGE = (Path(__file__).parents[3] / "docs" / "adding-a-model.md").read_text("utf-8")
MODEL_FILE, USAGE = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
STRATEGIES = BY_NAME["strategies"]


def forget_added_models():
    for name in KNOWN_MODELS[len(MODELS) :]:
        KNOWN_MODELS.remove(name)
        del problems.models._registered[name]


@pytest.fixture(autouse=True)
def only_the_bundled_models_afterwards():
    yield
    forget_added_models()


@pytest.fixture(scope="module")
def page():
    names = {"__name__": __name__}
    exec(MODEL_FILE, names)
    return names


def front_by_assignment(corridor):
    """Of every plan, by the model's `assign`, which the search does not use."""
    rated = []
    for plan in oracle.all_plans(corridor):
        result = moo.evaluate(oracle.write_plan(plan), corridor)
        if result.feasible:
            rated.append((plan, (result.travel_time, result.deviation, result.vehicles)))
    return oracle.non_dominated(rated)


def test_the_page_runs_as_it_stands_and_compiles_no_part_of_the_search_again(page, capsys):
    exec(USAGE, page)
    picked = page["run"].pick()
    assert capsys.readouterr().out == picked.plan + "\n"
    assert (picked.model, picked.transfer_share, picked.notices[1:]) == ("direct", 0, [])
    assert len(picked.lines) == 2
    assert max(len(kernel.signatures) for kernel in KERNELS) == 1


@pytest.mark.slow
@pytest.mark.parametrize("max_load", [None, 90])
def test_its_searches_find_the_front_of_all_plans(page, commuter, max_load):
    register(page["DIRECT"])
    corridor = commuter.with_settings(model="direct", max_lines=2, fleet=11, max_load=max_load)
    expected = front_by_assignment(corridor)
    for method in ("nsga3", "exact"):
        front = moo.front(corridor, method=method, gens=5).front
        assert_same_front(front, expected)
        loads = [moo.evaluate(plan, corridor).peak_load for plan in front["plan"]]
        assert front["peak_load"].tolist() == pytest.approx(loads, rel=1e-9)
    assert moo.front(corridor, method="multistart", starts=50).pick().feasible


def test_registering_over_a_model_is_refused(page):
    with pytest.raises(ValueError, match="already a model named 'strategies'"):
        register(replace(page["DIRECT"], name="strategies"))
    assert BY_NAME["strategies"] is STRATEGIES
    with pytest.raises(TypeError):
        BY_NAME["strategies"] = page["DIRECT"]


def test_a_step_that_is_not_marked_is_refused_by_name():
    with pytest.raises(TypeError, match=r"peak_load must be .* @step"):
        register(replace(STRATEGIES, name="unmarked", peak_load=lambda *_: 0.0))
    assert "unmarked" not in BY_NAME


def test_a_variant_of_a_model_leaves_the_original_as_it_was(commuter):
    @step
    def always_full(period, supply, scratch):
        return 999

    usual = moo.front(commuter, gens=3).front
    register(replace(STRATEGIES, name="full", peak_load=always_full))
    variant = moo.front(commuter, model="full", gens=3).front
    assert variant.equals(usual.assign(peak_load=999.0))
    assert moo.front(commuter, gens=3).front.equals(usual)


def test_a_model_that_claims_to_cost_nothing_still_ends(commuter):
    @step
    def free(period, supply, scratch):
        return Work(0, 0, 0, 0)

    register(replace(STRATEGIES, name="free", work=free))
    corridor = commuter.with_settings(max_lines=2)
    usual, front = (
        moo.front(corridor, model=name, gens=3).front for name in ("strategies", "free")
    )
    assert front.equals(usual)


@pytest.mark.slow
def test_the_frequencies_that_a_model_settles_on_are_those_reported_and_limited(commuter):
    objectives = STRATEGIES.objectives

    @step
    def slowed(period, supply, scratch):
        for line in range(supply.lines):
            supply.frequency[line] /= 2
        return objectives(period, supply, scratch)

    def assign(period, lines, frequency):
        return STRATEGIES.assign(period, lines, frequency / 2)

    steps = {name: getattr(STRATEGIES, name) for name in ("peak_load", "prepare", "scratch")}
    register(Model(name="slow", assign=assign, objectives=slowed, **steps))
    corridor = commuter.with_settings(model="slow", max_lines=2, fleet=12, max_station_buses=7)
    slow, usual = (moo.evaluate("1-6x8", corridor, model=name) for name in ("slow", "strategies"))
    assert slow.lines[0].frequency == usual.lines[0].frequency / 2
    # Both limits bind, and the frequencies before slowing would break the one and keep the other.
    assert slow.feasible and not usual.feasible
    assert "min_frequency" in moo.evaluate("1-6x2", corridor).violations[0]
    expected = front_by_assignment(corridor)
    for method in ("nsga3", "exact"):
        assert_same_front(moo.front(corridor, method=method, gens=5).front, expected)


def test_a_pickled_problem_names_a_model_that_is_not_registered(page, commuter):
    register(page["DIRECT"])
    pickled = pickle.dumps(moo.CorridorProblem(commuter.with_settings(model="direct")))
    forget_added_models()
    with pytest.raises(moo.InputError, match="'direct' is not registered"):
        pickle.loads(pickled).front()
