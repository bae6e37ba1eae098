"""The robust pick, and a study's answer."""

import math
import random
import re
from dataclasses import fields
from pathlib import Path

import openpyxl
import pytest

import moo
from moo.studies.doubts import varied
from tests.corridors import with_baseline
from tests.days import tidal_day
from tests.moo.studied import STILL, rows_of, scores_by_plan, short_run
from tests.moo.typed_runs import typed_run

pytestmark = pytest.mark.usefixtures("brief_search")


@pytest.mark.parametrize("day", [False, True])
def test_the_robust_pick_is_the_highest_assured_score(tight, tmp_path, day):
    run = short_run(tidal_day(tight, max_lines=2) if day else tight, fleet=22).save(
        tmp_path / "run"
    )
    rows, rng = rows_of(moo.study(run, scenarios=30, plans=60).path), random.Random(1)
    vehicles = {plan: moo.evaluate(plan, run).vehicles for plan in {row["plan"] for row in rows}}
    picked = set()
    for _ in range(25):
        weights, tenths = [rng.random() ** 2 for _ in range(3)], rng.choice([1, 5, 7, 9, 10])
        scores, most = scores_by_plan(rows, weights), rng.choice([None, 20])
        assured = {
            plan: sorted(own, reverse=True)[3 * tenths - 1]
            for plan, own in scores.items()
            if plan != "baseline" and vehicles[plan] <= (most or 99)
        }
        pick = run.pick(weights, robust=True, holds=tenths / 10, max_vehicles=most)
        best = [max(each) for each in zip(*scores.values(), strict=True)]
        regrets = [
            b - own for b, own in zip(best, scores[pick.plan], strict=True) if own > -math.inf
        ]
        assert assured[pick.plan] == pytest.approx(max(assured.values()), abs=1e-9)
        assert vars(pick.robustness) == pytest.approx(
            {
                "scenarios": 30,
                "holds_share": len(regrets) / 30,
                "assured_score": assured[pick.plan],
                "mean_regret": sum(regrets) / len(regrets),
            }
        )
        assert pick.score == run.pick(weights, id=pick.id).score
        picked.add(pick.plan)
    assert len(picked) > 3


def test_where_no_plan_holds_it_exits_with_1_and_gives_the_best_share(cli, tight):
    run = typed_run(tight, "1-6x10", "1-6x12").save()
    load = moo.evaluate("1-6x12", tight).peak_load
    growth = {"demand": (0.6 * 75 / load, 1.6 * 75 / load)}
    answer = moo.study(run, scenarios=10, vary=STILL | growth).to_dict()
    assert (answer["robust"], answer["best_holds_share"]) == (None, 0.4)
    for command in ("pick", "export"):
        done = cli(command, "--robust")
        assert (done.code, done.out) == (1, "") and "40%, 4 of 10, by 1-6x12" in done.err
        assert "--robust --holds 0.4." in done.err
    picked = cli("pick", "--robust", "--holds", 0.4, "--json").json
    assert picked["plan"] == "1-6x12"
    assert any("The baseline holds often enough" in notice for notice in picked["notices"])


def test_with_no_limit_on_load_no_share_is_given(cli, commuter):
    typed_run(commuter, "1-6x10").save()
    for done in (cli("study", "--scenarios", 5), cli("pick", "--robust")):
        assert re.search(r"^holds in +capacity not checked$", done.out, re.MULTILINE)
        assert "holds in 5" not in done.out
    assert cli("pick", "--robust", "--json").json["robustness"]["holds_share"] is None


def findings(run, **vary):
    answer = moo.study(run, scenarios=2, vary=STILL | vary).to_dict()
    return {doubt["name"]: doubt["finding"] for doubt in answer["pick"]["doubts"]}


def test_each_doubt_is_put_in_words(commuter):
    load = moo.evaluate("1-6x10", commuter).peak_load
    run = typed_run(commuter.with_settings(max_load=1.0405 * load), "1-6x10")
    # The cycle is 30 minutes of running and 12 of dwell, and the load is in proportion to it.
    assert findings(
        run, demand=(0.9, 1.2), running=(1, 1.1), dwell=(1, 1.1), layover_min=(0, 5), fleet=(8, 14)
    ) == {
        "demand": "fails above 4% more demand",
        "running": "fails above 5.6% longer running times",
        "layover_min": "fails with layover_min above 1.7",
        "fleet": "fails with fleet below 10",
        "dwell": "holds throughout",
    }
    full = typed_run(commuter.with_settings(max_load=load), "1-6x10")
    assert findings(full, demand=(1, 2)) == {"demand": "fails with just 0.1% more demand"}
    over = typed_run(commuter.with_settings(max_load=load / 2), "1-6x10")
    assert findings(over, demand=(1, 2)) == {"demand": "fails even as forecast"}


def test_a_limit_that_only_a_doubt_sets_counts_for_the_other_doubts(commuter):
    limit = 1.0405 * moo.evaluate("1-6x10", commuter).peak_load
    found = findings(typed_run(commuter, "1-6x10"), demand=(1, 1.2), max_load=limit)
    assert found["demand"] == "fails above 4% more demand"


def test_advice_names_what_is_in_the_way(cli, tight):
    typed_run(tight.with_settings(fleet=30), "1-6x10", "1-6x13", "1-6x30").save()
    cli("study", "--scenarios", 10, "--vary", "demand=1.3:1.5")
    assert "Without the filters, one does." in cli("pick", "--robust", "--max-vehicles", 13).err
    assert "--search may find" in cli("pick", "--robust", "--weights", "0,0,1").err


