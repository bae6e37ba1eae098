"""What a corridor from a feed gains as a day: its periods, each with its own times and limits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from moo.reports.plan_report import counted
from moo.reports.terminal import plain, table
from moo.starter import parts
from moo.starter.day_demand import Riders, empty_day, feeds_day, rows_of
from moo.starter.demand import DemandFile, DemandPart
from moo.starter.periods import NewPeriod
from moo.starter.text import comment
from problems.domain.corridor import Corridor
from problems.domain.day import DayPeriod, clock
from problems.domain.plan import Line
from problems.inputs.corridor.doubts import doubts
from problems.inputs.counts.period_labels import Span
from problems.inputs.demand.feed_stops import FeedStops
from problems.inputs.demand.period import Asked
from problems.inputs.gtfs.derive import Derived
from problems.inputs.tables.names import listed

_ABOUT_PERIODS = (
    "The day's periods. run_factor is the timetable's time in motion in the period, over that "
    "which run_s and run_down_s give. A period has its own min_frequency where today's service is "
    "too thin for the corridor's."
)


@dataclass(frozen=True)
class ImportedDay:
    """`min_frequency` is the corridor's, which the periods of `toml` may lower."""

    riders: DemandPart
    min_frequency: float
    toml: list[str]
    summary: list[str]
    notices: list[str]


def imported_day(
    derived: Derived,
    spans: Sequence[Span],
    corridor: Corridor,
    demand: DemandFile | None,
    stops: dict[str, list[str]],
) -> ImportedDay:
    """`corridor` has the stations and settings, and no riders."""
    names, services = [station.name for station in derived.stations], derived.periods
    if demand:
        window = derived.window
        asked = Asked(window.day, window.start, window.end, demand.day_is_chosen)
        own = Riders(demand, names, FeedStops.of(names, stops), {})
        riders, periods = feeds_day(own, spans, asked, [each.trip_ids for each in services])
    else:
        riders, periods = empty_day(names, spans)
    # A limit above today's service would leave a quiet period only plans that cost more.
    least = [
        parts.least_frequency(
            corridor.slowed(each.run_factor),
            min(each.vehicles, math.ceil(each.busy)),
            max(each.trips) / each.window.hours,
        )
        for each in services
    ]
    for period, service, own_least in zip(periods, services, least, strict=True):
        period.keys["run_factor"] = service.run_factor
        if own_least < max(least):
            period.keys["min_frequency"] = own_least
    toml = ["", *comment(_ABOUT_PERIODS), *(line for period in periods for line in period.toml())]
    doubted = [d for d in doubts(_as_day(derived, spans, corridor)) if "No line of the" not in d]
    notices = [*_about_trips(derived, spans), *doubted]
    return ImportedDay(riders, max(least), toml, _summary(derived, periods, demand), notices)


def _as_day(derived: Derived, spans: Sequence[Span], corridor: Corridor) -> Corridor:
    periods = []
    for at, (span, service) in enumerate(zip(spans, derived.periods, strict=True)):
        running = ((line.pattern, line.by_period[at]) for line in derived.lines)
        baseline = tuple(Line.of(pattern, None, often, None) for pattern, often in running if often)
        periods.append(DayPeriod(*span, corridor.trips, 1, service.run_factor, baseline=baseline))
    return replace(corridor, baseline=(), periods=tuple(periods))


def _about_trips(derived: Derived, spans: Sequence[Span]) -> list[str]:
    notices = []
    if outside := derived.outside:
        notices.append(
            f"Trips that leave outside every period are left out, {len(outside):,} of "
            f"{len(outside) + sum(derived.trips):,}: at "
            f"{listed(dict.fromkeys(map(clock, outside)), 6)}."
        )
    served = {stop for line in derived.lines for stop in line.pattern[0] + line.pattern[1]}
    for at, ((name, _, _), service) in enumerate(zip(spans, derived.periods, strict=True)):
        running = [line.pattern for line in derived.lines if line.by_period[at]]
        missed = sorted(served.difference(*(up + down for up, down in running)))
        if not any(service.trips):
            notices.append(
                f"No trip leaves in {name}, so the baseline cannot carry its riders. Leave that "
                "period out, unless you plan a new service for it."
            )
        elif not all(service.trips) and all(derived.trips):
            way = "down" if service.trips[0] else "up"
            notices.append(
                f"No trip goes {way} in {name}, so the baseline carries nobody who does."
            )
        elif missed:
            where = listed((derived.stations[stop - 1].name for stop in missed), 3)
            notices.append(f"No trip in {name} stops at {where}.")
    return notices


def _summary(derived: Derived, periods: list[NewPeriod], demand: DemandFile | None) -> list[str]:
    rows = [["period", "hours", "trips up", "down", "run_factor", "rows"]]
    for period, each in zip(periods, derived.periods, strict=True):
        hours = f"{clock(each.window.start)}-{clock(each.window.end)}"
        figures = (*each.trips, f"{each.run_factor:.3f}")
        rows.append([plain(period.name), hours, *map(str, figures), plain(rows_of(period))])
    align = "<<>>>" + "<" * bool(demand and any(map(rows_of, periods)))
    outside = counted(len(derived.outside), "trip") if derived.outside else "no trip"
    return [
        f"The periods have {counted(sum(derived.trips), 'trip')}, and leave out {outside}.",
        "",
        *table([row[: len(align)] for row in rows], align),
        "",
    ]
