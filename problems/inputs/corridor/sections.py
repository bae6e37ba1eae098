"""`demand` and `stations` in the TOML: a file's name, or a table of keys."""

import datetime
from pathlib import Path
from typing import Any

from problems.domain.errors import InputError
from problems.inputs.tables.keys import Keys
from problems.inputs.tables.names import nearest

EXAMPLES = {
    "file": 'file = "riders.xlsx"',
    "sheet": 'sheet = "Weekday"',
    "columns": 'columns.station = "Stop name"',
    "filter": 'filter.period = "AM" or filter.period = ["AM", "PM"]',
    "origins": 'origins = "rows" or origins = "columns"',
    "directions": 'directions.up = "N" and directions.down = "S"',
    "aliases": 'aliases."Name in the demand table" = "Name in the stations table"',
    "ignore_stations": 'ignore_stations = true or ignore_stations = ["Depot"]',
}
KEYS = {"demand": list(EXAMPLES), "stations": ["file", "sheet", "columns", "filter"]}


def read_section(table: str, section: str | dict[str, Any], folder: Path) -> tuple[Path, Keys]:
    """The file and how to read it. `section` has no unknown keys."""
    given = {"file": section} if isinstance(section, str) else dict(section)
    file = given.pop("file", None)
    if not isinstance(file, str):
        raise InputError(f"[{table}] names no file. Add it, as in {EXAMPLES['file']}.")
    # A path written on Windows works everywhere.
    return folder / file.replace("\\", "/"), checked_keys(table, given)


def checked_keys(table: str, given: dict[str, Any]) -> Keys:
    checked = {}
    for key, value in given.items():
        try:
            checked[key] = _checked(key, value)
        except TypeError:
            raise InputError(
                f"{key} under [{table}] cannot be {repr(value)[:80]}. Write it as in "
                f"{EXAMPLES[key]}."
            ) from None
    return Keys(table, **checked)


def _checked(key: str, value: Any) -> Any:
    if key == "sheet":
        return _text(value)
    if key == "ignore_stations" and isinstance(value, bool | list):
        return value if isinstance(value, bool) else [*map(_text, value)]
    if key == "origins" and (side := nearest(_text(value), ["rows", "columns"], cutoff=0.85)):
        return side
    if not isinstance(value, dict):
        raise TypeError
    if key in ("columns", "aliases"):
        return {name: _text(text) for name, text in value.items()}
    if key == "filter" or (key == "directions" and value.keys() <= {"up", "down"}):
        return {name: _texts(texts) for name, texts in value.items()}
    raise TypeError


def _texts(value: Any) -> list[str]:
    if value == []:
        raise TypeError
    return [*map(_text, value if isinstance(value, list) else [value])]


def _text(value: Any) -> str:
    """Codes, days and times may come without quotes."""
    if isinstance(value, datetime.time):
        return value.isoformat("seconds" if value.second else "minutes")
    if not isinstance(value, str | int | float | datetime.date):
        raise TypeError
    return str(value)
