"""`moo init --period`, from a feed and from counts."""

import random
import tomllib
from pathlib import Path

import openpyxl
import pytest

from problems.inputs.corridor import read_corridor
from problems.inputs.corridor.reader import read_counts
from problems.inputs.gtfs.feed import Feed
from problems.inputs.gtfs.routes import read_routes
from tests.feeds import Timetable, delay, hms

IMPORT = ("init", "c", "--gtfs", "feed.zip", "--route", "R")
COUNTED = ("init", "c", "--demand", "riders.csv", "--stations", "places.csv")
RIDERS = ("--demand", "riders.csv")
DAY = ("--period", "AM=06:00-09:00", "--period", "Midday=09:00-15:00")


@pytest.fixture
def timetable(tmp_path):
    """All stops at 6 and then 2 an hour, 20% slower in the morning; and three expresses up."""
    timetable = Timetable()
    for minute in [*range(360, 540, 10), *range(540, 900, 30)]:
        for way, stops in enumerate(("ABCDE", "EDCBA")):
            rows = timetable.trip(stops, hms(60 * minute), direction=str(way))
            for link in range(1, 5) if minute < 540 else ():
                delay(rows[link:], 24)
    timetable.write(tmp_path / "feed.zip")
    (tmp_path / "places.csv").write_text("station,km\nA,0\nC,2\nE,4\n")
    return timetable


def labelled(*labels, heading="period"):
    rows = [f"{label},A,E,{60 * n}" for n, label in enumerate(labels, start=1)]
    Path("riders.csv").write_text("\n".join([f"{heading},origin,destination,trips", *rows]))


def toml():
    return tomllib.loads(Path("c/corridor.toml").read_text("utf-8"))


def riders():
    return [sum(map(sum, period.trips)) for period in read_corridor("c").periods]


def trips(corridor):
    return [
        [
            p.hours * sum(line.frequency for line in p.baseline if line.pattern[way])
            for way in (0, 1)
        ]
        for p in corridor.periods
    ]


def test_each_period_has_its_own_times_and_service(cli, timetable):
    done = cli(*IMPORT, *DAY)
    assert "60 trips, and leave out no trip" in done.out and done.err == ""
    assert "by at most 0.0%" in done.out
    corridor = read_corridor("c", draft=True)
    assert toml()["format"] == 2 and toml()["baseline"][0]["frequency"] == [6, 2]
    rides = [sum(s.run_s + s.dwell_s for s in p.stations[1:]) for p in corridor.by_period]
    assert rides == pytest.approx([696, 600], abs=0.5)
    # A trip and its rest last 16.6 minutes, so two are under way in each direction.
    assert corridor.settings.baseline_vehicles == corridor.settings.fleet == 4


def test_a_thin_period_has_its_own_min_frequency(cli):
    rows = [("06:00", "09:00", 120), ("09:00", "15:00", 3600)]
    Timetable().both_ways("ABCDE", headways=rows).write(Path("feed.zip"))
    cli(*IMPORT, *DAY)
    periods = read_corridor("c", draft=True).by_period
    assert [period.settings.min_frequency for period in periods] == [4, 0.5]
    assert toml()["baseline"][0]["frequency"] == [30, 1]


@pytest.mark.parametrize("seed", range(12))
def test_every_trip_is_in_one_period_or_is_counted_as_left_out(cli, seed):
    rng, timetable = random.Random(seed), Timetable()
    edges = sorted(rng.sample(range(240, 1620, 10), 6))
    spans = [(edges[0], edges[1]), (edges[1], edges[2]), (edges[3], edges[5])]
    leaving = [(rng.randrange(240, 1620, 10), rng.randrange(2)) for _ in range(60)]
    leaving += [(edge, 0) for edge in edges]
    for minute, way in leaving:
        stops = rng.choice(["ABCDE", "ABCDE", "ACE", "ABC"])[:: 1 - 2 * way]
        timetable.trip(stops, hms(60 * minute), direction=str(way))
    timetable.trip("ABCDE", direction="0", headways=[("05:00", "23:00", 2460)])
    leaving += [(minute, 0) for minute in range(300, 1380, 41)]
    timetable.write(Path("feed.zip"))
    flags = [f"--period=P{a}={hms(60 * a)[:5]}-{hms(60 * b)[:5]}" for a, b in spans]
    done = cli(*IMPORT, *flags)
    expected = [
        [sum(a <= minute < b and own == way for minute, own in leaving) for way in (0, 1)]
        for a, b in spans
    ]
    for found, wanted in zip(trips(read_corridor("c", draft=True)), expected, strict=True):
        assert found == pytest.approx(wanted, abs=1e-5)
    outside = len(leaving) - sum(map(sum, expected))
    assert f"left out, {outside} of {len(leaving)}" in done.err


