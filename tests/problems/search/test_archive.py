import random

import moocore
import numpy as np
import pytest

from problems.domain.plan import format_plan, parse_plan
from problems.domain.rules import Rules
from problems.search import variation
from problems.search.archive import Archive
from problems.search.case import Case
from problems.search.evaluate import evaluate
from tests import oracle
from tests.cases import evaluated
from tests.corridors import even_corridor
from tests.plans import random_plan

CORRIDOR = even_corridor(6, fleet=30)


@pytest.fixture(scope="module")
def case():
    return Case(CORRIDOR, Rules())


def archived(case, *batches):
    """The plans kept of batches of (plan, travel time, deviation)."""
    archive = Archive(case)
    for batch in batches:
        rows = case.records([parse_plan(plan, 6) for plan, _, _ in batch])
        rows["travel_time"] = [travel_time for _, travel_time, _ in batch]
        rows["deviation"] = [deviation for _, _, deviation in batch]
        archive.add(rows)
    return [format_plan(plan) for plan in case.plans(archive.plans)]


@pytest.mark.parametrize("grid", [3, 20, 10**6])
def test_the_archive_equals_a_naive_filter(case, grid):
    """On a coarse grid many plans tie in one objective, or in all."""
    for seed in range(10):
        rng = random.Random(seed)
        offered, rated = [], []
        for _ in range(300):
            plan = random_plan(rng, CORRIDOR, rng.randint(1, 3))
            vehicles, lean = sum(plan.values()), rng.randint(0, grid)
            travel_time = 100 + lean + grid * (30 - vehicles) // 20
            deviation = 1 + (grid - lean + rng.randint(0, grid // 3)) / grid
            if oracle.write_plan(dict(sorted(plan.items()))) not in {row[0] for row in offered}:
                offered.append(
                    (oracle.write_plan(dict(sorted(plan.items()))), travel_time, deviation)
                )
                rated.append((plan, (travel_time, deviation, vehicles)))
        expected = [plan for plan, _ in oracle.non_dominated(rated)]
        for batches in (1, 12):
            kept = archived(case, *(offered[start::batches] for start in range(batches)))
            assert list(map(oracle.read_plan, kept)) == expected


@pytest.mark.parametrize(
    ("winner", "loser"),
    [
        ("1-6x8", "1-3x4 1-6x4"),
        ("1-6x4 1,6x4", "1-3x2 1-6x3 1,6x3"),
        ("1-6x4 1,2,6x4", "1-6x4 1,3,6x4"),
        ("1-3x4 1-6x4", "1-4x4 1-6x4"),
        ("1-6x4 1,6x4", "1-6x4 2,6x4"),
    ],
)
@pytest.mark.parametrize("noise", [(0, 0), (-1, -1), (1, -1), (-1, 1), (1, 1)])
def test_a_tie_goes_to_fewer_lines_and_then_canonical_order(case, winner, loser, noise):
    one = (winner, 1000, 1.5)
    other = (loser, 1000 * (1 + 5e-12 * noise[0]), 1.5 * (1 + 5e-12 * noise[1]))
    for batches in ([[one, other]], [[other, one]], [[one], [other]], [[other], [one]]):
        assert archived(case, *batches) == [winner]


def test_a_difference_beyond_the_tolerance_is_no_tie(case):
    plain, less, more = ("1-6x8", 1000, 1.5), 1 - 3e-11, 1 + 3e-11
    two = "1-6x4 1,6x4"
    assert archived(case, [plain], [(two, 1000 * less, 1.5)]) == [two]
    assert archived(case, [plain], [(two, 1000, 1.5 * less)]) == [two]
    assert archived(case, [plain], [(two, 1000 * less, 1.5 * more)]) == [two, "1-6x8"]


def test_another_vehicle_must_gain_more_than_rounding_error(case):
    assert archived(case, [("1-6x9", 1000 - 1e-9, 1.5), ("1-6x8", 1000, 1.5)]) == ["1-6x8"]


def test_the_archive_is_unbounded(case):
    rows = np.repeat(case.records([parse_plan("1-6x8", 6)]), 20_000)
    rows["travel_time"] = np.arange(1, len(rows) + 1)
    rows["deviation"] = 1 / rows["travel_time"]
    archive = Archive(case)
    archive.add(rows[::2].copy())
    archive.add(rows[1::2].copy())
    assert archive.plans["travel_time"].tolist() == rows["travel_time"].tolist()


@pytest.mark.parametrize(("max_load", "least"), [(None, 0), (10**6, 98)])
def test_totals_well_below_the_fronts_are_given_up_only_under_a_load_limit(max_load, least):
    case = Case(even_corridor(6, fleet=200, max_load=max_load), Rules())
    archive = Archive(case)
    assert archive.least_total == 0
    archive.add(evaluated(case, "1-6x100", "1-6x150"))
    assert archive.least_total == least


def test_the_hypervolume_is_moocores(case):
    archive, rng = Archive(case), np.random.default_rng(1)
    for _ in range(5):
        plans = variation.sample(case, 50, rng)
        evaluate(case, plans)
        archive.add(plans)
        smallest = case.smallest.copy()
        evaluate(case, smallest)
        corner = [1.1 * smallest["travel_time"][0], 1.1 * smallest["deviation"][0], case.fleet + 1]
        expected = moocore.hypervolume(archive.objectives() / corner, ref=1)
        assert archive.hypervolume() == pytest.approx(expected, rel=1e-12)
