"""Counts in a block of rows for each direction, under a line that names it."""

import re
from dataclasses import replace

from problems.inputs.tables.grid import HEADER_ROWS, Grid
from problems.inputs.tables.names import fold, is_total
from problems.inputs.tables.synonyms import DIRECTION_WORDS, candidates

_DIRECTION = re.compile(rf"\b({DIRECTION_WORDS})\b")


def with_direction_column(grid: Grid) -> Grid:
    """Move the lines that name the directions into a column, if the header has none."""
    header = next(filter(_heads_counts, grid.rows[:HEADER_ROWS]), None)
    if header is None or candidates("direction", header)[0]:
        return grid
    rows: list[list[str]] = []
    numbers: list[int] = []
    direction, below_header, used = "", False, set()
    for row, number in zip(grid.rows, grid.row_numbers, strict=True):
        filled = [cell for cell in row if cell]
        lone = len(filled) == 1
        if lone and _DIRECTION.search(fold(filled[0][:200])):
            direction = filled[0]
            continue
        if row == header:
            row, below_header = ["direction", *row], True
        elif below_header and (not lone or number == numbers[-1] + 1):
            row = ["" if is_total(filled[0]) else direction, *row]
            used.add(direction)
        rows.append(row)
        numbers.append(number)
    # With one such line, it is as likely a title.
    return replace(grid, rows=rows, row_numbers=numbers) if len(used - {""}) > 1 else grid


def _heads_counts(row: list[str]) -> bool:
    cells = [cell[:200] for cell in row[:200] if cell]
    counts = ("boardings", "alightings")
    return len(cells) > 2 and all(candidates(count, cells)[0] for count in counts)
