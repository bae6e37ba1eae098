"""A timetable in a few sentences, for the terminal and the workbook, and as JSON."""

from collections import Counter, defaultdict
from typing import Any

from moo.exports.calls import DIRECTIONS
from moo.exports.feed_details import clock
from moo.exports.spells import rare_lines
from moo.exports.timetable import Timetable
from moo.exports.timetable.changes import changes_facts, changes_notices, changes_text
from moo.exports.timetable.overtaking import Overtaking
from moo.exports.timetable.trips import HALF_MINUTE
from moo.reports.baseline import is_one_way
from moo.reports.terminal import counted
from moo.runs.evaluation import Evaluation
from problems.domain.corridor import Corridor
from problems.inputs.tables.names import listed

_MOST_PAIRS = 6


def timetable_report(timetable: Timetable, corridor: Corridor, plan: Evaluation) -> list[str]:
    rows = [size_text(timetable, plan)]
    for text in (changes_text(timetable, corridor, plan), overtaking_text(timetable, corridor)):
        rows += [*text[:1], *(f"  {detail}" for detail in text[1:])]
    return rows


def size_text(timetable: Timetable, plan: Evaluation) -> str:
    trips, blocks = counted(len(timetable.trips), "trip"), len(timetable.blocks.by_id)
    return (
        f"{trips} from {timetable.hours}; {counted(blocks, 'block')} for the plan's "
        f"{'peak of ' * timetable.is_a_day}{counted(plan.vehicles, 'vehicle')}."
    )


def overtaking_text(timetable: Timetable, corridor: Corridor) -> list[str]:
    """The count, and then a row for each of the commonest pairs of lines."""
    if not timetable.overtakings:
        return ["No vehicle overtakes another."]
    places: dict[str, Counter[str]] = defaultdict(Counter)
    for each in timetable.overtakings:
        one, other = each.passing.label, each.passed.label
        passed = f"an earlier {other}" if one == other else other
        pair = f"{one} passes {passed} going {DIRECTIONS[each.passing.way]}"
        places[pair][place_text(each, corridor)] += 1
    pairs = sorted(places.items(), key=lambda item: -item[1].total())
    rows = [
        f"{pair}, {counted(where.total(), 'time')}: "
        + listed((place for place, _ in where.most_common()), 3)
        for pair, where in pairs[:_MOST_PAIRS]
    ]
    if rest := sum(where.total() for _, where in pairs[_MOST_PAIRS:]):
        rows.append(f"and {rest:,} more between other lines")
    count = counted(len(timetable.overtakings), "overtaking")
    return [f"{count}. The plan's figures assume that there is room to pass.", *rows]


def place_text(overtaking: Overtaking, corridor: Corridor) -> str:
    after, before = (corridor.stations[n - 1].name for n in (overtaking.after, overtaking.before))
    return f"at {after}" if overtaking.after == overtaking.before else f"from {after} to {before}"


def timetable_notices(timetable: Timetable, plan: Evaluation) -> list[str]:
    notices = rare_lines(timetable.spells)
    if loose := [trip for trip in timetable.trips if trip not in timetable.blocks.of_trip]:
        lines = [line for line in plan.lines if any(trip.label == line.label for trip in loose)]
        why = " One-way lines do not bring their vehicles back." * any(map(is_one_way, lines))
        notices.append(
            f"No vehicle is left for {len(loose):,} of the {len(timetable.trips):,} trips, on "
            f"{listed(line.label for line in lines)}, so they are in no block. "
            "With no empty running, this timetable "
            f"takes {timetable.blocks.needed:,} vehicles, and the plan has {plan.vehicles:,}.{why}"
        )
    odd = {t.label for t in timetable.trips if t.rota.is_published and t.leaves % HALF_MINUTE}
    if tight := [line.label for line in plan.lines if line.label in odd]:
        notices.append(
            f"Some trips of {listed(tight)} do not leave on a whole or half minute, since the "
            "vehicles have too little time to spare, or the periods would not join."
            if timetable.is_a_day
            else f"The trips down of {listed(tight)} do not leave on a whole or half minute, since "
            "the vehicles have too little time to spare."
        )
    return [*notices, *changes_notices(timetable, plan)]


def timetable_facts(timetable: Timetable) -> dict[str, Any]:
    """What `--json` prints."""
    return {
        "from": clock(timetable.hours.opens),
        "to": clock(timetable.hours.closes),
        "trips": len(timetable.trips),
        "blocks": len(timetable.blocks.by_id),
        "trips_in_no_block": len(timetable.trips) - len(timetable.blocks.of_trip),
        **(changes_facts(timetable) if timetable.is_a_day else {}),
        "overtakings": [
            {
                "time": clock(each.time),
                "direction": DIRECTIONS[each.passing.way],
                "trip": each.passing.id,
                "passes": each.passed.id,
                "from_stop": each.after,
                "to_stop": each.before,
            }
            for each in timetable.overtakings
        ],
    }
