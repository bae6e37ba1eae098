"""`moo export --format xlsx`."""

import random
import re
import zipfile
from dataclasses import replace

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

import moo
from moo.exports.cells import LONGEST_TEXT
from problems.domain.plan import parse_plan
from problems.domain.settings import OF_A_DAY, OF_CROWDING, SETTINGS
from tests.corridors import random_corridor, write_corridor
from tests.moo.changed_runs import changed
from tests.moo.exports.files import facts, plan_text, records, renamed
from tests.plans import covering_plan

XLSX = ("export", "--format", "xlsx", "--out", "book.xlsx")


def cells():
    sheets = openpyxl.load_workbook("book.xlsx")
    return [cell for sheet in sheets for row in sheet for cell in row if cell.value is not None]


@pytest.mark.slow
def test_the_front_sheet_is_the_front_with_the_pick_marked(cli, brt_run):
    picked = cli(*XLSX, "--run", brt_run.path, "--weights", "2,1,1", "--json").json
    rows, front = records("book.xlsx", "Front"), brt_run.front
    for heading, column in (
        ("Id", "id"),
        ("Travel time (passenger-hours)", "travel_time"),
        ("Deviation (times the ideal trip)", "deviation"),
        ("Vehicles", "vehicles"),
        ("Lines", "line_count"),
        ("Peak load (riders on a bus; capacity not checked)", "peak_load"),
    ):
        assert [row[heading] for row in rows] == pytest.approx(list(front[column]), rel=1e-14)
    assert [row["Plan"] for row in rows] == list(front["plan"])
    best = max(rows, key=lambda row: row["Score at weights 0.5,0.25,0.25"])
    assert [row for row in rows if row["Chosen"] == "yes"] == [best]
    assert best["Id"] == picked["id"]
    assert best["Score at weights 0.5,0.25,0.25"] == pytest.approx(picked["score"])
    assert best["Deviation against the baseline"] == pytest.approx(picked["change"]["deviation"])


def test_a_known_plan_gives_the_loads_worked_by_hand(cli, mapped_run):
    """Ten buses an hour share the trips of `commuter`, whose load limit here is 120."""
    assert cli(*XLSX, "--run", mapped_run, "--plan", "1-6@10").code == 0
    rows = [list(row.values()) for row in records("book.xlsx", "Loads")]
    assert rows[0] == pytest.approx(["L1", "up", "S1", "S2", 1, 3, 960, 96, 0.8])
    assert rows[6][:4] == ["L1", "down", "S5", "S4"]
    assert [row[6] for row in rows] == [960, 990, 930, 970, 940, 300, 310, 310, 310, 300]
    (line,) = records("book.xlsx", "Lines")
    figures = [6, 7, 10, 6, 42, 5, 100, 1340, 99, 0.825]
    assert list(line.values()) == pytest.approx(["L1", "all-stop", "S1", "S6", "1-6", *figures])
    summary = facts("book.xlsx", "Summary")
    assert summary["Load limit (riders on a bus)"][0] == 120
    assert summary["Mean wait (min)"][0] == pytest.approx(6)
    assert not any("not checked" in str(cell.value) for cell in cells())


