import numpy as np

from moo.search.agenda import Agenda
from moo.search.control import Control
from moo.search.packing import Packing
from problems.search.archive import Archive
from tests.cases import case_for, evaluated, texts
from tests.corridors import even_corridor


def test_a_line_with_no_room_for_a_stop_swaps_one_for_a_distant_one():
    # The express fills its 21 vehicles with three stops, and the fleet has none to spare.
    trips = {(1, 14): 900, (1, 3): 100, (3, 14): 300, (1, 12): 900}
    corridor = even_corridor(14, trips=trips, model="strategies", min_frequency=15, fleet=48)
    case = case_for(corridor, max_lines=2)
    archive, start = Archive(case), evaluated(case, "1-14x27 1,3,14x21")
    archive.add(start)

    Packing(Agenda(archive), Control(archive), np.random.default_rng(1)).improve(start)
    assert "1-14x27 1,12,14x21" in texts(case, archive.plans)
