"""What every new corridor has: its settings with their comments, and its stations table."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from moo.starter.text import comment, csv_file
from problems.domain.corridor import Corridor, Station
from problems.domain.line_set import LineSet
from problems.domain.settings import BASELINE, Settings
from problems.domain.timing import Period
from problems.inputs.corridor.versions import FORMAT
from problems.inputs.tables.toml_lines import toml_line

TOML, STATIONS, DEMAND = "corridor.toml", "stations.csv", "demand.csv"
USUAL = Settings(
    model="strategies", wait_factor=0.5, transfer_penalty_min=5, layover_min=10, min_frequency=4
)
TO_CHECK = (
    f"Check wait_factor, transfer_penalty_min, layover_min and min_frequency in {TOML}: they are "
    "usual values, not yours. Set max_load there, or plans may overfill their vehicles."
)
_MIN_FREQUENCIES = (USUAL.min_frequency, 2, 1, 0.5, 0.25, 0)
_OFFERED = (
    ("headways", "clock", "Headways to publish: 5, 6, 7.5, 10 minutes and so on. Or [10, 20]."),
    ("by_direction", True, "A line may make other stops on its way back."),
    ("allow_transfers", True, "Some riders may have to change, as from a shuttle."),
    ("nested", True, "Of any two lines, one stops wherever the other does."),
    ("min_stops", 3, "The fewest stops on a line."),
    ("max_vehicle_km", BASELINE, "Run no more km an hour than today. Or give a number."),
)
_ABOUT_CROWDING = (
    'Where vehicles fill up or boarding is slow, change the model above to "crowding", and remove '
    "the # before these five. Only capacity is required, and any max_load still applies. The "
    "usual times are from ITDP's BRT Planning Guide: 0.75 s to board and 0.5 s to alight with "
    "prepaid, level boarding; 2 s to board by card; 3 s paying the driver. A measured or "
    "timetabled dwell already includes boarding, so set stop_s, or boarding is counted twice."
)
_OF_CROWDING = (
    ("capacity", 90, "Places on a vehicle. A plan may fill 98% of them."),
    ("crowding_exponent", 4, "The smaller, the sooner full vehicles delay riders."),
    ("boarding_s", 0.75, "Seconds for each rider to board."),
    ("alighting_s", 0.5, "Seconds for each rider to alight."),
    ("stop_s", 20, "Seconds for a stop with no riders, in place of every dwell_s."),
)


@dataclass(frozen=True)
class Starter:
    """A corridor's files by name, what it is, what to know, and what it needs before it runs."""

    files: dict[str, bytes]
    summary: list[str]
    notices: list[str]
    needs: list[str]


def setting(key: str, value: Any, about: str) -> list[str]:
    return [*comment(about), toml_line(key, value)]


def opening(name: str) -> list[str]:
    return [
        toml_line("format", FORMAT),  # The limits that are offered in comments need it.
        toml_line("name", name),
        *setting("model", USUAL.model, "Riders take whichever useful line comes first."),
        toml_line("stations", STATIONS),
    ]


def usual_settings() -> list[str]:
    return [
        "",
        "# CHECK these three. They are usual values, not measured on this corridor.",
        *setting(
            "wait_factor",
            USUAL.wait_factor,
            "The wait as a share of the headway: 1 if vehicles come at random, and 0.65 on a "
            "typical line. 0.5 holds for one evenly spaced line only, so it flatters plans of "
            "several lines.",
        ),
        *setting(
            "transfer_penalty_min",
            USUAL.transfer_penalty_min,
            "Minutes that a change of vehicle is worth to a rider, beyond the wait.",
        ),
        *setting("layover_min", USUAL.layover_min, "Minutes of rest in each round trip."),
        "",
        *comment(_ABOUT_CROWDING),
        *_offered(_OF_CROWDING),
    ]


def _offered(settings: Sequence[tuple[str, Any, str]]) -> list[str]:
    return [f"# {toml_line(key, value):<29}# {about}" for key, value, about in settings]


def least_frequency(corridor: Corridor, vehicles: int, most: float = math.inf) -> float:
    """A min_frequency that leaves room for two lines at least, or there is nothing to decide."""
    (cycle,) = Period.of(corridor).cycles(LineSet.all_stop(len(corridor.stations)))
    return next(f for f in _MIN_FREQUENCIES if 2 * f * cycle <= vehicles and f <= most)


def limits(fleet: int, about_fleet: str, min_frequency: float) -> list[str]:
    lowered = f" The usual {USUAL.min_frequency:g} would leave this fleet little or no choice."
    return [
        "",
        "[limits]",
        *setting("fleet", fleet, about_fleet),
        *setting("max_lines", USUAL.max_lines, "Most lines in a plan."),
        *setting(
            "min_frequency",
            min_frequency,
            "CHECK: the fewest departures an hour on a line."
            + (lowered if min_frequency < USUAL.min_frequency else ""),
        ),
        "# SET the most riders that a vehicle holds, and remove the # before it.",
        "# max_load = 90",
        "",
        "# For plans that an operator can run, remove the # before any of these.",
        *_offered(_OFFERED),
    ]


def stations_file(
    stations: Sequence[Station], stops: Mapping[str, list[str]] | None = None
) -> bytes:
    header = ["station", "km", "dwell_s", "run_s", "run_down_s", "start", "end", "lat", "lon"]
    rows: list[list[Any]] = [
        [
            *(s.name, s.km, s.dwell_s, s.run_s or None, s.run_down_s or None),
            *("yes" if turns else "no" for turns in (s.start, s.end)),
            *(s.lat, s.lon),
        ]
        for s in stations
    ]
    if stops:
        header += stops
        rows = [[*row, *cells] for row, *cells in zip(rows, *stops.values(), strict=True)]
    return csv_file([header, *rows])
