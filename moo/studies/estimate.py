"""Roughly how long one task of a study takes, on one core."""

import time
from collections.abc import Callable

from problems.compiled.threads import cores, on_one_core
from problems.domain.corridor import Corridor

SCENARIOS_A_DOUBT = 10  # That take as long as probing one doubt.
_CORES_A_SEARCH = 1.5  # What a short search makes of any number above one.


def of_a_search(corridor: Corridor, here: bool) -> float:
    """A rule of thumb, since timing one would hold all the others up. Its work is capped."""
    seconds = (1.5 + len(corridor.stations) / 40) * max(1, len(corridor.periods))
    return seconds / (_CORES_A_SEARCH if here and cores() > 1 else 1)


def timed(task: Callable[[], object]) -> float:
    started = time.perf_counter()
    with on_one_core():
        task()
    return time.perf_counter() - started
