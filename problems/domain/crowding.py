"""What the model `crowding` is given, and the thresholds by which its results are judged."""

from typing import NamedTuple

UNLIMITED = 1e30  # As a capacity, at the usual exponent. Finite, so that JSON can hold it.
FULLEST = 0.98  # Of the capacity, in a feasible plan. Fuller buses seldom settle.
MOST_SATURATION = 0.4  # What ITDP's BRT Planning Guide allows a bay.

MOST_SWEEPS = 1000
OVERFULL_SWEEPS = 100  # Before which a plan with a bus over capacity has not settled.
SETTLED_GAP = 1e-4
SETTLED_TIME = 2e-4  # The share by which travel time may differ from that at half the sweeps.
LEAST_FELT = 0.001  # Of a line's frequency: what riders feel where there is no room.
LEAST_RUNNING = 0.001  # Of a line's vehicles: what boarding leaves it at least, during the sweeps.


class Crowding(NamedTuple):
    """`boarding` and `alighting` are hours for each rider."""

    capacity: float = UNLIMITED
    exponent: float = 4.0
    boarding: float = 0.0
    alighting: float = 0.0
