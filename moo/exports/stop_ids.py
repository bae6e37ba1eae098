"""The stops of a feed: a station's number, or its ids in the feed that the corridor came from."""

from collections.abc import Sequence

from moo.exports.calls import DIRECTIONS, served_stations, stops_of
from moo.exports.feed_files import one_line
from moo.runs.evaluation import Evaluation
from problems.domain.corridor import Corridor, Station
from problems.domain.line_set import WAYS
from problems.inputs.tables.names import listed

StopIds = dict[int, tuple[str, str]]  # By station number: its stop up, and its stop down.


def numbered_stops(plan: Evaluation) -> StopIds:
    return {stop: (str(stop), str(stop)) for stop in served_stations(plan.lines)}


def kept_stops(corridor: Corridor, plan: Evaluation, notices: list[str]) -> StopIds:
    """No id serves two stations, and one that is made up is none of the corridor's."""
    stated = [_stated(station) for station in corridor.stations]
    taken = {id for ids in stated for id in ids if id}
    owners: dict[str, int] = {}
    found, borrowed, repeated, made_up = {}, [], [], []
    for stop in served_stations(plan.lines):
        name, ids = corridor.stations[stop - 1].name, stated[stop - 1]
        up, down = own = [id if id and owners.setdefault(id, stop) == stop else "" for id in ids]
        repeated += [f"{id} at {name}" for id in dict.fromkeys(ids) if id and id not in own]
        if up or down:
            found[stop] = up or down, down or up
            borrowed += [
                f"{name} going {DIRECTIONS[way]}"
                for way in WAYS
                if not own[way] and any(stop in stops_of(line, way) for line in plan.lines)
            ]
        else:
            id = str(stop)
            while id in taken:
                id = f"moo-{id}"
            found[stop] = id, id
            made_up += [f"{id} for {name}"] if taken else []
    for cases, text in (
        (repeated, "A stop id that an earlier station has too is not used again"),
        (borrowed, "A station with a stop id for one direction only has that stop both ways"),
        (made_up, "A station with no stop id is given one"),
    ):
        notices += [f"{text}: {listed(cases)}."] if cases else []
    return found


def _stated(station: Station) -> Sequence[str]:
    return [one_line(id or "") for id in (station.stop_id_up, station.stop_id_down)]
