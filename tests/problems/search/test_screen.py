"""A screen, against a plain listing of the neighbours."""

from itertools import product

import numpy as np
import pytest

from problems.search.screen import Screening, screen
from tests import oracle
from tests.cases import all_stop_archive, case_for, evaluated, line_sets
from tests.corridors import even_corridor

TRIPS = {(1, 8): 900, (8, 1): 300, (1, 5): 500, (2, 7): 30, (4, 6): 40, (7, 3): 10}
CORRIDOR = even_corridor(8, trips=TRIPS, model="strategies", fleet=14, min_frequency=2)
EVERY = tuple(range(1, 9))
PARENT = "1-8x8 1,3,8x6"
# With a stop added, dropped, or shifted by up to three stations; and with no express.
EXPRESSES = [(1, 8), *((1, n, 8) for n in (2, 4, 5, 6))]
EXPRESSES += [tuple(sorted((1, 3, n, 8))) for n in (2, 4, 5, 6, 7)]
NEIGHBOURS = [(EVERY,), *((EVERY, express) for express in EXPRESSES)]


@pytest.fixture(scope="module")
def archive():
    return all_stop_archive(case_for(CORRIDOR))


def screened(archive, within, parts=1):
    tasks = [Screening(evaluated(archive.case, PARENT), part, parts) for part in range(parts)]
    return screen(archive.case, tasks, archive.stairs, within)


def least_margin(archive, lines):
    plans = (
        dict(zip(lines, split, strict=True)) for split in product(*[range(1, 15)] * len(lines))
    )
    feasible = [oracle.write_plan(plan) for plan in plans if not oracle.faults(CORRIDOR, plan)]
    return archive.margins(evaluated(archive.case, *feasible)).min()


def test_every_neighbour_is_found_with_its_split_nearest_the_front(archive):
    found = screened(archive, np.inf)
    sets = line_sets(archive.case, found)
    assert set(sets) == set(NEIGHBOURS)
    for lines, fitness, margin in zip(sets, found["fitness"], archive.margins(found), strict=True):
        assert fitness == margin == pytest.approx(least_margin(archive, lines), abs=1e-12)


def test_only_those_within_the_margin_are_kept(archive):
    margins = {lines: least_margin(archive, lines) for lines in NEIGHBOURS}
    within = np.median(list(margins.values())) + 1e-9
    near = {lines for lines, margin in margins.items() if margin < within}
    assert 0 < len(near) < len(NEIGHBOURS)
    assert set(line_sets(archive.case, screened(archive, within))) == near


def test_parts_of_a_neighbourhood_make_up_the_whole(archive):
    whole, parts = (line_sets(archive.case, screened(archive, np.inf, n)) for n in (1, 5))
    assert sorted(whole) == sorted(parts)


def test_where_splits_are_many_a_neighbours_is_found_from_the_anchors(brt_abc):
    archive = all_stop_archive(case_for(brt_abc, model="strategies"))
    anchors = evaluated(archive.case, "1-23x42 1,6,9,15,23x34")
    found = screen(archive.case, [Screening(anchors, 0, 1)], archive.stairs, 0.0)
    row = line_sets(archive.case, found).index((tuple(range(1, 24)), (1, 6, 9, 15, 17, 23)))
    inherited = archive.margins(evaluated(archive.case, "1-23x42 1,6,9,15,17,23x34"))[0]
    assert found["fitness"][row] < inherited < 0
