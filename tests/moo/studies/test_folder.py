"""A study's folder, its run, and going on after an interruption."""

import json
import shutil
import time
from pathlib import Path

import pytest

import moo
from moo.studies.conduct import Evaluations
from moo.studies.scenarios import Scenario
from tests.moo.processes import MOO, posix_only, python
from tests.moo.studied import rows_of, short_run

pytestmark = pytest.mark.usefixtures("brief_search")
FROZEN = Path(__file__).parents[1] / "study_format_1"


def outcomes(study):
    return (study.path / "outcomes.csv").read_bytes()


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def test_each_study_takes_the_next_number_and_the_newest_is_used(run):
    first, again, other = (moo.study(run, scenarios=n, seed=s) for n, s in ((4, 1), (4, 1), (5, 2)))
    assert names_in(run.path / "studies") == ["0001", "0002", "0003"]
    assert names_in(first.path) == ["outcomes.csv", "study.json"]
    assert outcomes(first) == outcomes(again) != outcomes(other)
    header = b"scenario,plan,travel_time,deviation,vehicles,vehicle_hours,peak_load,holds\n"
    assert outcomes(first).startswith(header + b"sample 1,baseline,")
    assert run.pick(robust=True, holds=0.2).robustness.scenarios == 5
    kept = moo.pick(robust=True, holds=0.2, study=first.path)
    assert kept == moo.pick(robust=True, holds=0.2, study=first) and kept.robustness.scenarios == 4


def test_out_names_a_new_folder_and_the_printed_command_finds_it(cli, run):
    flags = ("--run", run.path, "--scenarios", 3, "--vary", "demand=0.5:0.6", "--out", "a/b")
    done = cli("study", *flags)
    assert not (run.path / "studies").exists() and names_in(Path("a")) == ["b"]
    assert cli(*done.out.split("Next: moo ")[1].split(), "--json").json["robustness"]
    assert "a study replaces nothing" in cli("study", *flags).refusal


def test_a_study_of_a_replaced_run_is_kept_and_ignored(cli, tight, tmp_path):
    run = short_run(tight).save(tmp_path / "run")
    study = moo.study(run, scenarios=2, vary="demand=0.5")
    short_run(tight).save(run.path, force=True)  # The very same run.
    assert cli("pick", "--run", run.path, "--robust").code == 0
    done = cli("front", "--run", run.path, "--fleet", 15, "--gens", 1, "--out", run.path, "--force")
    ignored = "Ignored, as made for another run than the one now here: studies/0001."
    assert ignored in done.err and ignored in cli("explore", "--run", run.path, "--no-open").err
    assert ignored in cli("pick", "--run", run.path, "--robust").refusal
    assert "belongs to another run" in cli("pick", "--robust", "--study", study.path).refusal
    assert names_in(study.path) == ["outcomes.csv", "study.json"]


def test_a_study_outlasts_an_edit_of_the_front(cli, run):
    moo.study(run, scenarios=2, plans=1, vary="demand=0.5")
    file, picked = run.path / "front.csv", run.pick()
    file.write_text(
        "".join(row for row in file.read_text().splitlines(True) if picked.plan not in row)
    )
    assert cli("explore", "--run", run.path, "--no-open").code == 0
    assert cli("pick", "--run", run.path, "--robust", "--json").json["id"] is None
    assert picked.plan in cli("pick", "--run", run.path, "--robust").out