def test_a_headway_fails_on_the_fleet_when_running_is_slow(cli, commuter):
    typed_run(commuter, "1-6@3min").save()  # 14 vehicles, which is the fleet.
    done = cli("study", "--scenarios", 10, "--vary", "running=1:1.2", "--vary", "dwell=off")
    assert "is fragile: it keeps the fleet in 0 of 10" in done.out
    assert "In 10 it needs more than the fleet, up to 16 vehicles." in done.out


def test_every_plan_holds_at_its_bound_and_fails_a_step_beyond(run):
    study = moo.study(
        run, scenarios=1, plans=15, vary={"running": (0.7, 1.6), "demand": (1, 1.5)}
    )._data
    bounds = 0
    for probe in study.facts.doubts:
        for plan, bound in zip(study.facts.plans, probe.holds_to, strict=False):
            if bound is not None and bound < probe.high:
                at, beyond = (
                    moo.evaluate(plan.plan, varied(run.corridor, {probe.name: x}, ())).peak_load
                    for x in (bound, bound + probe.step)
                )
                assert at <= 75 * (1 + 1e-9) < beyond
                bounds += 1
    assert bounds > 10


def test_a_robust_pick_that_breaks_another_limit_says_so(cli, tight):
    typed_run(tight.with_settings(max_lines=1), "1-6x10").save()
    done = cli("study", "--scenarios", 2, "--vary", "demand=0.3", "--plan", "1-6x5 1,6x8")
    assert "the robust pick is not feasible: 2 lines, and max_lines is 1." in done.out


def test_searching_finds_a_plan_that_survives_growth(cli, commuter):
    corridor = with_baseline(commuter, "1-6x10").with_settings(max_load=75, fleet=20, max_lines=2)
    run = typed_run(corridor, "1-6x11").save()
    flags = ("--scenarios", 3, "--vary", "demand=1.2:1.3", "--vary", "stations=off", "--json")
    assert cli("study", *flags).json["robust"] is None
    robust = cli("study", *flags, "--search").json["robust"]
    assert (robust["source"], robust["id"], robust["holds"]) == ("search", None, 3)
    picked = cli("pick", "--robust", "--json").json
    assert (picked["plan"], picked["id"], picked["feasible"]) == (robust["plan"], None, True)
    assert cli("export", "--robust", "--json").json["plan"] == robust["plan"]
    cells = [c for row in openpyxl.load_workbook("plan.xlsx")["Summary"].values for c in row if c]
    assert any("the robust pick" in str(c) and "holds in 3 of them" in str(c) for c in cells)
    assert moo.pick(run.path, robust=True, study=run.path / "studies/0002").plan == robust["plan"]


@pytest.mark.parametrize("settings", [{}, {"model": "crowding", "capacity": 90}])
def test_a_day_is_searched_too_and_a_hopeless_scenario_is_told(tight, settings):
    day = tidal_day(tight, max_lines=2, fleet=22, **settings)
    run, scenarios = short_run(day), [day.with_settings(demand_scale=x) for x in (1.15, 9)]
    study = moo.study(run, scenario=scenarios, search=True, plans=2)
    found = [plan for plan in study._data.facts.plans if plan.source == "search"]
    grown = study.outcomes.query("scenario == 'Commuter'").set_index("plan")
    assert found and grown.holds[[plan.plan for plan in found]].all()
    assert "In 1 of 2 scenarios, a short search found no plan" in study.to_dict()["notices"][-1]


def test_what_the_robust_pick_costs_is_its_change_from_the_pick(tight):
    run = short_run(tight)
    answer = moo.study(run, vary={"demand": (1, 1.3)}, scenarios=20).to_dict()
    robust = moo.evaluate(answer["robust"]["plan"], run, against=run.pick().plan)
    assert robust.score < run.pick().score
    assert answer["cost_of_robustness"] == pytest.approx(
        robust.change | {"score": run.pick().score - robust.score}
    )


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--holds", 0.5], "--holds is for a robust pick"),
        (["--study", "x"], "--study is for a robust pick"),
        (["--robust", "--holds", 90], "0.9 for 90%"),
        (["--robust", "--holds", 0], "above 0"),
        (["--robust"], "This run has no study. Make one with `moo study --run"),
        (["--robust", "--study", "x"], "x is not a study"),
    ],
)
def test_a_robust_pick_that_cannot_be_made_is_refused(cli, run, flags, words):
    assert words in cli("pick", "--run", run.path, *flags).refusal


@pytest.mark.slow
@pytest.mark.parametrize("fleet", [60, 90])
def test_brt_abc_under_a_load_limit(cli, fleet):
    settings = {"model": "strategies", "demand_scale": 0.3, "max_load": 150}
    run = moo.front("brt-abc", gens=10, max_lines=2, fleet=fleet, **settings).save()
    screen = cli("study").out
    assert "The pick is fragile" in screen and "its load passes the limit of 150" in screen
    assert re.search(r"fails (above|with just) [\d.]+% more demand", screen)
    assert len(screen.splitlines()) <= 30
    if fleet == 90:
        robust = run.pick(robust=True).plan
        fresh = moo.study(run, scenarios=200, seed=2, plans=1, plan=robust).to_dict()
        assert fresh["own"][0]["holds_share"] >= 0.8


def test_every_key_is_on_the_studies_page(run):
    study = moo.study(run, scenarios=2)
    answer, facts = study.to_dict(), study._data.facts
    keys = [*answer, *answer["pick"], *answer["pick"]["doubts"][0], *study.outcomes, *vars(facts)]
    keys += [*vars(facts.scenarios[0]), *(field.name for field in fields(facts.doubts[0]))]
    page = (Path(__file__).parents[3] / "docs/studies.md").read_text(encoding="utf-8")
    assert [key for key in keys if f"`{key}`" not in page] == []
