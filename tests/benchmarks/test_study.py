from benchmarks import study
from benchmarks.measure import Usage


def test_it_sets_a_study_against_its_search_and_ten_times_the_scenarios(monkeypatch, tmp_path):
    seconds = {1: 99, 100: 5, 1000: 65}
    monkeypatch.setattr(study, "moo_front", lambda *_: Usage(10, 1, 1))
    monkeypatch.setattr(study, "moo_study", lambda run, _, size: Usage(seconds[size], 1, 1))
    checks = study.alone(tmp_path)
    assert [(check.measured, check.met) for check in checks] == [("0.50", True), ("13.0", False)]
