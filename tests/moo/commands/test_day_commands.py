"""The commands on a day, and its run folder. Never regenerate `format_2/day-run`."""

import json
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import moo
from moo.api import data_of
from moo.reports.service_table import service_table
from tests.days import as_day, random_day, tidal_day
from tests.moo.test_manual import page, unmentioned

DAY = Path(__file__).parents[1] / "format_2" / "day"


@pytest.fixture
def old_run(tmp_path):
    return shutil.copytree(DAY.with_name("day-run"), tmp_path / "old")


def test_a_frozen_run_opens_and_its_figures_still_hold(cli, old_run):
    run = data_of(moo.load_run(old_run))
    assert run.notices == () and run.fewer and run.outcome.thinning.found > len(run)
    assert run.corridor == moo.read_corridor(DAY, cost_per_vehicle_km=2, wait_factor=0.1)
    for row, plan_id in enumerate(run.columns["id"]):
        got = cli("pick", "--run", old_run, "--id", plan_id, "--json").json
        assert (got["plan"], got["feasible"]) == (run.columns["plan"][row], True)
        for name in run.columns.keys() - {"plan", "line_count"}:
            assert got[name] == pytest.approx(run.columns[name][row], rel=1e-9)


def test_an_edited_front_is_worked_out_afresh(old_run):
    before = moo.load_run(old_run).front
    before[["id", "plan"]].to_csv(old_run / "front.csv", index=False, sep=";")
    after = moo.load_run(old_run).front
    assert [*after] == [*before] and (after.plan == before.plan).all()
    assert after.drop(columns="plan").to_numpy() == pytest.approx(before.drop(columns="plan"))
    (old_run / "front.csv").write_text('id,plan\n1,"1-3x9,2,1"\n')
    with pytest.raises(moo.InputError, match=r"row 2.*the fleet is 8 \(in AM peak\)"):
        moo.load_run(old_run)


@pytest.mark.parametrize(
    ("key", "value"), [("end", 0), ("trips", [[1]]), ("run_factor", 0), ("demand_hours", -1)]
)
def test_a_damaged_period_is_refused(cli, old_run, key, value):
    saved = json.loads((old_run / "run.json").read_text())
    saved["corridor"]["periods"][1][key] = value
    (old_run / "run.json").write_text(json.dumps(saved))
    assert "run.json is damaged" in cli("pick", "--run", old_run).refusal


@pytest.mark.slow
def test_front_sums_up_the_day_and_saves_it(cli):
    done = cli("front", "--corridor", DAY, "--gens", 2, "--out", "day")
    assert done.code == 0
    for words in (
        "vehicle-hours  peak fleet",
        "fewest vehicle-hours",
        "are the day's",
        "A year of",
    ):
        assert words in done.out
    header = Path("day/front.csv").read_text().splitlines()[0]
    assert header.endswith("vehicles,line_count,plan,peak_load,vehicle_km,vehicle_hours")
    assert json.loads(Path("day/run.json").read_text())["format"] == 2
    assert cli("pick", "--run", "day", "--json").json["plan"] in done.out


@pytest.mark.slow
def test_one_period_is_saved_as_an_ordinary_run(cli, brief_search):
    assert cli("front", "--corridor", DAY, "--period", "night", "--gens", 2, "--out", "n").code == 0
    saved = json.loads(Path("n/run.json").read_text())
    assert saved["format"] == 1 and "periods" not in saved["corridor"]
    picked = cli("pick", "--run", "n", "--json").json
    alone = cli("evaluate", "--corridor", DAY, "--period", "Night", picked["plan"], "--json").json
    assert (alone["score"], alone["settings"]["min_frequency"]) == (picked["score"], 1)


def test_the_service_table_has_the_baseline_and_the_sums(cli):
    shown = cli("evaluate", "--corridor", DAY, "1-3@10min,15min,30min", "1,3@12min,0,0").out
    rows = [re.split(r"\s{2,}", row.strip()) for row in shown.split("Service:")[1].splitlines()]
    assert rows[1:3] == [
        ["AM peak", "Midday", "Night"],
        ["07:00-09:00", "10:00-16:00", "22:00-25:30"],
    ]
    assert rows[4] == ["L2 limited", "12 (3)", "-", "-"]
    assert ["Express", "12 (2)", "-", "-"] in rows[rows.index(["baseline"]) :]
    assert re.search(
        r"Peak fleet: \d+ \(baseline 6\)\nA day: .*\(baseline 33.5; .*\nA year of 250", shown
    )


