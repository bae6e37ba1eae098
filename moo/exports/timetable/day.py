"""Every line's starts through a day: each period is staggered in turn, outwards from a peak."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from moo.exports.feed_details import Hours
from moo.exports.spells import Spell
from moo.exports.timetable.joins import Run, Stint
from moo.exports.timetable.stagger import Choices, stagger, usual_choices
from moo.exports.timetable.trips import Rota, Start, Trip, list_trips

_MOST_TRIES = 3


@dataclass(frozen=True)
class Stretch:
    """Hours of unchanging service: a spell, or several that differ only in their riders."""

    spell: Spell
    hours: Hours
    rotas: list[Rota]
    usual: list[Choices]

    def starts(self, choices: Sequence[Choices]) -> dict[Rota, Start]:
        corridor, vehicles = self.spell.corridor, self.spell.plan.vehicles
        found = stagger(corridor, self.rotas, choices, self.hours.seconds, vehicles)
        return dict(zip(self.rotas, found, strict=True))

    def trips_alone(self) -> list[Trip]:
        """As if it were all the day."""
        return list_trips([(self.hours, self.starts(self.usual))])


def stretches_of(spells: Sequence[Spell]) -> list[Stretch]:
    found: list[Stretch] = []
    for spell in spells:
        hours, rotas = spell.hours, [Rota.of(spell.corridor, line) for line in spell.plan.lines]
        if found and found[-1].hours.closes == hours.opens and _same(found[-1].rotas, rotas):
            last = found.pop()
            spell, hours = last.spell, replace(hours, opens=last.hours.opens)
        # A day's hours are not the user's to lengthen, so a rare line may miss a period.
        usual = usual_choices(rotas, hours.seconds, both_ends=spell.name is None)
        found.append(Stretch(spell, hours, rotas, usual))
    return found


def _same(ones: Sequence[Rota], others: Sequence[Rota]) -> bool:
    def service(rota: Rota) -> tuple[Any, ...]:
        return rota.line.label, rota.line.vehicles, rota.headway, rota.calls

    return [*map(service, ones)] == [*map(service, others)]


def ways_through(stretches: Sequence[Stretch]) -> Iterator[list[Trip]]:
    """A few lists of the day's trips. The period that each settles first has the most freedom."""
    runs = _runs(stretches)
    places = range(len(stretches))
    busiest = sorted(places, key=lambda at: -stretches[at].spell.plan.vehicles)
    for first in busiest[: _MOST_TRIES if runs else 1]:
        starts: dict[int, dict[Rota, Start]] = {}
        for at in (*places[first:], *reversed(places[:first])):
            choices = [
                runs[rota].choices(at, _settled(starts, rota)) if rota in runs else usual
                for rota, usual in zip(stretches[at].rotas, stretches[at].usual, strict=True)
            ]
            starts[at] = stretches[at].starts(choices)
        yield list_trips([(stretches[at].hours, starts[at]) for at in places])


def _settled(starts: dict[int, dict[Rota, Start]], line: Rota) -> dict[int, Start]:
    return {
        at: start
        for at, lines in starts.items()
        for rota, start in lines.items()
        if rota.line.label == line.line.label
    }


def _runs(stretches: Sequence[Stretch]) -> dict[Rota, Run]:
    """For each rota whose line runs on from the period before, or into the one after."""
    peak = max(stretch.spell.plan.vehicles for stretch in stretches)
    chains: list[dict[int, tuple[Rota, Choices]]] = []
    running: dict[tuple[str, int], dict[int, tuple[Rota, Choices]]] = {}
    for at, stretch in enumerate(stretches):
        for rota, usual in zip(stretch.rotas, stretch.usual, strict=True):
            chain = running.pop((rota.line.label, stretch.hours.opens), {})
            if not chain:
                chains.append(chain)
            chain[at] = rota, usual
            running[rota.line.label, stretch.hours.closes] = chain

    def stint(at: int, rota: Rota, usual: Choices) -> Stint:
        stretch = stretches[at]
        tight = stretch.spell.plan.vehicles + len(stretch.rotas) > peak
        return Stint.of(rota, stretch.hours, usual, tight)

    runs: dict[Rota, Run] = {}
    for chain in chains:
        if len(chain) > 1:
            run = Run({at: stint(at, *each) for at, each in chain.items()})
            runs |= {rota: run for rota, _ in chain.values()}
    return runs
