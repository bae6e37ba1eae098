"""GeoJSON from the command and the API, against the oracle."""

import json
import random
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

import moo
from problems.domain.plan import format_plan
from tests import oracle
from tests.corridors import random_corridor
from tests.moo.explorer.typed_days import random_day
from tests.moo.exports.files import on_a_map, random_lines, renamed
from tests.oracle.stations import by_station

GAINS = ("mean_trip_after_min", "change_min", "better_share", "worse_share")


def read(path):
    text = Path(path).read_bytes().decode("utf-8")
    return json.loads(text, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))


def properties(collection, feature):
    every = (each["properties"] for each in collection["features"])
    return [each for each in every if each["feature"] == feature]


@pytest.fixture
def exported(tmp_path):
    def export(corridor, plan):
        out = tmp_path / "plan.geojson"
        return read(moo.export(corridor=corridor, plan=plan, out=out, force=True)["file"])

    return export


@pytest.mark.parametrize("seed", range(4))
def test_stations_have_the_oracles_figures(exported, seed):
    corridor = on_a_map(random_corridor(seed, 7))
    text = random_lines(random.Random(seed), corridor, services=("x",))
    known = by_station(
        corridor, *map(oracle.read_plan, (format_plan(corridor.baseline_plan), text))
    )
    got = properties(exported(corridor, text), "station")
    for own, station in zip(got, known.values(), strict=True):
        assert own["riders"] == approx(station.riders, abs=1e-6)
        wanted = [None] * 4
        if station.trips:
            before, after = station.minutes
            wanted = [after, after - before, station.better, station.worse]
        assert [own[name] for name in GAINS] == approx(wanted, abs=1e-6)


def test_lines_follow_the_corridor_in_their_direction(exported, commuter):
    names = ["Sacomã", "東京", 'A "B"', "d", "e", "f"]
    corridor = renamed(on_a_map(commuter), names)
    got = exported(corridor, "1-6x8 1,3,6/1,6@5min /2,5@2")
    assert list(got) == ["type", "corridor", "model", "plan", "features"]
    places = [[-9, round(station.lat, 6)] for station in corridor.stations]
    shapes = [each["geometry"]["coordinates"] for each in got["features"]]
    assert shapes == [places[4:0:-1], places, places, *places]
    down, _, express = properties(got, "line")
    assert (express["stops"], express["headway_min"]) == ("1,3,6/1,6", 5)
    assert (down["direction"], down["from_station"], down["vehicles"]) == ("down", "e", None)
    stations = properties(got, "station")
    assert [each["name"] for each in stations] == names
    assert [stations[2][key] for key in ("lines", "lines_down")] == ["L2, L3", "L2"]


def test_a_day_has_each_period_and_every_property_is_flat_and_documented(exported):
    day, text = on_a_map(random_day(2)), "1-7x4,8,5,3 1,4,7@0,6min,0,0"
    got = exported(day, text)
    express = properties(got, "line")[1]
    assert (express["p2_name"], express["p2_headway_min"]) == ("AM peak", 6)
    assert (express["headway_min"], express["p1_frequency"]) == (None, 0)
    stations = properties(got, "station")
    minutes = sum(each["riders"] * each["mean_trip_after_min"] for each in stations)
    assert minutes / 60 == approx(moo.evaluate(text, day).travel_time)
    manual = (Path(__file__).parents[3] / "docs" / "export.md").read_text(encoding="utf-8")
    for name, value in (express | stations[0]).items():
        assert not isinstance(value, list | dict)
        assert f"`{name[3:] if name[1].isdigit() else name}`" in manual


def test_stranded_riders_leave_nulls_and_an_unserved_station_needs_no_place(tmp_path, commuter):
    stations = list(on_a_map(commuter).stations)
    stations[2] = replace(stations[2], lat=None, lon=None)
    corridor = replace(commuter, stations=tuple(stations))
    done = moo.export(corridor=corridor, plan="1,2,4-6x8", out=tmp_path / "a.geojson")
    assert f"lat and lon: {stations[2].name}." in done["notices"][-1]
    got = read(done["file"])
    assert len(got["features"][0]["geometry"]["coordinates"]) == 5
    assert got["features"][3]["geometry"] is None
    for at, own in enumerate(properties(got, "station")):
        stranded = at == 2 or commuter.demand[at, 2] > 0
        assert all(own[name] is None for name in GAINS) == (stranded or not own["riders"])


def test_a_period_with_no_line_has_nulls(exported):
    first = properties(exported(on_a_map(random_day(2)), "1-7x4,8,5,0"), "station")[0]
    assert (first["change_min"], first["p4_change_min"]) == (None, None)
    assert first["p1_change_min"] is not None


def test_the_command_names_the_file_and_overwrites_only_with_force(cli, mapped_run):
    words = ("export", "--run", str(mapped_run), "--format", "geojson", "--id", "1")
    done = cli(*words, "--json").json
    assert (done["file"], read(done["file"])["plan"]) == ("plan-1.geojson", done["plan"])
    assert (cli(*words).code, cli(*words, "--force").code) == (2, 0)


def test_missing_coordinates_are_named_and_can_be_given(tmp_path):
    options = {"corridor": "brt-abc", "plan": "baseline", "out": tmp_path / "a.geojson"}
    with pytest.raises(moo.InputError, match=r"GeoJSON needs .* of Terminal.*--coordinates FILE"):
        moo.export(**options)
    stations = on_a_map(moo.read_corridor("brt-abc")).stations
    rows = ["station,lat,lon", *(f"{s.name},{s.lat},{s.lon}" for s in stations)]
    (table := tmp_path / "places.csv").write_text("\n".join(rows), encoding="utf-8")
    got = properties(read(moo.export(**options, coordinates=table)["file"]), "station")
    assert {each["change_min"] for each in got if each["riders"]} == {0}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"timetable": True}, "--timetable is for a workbook or a feed, not for geojson"),
        ({"from_": "06:00"}, "--from is for a workbook or a feed"),
        ({"agency": "A"}, "--agency is for a feed"),
        ({"out": "a.zip"}, "ending in .geojson"),
    ],
)
def test_options_of_other_formats_are_refused(mapped_run, options, message):
    with pytest.raises(moo.InputError, match=message):
        moo.export(mapped_run, format="geojson", **options)
