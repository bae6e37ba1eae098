"""What the page tells a planner under crowding, and what it leaves out under another model."""

import re
import shlex
from dataclasses import replace

import pytest
from pytest import approx

import moo
from moo.api import data_of
from moo.explorer import explorer_page
from moo.runs.judging import read_plan
from problems.allocation.headroom import headroom
from problems.allocation.operation import operate
from tests.corridors import with_baseline
from tests.moo.explorer.crowded_runs import BRT_PLANS, brt_crowded, worked_out
from tests.moo.explorer.reading import rows
from tests.moo.explorer.test_sharing import downloaded
from tests.moo.explorer.typed_days import day_run, random_day
from tests.moo.explorer.typed_runs import run_of

TWO_LINES = BRT_PLANS[1]
OVERFULL = "1-23x30 1,6,9,15,17,23@12"


def brt_run_of(corridor=None, **settings):
    return run_of((corridor or brt_crowded()).with_settings(**settings), BRT_PLANS)


def said(page, selector):
    return worked_out(page).words(selector).replace("\u200e", "")


def test_it_gives_the_waits_saturation_cycles_and_dwell_that_evaluate_gives(explore):
    run = brt_run_of()
    page, known = explore(run, "#plan=own1", plans=[TWO_LINES]), moo.evaluate(TWO_LINES, run)
    figures = known.crowding
    assert said(page, "#added-wait") == (
        "Full buses add 135.8 passenger-hours of waiting an hour, or 0.64 min a trip. They add "
        "most at Terminal São Bernardo (105.7), Cerâmica (12.0) and Winston Churchill (8.8) for "
        "riders towards Terminal Sacomã."
    )
    assert "at Terminal São Bernardo: 1.05 for buses towards" in said(page, "#saturation")
    assert "0.4 that one bay can take at 6 stations" in said(page, "#saturation-warning")
    assert re.search(f" {figures.sweeps} sweeps.* {figures.gap:.4%} ", said(page, "#settling"))
    assert [cells for _, *cells in rows(page, "#cycles-body")] == [
        [f"{line.empty_cycle_min:.1f}", f"{line.cycle_min:.1f}"] for line in known.lines
    ]
    for way in ("up", "down"):
        waits, shares = (getattr(figures, f"{name}_{way}") for name in ("added_wait", "saturation"))
        dwell = [
            dict(zip(line.stops, getattr(line, f"dwell_{way}_s"), strict=True))
            for line in known.lines
        ]
        assert rows(page, f"#dwell-{way}-body") == [
            [
                f"{at + 1} {name}",
                f"{waits[at]:.1f}",
                f"{shares[at]:.2f}",
                *(f"{own[at + 1]:.0f}" if at + 1 in own else "\u2013" for own in dwell),
            ]
            for at, name in enumerate(figures.stations)
        ]
    assert "every 3.3 min and a 6-stop express line every 3.1 min" in said(page, "#sentence")
    assert "aturation" not in said(page, "#answer")


def test_light_demand_has_no_warning_and_next_to_no_wait(explore):
    page = explore(brt_run_of(demand_scale=0.01))
    assert said(page, "#added-wait") == "Full buses add next to no waiting."
    assert page.locator("#saturation").is_visible()
    assert not page.locator("#saturation-warning").is_visible()


def test_a_table_sorted_by_a_line_survives_a_plan_without_it(explore):
    page = explore(brt_run_of(), "#plan=own2", plans=BRT_PLANS[:2])
    page.click("#dwell-up-head >> text=L2 dwell")
    assert [row[-1] for row in rows(page, "#dwell-up-body")[:2]] == ["124", "92"]
    page.click("#own-plans >> text=Your plan 1")
    assert rows(page, "#dwell-up-body")[1] == ["2 Metrópole", "0.0", "0.18", "20"]


def test_the_terms_give_the_model_its_settings_and_the_limit(explore):
    page = explore(brt_run_of(crowding_exponent=3))
    terms = said(page, "#standing")
    assert "at most 156.8 riders on a bus (98% of capacity)" in terms
    assert "Model crowding: riders take the first bus with room" in terms
    assert terms.endswith(
        "160 places on a bus, a crowding exponent of 3, 0.75 s for each rider to board, 0.5 s for "
        "each rider to alight and 20 s at a stop without riders."
    )
    assert "Within the limit of 156.8" in said(page, "#tiles")
    assert "Limit of 156.8" in said(page, "#load-legend")
    shown = page.evaluate("[156, 156.01, 156.8, 156.81].map(explorer.loadText)")
    assert shown == ["156", "156.1", "156.8", "157"]


def test_headroom_follows_the_stricter_limit_and_is_never_a_ratio_of_loads(explore):
    run = brt_run_of()
    result = operate(run.corridor, read_plan(TWO_LINES, run.corridor))
    page = explore(run, "#plan=own1&pins=own1", plans=[TWO_LINES])
    assert "The headroom is 8%: demand can grow" in said(page, "#load-note")
    assert "Headroom 8%" in said(page, "#pins")
    assert "headroom" not in said(page, "#table-body")
    table = downloaded(page)
    assert table.headroom.isna().all() and set(table.boarding_s) == {0.75}

    page.fill("#limit-load", "140")
    fall = round(-100 * headroom(result, 140))
    assert f"The headroom is \u2212{fall}%: demand must fall" in said(page, "#load-note")


