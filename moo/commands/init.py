"""`moo init`."""

from datetime import date
from pathlib import Path

import click

from moo.reports.terminal import plain, show, table, tell, tell_notices
from moo.shell import command
from problems.domain.errors import InputError
from problems.domain.settings import checked_number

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
    "--demand", type=_PATH, metavar="FILE", help="Your riders: CSV, a workbook or Parquet."
)
@click.option(
    "--demand-hours",
    "hours",
    type=float,
    metavar="H",
    help="Hours that FILE covers, unless its trips have times.",
)
@click.option("--force", is_flag=True, help="Overwrite a corridor's files in DIR.")
def init(
    folder: Path,
    gtfs: Path | None,
    routes: tuple[str, ...],
    day: str | None,
    start: str | None,
    end: str | None,
    demand: Path | None,
    hours: float | None,
    force: bool,
) -> None:
    """Start a corridor in DIR, from a GTFS feed or as a small sample."""
    from moo.files import check_target
    from moo.starter.folder import write_folder
    from moo.starter.parts import TO_CHECK, TOML, USUAL
    from moo.starter.sample import sample_corridor

    if gtfs is None:
        flags = ("--route", "--date", "--from", "--to", "--demand", "--demand-hours")
        for flag, value in zip(
            flags, (routes or None, day, start, end, demand, hours), strict=True
        ):
            if value is not None:
                raise InputError(f"{flag} needs a feed. Add --gtfs FEED, or leave {flag} out.")
        starter = sample_corridor()
        files = starter.files
    elif not routes:
        return _list_routes(gtfs)
    else:
        from moo.starter.demand import DemandFile
        from moo.starter.imported import imported_corridor
        from problems.inputs.gtfs.derive import derive
        from problems.inputs.gtfs.feed import Feed
        from problems.inputs.tables.text import read_bytes

        period = (_day(day), *_window(start, end))
        _check_hours(demand, hours)
        riders = DemandFile(demand, read_bytes(demand), hours, day is not None) if demand else None
        check_target(folder / TOML, force)  # Before a large feed is read.
        derived = derive(Feed(gtfs), routes, *period, USUAL.layover_min)
        starter = imported_corridor(derived, gtfs.resolve().name, riders)
        files = {n: c for n, c in starter.files.items() if not _is_same(folder / n, demand, n)}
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


def _is_same(target: Path, demand: Path | None, name: str) -> bool:
    """Whether the user's table is already in its place, and so needs no copy."""
    from moo.starter.parts import STATIONS, TOML

    if demand is None or not target.is_file() or not target.samefile(demand):
        return False
    if name in (STATIONS, TOML):
        raise InputError(f"--demand names {target}, which would be overwritten. Rename that file.")
    return True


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
