"""`moo init`."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from moo.reports.terminal import plain, show, table, tell, tell_notices
from moo.shell import command
from problems.domain.errors import InputError
from problems.domain.settings import checked_number

if TYPE_CHECKING:
    from moo.starter.demand import DemandFile
    from moo.starter.parts import Starter
    from moo.starter.request import Request

_PATH = click.Path(path_type=Path)


@click.command()
@click.argument("folder", metavar="DIR", type=_PATH)
@click.option("--gtfs", type=_PATH, metavar="FEED", help="A GTFS feed: a zip or a folder.")
@click.option(
    "--route",
    "routes",
    multiple=True,
    metavar="R",
    help="A route's id or name; repeat it for more. With none, the routes are listed.",
)
@click.option("--date", "day", metavar="YYYY-MM-DD", help="The day.  [default: a typical weekday]")
@click.option("--from", "start", metavar="HH:MM", help="The period's start.  [default: 07:00]")
@click.option("--to", "end", metavar="HH:MM", help="Its end.  [default: two hours later]")
@click.option(
    "--period",
    "spans",
    multiple=True,
    metavar="NAME=HH:MM-HH:MM",
    help="A period of a whole day, in place of --from and --to; repeat it for each.",
)
@click.option(
    "--demand", type=_PATH, metavar="FILE", help="Your riders: CSV, a workbook or Parquet."
)
@click.option(
    "--demand-hours",
    "hours",
    type=float,
    metavar="H",
    help="Hours that FILE covers, unless its trips have times.",
)
@click.option(
    "--stations",
    type=_PATH,
    metavar="FILE",
    help="Without a feed, the stations' positions: km, coordinates, or a feed's stops.txt.",
)
@click.option("--force", is_flag=True, help="Overwrite a corridor's files in DIR.")
def init(
    folder: Path,
    gtfs: Path | None,
    routes: tuple[str, ...],
    day: str | None,
    start: str | None,
    end: str | None,
    spans: tuple[str, ...],
    demand: Path | None,
    hours: float | None,
    stations: Path | None,
    force: bool,
) -> None:
    """Start a corridor in DIR, from a GTFS feed, from your riders, or as a small sample."""
    from moo.files import check_target
    from moo.starter.folder import write_folder
    from moo.starter.parts import TO_CHECK, TOML
    from moo.starter.sample import sample_corridor

    if gtfs and stations:
        raise InputError("A feed has its own stations. Leave out --stations, or --gtfs.")
    if gtfs is None and demand is None:
        given = {"--route": routes or None, "--date": day, "--from": start, "--to": end}
        _refuse(
            given | {"--period": spans or None}, "a feed or a table", "--gtfs FEED or --demand FILE"
        )
        _refuse({"--demand-hours": hours, "--stations": stations}, "a table", "--demand FILE")
        starter = sample_corridor()
        files = starter.files
    elif gtfs and not routes:
        return _list_routes(gtfs)
    else:
        from moo.starter.demand import DemandFile
        from moo.starter.request import Request, parse_periods
        from problems.inputs.tables.text import read_bytes

        periods = parse_periods(spans)
        _check_periods_alone(spans, start or end, hours)
        chosen, window = (
            _day(day),
            (periods[0][1], periods[-1][2]) if spans else _window(start, end),
        )
        request = Request(routes, chosen, *window, periods, bool(start or end))
        _check_hours(demand, hours)
        riders = DemandFile(demand, read_bytes(demand), hours, day is not None) if demand else None
        check_target(folder / TOML, force)  # Before a large feed is read.
        starter = _starter(gtfs, riders, stations, request)
        files = _to_write(folder, starter, riders, stations)
    write_folder(folder, files, force)
    tell_notices(starter.notices)
    show(
        [
            f"Wrote {', '.join(sorted(files))} in {folder}.",
            *starter.summary,
            "",
            *(f"To do: {need}" for need in (*starter.needs, TO_CHECK)),
            "",
            f"Then: {command('check', '--corridor', folder)}",
            f"      {command('front', '--corridor', folder)}",
        ]
    )


def _starter(
    gtfs: Path | None, riders: "DemandFile | None", stations: Path | None, request: "Request"
) -> "Starter":
    from moo.starter.counted import counted_corridor
    from moo.starter.imported import imported_corridor
    from moo.starter.parts import USUAL
    from problems.inputs.gtfs.derive import derive
    from problems.inputs.gtfs.feed import Feed

    if gtfs is None:
        assert riders is not None
        return counted_corridor(riders, stations, request)
    window = request.day, request.start, request.end
    periods = [(start, end) for _, start, end in request.periods]
    derived = derive(Feed(gtfs), request.routes, *window, USUAL.layover_min, periods)
    return imported_corridor(derived, gtfs.resolve().name, riders, request.periods)


def _to_write(
    folder: Path, starter: "Starter", riders: "DemandFile | None", stations: Path | None
) -> dict[str, bytes]:
    """The user's demand table needs no copy if it is in its place. No input is overwritten."""
    files = dict(starter.files)
    for flag, given in (("--stations", stations), ("--demand", riders and riders.path)):
        for name in [*files]:
            if not (given and (target := folder / name).is_file() and target.samefile(given)):
                continue
            if flag == "--stations" or not riders or name != riders.name:
                raise InputError(
                    f"{flag} names {target}, which would be overwritten. Rename that file."
                )
            del files[name]
    return files


