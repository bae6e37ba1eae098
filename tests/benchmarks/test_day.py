import pytest

import moo
from benchmarks import day
from benchmarks.measure import Usage
from benchmarks.picks import BestKnown, Pick
from tests.days import tidal_day


@pytest.mark.slow
def test_it_sets_the_slowest_seed_against_the_peak(monkeypatch, shuttle, tmp_path, capsys):
    run = moo.front(tidal_day(shuttle, max_lines=1), gens=1)
    best = run.pick([1, 0, 0])
    known = BestKnown("day", {"headways": "clock"}, [Pick([1, 0, 0], best.score + 0.25, best.plan)])
    usages = {
        ("--period", day.PEAK): (10, 2000),
        ("--seed", 1): (60, 300),
        ("--seed", 2): (20, 400),
    }

    def moo_front(*flags):
        assert flags[:4] == ("--corridor", "day", "--headways=clock", "--out")
        if not flags[4].exists():
            run.save(flags[4])
        seconds, megabytes = usages.get(flags[-2:], (999, 9999))
        return Usage(seconds, seconds, megabytes)

    monkeypatch.setenv("MOO_TEST_DATA", str(tmp_path))
    monkeypatch.setattr(day, "moo_front", moo_front)
    monkeypatch.setattr(BestKnown, "read", lambda *_: known)
    assert day.main(["--only", "purple-day", "--seeds", "2"]) == 1
    printed = capsys.readouterr().out
    assert "| purple-day: time | 6.00 | at most 5 | **miss** |" in printed
    assert "| purple-day: peak MB | 400 | at most 1000 | pass |" in printed
    assert "| purple-day: shortfall | 0.2500 | at most 0.01 | **miss** |" in printed
