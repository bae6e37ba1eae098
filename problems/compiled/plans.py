"""Plans as records: copying them, joining them, and their random numbers."""

from typing import Any

import numpy as np
from numba.core import cgutils, types
from numba.extending import intrinsic

from problems.compiled.jit import inner
from problems.compiled.records import (
    LINE_COUNT,
    CaseRecord,
    LineSetRecord,
    PlanRecord,
    Plans,
    first_line,
)
from problems.compiled.typed import Record


def _offset(record: type[Record], field: str) -> int:
    assert record.dtype.fields
    return record.dtype.fields[field][1]


_AFTER_SEED = _offset(PlanRecord, "travel_time")
_SERVING = _offset(PlanRecord, "lines") + _offset(LineSetRecord, "serving")
_A_STATION = LineSetRecord.dtype["serving"].base.itemsize
assert PlanRecord.dtype.names and PlanRecord.dtype.names[0] == "seed"
assert PlanRecord.dtype.itemsize - _SERVING - LineSetRecord.dtype["serving"].itemsize < 8


@intrinsic
def _copy_bytes(typing: Any, source: Any, target: Any, first: Any, end: Any) -> Any:
    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> None:
        source, target = (cgutils.pointer_add(builder, record, values[2]) for record in values[:2])
        cgutils.raw_memmove(builder, target, source, builder.sub(values[3], values[2]), 1)

    return types.void(source, target, types.intp, types.intp), lowering


@inner
def copy_plan(case: CaseRecord, source: PlanRecord, target: PlanRecord) -> None:
    """Copy all but the seed, and the room for stations that the corridor does not have."""
    _copy_bytes(source, target, _AFTER_SEED, _SERVING + _A_STATION * case.rules.stations)


def used_bytes(plans: Plans, stations: int) -> np.ndarray:
    """A row for each plan, as a view of the bytes that `copy_plan` copies."""
    rows = plans.view(np.uint8).reshape(len(plans), PlanRecord.dtype.itemsize)
    return rows[:, _AFTER_SEED : _SERVING + _A_STATION * stations]


def blank_plans(count: int) -> Plans:
    return np.zeros(count, PlanRecord.dtype)


def join(parts: list[Plans]) -> Plans:
    """Concatenate plans as raw bytes; numpy would copy them field by field."""
    raw = [np.ascontiguousarray(part).view(np.uint8) for part in parts]
    return np.concatenate([np.zeros(0, np.uint8), *raw]).view(PlanRecord.dtype)


def reseed(plans: Plans, rng: np.random.Generator) -> Plans:
    plans["seed"] = rng.integers(2**63, size=len(plans))
    return plans


@inner
def draw(plan: PlanRecord, below: int) -> int:
    """A random whole number from the plan's own stream (SplitMix64), whichever core holds it."""
    plan.seed += np.uint64(0x9E3779B97F4A7C15)
    mixed = (plan.seed ^ (plan.seed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return int(np.int64(mixed >> np.uint64(33))) % below


@inner
def draw_line(plan: PlanRecord, lines: int) -> int:
    """A random member of a set of lines."""
    for _ in range(draw(plan, LINE_COUNT[lines])):
        lines &= lines - 1
    return first_line(lines)
