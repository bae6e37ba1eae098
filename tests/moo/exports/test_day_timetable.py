"""A day's timetable. What must hold is read from the feed, as a scheduler would read it."""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import combinations, pairwise

import pytest

import moo
from tests.corridors import even_corridor
from tests.moo.exports.days import day_of, random_day
from tests.moo.exports.files import facts, feed_errors, on_a_map, read_feed, records, seconds
from tests.moo.exports.test_timetable import assert_blocks_can_be_worked, gaps_at, listed_trips


@pytest.fixture
def export(tmp_path):
    """Gives what `--json` prints, and the feed's trips."""

    def run(day, plan, **options):
        out = tmp_path / "feed.zip"
        shown = moo.export(plan=plan, corridor=day, out=out, timetable=True, force=True, **options)
        return shown, listed_trips(read_feed(out))

    return run


def leaving(trips, line="L1", way=0):
    return [trip.leaves for trip in trips if (trip.line, trip.way) == (line, way)]


def said(shown, words):
    return any(words in notice for notice in shown["notices"])


KINDS = [{"services": ("x",)}, {"services": ("min",)}, {"one_way": 2}]


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("kinds", KINDS)
def test_periods_keep_their_service_and_join_with_no_gap_or_doubled_trip(export, seed, kinds):
    day, text = random_day(seed, **kinds)
    shown, trips = export(day, text)
    assert len({trip.id for trip in trips}) == len(trips) == shown["timetable"]["trips"]
    for row in shown["service"]:
        for way in (way for way in (0, 1) if row[("stops_up", "stops_down")[way]]):
            times = leaving(trips, row["label"], way)
            own = [[t for t in times if each.start <= t < each.end] for each in day.periods]
            assert sum(map(len, own)) == len(times) == len({*times})
            periods = [*zip(day.periods, own, row["headway_min"], strict=True)]
            for period, during, minutes in periods:
                if minutes is None:
                    assert not during
                    continue
                assert abs(len(during) - 60 * period.hours / minutes) < 1.001
                for one, other in pairwise(during):
                    assert other - one == pytest.approx(60 * minutes, abs=1.001)
            for (one, before, first), (other, after, second) in pairwise(periods):
                if before and after and one.end == other.start:
                    shorter, longer = sorted((60 * first, 60 * second))
                    assert 0.75 * shorter <= after[0] - before[-1] <= math.ceil(longer)


@pytest.mark.parametrize("seed", range(8))
def test_trips_keep_their_periods_running_times(export, seed):
    day, text = random_day(seed)
    shown, trips = export(day, text)
    for period, figures in zip(day.periods, shown["periods"], strict=True):
        for line in figures["lines"]:
            took = defaultdict(set)
            for trip in trips:
                if (
                    trip.line == line["label"]
                    and period.start < trip.leaves - 200 < period.end - 200
                ):
                    took[trip.way].add(trip.times[trip.last][1] - trip.times[trip.first][0])
            if len(took) == 2:
                (up,), (down,) = took.values()
                cycle = up + down + 60 * day.settings.layover_min
                assert cycle == pytest.approx(60 * line["cycle_min"], abs=4)


def vehicles_by_deficits(day, trips):
    """Ceder's count: at each terminal, the most by which departures outnumber rested arrivals."""
    events, rest = defaultdict(list), math.ceil(30 * day.settings.layover_min)
    for trip in trips:
        events[trip.first, trip.way].append((trip.times[trip.first][0], 1))
        events[trip.last, 1 - trip.way].append((trip.times[trip.last][1] + rest, -1))
    steps = [[step for _, step in sorted(each)] for each in events.values()]
    return sum(max(sum(each[:n]) for n in range(len(each) + 1)) for each in steps)