def test_the_feed_is_read_no_more_for_a_day(cli, timetable, monkeypatch):
    read, rows = [], Feed.rows
    monkeypatch.setattr(Feed, "rows", lambda *a, **k: read.append(a[1]) or rows(*a, **k))
    cli(*IMPORT, *DAY)
    assert read.count("stop_times.txt") == 1


def test_a_period_with_no_trips(cli, timetable):
    assert "No trip leaves in Night" in cli(*IMPORT, *DAY, "--period", "Night=22:00-25:00").err
    assert toml()["baseline"][0]["frequency"] == [6, 2, 0]


def test_the_table_to_fill_in_has_each_period_under_its_odd_name(cli, timetable):
    names = ['=1+"x"', "a\\b # ]] é"]
    cli(*IMPORT, "--period", f"{names[1]}=09:00-15:00", "--period", f"{names[0]}=6:00-9:00")
    head, *rows = Path("c/demand.csv").read_text("utf-8").splitlines()
    filled = [f"{row.removesuffix(',,')},{4 - n % 5},{n % 5}" for n, row in enumerate(rows)]
    Path("c/demand.csv").write_text("\n".join([head, *filled]), "utf-8")
    assert [period.name for period in read_corridor("c").periods] == names
    assert riders() == pytest.approx([20, 20])


@pytest.mark.parametrize("words", [(*IMPORT, *RIDERS), COUNTED], ids=["feed", "counts"])
@pytest.mark.parametrize(
    ("labels", "heading", "expected"),
    [
        (["midday", "am"], "period", [120, 60]),
        (["Morning peak", "Inter-peak", "PM"], "x", [60, 120]),
        (["1. A.M. Peak", "2. MID"], "DAY_PART", [60, 120]),
        (["06:00-07:29", "07:30-08:59", "09:00-14:59"], "band", [180, 180]),
        (["6-9am", "9am to 3pm"], "time", [60, 120]),
        (["6", "8", "9", "20"], "hour", [180, 180]),
        (["7 AM", "8 AM", "2 PM"], "period", [180, 180]),
        (["AM", "Midday", "All day"], "period", [60, 120]),
    ],
)
def test_periods_find_their_labels(cli, timetable, words, labels, heading, expected):
    labelled(*labels, heading=heading)
    assert "FILL IN" not in cli(*words, *DAY).out + str(toml())
    assert riders() == expected


@pytest.mark.parametrize("words", [(*IMPORT, *RIDERS), COUNTED], ids=["feed", "counts"])
@pytest.mark.parametrize(
    ("labels", "heading"),
    [
        (["P1", "P2"], "period"),
        (["AM", "Base", "Midday off-peak", "Noon"], "period"),
        (["06:00-10:00", "10:00-14:00"], "period"),
        (["x", "y"], "survey"),
    ],
)
def test_no_period_takes_rows_that_may_not_be_its_own(cli, timetable, words, labels, heading):
    labelled(*labels, heading=heading)
    assert "[[period]]" in cli(*words, *DAY).out
    assert "period" in cli("check", "--corridor", "c").refusal


