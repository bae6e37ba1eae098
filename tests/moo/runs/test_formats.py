"""A run is saved whole, in the lowest format that can hold it."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

import moo
from moo.api import data_of
from problems.domain.settings import OF_CROWDING
from tests.moo.runs.test_run_folder import put
from tests.moo.typed_runs import TIMETABLE, typed_run, with_baseline

TESTS = Path(__file__).parents[1]
CROWDING = TESTS / "format_2" / "crowding"  # Never edit or regenerate it.


def document(folder):
    return json.loads((folder / "run.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("baseline", "settings", "rules"),
    [
        ("1-6x7", {"headways": "clock"}, {}),
        ("1-6x7", {"headways": [6]}, {}),
        ("1-6x7", {"by_direction": True}, {"require": ["1-6", "1,3,6/1,6"]}),
        ("1-6x7", {}, {"require": "1,3,6/1,6"}),
        ("1-6x7", {"allow_transfers": True}, {}),
        ("1-6x7", {"nested": True}, {}),
        ("1-6x7", {"min_stops": 3}, {}),
        ("1-6x7", {"max_vehicle_km": "baseline"}, {}),
        ("1-6x7", {"max_cost": 123.5, "cost_per_vehicle_km": 1}, {}),
        ("1-6x7", {"baseline_vehicles": 5}, {}),
        ("1-6x7", {"capacity": 200}, {}),
        ("1-6x7", {"stop_s": 0}, {}),
        ("1-6x7", {"model": "crowding", "capacity": 200, "boarding_s": 0.75}, {}),
        ("1-6@7min", {}, {}),
        ("1-6x7 1,3,6/1,6x2", {}, {}),
        (TIMETABLE, {}, {}),
    ],
)
def test_whatever_format_1_cannot_hold_is_saved_whole_as_format_2(
    commuter, tmp_path, baseline, settings, rules
):
    run = typed_run(with_baseline(commuter, baseline, **settings), "1-6@6min", **rules)
    opened = moo.load_run(run.save(tmp_path).path)
    assert document(tmp_path)["format"] == 2
    assert (opened.corridor, data_of(opened).search) == (run.corridor, data_of(run).search)
    assert opened.front.equals(run.front) and opened.pick() == run.pick()


def test_a_plain_run_has_only_the_settings_and_lines_of_format_1(commuter, tmp_path):
    corridor = with_baseline(commuter, "1-6x7@10", headways="any", nested=False, min_stops=2)
    typed_run(corridor, "1-6x9", require="1-6").save(tmp_path)
    now, then = document(tmp_path), document(TESTS / "format_1" / "run")
    assert (now["format"], now["search"]["rules"]["require"]) == (1, [[1, 2, 3, 4, 5, 6]])
    assert now["corridor"]["settings"].keys() == then["corridor"]["settings"].keys()
    assert now["corridor"]["baseline"][0].keys() == then["corridor"]["baseline"][0].keys()


@pytest.mark.parametrize("name", ["format_1/run", "format_2/run", "format_2/day-run"])
def test_a_run_without_crowding_is_written_with_the_keys_that_it_always_had(tmp_path, name):
    moo.load_run(TESTS / name).save(tmp_path)
    now, then = document(tmp_path), document(TESTS / name)
    assert now["format"] == then["format"]
    assert now["corridor"]["settings"] == then["corridor"]["settings"]


def test_a_corridor_with_crowding_reads_as_it_did():
    corridor = moo.read_corridor(CROWDING / "corridor")
    stated = [getattr(corridor.settings, setting.name) for setting in OF_CROWDING]
    assert (corridor.settings.model, stated) == ("crowding", [60, 3, 2, 0.5, 25])
    assert corridor.notices == ()


def test_a_run_under_crowding_opens_and_its_figures_still_hold():
    run = moo.load_run(CROWDING / "run")
    assert run.corridor == moo.read_corridor(CROWDING / "corridor")
    assert data_of(run).notices == () and run.front.line_count.max() == 2
    for row in run.front.itertuples():
        got = run.pick(id=row.id)
        assert (got.plan, got.feasible) == (row.plan, True)
        # Another way of iterating may stop a little nearer to the equilibrium, or further from it.
        assert got.peak_load == pytest.approx(row.peak_load, rel=1e-2)
        for name in ("travel_time", "deviation", "vehicles", "vehicle_km"):
            assert getattr(got, name) == pytest.approx(getattr(row, name), rel=1e-3)


@pytest.mark.parametrize("name", ["run", "run-with-fewer-lines"])
@pytest.mark.parametrize("edited", [False, True])
def test_a_run_without_vehicle_km_has_them_worked_out(tmp_path, name, edited):
    folder = shutil.copytree(TESTS / "format_1" / name, tmp_path / "old")
    if edited:
        pd.read_csv(folder / "front.csv").assign(vehicle_km=1).to_csv(folder / "front.csv")
    run = moo.load_run(folder)
    columns = data_of(run).columns
    expected = [moo.evaluate(plan, run).vehicle_km for plan in columns["plan"]]
    assert columns["vehicle_km"] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("corridor.settings.headways", [], "headways"),
        ("corridor.settings.headways", [5, -1], "headways"),
        ("corridor.settings.headways", "often", "headways"),
        ("corridor.settings.by_direction", "perhaps", "by_direction"),
        ("corridor.settings.nested", None, "nested"),
        ("corridor.settings.min_stops", 1, "min_stops"),
        ("corridor.settings.max_vehicle_km", "today", "max_vehicle_km"),
        ("corridor.settings.max_cost", 100, "max_cost needs a cost"),
        ("corridor.settings.baseline_vehicles", 0, "baseline_vehicles"),
        ("corridor.settings.model", "crowding", "needs capacity"),
        ("corridor.settings.capacity", 0, "capacity"),
        ("corridor.settings.boarding_s", None, "boarding_s"),
        ("corridor.baseline", [], "baseline_vehicles"),
        ("corridor.baseline.0.one_way", "sideways", "one_way"),
        ("corridor.baseline.0.vehicles", 3, "baseline"),
        ("corridor.baseline.0.back", [1, 6], "baseline"),
        ("corridor.baseline.0.stops", [], "baseline"),
        ("corridor.baseline.0.headway_min", 7, "baseline"),
        ("corridor.baseline.0.headway_min", 0, "baseline"),
        ("corridor.baseline.1.back", [1, 5], "baseline"),
        ("corridor.baseline.1.back", [1, 9, 6], "baseline"),
        ("corridor.baseline.1.back", [], "baseline"),
        ("search.rules.require", [[[1, 6], [1, 5]]], "rules"),
        ("search.rules.require", [[[], []]], "rules"),
        ("search.rules.require", [[[1, 6]]], "rules"),
    ],
)
def test_a_damaged_key_of_format_2_is_refused(cli, commuter, key, value, words):
    corridor = with_baseline(commuter, "/1-6@4 1-6/1,6@4", baseline_vehicles=5)
    folder = typed_run(corridor, "1-6x9").save().path
    put(folder, key, value)
    message = cli("pick").refusal
    assert "run.json" in message and words in message
