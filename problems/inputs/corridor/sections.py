"""`demand` and `stations` in the TOML: a file's name, or a table of keys."""

import datetime
import re
import zoneinfo
from pathlib import Path
from typing import Any

from problems.domain.day import DAY
from problems.domain.errors import InputError
from problems.domain.settings import checked_number
from problems.inputs.corridor.units import UNITS, unit_named
from problems.inputs.demand.feed_stops import KINDS
from problems.inputs.tables.keys import Keys, TimeKeys
from problems.inputs.tables.names import nearest
from problems.inputs.tables.opening import Source

EXAMPLES = {
    "file": 'file = "riders.xlsx"',
    "sheet": 'sheet = "Weekday"',
    "columns": 'columns.station = "Stop name"',
    "filter": 'filter.period = "AM" or filter.period = ["AM", "PM"]',
    "origins": 'origins = "rows" or origins = "columns"',
    "directions": 'directions.up = "N" and directions.down = "S"',
    "aliases": 'aliases."Name in the demand table" = "Name in the stations table", or '
    'aliases = "lookup.csv"',
    "ignore_stations": 'ignore_stations = true or ignore_stations = ["Depot"]',
    "stops_by": 'stops_by = "id" or stops_by = "code"',
    "counts_as": 'counts_as."<5" = 2.5',
    "one_trip_per_row": "one_trip_per_row = true",
    "time": 'time.column = "Tap time" and time.from = "07:00" and time.to = "09:00"',
    "units": f'units.km = "miles". The units of km are {", ".join(UNITS["km"])}, and those of '
    f"dwell_s, run_s and run_down_s are {', '.join(UNITS['run_s'])}",
}
KEYS = {
    "demand": [key for key in EXAMPLES if key != "units"],
    "stations": ["file", "sheet", "columns", "filter", "units"],
}
TIME_EXAMPLES = {
    "column": 'time.column = "Tap time"',
    "from": 'time.from = "07:00"',
    "to": 'time.to = "09:00"',
    "date_column": 'time.date_column = "Date"',
    "dates": 'time.dates = ["2024-05-02", "2024-05-03"]',
    "day_first": "time.day_first = true",
    "zone": 'time.zone = "America/Chicago"',
}


def read_section(
    table: str, section: str | dict[str, Any], folder: Path, encoding: str | None = None
) -> tuple[Source, Keys]:
    """The file, or a caller's DataFrame, and how to read it. `section` has no unknown keys."""
    given = {"file": section} if isinstance(section, str) else dict(section)
    file: Any = given.pop("file", None)
    if isinstance(file, str):
        file = _within(folder, file)
    elif not isinstance(file, Path) and not hasattr(file, "iloc"):
        raise InputError(f"[{table}] names no file. Add it, as in {EXAMPLES['file']}.")
    return file, checked_keys(table, given, folder, encoding)


def checked_keys(
    table: str, given: dict[str, Any], folder: Path = Path(), encoding: str | None = None
) -> Keys:
    checked: dict[str, Any] = {}
    for key, value in given.items():
        try:
            if key == "aliases" and isinstance(value, str | Path):
                checked["alias_file"] = _within(folder, value)
            else:
                checked[key] = _checked(key, value)
        except TypeError:
            raise InputError(
                f"{key} under [{table}] cannot be {repr(value)[:80]}. Write it as in "
                f"{EXAMPLES[key]}."
            ) from None
    return Keys(table, encoding, **checked)


def _within(folder: Path, file: str | Path) -> Path:
    # A path written on Windows works everywhere.
    return file if isinstance(file, Path) else folder / file.replace("\\", "/")


def _checked(key: str, value: Any) -> Any:
    if key == "sheet":
        return _text(value)
    if key in ("ignore_stations", "one_trip_per_row") and isinstance(value, bool):
        return value
    if key == "ignore_stations" and isinstance(value, list):
        return [*map(_text, value)]
    if key == "origins" and (side := nearest(_text(value), ["rows", "columns"], cutoff=0.85)):
        return side
    if key == "stops_by" and (kind := _text(value).removeprefix("stop_")) in KINDS:
        return kind
    if not isinstance(value, dict):
        raise TypeError
    value = {_text(name): item for name, item in value.items()}
    if key in ("columns", "aliases"):
        return {name: _text(text) for name, text in value.items()}
    if key == "filter" or (key == "directions" and value.keys() <= {"up", "down"}):
        return {name: _texts(texts) for name, texts in value.items()}
    if key == "counts_as":
        return {c: checked_number(f"counts_as for {c!r}", n, zero=True) for c, n in value.items()}
    if key == "units":
        units = {column: unit_named(column, _text(unit)) for column, unit in value.items()}
        if all(units.values()):
            return units
    if key == "time":
        return _time_keys(value)
    raise TypeError


def _time_keys(given: dict[str, Any]) -> TimeKeys:
    for key in ("column", "from", "to"):
        if key not in given:
            raise InputError(
                f"time under [demand] has no {key}. Add it, as in {TIME_EXAMPLES[key]}."
            )
    checked = {}
    for key, value in given.items():
        if key not in TIME_EXAMPLES:
            raise InputError(
                f"unknown key time.{key} under [demand]. time takes {', '.join(TIME_EXAMPLES)}."
            )
        try:
            checked[key] = _time_value(key, value)
        except (TypeError, ValueError, LookupError, OSError):
            raise InputError(
                f"time.{key} under [demand] cannot be {repr(value)[:80]}. Write it as in "
                f"{TIME_EXAMPLES[key]}."
            ) from None
    start, end = checked.pop("from"), checked.pop("to")
    if not 0 < end - start <= DAY:
        raise InputError(
            "time.to under [demand] must be after time.from, by at most 24 hours. Past midnight, "
            "count on: 25:30 is half past one."
        )
    return TimeKeys(start=start, end=end, **checked)


def _time_value(key: str, value: Any) -> Any:
    if key in ("column", "date_column"):
        return _text(value)
    if key == "dates":
        return tuple(map(datetime.date.fromisoformat, _texts(value)))
    if key == "zone":
        return zoneinfo.ZoneInfo(_text(value))
    if key == "day_first" and isinstance(value, bool):
        return value
    if key == "day_first":
        raise TypeError
    return seconds_of(value)


def seconds_of(value: Any) -> int:
    """A time of day, from midnight. Anything else is a TypeError."""
    match = re.fullmatch(r"([0-4]?\d):([0-5]\d)(?::([0-5]\d))?", _text(value))
    if match is None:
        raise TypeError
    return 3600 * int(match[1]) + 60 * int(match[2]) + int(match[3] or 0)


def _texts(value: Any) -> list[str]:
    if isinstance(value, list) and not value:
        raise TypeError
    return [*map(_text, value if isinstance(value, list) else [value])]


def _text(value: Any) -> str:
    """Codes, days and times may come without quotes."""
    if isinstance(value, datetime.time):
        return value.isoformat("seconds" if value.second else "minutes")
    if not isinstance(value, str | int | float | datetime.date):
        raise TypeError
    return str(value)
