"""Small GTFS feeds, built in a few lines. Stops lie on a map whose unit is a km."""

import csv
import io
import math
import zipfile

from problems.domain.plan import format_pattern
from problems.inputs.gtfs.derive import derive
from problems.inputs.gtfs.feed import Feed
from problems.inputs.gtfs.values import parse_date, parse_time

KM = 1 / 111.195
WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def hms(seconds):
    seconds = round(seconds)
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


class Timetable:
    """A bus takes 120 s for each km, and `cost` more for each stop that it leaves."""

    def __init__(self, stops="ABCDE", cost=30):
        self.cost, self.places = cost, {}
        self.tables = {name: [] for name in ("routes", "stops", "trips", "stop_times", "calendar")}
        self.service("week", "1111100")
        for km, id in enumerate(stops):
            self.stop(id, km)

    def __getitem__(self, name):
        return self.tables.setdefault(name, [])

    def service(self, id, days, first="20250101", last="20251231"):
        runs = dict(zip(WEEK, days, strict=True))
        self["calendar"].append({"service_id": id, **runs, "start_date": first, "end_date": last})

    def stop(self, id, north, east=0.0, name=None, parent=""):
        self.places[id] = (north, east)
        where = {"stop_lat": f"{north * KM:.7f}", "stop_lon": f"{30 + east * KM:.7f}"}
        self["stops"].append(
            {"stop_id": id, "stop_name": name or id, **where, "parent_station": parent}
        )

    def trip(
        self, stops, leaves="07:10", route="R", service="week", direction="", headways=(), **more
    ):
        """`more` goes in trips.txt. Returns the rows of stop times, for a test to change."""
        if all(row["route_id"] != route for row in self["routes"]):
            self["routes"].append({"route_id": route, "route_short_name": route, "route_type": 3})
        id = f"t{len(self['trips'])}"
        self["trips"].append(
            {"route_id": route, "service_id": service, "trip_id": id, "direction_id": direction}
            | more
        )
        time, rows = parse_time(leaves), []
        for number, stop in enumerate(stops):
            if number:
                km = math.dist(self.places[stops[number - 1]], self.places[stop])
                time += 120 * km + self.cost
            times = {"arrival_time": hms(time), "departure_time": hms(time)}
            rows.append({"trip_id": id, **times, "stop_id": stop, "stop_sequence": 5 * number})
        self["stop_times"].extend(rows)
        for start, end, seconds in headways:
            self["frequencies"].append(
                {"trip_id": id, "start_time": start, "end_time": end, "headway_secs": seconds}
            )
        return rows

    def both_ways(self, stops, **how):
        self.trip(stops, direction="0", **how)
        self.trip(stops[::-1], direction="1", **how)
        return self

    def texts(self, **dialect):
        texts = {}
        for name, rows in self.tables.items():
            out = io.StringIO()
            writer = csv.DictWriter(out, list({k: None for row in rows for k in row}), **dialect)
            writer.writeheader()
            writer.writerows(rows)
            texts[f"{name}.txt"] = out.getvalue()
        return texts

    def write(self, path, inside="", encoding="utf-8", **dialect):
        """As a zip if the name says so, and else as a folder."""
        files = {inside + n: text.encode(encoding) for n, text in self.texts(**dialect).items()}
        if path.suffix == ".zip":
            with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
                for name, content in files.items():
                    archive.writestr(name, content)
        else:
            (path / inside).mkdir(parents=True, exist_ok=True)
            for name, content in files.items():
                (path / name).write_bytes(content)
        return path


def derived(path, routes=("R",), day=None, start="07:00", end="09:00"):
    window = day and parse_date(day), parse_time(start), parse_time(end)
    return derive(Feed(path), routes, *window, layover_min=10)


def column(result, name):
    return [getattr(station, name) for station in result.stations]


def delay(rows, seconds, columns=("arrival_time", "departure_time")):
    for row in rows:
        for name in columns:
            row[name] = hms(parse_time(row[name]) + seconds)


def names(result):
    return [station.name for station in result.stations]


def stop_ids(result):
    """Each station's first stop up and down."""
    return tuple(tuple(stops[0].id if stops else "" for stops in both) for both in result.stops)


def frequencies(result):
    """By its stops for a line that is the same both ways, and by its notation for any other."""
    return {
        line.stops if len({*line.pattern}) == 1 else format_pattern(line.pattern): round(
            line.frequency, 6
        )
        for line in result.lines
    }


def noted(result, *words):
    return any(all(word in notice for word in words) for notice in result.notices)
