"""Choosing a plan: by weights, by limits, by a click and by the keyboard."""

import math
from dataclasses import replace

import pytest
from pytest import approx

import moo
from moo.api import data_of
from problems.domain.plan import Line
from problems.domain.settings import ASSUMPTIONS
from tests.moo.browser import id_of
from tests.moo.changed_runs import changed

PLACE = """(chart, id) => {
  const plan = explorer.planByKey.get(id), { xaxis, yaxis } = chart._fullLayout;
  const pixel = (axis, value) => axis._offset + axis.l2p(value);
  return { x: pixel(xaxis, plan.vehicles), y: pixel(yaxis, plan.minutes) };
}"""


def test_the_answer_comes_first(explore, brt_run):
    page = explore(brt_run)
    answer = page.words("#answer") + page.words("#terms")
    assert page.locator("#strip-map").bounding_box()["y"] < 450  # On the first screen.
    for words in (
        "BRT-ABC",
        "Run an all-stop line every 3.1 min and a 6-stop express line every 2.9 min, with 76 buses",
        "26.79 minutes ▼ 1.9% below the baseline's 27.32",
        "1.606 × the ideal trip",
        "522 riders on a bus Capacity not checked",
        "Baseline: the corridor's stated plan",
        f"{data_of(brt_run).beats_baseline.sum()} plans here beat it",
        "Model thesis",
        "The front is not proven",
    ):
        assert words in answer
    assert "Cost" not in answer and "assume" not in answer


def test_the_answer_names_a_stand_in_baseline_and_every_changed_assumption(explore, commuter):
    changed = {setting.name: 1.5 for setting in ASSUMPTIONS}
    terms = explore(moo.front(commuter, gens=1, pop=12, max_lines=1, **changed)).words("#standing")
    assert "the whole fleet of 14 buses, in place of today's service. No plan here beats" in terms
    assert "1.5 times the demand" in terms and terms.count("1.5") == len(changed)


@pytest.mark.parametrize("weights", ["7,2,1", "0,0,1"])
def test_the_triangle_stays_under_the_pointer_as_the_answer_changes_length(
    explore, brt_run, weights
):
    page = explore(brt_run, f"#weights={weights}")
    page.set_viewport_size({"width": 1440, "height": 1200})
    page.add_style_tag(content="#sentence { max-width: 60ch }")  # Two lines wrap; one does not.
    box, sentences = page.locator("#triangle").bounding_box(), set()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    for down in (0.5, 0.02, 0.5):
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + down * box["height"])
        sentences.add(page.settled().locator("#sentence").bounding_box()["height"])
        assert page.locator("#triangle").bounding_box() == approx(box, abs=1)
    assert len(sentences) == 2


def test_a_proof_a_cost_and_a_load_limit_are_shown(explore, commuter):
    run = moo.front(commuter, method="exact", cost_per_vehicle_hour=100, max_load=400)
    page = explore(run)
    answer = page.words("#answer") + page.words("#terms")
    assert "The front is proven for up to 2 lines" in answer and "Within the limit of 400" in answer
    assert f"Cost {run.pick().cost:,.0f} an hour" in answer
    assert page.locator("#load-up").evaluate("chart => chart.layout.shapes[0].y0") == 400


def test_sliders_sum_to_one_and_keep_the_other_two_in_proportion(explore, brt_run):
    page = explore(brt_run)
    page.fill("#weight-time", "100")
    page.fill("#weight-time", "40")
    assert page.state("weights") == approx([0.4, 0.4, 0.2])
    assert page.chosen == brt_run.pick("4,4,2").id
    page.press("#weight-vehicles", "End")
    assert page.state("weights") == [0, 0, 1] and "with 18 buses" in page.words("#sentence")
    page.click("text=Save buses")
    assert page.chosen == id_of(brt_run, "1-23x26") and "1,275" in page.words("#tiles")


def test_the_triangle_sets_the_weights_by_click_and_by_key(explore, brt_run):
    page = explore(brt_run)
    box = page.locator("#triangle").bounding_box()
    page.click("#triangle", position={"x": 0.6 * box["width"], "y": 0.6 * box["height"]})
    weights = page.state("weights")
    assert weights == approx([0.4, 0.2, 0.4], abs=0.01) and page.chosen == brt_run.pick(weights).id
    page.press("#triangle", "ArrowUp")
    assert page.state("weights")[0] == approx(weights[0] + 0.02)


