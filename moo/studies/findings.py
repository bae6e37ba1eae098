"""What one doubt alone does to a plan, in words. Weights have no bearing on them."""

from moo.studies.study import HOLDS, Probe

# What a multiplier below 1 means, and one above.
_MEANINGS = {
    "demand": ("less demand", "more demand"),
    "running": ("shorter running times", "longer running times"),
    "dwell": ("shorter dwell", "longer dwell"),
}


def range_text(probe: Probe) -> str:
    return f"{probe.low:g}" if probe.low == probe.high else f"{probe.low:g} to {probe.high:g}"


def finding(probe: Probe, row: int, capacity_checked: bool) -> tuple[str, bool]:
    """And whether the plan fails somewhere."""
    keeps = "holds" if capacity_checked else "keeps the fleet"
    if probe.name == "stations":
        draws = len(probe.outcomes)
        if failed := draws - int(probe.outcomes[:, row, HOLDS].sum()):
            return f"fails in {failed} of {draws} draws of which stations are busier", True
        return f"{keeps} in all {draws} draws", False
    bounds = probe.holds_from[row], probe.holds_to[row]
    if bounds[0] is None or bounds[1] is None:
        at = "as forecast" if probe.name in _MEANINGS else f"with {probe.name} {probe.start:g}"
        return f"fails even {at}", True
    ways = [_beyond(probe, bounds[1], True)] * (bounds[1] < probe.high)
    ways += [_beyond(probe, bounds[0], False)] * (bounds[0] > probe.low)
    return (f"fails {', or '.join(ways)}", True) if ways else (f"{keeps} throughout", False)


def _beyond(probe: Probe, bound: float, above: bool) -> str:
    if probe.name not in _MEANINGS:
        return f"with {probe.name} {'above' if above else 'below'} {bound:g}"
    meaning = _MEANINGS[probe.name][above]
    if bound == probe.start:
        return f"with just {100 * probe.step:g}% {meaning}"
    return f"{'above' if above else 'beyond'} {100 * abs(bound - 1):.4g}% {meaning}"
