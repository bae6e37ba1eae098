"""Runs whose plans are typed, so that a test can say just what a front holds."""

from dataclasses import replace

import moo
from moo.api import Run
from moo.runs.run import Outcome, RunData, Search
from problems.domain.plan import parse_plan
from problems.domain.rules import Rules
from problems.domain.score import DEFAULT_WEIGHTS, parse_weights

# Six patterns of `commuter`'s six stations, as a timetable would give them.
TIMETABLE = "1-6/@3 1,3,6/@2 1,6/@1 /1-6@2 /1,2,5,6@1 /2-5@1.5"


def with_baseline(corridor, plan, **settings):
    baseline = parse_plan(plan, len(corridor.stations))
    return replace(corridor, baseline=baseline).with_settings(**settings)


def typed_run(corridor, *plans, weights=DEFAULT_WEIGHTS, fewer_lines=(), **rules):
    figures = [moo.evaluate(plan, corridor) for plan in plans]
    rows = [
        vars(each) | {"id": number, "line_count": len(each.lines)}
        for number, each in enumerate(figures, 1)
    ]
    names = "id travel_time deviation vehicles line_count plan peak_load vehicle_km"
    columns = {name: [row[name] for row in rows] for name in names.split()}
    search = Search(
        "nsga3", 1, 1, 4, None, parse_weights(weights), None, Rules.parse(corridor, **rules)
    )
    outcome = Outcome(1.0, len(plans), None, False, fewer_lines=fewer_lines)
    return Run(RunData(corridor, columns, search, outcome, ()))
