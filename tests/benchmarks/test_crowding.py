import moo
from benchmarks import crowding
from benchmarks.measure import Usage
from benchmarks.picks import BestKnown, Pick


def test_it_sets_the_search_against_the_quicker_one_under_strategies(monkeypatch, shuttle, capsys):
    settings = {"model": "crowding", "capacity": 90}
    run = moo.front(shuttle, gens=1, **settings)
    known = BestKnown("any", settings, [Pick([1, 0, 0], run.pick([1, 0, 0]).score + 0.02, "")])
    seconds = {("strategies", False): 2, ("strategies", True): 6, ("crowding", True): 18}

    def front(kind, out, *more):
        return Usage(seconds[kind.settings["model"], "capacity" in kind.settings], 1, 300)

    monkeypatch.setattr(crowding, "front", front)
    monkeypatch.setattr(crowding, "STATIONS", [12])
    monkeypatch.setattr(BestKnown, "read", lambda _: known)
    monkeypatch.setattr(moo, "load_run", lambda _: run)
    assert crowding.main(["--seeds", "1", "--draws", "60"]) == 1
    printed = capsys.readouterr().out
    assert "\n| 12 | " in printed
    assert "| `strategies`, with the capacity | 6.0 | 300 | 3.00× |" in printed
    assert "| 9.00 | at most 8 | **miss** |" in printed
    assert "| Worst shortfall | 0.0200 | at most 0.03 | pass |" in printed
