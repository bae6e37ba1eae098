"""The spells of steady service in an export: a day's periods, or one for any other plan."""

from dataclasses import dataclass, replace

from moo.exports.calls import checked_headway
from moo.exports.feed_details import Hours
from moo.runs.day_evaluation import DayEvaluation
from moo.runs.evaluation import Evaluation
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError
from problems.inputs.tables.names import listed


@dataclass(frozen=True)
class Part:
    """A period's corridor, and one hour of its plan. Without periods, the one part has no name."""

    name: str | None
    corridor: Corridor
    plan: Evaluation


@dataclass(frozen=True)
class Spell(Part):
    """A part, and the hours in which its trips leave. `number` is its period's, from 1."""

    number: int
    hours: Hours


def parts_of(corridor: Corridor, plan: Evaluation) -> list[Part]:
    if not isinstance(plan, DayEvaluation):
        return [Part(None, corridor, plan)]
    pairs = zip(corridor.by_period, plan.periods, strict=True)
    return [Part(period.name, during, period) for during, period in pairs]


def whole_day(corridor: Corridor) -> Hours | None:
    periods = corridor.periods
    return Hours(periods[0].start, periods[-1].end) if periods else None


def spells_of(corridor: Corridor, plan: Evaluation, hours: Hours) -> list[Spell]:
    """Those in which a line runs, cut to these hours."""
    spans = [Hours(period.start, period.end) for period in corridor.periods] or [hours]
    spells = [
        Spell(**vars(part), number=number, hours=span.within(hours))
        for number, (part, span) in enumerate(zip(parts_of(corridor, plan), spans, strict=True), 1)
        if part.plan.lines and span.within(hours).seconds > 0
    ]
    if not spells:
        periods = ", ".join(f"{period.name} {period.span}" for period in corridor.periods)
        raise InputError(
            f"No line runs from {hours}. The periods are {periods}. Leave out --from and --to for "
            "the whole day."
        )
    return spells


def covered(spells: list[Spell]) -> Hours:
    return Hours(spells[0].hours.opens, spells[-1].hours.closes)


def running_in(spells: list[Spell], plan: Evaluation) -> Evaluation:
    """The plan without the lines that run only at other hours."""
    labels = {line.label for spell in spells for line in spell.plan.lines}
    return replace(plan, lines=[line for line in plan.lines if line.label in labels])


def rare_lines(spells: list[Spell]) -> list[str]:
    """A notice of the lines that so short a time gives more than their share of departures."""
    rare = [
        f"{line.label} (every {line.headway_min:.1f} min{f' in {spell.name}' * bool(spell.name)})"
        for spell in spells
        for line in spell.plan.lines
        if round(checked_headway(line)) > spell.hours.seconds
    ]
    if not rare:
        return []
    fate = (
        "--from to --to leaves only once"
        if spells[0].name is None
        else "a period's exported hours leaves at most once in them,"
    )
    return [
        f"A line whose headway is longer than {fate} in each direction that it runs: "
        f"{listed(rare)}."
    ]


def hours_notices(corridor: Corridor, spells: list[Spell], asked: Hours) -> list[str]:
    """What --from and --to did to a day."""
    day = whole_day(corridor)
    if day is None or asked == day:
        return []
    if asked.within(day) == day:
        return [f"The day's periods run from {day}, so --from and --to add no trips."]
    return [
        f"Only the departures from {covered(spells)} are exported, of a day that runs from {day}. "
        "The plan and its figures are still the whole day's."
    ]
