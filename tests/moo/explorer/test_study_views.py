"""What the page says and draws of a study."""

import re
import shlex
import shutil
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import moo
from moo.api import data_of
from moo.reports.study_report import study_report
from moo.runs.judging import operated, read_plan
from moo.studies.answer import Weighed
from moo.studies.study import PEAK_LOAD
from tests.moo.browser import id_of
from tests.moo.explorer.reading import rows
from tests.moo.explorer.studied_runs import SCENARIOS, go, studied, study_of
from tests.moo.explorer.typed_runs import run_of

TRACES = "chart => Object.fromEntries(chart.data.map(({ name, y }) => [name, y]))"
COLOURS = """chart => chart.data.filter(({ hoverinfo }) => hoverinfo !== "skip")
  .flatMap(({ x, marker }) => x.map(() => marker.color))"""
HOSTILE = '<img src=x onerror="alert(1)"></script><b>&amp; {{title}}'
GREY, DARKEST = "#a9b1bc", "#2c115f"


def row_of(study, text):
    return [plan.plan for plan in study.facts.plans].index(text)


def key_of(page, row):
    return page.evaluate("row => explorer.records[row].plan.key", row)


def test_a_page_without_a_study_has_no_sign_of_one(explore, small_run):
    page = explore(small_run, "#robust=1")
    assert page.locator("#study, #study-line, #colouring, [href='#study']").count() == 0
    assert "left it out: robust=1." in page.words("#notices")
    assert page.chosen == small_run.pick().id


def test_the_words_and_figures_are_the_terminals(explore):
    run, study = studied("hour")
    weighed, data = Weighed(study, (0.1, 0.1, 0.8)), data_of(run)
    data = replace(data, search=replace(data.search, weights=weighed.weights))
    printed = [re.split(r"\s{2,}", line) for line in study_report(data, study)]
    said = " ".join(cells[0] for cells in printed)
    page = explore(run, "#weights=1,1,8", study=study)
    verdict = page.words("#study-verdict").replace("buses", "vehicles")
    assert verdict.replace(f"Plan {page.chosen}", "The pick") in said and "is fragile" in verdict
    holds = weighed.answer(row_of(study, run.pick(weighed.weights).plan)).holds
    assert f"Fragile: it holds in {holds} of {SCENARIOS} scenarios." in page.words("#study-line")
    figures = re.compile(r"-?\d+\.\d{3}\b|[+-]\d+\.\d\d%")
    price = next(cells[0] for cells in printed if cells[0].startswith("If the forecast"))
    assert figures.findall(page.words("#study-robust").replace("−", "-")) == figures.findall(price)
    for table, kept in (("#study-figures", 2), ("#study-doubts", 3)):
        for name, *cells in rows(page, f"{table} tbody"):
            if not name.startswith("Mean regret"):
                own = [cell.replace("−", "-") for cell in cells[:kept]]
                alike = [line for line in printed if name.lower().startswith(line[0])]
                assert own in [line[1 : 1 + kept] for line in alike]


def test_the_line_at_the_top_leads_to_the_section_and_keeps_the_address(explore):
    run, study = studied("hour")
    page = explore(run, "#weights=1,1,1", study=study)
    page.click("#study-line a")
    assert page.evaluate("document.activeElement.id") == "study"
    assert page.url.endswith("#weights=1,1,1")


def test_where_no_plan_holds_the_best_share_is_given_and_can_be_asked_for(explore):
    run = studied("hour")[0]
    study = study_of(run, vary={"demand": (1, 5)})
    with pytest.raises(moo.NoPlanError) as refusal:
        moo.pick(run, robust=True, study=study)
    best = re.search(r"The best share is (\S+), \d+ of 30", str(refusal.value))
    page = explore(run, "#robust=1", study=study)
    assert f"No studied plan holds in 90% of the scenarios. {best[0]}" in page.words("#study")
    assert "no robust pick" in page.words("#study-line") and page.chosen == run.pick().id
    assert "--robust" not in page.words("#pick-command")
    page.click(f"text=Ask for {best[1]}")
    assert page.chosen == moo.pick(run, robust=True, holds=page.state("holds"), study=study).id
    go(page, "robust=1&vehicles=1")
    assert "No studied plan keeps your limits" in page.words("#study")