def test_a_click_in_2d_chooses_and_offers_the_weights_for_it(explore, brt_run):
    page, wanted = explore(brt_run), id_of(brt_run, "1-23x24")
    page.click("#time-buses", position=page.locator("#time-buses").evaluate(PLACE, str(wanted)))
    page.wait_for_function(f"explorer.state.chosen.id === {wanted}")
    assert "Chosen by hand" in page.words("#reason") and "24 buses" in page.words("#plan")
    mark = page.locator("#time-buses-marks .chosen").bounding_box()
    chart = page.locator("#time-buses").bounding_box()
    place = page.locator("#time-buses").evaluate(PLACE, str(wanted))
    assert mark["x"] + mark["width"] / 2 - chart["x"] == approx(place["x"], abs=1)
    assert mark["y"] + mark["height"] / 2 - chart["y"] == approx(place["y"], abs=1)
    page.click("text=Use those weights")
    assert brt_run.pick(page.state("weights")).id == page.chosen == wanted


def test_a_front_that_is_only_the_baseline_has_readable_axes(explore, brt_run):
    stations = range(1, len(brt_run.corridor.stations) + 1)
    corridor = replace(brt_run.corridor, baseline=(Line(tuple(stations), 18),))
    page = explore(moo.front(corridor, fleet=18, gens=1, pop=12))
    assert page.state("left.length") == 1
    ticks = page.locator("#sides :is(.xtick, .ytick)").all_text_contents()
    assert len(ticks) > 12 and max(map(len, ticks)) <= 5


def test_without_webgl_the_page_says_so_and_draws_in_2d(explore, brt_run):
    page = explore(brt_run, webgl=False)
    assert page.is_hidden("#front-3d") and "no WebGL" in page.words("#front")
    outlines = data_of(brt_run).beats_baseline.sum()
    assert page.locator("#time-buses .point").count() == len(brt_run) + outlines + 1
    assert "1 · All-stop 2 · All-stop + 6-stop express" in page.words("#front-legend")


def test_a_plan_that_no_weights_pick_is_said_to_be_so(explore, brt_run):
    never = int(brt_run.front.query("vehicles == 56 and line_count == 2").id.iloc[-1])
    note = explore(brt_run, f"#plan={never}").words("#triangle-note")
    assert note.startswith(f"No weights would ever pick plan {never}. ")


def test_limits_apply_to_every_view(explore, brt_run):
    page, front = explore(brt_run, f"#plan={len(brt_run)}"), brt_run.front
    page.check("#limit-beats")
    page.fill("#limit-vehicles-slider", "70")
    page.fill("#limit-load", "560")
    left = front[data_of(brt_run).beats_baseline].query("vehicles <= 70 and peak_load <= 560")
    assert page.chosen == brt_run.pick(max_vehicles=70, max_load=560, beats_baseline=True).id
    assert page.words("#limits-note") == f"{len(left)} of 648 plans left."
    assert page.words("#table-place").endswith(f"of {len(left)}")
    for chart in ("#time-buses", "#deviation-buses", "#deviation-time"):
        assert page.plotted(chart) == len(left) + 1
    families = left.groupby(left.plan.str.replace(r"x\d+", "", regex=True)).vehicles
    spans = [
        f"{low}–{high}" if low < high else f"{low}"
        for low, high in families.agg(["min", "max"]).values
    ]
    assert sorted(page.locator("#families [data-heading=Buses]").all_inner_texts()) == sorted(spans)
    assert "Within the limit of 560" in page.words("#tiles")


@pytest.mark.parametrize(
    ("address", "why"),
    [
        ("#vehicles=10", "No plan has at most 10 buses. The nearest has 18 buses."),
        ("#load=436.04", "at most 436.04 riders on a bus. The nearest has 437 riders"),
        ("#beats=1&lines=1", "(better than the baseline on all three). The nearest has 2 lines."),
    ],
)
def test_limits_that_leave_nothing_say_so(explore, brt_run, address, why):
    page = explore(brt_run, address)
    assert page.words("#sentence") == "No plan keeps these limits." and page.is_hidden("#plan")
    assert why in page.words("#limits-note")
    page.click("#clear-limits")
    assert page.chosen == brt_run.pick().id and page.plotted("#load-up") > 0


def test_a_limit_that_is_no_number_above_zero_is_not_taken_in_silence(explore, brt_run):
    page = explore(brt_run)
    page.fill("#limit-vehicles", "-3")
    assert "not applied" in page.words("#limits-note") and page.state("left.length") == 648
    page.fill("#limit-vehicles", "60")
    page.fill("#limit-vehicles", "60.5")
    assert "still 60 buses" in page.words("#limits-note")
    assert "vehicles=60.5" in explore(brt_run, "#vehicles=60.5").words("#notices")


