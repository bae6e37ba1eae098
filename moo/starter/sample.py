"""A small made-up corridor that runs as it is, for a user to overwrite."""

from moo.starter import parts
from moo.starter.parts import DEMAND, STATIONS, TOML, USUAL, Starter, setting
from moo.starter.text import comment, csv_file, toml_file
from problems.domain.corridor import Station
from problems.inputs.tables.toml_lines import toml_line

_FLEET = 20
_STATIONS = (
    Station("Harbour", 0.0, 45, True, False),
    Station("Fish Market", 1.1, 35, False, False, 130, 130),
    Station("Old Mill", 2.3, 35, False, False, 140, 140),
    Station("Town Hall", 3.4, 50, True, True, 140, 150),
    Station("Library", 4.4, 35, False, False, 130, 130),
    Station("Park Gate", 5.8, 35, False, False, 160, 160),
    Station("Hospital", 7.0, 40, False, False, 140, 140),
    Station("University", 8.5, 45, False, True, 170, 170),
)
_TRIPS = (
    (0, 10, 15, 220, 15, 10, 60, 480),
    (10, 0, 5, 40, 5, 5, 10, 30),
    (10, 5, 0, 35, 5, 5, 10, 25),
    (120, 20, 15, 0, 15, 20, 50, 260),
    (10, 5, 5, 15, 0, 5, 10, 25),
    (10, 5, 5, 20, 5, 0, 5, 20),
    (30, 5, 5, 35, 5, 5, 0, 15),
    (240, 15, 10, 150, 10, 10, 15, 0),
)


def sample_corridor() -> Starter:
    toml = [
        *comment(
            f"A made-up corridor, to show the form. Put your own stations in {STATIONS} and your "
            f"own riders in {DEMAND}, then run `moo check`."
        ),
        "#",
        *comment(
            f"{STATIONS} has a row for each station, in order. dwell_s is the seconds that a stop "
            "costs, with braking and starting. run_s is the seconds from the station before, "
            "without stopping, and run_down_s the seconds back. start and end say where lines "
            "may turn. lat and lon are needed only to export a GTFS feed."
        ),
        "",
        *parts.opening("Sample corridor"),
        *setting("demand", DEMAND, "Trips between stations. Boardings and alightings will do too."),
        *setting("demand_hours", 1, "The hours that the demand table covers."),
        *parts.usual_settings(),
        *parts.limits(_FLEET, "Most vehicles in a plan.", USUAL.min_frequency),
        "",
        "# Today's service, against which plans are scored: one [[baseline]] for each line.",
        "[[baseline]]",
        toml_line("name", "All stops"),
        *setting("stops", f"1-{len(_STATIONS)}", 'Station numbers and ranges, as in "1,4-6,8".'),
        *setting("vehicles", _FLEET, "Or give frequency, in departures an hour."),
    ]
    trips = [
        (origin.name, destination.name, count)
        for origin, row in zip(_STATIONS, _TRIPS, strict=True)
        for destination, count in zip(_STATIONS, row, strict=True)
        if count
    ]
    files = {
        STATIONS: parts.stations_file(_STATIONS),
        DEMAND: csv_file([("origin", "destination", "trips"), *trips]),
        TOML: toml_file(toml),
    }
    summary = f"A made-up corridor of {len(_STATIONS)} stations. Put your own in its two tables."
    return Starter(files, [summary], [], [])
