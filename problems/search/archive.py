"""The unbounded archive: every feasible plan offered that no other dominates."""

import zlib
from functools import cached_property
from typing import Any

import numpy as np

from problems.compiled import dominance
from problems.compiled.plans import blank_plans, join, used_bytes
from problems.compiled.records import Plans, Stairs
from problems.domain.tolerances import SAME
from problems.search.case import Case
from problems.search.evaluate import evaluate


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
        state = {name: value for name, value in vars(self).items() if name != "stairs"}
        if (plans := state.pop("plans", None)) is not None:
            columns = used_bytes(plans, self.case.stations).T  # Neighbouring plans are alike.
            state["_packed"] = len(plans), zlib.compress(columns.tobytes(), 1)
        return state

    @cached_property
    def plans(self) -> Plans:
        """By total and then travel time. A change replaces the array, and never alters it."""
        count, packed = self._packed
        plans = blank_plans(count)
        columns = used_bytes(plans, self.case.stations).T
        columns[:] = np.frombuffer(zlib.decompress(packed), np.uint8).reshape(columns.shape)
        return plans

    @cached_property
    def stairs(self) -> Stairs:
        blank = Stairs(np.zeros((4096, 2)), np.zeros((self.case.fleet + 1, 2), dtype=np.int64))
        return self._sift(self.plans, blank)[1]

    def margins(self, plans: Plans) -> np.ndarray:
        """How far each plan is from the front, as a share; below 0 for one beyond it."""
        margins = np.empty(len(plans))
        dominance.fill_margins(plans, self.stairs, margins)
        return margins

    def add(self, plans: Plans) -> None:
        margins = self.margins(plans)
        if not (margins <= SAME).any():
            return
        self.gains += bool(margins.min() < -SAME)
        self.greatest_gain = max(self.greatest_gain, -margins.min())
        plans = join([self.plans, plans.take(np.flatnonzero(margins <= SAME))])
        kept, self.stairs = self._sift(plans, self.stairs)
        if len(kept) != len(self.plans) or kept.max() >= len(self.plans):
            self.plans = plans.take(kept)

    def _sift(self, plans: Plans, stairs: Stairs) -> tuple[np.ndarray, Stairs]:
        """The rows of the front, and the stairs filled in for it: the same, or longer ones."""
        order = np.lexsort((plans["deviation"], plans["travel_time"], plans["total"]))
        rules = self.case.record["rules"]
        while (count := dominance.sift(rules, plans, kept := order.copy(), stairs)) < 0:
            stairs = stairs._replace(points=np.zeros((2 * len(stairs.points), 2)))
        return kept[:count], stairs

    def plans_of(self, plan: Plans) -> Plans:
        """The archive's plans with the same line set as the one given."""
        own, wanted = (
            each["lines"]["serving"][:, : self.case.stations] for each in (self.plans, plan)
        )
        return self.plans.take(np.flatnonzero((own == wanted).all(axis=1)))

    @property
    def least_total(self) -> int:
        """The fewest vehicles worth trying. Well below the front's, a load limit lets none by."""
        if self.case.corridor.settings.load_limit is None or not len(self.plans):
            return 0
        return max(0, int(self.plans["total"][0] * (1 - self.case.params.below_front_share)))

    def objectives(self) -> np.ndarray:
        return np.column_stack([self.plans[name] for name in ("travel_time", "deviation", "total")])

    def corner(self) -> np.ndarray:
        """Of the hypervolume's box: a little beyond the smallest plan, about the slowest."""
        smallest = self.case.smallest.copy()
        evaluate(self.case, smallest)
        figures = [smallest["travel_time"][0], smallest["deviation"][0]]
        return np.array([*(1.1 * np.array(figures)), self.case.fleet + 1])
