"""Naming, pinning and comparing edited plans, and taking them elsewhere."""

import shlex
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest
from pytest import approx

import moo
from tests.moo.explorer.editor import opened, own, shown, stop
from tests.moo.explorer.test_sharing import HOSTILE
from tests.moo.typed_runs import TIMETABLE, typed_run, with_baseline

SAMPLES = Path(__file__).parents[1] / "format_2"
CROWDED, DAY = SAMPLES / "crowding" / "run", SAMPLES / "day-run"


def test_a_link_restores_an_edit_its_name_and_the_pinned_ones(explore, brt_run):
    page, name = opened(explore(brt_run)), f"{HOSTILE[0]} &=#%+é"
    page.click("#pin")
    page.click(stop(1, 8))
    page.click("#pin")
    page.click(stop(1, 15))
    page.fill("#plan-name", name)
    page.click("#pin")
    page.click("#amend")
    before, address = page.words("main"), urlsplit(page.url).fragment
    assert parse_qs(address)["own"] == ["1-23x42 1,6,8,9,17,23x34"]
    again = explore(brt_run, f"#{address}")
    labels = [f"Plan {brt_run.pick().id}", "Edit 1", name]
    assert again.state("pins.map(plan => plan.label)") == labels
    assert again.words("main") == before and again.words("#pin") == "Unpin"
    assert again.locator("main img").count() == 0


def test_pinned_plans_say_where_they_differ_by_name(explore, brt_run):
    edits = {"edit1": "1-23x42 1,6,9,15,17,23x34", "edit2": "1-23x40 1,6,8,9,15/1,6,15x34 3-9x2"}
    page = explore(brt_run, own("1-23x76", pins="edit1,edit2", name1="Ours", **edits))
    edit, baseline = (
        text.replace("\u200e", "").split("\n")
        for text in page.locator(".differences").all_inner_texts()
    )
    assert edit == [
        "Against “Ours”",
        "L1 runs every 3.3 min, 40 buses (against every 3.1 min, 42 buses).".replace(
            " min", "\xa0min"
        ),
        "L2 runs from Terminal São Bernardo to Cerâmica; also stops at Fundação do ABC going up; "
        "skips Afonsina going down.",
        "L3 is a further line, which stops at every station from Aldino Pinotti to Afonsina.",
    ]
    assert "L2 also stops at Instituto Mauá and Terminal Tamanduateí" in baseline[2]


@pytest.mark.parametrize(
    ("run", "first", "second", "said"),
    [
        (CROWDED, "1-5x6 1,5x2", "1-5x6 1,3,5x2", "L2 also stops at "),
        (CROWDED, "1-5x6 1,5@10min", "1-5x6 1,3,5@11min", "; runs every 11\xa0min"),
        (DAY, "1-3x4,3,1", "1-3@10min,7.56min,20.67min", "L1 has another service in AM peak."),
    ],
)
def test_pins_say_only_what_was_changed(explore, run, first, second, said):
    page = explore(moo.load_run(run), own(first, pins="edit1,edit2", edit1=first, edit2=second))
    (only,) = page.locator(".differences").first.locator("li").all_inner_texts()
    assert said in only


def test_pins_are_compared_though_the_first_is_a_baseline_of_many_lines(explore, commuter):
    trains = f"{TIMETABLE} 1,2,6/@1"
    run = typed_run(with_baseline(commuter, trains, model="strategies"), "1-6x9")
    page = explore(run, own("1-6x9", pins="baseline,edit1,edit2", edit1="1-6x8", edit2="1-6x7"))
    assert "7 buses (against" in page.words(".differences")


def test_two_pins_never_come_to_share_a_name(explore, brt_run):
    page = opened(explore(brt_run, own("1-23x60", name="Ours")))
    for control in ("[data-key=step1-0-0]", "#pin", "#undo", "[data-key=step0-0-0]", "#pin"):
        page.click(control)
    assert page.state("pins.map(pin => pin.name + pin.text)") == ["Ours1-23x61", "Ours 21-23x59"]


