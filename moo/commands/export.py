"""`moo export`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from moo.commands import options
from moo.export.feed_details import ROUTE_TYPES, read_feed_details
from moo.reports.terminal import explaining_compilation, show, show_json, tell_notices
from problems.domain.errors import InputError

if TYPE_CHECKING:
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
@options.run
@options.weights
@options.filters
@click.option(
    "--plan", "own", multiple=True, metavar='"LINE…"', help="A plan of your own, and not a pick."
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
@click.option("--from", metavar="HH:MM", help="GTFS: departures start.  [default: 07:00]")
@click.option("--to", metavar="HH:MM", help="GTFS: departures end.  [default: 09:00]")
def export(
    form: str | None,
    out: Path | None,
    force: bool,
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
    """
    from moo.files import write_file
    from moo.reports.plan_report import heading

    filters = {name: rest.pop(name) for name in _FILTERS}
    feed_flags = _as_flags(rest)
    form = form or ("gtfs" if out and out.suffix.lower() == ".zip" else "xlsx")
    if form == "xlsx" and feed_flags:
        raise InputError(f"{next(iter(feed_flags))} is for a feed. Add --format gtfs, or drop it.")
    if out is not None and out.suffix.lower() != _SUFFIXES[form]:
        raise InputError(f"--out must be a file ending in {_SUFFIXES[form]} for {form}, not {out}.")
    with explaining_compilation():
        corridor, run, plan = _choose(folder, source, own, weights, filters)
        notices = [*(corridor.notices if run is None else ()), *plan.notices]
        if form == "gtfs":
            content = _feed(corridor, plan, feed_flags, notices)
        else:
            from moo.export.workbook import workbook

            content = workbook(corridor, plan, run, _how_chosen(run, plan, filters))
    target = out or Path(("plan" if plan.id is None else f"plan-{plan.id}") + _SUFFIXES[form])
    write_file(target, content, force)
    tell_notices([*notices, *(f"Not feasible: {fault}." for fault in plan.violations)])
    if as_json:
        show_json(plan.to_dict() | {"notices": notices, "file": str(target)})
    else:
        which = "" if plan.id is None else f", plan {plan.id}"
        show([heading(plan.corridor, plan.settings) + which, plan.plan, f"Wrote {target}"])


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
    if source is None:
        run = api.load_run(folder)
        plan = api.evaluate(own[0], run, weights=weights) if own else run.pick(weights, **filters)
        if not own and filters["id"] is None:
            options.tell_of_other_weights(api.data_of(run))
        return run.corridor, api.data_of(run), plan
    if folder is not None:
        raise InputError("Give --corridor or --run, not both: a run holds its own corridor.")
    if not own:
        raise InputError("A corridor has no front to pick from. Add --plan, or give --run instead.")
    corridor = api.read_corridor(source)
    return corridor, None, api.evaluate(own[0], corridor, weights=weights)


def _how_chosen(run: "RunData | None", plan: "Evaluation", filters: dict[str, Any]) -> str:
    from moo.reports.plan_report import counted, filters_text, format_weights

    if run is None or plan.id is None:
        return "A plan given with --plan."
    on_front = run.columns["id"].index(plan.id) < len(run)
    among = f"the {counted(len(run), 'plan')}" if on_front else "the fronts of fewer lines"
    which = f"Plan {plan.id} of {among} in {run.path}"
    if filters["id"] is not None:
        return f"{which}, by its id."
    limits = f" {filters_text(plan.filters)}".rstrip()
    return f"{which}: the best score at --weights {format_weights(plan.weights)}{limits}."


def _feed(
    corridor: "Corridor", plan: "Evaluation", flags: dict[str, Any], notices: list[str]
) -> bytes:
    from moo.export.coordinates import with_coordinates
    from moo.export.feed import feed_notices, gtfs_feed, served_stations
    from problems.inputs.corridor.doubts import doubtful_coordinates

    details = read_feed_details(flags, corridor.name, corridor.vehicle)
    if "--coordinates" in flags:
        corridor = with_coordinates(
            corridor, flags["--coordinates"], served_stations(plan), notices
        )
    notices += [doubt for doubt in doubtful_coordinates(corridor) if doubt not in notices]
    notices += feed_notices(plan, details)
    return gtfs_feed(corridor, plan, details)