def test_with_no_limit_on_load_no_share_is_given(explore):
    run, study = studied("unchecked")
    page = explore(run, study=study)
    assert "capacity not checked" in page.words("#study-line").lower()
    assert "capacity not checked, since there is no max_load" in page.words("#study-verdict")
    assert set(rows(page, "#study-figures tbody")[0][1:]) == {"capacity not checked"}
    assert not re.search(r"holds in \d", page.words("main"), re.IGNORECASE)
    assert page.input_value("#colouring") == "family"


def test_a_plan_that_was_not_studied_gets_no_figures_but_a_command(explore, cli, tmp_path):
    run = studied("hour")[0].save(tmp_path / "run")
    taken = set(moo.study(run, scenarios=5, plans=3).outcomes.plan)
    text = next(plan for plan in run.front.plan if plan not in taken)
    address, path = f"#plan={id_of(run, text)}", run.path / "explorer.html"
    page = explore(run, address, path=path)
    assert "Not studied" in page.words("#study-line")
    assert "was not among the plans studied" in page.words("#study-verdict")
    assert page.locator("#study :is(table, .chart):visible").count() == 0
    assert page.locator("#time-buses").evaluate(COLOURS).count(GREY) == len(run) - 3
    words = shlex.split(page.words("#study-verdict code"))
    page.click("#study-verdict button")
    assert page.chosen == run.pick().id and page.is_visible("#study-load")
    assert cli(*words[1:], "--scenarios", 5, "--plans", 3).code == 0
    assert "of 5 scenarios" in explore(run, address, path=path).words("#study-verdict")


def test_own_plans_and_the_baseline_get_their_own_answers(explore):
    run, study = studied("hour")
    unlisted = next(plan.plan for plan in study.facts.plans if plan.source == "own")
    texts = {"own1": unlisted, "own2": run.front.plan[0], "baseline": "baseline"}
    page = explore(run, plans=[unlisted, run.front.plan[0], "1-7x21 1,7x1"], study=study)
    for key, text in texts.items():
        holds = study.holds[:, row_of(study, text)].sum()
        assert f"holds in {holds} of 30" in go(page, f"plan={key}").words("#study-verdict")
    assert "Your plan 3 was not among" in go(page, "plan=own3").words("#study-verdict")


@pytest.mark.parametrize("kind", ["hour", "day", "crowding"])
def test_an_unlisted_plan_has_every_view_and_is_drawn_only_while_chosen(explore, kind):
    run, study = studied(kind)
    row = next(at for at, plan in enumerate(study.facts.plans) if plan.source == "own")
    plan, page = study.facts.plans[row], explore(run, study=study, webgl=kind == "hour")
    assert page.plotted("#time-buses") == len(run) + 1
    listed, key = rows(page, "#table-body"), key_of(page, row)
    go(page, f"plan={key}&pins={key}&run=other")
    assert "The run does not list it: it was given to the study." in page.words("#reason")
    assert page.plotted("#time-buses") == len(run) + 2 and rows(page, "#table-body") == listed
    assert page.locator("#sides .mark.chosen").count() == 3
    assert shlex.split(page.words("#command"))[-1] == plan.plan
    assert "Studied plan 1" in page.words("#pins")
    peak = page.evaluate("explorer.peakOf(explorer.state.chosen, explorer.state.span).load")
    assert peak == approx(plan.peak_load)
    assert not re.search("NaN|undefined|null", page.words("main"))


@pytest.mark.parametrize("kind", ["hour", "day", "crowding"])
def test_the_charts_have_every_scenario_and_mark_failures_by_shape(explore, kind):
    run, study = studied(kind)
    lacking = np.isnan(study.outcomes[..., 0])
    mixed = (lacking if kind == "crowding" else ~study.holds).any(axis=0) & study.holds.any(axis=0)
    row = 1 + int(mixed[1:].argmax())
    page = explore(run, study=study)
    go(page, f"plan={key_of(page, row)}").settled()
    drawn, loads = page.locator("#study-load").evaluate(TRACES), study.outcomes[:, row, PEAK_LOAD]
    holds, none = study.holds[:, row], lacking[:, row]
    assert mixed[row] and len(drawn["none"]) == none.sum()
    assert drawn["holds"] == approx(sorted(loads[holds]))
    assert drawn["fails"] == approx(sorted(loads[~holds & ~none]))
    assert sorted(drawn["baseline"]) == approx(sorted(study.outcomes[:, 0, PEAK_LOAD]))
    symbols = page.locator("#study-load").evaluate("c => c.data.map(t => t.marker.symbol)")
    assert len(set(symbols)) == len(symbols)
    page.press("#study-time", "ArrowRight")
    assert re.match(r"sample \d+ .*Baseline: .* demand \d\.\d\d", page.words("#tip"))
    assert not re.search("NaN|undefined|null|∞", page.words("#study") + page.words("#tip"))


