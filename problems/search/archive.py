"""The unbounded archive: every feasible plan offered that no other dominates."""

import zlib
from collections.abc import Callable
from functools import cache, cached_property, partial
from typing import Any

import numpy as np

from problems.compiled import dominance
from problems.compiled.plans import blank_plans, used_bytes
from problems.compiled.records import Plans, Stairs
from problems.compiled.typed import Handle
from problems.domain.tolerances import SAME
from problems.search.case import Case
from problems.search.evaluate import evaluate

_LEAST_ROOM = 1024  # Plans.


def _sort_keys(plans: Plans) -> np.ndarray:
    """numpy sorts complex numbers by their real parts and then their imaginary ones."""
    return plans["total"] + 1j * plans["travel_time"]


class _Shelf:
    """A front, kept so that a change moves only numbers: `rows` of a store that seldom moves."""

    def __init__(self, case: Case) -> None:
        self._rules: Any = Handle(case.record["rules"])
        self._genes = case.allocator.genes
        self.store, self._used = blank_plans(0), 0
        self.rows = np.zeros(0, np.int64)
        # Replaced in one step, so that another thread may read the front while it changes.
        self.plans: Callable[[], Plans] = partial(blank_plans, 0)
        self.keys = np.zeros(0, complex)  # Of those rows, rising.
        self.margins = np.zeros(0)  # By row of the store: on arrival, or infinite once taken.
        self.stairs = Stairs(np.zeros((4096, 2)), np.zeros((case.fleet + 1, 2), dtype=np.int64))

    def holds(self, plans: Plans) -> np.ndarray:
        if not len(self.rows):
            return np.zeros(len(plans), bool)
        places = np.searchsorted(self.keys, _sort_keys(plans)).clip(max=len(self.rows) - 1)
        held = self.store.take(self.rows[places])
        same = (held["lines"]["serving"] == plans["lines"]["serving"]).all(axis=1)
        same &= (self._genes(held) == self._genes(plans)).all(axis=1)
        return same & (held["travel_time"] == plans["travel_time"])

    def put(self, plans: Plans, margins: np.ndarray) -> None:
        """Keep those of the front's plans and these that no other dominates."""
        if self._used + len(plans) > len(self.store):
            self._make_room(len(plans))
        order = np.lexsort((plans["deviation"], plans["travel_time"], plans["total"]))
        rows, keys = self._used + np.arange(len(plans)), _sort_keys(plans)[order]
        plans.take(order, out=self.store[self._used : self._used + len(plans)], mode="clip")
        self.margins[rows], self._used = margins[order], self._used + len(plans)
        places = np.searchsorted(self.keys, keys, side="right")
        rows, keys = np.insert(self.rows, places, rows), np.insert(self.keys, places, keys)
        kept = np.empty(len(rows), np.int64)
        while (count := dominance.sift(self._rules, self.store, rows, kept, self.stairs)) < 0:
            self.stairs = self.stairs._replace(points=np.zeros((2 * len(self.stairs.points), 2)))
        self.rows, self.keys = rows[kept[:count]], keys[kept[:count]]
        self.plans = cache(partial(self.store.take, self.rows))

    def _make_room(self, count: int) -> None:
        used = len(self.rows)
        store = blank_plans(max(_LEAST_ROOM, 2 * (used + count)))
        margins = np.empty(len(store))
        if used:
            self.store.take(self.rows, out=store[:used], mode="clip")
            margins[:used] = self.margins[self.rows]
        self.store, self.margins, self.rows, self._used = store, margins, np.arange(used), used


