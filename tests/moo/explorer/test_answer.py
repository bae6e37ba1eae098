"""The page's answer: fewer lines, what further ones buy, hidden plans, loads and links."""

import random
import re
import shlex
from dataclasses import replace

import numpy as np
import pytest

import moo
from moo.api import data_of
from moo.runs.picking import Filters, rows_within
from problems.domain.plan import kind_of_stops
from tests.moo.changed_runs import changed

pytestmark = pytest.mark.usefixtures("brief_search")

ANSWER = """() => [explorer.state.chosen?.id ?? null, explorer.state.left.map(plan => plan.id),
  ...["hidden-plans", "simpler"].map(id => document.getElementById(id).textContent)]"""


def answer_at(page, **address):
    parts = "&".join(f"{name}={value}" for name, value in address.items() if value is not None)
    page.evaluate(
        "to => new Promise(done => { addEventListener('hashchange', done); location.hash = to })",
        parts,
    )
    return page.evaluate(ANSWER)


def without_fewer_lines(run):
    data = data_of(run)
    outcome = replace(data.outcome, fewer_lines=())
    return changed(run, columns=data.front, fewer=0, outcome=outcome)


@pytest.mark.parametrize("older", [False, True])
def test_the_page_answers_as_pick_does(explore, small_run, older):
    run = without_fewer_lines(small_run) if older else small_run
    page, data, rng, seen = explore(run), data_of(run), random.Random(1), set()
    for _ in range(60):
        weights = tuple(rng.random() for _ in range(3))
        limits = {
            "vehicles": rng.randint(5, 14),
            "lines": rng.choice([None, 1, 2]),
            "load": rng.choice([None, round(rng.uniform(60, 200), 1)]),
        }
        filters = {f"max_{name}": most for name, most in limits.items()}
        filters["beats_baseline"] = limits["beats"] = int(rng.random() < 0.2)
        chosen, left, hidden, simpler = answer_at(
            page, weights=",".join(map(str, weights)), **limits
        )
        try:
            picked = run.pick(weights, **filters)
        except moo.NoPlanError:
            assert chosen is None
            continue
        assert (chosen, bool(hidden)) == (picked.id, "better plans" in str(picked.notices))

        rows = rows_within(data, weights, Filters(**filters))
        kept = data.figures[rows]
        beaten = [(kept <= plan).all(axis=1).sum() > 1 for plan in kept]
        assert left == [row + 1 for row, out in zip(rows, beaten, strict=True) if not out]

        rung = re.findall(r"\(id (\d+)\) is about as good", str(picked.notices))
        assert re.findall(r"about as good: Plan (\d+)", simpler) == rung
        seen |= {("fewer", picked.id > len(run)), ("hidden", bool(hidden)), ("simpler", bool(rung))}
    assert {name for name, met in seen if met} == (
        {"hidden"} if older else {"fewer", "hidden", "simpler"}
    )


def test_it_says_what_each_further_line_buys_and_offers_the_simpler_plan(explore, small_run):
    one, two, three = (small_run.pick("1,0,0", max_lines=lines) for lines in (1, 2, 3))
    page = explore(small_run, "#weights=1,0,0")
    gains = [1 - two.travel_time / one.travel_time, 1 - three.travel_time / two.travel_time]
    said = page.words("#line-gains")
    assert said.startswith(f"With 14 buses, a second line buys {gains[0]:.2%} less travel time")
    assert f"a third line buys {gains[1]:.2%} less travel time" in said and 0 < gains[1] < 0.01
    assert f"A simpler plan is about as good: Plan {two.id}," in page.words("#simpler")
    assert two.plan in page.words("#simpler")
    page.click("#simpler button")
    assert page.chosen == two.id and page.is_hidden("#simpler")
    assert page.words("#reason").startswith("Chosen by hand from the front of up to 2 lines.")
    assert "No plan beats it" not in page.words("#controls")
    answer_at(page, weights="1,0,0", load=round(max(two.peak_load, three.peak_load) - 0.1, 1))
    assert page.chosen and page.is_hidden("#line-gains")
    assert explore(without_fewer_lines(small_run)).is_hidden("#line-gains")


