"""A plan as a timetable: its trips, the blocks that vehicles work, and who overtakes whom."""

from dataclasses import dataclass

from moo.exports.feed_details import Hours
from moo.exports.timetable.blocks import Blocks, chain
from moo.exports.timetable.overtaking import Overtaking, overtakings
from moo.exports.timetable.stagger import stagger
from moo.exports.timetable.trips import Rota, Trip, list_trips
from moo.runs.evaluation import Evaluation
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError

MOST_TRIPS = 20_000


@dataclass(frozen=True)
class Timetable:
    """`trips` are in order of departure."""

    hours: Hours
    rotas: list[Rota]
    trips: list[Trip]
    blocks: Blocks
    overtakings: list[Overtaking]


def make_timetable(corridor: Corridor, plan: Evaluation, hours: Hours) -> Timetable:
    """The same arguments give the same timetable."""
    rotas = [Rota.of(corridor, line) for line in plan.lines]
    count = sum(len(rota.calls) * hours.seconds / rota.headway for rota in rotas)
    if count > MOST_TRIPS:
        raise InputError(
            f"This timetable would have {round(count):,} trips, and the limit is {MOST_TRIPS:,}. "
            "Bring --from and --to closer, or drop --timetable."
        )
    trips = list_trips(rotas, stagger(corridor, rotas, hours.seconds, plan.vehicles), hours)
    return Timetable(hours, rotas, trips, chain(trips, plan.vehicles), overtakings(trips))
