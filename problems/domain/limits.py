"""Bounds that the kernels' records share with code that loads no kernel."""

# Of a search. A written plan may be of any size.
MAX_STATIONS = 250
MAX_LINES = 6
MAX_VEHICLES = 2000

IMPOSSIBLE = 1e30  # The time of a trip that cannot be made. Finite, so that 0 riders cost 0.
