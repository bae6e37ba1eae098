"""Following each gain along the front, by trying the neighbours of the plans that made it."""

import numpy as np

from problems.compiled.plans import join, reseed
from problems.compiled.records import OVER_CAPACITY, TOWARDS_FRONT, Plans
from problems.search.archive import Archive
from problems.search.climb import Style, climb
from problems.search.spread import spread, spread_services


class Spreading:
    def __init__(self, archive: Archive, rng: np.random.Generator) -> None:
        self._archive, self._case, self._rng = archive, archive.case, rng
        self._climbed: set[tuple[bytes, int]] = set()  # Line sets, each with a range of totals.

    def follow(self) -> bool:
        """Take some real gains to other services, and climb from them. False if none is left."""
        archive, case, params = self._archive, self._case, self._case.params
        plans = archive.newcomers(params.spread_batch, params.spread_gain)
        if not len(plans):
            return False
        climbers = reseed(self._new_ranges(plans), self._rng)
        climbers["leaning"] = TOWARDS_FRONT
        climb(case, climbers, case.climb_work, Style.HOLD_ENDS, archive.stairs)
        climbers = climbers.take(np.flatnonzero(climbers["fitness"] < OVER_CAPACITY))
        self._new_ranges(climbers)
        archive.add(join([climbers, spread_services(case, plans, archive.stairs)]))
        return True

    def _new_ranges(self, plans: Plans) -> Plans:
        """At much the same total, a line set's plans gain by the same stops. One stands for all."""
        case, rows = self._case, []
        ranges = plans["total"] // (1 + case.fleet // case.params.ranges_a_fleet)
        for row, key in enumerate(zip(case.keys(plans), ranges.tolist(), strict=True)):
            if key not in self._climbed:
                self._climbed.add(key)
                rows.append(row)
        return plans.take(rows)

    def polish(self) -> bool:
        """Try every neighbour of some plans. False if all the front's have had that."""
        archive, case = self._archive, self._case
        plans = reseed(archive.newcomers(case.params.polish_batch, 0.0), self._rng)
        archive.add(join([each(case, plans, archive.stairs) for each in (spread, spread_services)]))
        return len(plans) > 0
