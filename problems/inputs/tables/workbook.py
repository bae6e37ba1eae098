"""The sheets of an xlsx workbook, as rows of text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from itertools import islice
from typing import Any, cast

from problems.inputs.tables.cells import cell_text
from problems.inputs.tables.sheets import (
    Rows,
    filled,
    of_one_width,
    refusing_damage,
    spread_labels,
)

_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})""")
_HIDDEN_ROW = re.compile(rb"""[<:]row [^<>]*\bhidden=["'](?:1|true)[^<>]*""")
_ROW_NUMBER = re.compile(rb"""\br=["'](\d{1,7})""")
_TO_BE_CALCULATED = re.compile(rb"""\bfullCalcOnLoad=["'](?:1|true)""")
# openpyxl warns of styles and extensions, which no table needs.
_QUIET = ("ignore", None, UserWarning, re.compile(r"openpyxl\."), 0)


class Workbook:
    """A `Book`. openpyxl, unlike calamine, tells missing results from blanks."""

    def __init__(self, source: str, data: bytes) -> None:
        self._source, self._data = source, data
        with self._reading():
            self._typed = self._load(results=False)
            sheets = self._typed.worksheets
            self.sheets: list[str] = [sheet.title for sheet in sheets]
            self.visible: list[str] = [s.title for s in sheets if s.sheet_state == "visible"]

    def rows(self, sheet: str, most: int | None = None) -> Rows:
        with self._reading():
            typed = ([*map(_text, values)] for values in _sheet(self._typed, sheet).values)
            rows = dict(islice(filled(self._source, typed), most))
            if any(cell.startswith("=") for row in rows.values() for cell in row):
                self._put_results(sheet, rows)
        return of_one_width(self._source, rows)

    def as_shown(self, sheet: str) -> tuple[Rows, frozenset[int]]:
        rows = self.rows(sheet)
        # In read-only mode, openpyxl tells of neither merged cells nor hidden rows.
        with self._reading(), self._typed[sheet]._get_source() as source:  # noqa: SLF001
            xml = source.read()
        spread_labels(rows, ((_place(c), int(a), int(b)) for c, a, b in _MERGED.findall(xml)))
        tags = (_ROW_NUMBER.search(tag) for tag in _HIDDEN_ROW.findall(xml))
        return rows, frozenset(int(tag[1]) for tag in tags if tag)

    def _put_results(self, sheet: str, rows: Rows) -> None:
        """A formula with no saved result stays as typed, so that it is never taken for a blank."""
        saved = _sheet(self._results, sheet).iter_rows(max_row=max(rows))
        for number, cells in enumerate(saved, start=1):
            row = rows.get(number, [])
            for place, cell in enumerate(cells[: len(row)]):
                missing = cell.value is None and cell.data_type == "n"
                if not missing and not (cell.value == 0 and self._has_placeholders):
                    row[place] = _text(cell.value)
            if not any(row):
                rows.pop(number, None)

    @cached_property
    def _has_placeholders(self) -> bool:
        """A library that cannot calculate saves 0, and asks the next program to work it out."""
        # openpyxl reports this flag as set where the file leaves it out.
        with zipfile.ZipFile(io.BytesIO(self._data)) as archive:
            parts = [name for name in archive.namelist() if re.search(r"workbook\d*\.xml$", name)]
            return any(_TO_BE_CALCULATED.search(archive.read(name)) for name in parts)

    @cached_property
    def _results(self) -> Any:
        return self._load(results=True)

    def _load(self, results: bool) -> Any:
        from openpyxl import load_workbook  # type: ignore[import-untyped,unused-ignore]

        data = io.BytesIO(self._data)
        return load_workbook(data, read_only=True, data_only=results, keep_links=False)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        # catch_warnings would silence other threads too, and may restore another thread's filters.
        filters = cast(list[Any], warnings.filters)
        filters.insert(0, _QUIET)
        try:
            with refusing_damage(self._source, "an xlsx workbook"):
                yield
        finally:
            with suppress(ValueError):  # The host may have reset its filters meanwhile.
                filters.remove(_QUIET)


def _sheet(book: Any, name: str) -> Any:
    sheet = book[name]
    sheet.reset_dimensions()  # Some programs state too small a range, which would cut rows off.
    return sheet


def _place(letters: bytes) -> int:
    return sum((code - 64) * 26**power for power, code in enumerate(letters[::-1])) - 1


def _text(value: Any) -> str:
    return "=(a formula over a range)" if hasattr(value, "ref") else cell_text(value)
