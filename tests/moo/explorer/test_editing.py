"""Amending a plan on the strip map, by mouse, finger and keys."""

import pytest

import moo
from tests.moo.browser import id_of
from tests.moo.explorer.crowded_runs import BRT_PLANS, brt_crowded
from tests.moo.explorer.editor import effects, opened, own, shown, stop
from tests.moo.explorer.typed_days import day_run, random_day
from tests.moo.explorer.typed_runs import run_of
from tests.moo.typed_runs import TIMETABLE, typed_run, with_baseline

PICK = "1-23x42 1,6,9,15,17,23x34"
NO_NUMBER = ("NaN", "undefined", "null", "Infinity", "∞")


def test_a_click_adds_a_stop_and_every_view_follows(explore, brt_run):
    page = opened(explore(brt_run))
    page.click(stop(1, 8))
    known = moo.evaluate("1-23x42 1,6,8,9,15,17,23x34", brt_run)
    assert shown(page) == known.plan and page.is_checked(stop(1, 8))
    tiles = page.words("#tiles")
    assert f"{known.mean_trip_min:.2f} minutes" in tiles and f"{known.vehicle_km:,.0f}" in tiles
    assert f"riders aboard from {known.peak.from_station}" in page.words("#load-note")
    assert "% from the front: plan" in page.words("#reason")
    change = known.travel_time - brt_run.pick().travel_time
    assert f"Against plan {brt_run.pick().id}: +{change:.0f} passenger-" in page.words(
        "#edit-tools"
    )
    assert page.plotted("#time-buses") == len(brt_run) + 2
    assert page.locator("#time-buses-marks .mark").all_text_contents() == ["E", ""]
    given = explore(brt_run, "#plan=own1", plans=[known.plan])
    for part in ("#shares", "#largest-losses", "#stations-body", "#load-note", "#reason"):
        assert page.words(part) == given.words(part)


def test_each_kind_of_edit_and_undo_and_redo(explore, brt_run):
    page, texts = opened(explore(brt_run)), [PICK]

    def then(text):
        assert shown(page) == text
        texts.append(text)

    page.check("#one-way")
    page.click(stop(3, 9))
    then("1-23x42 1,6,9,15,17,23/1,6,15,17,23x34")
    page.click(stop(2, 23))  # An end goes in both directions.
    then("1-23x42 1,6,9,15,17/1,6,15,17x34")
    page.select_option("[data-key=first1]", "2")
    then("1-23x42 3,6,9,15,17/3,6,15,17x34")
    page.click("[data-key=step0-0-0]")
    then("1-23x41 3,6,9,15,17/3,6,15,17x34")
    page.fill("[data-key=amount1-0]", "20")
    page.keyboard.press("Enter")
    page.frames()
    then("1-23x41 3,6,9,15,17/3,6,15,17x20")
    page.check("#measure-headway")
    page.click("[data-key=step1-0-0]")
    then("1-23@4min 3,6,9,15,17/3,6,15,17x20")
    page.click("[data-key=remove1]")
    then("1-23@4min")
    page.click("#add-line")
    then("1-23@4min 1,23x12")
    assert [line.frequency >= 8 for line in moo.evaluate(texts[-1], brt_run).lines] == [True] * 2
    for text in texts[-2::-1]:
        page.click("#undo")
        assert shown(page) == text
    assert page.chosen == id_of(brt_run, PICK) and page.is_disabled("#undo")
    for text in texts[1:]:
        page.keyboard.press("Control+Shift+Z")
        assert shown(page) == text


def test_a_local_line_that_is_lengthened_stays_local(explore, brt_run):
    page = opened(explore(brt_run, own("1-23x42 6-9x10")))
    page.select_option("[data-key=last1]", "11")
    assert shown(page) == "1-23x42 6-12x10"
    page.click(stop(1, 15))
    assert shown(page) == "1-23x42 6-12,15x10"


def test_lines_keep_their_rows_when_their_labels_change(explore, brt_run):
    page = opened(explore(brt_run, own("1-23x40 1,6,23x18 1,9,23x18")))
    page.click(stop(2, 3))
    assert shown(page) == "1-23x40 1,3,9,23x18 1,6,23x18"
    assert page.is_checked(stop(2, 3)) and page.get_attribute(stop(2, 3), "aria-label")[:2] == "L2"