def test_the_answer_is_drawn_before_its_headroom_which_is_then_remembered(explore):
    page = worked_out(explore(brt_run_of(), plans=BRT_PLANS[:2]))
    choose = """key => {
      document.querySelector(`#own-plans [data-key=${key}]`).click();
      return document.querySelector("#tiles .headroom").textContent;
    }"""
    assert page.evaluate(choose, "own2") == "…"
    assert said(page, "#tiles .headroom") == "8%"
    page.evaluate(choose, "own1")
    assert page.evaluate(choose, "own2") == "8%"


def test_the_brief_waits_for_the_headroom_and_lists_every_station(explore):
    page = explore(brt_run_of(), plans=[TWO_LINES])
    printed = page.evaluate(
        """() => {
          document.querySelector("#own-plans button").click();
          dispatchEvent(new Event("beforeprint"));
          return document.body.innerText;
        }"""
    )
    assert re.search(r"Headroom: [^.%]*\b8%", printed) and "that one bay can take" in printed
    assert len(rows(page, "#brief-crowding tbody")) == 2 * 23


def test_another_model_takes_capacity_as_the_limit_and_shows_nothing_of_crowding(explore):
    run = brt_run_of(model="strategies", capacity=200, max_load=250, crowding_exponent=3)
    page = explore(run)
    assert page.locator("#crowding, #brief-crowding, [href='#crowding']").count() == 0
    assert "at most 200 riders on a bus (capacity)" in said(page, "#standing")
    assert "to board" not in said(page, "#standing")
    assert "the limit of 200" in said(page, "#tiles")
    listed = page.locator("#settings dt").all_text_contents()
    assert "capacity" in listed
    assert not {"boarding_s", "alighting_s", "stop_s", "crowding_exponent"} & {*listed}
    table = downloaded(page)
    assert table.headroom.tolist() == approx((200 / table.peak_load - 1).tolist())


@pytest.mark.parametrize("today, instant", [(OVERFULL, False), ("1-23x3 1,23@1", True)])
def test_each_section_that_shows_an_eased_baseline_says_so(explore, today, instant):
    page = explore(brt_run_of(with_baseline(brt_crowded(), today)), "#pins=1")
    assert "so it is scored at unlimited capacity" in said(page, "#notices")
    for section in ("front", "plan", "gains", "stations", "compare", "all-plans"):
        note = said(page, f"#{section} .eased")
        assert "as if its buses never filled" in note
        assert ("no time for boarding" in note) == instant
    assert not page.locator("#crowding .eased").is_visible()
    page.click("#pins >> text=Baseline >> nth=0")
    assert "never filled" in said(page, "#crowding .eased")


def test_its_commands_give_its_figures(explore, cli, tmp_path):
    corridor = replace(brt_crowded(), baseline=()).with_settings(fleet=50)
    run = brt_run_of(corridor).save(tmp_path / "run")
    for address in ("", "#plan=baseline"):
        page = explore(None, address, path=run.path / "explorer.html")
        again = cli(*shlex.split(page.words("#command"))[1:], "--json").json
        assert again["baseline"]["unlimited_capacity"]
        assert again["travel_time"] == approx(page.state("chosen.travelTime"))
        assert f"Headroom: {again['headroom']:.0%}".replace("-", "\u2212") in said(page, "#tiles")


@pytest.mark.parametrize(
    "plan, fault",
    [
        (OVERFULL, "cannot carry its riders in buses of 160 places"),
        ("1-23x3", "has too few buses on line 1-23 for its riders' boarding"),
    ],
)
def test_a_plan_of_ones_own_that_breaks_down_is_refused(plan, fault):
    run = data_of(brt_run_of())
    with pytest.raises(moo.InputError, match=f"The plan {plan} {fault}, so it has no travel time"):
        explorer_page(run, [read_plan(plan, run.corridor)])


def test_a_day_has_a_switch_and_names_its_periods(explore):
    day = random_day(4, "1-7x40,40,40,40", model="crowding", capacity=120, boarding_s=1)
    run = day_run(day, ["1-7x20,24,20,20 1,4,7x5,8,0,0"])
    page, known = explore(run), run.pick()
    assert said(page, "#saturation").endswith(f", in {known.crowding.saturated_period}.")
    assert len(rows(page, "#cycles-body")) == 2
    page.select_option("#crowding-period", index=3)
    [line] = known.periods[2].lines
    assert rows(page, "#cycles-body") == [
        ["L1 all-stop", f"{line.empty_cycle_min:.1f}", f"{line.cycle_min:.1f}"]
    ]
    assert f"The headroom is {known.periods[2].headroom:.0%}" in said(page, "#load-note")
    with pytest.raises(moo.InputError, match="places in Midday, so it has no travel time"):
        explorer_page(data_of(run), [read_plan("1-7@60,60,0.1,60", day)])


@pytest.mark.parametrize("lines", [6, 8])
def test_names_stay_text_and_many_lines_fit_a_phone(explore, lines):
    corridor = brt_crowded()
    stations = [replace(s, name=f"<img src=x> {s.name}") for s in corridor.stations]
    plan = " ".join(["1-23x60", *(f"1,{stop},23@3" for stop in range(2, lines + 1))])
    run = brt_run_of(replace(corridor, stations=tuple(stations)))
    page = explore(run, "#plan=own1", plans=[plan], width=390)
    assert "<img src=x> Terminal São Bernardo" in said(page, "#saturation")
    assert page.locator("#crowding img").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    dwell = [round(line.dwell_up_s[0]) for line in moo.evaluate(plan, run).lines]
    wanted = [*map(str, dwell)] if lines == 6 else [f"{min(dwell)}\u2013{max(dwell)}"]
    assert rows(page, "#dwell-up-body")[0][3:] == wanted
