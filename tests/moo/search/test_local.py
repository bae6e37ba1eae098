"""The local search, on a corridor where the generations alone fall well short.

tests/fronts/hard is `benchmarks.generated.write_corridor(folder, 28, seed=4)`. Its front is the
best known: six searches of 200 to 1,000 generations each gave just these plans.
"""

import csv
from pathlib import Path

import pytest

import moo
from benchmarks.gaps import FOUND, gaps, read_front
from tests import oracle
from tests.fronts import OBJECTIVES

HARD = Path(__file__).parents[2] / "fronts" / "hard"


def worst_gap(seed, gens):
    front = moo.front(HARD, seed=seed, gens=gens).front
    return gaps(front[OBJECTIVES].to_numpy(), read_front(HARD / "front.csv")).max()


def test_the_known_front_is_feasible_and_has_its_figures():
    corridor = moo.read_corridor(HARD)
    with (HARD / "front.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows[::12]:
        plan = oracle.read_plan(row["plan"])
        assert not oracle.faults(corridor, plan)
        figures = [float(row[name]) for name in OBJECTIVES]
        assert figures == pytest.approx(oracle.evaluate(corridor, plan).objectives, rel=1e-9)


@pytest.mark.parametrize(("seed", "gens"), [(1, 20), (2, 1)])
def test_the_search_finds_all_of_it(seed, gens):
    assert worst_gap(seed, gens) <= FOUND


def test_without_the_local_search_it_would_not(monkeypatch):
    monkeypatch.setattr("moo.search.local_search", lambda *_: True)
    assert worst_gap(seed=1, gens=20) > 0.002
