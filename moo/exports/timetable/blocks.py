"""Blocks: the trips that one vehicle works, one after another, with no empty running."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from moo.exports.timetable.trips import Trip
from moo.reports.baseline import is_one_way

Block = list[Trip]


@dataclass(frozen=True)
class Blocks:
    """`needed` is the vehicles that it takes to chain every trip.

    Where that is more than the plan has, the shortest blocks are left out.
    """

    by_id: dict[str, Block]
    needed: int

    @cached_property
    def of_trip(self) -> dict[Trip, str]:
        return {trip: id for id, block in self.by_id.items() for trip in block}


def chain(trips: Sequence[Trip], vehicles: int) -> Blocks:
    """At most so many blocks. A vehicle keeps to its line, unless the lines must share."""
    apart = {label: _fewest_blocks(own) for label, own in _by_line(trips).items()}
    blocks = [block for own in apart.values() for block in own]
    if len(blocks) > vehicles:
        blocks = _fewest_blocks(trips)
    needed = len(blocks)
    if needed > vehicles:
        # First the lines that have the vehicles they need, and then the longest of the rest.
        able = {
            label
            for label, own in apart.items()
            if label and len(own) <= max(t.rota.line.vehicles for block in own for t in block)
        }
        blocks = [block for own in apart.values() for block in own]
        blocks.sort(key=lambda block: (block[0].label not in able, -len(block)))
        del blocks[vehicles:]
    return _numbered(blocks, needed)


def chain_day(trips: Sequence[Trip], peak: int) -> Blocks:
    """A block for every trip. Lines share vehicles only if that saves some beyond the `peak`."""
    blocks = [block for own in _by_line(trips).values() for block in _busy_blocks(own)]
    if len(blocks) > max(peak, len(first_trips(trips))):
        blocks = _busy_blocks(trips)
    return _numbered(blocks, len(blocks))


def first_trips(trips: Iterable[Trip]) -> list[Trip]:
    """Those that find no vehicle waiting, in order, if all the lines share."""
    return [block[0] for block in _fewest_blocks(trips)]


def most_at_once(trips: Iterable[Trip]) -> tuple[int, int]:
    """The most vehicles that are on a trip or resting after one, and when that first is."""
    events = sorted(e for t in trips for e in ((t.begins, 1), (t.ends + t.rota.rest, -1)))
    counts = [*accumulate(step for _, step in events)]
    return max(counts), max(0, events[counts.index(max(counts))][0])


def _by_line(trips: Iterable[Trip]) -> dict[str | None, list[Trip]]:
    """One-way lines go together."""
    groups: dict[str | None, list[Trip]] = defaultdict(list)
    for trip in trips:
        groups[None if is_one_way(trip.rota.line) else trip.label].append(trip)
    return groups


def _numbered(blocks: list[Block], needed: int) -> Blocks:
    blocks = sorted(blocks, key=lambda block: block[0].leaves)
    return Blocks({f"B{number}": block for number, block in enumerate(blocks, 1)}, needed)


def _busy_blocks(trips: Sequence[Trip]) -> list[Block]:
    """As few as `_fewest_blocks`, whose vehicles would all take turns to idle between the peaks.

    Each trip takes its own line's vehicle that came in last, so that spare ones stay parked. If
    there is none, it takes the one that has waited longest, and first one that is yet to work.
    """
    blocks: list[Block] = []
    waiting: dict[tuple[int, int], list[tuple[float, int]]] = defaultdict(list)
    for number, trip in enumerate(first_trips(trips)):
        blocks.append([])
        waiting[trip.calls[0].stop, trip.way].append((-math.inf, number))
    for trip in sorted(trips, key=lambda trip: trip.begins):
        here = waiting[trip.calls[0].stop, trip.way]
        ready = [each for each in here if each[0] <= trip.begins]
        own = [(time, n) for time, n in ready if blocks[n] and blocks[n][-1].label == trip.label]
        _, number = taken = max(own) if own else min(ready)
        here.remove(taken)
        blocks[number].append(trip)
        waiting[trip.calls[-1].stop, 1 - trip.way].append((trip.ends + trip.rota.rest, number))
    return blocks


def _fewest_blocks(trips: Iterable[Trip]) -> list[Block]:
    """Each trip takes the vehicle that has waited longest to turn back at its first stop."""
    blocks: list[Block] = []
    waiting: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
    for trip in sorted(trips, key=lambda trip: trip.begins):
        here = waiting[trip.calls[0].stop, trip.way]
        if here and here[0][0] <= trip.begins:
            _, number = heapq.heappop(here)
        else:
            number = len(blocks)
            blocks.append([])
        blocks[number].append(trip)
        there = waiting[trip.calls[-1].stop, 1 - trip.way]
        heapq.heappush(there, (trip.ends + trip.rota.rest, number))
    return blocks
