"""Blocks: the trips that one vehicle works, one after another, with no empty running."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from moo.exports.timetable.trips import Rota, Trip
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
    groups: dict[Rota | None, list[Trip]] = defaultdict(list)
    for trip in trips:
        groups[None if is_one_way(trip.rota.line) else trip.rota].append(trip)
    apart = {rota: _fewest_blocks(own) for rota, own in groups.items()}
    blocks = [block for own in apart.values() for block in own]
    if len(blocks) > vehicles:
        blocks = _fewest_blocks(trips)
    needed = len(blocks)
    if needed > vehicles:
        # First the lines that have the vehicles they need, and then the longest of the rest.
        able = {rota for rota, own in apart.items() if rota and len(own) <= rota.line.vehicles}
        blocks = [block for own in apart.values() for block in own]
        blocks.sort(key=lambda block: (block[0].rota not in able, -len(block)))
        del blocks[vehicles:]
    blocks.sort(key=lambda block: block[0].leaves)
    return Blocks({f"B{number}": block for number, block in enumerate(blocks, 1)}, needed)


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
