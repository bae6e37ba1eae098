"""Where a line stops. Each list rises, whichever way it is run."""

from dataclasses import dataclass

UP, DOWN = 0, 1


@dataclass(frozen=True)
class Differing:
    """A line that is not the same both ways. A one-way line has an empty list."""

    up: tuple
    down: tuple


def line(up, down):
    """Equal lists are one tuple, so that a line has one form."""
    up, down = tuple(up), tuple(down)
    return up if up == down else Differing(up, down)


def both_ways(n):
    """The stops up and the stops down. Lines sorted by this are in canonical order."""
    return (n.up, n.down) if isinstance(n, Differing) else (n, n)


def direction(i, j):
    return UP if i < j else DOWN


def towards(n, i, j):
    """The stops that a rider from i to j can use."""
    return both_ways(n)[UP if i < j else DOWN]


def one_way(n):
    return not all(both_ways(n))


def ends(n):
    stops = max(both_ways(n), key=len)
    return stops[0], stops[-1]


def stop_count(n):
    """In the direction that has more."""
    return max(map(len, both_ways(n)))
