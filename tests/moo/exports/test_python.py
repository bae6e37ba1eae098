"""From Python, an export is the command's."""

from datetime import date
from pathlib import Path

import pytest

import moo
from tests.moo.exports.files import facts


def test_it_writes_the_commands_feed_and_returns_its_json(cli, mapped_run):
    flags = ("--timetable", "--from", "06:00", "--start-date", "2031-03-03", "--max-vehicles", 9)
    shown = cli("export", "--run", mapped_run, *flags, "--out", "a.zip", "--json").json
    options = {"from_": "06:00", "start_date": date(2031, 3, 3), "max_vehicles": 9}
    returned = moo.export(mapped_run, out="b.zip", timetable=True, **options)
    assert returned == shown | {"file": "b.zip"}
    assert Path("b.zip").read_bytes() == Path("a.zip").read_bytes()


def test_neither_a_run_nor_a_corridor_need_be_saved(commuter, tmp_path):
    run = moo.front(commuter, gens=1)
    picked = moo.export(run, out=tmp_path / "a.xlsx")
    assert picked["plan"] == run.pick().plan
    assert " plans: the best score" in facts(picked["file"], "Summary")["Chosen as"][0]
    own = moo.export(plan="1-6@10min", corridor=commuter, out=tmp_path / "b.xlsx", timetable=True)
    assert own["timetable"]["trips"] == 24


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fleet": 9}, "no option 'fleet'"),
        ({"format": "csv"}, "xlsx, gtfs, geojson, not 'csv'"),
        ({"format": "gtfs", "route_type": 3}, "must be one of bus"),
        ({"timetable": True, "to": 9}, "HH:MM, not '9'"),
        ({"plan": ["1-6x5"]}, "one text"),
    ],
)
def test_wrong_arguments_are_named(mapped_run, options, message):
    with pytest.raises(moo.InputError, match=message):
        moo.export(mapped_run, **options)
