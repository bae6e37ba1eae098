"""Sums taken one term after another, as a kernel takes them. numpy's own `sum` pairs terms up."""

import numpy as np


def summed(terms: np.ndarray, axis: int = 0) -> np.ndarray:
    if not terms.shape[axis]:
        return terms.sum(axis)
    return terms.cumsum(axis).take(-1, axis)


def summed_at(
    shape: tuple[int, ...], *parts: tuple[np.ndarray, np.ndarray, np.ndarray]
) -> np.ndarray:
    """A table, from parts of rows, columns and terms. The parts take turns to add a term."""
    cells = np.column_stack([rows * shape[1] + columns for rows, columns, _ in parts])
    table = np.zeros(shape)
    np.add.at(table.ravel(), cells.ravel(), np.column_stack([terms for *_, terms in parts]).ravel())
    return table
