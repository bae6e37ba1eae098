"""The vehicles that a timetable takes with no empty running, before any trip is chained.

It is the sum over the terminals of their deficits (Ceder's deficit function): the most by which
departures from one ever outnumber the vehicles that have come in and rested.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from moo.exports.timetable.trips import Rota, Start

# By a terminal's station and the direction out of it: when trips begin, and vehicles are ready.
_Turns = dict[tuple[int, int], tuple[list[int], list[int]]]


def shortfalls(
    rotas: Sequence[Rota],
    starts: dict[int, Start],
    line: int,
    choices: Iterable[Start],
    seconds: int,
    vehicles: int,
) -> np.ndarray:
    """For each start of one line: 0 if so many vehicles will do, and otherwise how many lack.

    A fraction is added that falls as a deficit gets rarer, since several lines may have to move
    before a whole vehicle is saved.
    """
    others = _turns([(rotas[n], start) for n, start in starts.items() if n != line], seconds)
    settled = {terminal: _deficit(*times) for terminal, times in others.items()}
    found = []
    for start in choices:
        deficits = settled | {
            terminal: _deficit(begins + others[terminal][0], ready + others[terminal][1])
            for terminal, (begins, ready) in _turns([(rotas[line], start)], seconds).items()
        }
        needed, often = map(sum, zip(*deficits.values(), strict=True))
        found.append(needed - vehicles + often / (often + 1) if needed > vehicles else 0)
    return np.array(found)


def _turns(lines: Iterable[tuple[Rota, Start]], seconds: int) -> _Turns:
    turns: _Turns = defaultdict(lambda: ([], []))
    for rota, start in lines:
        for way, (first, *_, last) in rota.calls.items():
            for time in rota.departures(start[way], seconds):
                turns[first.stop, way][0].append(time + int(first.arrival_s))
                turns[last.stop, 1 - way][1].append(time + int(last.departure_s) + rota.rest)
    return turns


def _deficit(begins: list[int], ready: list[int]) -> tuple[int, int]:
    """At its greatest, and the number of departures that bring it there."""
    come = np.searchsorted(np.sort(ready), np.sort(begins), side="right")
    lacking = np.arange(1, len(begins) + 1) - come
    most = int(lacking.max(initial=0))
    return most, int((lacking == most).sum()) if most else 0