@pytest.mark.parametrize("seed", range(20))
def test_blocks_work_the_whole_day_and_any_vehicle_beyond_the_peak_is_reported(export, seed):
    day, text = random_day(seed)
    shown, trips = export(day, text)
    timetable, extra = shown["timetable"], shown["timetable"]["extra_vehicles"]
    assert all(trip.block for trip in trips)
    assert len(extra) == max(0, vehicles_by_deficits(day, trips) - shown["vehicles"])
    allowed = replace(moo.evaluate(text, day), vehicles=shown["vehicles"] + len(extra))
    assert len(assert_blocks_can_be_worked(day, allowed, trips)) == timetable["blocks"]
    assert said(shown, f"this timetable takes {timetable['blocks']} vehicles") == bool(extra)
    if extra:
        earlier = [t for t in trips if t.leaves < seconds(extra[0]["time"]) - 180]
        assert vehicles_by_deficits(day, earlier) <= shown["vehicles"]


@pytest.mark.parametrize("seed", range(10))
def test_a_period_split_in_two_gives_the_same_trips(export, seed):
    day, text = random_day(seed, one_way=seed % 2)
    plan, at = moo.evaluate(text, day).plan, seed % len(day.periods)
    whole = day.periods[at]
    halves = replace(whole, end=whole.start + 1020), replace(whole, start=whole.start + 1020)
    periods = (*day.periods[:at], halves[0], replace(halves[1], name="B"), *day.periods[at + 1 :])

    def doubled(word):
        stops, mark, values = word.partition("x" if "x" in word else "@")
        return stops + mark + ",".join(values.split(",")[: at + 1] + values.split(",")[at:])

    split = export(replace(day, periods=periods), " ".join(map(doubled, plan.split())))
    assert split[1] == export(day, plan)[1]


def test_a_day_of_one_period_has_the_plain_corridors_timetable(export, commuter):
    plan = "1-6x9 1,3,6/1,6@5min 2-4/@7"
    plain = export(on_a_map(commuter), plan, from_="06:00", to="09:00")
    assert export(day_of(commuter, ("AM", 6, 9)), plan)[1] == plain[1]


