"""A plan as a GTFS feed: a route for each line, with its headway or else with every trip."""

from collections import defaultdict
from itertools import pairwise

from moo.exports.calls import (
    DIRECTIONS,
    Call,
    checked_headway,
    end_names,
    passages,
    served_stations,
    stopping,
)
from moo.exports.coordinates import require_feed_coordinates
from moo.exports.feed_details import DAYS, FeedDetails, clock
from moo.exports.feed_files import Row, zipped
from moo.exports.spells import running_in, spells_of
from moo.exports.stop_ids import StopIds, kept_stops, numbered_stops
from moo.exports.timetable import Timetable
from moo.reports.baseline import is_one_way
from moo.runs.evaluation import Evaluation, LineFigures
from problems.domain.corridor import Corridor
from problems.domain.line_set import WAYS
from problems.domain.settings import CROWDED_MODELS
from problems.inputs.gtfs.exported import AGENCY_ID, TIMETABLE_AGENCY_ID, stop_description

_SERVICE_ID = "moo"
_MUST_ALIGHT = 5


def frequency_feed(corridor: Corridor, plan: Evaluation, details: FeedDetails) -> bytes:
    """The zip file, with one trip for each line, direction and period, repeated at its headway.

    A trip has one set of running times, so periods cannot share one.
    """
    spells = spells_of(corridor, plan, details.hours)
    plan = running_in(spells, plan)
    feed = _Feed(corridor, plan, details, AGENCY_ID, numbered_stops(plan))
    for spell in spells:
        for line in spell.plan.lines:
            for way, calls in passages(spell.corridor, line).items():
                trip = _shape_id(line, way) + ("" if spell.name is None else f"-P{spell.number}")
                feed.add_trip(trip, line, way, calls)
                feed.files["frequencies"].append(
                    {
                        "trip_id": trip,
                        "start_time": clock(spell.hours.opens),
                        "end_time": clock(spell.hours.closes),
                        "headway_secs": round(checked_headway(line)),
                        "exact_times": 0,
                    }
                )
                feed.add_times(trip, way, calls, 0, exact=False)
                feed.add_shape(line, way, calls)
    return zipped(feed.files)


def timetable_feed(
    corridor: Corridor,
    plan: Evaluation,
    details: FeedDetails,
    timetable: Timetable,
    notices: list[str],
) -> bytes:
    """The zip file, with every trip, its block, and the corridor's own stop ids."""
    plan = running_in(timetable.spells, plan)
    ids = kept_stops(corridor, plan, notices)
    feed = _Feed(corridor, plan, details, TIMETABLE_AGENCY_ID, ids)
    descriptions = {
        id: stop_description(stop, tuple(way for way in WAYS if pair[way] == id))
        for stop, pair in ids.items()
        for id in pair
    }
    for row in feed.files["stops"]:
        row["stop_desc"] = descriptions[row["stop_id"]]
    for rota in timetable.rotas:
        for way, calls in rota.calls.items():
            feed.add_shape(rota.line, way, calls)
    for trip in timetable.trips:
        block = timetable.blocks.of_trip.get(trip, "")
        feed.add_trip(trip.id, trip.rota.line, trip.way, trip.calls, block_id=block)
        feed.add_times(trip.id, trip.way, trip.calls, trip.leaves, exact=True)
    if changes := _changes_of_line(timetable, ids):
        feed.files["transfers"] = changes
    return zipped(feed.files)


def _changes_of_line(timetable: Timetable, ids: StopIds) -> list[Row]:
    """Without these, a block that changes line may be read as a ride with no change."""
    return [
        {
            "from_stop_id": ids[one.calls[-1].stop][one.way],
            "to_stop_id": ids[other.calls[0].stop][other.way],
            "from_trip_id": one.id,
            "to_trip_id": other.id,
            "transfer_type": _MUST_ALIGHT,
        }
        for block in timetable.blocks.by_id.values()
        for one, other in pairwise(block)
        if one.label != other.label
    ]


