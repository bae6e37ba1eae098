"""`moo export --format gtfs`."""

import random
import shutil
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

import moo
from tests.corridors import random_corridor, write_corridor
from tests.moo.exports.files import feed_errors, on_a_map, plan_text, read_feed, renamed, seconds
from tests.plans import random_plan

pytestmark = pytest.mark.usefixtures("brief_search")

GTFS = ("export", "--format", "gtfs", "--out", "feed.zip")
DEGREES = "station,lat,lon\n" + "".join(f"S{n},38.0{n},-9.125\n" for n in range(1, 7))


def test_a_known_plan_gives_the_timetable_worked_by_hand(cli, mapped_run):
    """Stations are 3 minutes apart, and a stop takes one. The express's cycle is 36 minutes."""
    assert cli(*GTFS, "--run", mapped_run, "--plan", "1-6@7 1,3,6x4").code == 0
    feed = read_feed("feed.zip")
    assert [tuple(row.values()) for row in feed["frequencies"]] == [
        ("L1-up", "07:00:00", "09:00:00", "514", "0"),
        ("L1-down", "07:00:00", "09:00:00", "514", "0"),
        ("L2-up", "07:00:00", "09:00:00", "540", "0"),
        ("L2-down", "07:00:00", "09:00:00", "540", "0"),
    ]
    columns = ("stop_id", "arrival_time", "departure_time", "shape_dist_traveled")
    assert [[row[name] for name in columns] for row in feed["stop_times"][-3:]] == [
        ["6", "00:00:00", "00:01:00", "0"],
        ["3", "00:10:00", "00:11:00", "3"],
        ["1", "00:17:00", "00:18:00", "5"],
    ]
    assert [row["route_long_name"] for row in feed["routes"]] == [
        "S1 - S6 (all-stop)",
        "S1 - S6 (express)",
    ]
    assert [(row["direction_id"], row["trip_headsign"]) for row in feed["trips"][2:]] == [
        ("0", "S6"),
        ("1", "S1"),
    ]
    assert sum(row["shape_id"] == "L2-down" for row in feed["shapes"]) == 6


@pytest.mark.parametrize("seed", range(15))
def test_any_plan_gives_a_valid_feed_with_the_models_times(cli, tmp_path, seed):
    model = ("strategies", "thesis", "thesis-code")[seed % 3]
    corridor = on_a_map(random_corridor(seed, model=model))
    plan = plan_text(random_plan(random.Random(seed), corridor, 4))
    folder = write_corridor(corridor, tmp_path / "corridor")
    lines = cli(*GTFS, "--corridor", folder, "--plan", plan, "--json").json["lines"]
    assert feed_errors("feed.zip") == []
    feed = read_feed("feed.zip")
    headways = {row["trip_id"]: int(row["headway_secs"]) for row in feed["frequencies"]}
    assert len(headways) == 2 * len(lines)
    for number, line in enumerate(lines, 1):
        cycle = 60 * corridor.settings.layover_min
        for way, stops in (("up", line["stops"]), ("down", line["stops"][::-1])):
            calls = [row for row in feed["stop_times"] if row["trip_id"] == f"L{number}-{way}"]
            assert [int(row["stop_id"]) for row in calls] == stops
            assert headways[f"L{number}-{way}"] == pytest.approx(60 * line["headway_min"], abs=0.5)
            dwell = [seconds(row["departure_time"]) - seconds(row["arrival_time"]) for row in calls]
            assert dwell == pytest.approx([corridor.stations[s - 1].dwell_s for s in stops], abs=1)
            cycle += seconds(calls[-1]["departure_time"])
        assert cycle == pytest.approx(60 * line["cycle_min"], abs=1)


def test_each_direction_has_its_own_running_times(cli, tmp_path, timed):
    folder = write_corridor(on_a_map(timed), tmp_path / "corridor")
    assert cli(*GTFS, "--corridor", folder, "--plan", "2,4x3").code == 0
    arrivals = [seconds(row["arrival_time"]) for row in read_feed("feed.zip")["stop_times"]]
    _, second, third, fourth, _ = timed.stations
    up = second.dwell_s + third.run_s + fourth.run_s
    down = fourth.dwell_s + fourth.run_down_s + third.run_down_s
    assert arrivals == [0, round(up), 0, round(down)]


