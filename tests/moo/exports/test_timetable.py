"""`moo export --timetable`. What must hold is read from the feed, as a scheduler would read it."""

import io
import random
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import combinations, pairwise, product
from pathlib import Path
from typing import NamedTuple

import openpyxl
import pytest

import moo
from moo.exports.feed import timetable_feed
from moo.exports.feed_details import read_feed_details
from moo.exports.timetable import make_timetable
from tests.corridors import even_corridor, random_corridor, write_corridor
from tests.moo.exports.files import (
    facts,
    feed_errors,
    on_a_map,
    random_lines,
    read_feed,
    records,
    saved,
    seconds,
    with_stop_ids,
)

FEED = ("export", "--timetable", "--out", "feed.zip", "--force")
BOOK = ("export", "--timetable", "--out", "book.xlsx", "--force")
OPENS, CLOSES = 7 * 3600, 11 * 3600


class Listed(NamedTuple):
    """A trip of the feed. `times` has its arrival and departure at each stop, in order."""

    id: str
    line: str
    way: int
    block: str
    times: dict

    @property
    def first(self):
        return next(iter(self.times))

    @property
    def last(self):
        return next(reversed(self.times))

    @property
    def leaves(self):
        return self.times[self.first][1]


def listed_trips(feed):
    times = defaultdict(dict)
    for row in feed["stop_times"]:
        pair = seconds(row["arrival_time"]), seconds(row["departure_time"])
        times[row["trip_id"]][int(row["stop_id"])] = pair
    trips = [
        Listed(id := r["trip_id"], r["route_id"], int(r["direction_id"]), r["block_id"], times[id])
        for r in feed["trips"]
    ]
    return sorted(trips, key=lambda trip: trip.leaves)


def timetabled(corridor, text):
    """The plan, its timetable from 07:00 to 11:00, and the trips in its feed."""
    corridor = on_a_map(corridor)
    plan, details = moo.evaluate(text, corridor), read_feed_details({"--to": "11:00"}, "A", "bus")
    timetable = make_timetable(corridor, plan, details.hours)
    feed = timetable_feed(corridor, plan, details, timetable, [])
    return plan, timetable, listed_trips(read_feed(io.BytesIO(feed)))


def random_case(seed, **kinds):
    rng = random.Random(seed)
    corridor = random_corridor(seed, layover_min=rng.choice([0, 0, 0.11, 3.5, 10]))
    if seed % 3 == 0:  # Then a rounded second cannot hide in a dwell.
        stations = tuple(replace(station, dwell_s=0.0) for station in corridor.stations)
        corridor = replace(corridor, stations=stations)
    return corridor, *timetabled(corridor, random_lines(rng, corridor, **kinds))


def assert_blocks_can_be_worked(corridor, plan, trips):
    blocks = defaultdict(list)
    for trip in trips:
        blocks[trip.block].append(trip)
    blocks.pop("", None)
    assert len(blocks) <= plan.vehicles
    for block in blocks.values():
        for one, other in pairwise(block):
            assert (other.first, other.way) == (one.last, 1 - one.way)
            rest = other.times[other.first][0] - one.times[one.last][1]
            assert rest >= 30 * corridor.settings.layover_min
    return blocks


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("services", [("x",), ("x", "@", "min")])
def test_the_plans_vehicles_can_work_every_trip(seed, services):
    corridor, plan, _, trips = random_case(seed, services=services)
    assert all(trip.block for trip in trips)
    blocks = assert_blocks_can_be_worked(corridor, plan, trips)
    assert all(len({trip.line for trip in block}) == 1 for block in blocks.values())
    used = Counter(block[0].line for block in blocks.values())
    for line in plan.lines:
        assert used[line.label] <= line.vehicles
        headway, cycle = 60 * line.headway_min, 60 * corridor.settings.layover_min
        for way, stops in enumerate((line.stops_up, line.stops_down[::-1])):
            own = [trip for trip in trips if (trip.line, trip.way) == (line.label, way)]
            assert all([*trip.times] == stops for trip in own)
            assert OPENS <= own[0].leaves <= OPENS + headway
            assert CLOSES - headway - 1 <= own[-1].leaves < CLOSES
            for number, trip in enumerate(own):
                assert trip.leaves - own[0].leaves == pytest.approx(number * headway, abs=1.001)
            cycle += own[0].times[stops[-1]][1] - own[0].times[stops[0]][0]
        assert cycle == pytest.approx(60 * line.cycle_min, abs=4)


