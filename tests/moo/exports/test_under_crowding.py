"""Exports under `crowding`, whose times are the equilibrium's."""

import random

import openpyxl
import pytest

import moo
from tests.corridors import random_corridor, write_corridor
from tests.moo.exports.days import day_of, random_day
from tests.moo.exports.files import facts, feed_errors, on_a_map, random_lines, read_feed, records
from tests.moo.exports.test_round_trip import assert_same_lines, read_back
from tests.moo.exports.test_timetable import assert_blocks_can_be_worked, listed_trips, timetabled
from tests.moo.typed_runs import typed_run, with_baseline

PLAN = "1-6x8 1,6x6"
SLOW = {"model": "crowding", "boarding_s": 2, "alighting_s": 0.5}


@pytest.fixture
def crowded(commuter):
    return on_a_map(commuter).with_settings(**SLOW, capacity=70, stop_s=25)


@pytest.fixture
def book(tmp_path):
    def book(corridor=None, plan=PLAN, run=None):
        out = tmp_path / "book.xlsx"
        moo.export(run, plan=plan, corridor=corridor, out=out, force=True)
        return out

    return book


def slowed(corridor, seed):
    """With boarding that takes about half a vehicle, and room for everyone."""
    riders = max(each.demand.sum() for each in corridor.by_period or [corridor])
    times = {"boarding_s": 1200 / riders, "alighting_s": 600 / riders}
    stop_s = [None, 0, 17][seed % 3]
    return corridor.with_settings(model="crowding", capacity=1e6, stop_s=stop_s, **times)


def assert_times_are_the_lines(line, trips, layover_min):
    cycle = 60 * layover_min
    for way, name in enumerate(("up", "down")):
        trip = next(each for each in trips if (each.line, each.way) == (line["label"], way))
        stood = [trip.times[stop][1] - trip.times[stop][0] for stop in line[f"stops_{name}"]]
        assert stood == pytest.approx(line[f"dwell_{name}_s"], abs=2)
        cycle += trip.times[trip.last][1] - trip.times[trip.first][0]
    assert cycle == pytest.approx(60 * line["cycle_min"], abs=4)


@pytest.mark.parametrize("seed", range(15))
def test_a_timetable_has_the_equilibriums_times_and_takes_the_plans_vehicles(seed):
    corridor = slowed(random_corridor(seed), seed)
    plan, _, trips = timetabled(corridor, random_lines(random.Random(seed), corridor))
    assert all(trip.block for trip in trips)
    assert_blocks_can_be_worked(corridor, plan, trips)
    for line in plan.lines:
        assert_times_are_the_lines(vars(line), trips, corridor.settings.layover_min)


def test_a_timetable_needs_every_vehicle_of_the_plan(crowded):
    plan, timetable, _ = timetabled(crowded, PLAN)
    assert len(timetable.blocks.by_id) == plan.vehicles == 14


@pytest.mark.parametrize("seed", range(10))
def test_a_days_trips_have_their_own_periods_times(tmp_path, seed):
    day, text = random_day(seed)
    day, out = slowed(day, seed), tmp_path / "feed.zip"
    shown = moo.export(plan=text, corridor=day, out=out, timetable=True)
    trips = listed_trips(read_feed(out))
    assert all(trip.block for trip in trips)
    for period, figures in zip(day.periods, shown["periods"], strict=True):
        # One that leaves just after midnight cannot start to board before it.
        own = [trip for trip in trips if max(period.start, 900) <= trip.leaves < period.end]
        for line in figures["lines"]:
            if len({trip.way for trip in own if trip.line == line["label"]}) == 2:
                assert_times_are_the_lines(line, own, day.settings.layover_min)


def test_a_days_feed_of_headways_has_each_periods_times(crowded, tmp_path):
    day, out = day_of(crowded, ("AM", 7, 9), ("Noon", 9, 12)), tmp_path / "feed.zip"
    shown = moo.export(plan="1-6@20,30", corridor=day, out=out)
    trips = listed_trips(
        (feed := read_feed(out)) | {"trips": [row | {"block_id": ""} for row in feed["trips"]]}
    )
    lines = [period["lines"][0] for period in shown["periods"]]
    assert lines[0]["dwell_up_s"][0] > lines[1]["dwell_up_s"][0] + 30
    for number, line in enumerate(lines, 1):
        assert_times_are_the_lines(line, [t for t in trips if t.id.endswith(f"P{number}")], 0)


def test_other_models_keep_dwell_s(crowded):
    *_, trips = timetabled(crowded.with_settings(model="strategies"), "1-6x14")
    assert {leaves - arrives for arrives, leaves in trips[0].times.values()} == {60}


@pytest.mark.parametrize("flags", [(), ("--timetable",)])
def test_the_feed_is_valid_and_reads_back(cli, crowded, tmp_path, flags):
    folder = write_corridor(crowded, tmp_path / "before")
    words = "export", "--corridor", folder, "--plan", "1-6@5min 1,6@6min", "--out", "feed.zip"
    done = cli(*words, *flags, "--json")
    assert "include these riders' boarding" in done.err and feed_errors("feed.zip") == []
    assert_same_lines(read_back(cli, folder / "demand.csv"), done.json)


