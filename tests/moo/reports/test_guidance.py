"""When `crowding` is suggested, and that the command works as printed."""

import re
import shlex

import pytest

import moo
from moo.api import data_of
from moo.reports.summary import summary
from moo.runs.search_again import unspread
from tests.corridors import even_corridor, write_corridor
from tests.moo.exports.days import day_of
from tests.moo.typed_runs import typed_run

pytestmark = pytest.mark.usefixtures("brief_search")

# Its express carries 57 riders, and its two lines would carry 42 each if riders spread evenly.
UNEVEN = "1-6x4 1,6x9"


@pytest.fixture
def corridor():
    trips = {(1, 6): 900, (2, 5): 10}
    return even_corridor(6, trips=trips, model="strategies", fleet=14, wait_factor=0.5)


def suggested(text):
    """The words of the one command that names crowding."""
    (command,) = re.findall(r": `?moo ([^:`\n]*--model crowding[^`\n]*)", text)
    return shlex.split(command)


def summary_of(corridor, *plans):
    return "\n".join(summary(data_of(typed_run(corridor, *plans).save())))


@pytest.mark.parametrize("limit", ["max_load", "capacity"])
def test_a_summary_suggests_a_search_where_the_load_is_near_its_limit(cli, corridor, limit):
    words = suggested(summary_of(corridor.with_settings(**{limit: 60}), UNEVEN))
    assert words[0] == "front" and ("--capacity" in words) == (limit == "max_load")
    assert cli(*words, "--gens", 2).code == 0
    assert moo.load_run().corridor.settings.load_limit == pytest.approx(0.98 * 60)


@pytest.mark.parametrize("settings", [{"max_load": 57.5}, {"max_load": 60, "boarding_s": 30}])
def test_it_suggests_no_search_that_might_find_nothing(cli, corridor, settings):
    words = suggested(summary_of(corridor.with_settings(**settings), UNEVEN))
    assert words[0] == "evaluate" and cli(*words, "--json").json["plan"] == UNEVEN


@pytest.mark.parametrize("settings", [{}, {"max_load": 70}, {"model": "crowding", "capacity": 48}])
def test_other_summaries_suggest_nothing(cli, corridor, settings):
    assert "under crowding" not in summary_of(corridor.with_settings(**settings), UNEVEN)


def test_evaluate_repeats_its_own_command_under_crowding(cli, corridor, tmp_path):
    folder = write_corridor(corridor, tmp_path / "my corridor")
    flags = "--max-load", 54, "--no-nested", "--against", "1-6x9 1,6x5", "--model", "strategies"
    done = cli("evaluate", *UNEVEN.split(), "--corridor", folder, "--wait-factor", 0.45, *flags)
    got = cli(*suggested(done.out), "--json").json
    assert (got["plan"], got["model"], got["against"]["plan"]) == (
        UNEVEN,
        "crowding",
        "1-6x9 1,6x5",
    )
    assert (got["settings"]["wait_factor"], got["settings"]["capacity"]) == (0.45, 54)
    assert got["feasible"]


@pytest.mark.parametrize(
    ("plan", "limit", "room"),
    [
        (UNEVEN, 54, True),
        (UNEVEN, 61, False),  # It keeps the limit.
        (UNEVEN, 42.5, False),  # The lines would be over 98% full.
        ("1-6x9", 54, False),
        ("1-6@2 1,6@12 1-3@20", 60, False),  # The short line is no help beyond its end.
        ("1-6@2 1,6@12 /1-6@20", 60, False),  # Nor is a line that runs the other way.
        ("1,6x8 1,3,6x3", 54, False),  # It strands riders.
    ],
)
def test_the_lines_must_have_room_on_every_segment(corridor, plan, limit, room):
    assert bool(unspread(moo.evaluate(plan, corridor, max_load=limit))) == room


@pytest.mark.parametrize(("plan", "room"), [("1-6x4,14 1,6x9,0", True), ("1-6x4,6 1,6x9,0", False)])
def test_a_day_must_have_room_in_every_period(corridor, plan, room):
    day = day_of(corridor, ("AM", 7, 9), ("Noon", 9, 12), max_load=54)
    assert bool(unspread(moo.evaluate(plan, day))) == room


@pytest.mark.parametrize("others", [(), ("1-6x14",)])
def test_pick_names_the_plan_that_max_load_drops(cli, corridor, others):
    typed_run(corridor, UNEVEN, *others).save()
    done = cli("pick", "--max-load", 54)
    assert (done.code == 0) == bool(others)
    got = cli(*suggested(done.err), "--json").json
    assert (got["plan"], got["model"], got["feasible"]) == (UNEVEN, "crowding", True)
    assert all("crowding" not in cli("pick", "--max-load", load).err for load in (42, 61))


def test_a_stated_capacity_is_kept_with_the_lower_limit_in_force(corridor):
    run = typed_run(corridor.with_settings(capacity=90), UNEVEN, "1-6x14")
    (notice,) = (each for each in run.pick(max_load=54).notices if "crowding" in each)
    got = eval(notice.rpartition(": ")[2], {"moo": moo, "run": run})
    assert (got.model, got.settings["capacity"], got.max_load) == ("crowding", 90, 54)