def test_twelve_periods_and_any_name_fit_a_terminal():
    day = random_day(1, 4, 12)
    day = as_day(day, [replace(day.periods[0], name="\x1b[2J"), *day.periods[1:]])
    table = service_table(moo.evaluate("1-4x3", day))
    assert max(map(len, table)) <= 100 and "\x1b" not in "".join(table)
    assert all(period.span in "".join(table) for period in day.periods)


def test_a_long_baseline_is_summed_up_unless_asked(commuter):
    today = "1-6/@3,2,1 1,3,6/@2,0,0 1,6/@1,0,0 /1-6@2 /1,2,5,6@0,0,1"
    plan = moo.evaluate("1-6x6", tidal_day(commuter, today))
    assert re.search(
        r"up an hour +6 +2 +1\n +down an hour +2 +2 +3\n", "\n".join(service_table(plan))
    )
    assert "".join(service_table(plan, detail=True)).count("shared") == 9


def test_a_filter_on_the_peak_says_that_it_may_hide_plans(cli, old_run):
    got = cli("pick", "--run", old_run, "--weights", "1,0,0", "--max-vehicles", 6, "--json").json
    assert got["vehicles"] <= 6
    assert re.search(r"better plans within max_vehicles 6\..*--fleet 6", " ".join(got["notices"]))
    refused = cli("pick", "--run", old_run, "--max-vehicles", 1)
    assert refused.code == 1 and "too small" in refused.err


def test_check_shows_each_period(cli):
    got = cli("check", "--corridor", DAY, "--json").json
    assert [(p["name"], p["hours"], p["run_factor"]) for p in got["periods"]] == [
        ("AM peak", 2, 1.25),
        ("Midday", 6, 1),
        ("Night", 3.5, 0.9),
    ]
    assert got["trips"] == pytest.approx(sum(p["hours"] * p["trips"] for p in got["periods"]))
    today = cli("evaluate", "--corridor", DAY, "--json").json
    for name in ("travel_time", "vehicles", "vehicle_hours", "vehicle_km", "year", "service"):
        assert got["baseline"][name] == today[name]
    alone = cli("check", "--corridor", DAY, "--period", "Midday", "--json").json
    assert alone["baseline"] == got["periods"][1]["baseline"] and "periods" not in alone
    assert re.search(r"min_frequency +4 +4 +1\n", cli("check", "--corridor", DAY).out)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["check", "--corridor", DAY, "--period", "Miday"], "Did you mean 'Midday'"),
        (["evaluate", "--period", "AM"], "has no [[period]] tables"),
        (["evaluate", "--days-per-year", 250], "this corridor has no periods"),
        (["evaluate", "--corridor", DAY, "--days-per-year", 400], "at most 366"),
        (["front", "--corridor", DAY, "--demand-hours", 2], "belongs to each period"),
        (["evaluate", "--corridor", DAY, "1-3x4,2"], "has 2 values, and the day has 3 periods"),
        (["evaluate", "--corridor", DAY, "--period", "Night", "1-3x4,2,0"], "runs in Night"),
    ],
)
def test_bad_input_names_its_cause(cli, words, cause):
    assert cause in cli(*words).refusal


def test_a_flag_says_which_periods_it_does_not_reach(cli):
    done = cli("evaluate", "--corridor", DAY, "1-3x4", "--min-frequency", 6)
    assert "their own: Night" in done.err
    assert "min_frequency 6; min_frequency 1 in Night\n" in done.out


def test_every_key_of_a_day_is_in_the_manual(cli, old_run):
    got, plain = cli("pick", "--run", old_run, "--json").json, cli("evaluate", "--json").json
    check = cli("check", "--corridor", DAY, "--json").json
    keys = {*got, *got["periods"][0], *got["baseline"], *got["service"][0], *got["year"]}
    keys |= {*check["periods"][0], *check["baseline"]}
    assert unmentioned(keys, page("commands.md") + page("day.md")) == []
    assert not {"periods", "vehicle_hours"} & {*plain} and "days_per_year" not in plain["settings"]
    saved = json.loads((old_run / "run.json").read_text())
    keys = {*saved["outcome"], *saved["outcome"]["thinning"], *saved["corridor"]["periods"][0]}
    assert unmentioned([*keys, "periods", "vehicle_hours"], page("run-folder.md")) == []
