"""The page's file for a GIS is the command's."""

import json
import random
from dataclasses import replace
from urllib.parse import urlencode

import pytest
from pytest import approx

import moo
from tests.corridors import random_corridor
from tests.moo.explorer.crowded_runs import crowded, holding
from tests.moo.explorer.typed_days import day_run, random_day, random_plan, with_baseline
from tests.moo.explorer.typed_runs import run_of
from tests.moo.exports.files import on_a_map, random_lines

BUTTON, REASON = "#download-geojson", "#geojson-obstacle"
TODAY = {"plan": "baseline"}


def choose(page, address):
    page.evaluate(
        "to => new Promise(done => { onhashchange = () => done(); location.hash = to })",
        urlencode(address),
    )
    page.settled()


def assert_twins(page, run, folder, address, **choice):
    """A figure may round either way at its last decimal. Returns the download's name."""
    choose(page, address)
    with page.expect_download() as download:
        page.click(BUTTON)
    moo.export(run, out=folder / "plan.geojson", force=True, **choice)
    own, known = (
        json.loads(path.read_bytes()) for path in (download.value.path(), folder / "plan.geojson")
    )
    for one, other in zip(own.pop("features"), known.pop("features"), strict=True):
        assert list(one["properties"]) == list(other["properties"])
        assert one.pop("properties") == approx(other.pop("properties"), abs=2e-6)
        assert one == other
    assert own == known
    return download.value.suggested_filename


@pytest.mark.parametrize("model", ["thesis", "strategies", "crowding"])
@pytest.mark.parametrize("day", [False, True])
def test_the_download_is_the_commands_file(explore, tmp_path, model, day):
    seed = len(model) + day
    rng = random.Random(seed)
    if day:
        corridor = random_day(seed)
        corridor = with_baseline(corridor, random_plan(rng, corridor, one_way=0.3))
        texts = [random_plan(rng, corridor, one_way=0.3) for _ in range(8)]
    else:
        corridor = random_corridor(seed, 7, timed=True)
        texts = [random_lines(rng, corridor, one_way=2) for _ in range(8)]
    if model == "crowding":
        corridor = crowded(corridor, texts)
    corridor = on_a_map(corridor.with_settings(model=model))
    texts = holding(corridor, texts)[:3]
    run = (day_run if day else run_of)(corridor, ["1-7x60", "1-7x50 1,3,7/1,7@5min"])
    page = explore(run, plans=texts)
    last = len(run)
    assert assert_twins(page, run, tmp_path, {"plan": last}, id=last) == f"plan-{last}.geojson"
    assert assert_twins(page, run, tmp_path, TODAY, plan="baseline") == "baseline.geojson"
    assert texts
    for number, text in enumerate(texts, 1):
        name = assert_twins(page, run, tmp_path, {"plan": f"own{number}"}, plan=text)
        assert name == f"your-plan-{number}.geojson"
        edited = {"own": text, "name": "Opção B / <2>"}
        assert assert_twins(page, run, tmp_path, edited, plan=text) == "opção-b-2.geojson"


@pytest.mark.slow
def test_caltrains_one_way_baseline(cli, explore, shared_data, tmp_path):
    files = shared_data / "data/caltrain"
    routes = [word for name in ("Local", "Limited", "Bullet") for word in ("--route", name)]
    demand = ["--demand", files / "north.csv", "--demand-hours", 3]
    cli("init", "c", "--gtfs", files / "caltrain.zip", *routes, "--date", "2019-02-06", *demand)
    corridor = moo.read_corridor("c")
    assert not all(line.stops_down for line in corridor.baseline)
    run = run_of(corridor, [f"1-{len(corridor.stations)}x20"])
    page = explore(run)
    assert_twins(page, run, tmp_path, {"plan": 1}, id=1)
    assert_twins(page, run, tmp_path, TODAY, plan="baseline")


def test_without_coordinates_there_is_no_button(explore, commuter):
    assert explore(run_of(commuter, ["1-6x8"])).is_hidden(BUTTON)


def test_the_button_says_why_it_cannot_be_used(explore, commuter, tmp_path):
    stations = list(on_a_map(commuter).stations)
    stations[2] = replace(stations[2], lat=None, lon=None)
    trips = tuple(
        tuple(0 if 2 in (origin, to) else riders for to, riders in enumerate(row))
        for origin, row in enumerate(commuter.trips)
    )
    run = run_of(replace(commuter, stations=tuple(stations), trips=trips), ["1-6x8"])
    page = explore(run, plans=["1,2,4-6x8"])
    assert page.is_disabled(BUTTON)
    assert f"needs the coordinates of {stations[2].name}." in page.words(REASON)
    assert_twins(page, run, tmp_path, {"plan": "own1"}, plan="1,2,4-6x8")
    assert page.is_hidden(REASON)
    choose(page, {"own": "1,2x8"})
    assert page.is_disabled(BUTTON)
    assert "no travel time" in page.words(REASON)
