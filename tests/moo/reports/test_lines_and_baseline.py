"""Lines by direction, one-way lines and headways, and a timetable's baseline in brief."""

import re

import pytest

import moo
from moo.api import data_of
from moo.reports.summary import summary
from tests.corridors import write_corridor
from tests.moo.typed_runs import TIMETABLE, typed_run, with_baseline


@pytest.fixture
def today(commuter, tmp_path):
    """The flags for a corridor whose baseline is one-way, and breaks several limits."""
    corridor = with_baseline(commuter, TIMETABLE, baseline_vehicles=6)
    return "--corridor", write_corridor(corridor, tmp_path / "today")


def words_of(text):
    return [line.split() for line in text.splitlines()]


def test_each_direction_is_listed_in_its_order_of_travel(cli, corridor_folder):
    words = ("evaluate", "--corridor", corridor_folder(), "1-6@7.5min", "1,3,6/1,5,6x4")
    out = cli(*words).out
    assert "\n  up:   1 S1; 3 S3; 6 S6\n  down: 6 S6; 5 S5; 1 S1\n" in out
    assert "6 vehicles, every 7.5 min (8 an hour), cycle 42.0 min" in out
    assert out.count("up: ") == 1
    line = cli(*words, "--json").json["lines"][1]
    assert (line["stops_down"], line["stations_down"]) == ([1, 5, 6], ["S1", "S5", "S6"])


def test_one_way_lines_have_no_vehicles_of_their_own(cli, corridor_folder):
    # Each way takes 21 minutes, so these keep 1.05 and 0.35 vehicles busy.
    out = cli("evaluate", "--corridor", corridor_folder(), "1-6/@3", "/1-6@1").out
    assert "all-stop, down only\n  1.00 departures an hour, headway 60.0 min, 21.0 min a" in out
    assert "The one-way lines need 2 vehicles between them." in out
    assert not re.search(r"^  \d+ vehicle", out, re.MULTILINE)
    assert (out.count("up:  "), out.count("down: ")) == (1, 1)


@pytest.mark.parametrize("command", ["check", "evaluate"])
def test_a_long_baseline_is_grouped_by_kind_until_the_detail_is_asked_for(cli, today, command):
    brief, full = cli(command, *today).out, cli(command, *today, "--detail").out
    assert "6 one-way lines, 6 vehicles" in brief and "--detail" in brief
    for row in (
        "all-stop 2 3.00 2.00 6",
        "express 2 3.00 0.00 2 to 3",
        "limited 1 0.00 1.00 4",
        "short-turn 1 0.00 1.50 4",
        "all 6 6.00 4.50 2 to 6",
    ):
        assert row.split() in words_of(brief)
    assert "/1,2,5,6" not in brief and "--detail" not in full
    assert all(line.split("@")[0] in full for line in TIMETABLE.split())


def test_a_typed_plan_is_never_abridged(cli, today):
    out = cli("evaluate", *today, *TIMETABLE.split()).out
    assert out.count("\nLine ") == 6 and "6 lines, and max_lines is 3" in out


@pytest.mark.parametrize("flags", [[], ["--detail"]])
def test_only_the_json_has_the_limits_that_todays_service_breaks(cli, today, flags):
    faults = cli("evaluate", *today, "--json").json["violations"]
    assert (
        len(faults) > 6 and cli("check", *today, "--json").json["baseline"]["violations"] == faults
    )
    for command in ("check", "evaluate"):
        done = cli(command, *today, *flags)
        assert not [text for text in [*faults, "Not feasible"] if text in done.out + done.err]


def test_check_and_evaluate_agree_on_the_baseline(cli, today):
    flags = (*today, "--json", "--max-load", 400, "--cost-per-vehicle-hour", 10)
    checked, evaluated = cli("check", *flags).json["baseline"], cli("evaluate", *flags).json
    assert (checked["vehicles"], checked["cost"]) == (6, 60)
    for name in checked.keys() - {"stated", "lines"}:
        assert checked[name] == pytest.approx(evaluated[name]), name
    for line, same in zip(checked["lines"], evaluated["lines"], strict=True):
        assert line == {name: same[name] for name in line}


def test_the_summary_counts_the_baselines_lines_by_kind(commuter):
    run = typed_run(with_baseline(commuter, TIMETABLE), "1-6x9")
    (row,) = (line for line in summary(data_of(run)) if line.startswith("baseline"))
    assert row.endswith("6 one-way lines: 2 all-stop, 2 express, 1 limited, 1 short-turn")


@pytest.mark.parametrize(
    ("stated", "words"), [(6, "favours plans by 2."), (3, "favours the baseline by 1."), (4, None)]
)
@pytest.mark.parametrize("plan", [None, "1-6x9"])
def test_a_note_says_whom_baseline_vehicles_favours(commuter, plan, stated, words):
    notices = moo.evaluate(
        plan, with_baseline(commuter, TIMETABLE, baseline_vehicles=stated)
    ).notices
    assert len(notices) == (words is not None)
    for notice in notices:
        assert f"as {stated} vehicles" in notice and "need 4" in notice and notice.endswith(words)


def test_headroom_is_shown_wherever_there_is_a_load_limit(cli, commuter, corridor_folder):
    # Ten an hour carry the 990 riders of the busiest segment.
    corridor = with_baseline(commuter, "1-6x7", max_load=110)
    run = typed_run(corridor, "1-6x7").save()
    flags = ("--corridor", corridor_folder(baseline=corridor.baseline))
    for command in ("check", "evaluate"):
        assert "eadroom" not in cli(command, *flags).out
        assert "11.1%: demand can grow" in cli(command, *flags, "--max-load", 110).out
        assert "-9.1%: demand must fall" in cli(command, *flags, "--max-load", 90).out
    assert "11.1%: demand can grow" in cli("pick").out
    assert "1.0%: demand can grow" in cli("pick", "--max-load", 100).out
    assert any("headroom is 11.1%" in line for line in summary(data_of(run)))
