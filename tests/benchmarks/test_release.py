from types import SimpleNamespace

import numpy as np
import pytest

from benchmarks import release
from benchmarks.measure import Usage
from benchmarks.versions import flags_of


def version(folder, seconds, *plans):
    """One whose every search takes so long, and finds these plans."""
    (folder / "run").mkdir(parents=True)
    rows = "".join(f"{time},{deviation},{vehicles}\n" for time, deviation, vehicles in plans)
    (folder / "run" / "front.csv").write_text("travel_time,deviation,vehicles\n" + rows)
    usage = Usage(seconds, seconds, 300)
    return SimpleNamespace(
        home=folder, run=folder / "run", front=lambda *_: usage, warm_up=lambda *_: None
    )


@pytest.mark.parametrize(
    ("seconds", "travel_time", "met"),
    [(2, 100.04, [True, True]), (2.6, 100, [False, True]), (2, 100.06, [True, False])],
)
def test_a_route_must_be_quick_and_near_the_best_of_all(
    monkeypatch, tmp_path, seconds, travel_time, met
):
    known = {"route-0": ("anywhere", np.array([[101.0, 2, 9]]))}
    monkeypatch.setattr(release, "known_corridors", lambda _: known)
    then = version(tmp_path / "then", 10, (100, 2, 9))
    now = version(tmp_path / "now", seconds, (travel_time, 2, 9))
    checks = release.known(release.Trial(then, now, 2, 1, [], []))
    assert [check.met for check in checks] == met


@pytest.mark.parametrize(
    ("seconds", "travel_time", "met"),
    [(39, 100.09, [True, True]), (39, 100.11, [False, True]), (41, 90, [True, False])],
)
def test_a_long_corridor_is_held_to_the_earlier_front(tmp_path, seconds, travel_time, met):
    then = version(tmp_path / "then", 240, (100, 2, 9))
    now = version(tmp_path / "now", seconds, (travel_time, 2, 9))
    checks = release.long(release.Trial(then, now, 1, 1, [8], ["thesis"]))
    assert [check.met for check in checks] == met


def test_settings_become_flags():
    flags = flags_of("here", {"max_load": 160, "nested": True})
    assert flags == ["--corridor", "here", "--max-load", 160, "--nested"]