def test_the_front_of_fewer_lines_has_colours_of_its_own(explore, small_run):
    page = explore(small_run, "#lines=2")
    colours = dict(page.state("left.map(plan => [plan.family.number, plan.family.colour])"))
    assert len(set(colours.values())) == min(7, len(colours)) > 1
    assert "from the fronts of fewer lines" in page.words("#limits-note")


def test_a_limit_that_may_hide_plans_gives_the_command_that_finds_them(cli, explore, run_copy):
    page = explore(None, "#weights=0,0,1&load=100", path=run_copy / "explorer.html")
    assert "There may be better plans within your limit on load" in page.words("#hidden-plans")
    _, *words = shlex.split(page.words("#hidden-plans code"))
    assert cli(*words, "--gens", 2, "--pop", 8).code == 0
    assert moo.load_run().corridor == moo.load_run(run_copy).corridor.with_settings(max_load=100)
    assert data_of(moo.load_run()).search.weights == (0, 0, 1)
    assert "at most 100 riders on a bus" in page.words("#reason")


def test_the_page_opens_on_the_plan_that_the_summary_proposed(
    cli, explore, corridor_folder, tmp_path
):
    flags = ("--gens", 2, "--pop", 8, "--weights", "0.2,0.1,0.7", "--out", "run")
    cli("front", "--corridor", corridor_folder(), *flags)
    page = explore(None, path=tmp_path / "run" / "explorer.html")
    assert page.chosen == moo.pick("run", "0.2,0.1,0.7").id != moo.pick("run").id


def test_a_load_is_compared_with_the_baselines_and_the_limit(explore, brt_run):
    tile, page = "#tiles .tile:nth-child(4)", explore(brt_run)
    assert "Capacity not checked. 3% below the baseline's 537" in page.words(tile)
    assert "at most 76 buses, at most 3 lines and at least 8 departures" in page.words("#standing")
    usual = page.get_attribute(tile, "class")
    answer_at(page, weights="0.4,0.2,0.4")
    assert "1,275 riders on a bus ▲ 2.4 times the baseline's 537" in page.words(tile)
    assert page.get_attribute(tile, "class") != usual
    answer_at(page, load=437)
    assert page.words(tile).startswith("Peak load 437 riders on a bus Within the limit of 437.")
    ending, headroom = page.words(tile).split(" Headroom: ")
    assert ending.endswith("the baseline's 537, which breaks the limit")
    assert 0 <= 100 * brt_run.pick(max_load=437).headroom - float(headroom[:-1]) < 0.1


def test_a_link_to_a_plan_of_ones_own_outlives_adding_another(explore, small_run):
    page = explore(small_run, plans=["1-6x9"])
    page.click("#own-plans button")
    address = page.evaluate("location.hash")
    later = explore(small_run, address, plans=["1-6x9", "1-6x4 1,6x3"])
    assert later.state("chosen.text") == "1-6x9" and later.state("unread") == []
    other = explore(small_run, address, plans=["1-6x4 1,6x3", "1-6x9"])
    assert other.state("choice") is None and "another page" in other.words("#notices")


def test_a_link_to_a_plan_with_fewer_lines_needs_the_same_such_plans(explore, small_run):
    data, page = data_of(small_run), explore(small_run, "#lines=1&weights=1,0,0")
    page.click("#pin")
    address = page.evaluate("location.hash")
    assert explore(small_run, address).state("pins.length") == 1
    turned = {
        name: [*cells[: len(data)], *cells[len(data) :][::-1]]
        for name, cells in data.columns.items()
    }
    other = changed(small_run, columns=turned | {"id": data.columns["id"]})
    assert explore(other, address).state("pins.length") == 0


def test_a_line_is_of_the_same_kind_as_in_the_terminal_and_the_exports(explore, small_run):
    page, rng = explore(small_run), np.random.default_rng(1)
    masks = [mask for mask in rng.random((300, 8)) < rng.random((300, 1)) if mask.sum() > 1]
    kinds = [kind_of_stops((np.flatnonzero(mask) + 1).tolist(), 8) for mask in masks]
    assert (
        page.evaluate("masks => masks.map(explorer.kindOf)", [m.tolist() for m in masks]) == kinds
    )
    assert len(set(kinds)) == 6