def _refuse(given: Mapping[str, object], needed: str, remedy: str) -> None:
    for flag, value in given.items():
        if value is not None:
            raise InputError(f"{flag} needs {needed}. Add {remedy}, or leave {flag} out.")


def _check_periods_alone(spans: tuple[str, ...], window: str | None, hours: float | None) -> None:
    if spans and window:
        raise InputError("--period gives each period its own hours. Leave out --from and --to.")
    if spans and hours is not None:
        raise InputError(
            "--demand-hours is for a corridor of one period. Leave it out: each period's rows are "
            "taken to cover its own hours. If they cover others, then set demand_hours under its "
            "[[period]]."
        )


def _list_routes(gtfs: Path) -> None:
    from problems.inputs.gtfs.feed import Feed
    from problems.inputs.gtfs.routes import read_routes

    rows = [(r.id, r.short_name, r.long_name, r.agency) for r in read_routes(Feed(gtfs))]
    align = "<<<<" if len({row[-1] for row in rows}) > 1 else "<<<"
    rows.insert(0, ("id", "name", "long name", "agency"))
    show(table([[plain(cell) for cell in row[: len(align)]] for row in rows], align))
    tell("Nothing is written yet. Add --route with an id or a name, once for each route.")


def _check_hours(demand: Path | None, hours: float | None) -> None:
    if hours is not None:
        if demand is None:
            raise InputError("--demand-hours needs a table. Add --demand FILE, or leave it out.")
        checked_number("--demand-hours", hours)


def _day(text: str | None) -> date | None:
    from problems.inputs.gtfs.values import parse_date

    if text is None:
        return None
    if (day := parse_date(text)) is None:
        raise InputError(f"--date cannot be {text!r}. Write year, month and day, as in 2025-03-18.")
    return day


def _window(start: str | None, end: str | None) -> tuple[int, int]:
    from problems.domain.day import DAY, clock
    from problems.inputs.gtfs.values import parse_time

    def seconds(flag: str, text: str | None, default: int) -> int:
        time = default if text is None else parse_time(text)
        if time is None or time > 2 * DAY:
            raise InputError(f"{flag} cannot be {text!r}. Write a time up to 48:00, as in 07:30.")
        return time

    first = seconds("--from", start, 7 * 3600)
    last = seconds("--to", end, min(first + 2 * 3600, 2 * DAY))
    if not 0 < last - first <= DAY:
        raise InputError(
            f"--to ({clock(last)}) must be after --from ({clock(first)}), by at most 24 hours. "
            "Past midnight, count on: 25:30 is half past one."
        )
    return first, last
