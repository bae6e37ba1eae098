"""`moo export`."""

from pathlib import Path
from typing import Any

import click

from moo.commands import options
from moo.exports.feed_details import ROUTE_TYPES
from moo.exports.formats import FORMATS
from moo.reports.terminal import explaining_compilation, show, show_json, tell_notices
from problems.domain.errors import InputError

_PATH = click.Path(path_type=Path)


@click.command()
@click.option(
    "--format",
    "form",
    type=click.Choice(list(FORMATS), case_sensitive=False),
    help="A workbook, a feed, or a file for a GIS.  [default: by --out, else xlsx]",
)
@click.option("--out", type=_PATH, metavar="FILE", help="[default: plan-ID.xlsx, .zip or .geojson]")
@click.option("--force", is_flag=True, help="Overwrite the file if it exists.")
@click.option(
    "--timetable", "every_trip", is_flag=True, help="List every trip, with blocks and overtakings."
)
@options.run
@options.weights
@options.filters
@options.robust
@click.option(
    "--plan", "own", multiple=True, metavar='"LINE…"', help="A plan of your own, or baseline."
)
@click.option("--corridor", "source", metavar="C", help="With --plan, in place of a run.")
@options.as_json
@click.option(
    "--coordinates", type=_PATH, metavar="FILE", help="GTFS, GeoJSON: station, lat and lon."
)
@click.option("--agency", metavar="NAME", help="GTFS: the operator.  [default: the corridor]")
@click.option("--agency-url", metavar="URL", help="GTFS: its site.  [default: https://example.com]")
@click.option("--timezone", metavar="ZONE", help="GTFS: as in Europe/Lisbon.  [default: Etc/UTC]")
@click.option(
    "--route-type", type=click.Choice(list(ROUTE_TYPES)), help="GTFS.  [default: by vehicle]"
)
@click.option("--days", metavar="DAYS", help="GTFS: as in sat,sun.  [default: mon-fri]")
@click.option("--start-date", metavar="YYYY-MM-DD", help="GTFS: first day.  [default: today]")
@click.option("--end-date", metavar="YYYY-MM-DD", help="GTFS: last day.  [default: a year on]")
@click.option(
    "--from", metavar="HH:MM", help="Departures start.  [default: 07:00, or a day's start]"
)
@click.option("--to", metavar="HH:MM", help="Departures end.  [default: 09:00, or a day's end]")
def export(
    form: str | None,
    out: Path | None,
    force: bool,
    every_trip: bool,
    folder: Path | None,
    weights: str,
    own: tuple[str, ...],
    source: str | None,
    as_json: bool,
    **rest: Any,
) -> None:
    """Write a plan as a workbook, a GTFS feed or GeoJSON.

    The plan is the one that `moo pick` gives with the same options, or your own:

    \b
      moo export --format xlsx --max-vehicles 70
      moo export --format gtfs --plan "1-23x58 1,8,11,15,23x18"
      moo export --out plan.geojson
      moo export --timetable --from 06:00 --to 09:00
    """
    from moo.exports.exporting import write_plan
    from moo.exports.timetable.report import timetable_report
    from moo.reports.plan_report import heading
    from moo.reports.service_table import service_table
    from moo.runs.day_evaluation import DayEvaluation

    if len(own) > 1:
        raise InputError("Give --plan once, with all of its lines in one pair of quotes.")
    text = own[0] if own else None
    with explaining_compilation():
        done = write_plan(folder, weights, text, source, form, out, every_trip, force, rest)
    plan, timetable = done.plan, done.timetable
    if done.run is not None and not own and rest["id"] is None:
        options.tell_of_other_weights(done.run)
    # The limits are for new plans, and today's service need not keep them.
    faults = [] if done.today else plan.violations
    tell_notices([*done.notices, *(f"Not feasible: {fault}." for fault in faults)])
    if as_json:
        show_json(done.to_dict())
    else:
        title = heading(plan.corridor, plan.settings)
        title += "" if plan.id is None else f", plan {plan.id}"
        report = [] if timetable is None else timetable_report(timetable, done.corridor, plan)
        if isinstance(plan, DayEvaluation):
            report = ["", *service_table(plan, done.today), "", *report]
        show([title, "The baseline" if done.today else plan.plan, *report, f"Wrote {done.file}"])