def test_each_direction_has_its_own_stops_and_a_one_way_line_has_one_trip(cli, mapped_run):
    assert cli(*GTFS, "--run", mapped_run, "--plan", "1-3,6/1,5,6@5min /2,4@2 3,6/@3").code == 0
    assert feed_errors("feed.zip") == []
    feed = read_feed("feed.zip")
    calls = {
        row["trip_id"]: "".join(
            r["stop_id"] for r in feed["stop_times"] if r["trip_id"] == row["trip_id"]
        )
        + f" every {row['headway_secs']}"
        for row in feed["frequencies"]
    }
    assert calls == {
        "L1-down": "42 every 1800",
        "L2-up": "1236 every 300",
        "L2-down": "651 every 300",
        "L3-up": "36 every 1200",
    }
    assert feed["routes"][0]["route_long_name"] == "S4 - S2 (short limited, down only)"
    assert [row["route_desc"] for row in feed["routes"][:2]] == [
        "Stops at /2,4; vehicles: shared",
        "Stops at 1-3,6/1,5,6; vehicles: 8",
    ]


def test_the_validator_finds_an_error_in_a_broken_feed(cli, mapped_run):
    assert cli(*GTFS, "--run", mapped_run).code == 0
    folder = Path("broken")
    shutil.unpack_archive("feed.zip", folder)
    assert feed_errors(folder) == []
    (folder / "stops.txt").write_text("stop_id,stop_name,stop_lat,stop_lon\n1,S1,38,-9\n")
    assert any("foreign_key" in error for error in feed_errors(folder))


def test_it_names_what_it_assumed_as_flags_and_nothing_else(cli, mapped_run):
    before = date.today()
    note = cli(*GTFS, "--run", mapped_run, "--timezone", "Asia/Tokyo").err
    start = date.fromisoformat(read_feed("feed.zip")["calendar"][0]["start_date"])
    assert before <= start <= date.today()
    for assumed in ("--agency Commuter", "--agency-url https://example.com", "--route-type bus"):
        assert assumed in note
    assert f"--days mon-fri --start-date {start} --end-date" in note
    assert "--from 07:00 --to 09:00" in note
    assert "--timezone" not in note


def test_every_assumption_can_be_set_and_then_the_feed_is_repeatable(cli, mapped_run):
    flags = [
        *("--run", mapped_run, "--agency", 'Ônibus "Azul", Lda', "--route-type", "tram"),
        *("--agency-url", "https://example.org/a?b=1", "--timezone", "america/sao paulo"),
        *("--days", "Fri-Sun,tuesday", "--start-date", "2031-03-01", "--end-date", "2031-03-31"),
        *("--from", "22:30", "--to", "25:15"),
    ]
    assert "GTFS needs" not in cli(*GTFS, *flags).err
    feed = read_feed("feed.zip")
    assert feed_errors("feed.zip") == []
    agency = ['Ônibus "Azul", Lda', "https://example.org/a?b=1", "America/Sao_Paulo"]
    assert list(feed["agency"][0].values())[1:] == agency
    assert list(feed["calendar"][0].values())[1:] == [*"0100111", "20310301", "20310331"]
    assert {row["route_type"] for row in feed["routes"]} == {"0"}
    hours = {(row["start_time"], row["end_time"]) for row in feed["frequencies"]}
    assert hours == {("22:30:00", "25:15:00")}
    assert cli("export", "--out", "again.zip", *flags).code == 0
    assert Path("again.zip").read_bytes() == Path("feed.zip").read_bytes()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--timezone", "Lisbon"], "Europe/Lisbon"),
        (["--timezone", "localtime"], "--timezone"),
        (["--agency", " "], "--agency is empty"),
        (["--agency-url", "example.com"], "--agency-url"),
        (["--agency-url", "https://example.com/a b"], "--agency-url"),
        (["--days", "weekdays"], "mon-fri"),
        (["--days", "mon-wed-fri"], "--days"),
        (["--start-date", "01/02/2031"], "YYYY-MM-DD"),
        (["--start-date", "9999-12-31"], "2999"),
        (["--start-date", "2031-03-02", "--end-date", "2031-03-01"], "is before"),
        (["--start-date", "2031-03-01", "--end-date", "2031-03-02"], "nothing would run"),
        (["--from", "7"], "HH:MM"),
        (["--from", "16:00"], "--to 09:00 must be later"),
        (["--to", "48:00"], "47:59"),
        (["--plan", "1-6@100000"], "from 1 s to a day"),
        (["--plan", "1-6@0.001"], "from 1 s to a day"),
        (["--coordinates", "missing.csv"], "missing.csv"),
    ],
)
def test_bad_flags_are_refused(cli, mapped_run, tmp_path, flags, message):
    assert message in cli(*GTFS, "--run", mapped_run, *flags).refusal
    assert list(tmp_path.iterdir()) == []