@pytest.mark.parametrize("words", [IMPORT, (*COUNTED[:2], *COUNTED[4:])], ids=["feed", "counts"])
def test_a_sheet_for_each_period(cli, timetable, words):
    book = openpyxl.Workbook()
    book.active.title = "Base"
    for sheet, count in ((book.active, 70), (book.create_sheet("AM peak"), 90)):
        sheet.append(["From", "To", "Riders"])
        sheet.append(["A", "E", count])
    book.save("riders.xlsx")
    assert "Say which" not in cli(*words, "--demand", "riders.xlsx", *DAY).out
    assert riders() == [90, 70]


def test_a_lone_trips_time_is_no_band_of_hours(cli, timetable):
    trips = [
        f"{time},{row}" for time in ("07:00", "07:15", "12:00") for row in ("A,N,5,0", "E,N,0,5")
    ]
    Path("riders.csv").write_text("\n".join(["trip time,stop,dir,on,off", *trips]))
    cli(*IMPORT, *RIDERS, *DAY)
    assert riders() == [10, 5]
    assert [period.demand_hours for period in read_corridor("c").periods] == [3, 6]


def test_one_period_says_that_it_takes_the_whole_table(cli, timetable):
    labelled("x", heading="survey")
    assert "All the table's riders" in cli(*IMPORT, *RIDERS, *DAY[:2]).err


def test_a_synonym_must_fit_the_hours(cli, timetable):
    labelled("AM", "MID", "PM")
    done = cli(*COUNTED, "--period", "Morning=06:00-12:00", "--period", "Afternoon=12:00-15:00")
    assert "is known to mean Afternoon" in done.out and "'MID', 'PM'" in done.out


def test_a_label_of_other_hours_gives_its_own(cli, timetable):
    labelled("AM (7-9)", "Midday (9-3)", "PM (3-6)")
    assert "its labels 2" in cli(*COUNTED, *DAY).err
    assert [period.demand_hours for period in read_corridor("c").periods] == [2, 6]


def test_records_go_by_their_times_on_weekdays(cli, timetable):
    taps = [
        f"2024-05-0{day} {time},A,E" for day in (2, 3, 4) for time in ("06:10", "8:50", "14:30")
    ]
    Path("riders.csv").write_text("\n".join(["tap time,origin,destination", *taps]))
    cli(*IMPORT, *RIDERS, *DAY)
    assert riders() == [4, 2]
    assert [period.demand_hours for period in read_corridor("c").periods] == [6, 12]


def test_counts_by_trip_go_where_the_trip_leaves(cli, timetable):
    labelled("t0", "t2", "t58", heading="trip_id")
    cli(*IMPORT, *RIDERS, *DAY)
    assert riders() == [180, 180]


def test_labels_become_periods_whose_hours_are_the_users_to_give(cli, timetable):
    labelled("Night", "AM", "Midday")
    assert "Fill in from and to" in cli(*COUNTED).out
    assert "from cannot be 'HH:MM'" in cli("check", "--corridor", "c").refusal
    path = Path("c/corridor.toml")
    for time in ("06:00", "09:00", "09:00", "15:00", "22:00", "24:00"):
        path.write_text(path.read_text().replace('"HH:MM"', f'"{time}"', 1))
    assert riders() == [120, 180, 60]


def test_two_spellings_of_a_label_are_one_period_without_a_direction_column(cli, timetable):
    trip = ("A,9,0", "C,0,0", "E,0,9", "E,4,0", "C,0,0", "A,0,4")
    rows = [f"{label},{row}" for label in ("AM", "MID") for row in trip]
    rows[0] = rows[0].replace("AM", "am")
    Path("riders.csv").write_text("\n".join(["period,stop,on,off", *rows]))
    assert "The day has 2 periods" in cli(*COUNTED).out
    cli(*COUNTED, *DAY, "--force")
    assert riders() == [13, 13]


