"""The versions of the corridor format, and which one a file's keys need."""

from collections.abc import Mapping
from typing import Any

from problems.domain.errors import InputError
from problems.domain.settings import OF_CROWDING, SERVICE_LIMITS

FORMAT = 2
# The keys that format 2 added, by their table.
_ADDED = {
    "": (
        *("vehicle", "encoding", "baseline_vehicles", "period", "days_per_year"),
        *(setting.name for setting in OF_CROWDING),
    ),
    "limits": tuple(setting.name for setting in SERVICE_LIMITS),
    "stations": ("units",),
    "demand": ("stops_by", "counts_as", "one_trip_per_row", "time"),
}


def keys_beyond_format_1(data: Mapping[str, Any]) -> list[str]:
    tables = {name: data.get(name) if name else data for name in _ADDED}
    tables = {name: table if isinstance(table, Mapping) else {} for name, table in tables.items()}
    keys = [key for name, added in _ADDED.items() for key in added if key in (tables[name] or {})]
    keys += ["aliases as a file"] * isinstance((tables["demand"] or {}).get("aliases"), str)
    lines = data.get("baseline")
    lines = [line for line in lines if isinstance(line, Mapping)] if isinstance(lines, list) else []
    by_way = any("/" in str(line.get("stops")) for line in lines)
    lists = any(isinstance(line.get(k), list) for line in lines for k in ("vehicles", "frequency"))
    return keys + ["stops by direction"] * by_way + ["service by period"] * lists


def lowest_format(data: Mapping[str, Any]) -> int:
    return 2 if keys_beyond_format_1(data) else 1


def check_format(data: Mapping[str, Any], source: str) -> None:
    """Before the keys are checked, since a newer format may have keys that this one lacks."""
    version = data.get("format", FORMAT)
    if type(version) is int and version > FORMAT:
        raise InputError(
            f"{source} is in format {version}, and this version of moo reads formats up to "
            f"{FORMAT}. Upgrade moo."
        )
    if type(version) is not int or version < 1:
        raise InputError(
            f"{source}: there is no format {version!r}. Write format = {lowest_format(data)}, "
            "without quotes."
        )
