"""Writing to the terminal. Results go to standard output, and all else to standard error."""

import json
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

# Control and direction characters, with which a name could redraw or reorder the screen.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def plain(text: str) -> str:
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def show(lines: Iterable[str]) -> None:
    print("\n".join(map(plain, lines)), flush=True)


def show_json(value: dict[str, Any]) -> None:
    print(json.dumps(value, indent=2, allow_nan=False), flush=True)


def tell(text: str) -> None:
    print(plain(text), file=sys.stderr, flush=True)


def tell_notices(notices: Iterable[str]) -> None:
    for notice in notices:
        tell(f"Note: {notice}")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def duration(seconds: float) -> str:
    """Roughly."""
    if seconds < 100:
        return f"{max(1, seconds):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} hours"


def table(rows: Sequence[Sequence[str]], align: str) -> list[str]:
    """Columns aligned by `<` and `>`. Nothing is wrapped or cut, so a plan can always be copied."""
    widths = [max(len(row[column]) for row in rows) for column in range(len(align))]
    return [
        "  ".join(
            f"{cell:{side}{width}}" for cell, side, width in zip(row, align, widths, strict=True)
        ).rstrip()
        for row in rows
    ]


@contextmanager
def explaining_compilation() -> Iterator[None]:
    from problems.compiled.events import on_compile, on_unsaved

    def unsaved(cause: str) -> None:
        tell_notices(
            [f"Cannot keep the kernels in {cause}. They will be compiled again next time."]
        )

    text = "Compiling kernels for this machine. It takes up to a minute, and only once."
    with on_compile(lambda: tell(text)), on_unsaved(unsaved):
        yield