@pytest.mark.parametrize("kind", ["hour", "day"])
def test_a_scenarios_average_trip_is_over_its_own_riders(explore, kind):
    run = studied(kind)[0]
    scale = 1.5 * run.corridor.settings.demand_scale
    study = study_of(
        run, scenarios=None, vary=(), scenario=run.corridor.with_settings(demand_scale=scale)
    )
    page = explore(run, study=study)
    drawn = page.locator("#study-time").evaluate(TRACES)
    assert drawn["holds"] + drawn["fails"] == [approx(page.state("chosen.minutes"))]


def test_the_front_is_shaded_by_how_often_each_plan_holds(explore):
    run, study = studied("hour")
    page = explore(run, study=study)
    shares = [study.holds[:, row_of(study, plan)].mean() for plan in run.front.plan]
    colours = page.locator("#time-buses").evaluate(COLOURS)
    assert 0 < colours.count(DARKEST) == sum(share >= 0.9 for share in shares) < len(run)
    assert "Holds in 90% or more" in page.words("#front-legend")
    page.select_option("#colouring", "family")
    assert DARKEST not in page.settled().locator("#time-buses").evaluate(COLOURS)
    assert "A colour is a family" in page.words("#front")


def test_a_scenarios_name_stays_text(explore):
    run = studied("hour")[0]
    load = operated(run.corridor, read_plan(run.pick().plan, run.corridor)).peak_load
    named = [
        replace(run.corridor, name=name).with_settings(max_load=share * load, fleet=99)
        for name, share in (("Roomy", 2), (HOSTILE, 0.5))
    ]
    study = study_of(run, scenarios=None, vary=(), scenario=named)
    page = explore(run, study=study, width=390)
    shown = [(cells[0], cells[-1]) for cells in rows(page, "#study-named tbody")]
    assert shown == [(HOSTILE, "fails"), ("Roomy", "holds")]
    assert HOSTILE in page.words("#study-notices")
    assert page.locator("#study-load").evaluate(TRACES)["limit"] == approx([2 * load, load / 2])
    page.press("#study-load", "ArrowRight")
    assert page.words("#tip").startswith(HOSTILE)
    assert page.locator("img").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_the_brief_gives_the_answer_in_sentences(explore):
    run, study = studied("hour")
    page = explore(run, "#weights=1,1,8", study=study)
    page.emulate_media(media="print")
    page.wait_for_selector("body.brief")
    for words in ("is fragile", "scores above the baseline in", "one doubt at a", "robust pick is"):
        assert words in page.words("#study")
    assert page.locator("#study :is(table, .chart, input, button):visible").count() == 0


def test_own_plans_survive_a_study(explore, cli, run_copy):
    cli("explore", "--run", run_copy, "--no-open", "--plan", "1-6x9 1,3,6x4")
    assert cli("study", "--run", run_copy, "--scenarios", 3).code == 0
    page = explore(None, "#plan=own1", path=run_copy / "explorer.html")
    assert page.state("chosen.text") == "1-6x9 1,3,6x4" and page.is_visible("#study")


def test_a_study_of_another_run_is_not_shown(explore, cli, run_copy, commuter, tmp_path):
    moo.study(run_copy, scenarios=3)
    other = run_of(commuter, ["1-6x9"]).save(tmp_path / "other").path
    shutil.copytree(run_copy / "studies", other / "studies")
    assert "made for another run" in cli("explore", "--run", other, "--no-open").err
    assert explore(None, path=other / "explorer.html").locator("#study").count() == 0
