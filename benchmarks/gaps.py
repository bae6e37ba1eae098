"""How near a front comes to a reference front."""

import csv
from pathlib import Path

import moocore
import numpy as np

FOUND = 1e-7


def read_front(path: Path) -> np.ndarray:
    """Rows of travel time, deviation and vehicles."""
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    names = ("travel_time", "deviation", "vehicles")
    return np.array([[float(row[name]) for name in names] for row in rows])


def gaps(front: np.ndarray, reference: np.ndarray) -> np.ndarray:
    """For each reference plan, the least excess of any plan with no more vehicles; inf if none."""
    result = np.full(len(reference), np.inf)
    for vehicles in np.unique(reference[:, 2]):
        rows, rivals = reference[:, 2] == vehicles, front[front[:, 2] <= vehicles, :2]
        if len(rivals):
            rivals = moocore.filter_dominated(rivals)
            result[rows] = (rivals / reference[rows, None, :2]).max(axis=2).min(axis=1) - 1
    return result


def best_of(first: np.ndarray, *others: np.ndarray) -> np.ndarray:
    """The front of them all. A plan counts once, though a file may have rounded its figures."""
    best = first
    for other in others:
        best = moocore.filter_dominated(np.vstack([best, other[gaps(best, other) > FOUND]]))
    return best


def hypervolume_share(front: np.ndarray, reference: np.ndarray) -> float:
    """Of the reference's hypervolume, in a box that reaches a tenth beyond its worst values."""
    best, worst = reference.min(axis=0), reference.max(axis=0)

    def volume(points: np.ndarray) -> float:
        return moocore.hypervolume((points - best) / (worst - best), ref=1.1) if len(points) else 0

    return volume(front) / volume(reference)
