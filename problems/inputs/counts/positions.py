"""From paired stops to the rows of a stations table: names, positions, and what to check."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from problems.inputs.corridor.geometry import along
from problems.inputs.counts.places import Place, Places
from problems.inputs.counts.stops import Stop
from problems.inputs.counts.twins import Evidence, Site, paired, runs_the_same_way
from problems.inputs.counts.wording import plain_name
from problems.inputs.gtfs.naming import distinct_names
from problems.inputs.tables.names import listed


@dataclass(frozen=True)
class Placed:
    """A station. `more` has the cells that the user's own list gives it."""

    name: str
    site: Site
    km: float | None
    point: tuple[float, float] | None
    more: dict[str, float | str]


def placed(
    sites: list[Site], places: Places | None, notices: list[str], needs: list[str]
) -> tuple[list[Placed], str | None]:
    """The stations, and a sentence on where their positions come from."""
    if places and not places.of_a_feed:
        sites = _with_the_list(sites, places, notices, needs)
    kms = [next((p.km for p in site.places if p.km is not None), None) for site in sites]
    source = places.source if places else ""
    basis = f"km is that of {source}." if any(km is not None for km in kms) else None
    if basis is None and (straight := _by_each_way(sites) or _by_stations(sites)):
        if len(straight) == len(sites):
            sites = [*straight]
        kms = [round(straight[site], 3) if site in straight else None for site in sites]
        basis = f"km is by straight lines between the coordinates in {source}, so a little short."
    names = distinct_names([_name(site, places) for site in sites], notices)
    points = [_point(site.places) for site in sites]
    known = [(name, km) for name, km in zip(names, kms, strict=True) if km is not None]
    if back := [f"{a} to {b}" for (a, x), (b, y) in pairwise(known) if y <= x]:
        needs.append(
            f"km does not rise from {listed(back, 3)}. It must be the distance from the first "
            "station. Correct it, or the stations' order."
        )
    rows = [site.places[0].row for site in sites if site.places]
    in_step = len(rows) == len(sites) and all(b == a + 1 for a, b in pairwise(rows))
    mores = [dict(site.places[0].more) if site.places else {} for site in sites]
    if not (in_step and rows[0] == 0) and any(m.keys() - {"dwell_s"} for m in mores):
        notices.append(
            f"The stations are not the rows of {source} in their order, so its run_s, run_down_s, "
            "start and end are not used."
        )
        mores = [{key: more[key] for key in more.keys() & {"dwell_s"}} for more in mores]
    return [Placed(*each) for each in zip(names, sites, kms, points, mores, strict=True)], basis


def _by_stations(sites: Sequence[Site]) -> dict[Site, float]:
    points = {site: point for site in sites if (point := _point(site.places))}
    kms = along(np.array([*points.values()])).tolist() if len(points) > 1 else []
    return dict(zip(points, kms, strict=False))


def _by_each_way(sites: Sequence[Site]) -> dict[Site, float]:
    """In order of km. One path through the stops of two one-way streets would zigzag."""
    ways = []
    for stops in ([site.up for site in sites], [site.down for site in sites]):
        found = zip(
            sites, (stop and stop.place and stop.place.point for stop in stops), strict=True
        )
        if len(points := {site: point for site, point in found if point}) < 2:
            return {}
        ways.append(dict(zip(points, along(np.array([*points.values()])).tolist(), strict=True)))
    both = [site for site in ways[0] if site in ways[1]]
    if len(both) < 2 or len(ways[0] | ways[1]) < len(sites):
        return {}
    own = np.array([[way[site] for site in both] for way in ways])
    kms: dict[Site, float] = {}
    for way, at in zip(ways, own, strict=True):
        # Between two pairs a way is stretched to the mean of both, and beyond them only shifted.
        kms |= {s: km + float(np.interp(km, at, own.mean(axis=0) - at)) for s, km in way.items()}
    first = min(kms.values())
    return {site: kms[site] - first for site in sorted(sites, key=kms.__getitem__)}


def _name(site: Site, places: Places | None) -> str:
    """The user's own list has the names that they want to see."""
    own = [place for place in site.places if place.names and places and not places.of_a_feed]
    return plain_name(own[0].name if own else site.stops[0].name)


def _point(places: Sequence[Place]) -> tuple[float, float] | None:
    if not (points := [place.point for place in places if place.point]):
        return None
    lat, lon = np.mean(points, axis=0).round(6).tolist()
    return lat, lon


def _with_the_list(
    sites: list[Site], places: Places, notices: list[str], needs: list[str]
) -> list[Site]:
    """Look for each station that has no row yet between the rows of its neighbours."""
    used = {place.row for site in sites for place in site.places}
    anchors = [(at, site.places[0].row) for at, site in enumerate(sites) if site.places]
    rows = [Stop([], [], place) for place in places.rows]
    if len(anchors) > 1:
        in_order: bool | None = all(a < b for (_, a), (_, b) in pairwise(anchors))
    else:
        in_order = len(rows) <= 500 and runs_the_same_way([s.stops[0] for s in sites], rows)
    if in_order:
        guessed = []
        for (at, row), (end, last) in pairwise([(-1, -1), *anchors, (len(sites), len(rows))]):
            waiting = {site.stops[0]: site for site in sites[at + 1 : end]}
            free = [rows[n] for n in range(row + 1, last) if n not in used] if waiting else []
            for match in paired([*waiting], free):
                if match.up and match.down and (place := match.down.place):
                    waiting[match.up].listed = place
                    used.add(place.row)
                    guessed.append(f"{match.up.name!r} as {place.name!r} ({match.evidence.why})")
        if guessed:
            needs.append(f"Check these, found in {places.source}: {listed(guessed, len(guessed))}.")
    left = [place for place in places.rows if place.row not in used]
    spots = [site.places[0].km if site.places else None for site in sites]
    if in_order and None not in spots and len(left) < len(sites):
        # Every station has its row, so the other rows are stations that the table leaves out.
        more = [p for p in left if p.km is not None and p.km not in spots and not _twin(p, sites)]
        sites = [*sites, *(Site(None, None, Evidence(0, "", True), place) for place in more)]
        sites.sort(key=lambda site: site.places[0].row)
        left = [place for place in left if place not in more]
        if more:
            names = listed(place.name for place in more)
            notices.append(f"Stations in {places.source} that have no counts are kept: {names}.")
    if left:
        notices.append(
            f"Rows of {places.source} that match no stop of the table are not used: "
            f"{listed(place.name for place in left)}."
        )
    return sites


def _twin(place: Place, sites: Sequence[Site]) -> bool:
    """Whether it is only the other direction's row of a station."""
    return any(plain_name(place.name) == plain_name(site.places[0].name) for site in sites)
