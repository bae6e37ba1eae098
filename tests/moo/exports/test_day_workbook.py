"""A day's workbook, and what the command prints for a day."""

from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

import moo
from moo.api import Run
from moo.runs.run import Outcome, RunData, Search
from problems.domain.day import Thinning
from problems.domain.rules import Rules
from problems.domain.score import DEFAULT_WEIGHTS, parse_weights
from tests.corridors import even_corridor
from tests.moo.exports.days import day_of, random_day
from tests.moo.exports.files import facts, records

PLAN = "1-4@10min,5min 1,4@0,20min"
SAVED_DAY = Path(__file__).parents[1] / "format_2" / "day"


@pytest.fixture
def day():
    """The all-stop line's cycle is 26 minutes, and 35 in the peak. The express's is then 31."""
    periods = ("Early", 5, 7), ("Peak", 7, 10, 1.5)
    rates = {"cost_per_vehicle_hour": 50, "days_per_year": 250}
    return day_of(even_corridor(4), *periods, baseline="1-4@4,10", **rates)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "book.xlsx"


def test_the_service_table_is_the_one_worked_by_hand(day, out):
    moo.export(plan=PLAN, corridor=day, out=out)
    rows = [row for row in openpyxl.load_workbook(out)["Service"].values if any(row)]
    assert rows[:9] == [
        ("Period", "Early", None, "Peak", None),
        ("Hours", "05:00-07:00", None, "07:00-10:00", None),
        ("This plan", *("Headway (min)", "Vehicles") * 2),
        ("L1 all-stop: 1-4", 10, 3, 5, 7),
        ("L2 express: 1,4", "-", "-", 20, 2),
        ("All lines", None, 3, None, 9),
        ("The baseline", *("Headway (min)", "Vehicles") * 2),
        ("all-stop: 1-4", 15, 2, 6, 6),
        ("All lines", None, 2, None, 6),
    ]
    for sheet in ("Service", "Summary"):
        shown = facts(out, sheet)
        for label, figures in {
            "Peak fleet (vehicles)": [9, 6, 0.5],
            "Vehicle-hours a day": [33, 22, 0.5],
            "Vehicle-km a day": [342, 228, 0.5],
            "Cost a day": [1650, 1100, 0.5],
            "Vehicle-hours a year": [8250, 5500, 0.5],
            "Cost a year": [412_500, 275_000, 0.5],
        }.items():
            assert shown[label][:3] == pytest.approx(figures)
    assumed = facts(out, "Assumptions")
    assert assumed["Peak"][0] == "07:00-10:00" and "run_factor 1.5," in assumed["Peak"][1]
    loads = [row for row in records(out, "Loads") if row["Line"] == "L1"]
    times = {(row["Period"], round(row["Running time (min)"], 6)) for row in loads}
    assert times == {("Early", 3), ("Peak", 4.5)}


@pytest.mark.parametrize("seed", range(6))
def test_the_periods_sheets_add_up_to_the_summary(out, seed):
    day, text = random_day(seed, one_way=seed % 2)
    shown = moo.export(plan=text, corridor=day, out=out)
    summary, periods = facts(out, "Summary"), records(out, "Periods")
    for label, heading, todays in (
        ("Travel time (passenger-hours)", "Travel time (passenger-hours)", "travel time"),
        ("Vehicle-hours a day", "Vehicle-hours", "vehicle-hours"),
        ("Vehicle-km a day", "Vehicle-km", "vehicle-km"),
    ):
        sums = [sum(row[name] for row in periods) for name in (heading, f"Baseline's {todays}")]
        assert summary[label][:2] == pytest.approx(sums)
    hours = {row["Period"]: row["Hours"] for row in periods}

    def over_the_day(sheet, heading):
        return sum(hours[row["Period"]] * (row[heading] or 0) for row in records(out, sheet))

    assert over_the_day("Lines", "Vehicle-km an hour") == pytest.approx(shown["vehicle_km"])
    for line in shown["lines"]:
        boardings = over_the_day("Stations", f"{line['label']} boardings (riders an hour)")
        assert boardings == pytest.approx(sum(line["boardings"]))
    fullest = max(records(out, "Loads"), key=lambda row: row["Load (riders on a bus)"])
    assert fullest["Load (riders on a bus)"] == pytest.approx(shown["peak_load"])
    assert summary["Fullest bus"][0].endswith(f", in {shown['peak_period']}")


def test_periods_names_stay_text_and_name_no_sheet(out):
    names = ["=1+1", "007", "a/b:[c]*?" + "x" * 40, "Summary"]
    day = day_of(even_corridor(4), *((name, 6 + n, 7 + n) for n, name in enumerate(names)))
    moo.export(plan="1-4x2,3,4,5", corridor=day, out=out, timetable=True)
    book = openpyxl.load_workbook(out)
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    assert [cell.value for cell in book["Service"][1][1::2]] == names
    for sheet in ("Periods", "Lines", "Stations", "Loads", "Timetable up"):
        assert [*dict.fromkeys(row["Period"] for row in records(out, sheet))] == names


def test_a_period_with_no_line_has_no_riders_figures(day, out):
    shown = moo.export(plan="1-4x0,5", corridor=day, out=out, timetable=True)
    early, peak = records(out, "Periods")
    assert (early["Vehicles"], early["Mean trip (min)"]) == (0, None) and peak["Mean trip (min)"]
    assert {row["Period"] for row in records(out, "Lines")} == {"Peak"}
    assert shown["timetable"]["from"] == "07:00:00" and "Not feasible" in facts(out, "Summary")


def test_the_front_has_vehicle_hours_and_is_said_to_be_thinned(day, out):
    plans = [vars(moo.evaluate(text, day)) for text in ("1-4x2,4", "1-4x5,5", "1-4x3,9")]
    names = "travel_time deviation vehicle_hours vehicles plan peak_load vehicle_km"
    columns = {name: [plan[name] for plan in plans] for name in names.split()}
    columns |= {"id": [1, 2, 3], "line_count": [1, 1, 1]}
    search = Search("nsga3", 1, 1, 4, None, parse_weights(DEFAULT_WEIGHTS), None, Rules())
    outcome = replace(Outcome(1.0, 3, None, False), thinning=Thinning(1234, 0.001, 0.002))
    moo.export(Run(RunData(day, columns, search, outcome, ())), out=out, id=2)
    rows = records(out, "Front")
    assert [
        (row["Vehicle-hours a day"], row["Peak fleet (vehicles)"], row["Cost a day"], row["Chosen"])
        for row in rows
    ] == [(16, 4, 800, "no"), (25, 5, 1250, "yes"), (33, 9, 1650, "no")]
    assert rows[2]["Vehicle-hours against the baseline"] == pytest.approx(0.5)
    assert "thinned to 3 of the 1,234 plans" in facts(out, "Summary")["Front"][0]


def test_the_command_prints_the_service_table_and_what_the_changes_need(cli):
    source = ("--corridor", SAVED_DAY, "--plan", "1-3x4,3,1", "--timetable")
    done = cli("export", *source)
    assert "\nPeak fleet: " in done.out and "\nThe changes between periods need" in done.out
    shown = cli("export", *source, "--force", "--json").json
    assert shown == moo.export(corridor=SAVED_DAY, plan="1-3x4,3,1", timetable=True, force=True)
