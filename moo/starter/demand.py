"""The demand of a corridor from a feed: the user's own table, or an empty one to fill in."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from moo.starter.parts import DEMAND, STATIONS, TOML, setting
from moo.starter.text import comment, csv_file
from problems.inputs.corridor.describe import describe_demand
from problems.inputs.demand.feed_stops import FeedStops
from problems.inputs.gtfs.derive import Derived
from problems.inputs.gtfs.window import Window
from problems.inputs.tables.toml_lines import toml_line, toml_lines


@dataclass(frozen=True)
class DemandFile:
    """A user's table and the hours that they say it covers."""

    path: Path
    content: bytes
    hours: float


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
    name = demand.path.name
    if name.casefold() in (TOML, STATIONS) or not name.isprintable() or "\\" in name:
        name = "demand" + demand.path.suffix * demand.path.suffix[1:].isalnum()
    description = describe_demand(demand.path, names, FeedStops.of(names, stops))
    keys = setting("demand_hours", demand.hours, "The hours that the demand table covers.")
    table = []
    if description.keys or description.advice:
        table = ["", "[demand]", toml_line("file", name)]
        table += toml_lines(description.keys)
        table += [line for advice in description.advice for line in comment(advice, "TO DO: ")]
    else:
        keys.insert(0, toml_line("demand", name))
    notices = []
    if not math.isclose(demand.hours, window.hours, rel_tol=0.01):
        notices.append(
            f"The demand covers {demand.hours:g} hours and the timetable's window "
            f"{window.hours:.3g}. So the riders of an average hour meet this window's service. For "
            "a peak, give its own counts or set demand_scale."
        )
    return DemandPart(name, demand.content, keys, table, notices, list(description.advice))
