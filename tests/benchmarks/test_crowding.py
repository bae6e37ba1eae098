from benchmarks import crowding


def test_it_prints_a_row_for_each_length(monkeypatch, capsys):
    monkeypatch.setattr(crowding, "STATIONS", [12])
    assert crowding.main(["--draws", "60"]) == 0
    assert "\n| 12 | " in capsys.readouterr().out