def test_labels_that_state_their_hours_need_nothing(cli, timetable):
    labelled("PM (3-6)", "0600-0900")
    cli(*COUNTED)
    assert [period.span for period in read_corridor("c").periods] == ["06:00-09:00", "15:00-18:00"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ((*IMPORT, *DAY, "--from", "07:00"), "Leave out --from"),
        ((*IMPORT, *DAY, *RIDERS, "--demand-hours", 9), "one period"),
        ((*IMPORT, "--period", "AM"), "--period cannot be 'AM'"),
        ((*IMPORT, "--period", "=06:00-09:00"), "--period cannot be"),
        ((*IMPORT, "--period", "AM=6-9"), "--period cannot be"),
        ((*IMPORT, "--period", "Late=22:00-01:00"), "22:00-25:00"),
        ((*IMPORT, *DAY, "--period", "PM=14:00-18:00"), "overlap"),
        ((*IMPORT, *DAY, "--period", "am=16:00-18:00"), "Two periods"),
        ((*IMPORT, "--period", "Late=22:00-23:00"), "--period Day=06:00-15:00"),
        ((*IMPORT, "--stations", "places.csv"), "its own stations"),
        ((*COUNTED, "--from", "07:00"), "none to go by"),
        (("init", "c", *DAY), "--period needs"),
        (("init", "c", "--stations", "places.csv"), "--stations needs"),
    ],
)
def test_bad_periods_write_nothing(cli, timetable, words, message):
    labelled("AM", "Midday")
    assert message in cli(*words).refusal and not Path("c").exists()


@pytest.mark.parametrize("kind", [(), ("--timetable",)], ids=["headways", "timetable"])
def test_an_exported_day_comes_back_as_its_lines(cli, timetable, kind):
    labelled("AM", "Midday")
    cli(*IMPORT, *RIDERS, *DAY)
    plan = ("--corridor", "c", "--plan", "1-5@8min,25min 1,3,5@14min,0")
    assert cli("export", *plan, "--format", "gtfs", *kind, "--out", "day.zip").code == 0
    routes = [f"--route={route.id}" for route in read_routes(Feed(Path("day.zip")))]
    cli("init", "c", "--force", "--gtfs", "day.zip", *routes, *DAY)
    assert {line["stops"]: line["frequency"] for line in toml()["baseline"]} == {
        "1-5": pytest.approx([60 / 8, 60 / 25]),
        "1,3,5": pytest.approx([60 / 14, 0]),
    }


def test_caltrains_day_has_all_its_trains(cli, shared_data):
    files = shared_data / "data/caltrain"
    routes = [f"--route={route}-130" for route in ("Lo", "Li", "Bu")]
    spans = ("Early=04:00-06:00", "PM=15:00-19:00", "Evening=19:00-25:00")
    flags = (*routes, *DAY, *(f"--period={span}" for span in spans))
    cli("init", "c", "--gtfs", files / "caltrain.zip", *flags, "--demand", files / "north.csv")
    corridor = read_corridor("c")
    assert sum(map(sum, trips(corridor))) == pytest.approx(92, abs=1e-5)
    assert not any("in no period" in notice for notice in corridor.notices)


def test_swifts_counts_make_a_day_unedited(cli, shared_data):
    counts = shared_data / "data/swift-blue-brt/stopLevelData.csv"
    rows = [line.split(",") for line in counts.read_text().splitlines()[1:]]
    # Invented positions: the file has none.
    places = {row[3]: 1.5 * int(row[6]) for row in rows if row[1] == "I"}
    Path("km.csv").write_text("stop_id,km\n" + "".join(f"{i},{km}\n" for i, km in places.items()))
    spans = ("PM=15:00-19:00", "Evening=19:00-22:00", "Night=22:00-29:00")
    flags = (*DAY, *(f"--period={span}" for span in spans))
    cli("init", "c", "--demand", counts, "--stations", "km.csv", *flags)
    assert len(read_corridor("c").stations) == 18
    parts = ("AM", "MID", "PM", "XEV", "XNT")
    boardings = [sum(float(row[8]) for row in rows if row[2] == part) for part in parts]
    # Where alightings outnumber boardings, as at night, the boardings are scaled up.
    assert riders() == pytest.approx(boardings, rel=0.1)
    counted = read_counts("c")
    assert sum(counted.up_boardings + counted.down_boardings) == pytest.approx(sum(boardings))
