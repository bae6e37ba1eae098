"""Corridors in format 2 must open in every later version. Never edit those in `format_2/`."""

import shutil
import tomllib
from pathlib import Path

import pytest

import moo
from problems.inputs.corridor.versions import keys_beyond_format_1, lowest_format

CORRIDOR = Path(__file__).parent / "format_2" / "corridor"
SERVICE = CORRIDOR.with_name("service")


def test_the_stations_read_as_they_did():
    corridor = moo.read_corridor(CORRIDOR)
    assert corridor.vehicle == "tram"
    assert [(s.name, s.km, s.dwell_s, s.run_s) for s in corridor.stations] == [
        ("Гара", 0, 40, 0),
        ("Мост", 0.804672, 20, 120),
        ("Пазар", 2.01168, 25, 150),
        ("Парк", 3.218688, 40, 180),
    ]


def test_the_demand_reads_as_it_did():
    journeys = moo.read_corridor(CORRIDOR)
    assert journeys.trips == ((0, 0, 0, 3), (0, 0, 0, 1), (0, 1, 0, 0), (1, 0, 0, 0))
    assert journeys.settings.demand_hours == 4
    counts = moo.read_corridor(CORRIDOR / "counts.toml")
    assert counts.trips == ((0, 0, 0, 120), (0, 0, 0, 2), (0, 0, 0, 0), (80, 0, 0, 0))


def test_the_lines_and_limits_read_as_they_did():
    corridor = moo.read_corridor(SERVICE)
    assert [*map(str, corridor.baseline)] == ["/1,2,4@1.5", "1-4/1,4x3", "1,3,4/@2"]
    assert [(s.stop_id_up, s.stop_id_down) for s in corridor.stations[:2]] == [
        ("11", "12"),
        ("21", None),
    ]
    limits = corridor.settings
    assert (limits.baseline_vehicles, limits.headways, limits.min_stops) == (4, (7.5, 10, 20), 3)
    assert limits.by_direction and limits.allow_transfers and limits.nested
    assert (limits.max_vehicle_km, limits.max_cost) == ("baseline", 900)
    assert corridor.notices == ()


def test_a_day_reads_as_it_did():
    day = moo.read_corridor(CORRIDOR.with_name("day"))
    assert [(p.name, p.span, p.demand_hours, p.run_factor) for p in day.periods] == [
        ("AM peak", "07:00-09:00", 2, 1.25),
        ("Midday", "10:00-16:00", 6, 1),
        ("Night", "22:00-25:30", 7, 0.9),
    ]
    assert [period.demand.tolist() for period in day.by_period] == [
        [[0, 20, 150], [0, 0, 0], [30, 0, 0]],
        [[0, 0, 40], [0, 0, 5], [35, 0, 0]],
        [[0, 0, 2], [0, 0, 0], [10, 3, 0]],
    ]
    assert day.trips == ((0, 40, 547), (0, 0, 30), (305, 10.5, 0))
    assert [period.settings.min_frequency for period in day.by_period] == [4, 4, 1]
    assert str(day.day_baseline) == "1-3x4,3,1 1,3x2,0,0@5,0,0"
    assert day.settings.days_per_year == 250


@pytest.fixture
def changed(tmp_path):
    def changed(old, new):
        toml = shutil.copytree(CORRIDOR, tmp_path / "c", dirs_exist_ok=True) / "corridor.toml"
        toml.write_text(toml.read_text().replace(old, new))
        return moo.read_corridor(toml)

    return changed


@pytest.mark.parametrize(("line", "notices"), [("format = 1", 1), ("", 0), ("format = 2", 0)])
def test_new_keys_are_read_under_any_format(changed, line, notices):
    corridor = changed("format = 2", line)
    assert corridor.trips == moo.read_corridor(CORRIDOR).trips
    assert sum("Set format = 2" in notice for notice in corridor.notices) == notices


def test_a_vehicle_is_one_of_the_known_words(changed):
    assert changed('"tram"', '"Ferries"').vehicle == "ferry"
    with pytest.raises(moo.InputError, match="vehicle must be one of bus"):
        changed('"tram"', '"gondola"')


def test_the_frozen_files_use_every_new_key():
    documents = [tomllib.loads(path.read_text()) for path in CORRIDOR.parent.glob("*/*.toml")]
    assert len({key for data in documents for key in keys_beyond_format_1(data)}) == 20


@pytest.mark.parametrize(
    ("lines", "version"),
    [
        (['name = "vehicle"', "# vehicle = 1", "[demand]", 'aliases.time = "A"'], 1),
        (['vehicle = "train"'], 2),
        (["[demand]", 'aliases = "lookup.csv"'], 2),
        (["[stations]", 'units.km = "miles"'], 2),
        (["[limits]", "nested = false"], 2),
        (["[[baseline]]", 'name = "A / B"', 'stops = "1-3"'], 1),
        (["[[baseline]]", 'stops = "1-3/"'], 2),
        (["baseline = [1]"], 1),
        (["[[baseline]]", "vehicles = [4]"], 2),
        (["[[period]]"], 2),
    ],
)
def test_the_lowest_format_that_a_file_needs(lines, version):
    assert lowest_format(tomllib.loads("\n".join(lines))) == version
