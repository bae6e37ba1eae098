"""Agencies' own files, unedited, give the totals that are known for them."""

import csv

import numpy as np
import pytest

from problems.inputs.corridor import read_corridor
from problems.inputs.corridor.describe import describe_demand
from problems.inputs.corridor.sections import checked_keys
from problems.inputs.demand.reader import read_demand

YELLOW_LINE = "WP NC CN PH WC LF OR RR MA 19 12 OW EM MT PL CC 16 24 GP BP DC CM SS SB SO"


def read(path, names, **keys):
    notices = []
    return read_demand(path, names, notices, checked_keys("demand", keys)), "\n".join(notices)


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return [*csv.DictReader(file)]


@pytest.mark.parametrize("northbound", [True, False])
def test_caltrain_needs_no_key_from_its_user(shared_data, northbound):
    path = shared_data / "data/caltrain/north.csv"
    listed = dict.fromkeys(row["Station"].replace("Avenue", "Ave") for row in rows_of(path))
    names = [f"{name} Caltrain" for name in listed if name not in ("Atherton", "Broadway")]
    names = names if northbound else names[::-1]
    described = describe_demand(path, names)
    assert (len(names), described.advice) == (29, [])
    assert described.keys == {
        "columns": {"boardings": "On", "alightings": "off"},
        "directions": {"up": "N", "down": "S"} if northbound else {"up": "S", "down": "N"},
        "aliases": {"California Avenue": "California Ave Caltrain"},
        "ignore_stations": ["Atherton", "Broadway"],
    }
    demand, notices = read(path, names, **described.keys)
    totals = [sum(side) for side in vars(demand.counts).values()]
    north, south = [31762, 31742], [32164, 32169]
    assert totals == (north + south if northbound else south + north)
    assert demand.trips.sum() == pytest.approx(31762 + 32169)
    assert "They differ in Traincode" in notices
    assert "That drops 0 of 63,926 boardings" in notices


@pytest.mark.slow
def test_bart(shared_data):
    path, names = shared_data / "data/bart/Ridership_201801.xlsx", YELLOW_LINE.split()
    described = describe_demand(path, names)
    assert described.keys == {}
    lines = ['sheet = "Weekday OD"', 'origins = "columns"', "ignore_stations = true"]
    for advice, line in zip(described.advice, lines, strict=True):
        assert line in advice
    demand, notices = read(path, names, sheet="Weekday OD", origins="columns", ignore_stations=True)
    home, work = names.index("WC"), names.index("EM")
    assert demand.trips[home, work] == pytest.approx(1695.14, abs=0.005)
    assert demand.trips[work, home] == pytest.approx(1429.24, abs=0.005)
    assert "of 395,222.1 trips" in notices
    assert "from a station to itself are dropped" in notices


def test_swift(shared_data):
    path = shared_data / "data/swift-blue-brt/stopLevelData.csv"
    stops = {
        (row["INBD_OUTBD_CD"], int(row["STOP_SEQUENCE_NUM"])): row["STOP_NAME"]
        for row in rows_of(path)
    }
    names = [stops["I", number].replace(" NB", "") for number in range(18)]
    outbound = [stops["O", 17 - number] for number in range(18)]
    aliases = {o: n for o, n in zip(outbound, names, strict=True) if o.replace(" SB", "") != n}
    described = describe_demand(path, names)
    totals = {"boardings": "AVG_TOTAL_BOARDINGS", "alightings": "AVG_TOTAL_ALIGHTINGS"}
    assert described.keys == {
        "columns": {"station": "STOP_NAME", "direction": "INBD_OUTBD_CD", **totals},
        "directions": {"up": "I", "down": "O"},
    }
    assert "AVG_TRIP" not in str(described.advice)
    keys = described.keys | {"aliases": aliases}
    assert "They differ in DAY_PART_CD" in read(path, names, **keys)[1]
    demand, notices = read(path, names, **keys, filter={"DAY_PART_CD": "AM"})
    assert sum(demand.counts.up_boardings) == pytest.approx(456.38, abs=0.005)
    assert sum(demand.counts.up_alightings) == pytest.approx(424.19, abs=0.005)
    assert np.triu(demand.trips).sum() == pytest.approx(456.38 - 0.143, abs=0.15)
    assert "The alightings are scaled up" in notices
    assert "add filter" not in read(path, names, **keys, filter={"DAY_PART_CD": ["AM", "PM"]})[1]


def test_purple_day(shared_data):
    folder = shared_data / "corridors/purple-day"
    day, rows = read_corridor(folder), rows_of(folder / "od.csv")
    for period in day.periods:
        riders = sum(float(row["trips"]) for row in rows if row["period"] == period.name)
        assert (np.sum(period.trips), period.demand_hours) == (riders, period.hours)
    assert str(day.day_baseline) == "1-37@6,24,12,20,10"
