"""A grid of cells to named columns, without the title, the notes and the padding."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from problems.domain.errors import InputError
from problems.inputs.tables.filters import filter_notice, kept_rows
from problems.inputs.tables.grid import Grid
from problems.inputs.tables.headings import Header
from problems.inputs.tables.keys import Keys
from problems.inputs.tables.names import fold, listed, tidy

_REMARK = re.compile(r"#|//|\*|```|(sources?|notes?|fonte|fuente|nota|obs)\s*:", re.IGNORECASE)
_NUMERIC = re.compile(r"\W?\d")
_DISABLED = re.compile(r"(#|//)\s*[^\W\d]")


class NoRiders(InputError):
    """The demand table is still to be filled in."""


@dataclass(frozen=True)
class Table:
    """Columns of text by name, and the `others` by their headings.

    `notices` is a list that the readers of all tables add to. `headings` has the file's own name
    for each of `columns`.
    """

    source: str
    columns: dict[str, list[str]]
    others: dict[str, list[str]]
    row_numbers: list[int]
    separator: str
    notices: list[str]
    headings: dict[str, str] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.row_numbers)

    def cells(self, column: str) -> list[str]:
        """The column's cells, which are blank where the table lacks it."""
        return self.columns.get(column) or [""] * len(self)

    def has(self, column: str) -> bool:
        return any(self.columns.get(column, ()))

    def with_columns(self, **columns: list[str]) -> "Table":
        return replace(self, columns=self.columns | columns)

    def without(self, rows: Iterable[int]) -> "Table":
        return self.only(sorted(set(range(len(self))).difference(rows)))

    def only(self, kept: Sequence[int]) -> "Table":
        return replace(
            self,
            columns={name: [cells[row] for row in kept] for name, cells in self.columns.items()},
            others={name: [cells[row] for row in kept] for name, cells in self.others.items()},
            row_numbers=[self.row_numbers[row] for row in kept],
        )

    def error(self, row: int, problem: str) -> InputError:
        return InputError(f"{self.source}, row {self.row_numbers[row]}: {problem}")

    def notify(self, text: str, rows: Iterable[int] = ()) -> None:
        numbers = [*dict.fromkeys(self.row_numbers[row] for row in rows)]
        self.notices.append(_notice(self.source, text, numbers))


@dataclass(frozen=True)
class Body:
    """All the rows below a header, from which several filters may each keep their own."""

    whole: Table
    headings: list[str]
    rows: list[list[str]]
    hidden: frozenset[int]

    def kept(self, keys: Keys, notices: list[str]) -> Table:
        table = replace(self.whole, notices=notices)
        if keys.filter:
            kept = kept_rows(table.source, self.headings, self.rows, table.row_numbers, keys)
            table.notify(filter_notice(keys, len(kept), len(table)))
            table = table.only(kept)
        if hidden := [row for row, number in enumerate(table.row_numbers) if number in self.hidden]:
            table.notify(
                "hidden in the workbook, and read all the same. To leave rows out, add a filter "
                f"under [{keys.table}].",
                hidden,
            )
        return table


def table_below(grid: Grid, header: Header, keys: Keys, notices: list[str]) -> Table:
    """The rows below the header that the TOML's filter keeps."""
    return body_below(grid, header, keys, notices).kept(keys, notices)


