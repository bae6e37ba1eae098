"""Put stops in a row: from lists that each have some of them, or from where they are."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np

from problems.inputs.corridor.geometry import along, distance
from problems.inputs.counts.places import Place

# An order is not a route's if its path is this many times as long as another through its points.
_ZIGZAG = 1.3
_FEWEST_TO_SUSPECT = 5


def merged_order(
    lists: Iterable[Sequence[str]], rank: Mapping[str, float]
) -> tuple[list[str], bool]:
    """An order that keeps every list's, and whether there is one. `rank` settles what is open."""
    before = defaultdict(set)
    for one, other in {link for each in lists for link in pairwise(dict.fromkeys(each))}:
        before[other].add(one)
    waiting, order, agreed = sorted(rank, key=rank.__getitem__), [], True
    left = {*waiting}
    while waiting:
        free = next((key for key in waiting if before[key].isdisjoint(left)), None)
        agreed &= free is not None
        order.append(waiting[0] if free is None else free)
        waiting.remove(order[-1])
        left.remove(order[-1])
    return order, agreed


def order_by_position(places: Sequence[Place | None], trusted: bool = True) -> list[int] | None:
    """A better order for these, if all have a position. One that is `trusted` may wind a little."""
    kms = [place.km for place in places if place and place.km is not None]
    if len(kms) == len(places):
        return None if kms in (sorted(kms), sorted(kms)[::-1]) else np.argsort(kms).tolist()
    points = np.array([place.point for place in places if place and place.point])
    if len(points) < max(len(places), 3):
        return None
    path = shortest_path(points)
    allowed = (_ZIGZAG if trusted else 1.001) * along(points[path])[-1]
    return path if along(points)[-1] > allowed else None


def shortest_path(points: np.ndarray) -> list[int]:
    """Through all the points: nearest neighbours from an outermost one, improved by 2-opt."""
    count = len(points)
    # One more point, at no distance from any, lets the ends of the path move too.
    km = np.pad(distance(points[:, None], points[None]), (0, 1))
    path = [int(km.max(axis=1).argmax())]
    left = np.arange(count) != path[0]
    while left.any():
        path.append(int(np.where(left, km[path[-1], :count], np.inf).argmin()))
        left[path[-1]] = False
    tour = np.array([count, *path, count])
    while True:
        one, two = tour[:-1], tour[1:]
        links = km[one, two]
        saved = np.triu(links[:, None] + links - km[np.ix_(one, one)] - km[np.ix_(two, two)], 1)
        first, last = np.unravel_index(saved.argmax(), saved.shape)
        if saved[first, last] < 1e-9:
            break
        tour[first + 1 : last + 1] = tour[first + 1 : last + 1][::-1].copy()
    path = tour[1:-1].tolist()
    return path if path[0] < path[-1] else path[::-1]


def is_alphabetical(names: Sequence[str]) -> bool:
    """Five names are in that order by chance once in 120 times."""
    folded = [name.casefold() for name in names]
    return len(folded) >= _FEWEST_TO_SUSPECT and folded == sorted(folded)