@pytest.mark.parametrize("seed", range(15))
def test_one_way_trips_are_chained_only_as_far_as_the_vehicles_go(seed):
    corridor, plan, timetable, trips = random_case(seed, one_way=3)
    blocks = assert_blocks_can_be_worked(corridor, plan, trips)
    loose = {trip.line for trip in trips if not trip.block}
    one_way = {line.label for line in plan.lines if not (line.stops_up and line.stops_down)}
    assert loose <= one_way
    assert bool(loose) == (timetable.blocks.needed > plan.vehicles)
    assert len(blocks) == min(timetable.blocks.needed, plan.vehicles)


@pytest.mark.parametrize("seed", range(15))
def test_one_way_lines_that_mirror_each_other_are_timed_to_share_their_vehicles(seed):
    rng = random.Random(seed)
    corridor = random_corridor(seed, layover_min=rng.choice([0, 3.5, 10]))
    last, headway = len(corridor.stations), rng.choice([10, 15, 20])
    text = f"1-{last}@20min 1,2,{last}/@{headway}min /1,{last}@{headway}min"
    plan, _, trips = timetabled(corridor, text)
    assert_blocks_can_be_worked(corridor, plan, trips)
    assert all(trip.block for trip in trips)


@pytest.mark.parametrize("seed", range(15))
def test_published_headways_leave_on_half_minutes_if_the_vehicles_have_the_time(seed):
    _, plan, _, trips = random_case(seed, services=("min",))
    spare = {each.label: each.vehicles * each.headway_min - each.cycle_min for each in plan.lines}
    assert all(t.leaves % 30 == 0 for t in trips if t.way == 0 or spare[t.line] >= 0.5)


@pytest.mark.parametrize("seed", range(12))
def test_overtakings_account_for_every_change_of_order(seed):
    _, _, timetable, trips = random_case(seed, one_way=1)
    passes = defaultdict(list)
    for each in timetable.overtakings:
        passes[frozenset((each.passing.id, each.passed.id))].append(each)
    for one, other in combinations(trips, 2):
        shared = [stop for stop in one.times if stop in other.times]
        found = passes[frozenset((one.id, other.id))]
        if one.way != other.way or one.line == other.line:
            assert not found
            continue
        assert all(a.passing is b.passed for a, b in pairwise(found))
        for start, end in pairwise(shared):
            leaving = one.times[start][1], other.times[start][1]
            arriving = one.times[end][0], other.times[end][0]
            if len({*leaving}) == len({*arriving}) == 2:
                between = [each for each in found if min(leaving) < each.time < max(arriving)]
                between = [
                    e
                    for e in between
                    if {e.after, e.before} <= {*range(min(start, end), max(start, end) + 1)}
                ]
                between = [e for e in between if not e.after == e.before in (start, end)]
                swapped = (leaving[0] < leaving[1]) != (arriving[0] < arriving[1])
                assert len(between) % 2 == swapped


def gaps_at(trips, stop, way):
    times = sorted(t.times[stop][1] for t in trips if t.way == way and stop in t.times)
    return {later - earlier for earlier, later in pairwise(times)}


