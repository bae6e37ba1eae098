"""Which plan `moo export` takes, and where it writes."""

from pathlib import Path

import pytest

from tests.moo.exports.files import facts, read_feed, records


@pytest.mark.parametrize(
    "flags",
    [
        [],
        ["--weights", "0,0,1"],
        ["--max-vehicles", 9, "--max-lines", 3],
        ["--max-load", 60, "--weights", "1,1,5"],
        ["--id", 2],
        ["--max-vehicle-km", 150],
        ["--max-vehicle-km", "baseline"],
    ],
)
def test_it_exports_the_plan_that_pick_gives(cli, mapped_run, flags):
    picked = cli("pick", "--run", mapped_run, *flags, "--json").json
    name = f"plan-{picked['id']}"
    exported = cli("export", "--run", mapped_run, *flags, "--json").json
    assert exported == picked | {"file": f"{name}.xlsx"}
    summary = facts(f"{name}.xlsx", "Summary")
    assert summary["Plan"][0] == picked["plan"]
    assert all(flag in summary["Chosen as"][0] for flag in flags[::2] if flag != "--id")
    shown = cli("export", "--run", mapped_run, *flags, "--format", "gtfs").out
    assert shown.endswith(f"{picked['plan']}\nWrote {name}.zip\n")
    headways = [int(row["headway_secs"]) for row in read_feed(f"{name}.zip")["frequencies"][::2]]
    assert headways == [round(60 * line["headway_min"]) for line in picked["lines"]]


def test_a_plan_of_ones_own_stands_beside_the_front(cli, small_run):
    assert cli("export", "--run", small_run.path, "--plan", "1,6@3 1-6x5").code == 0
    assert facts("plan.xlsx", "Summary")["Plan"][0] == "1-6x5 1,6@3"
    assert [row["Chosen"] for row in records("plan.xlsx", "Front")] == ["no"] * len(small_run)


@pytest.mark.parametrize("name", ["kept.xlsx", "kept.ZIP"])
def test_a_file_is_replaced_only_with_force(cli, mapped_run, name):
    Path(name).write_text("mine")
    assert "--force" in cli("export", "--run", mapped_run, "--out", name).refusal
    assert Path(name).read_text() == "mine"
    assert cli("export", "--run", mapped_run, "--out", name, "--force").code == 0
    assert Path(name).read_bytes().startswith(b"PK")


def test_filters_that_leave_no_plan_write_nothing(cli, mapped_run, tmp_path):
    done = cli("export", "--run", mapped_run, "--max-vehicles", 1)
    assert (done.code, list(tmp_path.iterdir())) == (1, [])
    assert "max_vehicles 1" in done.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--format", "gtfs", "--out", "feed.xlsx"], "ending in .zip"),
        (["--out", "front.csv", "--force"], "ending in .xlsx"),
        (["--timezone", "UTC"], "--timezone is for a feed"),
        (["--timetable", "--timezone", "UTC"], "--timezone is for a feed"),
        (["--from", "06:00"], "--from needs --timetable or --format gtfs"),
        (["--timetable", "--from", "10:00"], "--to 09:00 must be later"),
        (["--timetable", "--plan", "1-6@3000", "--to", "12:00"], "30,000 trips"),
        (["--timetable", "--plan", "1-6@0.001"], "from 1 s to a day"),
        (["--timetable", "--plan", "1-6x1", "--to", "07:05"], "Give longer hours"),
        (["--plan", "1-6x5", "--max-vehicle-km", 9], "--max-vehicle-km picks from the front"),
        (["--plan", "1-6x5", "--id", 0], "--id picks from the front"),
        (["--plan", "1-6x5", "--plan", "1,6x2"], "one pair of quotes"),
        (["--plan", "1-7x5"], "no station 7"),
        (["--plan", ""], "empty"),
        (["--plan", "1-6x5", "--corridor", "brt-abc"], "not both"),
    ],
)
def test_options_that_disagree_are_refused(cli, mapped_run, tmp_path, flags, message):
    assert message in cli("export", "--run", mapped_run, *flags).refusal
    assert list(tmp_path.iterdir()) == []


def test_without_a_run_it_says_what_to_give(cli):
    assert "moo front" in cli("export").refusal
    assert "--plan" in cli("export", "--corridor", "brt-abc").refusal
