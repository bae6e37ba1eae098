import random

import pytest

import moo
from problems.search import two_lines
from tests.corridors import even_corridor, random_corridor


def assert_loses_no_plan(monkeypatch, corridor, **rules):
    # The opening search would find what a wrong shortcut loses.
    monkeypatch.setattr("moo.search.exact._first_front", lambda *_: None)
    quick = moo.front(corridor, method="exact", **rules)
    usual = two_lines.shortcut_for
    monkeypatch.setattr(two_lines, "shortcut_for", lambda case, *_: usual(case, False, False))
    assert quick.front.equals(moo.front(corridor, method="exact", **rules).front)
    return quick.front


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_the_shortcut_loses_no_plan(monkeypatch, seed):
    rng = random.Random(seed)
    stations = rng.randint(7, 12)
    rules = rng.choice([{}, {}, {"must_serve": [3, 5]}, {"require_express": 4}])
    corridor = random_corridor(seed, stations, max_lines=2, fleet=rng.randint(30, 120))
    assert_loses_no_plan(monkeypatch, corridor, **rules)


@pytest.mark.slow
def test_a_short_turn_that_pays_only_when_vehicles_are_few(monkeypatch):
    """It shortens the waits of most riders, and makes the others pay to change."""
    trips = {(1, 2): 600, (2, 1): 600, (1, 12): 400}
    corridor = even_corridor(12, ends=[2], trips=trips, fleet=200, transfer_penalty_min=60)
    front = assert_loses_no_plan(monkeypatch, corridor.with_settings(max_lines=2))
    assert 0 < front["vehicles"][front["plan"].str.contains("1,2x")].max() < 200
