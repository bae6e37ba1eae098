"""Lines that differ by direction or run one way, headways, and a feed's baseline."""

import random
import re
import shlex
from dataclasses import replace

import pytest
from pytest import approx

import moo
from problems.domain.plan import kind_of_stops, parse_plan
from tests.corridors import even_corridor, random_corridor
from tests.moo.explorer.reading import rows
from tests.moo.explorer.test_figures import plan_by_direction
from tests.moo.explorer.test_sharing import downloaded
from tests.moo.explorer.test_stations import assert_shows
from tests.moo.explorer.test_wording import CLASHES
from tests.moo.explorer.typed_runs import run_of

# Each track's direction, and the numbers of the stations at which all or only some of it stops.
TRACKS = """map => {
  const numbers = [...map.querySelectorAll(".number")];
  const station = mark => {
    const box = mark.getBBox(), middle = box.x + box.width / 2;
    return Number(numbers.find(each => Math.abs(each.getAttribute("x") - middle) < 3).textContent);
  };
  return [...map.querySelectorAll(".track")].map(track => [track.classList[1],
    ...[":not(line, .some)", ".some"].map(marks => [...track.querySelectorAll(marks)].map(station))
  ]);
}"""
EVERY = [1, 2, 3, 4, 5, 6]
TRAINS = "1-6/@1 /1-6@0.5 1,3,6/@0.5 1,4,6/@0.5 1,6/@1 /1,2,6@2 2-5/@0.25"


@pytest.fixture
def by_direction(commuter):
    corridor = commuter.with_settings(by_direction=True, headways="4,7.5,10", fleet=20)
    return run_of(corridor, ["1-6@7.5min 1,3,6/1,6@4min"])


@pytest.fixture
def from_a_feed(commuter):
    corridor = replace(commuter, baseline=parse_plan(TRAINS, 6))
    return run_of(corridor.with_settings(baseline_vehicles=5, max_load=200), ["1-6x14"])


def tracks(page):
    return page.settled().locator("#strip-map svg").evaluate(TRACKS)


def test_each_direction_is_drawn_and_named_where_they_differ(explore, by_direction):
    page = explore(by_direction)
    assert page.words("#sentence").startswith(
        "Run an all-stop line every 7.5 min and a 3-stop express line to S6 (non-stop back) "
        "every 4 min, with"
    )
    both = ["both", EVERY, []]
    assert tracks(page) == [both, ["up", [1, 3, 6], []], ["down", [1, 6], []], both]
    words = " ".join(page.text_content("#strip-map-words").split())
    assert "Stops up: 1 S1; 3 S3; 6 S6. Stops down: 1 S1; 6 S6" in words
    assert "headways of 4, 7.5 or 10 min" in page.words("#standing")
    assert "up is towards S6, and down is towards S1" in page.words("#standing")
    [row] = downloaded(page).to_dict("records")
    assert row["stations"] == "L1: S1 to S6 | L2 up: S1 · S3 · S6 | L2 down: S1 · S6"
    assert (row["headways"], row["plan"]) == ("4, 7.5, 10", by_direction.front.plan[0])


def test_several_lines_by_direction_stay_brief_on_a_phone(explore):
    corridor = even_corridor(20, by_direction=True)
    today = parse_plan("1-20/@3 /1-20@3 1,9,20/@1 /1,8,20@1 2-19/@1 /3,9,18@1 2-9,12-18/@1", 20)
    plan = "1-20@15min 1-15,20/1,5,9,20@30min 3-20/3,9,12,20@60min"
    corridor = replace(corridor, baseline=today)
    page = explore(run_of(corridor, [plan]), width=390)
    assert re.fullmatch(
        r"Run an all-stop line every 15 min, a limited line every 30 min and a short-turn line "
        r"every 60 min, with \d+ buses. Stops differ by direction.",
        page.words("#sentence"),
    )
    assert "L3 · 18 stops up, 4 down · every 60 min" in page.words("#strip-map")


def test_a_rounded_frequency_makes_no_rider_better_off(explore, commuter):
    today = parse_plan("1-6@0.333333", 6)
    page = explore(run_of(replace(commuter, baseline=today), ["1-6@180min"]))
    assert "100% see no change" in page.words("#gains")


