"""The sheets of an xls, xlsb or ods workbook, as rows of text."""

import io
import re
import zipfile
from itertools import islice

from problems.domain.errors import InputError
from problems.inputs.tables import limits
from problems.inputs.tables.cells import cell_text
from problems.inputs.tables.sheets import (
    Rows,
    filled,
    of_one_width,
    refusing_damage,
    spread_labels,
)

_KINDS = "an xls, xlsb or ods workbook"
_ODS_FORMULA = re.compile(rb"<table:table-cell\b[^<>]*\btable:formula=[^<>]*?(?=/>|>(\s*<text:p)?)")
_ODS_VALUE = re.compile(rb"""\s(?:office|calcext):(?:value-type|(?:string-)?value)=(["']).*?\1""")


class OtherBook:
    """A `Book` that cannot tell which rows are hidden, nor in ods which cells are merged."""

    def __init__(self, source: str, data: bytes) -> None:
        import python_calamine as calamine

        self._source = source
        with refusing_damage(source, _KINDS):
            try:
                self._book = calamine.load_workbook(io.BytesIO(data))
            except calamine.PasswordError:
                raise locked(source) from None
        sheets = [
            s for s in self._book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet
        ]
        self.sheets = [sheet.name for sheet in sheets]
        self.visible = [s.name for s in sheets if s.visible == calamine.SheetVisibleEnum.Visible]

    def rows(self, sheet: str, most: int | None = None) -> Rows:
        with refusing_damage(self._source, _KINDS):
            cells = self._book.get_sheet_by_name(sheet, load_merged_cells=False)
            last_row, last_column = cells.end or (0, 0)
            limits.check_size(self._source, last_row, last_row * last_column)
            values = cells.to_python(skip_empty_area=False, preserve_errors=True)
            texts = ([*map(cell_text, row)] for row in values)
            return of_one_width(self._source, dict(islice(filled(self._source, texts), most)))

    def as_shown(self, sheet: str) -> tuple[Rows, frozenset[int]]:
        rows, merged = self.rows(sheet), self._merged(sheet)
        spread_labels(rows, ((left, top + 1, end + 1) for (top, left), (end, _) in merged))
        return rows, frozenset()

    def _merged(self, sheet: str) -> list[tuple[tuple[int, int], tuple[int, int]]]:
        from python_calamine import MergedCellsNotSupported

        with refusing_damage(self._source, _KINDS):
            try:
                cells = self._book.get_sheet_by_name(sheet, load_merged_cells=True)
            except MergedCellsNotSupported:
                return []
            return cells.merged_cell_ranges


def locked(source: str) -> InputError:
    return InputError(f"{source} has a password. Save a copy without one.")


def ods_book(source: str, data: bytes) -> OtherBook:
    """In ods, calamine reads an error or a missing result as a blank, so each is made text."""
    out = io.BytesIO()
    with (
        refusing_damage(source, _KINDS),
        zipfile.ZipFile(io.BytesIO(data)) as before,
        zipfile.ZipFile(out, "w") as after,
    ):
        for name in dict.fromkeys(before.namelist()):
            after.writestr(name, _ODS_FORMULA.sub(_with_fault_as_text, before.read(name)))
    return OtherBook(source, out.getvalue())


def _with_fault_as_text(match: re.Match[bytes]) -> bytes:
    tag = match[0]
    if re.search(rb"""calcext:value-type=["']error""", tag):
        text = b"#ERROR!"
    elif b"office:value-type" not in tag and not match[1]:  # A result of "" has only a paragraph.
        text = b"=(a formula)"
    else:
        return tag
    return _ODS_VALUE.sub(b"", tag) + b' office:value-type="string" office:string-value="%b"' % text
