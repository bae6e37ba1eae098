"""Pins, a planner's own plans, the address, the download, the command and the brief."""

import re
import shlex
from dataclasses import replace

import pandas as pd
import pytest
from pytest import approx

import moo
from problems.domain.plan import Line
from tests.moo.changed_runs import changed

HOSTILE = [
    "</script><img src=x onerror=alert(1)>",
    "=1+1",
    "<b>A</b> &amp; %{x} {{title}}",
    'B;@x,"',
]


def downloaded(page):
    with page.expect_download() as download:
        page.click("#download")
    return pd.read_csv(download.value.path(), encoding="utf-8-sig")


def test_four_plans_can_be_pinned_and_a_reload_restores_everything(explore, brt_run):
    page, pinned = explore(brt_run), []
    for _ in range(4):
        page.click("#pin")
        pinned.append(page.chosen)
        page.press("#time-buses", "ArrowLeft")
    assert page.is_disabled("#pin")
    page.fill("#weight-time", "55")
    page.fill("#limit-vehicles", "74")
    page.check("#limit-beats")
    page.settled().press("#time-buses", "ArrowLeft")
    page.check("#close-up")  # After the key, which moves a chart to a plan that is out of view.
    before = page.words("main")
    page.reload()
    assert page.words("main") == before and page.is_checked("#close-up")
    assert page.state("pins.map(plan => plan.id)") == pinned
    assert page.words("#pins").count("Outside your limits") == 2
    page.click("#pins >> text=Unpin")
    assert page.state("pins.map(plan => plan.id)") == pinned[1:]


def test_the_bar_scrolls_to_a_section_and_keeps_the_state(explore, brt_run):
    page = explore(brt_run, "#vehicles=40")
    page.click("nav >> text=Who gains")
    assert page.evaluate("scrollY") > 1000 and page.url.endswith("#vehicles=40")


def test_an_address_that_cannot_be_used_is_named(explore, brt_run):
    page = explore(brt_run, "#weights=0,0,0&plan=9999&vehicles=many&lines=1")
    assert "weights=0,0,0, vehicles=many, plan=9999" in page.words("#notices")
    assert page.chosen == brt_run.pick(max_lines=1).id


def test_a_bad_part_of_an_address_costs_only_itself(explore, brt_run):
    page = explore(brt_run, "#weights=1x,2,3&pins=1,0,2,3,4,5&vehicle=60&beats=0&%zz")
    assert "out: weights=1x,2,3, pins=0,5, vehicle=60, %zz." in page.words("#notices")
    assert page.state("pins.map(plan => plan.id)") == [1, 2, 3, 4]


def test_an_address_never_shows_other_plans_under_the_same_numbers(explore, brt_run, small_run):
    page = explore(brt_run, "#vehicles=70&pins=2,own1&plan=1", plans=["1-23x30"])
    page.check("#close-up")
    address = page.url[page.url.index("#") :]
    amended = explore(brt_run, address, plans=["1-23x31"])
    assert (amended.chosen, amended.state("pins.map(plan => plan.key)")) == (1, ["2"])
    assert "mean other plans. Left out: pins=own1." in amended.words("#notices")
    other = explore(small_run, address)
    assert (other.state("choice"), other.state("limits.vehicles")) == (None, 70)
    assert "Left out: plan=1, pins=2,own1." in other.words("#notices")


def test_the_download_has_what_the_limits_leave(explore, brt_run):
    got = downloaded(explore(brt_run, "#vehicles=60&weights=1,2,1"))
    wanted = brt_run.front.query("vehicles <= 60")
    assert got.sort_values("id")[wanted.columns].values.ravel() == approx(wanted.values.ravel())
    assert got.score[0] == approx(brt_run.pick("1,2,1", max_vehicles=60).score)


def test_the_command_gives_the_chosen_plan_wherever_the_run_is(explore, small_run, cli, tmp_path):
    run = small_run.save(tmp_path / "Ana's $run")
    page = explore(run, "#weights=1,2,2", path=run.path / "explorer.html")
    program, *words = shlex.split(page.words("#command"))
    got, picked = cli(*words, "--json").json, run.pick("1,2,2")
    assert (program, got["plan"], got["score"]) == ("moo", picked.plan, approx(picked.score))
    assert str(tmp_path) not in (run.path / "explorer.html").read_text(encoding="utf-8")


def test_own_plans_are_marked_and_measured_against_the_front(explore, brt_run):
    plans = ["1-23x58 1,8,11,15,23x18", "1-23x30", "1-23x90", "1-23x5"]
    page = explore(brt_run, plans=plans)
    said = page.locator("#own-plans li").all_inner_texts()
    assert (
        re.search(r"0\.\d\d% from the front: plan \d+ has", said[0]) and "On the front" in said[1]
    )
    assert "Beyond the front" in said[2] and "breaks the run's limits" in said[2]
    assert "every plan there has more buses" in said[3]
    assert page.plotted("#time-buses") == len(brt_run) + 5
    page.click("#own-plans button")
    page.click("#pin")
    page.reload()
    known = moo.evaluate(plans[0], brt_run)
    assert f"{known.mean_trip_min:.2f}" in page.words("#pins")
    assert f"with {known.peak_load:.0f} riders aboard from {known.peak.from_station}" in page.words(
        "#loads"
    )
    assert "express, 5 stops" in page.words("#plan")


