"""Read a text file in whichever encoding an editor or a spreadsheet saved it."""

import codecs
import re
from pathlib import Path

from problems.domain.errors import InputError
from problems.inputs.tables import limits

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1b]")


def read_text(path: Path) -> str:
    """The file's text, with no byte order mark and with every line end as `\\n`."""
    return decoded(path, read_bytes(path))


def decoded(path: Path, data: bytes) -> str:
    if data.startswith(_WORKBOOKS):
        raise InputError(
            f"{path} is an archive, or a workbook that is old (xls) or has a password. Save the "
            "table as CSV, or as xlsx with no password."
        )
    text = _decode(data)
    if text is None:
        raise InputError(
            f"{path} is not text in UTF-8, UTF-16 or Windows-1252. Save it again as UTF-8."
        )
    # Old Windows tools end a file with Ctrl-Z, and some pad it with NULs.
    text = text.replace("\ufeff", "").rstrip("\x1a\x00").replace("\r\n", "\n").replace("\r", "\n")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"{path}, row {line}: {control[0]!r} is a control character, not text. Remove it, or "
            "save the file again as UTF-8."
        )
    return text


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a file in it.")
        with path.open("rb") as file:
            data = file.read(limits.LARGEST_FILE_MB * 10**6 + 1)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"Cannot find {path}. Check its name and its folder.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot read {path}: {reason}. Check its name and access.") from None
    if len(data) > limits.LARGEST_FILE_MB * 10**6:
        raise InputError(
            f"{path} is over {limits.LARGEST_FILE_MB} MB. Keep only this corridor's rows."
        )
    return data


def _decode(data: bytes) -> str | None:
    for encoding in _encodings(data):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    return None


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    # UTF-16 without a mark: digits and separators have a zero as their other byte.
    head = data.rstrip(b"\0")[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 10:
        return ("utf-16-be" if even > odd else "utf-16-le",)
    return ("utf-8", "cp1252")
