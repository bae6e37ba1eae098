"""The sheets of an xlsx workbook, as rows of text."""

import datetime
import io
import re
import warnings
import zipfile
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import islice
from typing import Any

from problems.domain.errors import InputError
from problems.inputs.tables import limits

Rows = dict[int, list[str]]

_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})""")
_HIDDEN_ROW = re.compile(rb"""[<:]row [^<>]*\bhidden=["'](?:1|true)[^<>]*""")
_ROW_NUMBER = re.compile(rb"""\br=["'](\d{1,7})""")
_FIGURE = re.compile(r"[-+]?[\d\s.,'’]+([eE][-+]?\d+)?")


class Stored(str):
    """A cell stored as a number: it reads one way, and shows nobody's choice of decimal mark."""

    __slots__ = ()


class Workbook:
    def __init__(self, source: str, data: bytes) -> None:
        self._source, self._data = source, data
        with self._reading(), zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(part.file_size for part in archive.infolist())
        if unpacked > limits.LARGEST_UNPACKED_MB * 10**6:
            raise InputError(
                f"{source} unpacks to over {limits.LARGEST_UNPACKED_MB} MB. Keep only this "
                "corridor's rows, or save the sheet as CSV."
            )
        with self._reading():
            self._typed = self._load(results=False)
            sheets = self._typed.worksheets
            self.sheets: list[str] = [sheet.title for sheet in sheets]
            self.visible: list[str] = [s.title for s in sheets if s.sheet_state == "visible"]

    def rows(self, sheet: str, most: int | None = None) -> Rows:
        """The rows that hold anything, or the first few, by number and all of one width."""
        with self._reading():
            rows = dict(islice(self._filled(sheet), most))
            if any(cell.startswith("=") for row in rows.values() for cell in row):
                self._put_results(sheet, rows)
        width = max(map(len, rows.values()), default=0)
        limits.check_size(self._source, len(rows), width * len(rows))
        return {number: row + [""] * (width - len(row)) for number, row in rows.items()}

    def as_shown(self, sheet: str) -> tuple[Rows, frozenset[int]]:
        """All rows, with each label in every row that it is merged over; and the hidden rows."""
        rows = self.rows(sheet)
        # In read-only mode, openpyxl tells of neither.
        with self._reading(), self._typed[sheet]._get_source() as source:  # noqa: SLF001
            xml = source.read()
        numbers = [*rows]
        for letters, first, last in _MERGED.findall(xml):
            place = sum((code - 64) * 26**power for power, code in enumerate(letters[::-1])) - 1
            label = "".join(rows.get(int(first), [])[place : place + 1])
            if label and not _FIGURE.fullmatch(label):  # A count would be read several times.
                below = slice(bisect_right(numbers, int(first)), bisect_right(numbers, int(last)))
                for number in numbers[below]:
                    rows[number][place] = label
        tags = (_ROW_NUMBER.search(tag) for tag in _HIDDEN_ROW.findall(xml))
        return rows, frozenset(int(tag[1]) for tag in tags if tag)

    def _filled(self, sheet: str) -> Iterator[tuple[int, list[str]]]:
        cells = 0
        for number, values in enumerate(_sheet(self._typed, sheet).values, start=1):
            cells += len(values)
            limits.check_size(self._source, number, cells)
            row = [*map(_text, values)]
            while row and not row[-1]:
                row.pop()
            if row:
                yield number, row

    def _put_results(self, sheet: str, rows: Rows) -> None:
        """A formula with no saved result stays as typed, so that it is never taken for a blank."""
        saved = _sheet(self._results, sheet).iter_rows(max_row=max(rows))
        for number, cells in enumerate(saved, start=1):
            row = rows.get(number, [])
            for place, cell in enumerate(cells[: len(row)]):
                if cell.value is not None or cell.data_type != "n":
                    row[place] = _text(cell.value)
            if not any(row):
                rows.pop(number, None)

    @cached_property
    def _results(self) -> Any:
        return self._load(results=True)

    def _load(self, results: bool) -> Any:
        from openpyxl import load_workbook  # type: ignore[import-untyped,unused-ignore]

        data = io.BytesIO(self._data)
        return load_workbook(data, read_only=True, data_only=results, keep_links=False)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # They are about styles and extensions.
                yield
        except InputError:
            raise
        except Exception as error:  # openpyxl has no class of its own for a damaged file.
            raise InputError(
                f"{self._source} is damaged, or is not an xlsx workbook. Save the table as CSV, "
                "or again as xlsx."
            ) from error


def _sheet(book: Any, name: str) -> Any:
    sheet = book[name]
    sheet.reset_dimensions()  # Some programs state too small a range, which would cut rows off.
    return sheet


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, str | bool):
        return str(value).strip()
    if isinstance(value, int | float):
        digits = repr(value).removesuffix(".0")
        return Stored(digits + "0" if re.search(r"\.\d{3}$", digits) else digits)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, datetime.time):
        return value.isoformat("seconds" if value.second else "minutes")
    if isinstance(value, datetime.date | datetime.timedelta):
        return str(value)
    return "=(a formula over a range)"