def test_a_line_rarer_than_the_hours_gets_a_notice(cli, mapped_run):
    assert "only once" in cli(*GTFS, "--run", mapped_run, "--plan", "1-6@0.4").err


def test_odd_names_leave_the_feed_valid(cli, tmp_path, commuter):
    names = ['A, "B"', "two\nlines", " tab\there ", "bad\ufffd\x07", "=1+1", "東京"]
    run = moo.front(renamed(on_a_map(commuter), names), gens=1, pop=4).save(tmp_path / "run")
    assert cli(*GTFS, "--run", run.path).code == 0
    assert feed_errors("feed.zip") == []
    written = [row["stop_name"] for row in read_feed("feed.zip")["stops"]]
    assert written == ['A, "B"', "two lines", "tab here", "bad?\\x07", "=1+1", "東京"]


def test_coordinates_can_be_added_to_a_finished_run(cli, small_run, commuter, tmp_path):
    pick = ("--run", small_run.path, "--max-vehicles", 9)
    refusal = cli(*GTFS, *pick).refusal
    assert all(word in refusal for word in ("S1, S2", "lat and lon", "--coordinates FILE"))
    table = write_corridor(on_a_map(commuter), tmp_path / "corridor") / "stations.csv"
    done = cli(*GTFS, *pick, "--coordinates", table, "--json")
    assert done.json["plan"] == cli("pick", *pick, "--json").json["plan"]
    assert "not used" not in done.err
    assert feed_errors("feed.zip") == []


def test_coordinates_go_by_name_and_override_the_runs(cli, mapped_run):
    Path("places.csv").write_text("Latitude;Longitude;Station\n38,5;-9,25;s3\n40;1;Depot\n")
    assert "'Depot'" in cli(*GTFS, "--run", mapped_run, "--coordinates", "places.csv").err
    places = [(row["stop_lat"], row["stop_lon"]) for row in read_feed("feed.zip")["stops"]]
    assert (places[0], places[2]) == (("38", "-9"), ("38.5", "-9.25"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (DEGREES.replace("S4,", "Fourth,"), "no lat and lon for S4."),
        (DEGREES.replace("S4,", "S4b,"), "the nearest now is 'S4b'"),
        (DEGREES.replace("38.04,-9.125", "0,0"), "S4 (at 0,0)"),
        (DEGREES.replace("38.04,-9.125", "38.04,"), "row 5: S4 has only one"),
        (DEGREES.replace("38.04", "138.04"), "row 5"),
        (DEGREES + "S2,40,-9\n", "row 8: S2 has another place"),
        (DEGREES.replace("S", "Stop "), "none of the corridor's stations"),
        ("station,km\nS1,0\n", "needs the columns station, lat and lon"),
    ],
)
def test_bad_coordinates_are_refused(cli, small_run, text, message):
    Path("places.csv").write_text(text)
    assert message in cli(*GTFS, "--run", small_run.path, "--coordinates", "places.csv").refusal
    assert not Path("feed.zip").exists()


def test_a_station_that_no_line_serves_needs_no_coordinates(cli, tmp_path, commuter):
    corridor = on_a_map(commuter)
    stations = (*corridor.stations[:2], commuter.stations[2], *corridor.stations[3:])
    run = moo.front(replace(corridor, stations=stations), gens=1, pop=4).save(tmp_path / "run")
    done = cli(*GTFS, "--run", run.path, "--plan", "1,2,4-6x5")
    assert "Not feasible: riders with no way to go" in done.err
    assert [row["stop_id"] for row in read_feed("feed.zip")["stops"]] == [*"12456"]
    assert feed_errors("feed.zip") == []


def test_a_lost_sign_gets_a_notice(cli, small_run):
    flags = ("--run", small_run.path, "--coordinates", "places.csv", "--force")
    Path("places.csv").write_text(DEGREES)
    assert "Check lat and lon" not in cli(*GTFS, *flags).err
    Path("places.csv").write_text(DEGREES.replace("38.06,-9", "38.06,9"))
    assert "Check lat and lon: they put S5 and S6 (1,595" in cli(*GTFS, *flags).err
