"""A corridor whose tables a caller gives, in place of a TOML file's or with no such file."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from problems.domain.corridor import Corridor
from problems.domain.errors import InputError
from problems.inputs.corridor.document import Document, checked_document, read_document
from problems.inputs.corridor.periods import names_a_file
from problems.inputs.corridor.reader import assemble
from problems.inputs.corridor.sections import read_section
from problems.inputs.corridor.sources import FILE_NAME, find_corridor
from problems.inputs.corridor.stations import read_stations

_MODEL = "strategies"
_NO_FILE = Path("read_corridor")


def read_with_tables(
    source: str | Path | None, stations: Any, demand: Any, **settings: Any
) -> Corridor:
    """Each table is None, a DataFrame, a path, or a dict of its TOML keys with one as `file`.

    `settings` may also have `kmh`, which takes the place of [speed].
    """
    given = {"stations": stations, "demand": demand}
    tables = {name: _section(name, table) for name, table in given.items() if table is not None}
    settings = {name: value for name, value in settings.items() if value is not None}
    changes: dict[str, Any] = dict(tables)
    if "kmh" in settings:
        changes["speed"] = {"kmh": settings.pop("kmh")}
    if "demand_hours" in settings:
        changes["demand_hours"] = settings["demand_hours"]  # It must fit a window of time.
    notices: list[str] = []
    with _in_pythons_words(tables):
        if source is None and len(tables) == len(given):
            path, data = _NO_FILE, _without_file(settings, notices)
        else:
            path = _find(source, given.keys() - tables.keys())
            original = read_document(path, notices)
            # The file's format says nothing of a caller's keys.
            data = {key: value for key, value in original.stated().items() if key != "format"}
            notices += _keys_set_aside(original, tables)
        document = checked_document(data | changes, path)
        if "demand" in tables and document.period and all(map(names_a_file, document.period)):
            raise InputError(
                f"Every period of {path} has a demand table of its own, so none would read the "
                "one given. Give the periods filters in place of their tables, or leave demand out."
            )
        corridor = assemble(path, document, notices)
    if "stations" in tables and document.baseline:
        corridor = _doubting_baseline(corridor, path, original)
    return corridor.with_settings(**settings)


def _section(name: str, table: Any) -> dict[str, Any]:
    section = dict(table) if isinstance(table, Mapping) else {"file": table}
    file = section.get("file")
    if not isinstance(file, str | os.PathLike) and not _is_frame(file):
        raise InputError(
            f"{name} must be a pandas DataFrame, a path, or a dict with one of those under "
            f'"file", not {type(table).__name__}.'
        )
    # A caller's paths are from the working folder, not from the TOML file's.
    return {
        key: Path(value)
        if key in ("file", "aliases") and isinstance(value, str | os.PathLike)
        else value
        for key, value in section.items()
    }


def _is_frame(table: object) -> bool:
    import pandas as pd

    return isinstance(table, pd.DataFrame)


def _without_file(settings: dict[str, Any], notices: list[str]) -> dict[str, Any]:
    if "fleet" not in settings:
        raise InputError("With no TOML file, give the most vehicles in a plan, as in fleet=40.")
    if "model" not in settings:
        notices.append(f"No model is given, so it is {_MODEL}.")
    return {"name": "Corridor", "model": _MODEL, "limits": {"fleet": settings["fleet"]}}


def _find(source: str | Path | None, lacking: set[str]) -> Path:
    if source is None and not os.path.lexists(FILE_NAME):
        raise InputError(
            f"There is no {FILE_NAME} here to supply the {' and '.join(sorted(lacking))}. Give "
            "both stations and demand, or name a corridor."
        )
    return find_corridor(source)


def _keys_set_aside(document: Document, tables: Mapping[str, Any]) -> list[str]:
    """They describe the file that is replaced, and may not suit the new table."""
    return [
        f"The TOML file's {', '.join(keys)} under [{name}] are not applied to the {name} given in "
        "its place."
        for name, table in tables.items()
        if isinstance(section := getattr(document, name), dict)
        and (keys := [key for key in section if key not in (*table, "sheet")])
    ]


def _doubting_baseline(corridor: Corridor, path: Path, original: Document) -> Corridor:
    """The baseline's stops are numbers, which mean other stations in another table."""
    with suppress(InputError):
        file, keys = read_section("stations", original.stations, path.parent, original.encoding)
        if read_stations(file, [], keys).names == [station.name for station in corridor.stations]:
            return corridor
    notice = (
        "The stations differ from the TOML file's, whose baseline gives its stops by number. Check "
        "that these are still today's stops."
    )
    return replace(corridor, notices=(*corridor.notices, notice))


@contextmanager
def _in_pythons_words(tables: Mapping[str, Any]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        message = str(error)
        for name in tables:
            if f"[{name}]" in message:
                message += (
                    f' In Python, give these keys with the table, as a dict: {name}={{"file": '
                    'table, "columns": {...}}.'
                )
        if "[speed]" in message:
            message += " In Python, kmh=25 takes the place of [speed]."
        raise InputError(message) from None