def test_an_edit_that_cannot_be_made_says_why_and_changes_nothing(explore, small_run):
    page = opened(explore(small_run, own("1-6x9 1-3,5,6x4 1,6x3")))
    for act, why in (
        (lambda: page.click(stop(1, 4)), "L2 would be the same line as L1."),
        (lambda: page.click(stop(2, 6)), "A line needs two stops."),
        (lambda: page.fill("[data-key=amount0-0]", "2.5"), "give a whole number of buses"),
        (lambda: page.fill("[data-key=amount0-0]", "0"), "L1 would never run."),
    ):
        act()
        page.keyboard.press("Tab")
        assert why in page.frames().words("#edit-note")
        assert shown(page) == "1-6x9 1-3,5,6x4 1,6x3"
    assert page.input_value("[data-key=amount0-0]") == "9"


def test_values_on_the_way_to_the_last_are_no_edits_and_no_click_is_lost(explore, brt_run):
    page = opened(explore(brt_run, own("1-23x42 1,6,10x9")))
    for _ in range(4):
        page.press("[data-key=last1]", "ArrowDown")
    assert shown(page) == "1-23x42 1,6,10,14x9"
    page.fill("[data-key=amount0-0]", "")
    page.keyboard.type("40")
    page.click(stop(1, 3), delay=100)
    assert shown(page) == "1-23x40 1,3,6,10,14x9"
    for text in ("1-23x40 1,6,10,14x9", "1-23x42 1,6,10,14x9", "1-23x42 1,6,10x9"):
        page.click("#undo")
        assert shown(page) == text


def test_slow_figures_leave_the_map_working_and_are_waited_for_in_print(explore):
    run = run_of(brt_crowded(), BRT_PLANS[:1])
    page = opened(explore(run, own(BRT_PLANS[1], name="Ours")))
    # With a clock that races, no work is ever done at once.
    meanwhile = page.evaluate("""() => {
      const [real, at] = [performance.now, key => document.querySelector(`[data-key=${key}]`)];
      let time = performance.now();
      performance.now = () => time += 100;
      for (const key of ["stop1-10", "stop1-7"])
        at(key).dispatchEvent(new MouseEvent("click", { bubbles: true }));
      const seen = [at("stop1-7").ariaChecked, explorer.state.chosen.text, window.pin.disabled];
      performance.now = real;
      dispatchEvent(new Event("beforeprint"));
      return [...seen, document.getElementById("decision").textContent];
    }""")
    known = moo.evaluate("1-23x42 1,6,8,9,11,15,17,23x34", run)
    assert meanwhile[:3] == ["true", BRT_PLANS[1], True]
    assert f"{known.mean_trip_min:.2f}" in meanwhile[3] and "8 stops" in meanwhile[3]
    assert (shown(page), page.state("chosen.label")) == (known.plan, "Ours")


def test_rebalancing_ends_when_the_editor_is_closed(explore, brt_run):
    page = opened(explore(brt_run, own("1-23x58 1,8,23x18")))
    page.evaluate("for (const id of ['rebalance', 'amend', 'amend']) window[id].click()")
    assert page.words("#rebalance") == "Rebalance" and shown(page) == "1-23x58 1,8,23x18"


def test_the_keyboard_alone_edits(explore, brt_run):
    page = explore(brt_run)
    page.press("#amend", "Enter")
    page.press("#both-ways", "Tab")
    for key in ("ArrowDown", "Shift+ArrowRight", "ArrowRight", "ArrowLeft", "Space"):
        page.keyboard.press(key)
    assert shown(page) == "1-23x42 1,6,9,11,15,17,23x34"
    assert "Drop Instituto Mauá\u200e from L2" in page.words("#tip")
    page.keyboard.press("Enter")
    assert shown(page) == PICK and "On the front." in page.words("#reason")
    page.keyboard.press("Control+z")
    assert shown(page) == "1-23x42 1,6,9,11,15,17,23x34"


