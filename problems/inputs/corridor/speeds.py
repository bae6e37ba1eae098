"""The [speed] table: one speed, or speeds by the number of stops."""

from statistics import mean
from typing import Any

from problems.domain.corridor import Speeds
from problems.domain.errors import InputError
from problems.domain.plan import format_stops
from problems.domain.settings import checked_number
from problems.inputs.corridor.document import SpeedSection, home_of, unknown_key
from problems.inputs.preparation import speeds_by_stops


def read_speeds(section: SpeedSection, station_count: int, notices: list[str]) -> Speeds:
    if section.kmh is not None and section.by_stops is not None:
        raise InputError("[speed] has both kmh and by_stops. Keep one of them.")
    if section.kmh is not None:
        by_stops = (checked_number("kmh under [speed]", section.kmh),) * (station_count - 1)
    elif section.by_stops:
        stated = _stated(section.by_stops)
        by_stops = speeds_by_stops(stated, station_count)
        if missing := tuple(k for k in range(2, station_count + 1) if k not in stated):
            how = "fitted to those stated" if len(stated) > 1 else "taken to be the one stated"
            notices.append(f"The speeds of lines with {format_stops(missing)} stops are {how}.")
    else:
        raise InputError(
            "[speed] gives no speed. Add kmh = 25, or [speed.by_stops] with a line such as 8 = 23."
        )
    if section.reference_kmh is None:
        return Speeds(by_stops, mean(by_stops))
    return Speeds(by_stops, checked_number("reference_kmh under [speed]", section.reference_kmh))


def _stated(by_stops: dict[str, Any]) -> dict[int, float]:
    stated = {}
    for key, speed in by_stops.items():
        if home_of(key):
            raise InputError(unknown_key(key, "speed", " under [speed.by_stops]"))
        stops = int(key) if key.isascii() and key.isdigit() and len(key) < 7 else 0
        if stops < 2 or stops in stated:
            raise InputError(
                f"the key {key!r} under [speed.by_stops] must be a number of stops, 2 or more and "
                "given once, as in 8 = 23.5."
            )
        stated[stops] = checked_number(f"the speed for {stops} stops", speed)
    return stated
