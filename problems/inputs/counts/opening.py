"""Read a demand table before its stations are known."""

import re
from pathlib import Path
from typing import Any

from problems.domain.errors import InputError
from problems.inputs.corridor.sections import checked_keys
from problems.inputs.corridor.settling import Settled, merged, settle
from problems.inputs.demand.labels import Matcher
from problems.inputs.demand.reader import COUNTS, PAIRS, read_rows
from problems.inputs.tables.formats import open_book, unpacked
from problems.inputs.tables.headings import Layout, likeliest_header, renamed
from problems.inputs.tables.keys import Keys
from problems.inputs.tables.kinds import why_no_count
from problems.inputs.tables.names import fold, is_total, listed, tidy
from problems.inputs.tables.opening import read_grid, read_table
from problems.inputs.tables.synonyms import DIRECTION_WORDS, candidates
from problems.inputs.tables.table import Table
from problems.inputs.tables.text import read_bytes

_UNDIRECTED = Layout(("station", "boardings", "alightings"))
_A_DIRECTION = re.compile(rf"({DIRECTION_WORDS})( .+)?|north|south|east|west|in|out|[nsew]")


def open_demand(path: Path) -> Settled[Table]:
    """The rows under our names for their columns. Counts may lack the column `direction`."""
    found = settle(lambda keys, notices: read_rows(path, Matcher([], keys), notices), {}, {})
    if found.result is not None and "origins" not in found.tried:
        return found
    layout, cells = _header(path, found.tried)
    # With no column of directions to complete their header, counts may look like a matrix.
    if found.result is not None and not all(
        candidates(c, [*cells])[0] for c in _UNDIRECTED.required
    ):
        return found
    keys = found.keys
    trial = {key: value for key, value in found.tried.items() if key not in (*keys, "origins")}
    missing = [c for c in layout.required if c not in map(layout.column_of, cells)]
    free = [heading for heading in cells if not layout.column_of(heading)]
    undirected = False
    if "direction" in missing:
        missing.remove("direction")
        if named := [heading for heading in free if _holds_directions(cells[heading])]:
            keys = merged(keys, {"columns": {"direction": named[0]}})
        elif hinted := candidates("direction", free)[0]:
            trial = merged(trial, {"columns": {"direction": hinted[0]}})
        else:
            undirected = True

    def read(keys: Keys, notices: list[str]) -> Table:
        if undirected:
            return read_table(path, [_UNDIRECTED], notices, keys)
        return read_rows(path, Matcher([], keys), notices)

    again = settle(read, keys, trial)
    if again.result is None:
        for column in (c for c in missing if c not in again.tried.get("columns", ())):
            # Any likely column shows the stations. Which holds the riders stays the user's choice.
            hinted = candidates(column, free)[0]
            hinted.sort(key=lambda heading: column != "station" and bool(why_no_count(heading)))
            if hinted:
                trial = merged(trial, {"columns": {column: hinted[0]}})
                free.remove(hinted[0])
        again = settle(read, again.keys, merged(again.tried, trial))
    # That advice is of keys, and there is no TOML file yet to put them in.
    if again.result is None and missing and "[demand]" in again.advice[-1]:
        problem = (
            f"{path}: its stations and riders cannot be found under the headings "
            f"{listed((heading[:40] for heading in cells), 15)}. In a copy of it, head the columns "
            f"({', '.join(COUNTS.required)}) or ({', '.join(PAIRS.required)})."
        )
        return Settled(None, found.keys, found.tried, [problem], [])
    return again


def open_sheets(path: Path, opened: Settled[Table]) -> list[str]:
    """The workbook's sheets, if several have a table and so the choice is still open."""
    if "sheet" in opened.keys or "sheet" not in opened.tried:
        return []
    book = open_book(path, unpacked(path, read_bytes(path)), [])
    return [*book.visible] if book else []


def _header(path: Path, tried: dict[str, Any]) -> tuple[Layout, dict[str, list[str]]]:
    """The likeliest layout, and the first cells under each heading."""
    keys = checked_keys("demand", tried)
    try:
        layouts = renamed([PAIRS, COUNTS], keys)
    except InputError:  # Its columns are those of two directions side by side.
        return Layout(()), {}
    grid = read_grid(path, layouts, keys, [])
    if not grid.rows:
        return Layout(()), {}
    _, index, layout = likeliest_header(grid, layouts)
    return layout, {tidy(h): grid.sample(index, p) for p, h in enumerate(grid.rows[index]) if h}


def _holds_directions(cells: list[str]) -> bool:
    labels = {fold(cell) for cell in cells if cell and not is_total(cell)}
    return len(labels) == 2 and all(map(_A_DIRECTION.fullmatch, labels))
