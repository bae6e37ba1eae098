import numpy as np

from moo.search.agenda import Agenda
from moo.search.patterns import turning_patterns
from moo.search.walks import Walks
from tests import oracle
from tests.cases import all_stop_archive, case_for, evaluated, texts
from tests.corridors import even_corridor


def test_a_turning_pattern_is_the_lines_terminals_and_the_total():
    case = case_for(even_corridor(8, starts=[3], ends=[6], fleet=30))
    same = ["1-8x9 1,4,6x5", "1-8x4 1-6x10", "1,2,6x9 1,7,8x5"]
    others = ["1-8x9 1,4,6x6", "1-8x9 1,4,8x5", "1-8x9 3,4,6x5", "1-8x14", "1-8x7 1,6x2 1,4,6x5"]
    patterns = turning_patterns(case, evaluated(case, *same, *others))
    assert len(set(patterns[: len(same)])) == 1
    assert len(set(patterns)) == 1 + len(others)


def test_walks_alone_lead_from_the_all_stop_line_to_the_best_express_that_fits():
    # The fleet just runs both lines at the minimum frequency, if the express has three stops.
    trips = {(1, 14): 900, (1, 3): 100, (3, 14): 300, (1, 12): 900}
    corridor = even_corridor(14, trips=trips, model="strategies", min_frequency=15, fleet=48)
    archive = all_stop_archive(case_for(corridor, max_lines=2))
    Walks(Agenda(archive), np.random.default_rng(1)).round()
    found = texts(archive.case, archive.plans)
    assert "1-14x27 1,12,14x21" in found
    assert not any(oracle.faults(corridor, oracle.read_plan(plan)) for plan in found)
