"""`moo export`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from moo.commands import options
from moo.export.feed_details import HOURS, ROUTE_TYPES, Hours, read_feed_details, read_hours
from moo.reports.terminal import explaining_compilation, show, show_json, tell_notices
from problems.domain.errors import InputError
from problems.domain.settings import BASELINE

if TYPE_CHECKING:
    from moo.export.timetable import Timetable
    from moo.runs.evaluation import Evaluation
    from moo.runs.run import RunData
    from problems.domain.corridor import Corridor

_SUFFIXES = {"xlsx": ".xlsx", "gtfs": ".zip"}
_FILTERS = (
    "max_vehicles",
    "max_lines",
    "max_load",
    "beats_baseline",
    "id",
    "max_vehicle_km",
    "max_cost",
)
_PATH = click.Path(path_type=Path)


@click.command()
@click.option(
    "--format",
    "form",
    type=click.Choice(list(_SUFFIXES), case_sensitive=False),
    help="A workbook or a feed.  [default: gtfs if --out is a .zip, else xlsx]",
)
@click.option("--out", type=_PATH, metavar="FILE", help="[default: plan-ID.xlsx or plan-ID.zip]")
@click.option("--force", is_flag=True, help="Overwrite the file if it exists.")
@click.option(
    "--timetable", "every_trip", is_flag=True, help="List every trip, with blocks and overtakings."
)
@options.run
@options.weights
@options.filters
@click.option(
    "--plan", "own", multiple=True, metavar='"LINE…"', help="A plan of your own, or baseline."
)
@click.option("--corridor", "source", metavar="C", help="With --plan, in place of a run.")
@options.as_json
@click.option("--coordinates", type=_PATH, metavar="FILE", help="GTFS: station, lat and lon.")
@click.option("--agency", metavar="NAME", help="GTFS: the operator.  [default: the corridor]")
@click.option("--agency-url", metavar="URL", help="GTFS: its site.  [default: https://example.com]")
@click.option("--timezone", metavar="ZONE", help="GTFS: as in Europe/Lisbon.  [default: Etc/UTC]")
@click.option(
    "--route-type", type=click.Choice(list(ROUTE_TYPES)), help="GTFS.  [default: by vehicle]"
)
@click.option("--days", metavar="DAYS", help="GTFS: as in sat,sun.  [default: mon-fri]")
@click.option("--start-date", metavar="YYYY-MM-DD", help="GTFS: first day.  [default: today]")
@click.option("--end-date", metavar="YYYY-MM-DD", help="GTFS: last day.  [default: a year on]")
@click.option("--from", metavar="HH:MM", help="Departures start.  [default: 07:00]")
@click.option("--to", metavar="HH:MM", help="Departures end.  [default: 09:00]")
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
    """Write a plan as a workbook or a GTFS feed.

    The plan is the one that `moo pick` gives with the same options, or your own:

    \b
      moo export --format xlsx --max-vehicles 70
      moo export --format gtfs --plan "1-23x58 1,8,11,15,23x18"
      moo export --timetable --from 06:00 --to 09:00
    """
    from moo.export.timetable.report import timetable_facts, timetable_report
    from moo.files import write_file
    from moo.reports.plan_report import heading

    filters = {name: rest.pop(name) for name in _FILTERS}
    flags = _as_flags(rest)
    form = _checked_form(form, out, flags, every_trip)
    with explaining_compilation():
        corridor, run, plan = _choose(folder, source, own, weights, filters)
        today = bool(own) and _names_the_baseline(own[0])
        notices = [*(corridor.notices if run is None else ()), *plan.notices]
        if form == "gtfs":
            content, timetable = _feed(corridor, plan, flags, every_trip, notices)
        else:
            from moo.export.workbook import workbook

            timetable = None
            if every_trip:
                timetable = _timetable(corridor, plan, read_hours(flags), notices)
            choice = "The baseline." if today else _how_chosen(run, plan, filters)
            content = workbook(corridor, plan, run, choice, timetable, today)
    target = out or Path(("plan" if plan.id is None else f"plan-{plan.id}") + _SUFFIXES[form])
    write_file(target, content, force)
    # The limits are for new plans, and today's service need not keep them.
    tell_notices([*notices, *(f"Not feasible: {fault}." for fault in plan.violations if not today)])
    if as_json:
        trips = {} if timetable is None else {"timetable": timetable_facts(timetable)}
        show_json(plan.to_dict() | {"notices": notices, "file": str(target)} | trips)
    else:
        title = heading(plan.corridor, plan.settings)
        title += "" if plan.id is None else f", plan {plan.id}"
        report = [] if timetable is None else timetable_report(timetable, corridor, plan)
        show([title, "The baseline" if today else plan.plan, *report, f"Wrote {target}"])


def _checked_form(
    form: str | None, out: Path | None, flags: dict[str, Any], every_trip: bool
) -> str:
    form = form or ("gtfs" if out and out.suffix.lower() == ".zip" else "xlsx")
    for flag in flags if form == "xlsx" else ():
        if flag not in HOURS:
            raise InputError(f"{flag} is for a feed. Add --format gtfs, or drop it.")
        if not every_trip:
            raise InputError(
                f"{flag} needs --timetable or --format gtfs. Add one of them, or drop it."
            )
    if out is not None and out.suffix.lower() != _SUFFIXES[form]:
        raise InputError(f"--out must be a file ending in {_SUFFIXES[form]} for {form}, not {out}.")
    return form


def _names_the_baseline(text: str) -> bool:
    return text.strip().lower() == BASELINE


def _as_flags(values: dict[str, Any]) -> dict[str, Any]:
    """The options that were given, by flag."""
    return {
        "--" + name.replace("_", "-"): value
        for name, value in values.items()
        if value is not None and value is not False
    }


def _choose(
    folder: Path | None,
    source: str | None,
    own: tuple[str, ...],
    weights: str,
    filters: dict[str, Any],
) -> "tuple[Corridor, RunData | None, Evaluation]":
    from moo import api

    if len(own) > 1:
        raise InputError("Give --plan once, with all of its lines in one pair of quotes.")
    if own and (given := _as_flags(filters)):
        raise InputError(f"{next(iter(given))} picks from the front. Drop it, or drop --plan.")
    text = own[0] if own and not _names_the_baseline(own[0]) else None
    if source is None:
        run = api.load_run(folder)
        plan = api.evaluate(text, run, weights=weights) if own else run.pick(weights, **filters)
        if not own and filters["id"] is None:
            options.tell_of_other_weights(api.data_of(run))
        return run.corridor, api.data_of(run), plan
    if folder is not None:
        raise InputError("Give --corridor or --run, not both: a run holds its own corridor.")
    if not own:
        raise InputError("A corridor has no front to pick from. Add --plan, or give --run instead.")
    corridor = api.read_corridor(source)
    return corridor, None, api.evaluate(text, corridor, weights=weights)


def _how_chosen(run: "RunData | None", plan: "Evaluation", filters: dict[str, Any]) -> str:
    from moo.reports.plan_report import filters_text, format_weights
    from moo.reports.terminal import counted
    from moo.runs.verdict import overspending

    if run is None or plan.id is None:
        return "A plan given with --plan."
    on_front = run.columns["id"].index(plan.id) < len(run)
    among = f"the {counted(len(run), 'plan')}" if on_front else "the fronts of fewer lines"
    which = f"Plan {plan.id} of {among} in {run.path}"
    if filters["id"] is not None:
        return f"{which}, by its id."
    limits = f" {filters_text(plan.filters)}".rstrip()
    if filters["beats_baseline"] and (more := overspending(plan)):
        limits += f", though it {more}"
    return f"{which}: the best score at --weights {format_weights(plan.weights)}{limits}."


def _timetable(
    corridor: "Corridor", plan: "Evaluation", hours: Hours, notices: list[str]
) -> "Timetable":
    from moo.export.timetable import make_timetable
    from moo.export.timetable.report import timetable_notices

    timetable = make_timetable(corridor, plan, hours)
    notices += timetable_notices(timetable, plan)
    return timetable


def _feed(
    corridor: "Corridor",
    plan: "Evaluation",
    flags: dict[str, Any],
    every_trip: bool,
    notices: list[str],
) -> "tuple[bytes, Timetable | None]":
    from moo.export.calls import rare_lines, served_stations
    from moo.export.coordinates import with_coordinates
    from moo.export.feed import feed_notices, frequency_feed, timetable_feed
    from problems.inputs.corridor.doubts import doubtful_coordinates

    details = read_feed_details(flags, corridor.name, corridor.vehicle)
    if "--coordinates" in flags:
        served = served_stations(plan.lines)
        corridor = with_coordinates(corridor, flags["--coordinates"], served, notices)
    notices += [doubt for doubt in doubtful_coordinates(corridor) if doubt not in notices]
    notices += feed_notices(plan, details)
    if not every_trip:
        notices += rare_lines(plan.lines, details.hours.seconds)
        return frequency_feed(corridor, plan, details), None
    timetable = _timetable(corridor, plan, details.hours, notices)
    return timetable_feed(corridor, plan, details, timetable, notices), timetable