def feed_notices(plan: Evaluation, details: FeedDetails) -> list[str]:
    notices = []
    if details.assumed:
        notices.append(
            "GTFS needs some facts that a corridor lacks. Where one of these is wrong, give its "
            f"flag: {' '.join(details.assumed)}"
        )
    if plan.model == "thesis-code":
        notices.append("The feed has no dwell at skipped stations, though thesis-code's rides do.")
    slow = plan.settings["boarding_s"] or plan.settings["alighting_s"]
    if slow and plan.model in CROWDED_MODELS:
        notices.append(
            "The feed's stop times include these riders' boarding and alighting. So will the "
            "dwell_s of a corridor that is read from it."
        )
    return notices


class _Feed:
    """A feed's rows by file. It begins with the agency, the calendar, the stops and the routes."""

    def __init__(
        self, corridor: Corridor, plan: Evaluation, details: FeedDetails, agency: str, ids: StopIds
    ) -> None:
        require_feed_coordinates(corridor, served_stations(plan.lines))
        self._stations, self._ids = dict(enumerate(corridor.stations, 1)), ids
        self._shapes: set[str] = set()
        self.files: dict[str, list[Row]] = defaultdict(list)
        self.files["agency"] = [
            {
                "agency_id": agency,
                "agency_name": details.agency,
                "agency_url": details.agency_url,
                "agency_timezone": details.timezone,
            }
        ]
        self.files["calendar"] = [
            {"service_id": _SERVICE_ID}
            | {day: int(day in details.days) for day in DAYS}
            | {"start_date": f"{details.start_date:%Y%m%d}"}
            | {"end_date": f"{details.end_date:%Y%m%d}"}
        ]
        self.files["stops"] = [
            {"stop_id": id, "stop_name": place.name, "stop_lat": place.lat, "stop_lon": place.lon}
            for stop, place in self._stations.items()
            for id in dict.fromkeys(ids.get(stop, ()))
        ]
        self.files["routes"] = [
            _route(line, agency, details, bool(corridor.periods)) for line in plan.lines
        ]

    def add_trip(
        self, id: str, line: LineFigures, way: int, calls: list[Call], **more: str
    ) -> None:
        self.files["trips"].append(
            {
                "route_id": line.label,
                "service_id": _SERVICE_ID,
                "trip_id": id,
                "trip_headsign": self._stations[calls[-1].stop].name,
                "direction_id": way,
                "shape_id": _shape_id(line, way),
                **more,
            }
        )

    def add_times(self, trip: str, way: int, calls: list[Call], start: int, exact: bool) -> None:
        # Times from the start are rounded, and not the legs, so that the errors do not add up.
        self.files["stop_times"] += [
            {
                "trip_id": trip,
                # A trip that leaves at 00:00 cannot begin to board before it.
                "arrival_time": clock(max(0, start + round(call.arrival_s))),
                "departure_time": clock(start + round(call.departure_s)),
                "stop_id": self._ids[call.stop][way],
                "stop_sequence": sequence,
                "shape_dist_traveled": self._km(calls[0], call),
                "timepoint": int(exact),
            }
            for sequence, call in enumerate(stopping(calls), 1)
        ]

    def add_shape(self, line: LineFigures, way: int, calls: list[Call]) -> None:
        """Through the stations that the trip skips too, so that an express follows the corridor."""
        if _shape_id(line, way) in self._shapes:
            return
        self._shapes.add(_shape_id(line, way))
        self.files["shapes"] += [
            {
                "shape_id": _shape_id(line, way),
                "shape_pt_lat": self._stations[call.stop].lat,
                "shape_pt_lon": self._stations[call.stop].lon,
                "shape_pt_sequence": sequence,
                "shape_dist_traveled": self._km(calls[0], call),
            }
            for sequence, call in enumerate((c for c in calls if c.stop in self._ids), 1)
        ]

    def _km(self, first: Call, call: Call) -> float:
        return abs(self._stations[call.stop].km - self._stations[first.stop].km)


def _shape_id(line: LineFigures, way: int) -> str:
    return f"{line.label}-{DIRECTIONS[way]}"


def _route(line: LineFigures, agency: str, details: FeedDetails, of_a_day: bool) -> Row:
    vehicles = "shared" if is_one_way(line) else line.vehicles
    return {
        "route_id": line.label,
        "agency_id": agency,
        "route_short_name": line.label,
        "route_long_name": f"{' - '.join(end_names(line))} ({line.kind})",
        "route_desc": f"Stops at {line.text}; vehicles{' at its peak' * of_a_day}: {vehicles}",
        "route_type": details.route_type,
    }
