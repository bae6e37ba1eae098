"""Which routes, which day, and how many departures."""

import random
from datetime import date

import pytest

from problems.domain.errors import InputError
from tests.feeds import Timetable, frequencies, hms, names, noted

ALL = (1, 2, 3, 4, 5)


def test_a_route_is_found_by_id_or_by_either_name(read):
    timetable = Timetable().both_ways("ABCDE", route="r1").both_ways("ABC", route="r2")
    timetable["routes"][0] |= {"route_short_name": "r2", "route_long_name": "Estação Norte"}
    timetable["routes"][1] |= {"route_short_name": "20"}
    for asked, id in [("r2", "r2"), ("20", "r2"), (" estacao  norte", "r1")]:
        assert [route.id for route in read(timetable, routes=[asked, asked]).routes] == [id]
    with pytest.raises(InputError, match="Did you mean 'Estação Norte'"):
        read(timetable, routes=["Estacao Nort"])


def test_a_shared_name_means_one_route_only_within_an_agency(read):
    timetable = Timetable().both_ways("ABCDE", route="old").both_ways("ABCDE", route="new")
    for route in timetable["routes"]:
        route["route_short_name"] = "R"
    assert noted(read(timetable), "R is the name of old, new")
    timetable["routes"][0]["agency_id"] = "metro"
    with pytest.raises(InputError, match=r"could be any of old .*, new"):
        read(timetable)


def test_the_window_takes_its_start_and_not_its_end(read):
    timetable = Timetable()
    for leaves in ("06:59:59", "7:00:00", "08:00", "08:59:59", "09:00"):
        timetable.both_ways("ABCDE", leaves=leaves)
    assert frequencies(read(timetable)) == {ALL: 1.5}
    with pytest.raises(InputError, match="--from 09:00 --to 11:00"):
        read(timetable, start="12:00", end="13:00")


def test_a_typical_weekday_is_no_holiday(read):
    timetable = Timetable().both_ways("ABCDE").both_ways("ABC", service="holiday")
    timetable["calendar_dates"].extend(
        {"service_id": service, "date": day, "exception_type": kind}
        for day in ("20250101", "20250102")
        for service, kind in (("week", 2), ("holiday", 1))
    )
    assert read(timetable).window.day == date(2025, 1, 7)
    assert frequencies(read(timetable)) == {ALL: 0.5}
    assert frequencies(read(timetable, day="2025-01-02")) == {(1, 2, 3): 0.5}
    with pytest.raises(InputError, match=r"On 2025-01-04, .* --date 2025-01-03"):
        read(timetable, day="2025-01-04")


def test_a_typical_weekday_has_the_full_timetable(read):
    timetable = Timetable().both_ways("ABC")
    timetable.service("spring", "1111100", "20250303", "20250425")
    for leaves in ("07:20", "07:40"):
        timetable.both_ways("ABCDE", leaves=leaves, service="spring")
    assert frequencies(read(timetable)) == {(1, 2, 3): 0.5, ALL: 1}


def test_a_typical_weekday_where_each_date_has_its_own_service(read):
    timetable = Timetable()
    for day in (15, 16, 17, 18, 19, 22, 23, 24, 25):
        timetable.service(f"d{day}", "1111111", f"202512{day}", f"202512{day}")
        for leaves in ("07:10", "07:30", "07:50")[: 2 if day == 25 else 3]:
            timetable.both_ways("ABCDE", leaves=leaves, service=f"d{day}")
    assert read(timetable).window.day == date(2025, 12, 16)


def test_a_service_that_no_calendar_names_gets_a_notice(read):
    result = read(Timetable().both_ways("ABCDE").both_ways("ABC", service="Week"))
    assert frequencies(result) == {ALL: 0.5} and noted(result, "never run: Week")


def test_calendar_dates_alone(read):
    timetable = Timetable().both_ways("ABCDE")
    del timetable.tables["calendar"]
    timetable["calendar_dates"].append(
        {"service_id": "week", "date": "20250308", "exception_type": 1}
    )
    with pytest.raises(InputError, match=r"On weekdays, .* --date 2025-03-08"):
        read(timetable)
    timetable["calendar_dates"].append(timetable["calendar_dates"][0] | {"date": "20250310"})
    assert read(timetable).window.day == date(2025, 3, 10)


