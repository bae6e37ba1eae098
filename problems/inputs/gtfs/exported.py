"""A feed that `moo export` wrote, which says which station each of its stops belongs to.

Its row of stations is known, so nothing is paired, or cut as a loop or a branch. In a feed of
headways the stop ids are the stations' numbers. A timetable keeps other ids, which may be numbers
too, so it has an agency id of its own, and its stops' descriptions give their stations.
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from problems.inputs.corridor.geometry import along
from problems.inputs.gtfs.alignment import DOWN, UP, Aligned, Site
from problems.inputs.gtfs.feed import Feed
from problems.inputs.gtfs.patterns import Pattern
from problems.inputs.gtfs.routes import Route
from problems.inputs.gtfs.stops import points, read_stops

AGENCY_ID, TIMETABLE_AGENCY_ID = "moo", "moo-timetable"
_WAYS = {"both ways": (UP, DOWN), "going up": (UP,), "going down": (DOWN,)}
_DESCRIPTION = re.compile(rf"Station (\d{{1,9}}) of the corridor, ({'|'.join(_WAYS)})", re.ASCII)

_Places = dict[str, tuple[int, tuple[int, ...]]]  # By stop id: its station, and its directions.


def stop_description(station: int, ways: tuple[int, ...]) -> str:
    (words,) = (words for words, each in _WAYS.items() if each == ways)
    return f"Station {station} of the corridor, {words}"


def exported_alignment(
    feed: Feed, routes: Sequence[Route], patterns: Sequence[Pattern]
) -> tuple[list[Site], list[Aligned]] | None:
    """None for any other feed, and for one whose trips no longer follow its stations' order."""
    running = [pattern for pattern in patterns if pattern.rate]
    stops = {stop.id: stop for pattern in running for stop in pattern.stops}
    places = _places(feed, {route.agency for route in routes}, stops)
    if not places.keys() >= stops.keys():
        return None
    sites = {number: Site(0.0) for number in sorted({places[id][0] for id in stops})}
    # A station that is served one way still has its stop for the other.
    partners = [id for id, (number, _) in places.items() if number in sites and id not in stops]
    for id, stop in (stops | (read_stops(feed, partners) if partners else {})).items():
        number, ways = places[id]
        for way in ways:
            sites[number].stops[way].append(stop)
    row = [*sites.values()]
    for site, km in zip(row, along(points(site.stop for site in row)), strict=True):
        site.km = float(km)
    aligned = []
    for pattern in running:
        numbers = [places[stop.id][0] for stop in pattern.stops]
        way = UP if numbers[0] < numbers[-1] else DOWN
        if numbers != sorted({*numbers}, reverse=way == DOWN):
            return None
        called = [sites[number] for number in numbers]
        aligned.append(Aligned(_timed_as_its_line(pattern, running), way, called))
    return row, aligned


def _places(feed: Feed, agencies: set[str], ids: Collection[str]) -> _Places:
    if agencies == {AGENCY_ID}:
        return {id: (int(id), (UP, DOWN)) for id in ids if id.isdecimal() and len(id) < 10}
    places = {}
    if agencies == {TIMETABLE_AGENCY_ID}:
        for row in feed.rows("stops.txt", ["stop_id"], ["stop_desc"]):
            if match := _DESCRIPTION.fullmatch(row["stop_desc"]):
                places[row["stop_id"]] = int(match[1]), _WAYS[match[2]]
    return places


def _timed_as_its_line(pattern: Pattern, running: Sequence[Pattern]) -> Pattern:
    """A lone trip shows no headway, but its line's two trips the other way do."""
    own = [other for other in running if other.route == pattern.route]
    headways = [other.headway_s for other in own if other.headway_s]
    if pattern.headway_s or len(own) != 2 or not headways:
        return pattern
    (other,) = (each for each in own if each is not pattern)
    return replace(pattern, headway_s=headways[0]) if other.rate == 2 * pattern.rate else pattern
