"""A plan as a timetable: its trips, the blocks that vehicles work, and who overtakes whom."""

from dataclasses import dataclass

from moo.exports.calls import checked_headway
from moo.exports.feed_details import Hours
from moo.exports.spells import Spell, covered, spells_of
from moo.exports.timetable.blocks import Blocks, chain, chain_day, first_trips
from moo.exports.timetable.day import Stretch, stretches_of, ways_through
from moo.exports.timetable.overtaking import Overtaking, overtakings
from moo.exports.timetable.trips import Rota, Trip
from moo.runs.evaluation import Evaluation
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError

MOST_TRIPS = 20_000


@dataclass(frozen=True)
class Timetable:
    """`trips` are in order of departure. A line has a rota for each service that it runs.

    `extra` has the first trip of each vehicle that the changes between periods add to the peak.
    """

    spells: list[Spell]
    rotas: list[Rota]
    trips: list[Trip]
    blocks: Blocks
    overtakings: list[Overtaking]
    extra: list[Trip]

    @property
    def hours(self) -> Hours:
        return covered(self.spells)

    @property
    def is_a_day(self) -> bool:
        return self.spells[0].name is not None

    def period_of(self, trip: Trip) -> str | None:
        return next(spell.name for spell in self.spells if trip.leaves < spell.hours.closes)


def make_timetable(corridor: Corridor, plan: Evaluation, hours: Hours) -> Timetable:
    """The same arguments give the same timetable."""
    spells = spells_of(corridor, plan, hours)
    _check_size(spells)
    stretches = stretches_of(spells)
    trips = _with_fewest_vehicles(stretches, plan.vehicles)
    extra = first_trips(trips)[plan.vehicles :]
    if len(stretches) == 1 or (extra and _short_anyway(stretches, plan.vehicles)):
        blocks, extra = chain(trips, plan.vehicles), []
    else:
        blocks = chain_day(trips, plan.vehicles)
    rotas = [rota for stretch in stretches for rota in stretch.rotas]
    return Timetable(spells, rotas, trips, blocks, overtakings(trips), extra)


def _check_size(spells: list[Spell]) -> None:
    count = sum(
        (bool(line.stops_up) + bool(line.stops_down)) * spell.hours.seconds / checked_headway(line)
        for spell in spells
        for line in spell.plan.lines
    )
    if count > MOST_TRIPS:
        raise InputError(
            f"This timetable would have {round(count):,} trips, and the limit is {MOST_TRIPS:,}. "
            "Bring --from and --to closer, or drop --timetable."
        )


def _with_fewest_vehicles(stretches: list[Stretch], enough: int) -> list[Trip]:
    tried = []
    for trips in ways_through(stretches):
        tried.append((len(first_trips(trips)), trips))
        if tried[-1][0] <= enough:
            break
    return min(tried, key=lambda each: each[0])[1]


def _short_anyway(stretches: list[Stretch], vehicles: int) -> bool:
    """Whether some period takes more than these by itself, so that no change is to blame."""
    return any(len(first_trips(stretch.trips_alone())) > vehicles for stretch in stretches)
