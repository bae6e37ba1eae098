"""How much rounding error is forgiven, wherever figures are compared."""

SAME = 1e-11  # Objectives that agree this closely, relatively, are equal.
RIDE_TIE = 1e-9  # Hours within which two rides are equally fast.
SCORE_TIE = 1e-10  # Scores this close are equal, in a pick and in rebalancing.
SLACK = 1e-9  # Rounding error that a limit forgives.
# Minutes by which a trip may change and count as the same: three trains at 0.333333 an hour are the
# same service as one an hour.
SAME_TRIP = 1e-3