@pytest.mark.parametrize("seed", range(8))
def test_the_sheets_agree_with_evaluate(cli, tmp_path, seed):
    corridor = random_corridor(seed, model=("strategies", "thesis")[seed % 2])
    plan = plan_text(covering_plan(random.Random(seed), corridor, 3))
    folder = write_corridor(corridor, tmp_path / "corridor")
    assert cli(*XLSX, "--corridor", folder, "--plan", plan).code == 0
    figures = moo.evaluate(plan, corridor)
    assert "Front" not in openpyxl.load_workbook("book.xlsx").sheetnames
    assert facts("book.xlsx", "Summary")["Travel time (passenger-hours)"] == pytest.approx(
        [figures.travel_time, figures.baseline.travel_time, figures.change["travel_time"]]
    )
    loads, stations = records("book.xlsx", "Loads"), records("book.xlsx", "Stations")
    fullest = [
        "{Line}, {Direction}, from {From} to {To}".format(**row)
        for row in loads
        if row["Load (riders on a bus)"] == pytest.approx(figures.peak_load)
    ]
    assert facts("book.xlsx", "Summary")["Fullest bus"][0] in fullest
    gaps = [b.km - a.km for a, b in zip(corridor.stations, corridor.stations[1:], strict=False)]
    for number, line in enumerate(figures.lines, 1):
        legs = [row for row in loads if row["Line"] == f"L{number}"]
        assert max(row["Load (riders on a bus)"] for row in legs) == pytest.approx(line.peak_load)
        for way, flow in (("up", line.riders_up), ("down", line.riders_down)):
            own = [row for row in legs if row["Direction"] == way]
            rider_km = sum(row["Flow (riders an hour)"] * row["Length (km)"] for row in own)
            assert rider_km == pytest.approx(sum(r * km for r, km in zip(flow, gaps, strict=True)))
        heading = f"L{number} boardings (riders an hour)"
        assert [row["Number"] for row in stations if row[heading] is not None] == line.stops
    assumed = facts("book.xlsx", "Assumptions")
    for setting in (
        each for each in SETTINGS if each.name not in OF_A_DAY and each not in OF_CROWDING
    ):
        value = getattr(corridor.settings, setting.name)
        value = str(value).lower() if isinstance(value, bool) else value
        assert assumed[setting.name][0] in ({value} - {None} or {"not set", "capacity not checked"})


def test_lines_by_direction_and_one_way_show_each_directions_stops(cli, mapped_run):
    plan = "1-6@6min 1,3,6/1,5,6@4 /2,4@2"
    assert cli(*XLSX, "--run", mapped_run, "--plan", plan).code == 0
    shown = ("From", "To", "Stops at", "Vehicles", "Headway (min)", "Cycle (min)")
    lines = records("book.xlsx", "Lines")
    assert [[row[name] for name in shown] for row in lines] == [
        ["S4", "S2", "/2,4", "shared", 30, None],
        ["S1", "S6", "1-6", 7, 6, pytest.approx(42)],
        ["S1", "S6", "1,3,6/1,5,6", 3, 15, pytest.approx(36)],
    ]
    assert [row["Vehicle-km an hour"] for row in lines] == [4, 100, 40]
    legs = ["{Line} {Direction} {From}{To}".format(**row) for row in records("book.xlsx", "Loads")]
    assert [leg for leg in legs if "L2" not in leg] == [
        *("L1 down S4S2", "L3 up S1S3", "L3 up S3S6", "L3 down S6S5", "L3 down S5S1")
    ]
    stations = records("book.xlsx", "Stations")
    assert [row["Buses that stop (an hour, up)"] for row in stations] == [14, 10, 14, 10, 10, 14]
    assert [row["Buses that stop (an hour, down)"] for row in stations] == [14, 12, 10, 12, 14, 14]
    marks = [cell.number_format for cell in openpyxl.load_workbook("book.xlsx")["Stations"]["G"]]
    assert ["up only" in marks[3], "down only" in marks[5], "only" in marks[1]] == [
        True,
        True,
        False,
    ]


def test_a_long_baseline_is_summed_up_by_kind_and_listed_apart(cli, tmp_path, commuter):
    today = "/1-6@2 1-6/@2 1,3,6/@1 1,4,6/@1 1,6/@1"
    folder = write_corridor(replace(commuter, baseline=parse_plan(today, 6)), tmp_path / "corridor")
    baseline = cli(*XLSX, "--corridor", folder, "--plan", "1-6x9", "--json").json["baseline"]
    brief = facts("book.xlsx", "Summary")["Baseline"][0]
    assert brief.startswith("5 one-way lines: 3 express, 2 all-stop.")
    assert facts("book.xlsx", "Assumptions")["Baseline"][0] == baseline["plan"]


