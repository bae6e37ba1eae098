"""What the changes between a day's periods do to its timetable, in words and as JSON."""

from collections import Counter
from itertools import groupby
from typing import Any

from moo.exports.feed_details import clock
from moo.exports.timetable import Timetable
from moo.exports.timetable.blocks import most_at_once
from moo.reports.baseline import is_one_way
from moo.reports.terminal import counted
from moo.runs.evaluation import Evaluation
from problems.domain.corridor import Corridor
from problems.inputs.tables.names import listed


def changes_text(timetable: Timetable, corridor: Corridor, plan: Evaluation) -> list[str]:
    """Whether the changes take more vehicles than the peak; if so, then when, and why."""
    if len(timetable.spells) == 1 or timetable.blocks.needed > len(timetable.blocks.by_id):
        return []
    if not timetable.extra:
        return ["The changes between periods need no more vehicles than the peak."]
    rows = [
        f"The changes between periods need {counted(len(timetable.extra), 'vehicle')} more than "
        f"the peak: {timetable.blocks.needed:,} in place of {plan.vehicles:,}."
    ]
    for period, group in groupby(timetable.extra, timetable.period_of):
        trips = [*group]
        places = dict.fromkeys(corridor.stations[trip.calls[0].stop - 1].name for trip in trips)
        rows.append(
            f"{len(trips):,} more from {clock(trips[0].leaves)[:5]}, in {period}, "
            f"at {listed(places, 3)}"
        )
    most, when = most_at_once(timetable.trips)
    at_once = f"At most {most:,} are at work at once, at {clock(when)[:5]}."
    if most < timetable.blocks.needed:
        at_once += " The rest stand at a terminal, and empty running might save them."
    return [*rows, at_once]


def changes_notices(timetable: Timetable, plan: Evaluation) -> list[str]:
    notices = []
    if timetable.extra:
        needed, fleet = timetable.blocks.needed, plan.settings["fleet"]
        one_way = any(is_one_way(rota.line) for rota in timetable.rotas)
        notices.append(
            f"With no empty running, this timetable takes {needed:,} vehicles"
            + f", which is more than the fleet of {fleet:,}" * (needed > fleet >= plan.vehicles)
            + f". The plan's figures count {plan.vehicles:,} at the peak."
            + " One-way lines may not bring their vehicles back." * one_way
        )
    own = Counter(
        (each.passing.label, timetable.period_of(each.passing))
        for each in timetable.overtakings
        if each.passing.label == each.passed.label
    )
    if own:
        cases = (
            f"{label} as {period} starts ({counted(count, 'time')})"
            for (label, period), count in own.items()
        )
        notices.append(
            "Where running times shorten, trips overtake earlier ones of their own line, since "
            f"each keeps its period's times: {listed(cases)}. Periods between, with smaller steps "
            f"in run_factor{' or in riders' * bool(plan.crowding)}, would ease that."
        )
    return notices


def changes_facts(timetable: Timetable) -> dict[str, Any]:
    """What `--json` adds for a day."""
    trips = Counter(map(timetable.period_of, timetable.trips))
    most, when = most_at_once(timetable.trips)
    return {
        "periods": [
            {
                "name": spell.name,
                "from": clock(spell.hours.opens),
                "to": clock(spell.hours.closes),
                "trips": trips[spell.name],
            }
            for spell in timetable.spells
        ],
        "vehicles_needed": timetable.blocks.needed,
        "most_at_once": {"vehicles": most, "time": clock(when)},
        "extra_vehicles": [
            {
                "time": clock(trip.leaves),
                "period": timetable.period_of(trip),
                "stop": trip.calls[0].stop,
                "trip": trip.id,
            }
            for trip in timetable.extra
        ],
    }