def test_times_past_midnight_belong_to_the_next_morning(read):
    timetable = Timetable().both_ways("ABCDE", leaves="25:10").both_ways("ABC", leaves="01:20")
    both = {ALL: 1, (1, 2, 3): 1}
    assert frequencies(read(timetable, day="2025-03-11", start="25:00", end="26:00")) == both
    assert frequencies(read(timetable, day="2025-03-11", start="01:00", end="02:00")) == both
    monday = read(timetable, day="2025-03-10", start="01:00", end="02:00")
    assert frequencies(monday) == {(1, 2, 3): 1}


def test_a_clock_that_starts_again_at_midnight(read):
    timetable = Timetable().both_ways("ABCDE", leaves="23:55")
    clean = read(timetable, start="23:00", end="24:00")
    for row in timetable["stop_times"]:
        row["arrival_time"] = row["departure_time"] = row["arrival_time"].replace("24:", "00:")
    assert read(timetable, start="23:00", end="24:00") == clean


@pytest.mark.parametrize("window", [("07:00", "09:00"), ("07:13", "07:14"), ("05:00", "20:00")])
def test_a_headway_comes_back_whatever_the_window(read, window):
    headways = [("07:00:00", "09:00:00", 514)]
    timetable = Timetable().both_ways("ABCDE", leaves="00:00", headways=headways)
    (line,) = read(timetable, start=window[0], end=window[1]).lines
    assert 3600 / line.frequency == pytest.approx(514)


@pytest.mark.parametrize(
    ("headways", "expected", "notice"),
    [
        ([("06:00", "08:00", 600), ("08:00", "10:00", 300)], 9, None),
        ([("07:00", "07:59", 600), ("08:00", "08:59", 300)], 9, None),
        ([("07:00", "09:00", 600), ("07:00", "09:00", 600)], 6, None),
        ([("07:00", "09:00", 600), ("08:00", "09:00", 300)], 6, "overlap"),
        ([("07:00", "09:00", 600), ("07:00", "09:00", 0)], 6, "of 0"),
        ([("08:00", "01:00", 600)], 6, "only 60 minutes"),
    ],
)
def test_rows_of_frequencies(read, headways, expected, notice):
    result = read(Timetable().both_ways("ABCDE", headways=headways))
    assert frequencies(result) == {ALL: expected}
    assert noted(result, notice) if notice else not result.notices


def test_offsets_with_a_zero_headway_are_no_departure(read):
    with pytest.raises(InputError, match=r"no usable trip.*headway"):
        read(Timetable().both_ways("ABCDE", headways=[("07:00", "09:00", 0)]))


def test_broken_trips_are_left_out_by_name(read):
    timetable = Timetable().both_ways("ABCDE")
    timetable.trip("A")
    timetable.trip("ABC")[2]["arrival_time"] = "07:00:00"
    timetable.trip("AB")[1].update(arrival_time="", departure_time="")
    result = read(timetable)
    assert frequencies(result) == {ALL: 0.5}
    for words in (("two stops", "t2"), ("backwards", "t3"), ("no running time", "t4")):
        assert noted(result, *words)


def test_a_point_where_nobody_boards_or_alights_is_no_stop(read):
    timetable = Timetable().both_ways("ABCDE").both_ways("ABCDE")
    for call in (1, 8):
        timetable["stop_times"][call] |= {"pickup_type": 1, "drop_off_type": 1}
    timetable["stop_times"][2]["pickup_type"] = 1
    assert frequencies(read(timetable)) == {ALL: 0.5, (1, 3, 4, 5): 0.5}


def test_a_typical_weekday_has_the_trips_of_the_night_before(read):
    night = Timetable().both_ways("ABCDE", leaves="24:30")
    assert frequencies(read(night, start="00:00", end="01:00")) == {ALL: 1}


def test_trips_that_leave_together_are_counted_with_a_notice(read):
    timetable = Timetable().both_ways("ABCDE")
    assert not noted(read(timetable), "leave with another")
    twice = read(timetable.both_ways("ABCDE"))
    assert frequencies(twice) == {ALL: 1}
    assert noted(twice, "leave with another")


