"""What figures cost at prices. A matrix product could round differently on more cores."""

import numpy as np

from problems.compiled.jit import kernel
from problems.compiled.threads import spread
from problems.compiled.typed import Floats, FloatTable, Ints


def losses(figures: np.ndarray, prices: np.ndarray) -> np.ndarray:
    """By row of figures and row of prices."""
    table = np.zeros((len(figures), len(prices)))
    for each in range(prices.shape[1]):
        table += figures[:, each, None] * prices[:, each]
    return table


@kernel
def fill_cheapest(figures: FloatTable, prices: FloatTable, rows: Ints, least: Floats) -> None:
    for column in range(len(prices)):
        one, two, three = prices[column, 0], prices[column, 1], prices[column, 2]
        best, lowest = 0, np.inf
        for row in range(len(figures)):
            loss = figures[row, 0] * one + figures[row, 1] * two + figures[row, 2] * three
            if loss < lowest:
                best, lowest = row, loss
        rows[column], least[column] = best, lowest


def cheapest(figures: np.ndarray, prices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each row of prices: the row of figures whose three objectives cost least, and that."""
    rows, least = np.zeros(len(prices), np.int64), np.zeros(len(prices))
    figures, prices = np.array(figures, order="C"), np.array(prices, order="C")
    chunk = 1 + 1_000_000 // (1 + len(figures))
    spread(lambda at: fill_cheapest(figures, prices[at], rows[at], least[at]), len(prices), chunk)
    return rows, least


@kernel
def fill_least_sums(one: FloatTable, other: FloatTable, table: FloatTable) -> None:
    for row in range(len(one)):
        for column in range(len(one[row])):
            own, sums, others = one[row, column], table[row], other[column]
            for place in range(len(sums)):
                sums[place] = min(sums[place], own + others[place])


def least_sums(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """For each row of one table and each of the other: their least sum in any column."""
    table = np.full((len(one), len(other)), np.inf)
    one, other = np.array(one, order="C"), np.array(other.T, order="C")
    chunk = 1 + 1_000_000 // (1 + other.size)
    spread(lambda at: fill_least_sums(one[at], other, table[at]), len(one), chunk)
    return table
