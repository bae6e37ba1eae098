"""The [[baseline]] tables: today's plan, a line each."""

from collections.abc import Sequence
from typing import Any

from problems.domain.errors import InputError
from problems.domain.plan import Line, Plan, make_plan, parse_pattern
from problems.domain.settings import checked_number
from problems.inputs.corridor.document import BaselineSection
from problems.inputs.tables.names import tidy


def read_baseline(sections: Sequence[BaselineSection], station_count: int) -> Plan:
    lines = []
    for number, section in enumerate(sections, start=1):
        try:
            lines.append(_line(section, station_count))
        except InputError as error:
            name = f" ({section.name})" if section.name else ""
            raise InputError(f"[[baseline]] number {number}{name}: {error}") from None
    try:
        return make_plan(lines)
    except InputError as error:
        raise InputError(f"[[baseline]]: {error}") from None


def _line(section: BaselineSection, station_count: int) -> Line:
    vehicles, frequency = section.vehicles, section.frequency
    pattern = parse_pattern(_notation(section.stops), station_count)
    if not all(pattern) and (vehicles is not None or frequency is None):
        raise InputError(
            "the line runs one way, so it has no vehicles of its own. Give only its departures an "
            "hour, as in frequency = 2. baseline_vehicles, at the top, can state all the vehicles."
        )
    if vehicles is None and frequency is None:
        raise InputError("the line has no service. Add vehicles = 10, frequency = 6, or both.")
    return Line.of(
        pattern,
        None if vehicles is None else checked_number("vehicles", vehicles, whole=True),
        None if frequency is None else checked_number("frequency", frequency),
        tidy(section.name or "") or None,
    )


def _notation(stops: Any) -> str:
    if isinstance(stops, str):
        # Word processors turn the hyphen of a range into a dash.
        return stops.replace("\u2013", "-")
    if isinstance(stops, list) and all(type(stop) is int for stop in stops):
        return ",".join(map(str, stops))
    raise InputError(
        f'stops cannot be {stops!r}. Write station numbers, as in stops = "1,4-6", or those up and '
        'then those down, as in stops = "1,4-6/1,6".'
    )
