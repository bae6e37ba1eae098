"""The optimal-strategies kernel, given each line's times directly."""

import numpy as np
import pytest

from problems.models.interface import LegSupply
from problems.models.strategies import assign_leg

A, X, Y, B = range(4)


def assign(clocks, frequency, wait_factor):
    """One rider from A to B. Each of `clocks` maps a line's stops to its time there."""
    stops, clock = np.zeros((len(clocks), 4), dtype=bool), np.zeros((len(clocks), 4))
    for line, times in enumerate(clocks):
        stops[line, list(times)] = True
        clock[line, list(times)] = list(times.values())
    demand = np.zeros((4, 4))
    demand[A, B] = 1
    return assign_leg(LegSupply(stops, clock, np.array(frequency), demand, wait_factor, 0.0))


def test_the_example_of_spiess_and_florian():
    clocks = [{A: 0, B: 25}, {A: 0, X: 7, Y: 13}, {X: 0, Y: 4, B: 8}, {Y: 0, B: 10}]
    riders = assign(clocks, [1 / 12, 1 / 12, 1 / 30, 1 / 6], wait_factor=0.5)
    assert riders.hours[[A, X, Y], B] == pytest.approx([27.75, 19.0714, 11.5], abs=5e-5)
    assert riders.flow[:, Y] == pytest.approx([1 / 2, 0, 1 / 12, 5 / 12])


@pytest.mark.parametrize(("ride", "shares"), [(1.75, [0.5, 0.5]), (2, [1, 0]), (2.25, [1, 0])])
def test_a_second_line_is_taken_only_if_it_beats_waiting_for_the_first(ride, shares):
    riders = assign([{A: 0, B: 1}, {A: 0, X: 1, B: ride}], [1.0, 1.0], wait_factor=1.0)
    assert riders.boardings[:, A] == pytest.approx(shares)
