"""Writing tables into a workbook, with numbers as numbers and text as nothing but text."""

import io
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import xlsxwriter  # type: ignore[import-untyped]

from moo.reports.terminal import plain

LONGEST_TEXT = 32_767  # Excel's limit for a cell, in UTF-16 units.
_NOT_XML = re.compile("[\ud800-\udfff\ufffe\uffff]")
_WIDEST = 60
_ROW_POINTS, _TALLEST_ROW = 15, 409
_HEADING = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A5F"}
_DIVIDED = {"right": 1, "right_color": "#FFFFFF"}
_TEXT = {"align": "left", "indent": 1}
WHOLE, TENTHS, HUNDREDTHS = "#,##0", "#,##0.0", "#,##0.00"
CHANGE, WHOLE_CHANGE, TIME = "+0.0%;-0.0%;0.0%", "+0%;-0%;0%", "[hh]:mm:ss"
MARKED = {"bg_color": "#FFF2CC"}
WARNING = {"bold": True, "font_color": "#B3261E"}


@dataclass(frozen=True)
class Column:
    """`form` is an Excel number format. A column without one holds text."""

    heading: str
    form: str | None = None


@dataclass(frozen=True)
class Styled:
    """A value with a look of its own."""

    value: Any
    style: dict[str, Any]


class Book:
    def __init__(self) -> None:
        self._content = io.BytesIO()
        self.workbook = xlsxwriter.Workbook(self._content, {"in_memory": True})
        self._formats: dict[tuple[Any, ...], Any] = {}

    def format(self, style: dict[str, Any]) -> Any:
        key = tuple(style.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format({"valign": "top"} | style)
        return self._formats[key]

    def finish(self) -> bytes:
        self.workbook.close()
        return self._content.getvalue()


class Sheet:
    """A worksheet, filled from the top. `row` is the next free row, counted from 0."""

    def __init__(self, book: Book, name: str, widths: Sequence[float] = ()) -> None:
        self.book, self.row, self._widths = book, 0, list(widths)
        self.worksheet = book.workbook.add_worksheet(name)
        self.worksheet.set_landscape()
        self.worksheet.fit_to_pages(1, 0)
        for column, width in enumerate(widths):
            self.worksheet.set_column(column, column, width)

    @property
    def width(self) -> int:
        """In columns."""
        return len(self._widths)

    def table(
        self, columns: Sequence[Column], rows: Sequence[Sequence[Any]], keys: int = 1
    ) -> None:
        """Fill the sheet with a table that can be filtered. `keys` columns stay in view."""
        self._widths = [
            _width(column, [row[i] for row in rows]) for i, column in enumerate(columns)
        ]
        for index, width in enumerate(self._widths):
            self.worksheet.set_column(index, index, width)
        looks = [{"align": "right"} if column.form else _TEXT for column in columns]
        headings = [
            Styled(c.heading, _HEADING | _DIVIDED | look)
            for c, look in zip(columns, looks, strict=True)
        ]
        self.add(headings, spare_lines=1)  # The filter buttons take the last.
        for row in rows:
            self.add(row, [column.form for column in columns], looks)
        self.worksheet.autofilter(0, 0, len(rows), len(columns) - 1)
        self.worksheet.freeze_panes(1, keys)
        self.worksheet.repeat_rows(0)

    def headings(self, *texts: str, numeric: bool = False) -> None:
        """Start a block. With `numeric`, the headings after the first stand over numbers."""
        self.row += self.row > 0
        right = _HEADING | {"align": "right"} if numeric else _HEADING
        self.add([Styled(text, right if index else _HEADING) for index, text in enumerate(texts)])

    def spanning(self, label: str, texts: Sequence[str], across: int) -> None:
        """A row of headings that each stand over so many columns, from the second on."""
        style = _HEADING | _DIVIDED | {"align": "center"}
        lines = [self._put(0, label, _HEADING | _DIVIDED, self._widths[0])]
        for index, text in enumerate(texts):
            first, last = 1 + across * index, across * (index + 1)
            self.worksheet.merge_range(self.row, first, self.row, last, "", self.book.format(style))
            lines.append(self._put(first, text, style, sum(self._widths[first : last + 1])))
        self._end_row(max(lines))

    def paragraph(self, text: str, style: dict[str, Any] | None = None, first: int = 0) -> None:
        """Text across the sheet's columns, from `first` on."""
        style, last = style or {}, len(self._widths) - 1
        self.worksheet.merge_range(self.row, first, self.row, last, "", self.book.format(style))
        lines = self._put(first, text, style, sum(self._widths[first:]))
        self._end_row(lines * style.get("font_size", 11) / 11)

    def fact(self, label: str, text: str, style: dict[str, Any] | None = None) -> None:
        self._put(0, label, {}, self._widths[0])
        self.paragraph(text, style, first=1)

    def add(
        self,
        values: Sequence[Any],
        forms: Sequence[str | None] = (),
        looks: Sequence[dict[str, Any]] = (),
        spare_lines: int = 0,
    ) -> None:
        lines = []
        for index, value in enumerate(values):
            style = {"num_format": forms[index]} if forms and forms[index] else {}
            style |= looks[index] if looks else {}
            lines.append(self._put(index, value, style, self._widths[index]))
        self._end_row(max(lines) + spare_lines)

    def _end_row(self, lines: float) -> None:
        # Excel does not fit a row to merged cells, and other viewers fit none at all.
        if lines > 1:
            self.worksheet.set_row(self.row, min(_TALLEST_ROW, _ROW_POINTS * lines))
        self.row += 1

    def _put(self, column: int, value: Any, style: dict[str, Any], width: float) -> int:
        """Write one cell, and give the lines that it takes."""
        if isinstance(value, Styled):
            value, style = value.value, style | value.style
        if isinstance(value, str):
            text = cell_text(value)
            # The prefix keeps it text even after someone edits the cell.
            look = self.book.format({"text_wrap": True, "quote_prefix": True} | style)
            self.worksheet.write_string(self.row, column, text, look)
            return 1 if len(text) <= width else math.ceil(1.1 * len(text) / width)
        look = self.book.format(style)
        if value is None:
            self.worksheet.write_blank(self.row, column, None, look)
        else:
            self.worksheet.write_number(self.row, column, value, look)
        return 1


def as_time(seconds: float) -> float:
    """A spreadsheet counts time in days."""
    return seconds / 86_400


def cell_text(text: str) -> str:
    """Control characters spelt out, and the end cut off if a cell cannot hold it all."""
    text = _NOT_XML.sub("?", plain(text))
    units = text.encode("utf-16-le")
    if len(units) <= 2 * LONGEST_TEXT:
        return text
    return units[: 2 * (LONGEST_TEXT - 1)].decode("utf-16-le", errors="ignore") + "…"


def _width(column: Column, cells: list[Any]) -> float:
    """Room for the longest value, and for the heading's longest word or half of it."""
    values = [cell.value if isinstance(cell, Styled) else cell for cell in cells]
    longest = max((len(value) for value in values if isinstance(value, str)), default=0)
    largest = max((abs(v) for v in values if isinstance(v, int | float)), default=0)
    digits = len(TIME) if column.form == TIME else len(f"{largest:,.0f}") + 5 if column.form else 0
    word = max(map(len, column.heading.split()))
    return min(_WIDEST, max(longest + 4, digits + 2, word + 3, len(column.heading) / 2 + 5))
