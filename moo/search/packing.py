"""Local search among plans whose lines all run at the minimum frequency.

The front drops most at the total where a line first becomes affordable. There a line's stops are
a knapsack: its cycle must fit its vehicles. Single moves seldom find the best packing, so this
search steps a line up or down by one vehicle, and packs it again.
"""

import numpy as np

from moo.search.agenda import Agenda
from moo.search.control import Control
from problems.compiled.plans import join, reseed
from problems.compiled.records import TOWARDS_FRONT, Plans
from problems.search.archive import Archive
from problems.search.climb import Style, allocate, climb
from problems.search.evaluate import evaluate
from problems.search.repair import tightened
from problems.search.squeeze import squeeze

_LEANINGS = (0.0, 1.0)
_ANY_SWAP = Style.HOLD_SERVICE | Style.FAR_SHIFTS


def tight_plans(archive: Archive, rng: np.random.Generator) -> Plans:
    """Some plans of the front with a line at the minimum frequency, the tightest mostly first."""
    if not archive.size:
        return archive.plans
    case, plans = archive.case, archive.draw(archive.case.params.tight_draws, rng)
    least = tightened(case, join([plans]))
    tight = case.allocator.shares_a_service(plans, least) & (plans["lines"]["count"] > 1)
    order = np.argsort(rng.exponential(2 + plans["total"] - least["total"]), kind="stable")
    return plans.take(order[tight[order]])


class Packing:
    def __init__(self, agenda: Agenda, control: Control, rng: np.random.Generator) -> None:
        self._agenda, self._control, self._rng = agenda, control, rng
        self._archive, self._case = agenda.archive, agenda.archive.case
        self._visited: set[bytes] = set()

    def starts(self, plans: Plans, within: float, most: int) -> Plans:
        """Of the plans' line sets at their minimum, the nearest the front that are new."""
        plans = self._unvisited(tightened(self._case, self._unvisited(plans)))
        evaluate(self._case, plans)
        margins = self._archive.margins(plans)
        return plans.take(np.argsort(margins, kind="stable")[: min(most, (margins < within).sum())])

    def _unvisited(self, plans: Plans) -> Plans:
        rows = {key: row for row, key in enumerate(self._keys(plans)) if key not in self._visited}
        return plans.take(list(rows.values()))

    def _keys(self, plans: Plans) -> list[bytes]:
        keys, genes = self._case.keys(plans), self._case.allocator.tight_genes(plans)
        return [*map(bytes.__add__, keys, map(bytes, genes))] if genes.size else keys

    def improve(self, plans: Plans) -> None:
        """Step from each start, and on from its best result while that is nearer the front."""
        archive = self._archive
        while len(plans) and not self._control.must_stop():
            self._visited.update(self._keys(plans))
            self._repack(plans)
            parents, children = self._step(plans)
            own, margins = archive.margins(plans), archive.margins(children)
            self._agenda.offer(children)
            onward = []
            for parent in np.unique(parents):
                family = np.flatnonzero(parents == parent)
                best = family[margins[family].argmin()]
                if margins[best] < own[parent]:
                    onward.append(best)
            plans = self.starts(children.take(onward), np.inf, len(onward))

    def _repack(self, plans: Plans) -> None:
        """With no room for a further stop, a line can only swap one for another, however far."""
        case = self._case
        near = np.flatnonzero(self._archive.margins(plans) < case.params.packing_margin)
        leanings = (*_LEANINGS, TOWARDS_FRONT)
        packed = reseed(plans.take(near.repeat(len(leanings))), self._rng)
        packed["leaning"] = np.tile(leanings, len(near))
        climb(case, packed, case.climb_work, _ANY_SWAP, self._archive.stairs)
        self._agenda.offer(packed)

    def _step(self, plans: Plans) -> tuple[np.ndarray, Plans]:
        """Each line with a vehicle fewer and one more, for each leaning; and each one's parent."""
        case = self._case
        parents, lines = np.nonzero(case.allocator.running(plans).repeat(len(_LEANINGS), axis=0))
        lines = np.ascontiguousarray(lines)
        fewer = plans.take(parents // len(_LEANINGS))
        fewer["leaning"] = np.take(_LEANINGS, parents % len(_LEANINGS))
        more = fewer.copy()
        case.allocator.add_vehicles(more, lines, 1)
        squeeze(case, fewer, lines)
        rows = np.flatnonzero([fewer["fitness"] < np.inf, more["total"] <= case.fleet])
        children = reseed(join([fewer, more]).take(rows), self._rng)
        climb(case, children, case.climb_work, Style.HOLD_SERVICE)
        near = np.flatnonzero(self._archive.margins(children) < case.params.far_shift_margin)
        packed = children.take(near)
        climb(case, packed, case.climb_work, _ANY_SWAP)
        children[near] = packed
        allocate(case, children)
        return np.tile(parents // len(_LEANINGS), 2)[rows], children