@pytest.mark.parametrize("spelt", ["T0", "t00", "north"])
def test_a_headway_for_no_trip_gets_a_notice_and_another_routes_does_not(read, spelt):
    often = [("07:00", "09:00", 600)]
    timetable = Timetable().both_ways("ABCDE", headways=often)
    timetable.both_ways("ABC", route="other", headways=often)
    assert not noted(read(timetable), "frequencies.txt")
    timetable["frequencies"][0]["trip_id"] = spelt
    result = read(timetable)
    assert frequencies(result) == {"1-5/": 0.5, "/1-5": 6}
    assert noted(result, f"trips that trips.txt lacks are left out: {spelt}. ")


@pytest.mark.parametrize("file", ["calendar", "calendar_dates"])
@pytest.mark.parametrize("ours, spelt", [("week", "Week"), ("007", "7"), ("7", "7.0")])
def test_a_calendar_row_that_nearly_names_our_service_gets_a_notice(read, file, ours, spelt):
    timetable = Timetable().both_ways("ABCDE", service=ours)
    timetable.service(ours, "1111100")
    for id in (spelt, "unused", spelt):
        if file == "calendar":
            timetable.service(id, "0000011")
        else:
            timetable[file].append({"service_id": id, "date": "20250107", "exception_type": 2})
    assert noted(read(timetable), f"Rows of {file}.txt", f"are left out: {spelt}. ")
    timetable.both_ways("ABC", route="other", service=spelt)
    assert not noted(read(timetable), "no trip has")


def test_a_date_with_only_the_night_befores_trips(read):
    night = Timetable().both_ways("ABCDE", leaves="25:40")
    saturday = {"day": "2025-03-15", "start": "01:00"}
    assert frequencies(read(night, **saturday, end="02:00")) == {ALL: 1}
    with pytest.raises(InputError, match=r"does not run.*--date 2025-03-14"):
        read(night, **saturday, end="01:30")


@pytest.mark.parametrize("seed", range(20))
def test_exact_times_count_as_if_listed_one_by_one(read, seed):
    rng = random.Random(seed)
    first, headway = rng.randrange(6 * 3600, 8 * 3600, 300), rng.choice([300, 700, 1800])
    end = 8 * 3600 + rng.choice([1, 1800, 1801, 7200])
    listed, exact = Timetable(), Timetable()
    for leaves in range(first, end, headway):
        listed.both_ways("ACE", leaves=hms(leaves))
    exact.both_ways("ACE", leaves="00:00", headways=[(hms(first), hms(end), headway)])
    for row in exact["frequencies"]:
        row["exact_times"] = 1
    assert read(exact) == read(listed)


@pytest.mark.parametrize(("other", "expected", "how"), [(10, 360, "as seconds"), (600, 6, "so:")])
def test_a_headway_in_minutes_is_mended_only_beside_sound_ones(read, other, expected, how):
    headways = [("07:00", "08:00", 10), ("08:00", "09:00", other)]
    result = read(Timetable().both_ways("ABCDE", headways=headways))
    assert frequencies(result) == {ALL: expected}
    assert noted(result, "looks like minutes", "10 for trip t0", f"read {how}")


@pytest.mark.parametrize("column", ["pickup_type", "drop_off_type"])
def test_calls_that_serve_riders_only_one_way_are_counted(read, column):
    timetable = Timetable().both_ways("ABCDE")
    rows = timetable.trip("ABCDE", route="X", headways=[("07:00", "09:00", 1200)])
    rows[0]["drop_off_type"] = rows[-1]["pickup_type"] = 1
    assert not noted(read(timetable, routes=["R", "X"]), "flattered")
    rows[1][column] = rows[3][column] = 1
    result = read(timetable, routes=["R", "X"])
    assert noted(result, "12 of the window's 40: X at B, X at D.", "flattered")


@pytest.mark.parametrize(
    ("place", "name"), [({}, "C"), ({"stop_id": "", "location_id": "hills"}, "hills")]
)
def test_a_call_on_demand_is_no_station(read, place, name):
    timetable = Timetable()
    window = {"start_pickup_drop_off_window": "07:00:00", "end_pickup_drop_off_window": "08:00:00"}
    timetable.trip("ABCDE")[2].update(window | place, arrival_time="", departure_time="")
    result = read(timetable)
    assert names(result) == list("ABDE") and noted(result, "on demand", f"left out: {name}.")
