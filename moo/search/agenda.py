"""The line sets that the local search has yet to explore, nearest the front first."""

import heapq
from itertools import compress, count

import numpy as np

from problems.compiled.plans import join
from problems.compiled.records import OVER_CAPACITY, PlanRecord, Plans
from problems.domain.tolerances import SAME
from problems.search.archive import Archive

_Entry = tuple[float, int, bytes, bytes]  # A margin, the order of listing, a line set, its plan.


class Agenda:
    def __init__(self, archive: Archive) -> None:
        self.archive = archive
        self.explored: set[bytes] = set()
        self._heap: list[_Entry] = []
        self._listed: dict[bytes, float] = {}
        self._order = count()

    def note(self, plans: Plans) -> None:
        margins = self.archive.margins(plans).tolist()
        furthest = self.archive.case.params.agenda_margin
        raws = plans.view(f"V{plans.itemsize}")
        for row, key in enumerate(self.archive.case.keys(plans)):
            if key not in self.explored and margins[row] < self._listed.get(key, furthest):
                self._listed[key] = margins[row]
                entry = (margins[row], next(self._order), key, raws[row].tobytes())
                heapq.heappush(self._heap, entry)

    def offer(self, plans: Plans) -> None:
        """Note and archive the results of a climb or walk, but for those over capacity."""
        plans = plans.take(np.flatnonzero(plans["fitness"] < OVER_CAPACITY))
        self.note(plans)
        self.archive.add(plans)

    def take(self, most: int, within: float) -> Plans:
        """A plan from each of the next few sets. The front moves, so margins are checked again."""
        batch = join([])
        while len(batch) < most and (entries := self._pop(most - len(batch), within)):
            listed, _, keys, raws = zip(*entries, strict=True)
            plans = np.frombuffer(bytearray(b"".join(raws)), PlanRecord.dtype)
            passed = self.archive.margins(plans) > np.maximum(listed, 0) + SAME
            self.explored.update(compress(keys, ~passed))
            self.note(plans.take(np.flatnonzero(passed)))
            batch = join([batch, plans.take(np.flatnonzero(~passed))])
        return batch

    def _pop(self, most: int, within: float) -> list[_Entry]:
        entries: list[_Entry] = []
        while self._heap and self._heap[0][0] <= within and len(entries) < most:
            listed, _, key, _ = entry = heapq.heappop(self._heap)
            if self._listed.get(key) == listed:
                del self._listed[key]
                entries.append(entry)
        return entries
