"""Which of a run's plans a study takes."""

from collections.abc import Iterable
from itertools import islice

import numpy as np

from moo.runs.run import RunData
from problems.domain.score import DEFAULT_WEIGHTS, parse_weights

_PARTS = (1, 2, 10, 40)  # Into which weights are divided, for ever finer sets of picks.


def chosen_rows(run: RunData, most: int) -> list[int]:
    """The run's pick; picks at other weights; the emptiest plans; and then an even spread.

    Weights come afterwards, so the first are what a user may go on to choose. The emptiest plan for
    each number of vehicles is the likeliest to hold.
    """
    everything, front = np.arange(len(run.figures)), np.arange(len(run))
    if len(everything) <= most:
        return everything.tolist()
    rows = {run.best(run.search.weights, front): None}

    def take(offered: Iterable[int], until: int) -> None:
        new = (row for row in offered if row not in rows)
        for row in islice(new, max(0, until - len(rows))):
            rows[row] = None

    grids = ((a, b, n - a - b) for n in _PARTS for a in range(n + 1) for b in range(n + 1 - a))
    weights = map(parse_weights, (DEFAULT_WEIGHTS, *grids))
    take((run.best(each, front) for each in weights), (most + 1) // 2)
    points, loads = run.figures, np.array(run.columns["peak_load"])
    if run.corridor.settings.load_limit:
        order = np.lexsort((loads, run.columns["vehicles"]))
        firsts = np.unique(np.take(run.columns["vehicles"], order), return_index=True)[1]
        emptiest = order[firsts]
        take(emptiest[np.argsort(loads[emptiest], kind="stable")].tolist(), len(rows) + most // 5)
        points = np.column_stack([points, loads])
    return sorted(_spread(points, [*rows], most))


def _spread(points: np.ndarray, rows: list[int], most: int) -> list[int]:
    """Add, again and again, the point that is farthest from those taken."""
    points = points / np.ptp(points, axis=0).clip(1e-12)
    distance, rows = np.full(len(points), np.inf), rows[:most]
    for place in range(most):
        if place == len(rows):
            rows.append(int(distance.argmax()))
        distance = np.minimum(distance, ((points - points[rows[place]]) ** 2).sum(axis=1))
        distance[rows[place]] = -1
    return rows
