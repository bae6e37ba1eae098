"""Thinning a day's front: keep every pick, or one nearly as good, and spread the rest evenly."""

import numpy as np

from problems.allocation.day_operation import day_yardstick
from problems.day.case import DayCase
from problems.day.losses import cheapest
from problems.domain.day import Thinning
from problems.domain.score import POINT

MOST_LOST = 0.004  # Of score.
_NEAREST = 12  # Kept plans among which a stand-in for one left out is looked for.
_BISECTIONS = 14


def thinned(case: DayCase, plans: np.ndarray, most: int) -> tuple[np.ndarray, Thinning | None]:
    """An archive's rows, at most so many, by vehicle-hours and then travel time."""
    figures = plans["figures"]
    plans = plans[np.lexsort((figures[:, 0], figures[:, 2].round(6)))]
    if len(plans) <= most:
        return plans, None
    today = day_yardstick(case.corridor)
    baseline = np.array([*(today.objectives or ()), today.vehicle_hours])
    kept, thinning = thin(plans["figures"][:, :3], baseline, most, case.params.score_tolerance)
    return plans[kept], thinning


def thin(
    figures: np.ndarray, baseline: np.ndarray, most: int, tolerance: float
) -> tuple[np.ndarray, Thinning]:
    """The rows to keep. They must rise in the third objective."""
    points = (figures - figures.min(axis=0)) / (POINT * baseline)
    picks = _picks(points, most, tolerance)
    spread = points / np.ptp(points, axis=0).clip(1e-12)
    kept = _evenly(spread, picks, most)
    lost = _shortfalls(points, kept)[1].max()
    return kept, Thinning(len(figures), _within(figures, spread, kept), float(lost))


def _shortfalls(points: np.ndarray, kept: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """At each corner of the kept plans' pieces of the weights: the best row, and its lead.

    Within one piece the lead is convex, so it is greatest at a corner.
    """
    from scipy.spatial import HalfspaceIntersection  # Slow to load.

    own = points[kept]
    below = np.column_stack([own[:, 2:] - own[:, :2], np.ones(len(own)), -own[:, 2]])
    bounds = [[-1, 0, 0, 0], [0, -1, 0, 0], [1, 1, 0, -1], [0, 0, -1, -2]]
    inside = np.array([1 / 3, 1 / 3, -1])
    corners = HalfspaceIntersection(np.vstack([below, bounds]), inside, qhull_options="QJ")
    first_two = corners.intersections[:, :2]
    weights = np.column_stack([first_two, 1 - first_two.sum(axis=1)]).clip(0)
    rows, least = cheapest(points, weights)
    return rows, cheapest(own, weights)[1] - least


def _picks(points: np.ndarray, most: int, tolerance: float) -> np.ndarray:
    """The best for each objective, and then those that the weights miss most.

    They take over half of `most` only for as long as a pick would lose more than MOST_LOST.
    """
    kept = np.unique(points.argmin(axis=0))
    while len(kept) < most:
        rows, leads = _shortfalls(points, kept)
        enough = tolerance if len(kept) < most // 2 else MOST_LOST
        if leads.max() <= enough:
            break
        worst = min((leads > max(enough, leads.max() / 3)).sum(), 1 + (most - len(kept)) // 3)
        kept = np.union1d(kept, rows[np.argsort(-leads, kind="stable")[:worst]])
    return kept


def _evenly(spread: np.ndarray, picks: np.ndarray, most: int) -> np.ndarray:
    """The picks, and the first row in every other cell of the finest grid that keeps `most`."""
    kept, low, high = picks, 0.0, 20.0  # Halvings of each axis.
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        cells = (spread * 2**middle).astype(np.int64) @ (1 << 21 * np.arange(3, dtype=np.int64))
        distinct, first = np.unique(cells, return_index=True)
        rows = np.union1d(picks, first[~np.isin(distinct, cells[picks])])
        if len(rows) <= most:
            kept, low = rows, middle
        else:
            high = middle
    return kept


def _within(figures: np.ndarray, spread: np.ndarray, kept: np.ndarray) -> float:
    from scipy.spatial import KDTree  # Slow to load.

    ranks = [*range(1, min(_NEAREST, len(kept)) + 1)]
    near = kept[KDTree(spread[kept]).query(spread, ranks)[1]]
    return float((figures[near] / figures[:, None]).max(axis=2).min(axis=1).max() - 1)
