"""A real scheduler and workers, on loopback."""

import re
import shutil
import socket
import sys
from pathlib import Path

import psutil
import pytest

import moo
from benchmarks.cluster import LOOPBACK, ROOT, Idle, cluster
from moo.tasks import workers_at
from moo.tasks.remote import perform
from tests.corridors import random_corridor
from tests.moo.studied import dated

pytestmark = pytest.mark.slow


@pytest.fixture
def started():
    with cluster() as own:
        yield own


def at_count(monkeypatch, wanted, act):
    """Call `act` when progress first reaches that stage and count. Returns all the counts."""
    counts = []

    def count(_, stage, done, total):
        counts.append((stage, done))
        if counts.count(wanted) == 1 and counts[-1] == wanted:
            act()

    monkeypatch.setattr("moo.reports.progress._Bars.count", count)
    return counts


def test_results_are_the_same_bytes_even_if_a_worker_is_killed(cli, started, tmp_path, monkeypatch):
    corridor = random_corridor(5, 7, model="strategies", max_lines=2)
    corridor = corridor.with_settings(max_load=1.5 * moo.evaluate(None, corridor).peak_load)
    toml = dated(corridor, tmp_path / "corridor", {"a": 1, "b": 1.1})
    there = ("--scheduler", started.address)
    front = ("front", "--corridor", toml, "--seeds", 6, "--gens", 3, "--pop", 12, "--out")
    study = ("study", "--run", "here", "--scenarios", 10, "--corridor", toml, "--each", "date")
    study += ("--search", "--out")
    assert cli(*front, "here").code == cli(*study, "s-here").code == 0
    workers = [started.add_worker(), started.add_worker()]
    for process in (started.scheduler, *workers):
        listening = [
            c for c in psutil.Process(process.pid).net_connections() if c.status == "LISTEN"
        ]
        assert {c.laddr.ip for c in listening} == {"127.0.0.1"}

    assert cli(*front, "there", *there).code == 0
    moo.study(
        "here",
        scenarios=10,
        corridor=toml,
        each="date",
        search=True,
        scheduler=started.client,
        out="s-there",
    )
    assert all(started.client.run(lambda dask_worker: dask_worker.state.executed_count).values())

    counts = at_count(monkeypatch, ("seeds", 3), workers[0].kill)
    assert cli(*front, "killed", *there).code == 0 and counts[-1] == ("seeds", 6)
    started.add_worker()
    at_count(monkeypatch, ("searches", 6), workers[1].kill)
    assert cli(*study, "s-killed", *there).code == 0
    assert [worker.wait(10) for worker in workers] == [-9, -9] or sys.platform == "win32"
    for other in ("there", "killed"):
        for file in ("{}/front.csv", "{}/fewer-lines.csv", "s-{}/outcomes.csv"):
            assert Path(file.format(other)).read_bytes() == Path(file.format("here")).read_bytes()


def test_work_outlives_every_worker_that_it_began_with(started):
    first, found = started.add_worker(), {}
    with workers_at(started.address) as workers:
        for place, result in workers.results(Idle(), range(300)):
            if not found:
                first.kill()
                first.wait()
                while started.client.nthreads():
                    pass
                started.add_worker()
            found[place] = result
    assert found == {place: place for place in range(300)}


def test_a_lost_scheduler_is_told_and_the_study_goes_on_without_it(
    cli, started, run_copy, monkeypatch
):
    started.add_worker()
    at_count(monkeypatch, ("searches", 1), started.scheduler.kill)
    study = ("study", "--run", run_copy, "--scenarios", 6, "--search")
    assert "was lost" in cli(*study, "--scheduler", started.address).refusal
    done = cli(*study)
    assert done.code == 0 and re.search(r"Going on from \d+ of 6 searches", done.err)


def test_no_worker_or_one_of_another_version_is_refused(
    cli, started, run_copy, tmp_path, monkeypatch
):
    monkeypatch.setattr("moo.tasks.cluster.FIRST_WORKER", 0.3)
    there = ("--run", run_copy, "--scheduler", started.address)
    assert "has had no worker" in cli("study", *there).refusal
    for package in ("moo", "problems"):
        shutil.copytree(ROOT / package, tmp_path / "other" / package)
    with (tmp_path / "other/problems/domain/score.py").open("a") as file:
        file.write("POINT = 0.1\n")
    started.add_worker(tmp_path / "other")
    for command in ("study", "front"):
        assert re.search(
            r"The worker at tcp://127.0.0.1:\d+ has moo .*, and this machine has moo",
            cli(command, *there).refusal,
        )
    assert not (run_copy / "studies").exists()


def test_a_worker_that_joins_late_checks_its_own_version():
    with pytest.raises(moo.InputError, match=r"this machine has moo 0\.0"):
        perform("0.0", b"", b"")


def test_a_scheduler_that_cannot_be_reached_is_refused(cli, run_copy, monkeypatch):
    monkeypatch.setattr("moo.tasks.cluster.CONNECTING", 0.5)
    with socket.socket() as closed, socket.create_server(("127.0.0.1", 0)) as mute:
        closed.bind(("127.0.0.1", 0))
        for own in (closed, mute):
            address = f"127.0.0.1:{own.getsockname()[1]}"
            refusal = cli("study", "--run", run_copy, "--scheduler", address).refusal
            assert f"Cannot reach a Dask scheduler at {address}. Nothing answered" in refusal
    assert "is an address such as" in cli("study", "--run", run_copy, "--scheduler", " ").refusal


def test_without_dask_the_extra_is_named(cli, run_copy, monkeypatch):
    monkeypatch.delitem(sys.modules, "moo.tasks.cluster", raising=False)
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "[cluster]" in cli("study", "--run", run_copy, "--scheduler", "127.0.0.1:1").refusal
    assert cli("study", "--run", run_copy, "--scenarios", 1).code == 0


def test_the_docs_start_dask_with_the_flags_that_keep_it_on_loopback():
    commands = re.findall(r"^dask .*", (ROOT / "docs/cluster.md").read_text(), re.MULTILINE)
    flags = [" ".join(LOOPBACK[:2]), " ".join(LOOPBACK[2:])]
    assert [[flag in command for flag in flags] for command in commands] == [[True, True]] * 2
