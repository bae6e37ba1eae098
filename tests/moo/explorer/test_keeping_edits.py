"""Naming, pinning and comparing edited plans, and taking them elsewhere."""

import shlex
from urllib.parse import parse_qs, urlsplit

from pytest import approx

import moo
from tests.moo.explorer.editor import opened, own, shown, stop
from tests.moo.explorer.test_sharing import HOSTILE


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
