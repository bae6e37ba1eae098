"""Whether some counts of riders are an equilibrium of `crowding`, however they were found.

Equilibria need not be unique, so two iterations that differ may both be right. But the counts fix
every time and felt frequency, and a linear programme then finds the flows by destination that have
those counts and the least gap. If there are no such flows, riders were lost or made.
"""

from collections import defaultdict

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array

from tests.oracle.crowding import Conditions, State
from tests.oracle.lines import way
from tests.oracle.stops import direction, towards


def _legs(conditions, demand):
    stations = range(1, len(conditions.corridor.stations) + 1)
    return [
        (j, n, on, off)
        for j in sorted({j for _, j in demand})
        for n in conditions.frequency
        for on in stations
        for off in way(j, on)
        if on in towards(n, on, j) and off in towards(n, on, j)
    ]


def _matrix(rows, columns):
    cells = [(value, r, c) for r, row in enumerate(rows.values()) for c, value in row.items()]
    values, *places = zip(*cells, strict=True)
    return coo_array((values, places), shape=(len(rows), columns))


def state_with(corridor, plan, counts):
    """The state that has these counts and the least gap. Stranded riders are left out."""
    conditions = Conditions(corridor, plan, counts)
    demand = {pair: riders for pair, (riders, trip) in conditions.best_trips().items() if trip}
    legs, waits = _legs(conditions, demand), {}
    equal, at_most = defaultdict(dict), defaultdict(dict)
    for column, (j, n, on, off) in enumerate(legs):
        d = direction(on, off)
        equal["board", (n, d, on)][column] = equal["alight", (n, d, off)][column] = 1
        equal["start", (on, j)][column] = 1
        if off != j:
            equal["start", (off, j)][column] = -1
        wait = waits.setdefault((j, on), len(legs) + len(waits))
        at_most[j, n, on] |= {column: 1, wait: -conditions.felt[n, d, on]}
    totals = {"board": counts.board, "alight": counts.alight, "start": demand}
    # The counts fix the riding and the changes too, so only the wait is left to minimise.
    costs = np.repeat([0, 1], [len(legs), len(waits)])
    found = linprog(
        costs,
        _matrix(at_most, len(costs)),
        np.zeros(len(at_most)),
        _matrix(equal, len(costs)),
        [totals[kind].get(key, 0) for kind, key in equal],
        options={"presolve": False},  # It takes rounding in the counts for a contradiction.
    )
    assert found.success, f"No flows have these counts: {found.message}"
    flows = {leg: riders for leg, riders in zip(legs, found.x.tolist(), strict=False) if riders > 0}
    return State(corridor, plan, flows)
