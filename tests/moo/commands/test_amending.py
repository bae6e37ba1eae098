"""`moo evaluate --against` and `--rebalance`."""

import re
import subprocess
import sys
from dataclasses import replace

import pytest

import moo
from problems.search import rebalance
from tests.moo.typed_runs import with_baseline

PLAN, OTHER = "1-6x9 1,6x3", "1-6x5 1,3,6x5"


@pytest.fixture
def evaluate(cli, corridor_folder):
    folder = corridor_folder()
    return lambda *words: cli("evaluate", "--corridor", folder, *words)


def test_against_alters_only_the_change(evaluate):
    alone, other = (evaluate(plan, "--json").json for plan in (PLAN, OTHER))
    got = evaluate(PLAN, "--against", OTHER, "--json").json
    change = {name: alone[name] / other[name] - 1 for name in alone["change"]}
    assert got == alone | {"against": other, "change": change}
    assert evaluate(PLAN, "--against", "baseline", "--json").json == alone


def test_each_column_says_which_plan_it_is(evaluate):
    out = evaluate(PLAN, "--against", OTHER, "--fleet", 15).out
    assert f"\nother plan  {OTHER}\n" in out
    assert re.search(r"this plan +other plan +change +baseline +change\n", out)
    assert re.search(r"\nvehicles +12 +10 +\+20.00% +15 +-20.00%\n", out)
    out = evaluate("--against", OTHER).out
    assert re.search(r"  baseline +other plan +change\n", out) and "this plan" not in out


def test_the_other_plan_may_break_limits_or_strand_riders(evaluate):
    out = evaluate(PLAN, "--against", "1,6x20").out
    assert "Not feasible (other plan):\n  - 20 vehicles, and the fleet is 14" in out
    assert "Not feasible:" not in out
    change = evaluate(PLAN, "--against", "1,6x20", "--json").json["change"]
    assert change == {"travel_time": None, "deviation": None, "vehicles": 12 / 20 - 1}
    assert "the other plan needs 14 vehicles" in evaluate(PLAN, "--against", "1-6x5@20").err


def test_a_fault_in_the_other_plan_is_blamed_on_it(evaluate):
    assert "compare against: There is no station 9" in evaluate(PLAN, "--against", "1-9x3").refusal


@pytest.mark.parametrize(
    "words",
    [
        ["1-6x9", "--against", "1-6x5", "1,6x5"],
        ["1-6x9", "--against=1-6x5", "/1,6@5"],
        ["1-6x9", "--against", "1-6x5", "--against", "1,6x5"],
    ],
)
def test_a_line_of_the_other_plan_cannot_slip_into_this_one(evaluate, words):
    assert "one pair of quotes" in evaluate(*words).refusal


def test_the_other_plan_may_come_first(evaluate):
    assert evaluate("--against", OTHER, *PLAN.split(), "--json").json["plan"] == PLAN


@pytest.mark.parametrize("weights", ["0.7,0.2,0.1", "1,1,3"])
def test_rebalancing_gives_the_best_service_with_no_more_vehicles(evaluate, commuter, weights):
    services = [f"1-6x{a} 1,6x{b}" for a in range(1, 12) for b in range(1, 13 - a)]
    plans = [moo.evaluate(plan, commuter, weights=weights) for plan in services]
    best = max((plan for plan in plans if plan.feasible), key=lambda plan: plan.score)
    got = moo.evaluate(PLAN, commuter, weights=weights, rebalance=True)
    assert got == replace(best, rebalanced_from=moo.evaluate(PLAN, commuter, weights=weights))
    out = evaluate(PLAN, "--rebalance", "--weights", weights).out
    assert out.splitlines()[1] == best.plan and f"as typed  {PLAN}" in out
    assert re.search(rf"L1 +9 to {best.lines[0].vehicles} +4.67 to [\d.]+ +1-6\n", out)
    assert "changed nothing" in evaluate(best.plan, "--rebalance", "--weights", weights).out


def test_rebalancing_mends_a_plan_and_may_be_compared_with_another(evaluate):
    words = (PLAN, "--rebalance", "--headways", "clock", "--against", OTHER)
    got = evaluate(*words, "--json").json
    assert got["feasible"] and not got["rebalanced_from"]["feasible"]
    assert got["change"]["vehicles"] == got["vehicles"] / 10 - 1
    assert re.search("as typed +change +other plan +change +baseline", evaluate(*words).out)


def test_where_no_service_fits_the_nearest_is_named_with_what_it_breaks(evaluate):
    done = evaluate(PLAN, "--rebalance", "--max-load", 10, "--json")
    assert (done.code, done.out) == (1, "")
    nearest = re.search(r"The nearest is (.*?)\. What", done.err)[1]
    (fault,) = evaluate(nearest, "--max-load", 10, "--json").json["violations"]
    assert done.err.endswith(f"What it breaks: {fault}.\n")


def test_the_baseline_is_rebalanced_within_the_vehicles_that_it_is_counted_at(commuter):
    today = with_baseline(commuter, "1-6@10 1,6@10", baseline_vehicles=9)
    got = moo.evaluate(None, today, weights="1,0,0", rebalance=True)
    assert (got.vehicles, got.rebalanced_from.vehicles, got.settings["fleet"]) == (9, 9, 14)