class Archive:
    """`gains` counts its real changes.

    A copy holds its plans compressed until they are read, since pymoo's `save_history` makes one
    in every generation.
    """

    def __init__(self, case: Case) -> None:
        self.case = case
        self.gains = 0
        self.greatest_gain = 0.0  # The furthest beyond the front that a plan was, since reset.
        self._packed = 0, zlib.compress(b"")

    def __getstate__(self) -> dict[str, Any]:
        state = dict(vars(self))
        if state.pop("_shelf", None) is not None:
            plans = self.plans
            columns = used_bytes(plans, self.case.stations).T  # Neighbouring plans are alike.
            state["_packed"] = len(plans), zlib.compress(columns.tobytes(), 1)
        return state

    @cached_property
    def _shelf(self) -> _Shelf:
        count, packed = self._packed
        plans, shelf = blank_plans(count), _Shelf(self.case)
        columns = used_bytes(plans, self.case.stations).T
        columns[:] = np.frombuffer(zlib.decompress(packed), np.uint8).reshape(columns.shape)
        if count:
            shelf.put(plans, np.zeros(count))
        return shelf

    @property
    def plans(self) -> Plans:
        """By total and then travel time. A change replaces the array, and never alters it."""
        return self._shelf.plans()

    @property
    def size(self) -> int:
        return len(self._shelf.rows)

    @property
    def line_sets(self) -> int:
        """About how many there are, in a front too large to go through each time."""
        rows = self._shelf.rows
        return len(set(self.case.keys(self._shelf.store.take(rows[:: 1 + len(rows) // 8000]))))

    @property
    def stairs(self) -> Stairs:
        return self._shelf.stairs

    def margins(self, plans: Plans) -> np.ndarray:
        """How far each plan is from the front, as a share; below 0 for one beyond it."""
        margins = np.empty(len(plans))
        dominance.fill_margins(plans, self.stairs, margins)
        return margins

    def add(self, plans: Plans) -> None:
        margins = self.margins(plans)
        news = margins < -SAME
        if len(ties := np.flatnonzero(abs(margins) <= SAME)):
            news[ties] = ~self._shelf.holds(plans.take(ties))
        if not news.any():
            return
        self.gains += bool(margins.min() < -SAME)
        self.greatest_gain = max(self.greatest_gain, -margins.min())
        self._shelf.put(plans.take(np.flatnonzero(news)), margins[news])

    def newcomers(self, most: int, least_gain: float) -> Plans:
        """Of the plans not taken before, those that came furthest beyond the front.

        Those that are taken for a gain can be taken once more, with a `least_gain` of 0.
        """
        shelf = self._shelf
        rows = shelf.rows[shelf.margins[shelf.rows] <= -least_gain + SAME]
        rows = rows[np.argsort(shelf.margins[rows], kind="stable")[:most]]
        shelf.margins[rows] = (
            shelf.margins[rows].clip(min=-least_gain / 2) if least_gain else np.inf
        )
        return shelf.store.take(rows)

    def draw(self, count: int, rng: np.random.Generator) -> Plans:
        """Random plans of the front. Each total is as likely, however many plans it has."""
        totals = self._shelf.keys.real
        drawn = rng.choice(np.unique(totals), count)
        places = rng.integers(np.searchsorted(totals, drawn), np.searchsorted(totals, drawn + 1))
        return self._shelf.store.take(self._shelf.rows[places])

    def corners(self) -> Plans:
        """Of the plans with the most vehicles: the best in deviation, and in travel time."""
        totals = self._shelf.keys.real
        return self._shelf.store.take(self._shelf.rows[[-1, np.searchsorted(totals, totals[-1])]])

    def plans_of(self, plan: Plans) -> Plans:
        """The archive's plans with the same line set as the one given."""
        own, wanted = (
            each["lines"]["serving"][:, : self.case.stations] for each in (self.plans, plan)
        )
        return self.plans.take(np.flatnonzero((own == wanted).all(axis=1)))

    @property
    def least_total(self) -> int:
        """The fewest vehicles worth trying. Well below the front's, a load limit lets none by."""
        if self.case.corridor.settings.load_limit is None or not self.size:
            return 0
        return max(0, int(self._shelf.keys[0].real * (1 - self.case.params.below_front_share)))

    def objectives(self) -> np.ndarray:
        return np.column_stack([self.plans[name] for name in ("travel_time", "deviation", "total")])

    @cached_property
    def _corner(self) -> tuple[float, float]:
        """Of the hypervolume's box: a little beyond the smallest plan, about the slowest."""
        smallest = self.case.smallest.copy()
        evaluate(self.case, smallest)
        return 1.1 * smallest["travel_time"][0], 1.1 * smallest["deviation"][0]

    def hypervolume(self) -> float:
        """As a share of a box that reaches from 0 to that corner, and one beyond the fleet."""
        return dominance.mean_area(self.stairs, *self._corner)
