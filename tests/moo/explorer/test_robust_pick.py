"""The page's robust pick and its figures are those of `moo pick --robust`."""

import random
import shlex
import shutil
from dataclasses import asdict, replace

import pytest
from pydantic.alias_generators import to_camel
from pytest import approx

import moo
from moo.api import data_of
from moo.runs.filters import Filters
from moo.studies.answer import Weighed
from moo.studies.robust import candidates
from problems.domain.errors import NoPlanError
from problems.domain.score import parse_weights
from tests.moo.explorer.studied_runs import go, studied

PICKED = """() => {
  const { state, answerOf, notation } = explorer, plan = state.robustPick;
  return plan && { plan: notation(plan), shown: plan === state.chosen, ...answerOf(plan, state) };
}"""
ANSWERS = """() => explorer.records.map(({ plan }) => explorer.answerOf(plan, explorer.state))"""
IN_ADDRESS = {
    "max_vehicles": "vehicles",
    "max_lines": "lines",
    "max_load": "load",
    "max_vehicle_km": "km",
    "max_cost": "cost",
    "beats_baseline": "beats",
}


def random_filters(rng, study):
    """Each is just some plan's own figure, where rounding would show."""
    plan = rng.choice(study.facts.plans[1:])
    offered = {
        "max_vehicles": plan.vehicles,
        "max_lines": plan.line_count,
        "max_load": plan.peak_load,
        "max_vehicle_km": rng.choice([plan.vehicle_km, "baseline"]),
        "max_cost": rng.choice([90 * plan.vehicle_hours + 2 * plan.vehicle_km, "baseline"]),
        "beats_baseline": 1,
    }
    return {name: most for name, most in offered.items() if rng.random() < 0.15}


@pytest.mark.parametrize("kind", ["hour", "day", "crowding", "unchecked"])
def test_the_page_and_pick_agree_for_random_weights_shares_and_filters(explore, kind):
    (run, study), rng, picks = studied(kind), random.Random(1), []
    page = explore(run, study=study)
    for _ in range(60):
        weights = [rng.choice([0, rng.random(), rng.random()]) for _ in range(3)]
        weights[rng.randrange(3)] += 0.01
        holds = rng.choice([1, 0.9, 0.7, 0.1, round(rng.uniform(0.01, 1), 3)])
        filters = random_filters(rng, study)
        limits = "".join(f"&{IN_ADDRESS[name]}={most}" for name, most in filters.items())
        go(page, f"weights={','.join(map(str, weights))}&robust=1&holds={holds}{limits}")
        shown = page.evaluate(PICKED)
        try:
            picked = moo.pick(run, weights, robust=True, holds=holds, study=study, **filters)
        except NoPlanError:
            assert shown is None
            continue
        picks.append(picked)
        assert (shown["plan"], shown["shown"]) == (picked.plan, True)
        for name in ("holds_share", "assured_score", "mean_regret"):
            assert shown[to_camel(name)] == approx(getattr(picked.robustness, name), abs=1e-9)
    assert 25 < len(picks) < 60 and len({picked.plan for picked in picks}) > 3
    assert {picked.id is None for picked in picks} == {True, False}


@pytest.mark.parametrize("kind", ["hour", "day", "crowding", "unchecked"])
def test_every_plans_answer_is_pythons(explore, kind):
    run, study = studied(kind)
    weighed = Weighed(study, parse_weights("5,2,3"), 0.6)
    shown = explore(run, "#weights=5,2,3&holds=0.6", study=study).evaluate(ANSWERS)
    for row, own in enumerate(shown):
        answer = {to_camel(name): value for name, value in asdict(weighed.answer(row)).items()}
        doubts = [{to_camel(name): x for name, x in each.items()} for each in answer.pop("doubts")]
        del answer["plan"], answer["source"], answer["medianScore"]
        assert own.pop("doubts") == [approx(each, abs=1e-9) for each in doubts]
        assert own.pop("highestLoad") == approx(answer.pop("highestLoad"))  # It has 32 bits.
        assert own == approx(answer, abs=1e-9)
    met = {"hour": ("overLoad", "overFleet"), "day": ("overLoad",), "crowding": ("noFigures",)}
    assert all(any(own[cause] for own in shown) for cause in met.get(kind, ()))


def test_equal_assured_scores_go_to_less_travel_time(explore):
    run, study = studied("unchecked")
    rows = candidates(data_of(run), study, Filters())
    outcomes = study.outcomes.copy()
    outcomes[:, rows] = outcomes[:, :1]
    study = replace(study, outcomes=outcomes)
    shown = explore(run, "#robust=1&holds=0.1", study=study).evaluate(PICKED)
    assert shown["plan"] == moo.pick(run, robust=True, holds=0.1, study=study).plan


def test_the_switch_and_the_share_are_kept_in_the_address(explore):
    run, study = studied("hour")
    page = explore(run, "#plan=1", study=study)
    page.check("#robust")
    page.fill("#holds", "57.5")
    page.select_option("#colouring", "family")
    address = "#" + page.settled().url.partition("#")[2]
    assert address == "#weights=0.7,0.2,0.1&robust=1&holds=0.575&colour=family"
    again = explore(run, address, study=study)
    assert again.is_checked("#robust") and again.input_value("#holds") == "57.5"
    assert again.state("chosen.key") == page.state("robustPick.key")
    assert "The robust pick: of" in again.words("#reason")
    again.click("#study-line >> text=Show the ordinary pick")
    assert again.chosen == run.pick().id and not again.is_checked("#robust")


def test_a_share_that_cannot_be_used_is_named_and_changes_nothing(explore):
    run, study = studied("hour")
    page = explore(run, "#holds=90&robust=yes&colour=red", study=study)
    assert "robust=yes, holds=90, colour=red" in page.words("#notices")
    for typed in ("0", "101", ""):
        page.fill("#holds", typed)
        assert "The share is still 90%" in page.words("#holds-note")
    page.fill("#holds", "90")
    assert page.state("holds") == 0.9 and page.words("#holds-note") == ""


def test_the_command_gives_the_same_plan_whichever_study_is_shown(explore, cli, tmp_path):
    folder = studied("hour")[0].save(tmp_path / "a run").path
    older = moo.study(folder, scenarios=9, vary="demand=1.2:1.5").path
    outside = moo.study(folder, scenarios=9, vary="demand=1:1.2", out=tmp_path / "kept").path
    moo.study(folder, scenarios=9, vary="demand=0.5:0.6")
    plans = set()
    for named in ((), ("--study", older), ("--study", outside)):
        assert cli("explore", "--run", folder, "--no-open", *named).code == 0
        moved = shutil.copytree(folder, tmp_path / "moved", dirs_exist_ok=True)
        address = "#weights=2,1,7&robust=1&holds=0.75&lines=2"
        page = explore(None, address, path=moved / "explorer.html")
        words = shlex.split(page.words("#pick-command"))
        assert ("--study" in words) == bool(named) and str(folder) not in " ".join(words)
        plans.add(plan := cli(*words[1:], "--json").json["plan"])
        assert plan == page.evaluate(PICKED)["plan"]
    assert len(plans) > 1
