"""A day's riders, by filter, file and sheet."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import moo
from problems.inputs.corridor import read_corridor
from problems.inputs.demand import reader
from tests.problems.inputs.corridor.conftest import workbook
from tests.problems.inputs.corridor.days import LABELLED, am, day, hourly, period, pm, said

AM, PM = 'filter.period = "AM"', 'filter.period = "PM"'
NO_DWELL = "station,km\nA,0\nB,1.5\nC,4\n"
PLAIN = "origin,destination,trips\nA,C,60\nC,B,20\n"
LAYOUTS = {
    "pairs": LABELLED,
    "matrix": "period,from\\to,A,B,C\nAM,A,0,0,60\nAM,B,0,0,0\nAM,C,0,20,0\n"
    "PM,A,0,30,0\nPM,B,0,0,0\nPM,C,90,0,0\n",
    "records": "period,origin,destination\n"
    + "".join(["AM,A,C\n" * 60, "AM,C,B\n" * 20, "PM,C,A\n" * 90, "PM,A,B\n" * 30]),
    "counts": "period,station,direction,boardings,alightings\nAM,A,up,60,0\nAM,C,up,0,60\n"
    "AM,C,down,20,0\nAM,B,down,0,20\nPM,A,up,30,0\nPM,B,up,0,30\nPM,C,down,90,0\nPM,A,down,0,90\n",
    "wide": "period,station,up_boardings,up_alightings,down_boardings,down_alightings\n"
    "AM,A,60,0,0,0\nAM,B,0,0,0,20\nAM,C,0,60,20,0\nPM,A,30,0,0,90\nPM,B,0,30,0,0\nPM,C,0,0,90,0\n",
}
TRIPS = [((0, 0, 60), (0, 0, 0), (0, 20, 0)), ((0, 30, 0), (0, 0, 0), (90, 0, 0))]
quick = settings(
    derandomize=True,
    deadline=None,
    max_examples=25,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)


def trips(corridor):
    return [each.trips for each in corridor.periods]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_is_read_by_period(read, write, layout):
    corridor = read(**day(demand=LAYOUTS[layout]))
    assert (trips(corridor), hourly(corridor)) == (TRIPS, [40, 40])
    assert corridor.trips == ((0, 30, 60), (0, 0, 0), (90, 20, 0))
    assert not said(corridor, "left out") + said(corridor, "not used") + said(corridor, "twice")
    frame = pd.read_csv(io.StringIO(LAYOUTS[layout]))
    assert trips(moo.read_corridor(write(**day(demand="")), demand=frame)) == TRIPS


@pytest.mark.parametrize("layout", LAYOUTS)
def test_riders_in_no_period_are_counted(read, layout):
    (notice,) = said(read(**day(am(AM), demand=LAYOUTS[layout])), "left out")
    assert "120 of 200 riders (60%)" in notice and notice.endswith("with period 'PM'.")


def test_sums_and_other_days_are_not_riders_left_out(read):
    rows = [f"Mon,{row}" for row in [*LABELLED.split()[1:], "All day,A,C,60", "Night,A,C,50"]]
    demand = "\n".join(["day,period,origin,destination,trips", *rows, "Sun,Noon,A,C,999"])
    (notice,) = said(read(**day(demand=demand, keys='filter.day = "Mon"')), "left out")
    assert "50 of 250 riders (20%)" in notice and notice.endswith("with period 'Night'.")


def test_a_fault_in_rows_left_out_does_not_stop_the_reading(read):
    assert said(read(**day(demand=LABELLED + "Night,A,Nowhere,50\n")), "50 of 250 riders")


def test_a_filter_on_the_same_column_replaces_the_corridors(read):
    assert trips(read(**day(keys='filter.PERIOD = "AM"'))) == TRIPS


def test_periods_with_other_keys_still_share_out_one_table(read):
    periods = am(AM) + pm(PM, 'demand.aliases.Z = "A"')
    corridor = read(**day(periods, demand=LABELLED.replace("PM,C,A", "PM,C,Z")))
    assert trips(corridor) == TRIPS
    assert not said(corridor, "left out")


def test_a_sheet_for_each_period(read):
    head = ["From", "To", "Riders"]
    book = workbook(
        AM=[head, ["A", "C", 60], ["C", "B", 20]], PM=[head, ["C", "A", 90], ["A", "B", 30]]
    )
    keys = 'columns = { origin = "From", destination = "To", trips = "Riders" }'
    periods = am('demand.sheet = "AM"') + pm('demand.sheet = "PM"')
    corridor = read(**day(periods, demand=book, keys=keys))
    assert trips(corridor) == TRIPS
    assert not said(corridor, "twice")


def test_files_of_their_own_need_none_at_the_top(write, tmp_path):
    (tmp_path / "am.csv").write_text(PLAIN)
    (tmp_path / "pm.csv").write_text("x,A,B,C\nA,0,0,90\nB,30,0,0\nC,0,0,0\n")
    own = pm("[period.demand]", 'file = "pm.csv"', 'origins = "columns"')
    toml = write(**day(am('demand = "am.csv"'), own)) / "corridor.toml"
    assert said(read_corridor(toml), "The demand at the top is not read")
    with pytest.raises(moo.InputError, match="none would read the one given"):
        moo.read_corridor(toml, demand=tmp_path / "am.csv")
    toml.write_text(toml.read_text().replace('demand = "demand.csv"', ""))
    assert trips(read_corridor(toml)) == TRIPS
    toml.write_text(toml.read_text().replace('origins = "columns"', ""))
    with pytest.raises(moo.InputError, match=r"period 'PM'.*under \[period.demand\]"):
        read_corridor(toml)
    toml.write_text(toml.read_text().replace('demand = "am.csv"', ""))
    with pytest.raises(moo.InputError, match="'AM', there is no demand"):
        read_corridor(toml)


def test_a_file_of_its_own_is_read_without_the_corridors_keys(read, tmp_path):
    (tmp_path / "am.csv").write_text(PLAIN)
    corridor = read(**day(am('demand = "am.csv"'), pm(PM), keys="ignore_stations = true"))
    assert said(corridor, "AM: its own file is read without the corridor's ignore_stations")


@pytest.mark.parametrize(
    ("periods", "demand", "message"),
    [
        (am(AM) + pm(), LABELLED, "'PM'. Under its [[period]], add filter.period = \"PM\""),
        (am("demand_hours = 2") + pm(PM), LABELLED, 'add filter.period = "AM"'),
        (am("demand.ignore_stations = true") + pm(PM), LABELLED, 'add filter.period = "AM"'),
        (am() + pm(), LABELLED.replace("period", "Band"), 'add filter.Band = "AM"'),
        (am() + pm(), PLAIN, "add a file of its own"),
        (am() + pm(), "train,origin,destination,trips\n101,A,B,3\n205,A,B,4", "values of 'train'"),
        (am(AM) + pm('filter.period = "Eve"'), LABELLED, "filter under [[period]] to one of 'AM'"),
        (am(AM) + pm('filter.part = "PM"'), LABELLED, "has no column 'part'"),
    ],
)
def test_a_period_must_say_which_rows_are_its_own(refusal, periods, demand, message):
    assert message in refusal(**day(periods, demand=demand))


def test_shared_rows_count_twice_unless_their_hours_are_stated(read):
    assert said(read(**day(am(AM), pm(AM))), "AM, PM: these periods share rows")
    stated = read(**day(am(AM, "demand_hours = 5"), pm(AM, "demand_hours = 5")))
    assert hourly(stated) == [16, 16]
    assert not said(stated, "twice") and said(stated, "120 of 200 riders")


@pytest.mark.parametrize("draft", [False, True])
def test_a_period_with_no_riders_is_named(write, draft):
    folder = write(**day(demand=LABELLED.replace("90", "0").replace("30", "")))
    with pytest.raises(moo.InputError, match=r"'PM' has no riders.*filter.period = \"PM\""):
        read_corridor(folder, draft=draft)


@pytest.mark.parametrize("periods", [am(AM) + pm(PM), am() + pm(), am()])
@pytest.mark.parametrize(
    "blank",
    [
        "origin,destination,trips\n",
        "period,origin,destination,trips\nAM,A,B,\nPM,A,B,0\n",
        "from\\to,A,B,C\nA,,,\nB,,,\nC,,,\n",
    ],
)
def test_a_blank_table_is_a_draft(write, periods, blank):
    folder = write(**day(periods, demand=blank))
    draft = read_corridor(folder, draft=True)
    assert draft.notices[0].startswith("demand.csv has no ")
    assert draft.periods and not draft.demand.any()
    with pytest.raises(moo.InputError, match="Fill"):
        read_corridor(folder)


def test_a_blank_file_of_one_period_is_a_draft(write, tmp_path):
    (tmp_path / "pm.csv").write_text("origin,destination,trips\nA,B,\n")
    draft = read_corridor(write(**day(am(AM), pm('demand = "pm.csv"'))), draft=True)
    assert draft.notices[0].startswith("In the period 'PM': pm.csv has no trips")
    assert not draft.demand.any()


def test_a_notice_about_every_period_is_said_once(read):
    demand = LABELLED.replace("\n", ",x\n") + "PM,B,B,7,x\n"
    corridor = read(**day(demand=demand))
    assert said(corridor, "not used") == ["demand.csv: columns not used: 'x'."]
    assert said(corridor, "itself") == [
        "PM: demand.csv: 7 trips from a station to itself are dropped."
    ]


def test_dates_beside_labels_are_counted_over_the_day(read):
    demand = "date,period,origin,destination,trips\n2024-05-02,AM,A,C,60\n2024-05-03,AM,A,C,20\n"
    corridor = read(**day(demand=demand + "2024-05-03,PM,C,A,90\n"))
    assert hourly(corridor) == [20, 15]
    assert said(corridor, "date has 2 dates, which are averaged")


def test_the_next_date_after_midnight_is_no_second_day(read):
    rows = ["2024-05-02,AM,A,C,60", "2024-05-02,Night,A,C,20", "2024-05-03,Night,A,C,10"]
    demand = "\n".join(["date,period,origin,destination,trips", *rows])
    night = period("Night", "22:00", "25:00", 'filter.period = "Night"')
    assert hourly(read(**day(am(AM), night, demand=demand))) == [30, 10]


def test_a_survey_spread_over_dates_is_one_day(read):
    demand = "date,period,origin,destination,trips\n2024-05-02,AM,A,C,60\n2024-05-03,AM,C,B,20\n"
    assert hourly(read(**day(demand=demand + "2024-05-03,PM,C,A,90\n"))) == [40, 30]


def test_a_shared_table_is_parsed_once(read, monkeypatch):
    calls, read_grid = [], reader.read_grid
    monkeypatch.setattr(reader, "read_grid", lambda *given: calls.append(1) or read_grid(*given))
    read(**day())
    assert len(calls) == 1


def pairs(counts, label=""):
    ends = ["A,B", "A,C", "B,A", "B,C", "C,A", "C,B"]
    return "".join(f"{label}{pair},{count}\n" for pair, count in zip(ends, counts, strict=True))


COUNTS = st.lists(st.integers(1, 900), min_size=6, max_size=6)


@quick
@given(COUNTS, st.sampled_from(["", "demand_hours = 3"]))
def test_a_day_of_one_hour_is_the_plain_corridor(read, counts, hours):
    parts = {"stations": NO_DWELL, "demand": "origin,destination,trips\n" + pairs(counts)}
    plain = read(**parts, top=hours)
    (alone,) = read(**day(period("AM", "07:00", "08:00", hours), **parts)).by_period
    assert (alone.stations, alone.settings) == (plain.stations, plain.settings)
    assert (alone.demand == plain.demand).all()


@quick
@given(COUNTS, COUNTS, st.integers(1, 59))
def test_splitting_a_period_changes_nothing(read, morning, evening, minute):
    demand = "period,origin,destination,trips\n" + pairs(morning, "AM,") + pairs(evening, "PM,")
    whole = read(**day(demand=demand, stations=NO_DWELL))
    cut, keys = f"07:{minute:02}", (AM, "demand_hours = 2")
    halves = period("One", "07:00", cut, *keys), period("Two", cut, "09:00", *keys)
    split = read(**day(*halves, pm(PM), demand=demand, stations=NO_DWELL))
    assert split.demand == pytest.approx(whole.demand)
    assert hourly(split) == [hourly(whole)[at] for at in (0, 0, 1)]
    dwell = [station.dwell_s for station in read(demand=demand, stations=NO_DWELL).stations]
    for corridor in (whole, split):
        assert [station.dwell_s for station in corridor.stations] == pytest.approx(dwell)


def test_the_example_towns_day(read):
    table = pd.read_csv(Path(__file__).parents[4] / "examples" / "harbour" / "ridership-day.csv")
    names = [*dict.fromkeys(table.origin)]
    stations = "station,km\n" + "".join(f"{name},{km}\n" for km, name in enumerate(names))
    periods = am('filter.period = "AM peak"'), pm('filter.period = "PM peak"')
    morning, evening = read(
        **day(*periods, demand=table.to_csv(index=False), stations=stations)
    ).periods
    assert np.tril(morning.trips).sum() > 1.4 * np.triu(morning.trips).sum()
    assert np.triu(evening.trips).sum() > 1.4 * np.tril(evening.trips).sum()