def test_a_service_that_states_too_few_vehicles_is_not_passed_off_as_better(commuter):
    today = with_baseline(commuter, "1-6x5@20")
    for plan, subject in ((None, "the baseline"), ("1-6x5@20", "the plan as typed")):
        got = moo.evaluate(plan, today, weights="1,0,0", rebalance=True)
        assert got.plan == "1-6x5" and f"{subject} needs 14 vehicles" in got.notices[0]


def test_an_answer_that_is_not_proven_says_so(commuter, monkeypatch):
    engine = rebalance.rebalanced
    monkeypatch.setattr(
        rebalance, "rebalanced", lambda *given: replace(engine(*given), proven=False)
    )
    assert "a better one may exist" in moo.evaluate(PLAN, commuter, rebalance=True).notices[-1]
    with pytest.raises(moo.NoPlanError, match="was found that keeps"):
        moo.evaluate(PLAN, commuter, rebalance=True, max_load=10)


@pytest.mark.slow
def test_a_plain_evaluation_does_not_load_the_search():
    script = "import moo, sys; moo.evaluate('1-23x76', 'brt-abc'); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert "moo.runs.amending" in done.stdout and "problems.search.rebalance" not in done.stdout


def test_where_the_longest_headway_takes_too_many_vehicles_that_is_the_reason(evaluate):
    needed = evaluate("1-6@5min", "--json").json["vehicles"]
    done = evaluate("1-6x2", "--rebalance", "--headways", "4,5")
    assert done.code == 1 and done.err.endswith(
        f"With 2 vehicles or fewer, no service for these lines keeps the limits. They need {needed}"
        " even at the longest headway allowed, 5 min. The nearest is 1-6@5min. What it breaks: "
        f"{needed} vehicles, and the plan has 2.\n"
    )


def test_a_plan_over_the_fleet_is_refused_at_the_fleet(evaluate):
    done = evaluate("1-6x30", "--rebalance", "--headways", 2)
    assert "With 14 vehicles or fewer" in done.err
    assert done.err.endswith("What it breaks: 21 vehicles, and the fleet is 14.\n")


def test_the_baseline_is_rebalanced_with_all_the_vehicles_that_it_is_counted_at(commuter):
    today = with_baseline(commuter, "1-6@6 1,6@6", baseline_vehicles=12)
    assert moo.evaluate("1-6@6 1,6@6", today).vehicles < 12
    same = moo.evaluate(PLAN, today, weights="1,0,0", rebalance=True)
    assert moo.evaluate(None, today, weights="1,0,0", rebalance=True).plan == same.plan
    assert same.vehicles == 12


def test_the_nearest_to_the_baseline_names_no_fleet_that_the_corridor_lacks(commuter):
    today = with_baseline(commuter, "1-6@10 1,6@10", baseline_vehicles=9)
    with pytest.raises(moo.NoPlanError, match=r"breaks: \d+ vehicles, and the plan has 9\.$"):
        moo.evaluate(None, today, rebalance=True, headways=[6])


def test_the_baseline_may_be_named(evaluate):
    assert evaluate("Baseline", "--against", OTHER) == evaluate("--against", OTHER)
    assert evaluate(PLAN, "--against", "Baseline") == evaluate(PLAN)


def test_a_load_that_leaves_riders_out_is_not_compared_as_if_whole(evaluate):
    assert re.search(
        r"other plan \d+, without those stranded\n", evaluate(PLAN, "--against", "1,6x9").out
    )


def test_an_evaluation_in_place_of_its_plan_is_told_to_give_that(commuter):
    with pytest.raises(moo.InputError, match=r"compare against: Give .* its `plan`\.$"):
        moo.evaluate(PLAN, commuter, against=moo.evaluate(OTHER, commuter))


def test_python_takes_a_run_by_the_name_of_its_flag(small_run, commuter):
    assert moo.evaluate(PLAN, run=small_run.path) == moo.evaluate(PLAN, small_run)
    again = moo.front(run=small_run.path, gens=1, pop=8)
    assert again.front.equals(moo.front(small_run, gens=1, pop=8).front)
    with pytest.raises(moo.InputError, match="a corridor or a run, not both"):
        moo.front(commuter, run=small_run)


def test_a_run_given_as_a_corridor_is_told_its_flag(cli, small_run):
    assert (
        "is a run folder, and not a corridor" in cli("front", "--corridor", small_run.path).refusal
    )


def test_a_rule_that_replaces_a_runs_says_which_is_dropped(cli, commuter):
    moo.front(commuter, gens=1, pop=8, must_serve=[2, 3], require="1-6").save("run")
    again = ("front", "--run", "run", "--gens", 1, "--pop", 8, "--must-serve", 3)
    done = cli(*again)
    assert "rules of their kind. Dropped: every plan never skips station 2.\n" in done.err
    assert "Every plan runs line 1-6 and never skips station 3.\n" in done.out
    assert "replace" not in cli(*again, "--must-serve", 2, "--must-serve", 4).err


def test_a_search_from_a_run_tells_of_its_plans_that_it_cannot_use(cli, run_copy):
    (run_copy / "fewer-lines.csv").unlink()
    assert "fewer-lines.csv is missing" in cli("front", "--run", run_copy, "--gens", 1).err
