"""Rows that go to a day's periods by their times."""

from itertools import pairwise

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.problems.inputs.corridor.days import am, day, hourly, period, pm, said

NIGHT = period("Night", "23:00", "25:00")


def taps(*times):
    return "tapped,origin,destination\n" + "".join(f"{time},A,C\n" for time in times)


def riders(corridor):
    return [(sum(map(sum, each.trips)), each.demand_hours) for each in corridor.periods]


@pytest.mark.parametrize(
    "keys",
    [None, 'time.column = "tapped"', 'time = { column = "tapped", from = "04:00", to = "28:00" }'],
)
def test_each_period_takes_its_own_window(read, keys):
    times = "07:00", "08:59", "09:00", "12:30", "16:00", "23:30", "00:40", "24:50", "01:00"
    demand = taps(*times).replace("tapped", "tapped" if keys else "tap time")
    corridor = read(**day(am(), pm(), NIGHT, demand=demand, keys=keys))
    assert riders(corridor) == [(2, 2), (1, 3), (3, 2)]
    (notice,) = said(corridor, "left out")
    assert "3 of 9 riders (33.3%)" in notice and notice.endswith("at 01:00, 09:00-12:30.")
    assert len(said(corridor, "read as one day's")) == 1
    assert not said(corridor, "not used")


TWO_DAYS = taps(
    *(f"2024-05-0{date} {time}" for date in (1, 2) for time in ("07:10", "08:50", "17:00")),
    "2024-05-02 00:30",
)


def test_a_quiet_period_is_divided_by_all_the_days(read):
    corridor = read(**day(am(), pm(), NIGHT, demand=TWO_DAYS))
    assert riders(corridor) == [(4, 4), (2, 6), (1, 4)]
    assert said(corridor, "Night: demand.csv: there are no rows on 2024-05-02")


def test_the_small_hours_belong_to_the_date_before(read, refusal):
    keys = 'time.column = "tapped"\ntime.dates = ["2024-05-01"]'
    corridor = read(**day(am(), pm(), NIGHT, demand=TWO_DAYS, keys=keys))
    assert riders(corridor) == [(2, 2), (1, 3), (1, 2)]
    assert not said(corridor, "left out")
    message = refusal(**day(am(), NIGHT, demand=TWO_DAYS, keys=keys.replace('01"', '02"')))
    assert "'Night': there are no riders" in message and "23:00 to 25:00 on 2024-05-02" in message


def test_labelled_records_are_divided_by_all_the_days(read):
    rows = ["2024-05-01 07:10,A,C,AM", "2024-05-02 07:10,A,C,AM", "2024-05-02 17:00,A,C,PM"]
    demand = "\n".join(["tapped,origin,destination,period", *rows])
    assert riders(read(**day(demand=demand))) == [(2, 4), (1, 6)]


def test_a_filter_that_chooses_days_has_only_those(read):
    demand = TWO_DAYS.replace("C\n", "C,Thu\n").replace("destination", "destination,day")
    demand += "2024-05-03 07:30,A,C,Fri\n2024-05-03 17:30,A,C,Fri\n"
    assert riders(read(**day(am(), pm('filter.day = "Fri"'), demand=demand))) == [(5, 6), (1, 3)]


def test_counts_by_the_hour(read):
    rows = [f"{h},A,up,{h},0\n{h},C,up,0,{h}\n" for h in (7, 8, 9, 16, 17, 18)]
    demand = "hour,station,direction,boardings,alightings\n" + "".join(rows)
    corridor = read(**day(am(), pm(), demand=demand))
    assert hourly(corridor) == [7.5, 17]
    assert said(corridor, "9 of 75 riders")
    cut = read(**day(period("AM", "07:30", "09:00"), pm(), demand=demand))
    assert said(cut, "AM: demand.csv: the rows seem to be for bands of 60 minutes")


def test_a_total_under_the_dates_is_skipped(read):
    rows = ["2024-05-01,07:00,A,C,8", "2024-05-01,17:00,A,C,9", "Total,,,,17"]
    demand = "\n".join(["date,time,origin,destination,trips", *rows])
    assert hourly(read(**day(am(), pm(), demand=demand))) == [4, 3]


def test_a_period_may_take_the_rows_of_other_hours(read):
    window = 'demand.time = { column = "tapped", from = "07:00", to = "08:00" }'
    assert riders(read(**day(am(), pm(window), demand=TWO_DAYS))) == [(4, 4), (2, 2)]


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        (
            {"keys": 'time = { column = "tapped", from = "07:00", to = "09:00" }'},
            "Remove time.from",
        ),
        ({"keys": 'time = { column = "tapped", dates = ["2024-05-01", "2024-06-01"] }'}, "06-01"),
        ({"demand": taps("2024-05-01 07:10", "2024-05-01 08:00")}, "tapped from 16:00 to 19:00"),
        ({"demand": taps("2024-05-01 07:10Z", "2024-05-01 17:00Z")}, 'time.column = "tapped"'),
        ({"demand": TWO_DAYS + "soon,A,C\n"}, "row 9"),
    ],
)
def test_refusals(refusal, parts, message):
    assert message in refusal(**day(am(), pm(), **{"demand": TWO_DAYS} | parts))


def test_stated_hours_must_fit_the_rows(refusal):
    assert "cover 4 hours" in refusal(**day(am("demand_hours = 9"), pm(), demand=TWO_DAYS))


@settings(
    derandomize=True,
    deadline=None,
    max_examples=30,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.lists(st.integers(5, 27), min_size=2, max_size=6, unique=True), st.integers(1, 3))
def test_steady_riders_are_the_same_in_every_period(read, limits, days):
    hours = sorted(limits)
    periods = [period(f"P{a}", f"{a}:00", f"{b}:00") for a, b in pairwise(hours)]
    times = [
        f"2024-05-0{date + 1} {hour:02}:{minute}"
        for date in range(days)
        for hour in range(24)
        for minute in (10, 50)
    ]
    assert hourly(read(**day(*periods, demand=taps(*times)))) == [2] * len(periods)