def test_km_cost_and_headroom_stand_beside_the_baselines(cli, tmp_path, commuter):
    corridor = replace(commuter, baseline=parse_plan("1-6@10", 6))
    corridor = corridor.with_settings(cost_per_vehicle_km=2, cost_per_vehicle_hour=10, max_load=99)
    folder = write_corridor(corridor, tmp_path / "corridor")
    assert cli(*XLSX, "--corridor", folder, "--plan", "1-6@20").code == 0
    summary = facts("book.xlsx", "Summary")
    assert summary["Vehicle-km an hour"] == pytest.approx([200, 100, 1])
    assert summary["Cost an hour"] == pytest.approx([540, 270, 1])
    assert summary["Headroom (growth in demand)"][:2] == pytest.approx([1, 0])
    cli(*XLSX, "--corridor", folder, "--plan", "1-6@20", "--weights", "1,0,0", "--force")
    assert facts("book.xlsx", "Summary")["Against the baseline"][0] == (
        "This plan scores better than the baseline, but it runs 100.0% more vehicle-km and costs "
        "100.0% more."
    )


@pytest.mark.slow
def test_no_claim_to_beat_the_baseline_stands_without_its_km(cli, brt_run):
    corridor = replace(brt_run.corridor, baseline=parse_plan("1-23@20", 23))
    run = changed(brt_run, corridor=corridor.with_settings(baseline_vehicles=76)).save("run")
    picked = cli(*XLSX, "--run", run.path, "--beats-baseline", "--json").json
    today = picked["baseline"]["vehicle_km"]
    more = f"{picked['vehicle_km'] / today - 1:.1%} more vehicle-km"
    summary = facts("book.xlsx", "Summary")
    assert more in summary["Chosen as"][0] and more in summary["Against the baseline"][0]
    beating = [row for row in records("book.xlsx", "Front") if row["Beats the baseline"] != "no"]
    assert any(row["Vehicle-km an hour"] > today for row in beating)
    for row in beating:
        change = row["Vehicle-km an hour"] / today - 1
        assert row["Vehicle-km against the baseline"] == pytest.approx(change)
        assert ("more vehicle-km" in row["Beats the baseline"]) == (change > 1e-9)


def test_todays_service_has_its_own_vehicles_and_is_not_held_to_the_limits(cli, tmp_path, commuter):
    text = "/1-6@4 1-6/@10"
    corridor = replace(commuter, baseline=parse_plan(text, 6)).with_settings(baseline_vehicles=9)
    source = ("--corridor", write_corridor(corridor, tmp_path / "corridor"), "--force")
    assert "Not feasible" in cli(*XLSX, *source, "--plan", text).err
    done = cli(*XLSX, *source, "--plan", "baseline", "--json")
    summary = facts("book.xlsx", "Summary")
    assert "Not feasible" not in done.err and "Not feasible" not in summary
    assert done.json["violations"]
    assert summary["Vehicles"] == [9, 9, 0]


def test_every_sheet_with_a_load_says_when_capacity_is_not_checked(cli, small_run):
    assert cli(*XLSX, "--run", small_run.path).code == 0
    sheets = {cell.parent.title for cell in cells() if "capacity not checked" in str(cell.value)}
    assert sheets == {"Summary", "Lines", "Loads", "Front", "Assumptions"}


def test_a_plan_that_strands_riders_says_so_and_has_no_travel_time(cli, small_run):
    assert cli(*XLSX, "--run", small_run.path, "--plan", "1,6x3").code == 0
    summary = facts("book.xlsx", "Summary")
    assert "no way to go" in summary["Not feasible"][0]
    assert summary["Travel time (passenger-hours)"][::2] == [None, None]
    assert "Limits" not in summary


def test_a_plan_that_carries_nobody_has_no_fullest_bus(cli, small_run):
    assert cli(*XLSX, "--run", small_run.path, "--plan", "3,4x1").code == 0
    assert "Fullest bus" not in facts("book.xlsx", "Summary")


