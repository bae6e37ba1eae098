"""Open a table's file, be it text or a workbook, and find the table in it."""

from collections.abc import Callable, Sequence
from pathlib import Path

from problems.domain.errors import InputError
from problems.inputs.tables.grid import HEADER_ROWS, Grid, grid_from_text
from problems.inputs.tables.headings import (
    BY_OTHER_NAMES,
    Layout,
    find_header,
    likeliest_header,
    renamed,
)
from problems.inputs.tables.keys import Keys, KeysNeeded, spelt
from problems.inputs.tables.names import fold, listed
from problems.inputs.tables.table import Table, table_below
from problems.inputs.tables.text import decoded, read_bytes
from problems.inputs.tables.workbook import Workbook


def read_table(
    path: Path, layouts: Sequence[Layout], notices: list[str], keys: Keys | None = None
) -> Table:
    """Read a table of stations that has one of the layouts."""
    keys = keys or Keys("stations")
    layouts = renamed(layouts, keys)
    grid = read_grid(path, layouts, keys, notices)
    return table_below(grid, find_header(grid, layouts, keys), keys, notices)


def read_grid(
    path: Path,
    layouts: Sequence[Layout],
    keys: Keys,
    notices: list[str],
    is_matrix: Callable[[Grid], object] = lambda grid: False,
) -> Grid:
    def fit(grid: Grid) -> float:
        share = likeliest_header(grid, layouts)[0]
        return 1.0 if share < 1 and is_matrix(grid) else share

    data = read_bytes(path)
    if not data.startswith(b"PK\x03\x04"):
        text = decoded(path, data)
        if keys.sheet is not None:
            raise InputError(f"{path} is text, with no sheets. Remove sheet under [{keys.table}].")
        return grid_from_text(str(path), text, fit)
    book = Workbook(str(path), data)

    def grid(sheet: str, most: int | None = None) -> Grid:
        rows, hidden = (book.rows(sheet, most), frozenset()) if most else book.as_shown(sheet)
        return Grid(f"{path}, sheet {sheet!r}", [*rows.values()], [*rows], hidden=hidden)

    if keys.sheet is not None:
        return grid(_named_sheet(path, book, keys))
    tops = {sheet: grid(sheet, HEADER_ROWS) for sheet in book.visible}
    fits = {sheet: fit(top) for sheet, top in tops.items() if top.rows}
    if not fits:
        raise InputError(f"{path} is empty. Fill in its first sheet.")
    best = max(fits, key=fits.__getitem__)
    # A table in its owner's words is as likely to be the one meant as a table in ours.
    likely = [sheet for sheet in fits if fits[sheet] >= min(fits[best], BY_OTHER_NAMES)]
    if len(likely) > 1:
        raise KeysNeeded(
            f"{path} has the sheets {listed(map(repr, likely), 12)}. Say which to read: under "
            f"[{keys.table}], add {spelt(sheet=best)} or another.",
            trial={"sheet": best},
        )
    if len(fits) > 1:
        notices.append(f"{path.name}: the {keys.table} table is read from the sheet {best!r}.")
    return grid(best)


def _named_sheet(path: Path, book: Workbook, keys: Keys) -> str:
    for key in (str, fold):
        found = [sheet for sheet in book.sheets if key(sheet) == key(keys.sheet or "")]
        if len(found) == 1:
            return found[0]
    raise InputError(
        f"{path} has no sheet {keys.sheet!r}. Set sheet under [{keys.table}] to one of "
        f"{listed(map(repr, book.sheets), 12)}."
    )
