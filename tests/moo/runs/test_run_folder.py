"""Opening run folders: moved, edited, damaged, and the newest."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

import moo
from moo.api import data_of

pytestmark = pytest.mark.usefixtures("brief_search")


def edit_document(folder, change):
    path = Path(folder) / "run.json"
    document = json.loads(path.read_text(encoding="utf-8"))
    change(document)
    path.write_text(json.dumps(document), encoding="utf-8")


def put(folder, key, value):
    """Set a key of run.json such as `corridor.stations.0.km`."""
    *parents, last = (int(part) if part.isdecimal() else part for part in key.split("."))

    def change(place):
        for part in parents:
            place = place[part]
        place[last] = value

    edit_document(folder, change)


def test_a_run_opens_as_it_was_saved(small_run):
    opened = moo.load_run(small_run.path)
    assert opened.front.equals(small_run.front)
    for part in ("corridor", "search", "outcome", "history"):
        assert getattr(data_of(opened), part) == getattr(data_of(small_run), part)


def test_running_times_by_segment_survive_saving(timed, tmp_path):
    run = moo.front(timed, gens=2, pop=8).save(tmp_path / "run")
    assert moo.load_run(run.path).corridor == timed


def test_a_run_opens_after_it_is_moved_and_its_inputs_are_gone(cli, corridor_folder):
    cli("front", "--corridor", corridor_folder(), "--gens", 2, "--pop", 8)
    before = cli("pick", "--json").json
    shutil.rmtree("corridor")
    Path("results/0001").rename("für später")
    Path("für später/explorer.html").unlink()
    assert cli("pick", "--run", "für später", "--json").json == before


@pytest.mark.parametrize("name", ["run.json", "front.csv", "explorer.html"])
def test_a_file_of_a_run_stands_for_its_folder(small_run, name):
    assert moo.load_run(small_run.path / name).path == small_run.path


@pytest.mark.parametrize(
    "saved",
    [
        lambda front: front.round(2).to_csv(index=False, sep=";", decimal=",").encode("utf-8-sig"),
        lambda front: front.to_csv(index=False, sep="\t", lineterminator="\r\n").encode("utf-16"),
        lambda front: front[::-1].assign(note="ask Ana").to_csv().encode(),
        lambda front: b"My front\n\n" + front[["plan", "id"]].to_csv(index=False).encode(),
        lambda front: front.assign(travel_time=1.0).to_csv(index=False).encode(),
    ],
    ids=["rounded with semicolons", "utf-16", "sorted with a note", "titled", "figures changed"],
)
def test_a_front_saved_from_a_spreadsheet_keeps_its_true_figures(small_run, run_copy, saved):
    (run_copy / "front.csv").write_bytes(saved(small_run.front))
    opened = moo.load_run(run_copy)
    pd.testing.assert_frame_equal(opened.front, small_run.front, rtol=1e-9)
    assert "front.csv has changed" in opened.pick().notices[0]


def test_deleted_rows_are_not_picked_and_are_reported(cli, small_run, run_copy):
    best, front = small_run.pick(), small_run.front
    front[front.id != best.id].to_csv(run_copy / "front.csv", index=False)
    done = cli("pick", "--run", run_copy, "--json")
    assert done.json["plan"] != best.plan
    assert f"has {len(front) - 1} plans, and the search found {len(front)}" in done.err


def test_saving_an_edited_run_again_does_not_hide_the_edit(small_run, run_copy, tmp_path):
    small_run.front[:2].to_csv(run_copy / "front.csv", index=False)
    again = moo.load_run(run_copy).save(tmp_path / "again")
    assert "front.csv has changed" in moo.pick(again.path).notices[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "front.csv"),
        ("id,plan\n", "no plans"),
        ("id,travel_time\n1,5\n", "one plan column"),
        ("id,plan\n1,1-6x5\n1,1-6x6\n", "row 3: The id '1' is repeated"),
        ("id,plan\none,1-6x5\n", "row 2"),
        ("id,plan\n1,1-9x5\n", "no station 9"),
        ("id,plan\n1,1-6x99\n", "cannot have found"),
        ("id,plan\n1,1-6x5 1,6x3\n", "does not match the header"),
        ("id,plan,peak_load\n1,1-6x1", "does not match the header"),
    ],
)
def test_a_damaged_front_is_refused(cli, run_copy, text, words):
    (run_copy / "front.csv").write_text(text)
    message = cli("pick", "--run", run_copy).refusal
    assert "front.csv" in message and words in message


@pytest.mark.parametrize("name", ["front.csv", "run.json"])
def test_a_missing_file_is_named(cli, run_copy, name):
    (run_copy / name).unlink()
    assert name in cli("pick", "--run", run_copy).refusal


@pytest.mark.parametrize("content", [b"", b'{"format": 1, "sea', b"[]", b"{}", b"\x00\xff\x80"])
def test_a_run_json_that_cannot_be_read_is_refused(cli, run_copy, content):
    (run_copy / "run.json").write_bytes(content)
    assert "run.json" in cli("pick", "--run", run_copy).refusal


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("format", 3, "has format 3, and this moo reads 2. Upgrade"),
        ("format", "1", "no format number"),
        ("search", None, "search"),
        ("search.rules.require", [[]], "rules"),
        ("search.rules.require", [[1, 99]], "rules"),
        ("search.weights", [0, 0, 0], "weights"),
        ("corridor.settings.model", "fast", "model"),
        ("corridor.settings.fleet", -1, "fleet"),
        ("corridor.settings.demand_scal", 2, "demand_scal"),
        ("corridor.stations.2.km", 0, "stations"),
        ("corridor.stations.2.dwell_s", float("nan"), "dwell"),
        ("corridor.trips.0", [1, 2], "trips"),
        ("corridor.trips.0.1", -5, "trips"),
        ("corridor.speeds", None, "running times"),
        ("corridor.speeds.by_stops", [20], "speeds"),
        ("corridor.baseline", [{"stops": [1, 99], "vehicles": 3}], "baseline"),
    ],
)
def test_a_run_json_that_cannot_be_right_is_refused(cli, run_copy, key, value, words):
    put(run_copy, key, value)
    message = cli("pick", "--run", run_copy).refusal
    assert "run.json" in message and words in message


def test_a_changed_corridor_is_noticed(cli, run_copy):
    put(run_copy, "corridor.settings.demand_scale", 2)
    assert "run.json may have been edited" in cli("pick", "--run", run_copy).err


def test_keys_that_a_later_version_adds_are_ignored(small_run, run_copy):
    put(run_copy, "comment", "for the board")
    put(run_copy, "outcome.cores", 2)
    assert moo.pick(run_copy) == small_run.pick()


def test_the_newest_run_is_the_highest_number_or_a_later_name(cli, small_run):
    def add(name, year):
        put(shutil.copytree(small_run.path, Path("results", name)), "created", f"{year}-01-01")
        return moo.load_run().path.name

    assert add("9999", 2003) == "9999"
    assert add("10000", 2002) == "10000"
    assert add("draft", 2001) == "10000"
    assert add(".moo-unfinished", 2009) == "10000"
    Path("results/10001").mkdir()
    assert add("final", 2004) == "final"


def test_the_example_run_opens_by_default_only_until_the_user_has_one(cli, small_run):
    put(shutil.copytree(small_run.path, "results/brt-abc"), "created", "2999-01-01")
    assert f"From {Path('results/brt-abc')}," in cli("pick").err
    small_run.save()
    assert f"From {Path('results/0001')}," in cli("pick").err


def test_an_older_run_never_stands_in_for_a_damaged_one(cli, small_run):
    small_run.save("results/draft")
    (small_run.save().path / "run.json").write_text("{")
    assert "0001" in cli("pick").refusal