def test_lines_that_share_a_stretch_take_turns_on_it_both_ways():
    corridor = even_corridor(8, trips={(4, 5): 100, (5, 4): 100})
    _, _, trips = timetabled(corridor, "1-8x9@15min 2-7x9@15min 3-6x9@15min")
    for stop, way in product((4, 5), (0, 1)):
        assert gaps_at(trips, stop, way) == {300}
    assert all(trip.leaves % 60 == 0 for trip in trips)


def test_the_gaps_are_evenest_where_most_riders_board():
    for busy in (1, 4):
        corridor = even_corridor(6, trips={(busy, 6): 500, (6, 1): 1})
        _, _, trips = timetabled(corridor, "1-6@10min 1,4,6@10min")
        assert gaps_at(trips, busy, 0) == {300}
        assert gaps_at(trips, 5 - busy, 0) == {180, 420}


def test_lines_at_unlike_headways_never_leave_a_terminal_together():
    _, _, trips = timetabled(even_corridor(6), "1-6@4min 1,4,6@5min")
    assert min(gaps_at(trips, 1, 0) | gaps_at(trips, 6, 1)) == 30


def test_lines_with_no_rider_in_common_do_not_leave_a_terminal_together_either():
    _, _, trips = timetabled(even_corridor(6), "1-3@10min 1,6@10min 3-6@10min")
    assert 0 not in gaps_at([trip for trip in trips if trip.first == 1], 1, 0)


def test_a_known_plan_gives_the_timetable_worked_by_hand(cli, tmp_path):
    """Stations are 3 minutes apart, and a stop takes one. So the express gains 10 minutes."""
    folder = write_corridor(even_corridor(12, trips={(1, 12): 100, (12, 1): 100}), tmp_path / "c")
    source = ("--corridor", folder, "--plan", "1-12@15min 1,12/@15min", "--to", "09:00")
    done = cli(*BOOK, *source)
    assert "24 trips from 07:00 to 09:00; 9 blocks for the plan's 9 vehicles." in done.out
    assert "L2 passes L1 going up, 8 times: at S" in done.out
    up = [[*row.values()] for row in records("book.xlsx", "Timetable up")]
    assert [str(cell) for cell in up[0][:5]] == ["L1-up-1", "L1", "B1", "7:00:00", "7:04:00"]
    assert [str(cell) for cell in up[1][:5]] == ["L2-up-1", "L2", "B3", "7:07:00", "|"]
    assert [str(row[-1]) for row in up[:2]] == ["7:43:00", "7:40:00"]
    assert [*records("book.xlsx", "Timetable down")[0]][3:5] == ["12 S12", "11 S11"]
    first = [str(cell) for cell in records("book.xlsx", "Overtakings")[0].values()]
    assert first == ["7:31:00", "up", "L2-up-1", "L1-up-1", "at S9"]
    note = "No vehicle is left for 5 of the 24 trips, on L2, so they are in no block."
    assert note in done.err and note in facts("book.xlsx", "Summary")["Note"][0]


def test_the_workbook_and_the_json_have_the_feeds_timetable(cli, mapped_run):
    source = (
        "--run",
        mapped_run,
        "--plan",
        "1-6x9 1,3,6/1,6@5min 2-4x2",
        "--from",
        "23:00",
        "--to",
        "25:30",
    )
    shown = cli(*FEED, *source, "--json").json["timetable"]
    assert cli(*BOOK, *source, "--json").json["timetable"] == shown
    assert feed_errors("feed.zip") == []
    feed = read_feed("feed.zip")
    assert "frequencies" not in feed
    trips = {trip.id: trip for trip in listed_trips(feed)}
    rows = [*records("book.xlsx", "Timetable up"), *records("book.xlsx", "Timetable down")]
    assert len(rows) == len(trips) == shown["trips"]
    for row in rows:
        trip = trips[row.pop("Trip")]
        assert (row.pop("Line"), row.pop("Block")) == (trip.line, trip.block)
        times = {
            int(k.split()[0]): v.total_seconds() for k, v in row.items() if v not in ("|", None)
        }
        assert times == {stop: pair[stop != trip.last] for stop, pair in trip.times.items()}
    blocks = records("book.xlsx", "Blocks")
    assert {row["Trip"]: row["Block"] for row in blocks} == {id: t.block for id, t in trips.items()}
    assert len({row["Block"] for row in blocks}) == shown["blocks"]
    passes = [(row["Trip"], row["Passes"]) for row in records("book.xlsx", "Overtakings")]
    assert passes == [(each["trip"], each["passes"]) for each in shown["overtakings"]] != []


