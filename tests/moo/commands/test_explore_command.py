"""`moo explore`. The page itself is tested in a browser, under explorer/."""

import json
import re

import pytest


def data_of(page):
    text = page.read_text(encoding="utf-8")
    return json.loads(re.search(r'<script id="data"[^>]*>(.*?)</script>', text)[1])


@pytest.fixture
def opened(monkeypatch):
    """The addresses that a browser was asked to open."""
    addresses = []
    monkeypatch.setenv("DISPLAY", "a test's")
    monkeypatch.setattr("webbrowser.open", lambda address: not addresses.append(address))
    return addresses


def test_it_rebuilds_the_page_and_opens_it(cli, run_copy, opened):
    page = run_copy / "explorer.html"
    written = page.read_bytes()
    page.unlink()
    assert cli("explore", "--run", run_copy).code == 0
    assert page.read_bytes() == written and opened == [page.as_uri()]


def test_with_no_display_it_says_which_file_to_open(cli, run_copy, opened, monkeypatch):
    monkeypatch.setattr("sys.platform", "linux")
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"):
        monkeypatch.delenv(name, raising=False)
    said = cli("explore", "--run", run_copy)
    assert "explorer.html" in said.out and "No browser" in said.err and opened == []


def test_another_file_is_not_overwritten_unasked(cli, run_copy, tmp_path, opened):
    words = ("explore", "--run", run_copy, "--no-open", "--out", "mine.html")
    (tmp_path / "mine.html").write_text("mine")
    assert "--force" in cli(*words).refusal and (tmp_path / "mine.html").read_text() == "mine"
    assert cli(*words, "--force").code == 0 and opened == []
    assert data_of(tmp_path / "mine.html")["folder"] == str(run_copy)


@pytest.mark.parametrize(("plan", "why"), [("1-9x3", "no station 9"), ("1,6x3", "no way to go")])
def test_a_bad_plan_leaves_the_page_as_it_was(cli, run_copy, plan, why):
    before = (run_copy / "explorer.html").read_bytes()
    assert why in cli("explore", "--run", run_copy, "--no-open", "--plan", plan).refusal
    assert (run_copy / "explorer.html").read_bytes() == before


def own_plans(page):
    return [plan["text"] for plan in data_of(page)["own"]]


def test_earlier_plans_are_kept_in_their_order_until_they_are_dropped(cli, run_copy):
    words, page = ("explore", "--run", run_copy, "--no-open"), run_copy / "explorer.html"
    assert cli(*words, "--plan", "1-6x9", "--plan", "1-6@7.5").err == ""
    said = cli(*words, "--plan", "1-6x4 1,6x3", "--plan", "1-6x9")
    assert own_plans(page) == ["1-6x9", "1-6@7.5", "1-6x4 1,6x3"]
    assert "Kept the 2 plans added before: 1-6x9; 1-6@7.5." in said.err
    cli(*words, "--out", "mailed.html")
    assert own_plans(run_copy.parent / "mailed.html") == own_plans(page)
    said = cli(*words, "--drop-plans", "--plan", "1-6x5")
    assert own_plans(page) == ["1-6x5"] and "Left out the 3 plans added before" in said.err


def test_plans_on_a_page_of_other_stations_are_dropped_by_name(cli, brt_run, run_copy, tmp_path):
    words = ("--no-open", "--out", "page.html", "--force")
    cli("explore", "--run", run_copy, *words, "--plan", "1-6x9")
    said = cli("explore", "--run", brt_run.path, *words)
    assert own_plans(tmp_path / "page.html") == [] and "dropped: 1-6x9." in said.err


def test_a_search_that_replaces_the_run_names_the_plans_that_go_with_it(cli, run_copy):
    cli("explore", "--run", run_copy, "--no-open", "--plan", "1-6x9")
    said = cli("front", "--run", run_copy, "--method", "exact", "--out", run_copy, "--force")
    assert said.code == 0 and "dropped: 1-6x9." in said.err
