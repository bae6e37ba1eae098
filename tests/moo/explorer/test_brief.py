"""The printed brief, read from the PDF that Chromium makes of it."""

import io
import math
import re
from dataclasses import replace

import pdfplumber
import pytest

from moo.api import Run, data_of
from problems.domain.plan import parse_plan
from tests import oracle
from tests.corridors import even_corridor
from tests.moo.explorer.crowded_runs import BRT_PLANS, brt_crowded
from tests.moo.explorer.studied_runs import studied
from tests.moo.explorer.typed_days import day_run, random_day
from tests.moo.explorer.typed_runs import run_of
from tests.oracle.stations import by_station

MARGIN = 11 * 72 / 25.4
PLAN = "1-5x4 1,3-6x6"


def plain(text):
    """Without what depends on where lines break."""
    return "".join(text.replace("\u200e", "").split())


def points(glyph):
    """The reader's `size` is the height of a box, which for turned type is a letter's width."""
    across, up = glyph["matrix"][:2]
    if abs(up) < 1e-9:
        return glyph["size"]
    advance = glyph["adv"] * abs(across)
    return (glyph["width"] - advance) * math.hypot(across, up) / abs(up)


def overlapping(words):
    words = sorted(words, key=lambda word: word["top"])
    for at, one in enumerate(words):
        for other in words[at + 1 :]:
            if other["top"] > one["bottom"] - 1:
                break
            if min(one["x1"], other["x1"]) - max(one["x0"], other["x0"]) > 1:
                yield one["text"], other["text"]


def printed(page, paper="Letter"):
    """The text of each sheet, once its type is found to be large, whole and clear of other type."""
    sheets = []
    with pdfplumber.open(io.BytesIO(page.pdf(format=paper))) as pdf:
        for sheet in pdf.pages:
            glyphs = [glyph for glyph in sheet.chars if glyph["text"].strip()]
            assert min(map(points, glyphs)) >= 9 - 1e-3
            assert min(glyph["x0"] for glyph in glyphs) >= MARGIN - 1
            assert max(glyph["x1"] for glyph in glyphs) <= sheet.width - MARGIN + 1
            level = sheet.filter(lambda each: "matrix" in each and not each["matrix"][1])
            # An edited plan's mark on the front is drawn twice, for its white rim.
            assert set(overlapping(level.extract_words(use_text_flow=True))) <= {("E", "E")}
            sheets.append(plain("".join(glyph["text"] for glyph in glyphs)))
    return sheets


def assert_says(sheet, *phrases):
    assert [phrase for phrase in phrases if plain(phrase) not in sheet] == []


def assert_in_order(sheets, *headings):
    text = "".join(sheets)
    assert [text.count(plain(heading)) for heading in headings] == [1] * len(headings)
    assert sorted(headings, key=lambda heading: text.index(plain(heading))) == list(headings)


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_decision_is_the_first_page_and_the_screen_comes_back(explore, brt_run, paper):
    page = explore(brt_run, "#pins=1,300,500,600&vehicles=70")
    screen, width = page.words("main"), page.locator("#load-up svg").first.bounding_box()["width"]
    first, *rest = printed(page, paper)
    assert_says(
        first,
        page.words("#sentence"),
        page.words("#reason"),
        "All 23 stations from Terminal São Bernardo to Terminal Sacomã.",
        "What changes against today",
        "Cost is not known",
        "of riders are worse off",
        "Capacity not checked",
        "Headroom: not known",
        "Study: this page has none",
        page.words("#notices"),
        page.words("#standing li:last-child"),
    )
    assert_says(rest[0], f"Page 2 of {len(rest) + 1} The plan A row for each line")
    assert_in_order(
        [first, *rest],
        "riders take the first bus",
        "How full the buses are",
        "Who gains and who loses",
        "Side by side",
        "The best trade-offs: the front",
        "What the figures rest on",
        "Station by station",
    )
    assert page.words("main") == screen and page.text_content("#decision") == ""
    assert page.locator("#load-up svg").first.bounding_box()["width"] == width


def test_the_changes_and_the_losers_are_the_oracles(explore, commuter):
    corridor = commuter.with_settings(cost_per_vehicle_hour=100)
    first = printed(explore(run_of(corridor, [PLAN])))[0]
    stations = by_station(corridor, oracle.read_plan("1-6x14"), oracle.read_plan(PLAN))
    trips = {(at, to): trip for at, each in stations.items() for to, trip in each.trips.items()}
    riders = sum(count for count, _, _ in trips.values())
    before, after = (round(sum(t[0] * t[k] for t in trips.values()) / riders, 2) for k in (1, 2))
    losing = sum(count for count, was, now in trips.values() if now > was + 1e-3)
    (origin, to), (_, was, now) = max(trips.items(), key=lambda trip: trip[1][2] - trip[1][1])
    assert_says(
        first,
        "What changes against the baseline",
        f"Average trip (minutes) {before:.2f} {after:.2f} {after - before:+.2f}",
        "Buses 14 10 −4 (−28.6%)",
        "Cost an hour 1,400 1,000 −400 (−28.6%)",
        f"{losing / riders:.0%} of riders are worse off",
        f"lengthens most is S{origin} → S{to} ({now - was:+.2f} min)",
    )