@pytest.mark.parametrize("address", ["", "#lines=2"])
@pytest.mark.parametrize("typed", ["-3", "1e"])
def test_clear_clears_a_limit_that_is_in_error(explore, brt_run, address, typed):
    page = explore(brt_run, address)
    for _ in range(2):
        page.locator("#limit-vehicles").press_sequentially(typed)
        page.click("#clear-limits")
        assert page.words("#limits-note") == f"{len(brt_run)} of {len(brt_run)} plans left."
        assert page.locator("#limit-vehicles:valid").input_value() == ""
        assert page.is_disabled("#clear-limits")


def test_the_least_load_that_the_page_names_is_a_limit_that_a_plan_keeps(explore, brt_run):
    page, least = explore(brt_run), math.ceil(brt_run.front.peak_load.min())
    page.fill("#limit-load", str(least - 1))
    assert f"The nearest has {least} riders on a bus." in page.words("#limits-note")
    page.press("#limit-load-slider", "End")
    page.press("#limit-load-slider", "Home")
    assert page.input_value("#limit-load") == str(least)
    assert page.chosen == brt_run.pick(max_load=least).id
    assert f"{least} riders on a bus Within the limit of {least}" in page.words("#tiles")


def test_the_controls_call_the_vehicles_what_the_corridor_does(explore, brt_run):
    run = changed(brt_run, corridor=replace(brt_run.corridor, vehicle="tram"))
    page = explore(run, "#load=5", webgl=True, width=390)
    assert "at most 5 riders on a tram" in page.words("#limits-note")
    page.click("#clear-limits")
    page.centred("#front-3d")
    page.wait_for_selector("#front-3d canvas")
    page.press("#front-3d", "+")
    page.wait_for_selector("#in-view:has-text('trams')")
    assert page.locator("#front-3d").evaluate("box => box.layout.scene.xaxis.title.text") == "Trams"
    assert "Save trams" in page.words("#presets") and "Trams %" in page.words("#typed")


def test_a_choice_outlasts_the_typing_of_a_limit(explore, brt_run):
    wanted = id_of(brt_run, "1-23x24")
    page = explore(brt_run, f"#plan={wanted}")
    page.locator("#limit-vehicles").press_sequentially("70")
    assert page.chosen == wanted
    page.fill("#limit-vehicles", "18")
    assert page.words("#reason") == (
        "The only plan within your limits (at most 18 buses), whatever the weights. "
        f"Plan {wanted}, chosen by hand, is outside your limits."
    )


def test_a_zoom_has_no_half_buses_and_only_its_button_ends_it(explore, brt_run):
    page = explore(brt_run)
    chart, ticks = page.locator("#time-buses"), page.locator("#time-buses .xtick")
    chart.scroll_into_view_if_needed()
    whole, box = ticks.all_text_contents(), chart.bounding_box()
    right, bottom = box["x"] + box["width"], box["y"] + box["height"]
    page.mouse.move(right - 85, bottom - 110)
    page.mouse.down()
    page.mouse.move(right - 50, bottom - 50, steps=5)
    page.mouse.up()
    page.wait_for_selector("#unzoom")
    near = ticks.all_text_contents()
    assert near != whole and all(tick.isdigit() for tick in near)
    chart.dblclick()
    assert page.settled() and ticks.all_text_contents() == near
    page.click("#unzoom")
    assert ticks.all_text_contents() == whole


def test_a_close_up_that_leaves_out_the_chosen_plan_says_so(explore, brt_run):
    page, ring = explore(brt_run, "#close=1"), "#time-buses-marks .chosen"
    assert "outside" not in page.words("#front-legend") and page.is_visible(ring)
    page.click("text=Save buses")
    assert "outside this close-up" in page.words("#front-legend") and page.is_hidden(ring)
    page.uncheck("#close-up")
    assert "outside" not in page.words("#front-legend") and page.is_visible(ring)


def test_the_table_sorts_and_chooses(explore, brt_run):
    page = explore(brt_run)
    page.click("#table-head >> text=Peak load")
    page.click("#table-next")
    page.click("#table-body button")
    assert page.chosen == brt_run.front.sort_values("peak_load").id.iloc[10]
    assert page.words("#table-place") == "11–20 of 648"


def test_the_search_is_folded_away(explore, brt_run):
    page = explore(brt_run)
    assert page.is_hidden("#settings")
    page.click("text=How the search went")
    page.wait_for_selector("#convergence .point")
    assert "gens 20" in page.words("#settings") and page.plotted("#convergence") > 20