def test_a_tap_edits_and_a_swipe_only_scrolls(explore, brt_run):
    page = explore(brt_run, touch=True, width=390)
    page.tap_on("#amend")
    page.tap_on(stop(1, 20))
    assert shown(page) == "1-23x42 1,6,9,15,17,20,23x34"
    box, before = page.centred(stop(1, 19)), page.evaluate("scrollY")
    assert min(box["width"], box["height"]) >= 24
    page.swipe([(box["x"] + 9, box["y"] + 9 - step) for step in range(0, 120, 20)])
    assert shown(page) == "1-23x42 1,6,9,15,17,20,23x34" and page.evaluate("scrollY") > before
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_stop_stays_under_the_pointer_while_the_answer_grows_and_shrinks(explore, brt_run):
    page = opened(explore(brt_run))
    box, heights = page.locator(stop(0, 5)).bounding_box(), set()
    for _ in range(3):
        page.mouse.click(box["x"] + 9, box["y"] + 9)
        assert page.frames().locator(stop(0, 5)).bounding_box() == pytest.approx(box, abs=1)
        heights.add(page.locator("#answer").bounding_box()["height"])
    assert len(heights) > 1


def test_each_stop_shows_what_a_click_would_do(explore, brt_run):
    page = opened(explore(brt_run))
    signs, before = effects(page), brt_run.pick().travel_time
    for station in range(2, 23):
        stops = ",".join(map(str, sorted({1, 6, 9, 15, 17, 23} ^ {station})))
        change = moo.evaluate(f"1-23x42 {stops}x34", brt_run).travel_time - before
        assert signs[f"stop1-{station - 1}"] == f"{change:+.0f}".replace("-", "−")
    assert signs["stop0-4"] == "✕"
    page.hover(stop(0, 5))
    assert "Riders are stranded" in page.words("#tip")
    page.click(stop(0, 5))
    assert effects(page)["stop0-4"] == "✓"


def test_an_unfinished_plan_keeps_the_page_and_says_what_it_lacks(explore, brt_run):
    page = opened(explore(brt_run))
    page.click(stop(0, 5))
    demand = brt_run.corridor.demand
    stranded = f"{demand[4].sum() + demand[:, 4].sum():,.0f} riders an hour"
    assert f"Unfinished: {stranded} have no way to go." in page.words("#reason")
    assert "Senador Vergueiro" in page.words("#faults") and "station 5" not in page.words("#faults")
    known = moo.evaluate(shown(page), brt_run)
    assert f"{known.vehicle_km:,.0f} an hour" in page.words("#tiles")
    assert page.is_visible("#load-up") and page.is_visible("#time-buses")
    assert stranded in page.words("#gains") and not page.is_visible("#gains-matrix")
    assert page.is_disabled("#pin") and not any(word in page.words("body") for word in NO_NUMBER)
    page.click("#undo")
    assert page.settled().is_visible("#gains-matrix") and not page.is_visible("#faults")


def test_a_day_is_stepped_by_period_and_may_have_an_empty_one(explore):
    run = day_run(random_day(2, model="strategies"), ["1-7x9,12,8,5"])
    page = opened(explore(run, own("1-7x9,12,8,1 1,4,7@0,10min,0,0")))
    page.check("#measure-headway")
    page.click("[data-key=step0-1-2]")
    page.click("[data-key=step0-1-1]")
    assert shown(page) == "1-7x9,12,8,1 1,4,7@0,7.5min,60min,0"
    assert "7.5 min" in page.words("#service-table")
    page.check("#measure-vehicles")
    page.click("[data-key=step0-0-3]")
    assert shown(page) == "1-7x9,12,8,0 1,4,7@0,7.5min,60min,0"
    assert "No line runs (in Night)." in page.words("#faults")
    page.select_option("#plan-period", index=4)
    assert "not running" in page.settled().text_content("#strip-map")
    assert not any(word in page.words("body") for word in NO_NUMBER)


