"""A day's archive: every feasible plan offered that no other dominates."""

from collections.abc import Sequence

import moocore
import numpy as np

from problems.allocation.priced import UNFIT
from problems.compiled.plans import blank_plans, join
from problems.compiled.records import MAX_LINES, Plans
from problems.day.case import DayCase
from problems.day.losses import cheapest, losses
from problems.day.records import Days, blank_days
from problems.domain.tolerances import SLACK

_BITS = 2.0**36  # Objectives that agree to about `tolerances.SAME` are equal.


def undominated(figures: np.ndarray, ties: bool = False) -> np.ndarray:
    """The rows that no other dominates. Of equal ones the first or, with `ties`, all."""
    if len(figures) < 2:
        return np.arange(len(figures))
    fraction, exponent = np.frexp(figures)
    rounded = np.ldexp(np.rint(fraction * _BITS), exponent)
    rows = np.flatnonzero(moocore.is_nondominated(rounded, keep_weakly=True))
    if ties:
        return rows
    order = rows[np.lexsort(rounded[rows].T)]
    repeats = (rounded[order[1:]] == rounded[order[:-1]]).all(axis=1)
    return np.sort(np.delete(order, 1 + np.flatnonzero(repeats)))


def line_counts(plans: np.ndarray) -> np.ndarray:
    """Of rows of an archive: the lines that run in some period."""
    return plans["levels"].any(axis=1).sum(axis=1)


class DayArchive:
    """A row of `plans` has a day's four figures, its place in `sets`, and its levels.

    `gains` counts its changes.
    """

    def __init__(self, case: DayCase) -> None:
        self.case, self.gains = case, 0
        levels = ("levels", "i2", (len(case.periods), MAX_LINES))
        self.plans = np.zeros(0, [("figures", "f8", 4), ("set", "i8"), levels])
        self.sets = blank_plans(0)
        self._places: dict[bytes, int] = {}

    def places(self, sets: Plans) -> np.ndarray:
        """In `sets`, which gains those that are new."""
        known, keys = len(self._places), self.case.typical.keys(sets)
        places = np.array([self._places.setdefault(key, len(self._places)) for key in keys], int)
        new, first = np.unique(places, return_index=True)
        self.sets = join([self.sets, sets.take(first[new >= known])])
        return places

    def feasible(self, days: Days) -> np.ndarray:
        """By day, whether it keeps the limits on its service."""
        used = losses(days["figures"].sum(axis=1), self.case.budgets).max(axis=1)
        return (days["loss"].sum(axis=1) < UNFIT) & (used <= 1 + SLACK / 2)

    def rows(self, days: Days) -> np.ndarray:
        """The feasible ones, as rows for `add`."""
        days = days.take(np.flatnonzero(self.feasible(days)))
        rows = np.zeros(len(days), self.plans.dtype)
        rows["figures"], rows["set"] = days["figures"].sum(axis=1), self.places(days["plan"])
        rows["levels"] = days["levels"][:, : len(self.case.periods)]
        return rows

    def days(self, rows: np.ndarray, prices: np.ndarray) -> Days:
        """Rows as records, to be given services at other prices."""
        days = blank_days(len(rows))
        days["plan"], days["prices"] = self.sets.take(rows["set"]), prices
        days["levels"][:, : len(self.case.periods)] = rows["levels"]
        return days

    def add(self, parts: Sequence[np.ndarray]) -> None:
        """Of equal plans, the one with fewest lines stays, and then the one that came first."""
        plans = np.concatenate([self.plans, *parts])
        order = np.argsort(line_counts(plans), kind="stable")
        kept = np.sort(order[undominated(plans["figures"][order, :3])])
        if len(kept) and kept[-1] >= len(self.plans):
            self.plans, self.gains = plans[kept], self.gains + 1

    def offer(self, days: Days) -> None:
        """`add` feasible days, without noting the line sets of those that are dominated."""
        figures = np.vstack([self.objectives(), days["figures"].sum(axis=1)[:, :3]])
        rows = undominated(figures, ties=True) - len(self.plans)
        self.add([self.rows(days.take(rows[rows >= 0]))])

    def gaps(self, days: Days) -> np.ndarray:
        """How far each day's loss is above the least on the front, at its own prices."""
        own = (days["figures"].sum(axis=1) * days["prices"]).sum(axis=1)
        gaps = own - cheapest(self.plans["figures"], days["prices"])[1]
        return np.where(self.feasible(days), gaps, np.inf)

    def least_gaps(self, days: Days) -> np.ndarray:
        """The least gap that any service of their lines could have, within the budgets.

        A day's cheapest service may leave some of a budget, which is credited at the surcharge.
        """
        bounds = days["loss"].sum(axis=1) - days["multiplier"]
        return bounds - cheapest(self.plans["figures"], days["prices"])[1]

    def objectives(self) -> np.ndarray:
        return self.plans["figures"][:, :3]

    @property
    def size(self) -> int:
        return len(self.plans)

    def hypervolume(self) -> float:
        """As a share of a box that reaches well beyond the typical objectives."""
        corner = np.append(2 * self.case.scale[:2], 1.01 * self.case.scale[2])
        return moocore.hypervolume(self.objectives() / corner, ref=1)
