"""Find the rows of a demand table that only sum other rows."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from problems.inputs.tables.names import fold, is_total
from problems.inputs.tables.numbers import readings
from problems.inputs.tables.table import Table

# For each column that says whose riders a row holds: its known labels, and their numbers.
Codes = Mapping[str, dict[str, int]]
_TOTAL_WORD = re.compile(r"\b(sub)?total\b", re.IGNORECASE)


def without_totals(table: Table, keys: Codes, values: Sequence[str]) -> Table:
    """Drop totals and subtotals. A known label, such as a station called Total, is never one."""
    odd = sorted(
        {
            row
            for column, known in keys.items()
            for row, cell in enumerate(table.cells(column))
            if cell not in known
        }
    )
    if not odd:
        return table
    data = table.without(odd)
    codes = {c: np.array([known[cell] for cell in data.cells(c)]) for c, known in keys.items()}
    amounts = {column: both_ways(data.cells(column)) for column in values}

    others_of_data = {heading: np.array(cells, object) for heading, cells in data.others.items()}
    # How many rows of data are above each odd row. Two such counts bound a block of data.
    above = {row: row - number for number, row in enumerate(odd)}
    edges = sorted({0, len(data), *above.values()})

    def adds_up(row: int, fixed: Mapping[str, int], in_part: bool = False) -> bool:
        """To all rows with these labels or, `in_part`, to those of one period or one block."""
        chosen = np.ones(len(data), dtype=bool)
        for column, code in fixed.items():
            chosen &= codes[column] == code
        return _is_sum(table, row, amounts, chosen) or (
            in_part and any(_is_sum(table, row, amounts, chosen & part) for part in parts(row))
        )

    def parts(row: int) -> Iterator[np.ndarray]:
        edge, places = bisect_left(edges, above[row]), np.arange(len(data))
        for first, last in pairwise(edges[max(edge - 1, 0) : edge + 2]):
            yield (first <= places) & (places < last)
        for heading, cells in others_of_data.items():
            if label := _TOTAL_WORD.sub("", table.others[heading][row]).strip():
                yield cells == label

    totals = []
    for row in odd:
        labels = {column: table.cells(column)[row] for column in keys}
        fixed = {c: keys[c][label] for c, label in labels.items() if label in keys[c]}
        others = [label for c, label in labels.items() if label and c not in fixed]
        if not all(map(mentions_total, others)):
            continue
        if others and not fixed and (all(map(is_total, others)) or len(others) < len(keys)):
            totals.append(row)
        elif not others:
            # Only its figures can tell an unlabelled total from a row with a name left out.
            said = any(mentions_total(cells[row]) for cells in table.others.values())
            unnamed = all(map(is_total, filter(None, labels.values())))
            if (said and adds_up(row, fixed, in_part=True)) or (unnamed and adds_up(row, {})):
                totals.append(row)
        elif all(map(is_total, others)):
            if not adds_up(row, fixed, in_part=True):
                raise table.error(
                    row,
                    f"{others[0]!r} is neither a station nor the sum of the other rows. Check "
                    "that no row is missing, then delete this one.",
                )
            totals.append(row)
    if totals:
        table.notify("skipped as totals.", totals)
    return table.without(totals)


def _is_sum(table: Table, row: int, amounts: dict[str, np.ndarray], chosen: np.ndarray) -> bool:
    return all(
        any(
            math.isclose(total, summed, rel_tol=0.005, abs_tol=1)
            for total in readings(table.cells(column)[row]).values()
            for summed in both[chosen].sum(axis=0)
        )
        for column, both in amounts.items()
        if table.cells(column)[row]
    )


def mentions_total(label: str) -> bool:
    """Also "Central Total", as a spreadsheet labels a subtotal."""
    words = fold(label).split()
    return is_total(label) or any(word in ("total", "subtotal") for word in words[:1] + words[-1:])


def both_ways(cells: list[str]) -> np.ndarray:
    """Each cell's value with a decimal point and with a decimal comma, or else 0."""
    read = {cell: readings(cell) for cell in set(cells)}
    pairs = {cell: (ways.get(".", 0.0), ways.get(",", 0.0)) for cell, ways in read.items()}
    return np.array([pairs[cell] for cell in cells]).reshape(-1, 2).clip(-1e100, 1e100)


def at_least(cells: list[str]) -> np.ndarray:
    """Each cell's size before the decimal mark is settled: its smallest reading, or else 0."""
    sizes = {cell: min(map(abs, readings(cell).values()), default=0.0) for cell in set(cells)}
    return np.array([sizes[cell] for cell in cells]).clip(0, 1e100)