def test_a_station_has_the_service_and_loads_of_each_direction(explore, by_direction):
    page, express = explore(by_direction), by_direction.pick().lines[1]
    today = moo.evaluate(None, by_direction).lines[0].frequency
    assert "Buses an hour up Buses an hour down" in page.words("#stations-head")
    assert_shows(rows(page, "#stations-body")[2][2:4], [today, 8 + 15, today, 8])
    page.select_option("#station", index=2)
    up, down = page.settled().locator("#station-loads li").all_inner_texts()
    loads = [float(re.search(r"(\d+) on L2", text)[1]) for text in (up, down)]
    assert loads == approx([express.riders_up[2] / 15, express.riders_down[1] / 15], abs=1)
    assert ("does not stop" in up, "does not stop" in down) == (False, True)


def test_a_one_way_line_has_no_vehicles_and_no_load_the_other_way(explore):
    corridor = even_corridor(4, trips={(1, 4): 90, (2, 3): 10}, model="strategies")
    plan = "1-4/@6 1,4/@5min"
    page = explore(run_of(corridor, ["1-4x9"]), "#plan=own1", plans=[plan])
    assert "every 5 min, up only" in page.words("#strip-map")
    assert f"takes {moo.evaluate(plan, corridor).vehicles} buses in all" in page.words("#plan-note")
    assert page.locator("#load-up").evaluate("chart => chart.data.length") == 2
    assert page.is_hidden("#load-down") and "no line runs" in page.words("#load-down-title")
    page.click("#reason button")
    assert page.plotted("#load-down") == 6 and page.is_visible("#load-down")


def test_a_feeds_baseline_is_grouped_by_kind_with_its_lines_on_request(explore, from_a_feed):
    page = explore(from_a_feed, "#pins=1")
    assert tracks(page)[1:] == [
        ["both", EVERY, []],
        ["up", [2, 3, 4, 5], []],
        ["up", [1, 6], [3, 4]],
        ["down", [1, 2, 6], []],
    ]
    assert "Express, 4 lines · 2 an hour each way" in page.words("#pins")
    assert "All-stop, 2 lines · 1 an hour up, 0.5 down" in page.words("#pins")
    page.check("#every-line")
    lines = from_a_feed.corridor.baseline
    assert tracks(page)[1:] == [[line.one_way, list(line.stops), []] for line in lines]


def test_todays_service_breaks_no_limit_but_that_on_load(explore, from_a_feed, cli, tmp_path):
    run = from_a_feed.save(tmp_path / "run")
    page = explore(None, "#plan=baseline&pins=1", path=run.path / "explorer.html")
    assert page.words("#sentence") == "The baseline runs 7 one-way lines, with 5 buses."
    assert moo.evaluate(None, run).violations and "the run's limits" not in page.words("main")
    assert "Over the limit of 200" in page.words("#tiles")
    assert cli(*shlex.split(page.words("#command"))[1:], "--json").json["vehicles"] == 5
    assert set(downloaded(page).baseline_vehicles) == {5}


@pytest.mark.parametrize("width", [390, 1440])
def test_sixty_patterns_keep_their_departures_and_fit_the_page(explore, width):
    rng, corridor = random.Random(width), random_corridor(1, 12, model="strategies")
    today = parse_plan(plan_by_direction(rng, corridor, 80, one_way=0.9), 12)
    run = run_of(replace(corridor, baseline=today), [plan_by_direction(rng, corridor)])
    page, lines = explore(run, "#pins=1", width=width), moo.evaluate(None, run).lines
    said = page.locator("#pins article").last.locator("li").all_inner_texts()
    assert len(lines) > 40 and 3 < len(said) <= 6
    for text in said:
        kind, service = re.fullmatch(r"(.+), \d+ lines? · (.+)", text).groups()
        rates = [
            sum(line.frequency for line in lines if kind_in(getattr(line, way)) == kind.lower())
            for way in ("stops_up", "stops_down")
        ]
        assert_shows([service], rates[:1] if "each way" in service else [*filter(None, rates)])
    for _ in "grouped", "one by one":
        assert page.locator("#strip-map text").evaluate_all(CLASHES) == []
        assert page.evaluate("document.documentElement.scrollWidth") == width
        page.check("#every-line")


def kind_in(stops):
    return stops and kind_of_stops(stops, 12)


def test_it_says_when_lines_are_not_nested_and_how_many_riders_must_change(explore, commuter):
    run = run_of(commuter.with_settings(allow_transfers=True), ["1-6x9 1,3,6x5"])
    page = explore(run, plans=["1-4x4 1,3,6x5 1,4-6x5"])
    assert "nested" not in page.words("#answer") and page.is_hidden("#plan-note")
    page.click("#own-plans button")
    assert "not nested: L2 and L3 each skip" in page.words("#remarks")
    assert page.words("#plan-note").startswith(f"{40 / 1340:.1%} of riders have no direct line")
