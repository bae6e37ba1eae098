"""The demand of a corridor from a feed: the user's own table, or an empty one to fill in."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from moo.starter.parts import DEMAND, STATIONS, TOML, setting
from moo.starter.text import comment, csv_file, to_do
from problems.domain.errors import InputError
from problems.inputs.corridor.describe import Description, describe_demand
from problems.inputs.demand.feed_stops import FeedStops
from problems.inputs.demand.period import Asked
from problems.inputs.gtfs.derive import Derived
from problems.inputs.gtfs.window import Window
from problems.inputs.tables.names import listed
from problems.inputs.tables.toml_lines import toml_line, toml_lines


@dataclass(frozen=True)
class DemandFile:
    """A user's table, any hours that they say it covers, and whether they chose the day.

    `shown` is what messages call a table whose `path` is only a temporary one.
    """

    path: Path
    content: bytes
    hours: float | None
    day_is_chosen: bool = False
    shown: str | None = None

    @property
    def name(self) -> str:
        """That of its copy in the corridor's folder."""
        name = self.path.name
        if name.casefold() in (TOML, STATIONS) or not name.isprintable() or "\\" in name:
            return "demand" + self.path.suffix * self.path.suffix[1:].isalnum()
        return name


@dataclass(frozen=True)
class DemandPart:
    """The file, the TOML's top-level lines and its [demand] table, and what to tell the user."""

    name: str
    content: bytes
    keys: list[str]
    table: list[str]
    notices: list[str]
    needs: list[str]


def empty_demand(names: Sequence[str], window: Window) -> DemandPart:
    rows = [(name, "up", None, None) for name in names]
    rows += [(name, "down", None, None) for name in reversed(names)]
    need = (
        f"A feed has no riders. Fill in the boardings and alightings in {DEMAND}, and set "
        f"demand_hours in {TOML} to the hours that they cover."
    )
    keys = [
        *setting("demand", DEMAND, "FILL IN this table, or name your own. A feed has no riders."),
        *setting(
            "demand_hours",
            window.hours,
            "SET the hours that your counts cover. This is the length of the timetable's window.",
        ),
    ]
    content = csv_file([("station", "direction", "boardings", "alightings"), *rows])
    return DemandPart(DEMAND, content, keys, [], [], [need])


def own_demand(demand: DemandFile, derived: Derived, stops: dict[str, list[str]]) -> DemandPart:
    window, names = derived.window, [station.name for station in derived.stations]
    asked = Asked(window.day, window.start, window.end, demand.day_is_chosen)
    description = describe_demand(demand.path, names, FeedStops.of(names, stops), asked)
    timed = "time" in description.keys
    keys, notices = hours_kept(demand, description) if timed else _hours(demand, window)
    return demand_part(demand, description.keys, description.advice, keys, notices)


def demand_part(
    demand: DemandFile, keys: dict[str, Any], advice: list[str], top: list[str], notices: list[str]
) -> DemandPart:
    """`keys` go under [demand], which is written only if it is needed, and `top` above it."""
    table, path = [], str(demand.path)
    advice = [sentence.replace(path, demand.shown or path) for sentence in advice]
    if keys or advice:
        table = ["", "[demand]", toml_line("file", demand.name), *toml_lines(keys), *to_do(advice)]
    else:
        top = [toml_line("demand", demand.name), *top]
    return DemandPart(demand.name, demand.content, top, table, notices, [*advice])


def _hours(demand: DemandFile, window: Window) -> tuple[list[str], list[str]]:
    """The TOML's lines on demand_hours and any notices, for a table that is read whole."""
    if demand.hours is None:
        raise InputError(
            f"Say how many hours {demand.path} covers, as in --demand-hours 2 for a morning peak. "
            "For a whole day, give the hours of service."
        )
    notices = []
    if not math.isclose(demand.hours, window.hours, rel_tol=0.01):
        notices.append(
            f"The demand covers {demand.hours:g} hours and the timetable's window "
            f"{window.hours:.3g}. So the riders of an average hour meet this window's service. For "
            "a peak, give its own counts or set demand_scale."
        )
    return setting("demand_hours", demand.hours, "The hours that the demand table covers."), notices


def hours_kept(demand: DemandFile, description: Description) -> tuple[list[str], list[str]]:
    """The same for rows kept by their time. --demand-hours counts the other rows too."""
    time, coverage, hours = description.keys["time"], description.coverage, demand.hours
    kept = f"Only the trips whose {time['column']} is from {time['from']} to {time['to']} are kept"
    if coverage and coverage.dates:
        kept += f", on {listed(coverage.dates)}"
    notices = [f"{kept}."]
    if hours and not (coverage and math.isclose(hours, coverage.hours, rel_tol=0.01)):
        if coverage and not coverage.dropped and not coverage.dates[1:] and coverage.allows(hours):
            return setting("demand_hours", hours, "The hours that the rows kept cover."), notices
        if coverage and not coverage.dates and hours > 24:
            raise InputError(
                f"{demand.path} has times but no dates, so its days cannot be counted. Leave "
                f"--demand-hours out, and then set demand_hours in {TOML} to {coverage.hours:g} "
                "times the number of days."
            )
        notices.append(f"--demand-hours {hours:g} is not used: the rows kept give the hours.")
    return comment("demand_hours is worked out from time, under [demand]."), notices
