"""TOML and CSV in which a feed's or a user's text stays text."""

import csv
import io
import textwrap
from collections.abc import Iterable, Sequence

from moo.reports.terminal import plain


def comment(text: str, indent: str = "") -> list[str]:
    lines = textwrap.wrap(
        plain(text),
        96,
        initial_indent=indent,
        subsequent_indent=" " * len(indent),
        break_on_hyphens=False,
        break_long_words=False,
    )
    return [f"# {line}" for line in lines]


def bullets(title: str, sentences: Iterable[str]) -> list[str]:
    lines = [line for sentence in sentences for line in comment(sentence, "- ")]
    return ["#", f"# {title}", *lines] if lines else []


def to_do(needs: Iterable[str]) -> list[str]:
    return [line for need in needs for line in comment(need, "TO DO: ")]


def toml_file(lines: Iterable[str]) -> bytes:
    return ("\n".join(lines) + "\n").encode(errors="replace")


def csv_file(rows: Iterable[Sequence[str | float | None]], separator: str = ",") -> bytes:
    out = io.StringIO()
    writer = csv.writer(out, delimiter=separator, lineterminator="\n")
    writer.writerows(map(_cell, row) for row in rows)
    text = out.getvalue()
    # Excel takes a file for UTF-8 only if it has the mark.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _cell(value: str | float | None) -> str:
    if isinstance(value, str):
        # The reader takes this apostrophe off again.
        return "'" * value.startswith(("=", "+", "-", "@")) + plain(value)
    return "" if value is None else f"{value:.6f}".rstrip("0").rstrip(".")