def body_below(grid: Grid, header: Header, keys: Keys, notices: list[str]) -> Body:
    headings = grid.rows[header.index]
    body, remarks = _body(grid, header)
    if not body:
        fault = NoRiders if keys.table == "demand" else InputError
        raise fault(f"{grid.source} has no rows below its header. Fill them in.")
    rows = [grid.rows[index] for index in body]
    row_numbers = [grid.row_numbers[index] for index in body]

    def column(place: int) -> list[str]:
        return [row[place] if place < len(row) else "" for row in rows]

    columns = {name: column(place) for name, place in header.places.items()}
    others = {tidy(headings[place]): column(place) for place in header.unused if headings[place]}
    own = {name: tidy(headings[place]) for name, place in header.places.items()}
    table = Table(grid.source, columns, others, row_numbers, grid.separator, notices, own)
    _check_widths(table, rows, header, headings)
    _refuse_units(table, header)
    if disabled := [index for index, row in enumerate(rows) if _DISABLED.match(row[0])]:
        table.notify("read as data, despite the comment sign. Delete a row to drop it.", disabled)
    if remarks:
        numbers = [grid.row_numbers[index] for index in remarks]
        notices.append(_notice(grid.source, "skipped as a remark, not data.", numbers))
    ignored = [
        repr(tidy(headings[place])) if headings[place] else f"number {place + 1}"
        for place in header.unused
        if not headings[place].startswith("#")
        # Which headings a day's periods go by is known only once they have their rows.
        and (keys.of_a_day is None or not headings[place])
        and fold(headings[place]) not in map(fold, keys.selecting)
        and any(row[place] for row in rows if place < len(row))
    ]
    if ignored:
        table.notify(f"columns not used: {listed(ignored, 10)}.")
    return Body(table, headings, rows, grid.hidden)


def _body(grid: Grid, header: Header) -> tuple[list[int], list[int]]:
    """The grid's rows of data below the header, and its rows of remarks."""
    headings = grid.rows[header.index]
    end = len(grid.rows)
    while end > header.index + 1 and _filled(grid.rows[end - 1]) == 1:
        end -= 1
    # Lone cells at the foot are remarks once an empty row sets them apart from the data.
    while end < len(grid.rows) and grid.row_numbers[end] == grid.row_numbers[end - 1] + 1:
        end += 1
    body, remarks = [], []
    for index in range(header.index + 1, end):
        row = grid.rows[index]
        if _REMARK.match(row[0]) and not any(map(_NUMERIC.match, row[1:])):
            remarks.append(index)
        elif row[0] != headings[0] or [*map(fold, row)] != [*map(fold, headings)]:
            body.append(index)
    return body, [*remarks, *range(end, len(grid.rows))]


def _check_widths(table: Table, rows: list[list[str]], header: Header, headings: list[str]) -> None:
    """Refuse rows whose cells may have slipped into the wrong columns."""
    widths = {len(row) for row in rows}
    if widths == {len(headings)}:
        return
    advice = (
        "Put quotes around any name or number that has a comma."
        if table.separator == ","
        else "Give each column a heading, and each row one cell for each."
    )
    named = max(place for place, heading in enumerate(headings) if heading) + 1
    shortest = min(widths)
    for index, row in enumerate(rows):
        # 1,234 without quotes spills its digits into the next column, which may be an unused one.
        spills = table.separator == "," and any(
            shortest <= place < len(row) and row[place].isdigit() and row[place - 1][-1:].isdigit()
            for place in header.unused
        )
        overflows = any(row[len(headings) :]) or (len(row) > len(headings) and any(row[named:]))
        if overflows:
            raise table.error(index, f"it has more cells than the header has columns. {advice}")
        if spills:
            raise table.error(index, f"it has more cells than other rows. {advice}")
    needed = max(header.places.values()) + 1
    if short := [index for index, row in enumerate(rows) if len(row) < needed]:
        table.notify("fewer cells than the header has; the last ones are read as blank.", short)


def _refuse_units(table: Table, header: Header) -> None:
    """A row of units cannot be skipped: it may say minutes where the heading means seconds."""
    first = [table.cells(column)[0] for column in header.layout.columns]
    has_figures = len(first) > 2  # Journey records and aliases are only pairs of names.
    if has_figures and not first[0] and any(first) and not any(map(_NUMERIC.match, first)):
        raise table.error(
            0,
            "this looks like a row of units or a second header. Check that the figures are in "
            "the units that the columns' names give, then delete it.",
        )


def _filled(row: list[str]) -> int:
    return len(row) - row.count("")


def _notice(source: str, text: str, row_numbers: Sequence[int]) -> str:
    # Only the file's name, so that a saved run does not depend on where its inputs were.
    where = Path(source).name
    if row_numbers:
        where += f", row{'s' if len(row_numbers) > 1 else ''} {listed(row_numbers)}"
    return f"{where}: {text}"