def test_the_gap_is_the_most_that_a_plan_with_no_more_vehicles_gains_on_both(explore, brt_run):
    plan = "1-23x50 1,2,23x20"
    known = moo.evaluate(plan, brt_run)
    gains = {
        row.id: min(1 - row.travel_time / known.travel_time, 1 - row.deviation / known.deviation)
        for row in brt_run.front.query("vehicles <= 70").itertuples()
    }
    nearest = max(gains, key=gains.get)
    said = explore(brt_run, plans=[plan]).words("#own-plans")
    assert f"{gains[nearest]:.2%} from the front: plan {nearest} has" in said
    assert gains[nearest] > 0.01


def test_a_plan_over_the_load_limit_is_said_to_be_so_everywhere(explore, commuter):
    run = moo.front(commuter, gens=3, pop=12, max_load=400)
    page = explore(run, "#plan=own1&pins=own1", plans=["1-6x1"])
    assert page.words("#sentence").startswith("Your plan 1 runs an all-stop line")
    assert "That is over the limit of 400." in page.words("#load-note")
    assert "Over the limit of 400" in page.words("#tiles")
    assert "Breaks the run's limits" in page.words("#pins")
    assert "70% travel time" in page.words("#pins-help")


def test_long_names_are_whole_and_the_least_change_has_a_colour(explore, brt_run):
    first, *rest = brt_run.corridor.stations
    name = "Terminal Metropolitano Professora Maria Aparecida Norte"
    corridor = replace(brt_run.corridor, stations=(replace(first, name=name), *rest))
    page = explore(changed(brt_run, corridor=corridor))
    assert "…" not in page.text_content("#strip-map") and name in page.text_content("#gains-matrix")
    scale = page.locator("#gains-matrix").evaluate("chart => chart._fullData[0].colorscale")
    assert [at for at, _ in scale[1:4]] == approx([0.5] * 3)
    assert "3,573 riders an hour, 32 hours in all" in page.words("#largest-gains")


@pytest.mark.parametrize("webgl", [False, True])
def test_names_stay_text(explore, commuter, webgl):
    names = [HOSTILE[1], *HOSTILE[2:], "S4", "S5", HOSTILE[0]]
    stations = tuple(replace(s, name=n) for s, n in zip(commuter.stations, names, strict=True))
    baseline = (Line((1, 2, 3, 4, 5, 6), 14, name="<i>Local</i>"),)
    corridor = replace(commuter, name="=2+2<u>", stations=stations, baseline=baseline)
    page = explore(
        moo.front(replace(corridor, notices=tuple(HOSTILE)), gens=3, pop=12), webgl=webgl
    )
    assert page.title() == "=2+2<u>"
    for name in [*HOSTILE, "<i>Local</i>"]:
        assert name in page.text_content("#strip-map")
    ticks = page.locator("#gains-matrix .ytick text").all_text_contents()
    assert [tick.rsplit(maxsplit=1)[0] for tick in ticks] == names
    page.locator("#gains-matrix").scroll_into_view_if_needed()
    cells = page.locator("#gains-matrix .nsewdrag").bounding_box()
    page.mouse.move(cells["x"] + cells["width"] - 9, cells["y"] + 9, steps=3)
    # plotly reports at most one hover in 50 ms, so the last move's tip may come late.
    page.locator("#tip", has_text=f"=1+1 \u200e→ {HOSTILE[0]}").wait_for()
    assert page.locator("main :is(img, i, u)").count() == 0

    table = downloaded(page)
    assert table.stations[0].startswith(f"L1: =1+1 to {HOSTILE[0]}")
    assert set(table.corridor) == {"'=2+2<u>"}
    assert not table.stations.str.contains(r"(?:^|;)[=+@-]").any()


def test_a_brief_with_no_plan_gives_the_limits_and_why(explore, brt_run):
    page = explore(brt_run, "#vehicles=10&lines=1")
    page.emulate_media(media="print")
    page.wait_for_selector("body.brief")
    brief = page.words("main")
    assert "Limits: at most 10 buses and at most 1 line." in brief
    assert "The nearest has 18 buses." in brief
    assert "Loosen" not in brief and "moo evaluate" not in brief


@pytest.mark.parametrize("width", [390, 800, 1440])
def test_nothing_sticks_out_of_the_page_or_of_the_strip_map(explore, brt_run, width):
    stations = [
        replace(s, name=f"Avenida Professor {s.name} Norte") for s in brt_run.corridor.stations
    ]
    run = changed(brt_run, corridor=replace(brt_run.corridor, stations=tuple(stations)))
    page = explore(run, "#pins=1,600", width=width)
    assert page.evaluate("document.documentElement.scrollWidth") == width
    outside = """texts => texts.filter(text => {
      const [own, map] = [text, text.ownerSVGElement].map(part => part.getBoundingClientRect());
      return own.left < map.left - 1 || own.right > map.right + 1 || own.top < map.top - 1;
    }).map(text => text.textContent)"""
    assert page.locator("#strip-map text").evaluate_all(outside) == []