def test_a_known_day_gives_the_timetable_worked_by_hand(export):
    """A trip takes 15 minutes with both its ends' dwell, so 2 vehicles run it every 15."""
    day = day_of(even_corridor(4), ("Early", 6, 7), ("Peak", 7, 8), ("Night", 24, 25))
    shown, trips = export(day, "1-4@15min,10min,30min 1,4@0,20min,0")
    minutes = [time // 60 - 360 for time in leaving(trips)]
    assert [b - a for a, b in pairwise(minutes[:10])] in (
        [15, 15, 15, join, 10, 10, 10, 10, 10] for join in range(10, 16)
    )
    assert minutes[10:] == [1080, 1110]
    assert [time // 3600 for time in leaving(trips, "L2")] == [7, 7, 7]
    assert [each["trips"] for each in shown["timetable"]["periods"]] == [8, 18, 4]
    assert [t.id for t in trips if t.way == 0 and t.line == "L1"][-1] == "L1-up-12"


def test_lines_take_turns_in_every_period(export):
    corridor = even_corridor(8, trips={(4, 5): 100, (5, 4): 100})
    day = day_of(corridor, ("A", 6, 9), ("B", 9, 12), ("C", 12, 15))
    _, trips = export(day, "1-8x9@20min,10min,20min 2-7x9@20min,10min,20min")
    for period, even in zip(day.periods, (600, 300, 600), strict=True):
        during = [trip for trip in trips if period.start <= trip.leaves < period.end]
        for way in (0, 1):
            assert all(abs(gap - even) <= 60 for gap in gaps_at(during, 4 + way, way) - {2 * even})


def test_a_headway_that_goes_on_keeps_its_minutes_while_another_line_changes(export):
    day = day_of(even_corridor(6), ("A", 6, 8), ("B", 8, 10))
    _, trips = export(day, "1-3@10min 4-6@10min,5min")
    assert {b - a for way in (0, 1) for a, b in pairwise(leaving(trips, "L1", way))} == {600}


def own_overtakings(trips):
    return sum(
        one.times[one.last][0] > other.times[other.last][0]
        for one, other in combinations(trips, 2)
        if (one.line, one.way) == (other.line, other.way)
    )


def test_a_faster_period_waits_behind_the_last_slow_trip_where_it_can(export):
    """Trips get 13.2 minutes shorter, so the join must be over that, and can be up to 15."""
    day = day_of(even_corridor(12), ("Peak", 6, 8, 1.4), ("Late", 8, 10))
    shown, trips = export(day, "1-12@5min,15min")
    assert own_overtakings(trips) == 0 and not said(shown, "overtake")


def test_where_it_cannot_it_says_so(export):
    day = day_of(even_corridor(12), ("Peak", 6, 8, 1.4), ("Late", 8, 10))
    shown, trips = export(day, "1-12@5min,6min")
    count = own_overtakings(trips)
    assert count == len(shown["timetable"]["overtakings"]) > 0
    assert said(shown, f"L1 as Late starts ({count} times)")


def test_a_change_that_needs_more_than_the_peak_says_how_many_and_when(tmp_path):
    """The two lines share no terminal, so the second cannot have the first's vehicles."""
    day = day_of(even_corridor(6), ("AM", 6, 8), ("PM", 8, 10), fleet=5)
    out = tmp_path / "book.xlsx"
    shown = moo.export(plan="1-3x4,0 4-6x0,3", corridor=day, out=out, timetable=True)
    extra = shown["timetable"]["extra_vehicles"]
    assert [each["period"] for each in extra] == ["PM"] * 3
    assert {each["stop"] for each in extra} == {4, 6} and extra[0]["time"] == "08:00:00"
    assert said(shown, "takes 7 vehicles, which is more than the fleet of 5.")
    summary = facts(out, "Summary")
    assert "need 3 vehicles more than the peak: 7 in place of 4." in summary["Vehicles"][0]
    periods = Counter(row["Period"] for row in records(out, "Timetable up"))
    assert periods == Counter(r["Period"] for r in records(out, "Blocks") if r["Direction"] == "up")
    assert [*periods] == ["AM", "PM"]


def test_too_few_vehicles_in_a_period_are_not_blamed_on_the_changes(export):
    shown, _ = export(day_of(even_corridor(6), ("A", 6, 8), ("B", 8, 10)), "1-6x2,2@10,2")
    assert shown["timetable"]["extra_vehicles"] == [] and shown["timetable"]["blocks"] == 2
    assert said(shown, "in no block")


def test_vehicles_that_the_middle_of_the_day_does_not_need_stay_parked(export):
    day = day_of(even_corridor(6), ("AM", 6, 8), ("Midday", 8, 14), ("PM", 14, 16))
    shown, trips = export(day, "1-6x12,4,12")
    assert shown["timetable"]["blocks"] == 12
    assert len({trip.block for trip in trips if 9 <= trip.leaves / 3600 < 14}) == 4


def test_a_line_rarer_than_its_period_is_long_is_no_error(export, tmp_path):
    day = day_of(even_corridor(12), ("A", 6, 8), ("B", 8, 8.25), ("C", 8.25, 10))
    shown, trips = export(day, "1-12@10min,90min,10min 1,12@0,180min,0")
    assert said(shown, "L1 (every 90.0 min in B)") and feed_errors(tmp_path / "feed.zip") == []
    assert min(b - a for a, b in pairwise(leaving(trips))) >= 450


def test_from_and_to_cut_the_day(export):
    day = day_of(even_corridor(4), ("A", 6, 8), ("B", 8, 10), ("C", 10, 12))
    shown, trips = export(day, "1-4@10min,5min,20min 1,4@0,0,20min", from_="07:30", to="09:00")
    assert len(leaving(trips)) == 3 + 12 and {trip.line for trip in trips} == {"L1"}
    assert (shown["timetable"]["from"], shown["timetable"]["to"]) == ("07:30:00", "09:00:00")
    assert said(shown, "Only the departures from 07:30 to 09:00")