def test_the_baseline_can_be_amended_though_its_lines_run_one_way(explore, commuter):
    run = typed_run(with_baseline(commuter, TIMETABLE, model="strategies"), "1-6x9")
    page = opened(explore(run, "#plan=baseline"))
    page.click(stop(5, 4))
    assert shown(page) == "/1-6@2 /1,2,5,6@1 /2-5@1.5 1-6/@3 1,3,6/@2 1,4,6/@1"
    assert "runs one way" in page.words("#faults") and "5 more lines" in page.words("#faults")
    page.click("#rebalance")
    assert shown(page) and "one way" in page.words("#edit-note")
    page.click("[data-key=back3]")
    assert " 1-6@3 " in shown(page) and not page.is_visible("[data-key=back3]")


def test_a_baseline_that_is_replaced_in_one_period_can_be_amended_and_evaluated(explore):
    run = day_run(random_day(4, "1-7@6,0,4,2"), ["1-7x7,9,6,6"])
    page, baseline = opened(explore(run, "#plan=baseline")), run.pick().baseline
    assert baseline.plan in page.text_content("#command")
    page.click(stop(0, 3))
    page.click(stop(0, 3))
    again = moo.evaluate(shown(page), run)
    assert again.travel_time == pytest.approx(baseline.travel_time)
    assert again.vehicle_hours == baseline.vehicle_hours


@pytest.mark.parametrize("keys", [["Backspace", "Backspace"], ["Backspace", ".", "5"]])
def test_a_refused_number_leaves_none_that_was_typed_on_the_way(explore, brt_run, keys):
    page = opened(explore(brt_run))
    box = page.locator("[data-key=amount0-0]")
    box.fill("40")
    for key in ("Enter", "End", *keys, "Tab"):
        box.press(key)
    assert shown(page) == PICK.replace("x42", "x40") and box.input_value() == "40"
    assert page.locator("#edit-note.alert").inner_text()
    page.click("#undo")
    assert shown(page) == PICK


def test_a_line_that_states_too_few_vehicles_is_said_to(explore, brt_run):
    page = opened(explore(brt_run, "#plan=baseline"))
    page.click(stop(2, 15))
    (notice,) = (n for n in moo.evaluate(shown(page), brt_run).notices if "this plan needs" in n)
    assert notice.replace("this plan", "it").replace("vehicles", "buses") in page.words("#reason")


def test_rebalance_gives_the_commands_plan_and_can_be_undone(explore, brt_run):
    typed = "1-23x58 1,8,11,15,23x18"
    page = opened(explore(brt_run, own(typed, weights="0.6,0.3,0.1")))
    page.click("#rebalance")
    known = moo.evaluate(typed, brt_run, weights="0.6,0.3,0.1", rebalance=True)
    assert shown(page) == known.plan != typed
    assert "the best service for these lines" in page.words("#edit-note")
    page.click("#undo")
    assert shown(page) == typed


def test_the_nearest_plan_is_no_worse_and_its_differences_are_marked(explore, brt_run):
    typed = "1-23x42 1,6,8,9,17,23x34"
    page = opened(explore(brt_run, own(typed)))
    page.click("#show-nearest")
    known, front = moo.evaluate(typed, brt_run), brt_run.front
    no_worse = front[
        (front.travel_time <= known.travel_time) & (front.deviation <= known.deviation)
    ]

    def apart(plan):
        express = moo.evaluate(plan, brt_run).lines[1].stops
        return len({*express} ^ {1, 6, 8, 9, 17, 23})

    said = page.words("#nearest")
    marks = page.locator("#strip-map :is(.added, .dropped)").count()
    assert "also stops at Cerâmica" in said and "skips Fundação do ABC" in said
    page.click("#nearest button")
    assert shown(page) in set(no_worse.plan) and f"Plan {page.chosen} is the plan" in said
    assert marks == apart(shown(page)) == min(map(apart, no_worse.plan))
    assert page.words("#nearest") == "This plan is on the front."
    page.click("#undo")
    assert shown(page) == typed


def test_no_plan_is_nearest_to_one_that_beats_the_front(explore, brt_run):
    page = opened(explore(brt_run, own("1-23x90")))
    page.click("#show-nearest")
    assert "No plan of the front is as good" in page.words("#nearest")
    assert page.words("#faults") == "It needs 90 buses, and the fleet is 76."
