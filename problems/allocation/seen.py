"""The services that a sweep has already tried, in a table of fixed size."""

from problems.compiled.jit import inner
from problems.compiled.records import MAX_VEHICLES, PlanRecord
from problems.compiled.typed import Ints

SLOTS = 1 << 14
_BASE = 2003  # Of a service's key. With six lines it wraps, and a clash only loses a service.

assert _BASE > MAX_VEHICLES


@inner
def forget(seen: Ints) -> None:
    for slot in range(SLOTS):
        seen[slot] = 0


@inner
def is_new(plan: PlanRecord, seen: Ints) -> bool:
    """And note that it has been seen."""
    key = 0
    for line in range(plan.lines.count):
        key = key * _BASE + (plan.service.rank[line] or plan.service.vehicles[line])
    slot = (key * 0x1E3779B97F4A7C15 >> 40) & (SLOTS - 1)
    new, seen[slot] = seen[slot] != key, key
    return new