def test_the_workbook_has_what_crowding_adds(crowded, book):
    plan, path = moo.evaluate(PLAN, crowded), book(crowded)
    rows, summary, figures = records(path, "Crowding"), facts(path, "Summary"), plan.crowding
    for heading, expected in {
        "Added wait up (passenger-hours an hour)": figures.added_wait_up,
        "Added wait down (passenger-hours an hour)": figures.added_wait_down,
        "Saturation down (share of the hour)": figures.saturation_down,
        "L1 dwell up (s)": plan.lines[0].dwell_up_s,
        "L2 dwell down (s)": [
            plan.lines[1].dwell_down_s[0],
            *[None] * 4,
            *plan.lines[1].dwell_down_s[1:],
        ],
    }.items():
        assert [row[heading] for row in rows] == pytest.approx(expected)
    assert summary["Added wait (passenger-hours an hour)"][0] == pytest.approx(figures.added_wait)
    assert "above the 0.4" in summary["Saturation"][0]
    assert f"settled in {figures.sweeps} sweeps" in summary["Equilibrium"][0]
    line = records(path, "Lines")[0]
    cycles = plan.lines[0].cycle_min, plan.lines[0].empty_cycle_min
    assert (line["Cycle (min)"], line["Cycle without riders (min)"]) == pytest.approx(cycles)
    assert {row["Dwell without riders (s)"] for row in records(path, "Stations")} == {25}
    assert records(path, "Loads")[0]["Running time (min)"] == pytest.approx(3)
    assert "98%" in facts(path, "Assumptions")["capacity"][1]


def test_headroom_is_never_worked_out_from_the_load(crowded, book):
    run = typed_run(with_baseline(crowded, "1-6x9 1,6x5"), PLAN)
    path, today = book(plan=None, run=run), moo.evaluate(None, run)
    headrooms = facts(path, "Summary")["Headroom (growth in demand)"][:2]
    assert headrooms == [run.pick().headroom, today.headroom]
    assert today.headroom != pytest.approx(today.max_load / today.peak_load - 1, abs=0.01)
    assert "Headroom" not in records(path, "Front")[0]


def test_a_days_workbook_adds_up_its_periods(crowded, book):
    path = book(day_of(crowded, ("AM", 7, 9), ("Noon", 9, 12)), "1-6x8,14 1,6x6,0")
    whole = facts(path, "Summary")["Added wait (passenger-hours a day)"][0]
    waits = [row["Added wait (passenger-hours)"] for row in records(path, "Periods")]
    assert sum(waits) == pytest.approx(whole) and whole > 0
    first = [row for row in records(path, "Crowding") if row["Number"] == 1]
    assert [(row["Period"], row["L2 dwell up (s)"] is None) for row in first] == [
        ("AM", False),
        ("Noon", True),
    ]


def test_another_model_says_what_it_makes_of_the_settings(crowded, commuter, book):
    path = book(crowded.with_settings(model="strategies"))
    stated = facts(path, "Assumptions")
    assert "Crowding" not in openpyxl.load_workbook(path).sheetnames
    assert "takes it as a max_load" in stated["capacity"][1]
    assert all("leaves it out" in stated[name][1] for name in ("boarding_s", "stop_s"))
    assert stated["max_load"][0] == "not set" and "crowding_exponent" not in stated
    assert "capacity" not in facts(book(commuter), "Assumptions")


def test_each_sheet_that_compares_says_that_the_baseline_is_eased(crowded, book):
    words = "scored at unlimited capacity"
    path = book(plan=None, run=typed_run(with_baseline(crowded, "1-6x6"), PLAN))
    assert words in facts(path, "Summary")["Baseline's figures"][0]
    assert any(words in heading for heading in records(path, "Front")[0])


def test_a_days_sheets_say_in_which_periods_the_baseline_is_eased(crowded, book):
    words = "scored at unlimited capacity"
    day = day_of(crowded, ("AM", 7, 9), ("Noon", 9, 12), baseline="1-6x6,14")
    path = book(day, "1-6x14,14")
    assert [row[f"Baseline {words}"] for row in records(path, "Periods")] == ["yes", "no"]
    assert any(words in (label or "") for label in facts(path, "Service"))
    assert "left out" in facts(book(day, "baseline"), "Summary")["Full buses"][0]


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.zip"])
@pytest.mark.parametrize(
    ("plan", "cause"),
    [
        ("1-6x6", "its riders do not fit in buses of 70 places"),
        ("1-6x1", "would take all the time of the buses on L1"),
        ("1-6x14,6", "in Noon its riders do not fit"),
    ],
)
def test_a_plan_that_breaks_down_is_refused_with_its_cause(crowded, tmp_path, name, plan, cause):
    corridor = crowded.with_settings(boarding_s=2.5)
    if "," in plan:
        corridor = day_of(corridor, ("AM", 7, 9), ("Noon", 9, 12))
    with pytest.raises(moo.InputError, match=cause):
        moo.export(plan=plan, corridor=corridor, out=tmp_path / name, timetable=True)
    assert not (tmp_path / name).exists()


@pytest.mark.parametrize("plan", ["1,6x14,14", "1-6x14,0"])
def test_a_plan_that_strands_riders_is_still_exported(crowded, book, plan):
    path = book(day_of(crowded, ("AM", 7, 9), ("Noon", 9, 12)), plan)
    assert records(path, "Periods")[1]["Added wait (passenger-hours)"] is None
    assert records(path, "Lines")[0]["Cycle without riders (min)"] > 0
