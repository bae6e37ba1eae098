"""A day's feed of headways, and the hours that either kind of feed covers."""

import pytest

import moo
from tests.corridors import even_corridor
from tests.moo.exports.days import day_of, random_day
from tests.moo.exports.files import feed_errors, read_feed, seconds

PLAN = "1-4@10min,5min,30min 1,4@0,20min,0"


@pytest.fixture
def day():
    return day_of(even_corridor(4), ("Early", 6, 7), ("Peak", 7, 9, 1.5), ("Night", 23, 25.5))


@pytest.fixture
def out(tmp_path):
    return tmp_path / "feed.zip"


def windows(feed, route="L1"):
    ups = [
        r["trip_id"] for r in feed["trips"] if (r["route_id"], r["direction_id"]) == (route, "0")
    ]
    return [tuple(row.values())[1:4] for row in feed["frequencies"] if row["trip_id"] in ups]


def test_a_line_is_one_route_with_each_periods_hours_headway_and_times(day, out):
    shown = moo.export(plan=PLAN, corridor=day, out=out)
    feed = read_feed(out)
    assert [row["route_id"] for row in feed["routes"]] == ["L1", "L2"]
    assert windows(feed) == [
        ("06:00:00", "07:00:00", "600"),
        ("07:00:00", "09:00:00", "300"),
        ("23:00:00", "25:30:00", "1800"),
    ]
    assert windows(feed, "L2") == [("07:00:00", "09:00:00", "1200")]
    # Three links of 3 minutes, or of 4.5 in the peak, and three stops of one.
    ends = {row["trip_id"]: row["arrival_time"] for row in feed["stop_times"]}
    assert [ends[f"L1-up-P{n}"] for n in (1, 2, 3)] == ["00:12:00", "00:16:30", "00:12:00"]
    assert not any("--from" in notice for notice in shown["notices"])
    assert feed_errors(out) == []


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kinds", [{"services": ("x",)}, {"services": ("min",)}, {"one_way": 3}])
def test_both_feeds_of_a_random_day_are_valid_and_run_its_service(out, seed, kinds):
    day, text = random_day(seed, **kinds)
    shown = moo.export(plan=text, corridor=day, out=out)
    feed = read_feed(out)
    trips = {row["trip_id"]: (row["route_id"], int(row["direction_id"])) for row in feed["trips"]}
    stated = [
        (*trips[r["trip_id"]], seconds(r["start_time"]), seconds(r["end_time"]), r["headway_secs"])
        for r in feed["frequencies"]
    ]
    assert sorted(stated) == [
        (row["label"], way, period.start, period.end, str(round(60 * minutes)))
        for row in shown["service"]
        for way, stops in enumerate((row["stops_up"], row["stops_down"]))
        for period, minutes in zip(day.periods, row["headway_min"], strict=True)
        if stops and minutes
    ]
    assert feed_errors(out) == []
    moo.export(plan=text, corridor=day, out=out, timetable=True, force=True)
    assert feed_errors(out) == []


@pytest.mark.parametrize("timetable", [False, True])
def test_a_baseline_of_one_way_lines_with_an_idle_period_is_valid(out, timetable):
    periods = ("AM", 6, 9), ("Midday", 9, 15), ("PM", 15, 18)
    today = "1-6/@3,0,1 /1-6@1,0,3 1,3,6/@2,0,0 /2-5@0,0,0.3333333"
    day = day_of(even_corridor(6), *periods, baseline=today)
    moo.export(plan="baseline", corridor=day, out=out, timetable=timetable)
    assert len(read_feed(out)["trips"]) == (3 * (3 + 1 + 1 + 3 + 2) + 1 if timetable else 6)
    assert feed_errors(out) == []


def test_from_and_to_cut_the_day_and_drop_the_lines_outside(day, out):
    shown = moo.export(plan=PLAN, corridor=day, out=out, from_="12:00", to="24:00")
    feed = read_feed(out)
    assert windows(feed) == [("23:00:00", "24:00:00", "1800")] and len(feed["routes"]) == 1
    assert "departures from 23:00 to 24:00 are exported, of a day" in shown["notices"][-1]


def test_one_of_them_leaves_the_days_other_end(day, out):
    moo.export(plan=PLAN, corridor=day, out=out, to="06:30")
    assert windows(read_feed(out)) == [("06:00:00", "06:30:00", "600")]


def test_hours_beyond_the_day_are_said_to_add_nothing(day, out):
    shown = moo.export(plan=PLAN, corridor=day, out=out, from_="04:00")
    assert "run from 06:00 to 25:30, so --from and --to add no trips" in shown["notices"][-1]


@pytest.mark.parametrize(
    ("hours", "message"),
    [
        ({"from_": "10:00", "to": "12:00"}, "No line runs from 10:00 to 12:00. The periods are"),
        ({"from_": "26:00"}, "The day runs from 06:00 to 25:30"),
        ({"to": "01:00"}, "next day as 25:30"),
        ({"from_": "08:00", "to": "07:00"}, "must be later"),
    ],
)
def test_hours_with_no_service_are_refused(day, out, hours, message):
    with pytest.raises(moo.InputError, match=message):
        moo.export(plan=PLAN, corridor=day, out=out, **hours)
    assert not out.exists()
