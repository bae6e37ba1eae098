"""Following each gain along the front, by trying the neighbours of the plans that made it."""

import numpy as np

from problems.compiled.plans import join, reseed
from problems.compiled.records import Plans
from problems.search.archive import Archive
from problems.search.spread import spread, spread_services


class Spreading:
    def __init__(self, archive: Archive, rng: np.random.Generator) -> None:
        self._archive, self._case, self._rng = archive, archive.case, rng
        self._ranges: set[tuple[bytes, int]] = set()  # Line sets, each with a range of totals.
        self._finished: set[float] = set()  # Plans, known by their travel times.

    def follow(self) -> bool:
        """Spread some real gains. False if there are none left.

        At much the same total, a line set's plans gain by much the same stops. So one stands for all.
        """
        case, params = self._case, self._case.params
        plans = self._archive.newcomers(params.spread_batch, params.spread_gain)
        ranges = plans["total"] // (1 + case.fleet // params.ranges_a_fleet)
        keys = zip(case.keys(plans), ranges.tolist(), strict=True)
        firsts = {key: row for row, key in [*enumerate(keys)][::-1] if key not in self._ranges}
        self._ranges.update(firsts)
        self._try(plans, plans.take(list(firsts.values())))
        return len(plans) > 0

    def polish(self) -> bool:
        """Try every neighbour of some plans. False if all the front's have had that."""
        plans = self._archive.newcomers(self._case.params.polish_batch, 0.0)
        rows = [row for row, key in enumerate(plans["travel_time"].tolist()) if key not in self._finished]
        self._try(plans.take(rows), plans.take(rows))
        return len(plans) > 0

    def _try(self, served: Plans, moved: Plans) -> None:
        archive, case = self._archive, self._case
        self._finished.update(moved["travel_time"].tolist())
        services = spread_services(case, served, archive.stairs)
        archive.add(join([services, spread(case, reseed(moved, self._rng), archive.stairs)]))
