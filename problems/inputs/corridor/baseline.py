"""The [[baseline]] tables: today's plan, a line each."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from problems.domain.day_plan import DayPlan, check_length, make_day_plan
from problems.domain.errors import InputError
from problems.domain.plan import Line, Plan, make_plan, parse_pattern
from problems.domain.settings import checked_number
from problems.inputs.corridor.document import BaselineSection
from problems.inputs.tables.names import tidy


def read_baseline(sections: Sequence[BaselineSection], station_count: int) -> Plan:
    lines = []
    for number, section in enumerate(sections, start=1):
        with _about(number, section):
            if isinstance(section.vehicles, list) or isinstance(section.frequency, list):
                raise InputError(
                    "a list gives the service by period, and this corridor has no periods. Give "
                    "one number, or add the periods as [[period]]."
                )
            lines.append(_line(section, section.vehicles, section.frequency, station_count))
    try:
        return make_plan(lines)
    except InputError as error:
        raise InputError(f"[[baseline]]: {error}") from None


def read_day_baseline(
    sections: Sequence[BaselineSection], station_count: int, names: Sequence[str]
) -> DayPlan:
    """`names` are the periods'."""
    lines = []
    for number, section in enumerate(sections, start=1):
        with _about(number, section):
            lines.append(_services(section, station_count, names))
    try:
        return make_day_plan(lines, len(names))
    except InputError as error:
        raise InputError(f"[[baseline]]: {error}") from None


@contextmanager
def _about(number: int, section: BaselineSection) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        name = f" ({section.name})" if section.name else ""
        raise InputError(f"[[baseline]] number {number}{name}: {error}") from None


def _services(
    section: BaselineSection, station_count: int, names: Sequence[str]
) -> list[Line | None]:
    vehicles, frequency = (_by_period(section, key, names) for key in ("vehicles", "frequency"))
    services = []
    for name, count, often in zip(names, vehicles, frequency, strict=True):
        if 0 in (count, often) and (count or often):
            raise InputError(
                f"in {name}, vehicles is {count} and frequency is {often:g}. Where the line does "
                "not run, give 0 in both."
            )
        running = 0 not in (count, often)
        services.append(_line(section, count, often, station_count) if running else None)
    if not any(services):
        raise InputError("the line runs in no period. Give it a service, or leave it out.")
    return services


def _by_period(section: BaselineSection, key: str, names: Sequence[str]) -> list[Any]:
    if (stated := getattr(section, key)) is None:
        return [None] * len(names)
    values = stated if isinstance(stated, list) else [stated]
    check_length(key, len(values), names)
    return [
        checked_number(f"{key} in {name}", value, zero=True, whole=key == "vehicles")
        for name, value in zip(names, values * (len(names) // len(values)), strict=True)
    ]


def _line(section: BaselineSection, vehicles: Any, frequency: Any, station_count: int) -> Line:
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
