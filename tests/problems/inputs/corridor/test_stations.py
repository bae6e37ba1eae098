import pytest

from problems.domain.corridor import Station


def test_defaults(read):
    assert read().stations == (
        Station("A", 0, 30, start=True, end=False),
        Station("B", 1.5, 20, start=False, end=False),
        Station("C", 4, 30, start=False, end=True),
    )


def test_turns_and_coordinates(read):
    table = "station,km,start,end,Latitude,lon\nA,0,,,-23.5,-46.6\nB,1,X,TRUE,,\nC,2,no,,,"
    first, middle, last = read(stations=table).stations
    assert [(s.start, s.end) for s in (first, middle, last)] == [(1, 0), (1, 1), (0, 1)]
    assert (first.lat, first.lon, middle.lat) == (-23.5, -46.6, None)


def test_running_times(read):
    corridor = read(stations="station,km,run_s,run_down_s\nA,0,,\nB,1,60,70\nC,2,90,", rest="")
    assert corridor.speeds is None
    assert [(s.run_s, s.run_down_s) for s in corridor.stations] == [(0, 0), (60, 70), (90, 90)]


@pytest.mark.parametrize(
    ("table", "dwell", "where"),
    [
        ("station,km\nA,0\nB,1\nC,2", [90, 120, 150], "every station"),
        ("station,km,dwell_s\nA,0,0\nB,1,\nC,2,30", [0, 120, 30], "at B"),
    ],
)
def test_missing_dwell_is_estimated(table, dwell, where, read):
    corridor = read(stations=table)
    assert [station.dwell_s for station in corridor.stations] == pytest.approx(dwell)
    assert where in corridor.notices[0]


@pytest.mark.parametrize("total", ["Total,,", "TOTAL,4,80", "Grand total,5.5,80", "Total,,80"])
def test_a_row_of_totals_is_no_station(total, read):
    corridor = read(stations=f"station,km,dwell_s\nA,0,30\nB,1.5,20\nC,4,30\n{total}")
    assert len(corridor.stations) == 3
    assert "row 5: skipped as a row of totals" in corridor.notices[0]


@pytest.mark.parametrize(
    "table",
    [
        "station,km\nA,0\nB,1\nC,2\nTotal,7",
        "station,km,end\nA,0,\nB,1,\nC,2,\nTotal,3,yes",
        "station,km\nA,0\nB,1\nTotal,2\nC,3",
    ],
)
def test_a_station_may_be_called_total(table, read):
    assert "Total" in [station.name for station in read(stations=table).stations]


def test_other_columns_are_reported(read):
    corridor = read(stations="station,km,dwell_s,zone,#state\nA,0,1,x,y\nB,1,1,x,y\nC,2,1,x,y")
    assert corridor.notices == ("stations.csv: columns not used: 'zone'.",)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("station,km\nA,0", "from 2 to"),
        ("station,km\nA,0\nB,2\nC,2", "row 4: km must rise"),
        ("station,km\nA,0\nB,\nC,2", "row 3: 'B' has no km"),
        ("station,km\nA,0\nB,1\nC", "row 4: 'C' has no km"),
        ("station,km\nA,0\nB,1\na,2", "row 4: 'a' is also the name in row 2"),
        ("station,km\nA,0\n,1\nC,2", "row 3: the station has no name"),
        ("station,km\nA,0\nB,1\nC,2\nTotal,3", "could be a station or a row of totals"),
        ("station,km,start\nA,0,no\nB,1,yes", "row 2: a line must be able to start"),
        ("station,km,end\nA,0,yes\nB,1,no", "row 3: a line must be able to end"),
        ("station,km,end\nA,0,maybe\nB,1,yes", "Write yes or no"),
        ("station,km,dwell_s\nA,0,-1\nB,1,1", "cannot be negative"),
        ("station,km,lat\nA,0,1\nB,1,1", "only one of lat and lon"),
        ("station,km,lat,lon\nA,0,120,1\nB,1,1,1", "from -90 to 90"),
        ("station,km,run_s\nA,0,60\nB,1,60\nC,2,", "move them down a row"),
        ("station,km,run_s\nA,0,\nB,1,60\nC,2,", "row 4: run_s is missing"),
        ("station,km,run_down_s\nA,0,\nB,1,60\nC,2,60", "row 3: run_s is missing"),
        ("station,km,run_s\nA,0,\nB,1,0\nC,2,60", "row 3: run_s is 0"),
        ("station,km,run_s\nA,0,\nB,1,60\nC,2,60", "both give running times"),
        ("station,km,dwel_s\nA,0,1\nB,1,1", "If it is dwell_s"),
        ("station,km,dwell time (min)\nA,0,1\nB,1,1", "If it is dwell_s, in seconds"),
        ("station,km,edn\nA,0,no\nB,1,yes", "If it is end"),
        ("staton,km\nA,0\nB,1", 'add columns.station = "staton"'),
        ("station,km,KM\nA,0,0\nB,1,1", "two columns km"),
    ],
)
def test_faults_are_explained(table, message, refusal):
    said = refusal(stations=table)
    assert message in said
    assert "stations.csv" in said
