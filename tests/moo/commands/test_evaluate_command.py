import re

import pytest

import moo
from problems.domain.plan import Line

CHOICE = ("1-23x58", "1,8,11,15,23x18")
PLAN_KEYS = "corridor model plan travel_time deviation vehicles score feasible violations lines"
LINE_KEYS = "stops stations vehicles frequency headway_min cycle_min"


@pytest.mark.parametrize(
    ("model", "lines", "travel_time", "deviation"),
    [
        ("thesis", (), 19231.41, 1.6695),
        ("thesis", CHOICE, 19184.63, 1.5789),
        ("thesis-code", (), 19898.60, 1.7129),
        ("thesis-code", CHOICE, 19522.47, 1.5972),
        ("strategies", (), 17573.60, 1.5582),
        ("strategies", CHOICE, 17613.89, 1.5034),
    ],
)
def test_the_known_figures(cli, model, lines, travel_time, deviation):
    got = cli("evaluate", "--model", model, "--json", *lines).json
    assert (got["corridor"], got["model"], got["vehicles"]) == ("BRT-ABC", model, 76)
    assert (round(got["travel_time"], 2), round(got["deviation"], 4)) == (travel_time, deviation)


@pytest.mark.parametrize(("plan", "travel_time"), [("1-23x60", 19610.32), ("1-23x25", 21780.57)])
def test_the_all_stop_plans_of_the_thesis(cli, plan, travel_time):
    got = cli("evaluate", "--model", "thesis-code", "--json", plan).json
    assert round(got["travel_time"], 2) == travel_time


@pytest.mark.parametrize("command", ["pick", "evaluate"])
def test_json_is_one_object_with_the_promised_keys(cli, brt_run, command):
    got = cli(command, "--run", brt_run.path, "--json").json
    assert set(PLAN_KEYS.split()) <= set(got)
    names = [station.name for station in brt_run.corridor.stations]
    for line in got["lines"]:
        assert set(LINE_KEYS.split()) <= set(line)
        assert line["stations"] == [names[stop - 1] for stop in line["stops"]]
        assert line["headway_min"] * line["frequency"] == pytest.approx(60)


def test_the_parts_add_up(cli):
    got = cli("evaluate", "--json", "--transfer-penalty-min", 3, *CHOICE).json
    parts = got["waiting_time"] + got["riding_time"] + got["penalty_time"]
    assert parts == pytest.approx(got["travel_time"]) and got["penalty_time"] > 0
    assert sum(got["boardings"]) == pytest.approx(got["trips"] * (1 + got["transfer_share"]))
    assert sum(line["riders_up"][4] for line in got["lines"]) == pytest.approx(15048, abs=0.5)


@pytest.mark.parametrize(
    ("model", "load", "shown"), [("thesis", 537, 537), ("strategies", 579, 580)]
)
def test_the_baseline_has_its_peak_load_and_where_it_is(cli, model, load, shown):
    got = cli("evaluate", "--model", model, "--json").json
    assert (round(got["peak_load"]), got["score"], got["capacity_checked"]) == (load, 0, False)
    peak = got["peak"]
    out = cli("evaluate", "--model", model).out
    assert f"{shown} riders on a bus; capacity not checked" in out
    assert f"from {peak['from_station']} to {peak['to_station']}" in out


def test_the_printed_baseline_pastes_back(cli, brt_run):
    baseline = cli("evaluate", "--json").json
    again = cli("evaluate", "--run", brt_run.path, "--json", baseline["plan"]).json
    for line in baseline["lines"]:
        line["name"] = None
    assert again == baseline


def test_lines_may_come_in_any_order_and_with_a_frequency(cli):
    got = cli("evaluate", "--json", "1,21,23@8", "1,2,3-23x60").json
    assert got["plan"] == "1-23x60 1,21,23@8"
    express = got["lines"][1]
    assert express["vehicles"] - 1 < 8 * express["cycle_min"] / 60 <= express["vehicles"]


def test_a_plan_that_breaks_limits_has_its_figures_and_its_violations(cli):
    words = ("evaluate", "--max-load", 100, "--max-station-buses", 20, "1-23x80", "1,23x1")
    got, done = cli(*words, "--json").json, cli(*words)
    assert not got["feasible"] and got["travel_time"] > 0 and got["capacity_checked"]
    limits = ("fleet", "min_frequency", "max_load", "max_station_buses")
    for limit, violation in zip(limits, got["violations"], strict=True):
        assert limit in violation and violation in done.out
    assert done.code == 0 and "Not feasible" in done.out


def test_a_plan_that_strands_riders_has_null_figures(cli):
    got, done = cli("evaluate", "--json", "1,23x20").json, cli("evaluate", "1,23x20")
    assert [got[key] for key in ("travel_time", "deviation", "score")] == [None] * 3
    assert (got["vehicles"], got["feasible"]) == (20, False)
    assert done.code == 0 and "some trips cannot be made" in done.out


def test_cost_is_shown_only_where_there_are_rates(cli, corridor_folder):
    # A cycle is 10 km at 20 km/h and 12 minutes of dwell, so 7 vehicles run 10 an hour.
    plain = ("evaluate", "--corridor", corridor_folder(), "1-6x7")
    priced = (*plain, "--cost-per-vehicle-hour", 50, "--cost-per-vehicle-km", 2)
    got = cli(*priced, "--json").json
    assert (got["vehicle_km"], got["cost"]) == pytest.approx((100, 550))
    assert re.search(r"\ncost \(an hour\) +550.00 +1,100.00 +-50.00%\n", cli(*priced).out)
    assert re.search(r"\nvehicle-km \(an hour\) +100.0 +200.0 +-50.00%\n", cli(*plain).out)
    assert cli(*plain, "--json").json["cost"] is None and "cost" not in cli(*plain).out


def test_flags_change_a_runs_settings_for_the_baseline_too(cli, small_run):
    before = cli("evaluate", "--run", small_run.path, "--json").json
    after = cli("evaluate", "--run", small_run.path, "--json", "--demand-scale", 2).json
    assert after["travel_time"] == pytest.approx(2 * before["travel_time"])
    assert after["score"] == 0


def test_a_baseline_that_strands_riders_is_replaced_with_a_notice(cli, corridor_folder):
    done = cli("evaluate", "--corridor", corridor_folder(baseline=(Line((1, 6), 4),)), "1-6x7")
    assert done.code == 0 and "compared with 1-6x14 instead" in done.err
    assert "no way to go, as from station 1 to 3" in done.err


def test_the_peak_is_placed_between_stops_that_its_line_makes(commuter):
    peak = moo.evaluate("1-6@10 1,6@30", commuter).peak
    assert (peak.line, peak.from_stop, peak.to_stop) == ("1,6", 1, 6)


def test_a_trip_that_cannot_be_made_with_transfers_is_named_once(corridor_folder):
    result = moo.evaluate("1-5x7", corridor_folder(), model="strategies", allow_transfers=True)
    assert [fault for fault in result.violations if "no way" in fault] == [
        "no way to go from station 5 to 6"
    ]
