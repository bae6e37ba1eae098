"""Every new corridor offers the keys of `crowding` in comments."""

import re
from pathlib import Path

import pytest

from problems.domain.settings import OF_CROWDING
from tests.feeds import Timetable

FEED = ("--gtfs", "feed.zip", "--route", "R")
PLACES = ("--stations", "places.csv")
HOUR = ("--demand", "hour.csv", "--demand-hours", 1)
DAY = ("--demand", "day.csv", "--period", "AM=06:00-09:00", "--period", "Midday=09:00-15:00")


@pytest.mark.parametrize("words", [(), FEED + HOUR, FEED + DAY, PLACES + HOUR, PLACES + DAY])
def test_they_need_only_their_mark_removed(cli, words):
    Timetable().both_ways("ACE", headways=[("06:00", "15:00", 600)]).write(Path("feed.zip"))
    Path("places.csv").write_text("station,km\nA,0\nC,2\nE,4\n")
    Path("hour.csv").write_text("origin,destination,trips\nA,C,20\nA,E,200\nE,C,40\n")
    Path("day.csv").write_text("period,origin,destination,trips\nAM,A,E,600\nMidday,E,C,90\n")
    assert cli("init", "c", *words).code == 0
    toml, names = Path("c/corridor.toml"), [setting.name for setting in OF_CROWDING]
    text, count = re.subn(rf"(?m)^# (?=({'|'.join(names)}) = )", "", toml.read_text())
    assert count == 5
    toml.write_text(text.replace('model = "strategies"', 'model = "crowding"'))
    got = cli("evaluate", "--corridor", "c", "--json").json
    assert [got["settings"][name] for name in names] == [90, 4, 0.75, 0.5, 20]
    assert got["saturation"] > 0 and not got["baseline"]["unlimited_capacity"]
    assert not any("counted twice" in notice for notice in got["notices"])