def test_a_long_corridor_names_its_stations_in_few_words(explore):
    plan = "1-92x20 1-9,11-40,46-80x9 1-4,30,92/1,50,51,92x9"
    first = printed(explore(run_of(even_corridor(92, by_direction=True), [plan])))[0]
    assert_says(
        first,
        "All 92 stations from S1 to S92.",
        "Runs from S1 to S80, and skips S10; every station from S41 to S45.",
        "Towards S92: Stops at every station from S1 to S4; S30; S92.",
        "Towards S1: Stops at S92; S51; S50; S1.",
        "riders take the first bus",
    )


def test_a_baseline_of_many_lines_is_given_by_kind(explore):
    today = parse_plan("1-20/@3 /1-20@3 1,9,20/@1 /1,8,20@1 2-19/@1 /3,9,18@1 2-9,12-18/@1", 20)
    run = run_of(replace(even_corridor(20), baseline=today), ["1-20@15min"])
    kinds = "7 one-way lines: 2 all-stop (3 an hour each way), 1 short-turn (1 an hour up only)"
    assert_says(printed(explore(run))[0], f"Today: {kinds}", "up is towards S20")
    sheets = printed(explore(run, "#plan=baseline"))
    assert_says(sheets[0], kinds, "Today's figures")
    assert plain("worse off, by") not in sheets[0] and plain("Who gains") not in "".join(sheets)


def test_a_days_first_page_is_the_whole_days_whichever_period_is_chosen(explore):
    day = random_day(4, "1-7@12", cost_per_vehicle_km=2, days_per_year=250, max_load=5000)
    run = day_run(day, ["1-7x20,30,9,9 1,4,7x0,12,5,0"])
    whole, midday = (printed(explore(run, address)) for address in ("", "#period=Midday"))
    decisions = {re.search("Run.*riderstakethefirst", sheets[0])[0] for sheets in (whole, midday)}
    (decision,) = decisions
    assert_says(decision, "Stops at S1; S4; S7.", "Cost a year", "Buses at the peak", "Headroom")
    assert_in_order(whole, "not running Buses in all", "Through the day")
    assert_says("".join(midday), "Midday, 10:00–16:00.")


def test_a_fragile_plan_and_a_limit_that_may_hide_plans_are_risks(explore):
    run, study = studied("hour")
    page = explore(run, "#weights=1,1,8", study=study)
    assert_says(printed(page)[0], "Study: Fragile:", page.words("#study-summary"))
    page = explore(run, "#load=1", study=study)
    assert_says(printed(page)[0], "No plan keeps these limits.", "There may be plans within your")


def test_saturation_headroom_and_an_eased_baseline_are_risks(explore):
    corridor = brt_crowded()
    corridor = replace(corridor, baseline=parse_plan("1-23x20", 23))
    page = explore(run_of(corridor, BRT_PLANS[1:2]))
    sheets = printed(page)
    assert_says(sheets[0], page.words("#saturation-warning"), "The baseline breaks down")
    assert re.search(r"Headroom:demandcangrowby\d+%", sheets[0])
    assert_in_order(sheets, "one bay can take", "What crowding does", "Crowding, station by")


def test_an_edited_plan_gives_its_name_its_distance_and_its_faults(explore, commuter):
    run = run_of(commuter.with_settings(max_load=1), [PLAN])
    run = Run(replace(data_of(run), notices=("<i>A notice</i>",)))
    page = explore(run, "#own=1-6x40&name=<b>Mine</b>")
    page.click("#amend")
    faults = page.locator("#faults li").all_inner_texts()
    sheets = printed(page)
    assert_says(sheets[0], ": <b>Mine</b>", "the front", "Over the limit of 1", "<i>A notice</i>")
    assert_says(sheets[0], "It needs 40 buses", *faults, "Headroom: none. Demand must fall by 9")
    assert not re.search("Backtothe|Undo|Clickastop", "".join(sheets))


def test_an_unfinished_plan_prints_none_of_an_earlier_plans_figures(explore, small_run):
    page = explore(small_run)
    assert_says("".join(printed(page)), "Station by station")
    page.evaluate("location.hash = 'own=1-4x9'")
    page.wait_for_selector("#faults li")
    sheets = printed(page.settled())
    assert_says(sheets[0], "Unfinished:", "are stranded", "That is not known while", "Buses 14 9")
    assert not re.search("NaN|Stationbystation|Whogains", "".join(sheets))
