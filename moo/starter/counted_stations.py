"""stations.csv for a corridor that comes from counts, and what to tell of its pairs and gaps."""

from collections.abc import Sequence

from moo.starter.parts import STATIONS
from moo.starter.text import csv_file
from problems.inputs.counts.places import TIMES, TURNS
from problems.inputs.counts.positions import Placed
from problems.inputs.counts.twins import Site
from problems.inputs.demand.feed_stops import BETWEEN_STOPS, CODE_COLUMNS, ID_COLUMNS, NAME_COLUMNS
from problems.inputs.tables.names import listed
from problems.inputs.tables.synonyms import words

DWELL_S = 30
_PAIRED_BY = "# paired by"


def stop_columns(stations: Sequence[Placed], id_heading: str | None) -> dict[str, list[str]]:
    """Each station's stops as the demand table has them, unless those are just its name."""
    numbers = CODE_COLUMNS if words(id_heading or "").endswith("code") else ID_COLUMNS
    columns: dict[str, list[str]] = {column: [] for column in (*numbers, *NAME_COLUMNS)}
    for station in stations:
        both = station.site.up, station.site.down
        for ids, names, stop in zip(numbers, NAME_COLUMNS, both, strict=True):
            own = (name.replace(BETWEEN_STOPS, " / ") for name in (stop.names if stop else ()))
            columns[ids].append(BETWEEN_STOPS.join(stop.ids if stop else ()))
            columns[names].append(BETWEEN_STOPS.join(own))
    plain = [station.name for station in stations]
    if all(columns[names] == plain for names in NAME_COLUMNS):
        columns = {column: columns[column] for column in numbers}
    used = [pair for pair in (numbers, NAME_COLUMNS) if any(any(columns.get(c, ())) for c in pair)]
    return {column: columns[column] for pair in used for column in pair}


def stations_file(stations: Sequence[Placed], stops: dict[str, list[str]]) -> bytes:
    columns: dict[str, Sequence[str | float | None]] = {
        "station": [station.name for station in stations],
        "km": [station.km for station in stations],
        "dwell_s": [station.more.get("dwell_s", DWELL_S) for station in stations],
    }
    for column in TIMES[1:]:
        if any(column in station.more for station in stations):
            columns[column] = [station.more.get(column) for station in stations]
    for column, end in zip(TURNS, (stations[0], stations[-1]), strict=True):
        columns[column] = [s.more.get(column, "yes" if s is end else "no") for s in stations]
    for at, column in enumerate(("lat", "lon")):
        columns[column] = [station.point and station.point[at] for station in stations]
    columns |= stops
    two_ways = _two_ways(stations)
    if any(paired_by := [_paired_by(station.site, two_ways) for station in stations]):
        columns[_PAIRED_BY] = paired_by
    return csv_file([[*columns], *zip(*columns.values(), strict=True)])


def _two_ways(stations: Sequence[Placed]) -> bool:
    return any(s.site.up for s in stations) and any(s.site.down for s in stations)


def _paired_by(site: Site, two_ways: bool) -> str:
    if len(site.stops) == 1:
        return f"CHECK: {'up' if site.up else 'down'} only" * two_ways
    return "CHECK: " * (not site.evidence.sure) + site.evidence.why


def about_pairs(stations: Sequence[Placed]) -> list[str]:
    """Every pair that is in doubt, and every stop that has none."""
    sites, needs = [station.site for station in stations], []
    doubtful = [
        f"{site.up.name} with {site.down.name} ({site.evidence.why})"
        for site in sites
        if site.up and site.down and not site.evidence.sure
    ]
    if doubtful:
        needs.append(
            f"Check these pairs of stops, marked CHECK in {STATIONS}: {'; '.join(doubtful)}. To "
            "part a pair, move its down stop to a row of its own."
        )
    lone = [
        f"{site.stops[0].name} ({'up' if site.up else 'down'})"
        for site in sites
        if len(site.stops) == 1
    ]
    if lone and _two_ways(stations):
        needs.append(
            f"Stops with no partner in the other direction are stations of their own, marked CHECK "
            f"in {STATIONS}: {'; '.join(lone)}. Check their order. To join two rows, give one the "
            "other's stop, and delete the other."
        )
    return needs


def about_blanks(stations: Sequence[Placed], source: str | None) -> list[str]:
    blank = [station.name for station in stations if station.km is None]
    if not blank:
        return []
    fill = f"Fill in km in {STATIONS}: each station's distance from the first."
    if source:
        return [f"{source} gives no position for {listed(blank, 12)}. {fill}"]
    return [
        f"The table has no positions. {fill} Or run moo init again with --stations FILE, which may "
        "have km or coordinates, or be a feed's stops.txt."
    ]
