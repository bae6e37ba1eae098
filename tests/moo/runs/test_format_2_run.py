"""A run in format 2 must open in every later version. Never regenerate `format_2/run`."""

import shutil
from pathlib import Path

import pytest

import moo
from moo.api import data_of

FROZEN = Path(__file__).parents[1] / "format_2" / "run"


@pytest.fixture
def old_run(tmp_path):
    return shutil.copytree(FROZEN, tmp_path / "old")


def test_the_run_opens_and_its_figures_still_hold(cli, old_run):
    run = data_of(moo.load_run(old_run))
    assert (len(run), run.fewer, run.notices) == (3, 1, ())
    for row, plan_id in enumerate(run.columns["id"]):
        got = cli("pick", "--run", old_run, "--id", plan_id, "--json").json
        assert (got["plan"], got["feasible"]) == (run.columns["plan"][row], True)
        for name in ("travel_time", "deviation", "vehicles", "peak_load", "vehicle_km"):
            assert got[name] == pytest.approx(run.columns[name][row], rel=1e-9)


def test_the_run_keeps_its_limits_and_rules(old_run):
    got = moo.evaluate("1-6@3min 1,6@6min", moo.load_run(old_run))
    assert got.settings["headways"] == (6, 7.5, 10, 15, 30)
    assert all(got.settings[name] for name in ("by_direction", "allow_transfers", "nested"))
    for words in (
        "min_stops is 3",
        "max_vehicle_km is 130",
        "max_cost is the baseline's 530",
        "the required line 1,3,6/1,6 is missing",
    ):
        assert words in "; ".join(got.violations)


def test_the_run_keeps_its_baseline_and_stops(old_run):
    run = moo.load_run(old_run)
    today = moo.evaluate(None, run)
    assert today.plan == "/1-3@2 /1-6@5 1-6/@6 1,2,6/1,6@1 1,3,6/@20min"
    assert (today.vehicles, today.vehicle_km, today.lines[0].name) == (8, 84, "Pattern 1")
    assert today.travel_time == pytest.approx(330.228571)
    station = run.corridor.stations[1]
    assert (station.name, station.stop_id_up, station.stop_id_down) == (
        "Café Square",
        "102N",
        "102S",
    )


def test_its_plans_are_worked_out_afresh_once_edited(old_run):
    front = moo.load_run(old_run).front
    front.round().to_csv(old_run / "front.csv", sep=";")
    again = moo.load_run(old_run).front
    assert again.plan.equals(front.plan)
    assert again.travel_time.tolist() == pytest.approx(front.travel_time.tolist(), rel=1e-9)


def test_the_run_can_be_saved_again_with_its_explorer(old_run, tmp_path):
    run = moo.load_run(old_run)
    again = moo.load_run(run.save(tmp_path / "again").path)
    assert again.corridor == run.corridor and data_of(again).columns == data_of(run).columns