def test_a_name_for_an_edit_that_is_being_worked_out_leaves_the_pin_before_it(explore, brt_run):
    page = opened(explore(brt_run, own("1-23x60", name="A")))
    page.click("#pin")
    was_pending = page.evaluate("""() => {
        let late = 0;
        const now = performance.now.bind(performance);
        performance.now = () => now() + (late += 100);
        document.querySelector("[data-key=step1-0-0]").click();
        delete performance.now;
        const [box, pending] = [document.getElementById("plan-name"), explorer.state.pending];
        box.value = "B";
        box.dispatchEvent(new Event("input"));
        return Boolean(pending);
    }""")
    assert was_pending and shown(page) == "1-23x61"
    assert (page.state("chosen.name"), page.state("pins.map(pin => pin.name)")) == ("B", ["A"])


def test_an_edit_is_listed_when_undo_or_the_nearest_plan_takes_its_place(explore, brt_run):
    page = opened(explore(brt_run))
    page.click(stop(1, 8))
    page.evaluate("hash => { location.hash = hash; }", own("1-23x50 1,9,23x20", name="Mailed"))
    page.wait_for_function("explorer.state.chosen.name === 'Mailed'")
    page.click("#undo")
    assert page.locator("#own-plans button").all_inner_texts() == ["Mailed"]
    page.click(stop(1, 3))
    page.fill("#plan-name", "Ours")
    page.click("#show-nearest")
    page.click("[data-key=take]")
    assert page.locator("#own-plans button").all_inner_texts()[-2:] == ["Mailed", "Ours"]


def test_parts_of_an_address_that_choose_nothing_are_named(explore, brt_run):
    page = explore(brt_run, own("1-23x50", plan="baseline", edit1="1-23x51", name2="B"))
    assert shown(page) == "1-23x50"
    assert "edit1=1-23x51, plan=baseline, name2=B." in page.words("#notices")


def test_an_edit_is_not_lost_when_the_weights_choose_another_plan(explore, brt_run):
    page = opened(explore(brt_run))
    page.click(stop(1, 8))
    edited = shown(page)
    page.click("text=Nearest ideal")
    assert shown(page) == "1-23x76" and "own=" not in page.url
    page.click("#undo")
    assert shown(page) == edited
    page.click("text=Nearest ideal")
    page.click("#own-plans >> text=Edited plan")
    assert shown(page) == edited


def test_unpinned_edits_and_one_from_a_link_stay_within_reach(explore, brt_run):
    edits = {"edit1": "1-23x60", "name1": "A", "edit2": "1-23x61", "name2": "B"}
    page = opened(explore(brt_run, own("1-23x62", pins="edit1,edit2", **edits)))
    for _ in range(2):
        page.settled().click("#pins >> text=Unpin")
    page.click("text=Nearest ideal")
    assert page.locator("#own-plans button").all_inner_texts() == ["A", "B", "Edited plan"]
    page.click("#undo")
    assert shown(page) == "1-23x62"


def test_a_pinned_edit_has_its_name_however_it_is_reached(explore, brt_run):
    page = opened(explore(brt_run, own("1-23x60")))
    for control in ("[data-key=step1-0-0]", "[data-key=step0-0-0]", "#pin", "#undo", "#undo"):
        page.click(control)
    assert (shown(page), page.state("chosen.label")) == ("1-23x60", "Edit 1")


def test_an_own_plan_that_cannot_be_read_is_named_and_left_out(explore, brt_run):
    page = explore(brt_run, own("1-24x10", vehicles="70", pins="edit1,2", edit1="1-5x9"))
    assert "own=1-24x10, pins=edit1." in page.words("#notices")
    assert page.chosen == brt_run.pick(max_vehicles=70).id


def test_the_commands_evaluate_and_export_the_edit(explore, small_run, cli, tmp_path):
    run = small_run.save(tmp_path / "run")
    page = opened(explore(run, own("1-6x9 1,6@6min"), path=run.path / "explorer.html"))
    page.check("#one-way")
    page.click(stop(2, 3))
    known = moo.evaluate("1-6x9 1,3,6/1,6@6min", run)
    got = cli(*shlex.split(page.words("#command"))[1:], "--json").json
    assert (got["plan"], got["travel_time"]) == (
        known.plan,
        approx(page.state("chosen.travelTime")),
    )
    exported = cli(*shlex.split(page.words("#export-command"))[1:])
    assert exported.code == 0 and known.plan in exported.out and [*tmp_path.glob("*.xlsx")]
    assert "Buses an hour up" in page.words("#stations-head")
