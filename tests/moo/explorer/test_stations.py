"""The table by station and a station's trips, against the oracle."""

import math
import random
import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect
from pytest import approx

import moo
from problems.domain.plan import parse_plan
from tests import oracle
from tests.corridors import UNCROWDED, even_corridor, random_corridor
from tests.moo.explorer.reading import rows
from tests.moo.explorer.test_figures import random_plan
from tests.oracle.stations import by_station


def known_stations(run, text, **options):
    corridor = run.corridor
    plans = (corridor.baseline_plan, parse_plan(text, len(corridor.stations)))
    stated = [{line.stops: (line.vehicles, line.frequency) for line in plan} for plan in plans]
    return by_station(corridor, *stated, **options)


def assert_shows(cells, values):
    """Each figure is its value, to the decimals that it shows."""
    shown = re.findall(r"-?[\d.]+", " ".join(cells).replace(",", "").replace("−", "-"))
    for text, value in zip(shown, values, strict=True):
        # "<1%" and ">99%" are a whole step from their value at most.
        step = 10 ** -len(text.partition(".")[2])
        edge = f"<{text}%" in cells or f">{text}%" in cells
        assert float(text) == approx(value, abs=step * (1 if edge else 0.501)), cells


def assert_stations(table, known, names):
    for (name, *cells), (number, station) in zip(table, known.items(), strict=True):
        assert name == f"{number} {names[number - 1].name}"
        values = [station.riders, *station.frequency]
        if station.trips:
            before, after = station.minutes
            values += [before, after, after - before, 100 * station.better, 100 * station.worse]
        assert_shows(cells, values)


def assert_trips(table, station):
    assert [int(row[0].split()[0]) for row in table] == sorted(station.trips)
    for name, *cells in table:
        riders, before, after = station.trips[int(name.split()[0])]
        assert_shows(cells, [riders, before, after, after - before])


def every_page(page, table):
    found = rows(page, f"#{table}-body")
    while page.is_enabled(f"#{table}-next"):
        page.press(f"#{table}-next", "Enter")
        found += rows(page, f"#{table}-body")
    return found


@pytest.mark.parametrize("model", UNCROWDED)
@pytest.mark.parametrize("seed", range(2))
def test_stations_and_their_trips_on_random_corridors(explore, brief_search, model, seed):
    rng, corridor = random.Random(seed), random_corridor(seed + 5, 8, timed=seed == 1, model=model)
    corridor = replace(corridor, baseline=parse_plan(random_plan(rng, corridor), 8))
    run, text = moo.front(corridor, gens=1, pop=8), random_plan(rng, corridor)
    page = explore(run, "#plan=own1", plans=[text])
    for end in ("origin", "to"):
        known = known_stations(run, text, arriving=end == "to")
        page.select_option("#stations-end", end)
        assert_stations(rows(page, "#stations-body"), known, corridor.stations)
        for number in rng.sample(sorted(known), 3):
            page.select_option("#station", index=number - 1)
            assert_trips(rows(page, "#trips-body"), known[number])
    assert "those whose trips end there" in page.words("#stations-help")


def test_most_of_instituto_mauas_riders_lose_under_the_default_pick(explore, brt_run):
    page, known = explore(brt_run), known_stations(brt_run, brt_run.pick().plan)
    assert_stations(rows(page, "#stations-body"), known, brt_run.corridor.stations)
    assert "whose trips start there, in either direction" in page.words("#stations-help")
    assert page.words("#stations-verdict") == (
        "Of 20 stations with riders, 2 have a longer average trip, and 1 has most riders worse off."
    )
    page.click("#stations-head >> text=Worse off")
    table = rows(page, "#stations-body")
    assert (
        "; ".join(table[0]) == "11 Instituto Mauá; 672; 35.0 → 19.1; 23.05 → 24.76; +1.71; 28%; 72%"
    )
    page.press("#stations-body button", "Enter")
    assert_trips(rows(page, "#trips-body"), known[11])
    page.click("#stations-head >> text=Worse off")
    for each in (table, rows(page, "#stations-body")):  # Stations without riders stay last.
        assert [row[-1] for row in each[-3:]] == ["–"] * 3

    page.fill("#limit-vehicles", "40")
    fewer = known_stations(brt_run, brt_run.pick(max_vehicles=40).plan)
    assert_trips(rows(page, "#trips-body"), fewer[11])


def test_a_rider_whose_trip_is_the_same_is_neither_better_nor_worse_off(explore, brt_run):
    page = explore(brt_run, "#plan=baseline")
    shares = {tuple(row[-3:]) for row in rows(page, "#stations-body")}
    assert shares == {("0.00", "0%", "0%"), ("–", "–", "–")}


def test_a_station_gives_the_loads_that_leave_it(explore, small_run):
    text = "1-6x7 1,4,6x5"
    page = explore(small_run, "#plan=own1", plans=[text])
    page.select_option("#station", index=2)
    known = oracle.evaluate(small_run.corridor, oracle.read_plan(text))
    up, down = (
        [math.ceil(riders[line][segment] / f) for line, f in known.frequency.items()]
        for riders, segment in ((known.riders_up, 2), (known.riders_down, 1))
    )
    assert page.words("#station-loads") == " ".join(
        f"Load on leaving towards {end}: {local} on L1, {express} on L2 (does not stop)."
        for end, (local, express) in (("S6", up), ("S1", down))
    )


def test_the_brief_lists_every_station_in_order(explore, brt_run):
    page = explore(brt_run)
    assert page.is_hidden("#brief-stations")
    page.click("#stations-head >> text=Change")
    page.emulate_media(media="print")
    page.wait_for_selector("body.brief #brief-stations-body tr")
    known = known_stations(brt_run, brt_run.pick().plan)
    assert_stations(rows(page, "#brief-stations-body"), known, brt_run.corridor.stations)
    assert "whose trips start there" in page.words("#brief-stations") and page.is_hidden(
        "#stations"
    )


@pytest.mark.slow
def test_two_hundred_stations_on_a_phone_and_on_paper(explore, brief_search):
    rng, text = random.Random(1), "1-200x40 1,50,120,200x20"
    trips = {tuple(rng.sample(range(1, 201), 2)): rng.randint(1, 9000) for _ in range(300)}
    trips |= {(120, to): 5 for to in range(1, 60)}
    corridor = even_corridor(200, trips=trips, fleet=60, max_lines=1)
    names = [replace(s, name=f"Avenida{'Longa' * 9}, {s.name}") for s in corridor.stations]
    run = moo.front(replace(corridor, stations=tuple(names), vehicle="trolleybus"), gens=1, pop=8)
    page = explore(run, "#plan=own1", plans=[text], width=390, touch=True)
    known = known_stations(run, text)
    assert_stations(every_page(page, "stations"), known, names)
    for _ in range(3):
        page.press("#stations-previous", "Enter")

    page.tap_on("#stations-body button:has-text('S120')")
    expect(page.locator("#trips")).to_be_focused()
    expect(page.locator("#trips-body tr").first).to_be_in_viewport()
    assert_trips(every_page(page, "trips"), known[120])
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    spills = "cells => cells.filter(cell => cell.scrollWidth > cell.clientWidth).length"
    assert page.locator("#stations :is(th, td)").evaluate_all(spills) == 0

    page.emulate_media(media="print")
    page.wait_for_selector("body.brief #brief-stations-body tr")
    assert_stations(rows(page, "#brief-stations-body"), known, names)
