"""The filters on vehicle-km and cost, and what is said where filters leave no plan."""

import random
import re
import shlex

import pytest

import moo
from moo.api import data_of
from tests.moo.changed_runs import changed
from tests.moo.typed_runs import typed_run, with_baseline

RATES = {"cost_per_vehicle_hour": 50, "cost_per_vehicle_km": 2}


@pytest.fixture
def priced(small_run):
    """Its baseline runs 100 km an hour, at a cost of 550."""
    return changed(small_run, corridor=with_baseline(small_run.corridor, "1-6x7", **RATES))


def test_a_pick_is_the_best_plan_within_its_budgets(priced):
    rng = random.Random(1)
    for _ in range(6):
        weights = [rng.random() for _ in range(3)]
        plans = [moo.evaluate(p, priced, weights=weights) for p in data_of(priced).columns["plan"]]
        km, cost = rng.uniform(40, 240), rng.uniform(300, 1200)
        for caps, most in (
            ({"max_vehicle_km": km, "max_cost": cost}, (km, cost)),
            ({"max_vehicle_km": "baseline"}, (100 + 1e-9, 1e9)),
            ({"max_cost": "baseline"}, (1e9, 550 + 1e-9)),
        ):
            within = [p for p in plans if p.vehicle_km <= most[0] and p.cost <= most[1]]
            picked = priced.pick(weights, **caps)
            assert picked.plan == max(within, key=lambda plan: plan.score).plan
            assert picked.filters == caps


def test_the_baselines_own_service_keeps_the_baselines_budget(cli, priced):
    priced.save()
    flags = ("--max-vehicle-km", "baseline", "--max-cost", "Baseline", "--max-lines", 1)
    out = cli("pick", *flags, "--weights", "1,0,0").out
    assert out.splitlines()[1] == "1-6x7"
    assert "--max-lines 1 --max-vehicle-km baseline --max-cost baseline\n" in out


@pytest.mark.parametrize("value", ["0", "-5", "1,200", "nan", "today", ""])
def test_a_budget_that_is_no_number_is_refused(cli, small_run, value):
    message = cli("pick", "--run", small_run.path, "--max-vehicle-km", value).refusal
    assert "max_vehicle_km must be" in message


def test_a_run_with_no_cost_cannot_be_filtered_by_it(cli, small_run):
    assert "has none" in cli("pick", "--run", small_run.path, "--max-cost", "baseline").refusal


def test_the_nearest_plan_is_named_with_all_that_it_breaks(commuter):
    run = typed_run(with_baseline(commuter, "1-6x7", **RATES), "1-6x14", "1-6x9", "1-6x12")
    with pytest.raises(moo.NoPlanError) as error:
        run.pick(max_vehicles=8, max_load=1000, max_vehicle_km="baseline", max_cost=600)
    assert str(error.value) == (
        "No plan on this front keeps max_vehicles 8. The nearest has 9. It is 1-6x9 (id 2). It "
        "also breaks max_vehicle_km 100.0 (the baseline's), with 128.6, and max_cost 600, "
        "with 707.2."
    )


@pytest.mark.parametrize("name", ["max_vehicle_km", "max_cost"])
def test_the_nearest_figure_works_as_the_limit(priced, name):
    with pytest.raises(moo.NoPlanError) as error:
        priced.pick(**{name: 1})
    figure, plan = re.search(r"nearest has (\S+)\. It is (.*?) \(id", str(error.value)).groups()
    assert priced.pick(**{name: figure}).plan == plan


def hidden(run, **filters):
    return [note for note in run.pick("1,0,0", **filters).notices if "better plans" in note]


def test_advice_to_search_again_never_loosens_the_runs_limits(cli, commuter):
    corridor = with_baseline(commuter, "1-6x7", max_load=200)
    run = typed_run(corridor, "1-6x7", "1-6x14")
    filters = {"max_load": 300, "max_lines": 5, "max_vehicle_km": "baseline"}
    assert hidden(run, **filters)[0].endswith("moo.front(run, max_vehicle_km='baseline')")
    (note,) = hidden(run.save("my run"), **filters)
    words = ["--run", "my run", "--max-vehicle-km", "baseline", "--weights", "1,0,0"]
    assert shlex.split(note.split("moo front ")[1]) == words


@pytest.mark.parametrize(
    ("settings", "filters", "may_hide"),
    [
        ({}, {"max_vehicle_km": 130}, True),
        ({}, {"max_vehicle_km": 130, "max_lines": 1}, False),
        ({"headways": [3, 5, 6]}, {"max_vehicle_km": 130, "max_lines": 1}, True),
        ({"cost_per_vehicle_km": 1}, {"max_cost": 130}, True),
        ({"cost_per_vehicle_hour": 1}, {"max_cost": 10}, False),
    ],
)
def test_a_budget_says_when_it_may_hide_plans(commuter, settings, filters, may_hide):
    run = typed_run(commuter.with_settings(**settings), "1-6@6min", "1-6@3min", fewer_lines=(1, 2))
    assert bool(hidden(run, **filters)) == may_hide
