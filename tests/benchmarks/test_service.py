import pytest

import moo
from benchmarks import service
from benchmarks.picks import BestKnown, Pick
from tests.corridors import write_corridor


@pytest.mark.usefixtures("brief_search")
def test_it_compares_searches_that_differ_in_one_setting(monkeypatch, shuttle, tmp_path, capsys):
    settings = {"headways": [5, 10], "wait_factor": 0.5}
    best = moo.evaluate("1,2@5min", shuttle, weights=[1, 0, 0], **settings)
    picks = [Pick([1, 0, 0], best.score + extra, best.plan) for extra in (-1, 0.25)]
    known = BestKnown(str(write_corridor(shuttle, tmp_path)), settings, picks)
    searched = []

    def timed(corridor, **arguments):
        searched.append(arguments)
        return moo.front(corridor, **arguments | {"gens": 1}), 3 if "headways" in arguments else 4

    monkeypatch.setattr(service, "timed", timed)
    monkeypatch.setattr(BestKnown, "read", lambda _: known)
    assert service.main(["--only", "headways", "--seeds", "2"]) == 1
    assert searched[2:] == [
        {"seed": seed, **each} for seed in (1, 2) for each in ({"wait_factor": 0.5}, settings)
    ]
    printed = capsys.readouterr().out
    assert "| `headways`: time | 0.75× | at most 1× | pass |" in printed
    assert "| `headways`: shortfall | 0.2500 | at most 0.01 | **miss** |" in printed
