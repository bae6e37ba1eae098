from types import SimpleNamespace

import pytest

from moo.search import control


@pytest.mark.parametrize("steps", [[0.1], [5.0, *[0.1] * 30], [0.1, 0.1, 3.0]])
@pytest.mark.parametrize("limit", [60, 61.3, 64, 120])
def test_a_search_leaves_time_to_end_however_uneven_its_steps(monkeypatch, steps, limit):
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)
    monkeypatch.setattr(control, "time", clock)
    archive = SimpleNamespace(case=SimpleNamespace(stations=23), size=0)
    search, done = control.Control(archive, limit), 0
    while not search.must_stop():
        clock.now += steps[done % len(steps)]
        done += 1
    assert search.stopped_by == "time limit"
    assert 0.85 * limit < clock.now <= limit - control.ENDING + 1e-9


def test_a_late_stage_gets_its_share_of_the_time_that_is_left(monkeypatch):
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)
    monkeypatch.setattr(control, "time", clock)
    archive = SimpleNamespace(case=SimpleNamespace(stations=23), size=0)
    search = control.Control(archive, 1000)
    clock.now = 900
    aside = search.aside(archive, turns=2)
    assert aside.partway(0.8, aside.share) == pytest.approx(0.94)
    assert not aside.must_stop(aside.partway(0.8, aside.share))