def test_figures_have_a_format_and_room(cli, brt_run):
    assert cli(*XLSX, "--run", brt_run.path).code == 0
    numbers = [c for c in cells() if c.data_type == "n" and c.parent.title != "Assumptions"]
    assert len(numbers) > 8 * len(brt_run)
    for cell in numbers:
        spans = cell.parent.column_dimensions.values()
        (width,) = (span.width for span in spans if span.min <= cell.column <= span.max)
        assert cell.number_format != "General"
        assert width > len(f"{cell.value:,.2f}")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "shown"),
    [
        *((text, text) for text in ("=1+1", "+1", "-1", "@SUM(A1)", "{=1+1}", "007", "1-2")),
        *((text, text) for text in ("#N/A", "TRUE", "https://example.com", "<r>A & B</r>")),
        ("_x000D_ São 東京 🚌", "_x000D_ São 東京 🚌"),
        ("\t=1\x00\x1b[0m\r\n", "\\t=1\\x00\\x1b[0m\\r\\n"),
        ("end\uffff", "end?"),
        pytest.param("=" * 40_000, "=" * (LONGEST_TEXT - 1) + "…", id="long"),
        pytest.param("a" + "🚌" * 20_000, "a" + "🚌" * 16_382 + "…", id="long in UTF-16"),
    ],
)
def test_users_text_stays_text(cli, tmp_path, small_run, name, shown):
    corridor = renamed(small_run.corridor, [name, *"BCDEF"])
    run = changed(small_run, corridor=replace(corridor, name=name, notices=(name,)))
    assert cli(*XLSX, "--run", run.save(tmp_path / "run").path).code == 0
    assert {cell.data_type for cell in cells()} == {"s", "n"}
    with zipfile.ZipFile("book.xlsx") as book:
        parts = b"".join(book.read(part) for part in book.namelist() if "sheets/" in part)
    assert not re.search(b"<f[ >]", parts) and b"<hyperlink" not in parts
    book = CalamineWorkbook.from_path("book.xlsx")
    for sheet, row, column in (("Summary", 0, 0), ("Lines", 1, 2), ("Stations", 1, 1)):
        assert (
            book.get_sheet_by_name(sheet, load_merged_cells=False).to_python()[row][column] == shown
        )
    assumptions = book.get_sheet_by_name("Assumptions", load_merged_cells=False)
    assert ["Note", shown, ""] in assumptions.to_python()


def test_a_pick_with_fewer_lines_is_marked_on_a_sheet_of_their_fronts(cli, small_run):
    flags = ("--run", small_run.path, "--weights", "1,0,0", "--json")
    picked = cli(*XLSX, *flags, "--max-lines", 1).json
    chosen = [row for row in records("book.xlsx", "Fewer lines") if row["Chosen"] == "yes"]
    assert [(row["Id"], row["Plan"]) for row in chosen] == [(picked["id"], "1-6x14")]
    assert len(records("book.xlsx", "Front")) == len(small_run)
    assert "of the fronts of fewer lines" in facts("book.xlsx", "Summary")["Chosen as"][0]
    cli(*XLSX, *flags, "--force")
    assert "Fewer lines" not in openpyxl.load_workbook("book.xlsx").sheetnames


def test_lines_and_vehicles_have_the_names_that_they_have_elsewhere(cli, corridor_folder):
    plan = ("--corridor", corridor_folder(vehicle="tram"), "1-6x4 1-3,6x3 1,4,6x2")
    cli(*XLSX, *plan[:2], "--plan", plan[2])
    named = [("L1", "all-stop"), ("L2", "limited"), ("L3", "express")]
    assert [(row["Line"], row["Kind"]) for row in records("book.xlsx", "Lines")] == named
    assert re.findall(r": (L\d), (.*)", cli("evaluate", *plan).out) == named
    text = " ".join(str(cell.value) for cell in cells())
    assert "riders on a tram" in text and not re.search(r"\bbus(es)?\b", text, re.IGNORECASE)
