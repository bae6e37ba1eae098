"""Writing a feed's tables into a zip file."""

import csv
import io
import zipfile
from typing import Any

from moo.reports.terminal import plain

Row = dict[str, Any]


def zipped(files: dict[str, list[Row]]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, rows in files.items():
            text = io.StringIO()
            csv.writer(text).writerows([rows[0], *(map(_field, row.values()) for row in rows)])
            entry = zipfile.ZipInfo(f"{name}.txt")  # It bears a fixed date.
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, text.getvalue().encode(errors="replace"), zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _field(value: object) -> str:
    if isinstance(value, float):
        return f"{value:z.10f}".rstrip("0").removesuffix(".")
    return one_line(str(value))


def one_line(text: str) -> str:
    """GTFS allows no tab or line break in a field, and validators refuse U+FFFD as bad UTF-8."""
    return plain(" ".join(text.split())).replace("\ufffd", "?")
