"""The line sets that the local search has yet to explore, nearest the front first."""

import heapq
from itertools import count

import numpy as np

from problems.compiled.plans import join
from problems.compiled.records import OVER_CAPACITY, PlanRecord, Plans
from problems.domain.tolerances import SAME
from problems.search.archive import Archive


class Intake:
    """Where the results of climbs and walks go."""

    def __init__(self, archive: Archive) -> None:
        self.archive = archive

    def note(self, plans: Plans) -> None:
        pass

    def offer(self, plans: Plans) -> None:
        """Note and archive them, but for those over capacity."""
        plans = plans.take(np.flatnonzero(plans["fitness"] < OVER_CAPACITY))
        self.note(plans)
        self.archive.add(plans)


class Agenda(Intake):
    def __init__(self, archive: Archive) -> None:
        super().__init__(archive)
        self.explored: set[bytes] = set()
        self._heap: list[tuple[float, int, bytes, bytes]] = []
        self._listed: dict[bytes, float] = {}
        self._order = count()

    def note(self, plans: Plans) -> None:
        margins = self.archive.margins(plans).tolist()
        furthest = self.archive.case.params.agenda_margin
        for row, key in enumerate(self.archive.case.keys(plans)):
            if key not in self.explored and margins[row] < self._listed.get(key, furthest):
                self._listed[key] = margins[row]
                entry = (margins[row], next(self._order), key, plans[row].tobytes())
                heapq.heappush(self._heap, entry)

    def take(self, most: int, within: float) -> Plans:
        """A plan from each of the next few sets. The front moves, so margins are checked again."""
        batch: list[Plans] = []
        while self._heap and self._heap[0][0] <= within and len(batch) < most:
            listed, _, key, raw = heapq.heappop(self._heap)
            if key in self.explored or self._listed.get(key) != listed:
                continue
            plan = np.frombuffer(bytearray(raw), PlanRecord.dtype)
            if self.archive.margins(plan)[0] > max(listed, 0) + SAME:
                del self._listed[key]
                self.note(plan)
            else:
                self.explored.add(key)
                batch.append(plan)
        return join(batch)