def test_a_study_made_before_saving_belongs_to_the_saved_run(tight, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = short_run(tight)
    study = moo.study(run, scenarios=2, vary="demand=0.5")
    assert study.path is None and names_in(tmp_path) == []
    assert moo.pick(run.save().path, robust=True, study=study) == run.pick(robust=True, study=study)


def test_a_run_of_the_first_format_can_be_studied(tmp_path):
    source = next((Path(__file__).parents[1] / "format_1").rglob("run.json")).parent
    folder = shutil.copytree(source, tmp_path / "old")
    moo.study(folder, scenarios=2, vary="demand=0.5")
    assert moo.pick(folder, robust=True).robustness.scenarios == 2


def edited(change):
    def edit(folder):
        facts = json.loads((folder / "study.json").read_text())
        change(facts)
        (folder / "study.json").write_text(json.dumps(facts))

    return edit


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda f: (f / "outcomes.csv").write_text("scenario;plan\n"), "has changed since"),
        (lambda f: (f / "outcomes.csv").unlink(), "outcomes.csv"),
        (lambda f: (f / "study.json").write_text("{"), "is damaged"),
        (edited(lambda facts: facts.update(format=2)), "Upgrade moo"),
        (edited(lambda facts: facts.pop("plans")), "is damaged (plans"),
        (edited(lambda facts: facts["plans"].reverse()), "does not fit"),
        (edited(lambda facts: facts["scenarios"].pop()), "does not fit"),
        (edited(lambda facts: facts["doubts"][0]["trials"][0].pop()), "does not fit"),
    ],
)
def test_a_damaged_study_is_refused_and_no_older_one_stands_in(cli, run, damage, words):
    moo.study(run, scenarios=2, plans=3)
    damage(moo.study(run, scenarios=3, plans=3).path)
    assert words in cli("pick", "--run", run.path, "--robust").refusal
    done = cli("explore", "--run", run.path, "--no-open")
    assert done.code == 0 and "The page leaves the study out" in done.err


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--scenarios", 0], "scenarios must be a whole number above 0"),
        (["--scenarios", 10_001], "at most 10,000 scenarios"),
        (["--plans", 5001], "at most 5,000 plans"),
        (["--scenarios", 10_000, "--search"], "at most 4,000,000 outcomes"),
        (["--seed", -1], "seed must be"),
        (["--plan", "1-9x3"], "no station 9"),
    ],
)
def test_bad_requests_write_nothing(cli, run, flags, words):
    assert words in cli("study", "--run", run.path, *flags).refusal
    assert not (run.path / "studies").exists()


def test_an_interrupted_study_goes_on_and_only_for_the_same_request(cli, run, monkeypatch):
    whole, usual, seen = outcomes(moo.study(run, scenarios=12)), Evaluations.__call__, []

    def counted(job, item):
        if isinstance(item, Scenario):
            seen.append(int(item.name.split()[1]))
            if seen == [1, *range(1, 9)]:  # The first is timed before they start.
                raise KeyboardInterrupt
        return usual(job, item)

    monkeypatch.setattr(Evaluations, "__call__", counted)
    command = ("study", "--run", run.path, "--scenarios", 12)
    assert cli(*command).code == 130
    (journal,) = (run.path / "studies").glob(".unfinished-*")
    journal.write_bytes(journal.read_bytes()[:-9])  # As a kill might leave it.
    assert "Going on" not in cli(*command, "--seed", 2).err
    seen.clear()
    assert "Going on from 6 of 12 scenarios." in cli(*command).err
    assert seen == [1, *range(7, 13)]
    assert (run.path / "studies/0003/outcomes.csv").read_bytes() == whole
    assert names_in(run.path / "studies") == ["0001", "0002", "0003"]


@posix_only
@pytest.mark.slow
def test_a_killed_search_goes_on(cli, run):
    command = ("study", "--run", run.path, "--scenarios", 8, "--search")
    with python(*MOO, *command) as process:
        while not any(f.stat().st_size for f in run.path.glob("studies/.unfinished-*")):
            assert process.poll() is None
            time.sleep(0.01)
    assert "of 8 searches." in cli(*command).err.split("Going on from")[1]


def test_a_long_stage_is_estimated_before_it_starts(cli, run, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("moo.studies.searching.Searches.prepare", interrupt)
    done = cli("study", "--run", run.path, "--scenarios", 1000, "--search")
    assert done.code == 130 and "The 1,000 searches will take roughly" in done.err


def test_the_frozen_study_opens_as_it_did():
    """Never edit the files in `study_format_1/`."""
    picked = moo.pick(FROZEN, robust=True, holds=0.6)
    assert (picked.plan, picked.id) == ("1-4x5 1,4x1", None)
    assert [*vars(picked.robustness).values()] == pytest.approx([5, 1, 2.8499388355216104, 0])
    assert len(rows_of(FROZEN / "studies/0001")) == 25
    assert [each.seed for each in moo.load_run(FROZEN)._data.outcome.seeds] == [1, 2]
