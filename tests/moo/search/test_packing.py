import numpy as np
from moo.search.ladder import Ladder

import moo
from moo.search.agenda import Agenda
from moo.search.control import Control
from problems.domain.plan import Line
from tests.corridors import even_corridor


def test_a_line_with_no_room_for_a_stop_swaps_one_for_a_distant_one():
    # The express fills its 21 vehicles with three stops, and the fleet has none to spare.
    trips = {(1, 14): 900, (1, 3): 100, (3, 14): 300, (1, 12): 900}
    corridor = even_corridor(14, trips=trips, model="strategies", min_frequency=15, fleet=48)
    problem = moo.CorridorProblem(corridor.with_settings(max_lines=2))
    archive, case = problem._archive, problem._case
    start = case.records([(Line(tuple(range(1, 15)), 27), Line((1, 3, 14), 21))])
    case.evaluate(start, loads=False)
    archive.add(start)

    Ladder(Agenda(archive), Control(archive), np.random.default_rng(1)).climb(start)
    assert "1-14x27 1,12,14x21" in problem.front()["plan"].tolist()