def test_the_same_command_writes_the_same_feed_even_from_midnight(cli, mapped_run):
    flags = ("--run", mapped_run, "--start-date", "2031-03-03", "--from", "00:00", "--to", "01:00")
    cli(*FEED, *flags)
    first = Path("feed.zip").read_bytes()
    cli(*FEED, *flags)
    assert Path("feed.zip").read_bytes() == first
    assert feed_errors("feed.zip") == []


def test_without_the_flag_there_is_no_timetable(cli, mapped_run):
    assert "timetable" not in cli("export", "--run", mapped_run, "--out", "b.xlsx", "--json").json
    assert "Blocks" not in openpyxl.load_workbook("b.xlsx").sheetnames


def test_one_way_lines_that_bring_each_others_vehicles_back_have_blocks(cli, mapped_run):
    done = cli(*FEED, "--run", mapped_run, "--plan", "1-6/@30min /1,6@30min 1-6x3@60min", "--json")
    assert done.json["timetable"]["trips_in_no_block"] == 0
    assert "no block" not in done.err and feed_errors("feed.zip") == []


def test_a_line_with_too_few_vehicles_for_its_frequency_has_trips_in_no_block(cli, mapped_run):
    done = cli(*FEED, "--run", mapped_run, "--plan", "1-6x2@10 1,6x3", "--json")
    assert "on L1, so they are in no block" in done.err
    assert "takes 10 vehicles, and the plan has 5." in done.err
    assert done.json["timetable"]["blocks"] == 5


def test_a_line_with_no_time_to_spare_says_why_it_leaves_at_odd_seconds(cli, tmp_path):
    corridor = even_corridor(3)
    links = zip(corridor.stations, (0, 190, 240), (0, 170, 240), strict=True)
    stations = tuple(replace(s, run_s=up, run_down_s=down) for s, up, down in links)
    folder = write_corridor(replace(corridor, stations=stations, speeds=None), tmp_path / "c")
    done = cli(*BOOK, "--corridor", folder, "--plan", "1-3@10min")
    assert "trips down of L1 do not leave on a whole or half minute" in done.err
    assert "2 blocks for the plan's 2 vehicles" in done.out


def test_stop_ids_are_kept_and_gaps_and_clashes_are_mended_aloud(cli, tmp_path, commuter):
    ids = [("a", "b"), ("3", "3"), (None, None), ("moo-3", None), ("a", "e"), (None, None)]
    folder = saved(with_stop_ids(on_a_map(commuter), ids), tmp_path / "corridor")
    source = ("--corridor", folder, "--plan", "1-6@30min")
    notes = cli(*FEED, *source).err
    assert feed_errors("feed.zip") == []
    calls = read_feed("feed.zip")["stop_times"]
    assert [
        [r["stop_id"] for r in calls if r["trip_id"] == id] for id in ("L1-up-1", "L1-down-1")
    ] == [
        ["a", "3", "moo-moo-3", "moo-3", "e", "6"],
        ["6", "e", "moo-3", "moo-moo-3", "3", "b"],
    ]
    for words in (
        "again: a at S5.",
        "ways: S4 going down, S5 going up.",
        "one: moo-moo-3 for S3, 6 for S6.",
    ):
        assert words in notes
    cli("export", "--out", "headways.zip", *source)
    assert [row["stop_id"] for row in read_feed("headways.zip")["stops"]] == [*"123456"]
