"""`moo init`, as a user runs it."""

import csv
import re
import tomllib
from pathlib import Path

import pytest

from problems.domain.settings import CLOCK, SERVICE_LIMITS
from problems.inputs.corridor import read_corridor
from tests.feeds import Timetable, delay

pytestmark = pytest.mark.usefixtures("brief_search")

IMPORT = ("init", "c", "--gtfs", "feed.zip", "--route", "R")


@pytest.fixture
def timetable(tmp_path):
    timetable = Timetable().both_ways("ABCDE", headways=[("06:00", "10:00", 300)])
    timetable.both_ways("ACE", headways=[("06:00", "10:00", 514)]).write(tmp_path / "feed.zip")
    (tmp_path / "riders.csv").write_text("origin,destination,trips\nA,E,300\nD,B,40\n")
    return timetable


def rows(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in Path(folder).rglob("*")}


def test_the_sample_runs_at_once(cli):
    done = cli("init", "new/c")
    for key in ("wait_factor", "transfer_penalty_min", "layover_min", "min_frequency", "max_load"):
        assert key in done.out and f"{key} = " in Path("new/c/corridor.toml").read_text()
    corridor = read_corridor("new/c")
    assert (corridor.settings.model, corridor.speeds, corridor.notices) == ("strategies", None, ())
    assert cli("evaluate", "--corridor", "new/c", "--json").json["feasible"]
    assert cli("front", "--corridor", "new/c", "--gens", 3).code == 0


def test_the_baseline_is_todays_service_with_the_fleet_it_needs(cli, timetable):
    done = cli(*IMPORT, "--demand", "riders.csv", "--demand-hours", 2)
    assert (done.code, done.err) == (0, "")
    today = cli("evaluate", "--corridor", "c", "--json").json
    assert [line["headway_min"] * 60 for line in today["lines"]] == pytest.approx(
        [300, 514], abs=0.1
    )
    # Two runs of 8 minutes, 30 s at each stop both ways, and 10 minutes of layover.
    assert [line["cycle_min"] for line in today["lines"]] == pytest.approx([31, 29])
    # Trips last 10 and 9 minutes, and 5 more: 3 and 2 are under way in each direction.
    assert today["vehicles"] == read_corridor("c").settings.fleet == 2 * (3 + 2)
    assert "38 trips up and 38 down.\nThe baseline has 2 lines and 10 buses" in done.out
    assert read_corridor("c").demand.sum() == 170


def test_a_one_way_pattern_reads_back_one_way(cli, timetable):
    timetable.trip("EA", direction="1", headways=[("06:00", "10:00", 1800)])
    timetable.write(Path("feed.zip"))
    done = cli(*IMPORT, "--demand", "riders.csv", "--demand-hours", 2)
    assert "38 trips up and 42 down" in done.out and "(2 both ways, 1 down only)" in done.out
    assert str(read_corridor("c").baseline[0]) == "/1,5@2"


@pytest.mark.parametrize(
    "words", [("init", "c"), (*IMPORT, "--demand", "riders.csv", "--demand-hours", 2)]
)
def test_the_limits_that_are_offered_need_only_their_mark_removed(cli, timetable, words):
    cli(*words)
    before = read_corridor("c")
    assert before.settings.beyond_the_thesis() == []
    toml = Path("c/corridor.toml")
    toml.write_text(re.sub(r"(?m)^# (?=\w+ = )", "", toml.read_text()))
    corridor = read_corridor("c")
    assert (corridor.settings.headways, corridor.notices) == (CLOCK, before.notices)
    off = {limit.name for limit in SERVICE_LIMITS} - {*corridor.settings.beyond_the_thesis()}
    assert off == {"max_cost"}  # It needs a cost, which nobody has given.


def test_hours_that_differ_from_the_window_get_a_notice(cli, timetable):
    assert "covers 18 hours" in cli(*IMPORT, "--demand", "riders.csv", "--demand-hours", 18).err
    assert "covers 18 hours" in Path("c/corridor.toml").read_text()


def test_without_demand_no_rider_is_invented(cli, timetable):
    assert "Fill in" in cli(*IMPORT).out
    _, *table = rows("c/demand.csv")
    assert len(table) == 10 and all(row[2:] == ["", ""] for row in table)
    assert "demand.csv" in cli("front", "--corridor", "c").refusal


def test_demand_that_needs_a_choice_says_what_to_add(cli, timetable):
    Path("riders.csv").write_text("origin,destination,trips\nA,E,300\nAirport,B,40\n")
    done = cli(*IMPORT, "--demand", "riders.csv", "--demand-hours", 2)
    assert done.code == 0 and "Airport" in done.out
    assert "# TO DO" in Path("c/corridor.toml").read_text()


def test_routes_are_listed_and_nothing_is_written(cli, timetable):
    done = cli(*IMPORT[:4])
    assert done.code == 0 and done.out.splitlines()[1].split() == ["R", "R"]
    assert not Path("c").exists()


def test_a_feeds_text_stays_text(cli, timetable):
    odd = ['=HYPERLINK("x")', '+1"\nfleet = 1', "@\x1b[2J\\", "-\u202eD\x7f", "Total"]
    for row, name in zip(timetable["stops"], odd, strict=True):
        row["stop_name"] = name
    route = 'R"\n[speed]\x1b\\'
    timetable["routes"][0]["route_short_name"] = route
    timetable.write(Path("feed.zip"))
    for done in (cli(*IMPORT[:4]), cli(*IMPORT)):
        assert done.code == 0 and not set(done.out + done.err) & set("\x1b\u202e\x7f")
    toml = tomllib.loads(Path("c/corridor.toml").read_text("utf-8"))
    assert toml["name"] == "Route " + route.replace("\n", " ") and "speed" not in toml
    for table in ("c/stations.csv", "c/demand.csv"):
        assert not any(row[0].startswith(tuple("=+-@")) for row in rows(table))
    Path("c/demand.csv").write_text('origin,destination,trips\n"=HYPERLINK(""x"")",Total,7\n')
    assert read_corridor("c").trips[0][4] == 7


@pytest.mark.parametrize("name", ["corridor.toml", "stations.csv", "demand.csv"])
def test_nothing_is_overwritten_without_force(cli, timetable, name):
    Path("c").mkdir()
    for file in (name, "notes.txt"):
        Path("c", file).write_text("mine")
    before = contents("c")
    assert "--force" in cli(*IMPORT).refusal and "--force" in cli("init", "c").refusal
    assert contents("c") == before
    assert cli(*IMPORT, "--force").code == 0
    assert [path.name for path, text in contents("c").items() if text == b"mine"] == ["notes.txt"]


def test_the_folder_may_hold_the_users_own_files(cli, timetable):
    assert cli("init", ".", *IMPORT[2:], "--demand", "riders.csv", "--demand-hours", 1).code == 0
    assert read_corridor(".").demand.sum() == 340


def test_the_demand_file_is_never_overwritten(cli, timetable):
    Path("riders.csv").rename("stations.csv")
    flags = ("--demand", "stations.csv", "--demand-hours", 1, "--force")
    assert "would be overwritten" in cli("init", ".", *IMPORT[2:], *flags).refusal
    assert cli(*IMPORT, *flags).code == 0
    assert read_corridor("c").demand.sum() == 340


def test_a_full_disk_leaves_the_old_corridor(cli, timetable, monkeypatch):
    cli("init", "c")
    before, write = contents("."), Path.write_bytes

    def until_full(path, content):
        if path.name == "corridor.toml":
            raise OSError(28, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", until_full)
    assert "No space" in cli(*IMPORT, "--force").refusal
    assert "No space" in cli("init", "other").refusal
    assert contents(".") == before


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("init", "c", "--route", "R"), "--route needs a feed"),
        (("init", "c", "--gtfs", "none.zip"), "Cannot find none.zip"),
        (("init", "c", "--gtfs", "riders.csv"), "Cannot read riders.csv"),
        (("init", "riders.csv"), "is a file"),
        ((*IMPORT, "--demand", "riders.csv"), "how many hours"),
        ((*IMPORT, "--demand", "none.csv", "--demand-hours", 1), "Cannot find none.csv"),
        ((*IMPORT, "--demand", "riders.csv", "--demand-hours", "nan"), "--demand-hours must"),
        ((*IMPORT, "--demand-hours", 1), "needs a table"),
        ((*IMPORT, "--date", "03/04/2025"), "--date cannot be"),
        ((*IMPORT, "--date", "9999-12-31"), "does not run"),
        ((*IMPORT, "--from", "7am"), "--from cannot be"),
        ((*IMPORT, "--from", "23:00", "--to", "01:00"), "25:30"),
    ],
)
def test_bad_input_writes_nothing(cli, timetable, words, message):
    before = contents(".")
    assert message in cli(*words).refusal
    assert contents(".") == before


@pytest.mark.parametrize(
    ("kind", "word"),
    [
        *((kind, "train") for kind in (1, 2, 109, 401, "2.0")),
        *((0, "tram"), (900, "tram"), (11, "trolleybus"), (800, "trolleybus")),
        *((4, "ferry"), (1200, "ferry"), (3, None), (702, None), (200, None), ("", None)),
    ],
)
def test_the_vehicle_is_named_unless_it_is_a_bus(cli, timetable, kind, word):
    timetable.both_ways("ABCDE", route="relief")
    timetable["routes"][0]["route_type"] = kind
    timetable.write(Path("feed.zip"))
    assert cli(*IMPORT, "--route", "relief").code == 0
    assert tomllib.loads(Path("c/corridor.toml").read_text()).get("vehicle") == word
    assert read_corridor("c", draft=True).vehicle == (word or "bus")


def test_stop_codes_are_written_where_the_feed_has_them(cli, timetable):
    cli(*IMPORT)
    assert "stop_code_up" not in rows("c/stations.csv")[0]
    timetable.stop("bay", 4, 0.02)
    timetable.trip(["A", "C", "bay"], direction="0")
    for stop, code in zip(timetable["stops"], ("007", "", "12", "13", "14", "15"), strict=True):
        stop["stop_code"] = code
    timetable.write(Path("feed.zip"))
    cli(*IMPORT, "--force")
    columns = {name: cells for name, *cells in zip(*rows("c/stations.csv"), strict=True)}
    assert columns["stop_code_up"] == ["007", "", "12", "13", "14 | 15"]
    assert columns["stop_code_down"] == ["007", "", "12", "13", "14"]


def a_rushed_link(timetable):
    timetable.stop("Far", 14)
    delay(timetable.trip([*"ABCDE", "Far"])[-1:], -1110)


def a_lost_digit(timetable):
    timetable["stops"][2]["stop_lon"] = 3


def minutes(timetable):
    for row in timetable["frequencies"]:
        row["headway_secs"] = 5


@pytest.mark.parametrize(
    ("fault", "doubt"),
    [
        (a_rushed_link, "too fast for a bus: E to Far"),
        (a_lost_digit, "they put B and C"),
        (minutes, "would be frequency = 12."),
    ],
)
def test_what_is_implausible_is_doubted_by_init_and_again_by_check(cli, timetable, fault, doubt):
    fault(timetable)
    timetable.write(Path("feed.zip"))
    assert doubt in cli(*IMPORT).err
    assert doubt in " ".join(cli("check", "--corridor", "c", "--json").json["notices"])
