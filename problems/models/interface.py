"""The whole contract of a passenger model: what riders do, given stops, times and frequencies.

A model never sees vehicles, limits or the search. The half that needs no compiler is in
`plain/interface.py`. docs/adding-a-model.md has a worked example.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from problems.compiled.jit import inner, step
from problems.compiled.records import CaseRecord, PeriodRecord, SupplyRecord, Workspace
from problems.compiled.steps import Job, Steps
from problems.compiled.typed import Record, numba_type
from problems.models.plain.interface import (
    CHANGERS,
    CHANGES,
    RIDING,
    WAITING,
    Equilibrium,
    LegSupply,
    PlainModel,
    Response,
    Riders,
    leg_by_leg,
)

# All that a model's author needs, with the plain half of the contract.
__all__ = [
    "CHANGERS",
    "CHANGES",
    "RIDING",
    "WAITING",
    "Equilibrium",
    "LegSupply",
    "Model",
    "Response",
    "Riders",
    "Work",
    "leg_by_leg",
]


class Work(NamedTuple):
    """Roughly the nanoseconds that each step takes on the line set in hand."""

    prepare: int
    objectives: int
    peak_load: int
    first_peak_load: int  # More, the first time after `prepare`.


Step = Callable[[PeriodRecord, SupplyRecord, Any], Any]


class NoScratch(Record):
    unused: int


@step
def _nothing_to_prepare(period: PeriodRecord, supply: SupplyRecord, scratch: Record) -> None:
    return


@step
def _no_bound(period: PeriodRecord, supply: SupplyRecord, scratch: Record) -> tuple[float, float]:
    return 0.0, 0.0


@step
def _no_effects(period: PeriodRecord, supply: SupplyRecord, scratch: Record) -> int:
    return 0


@step
def _every_pair_and_line(period: PeriodRecord, supply: SupplyRecord, scratch: Record) -> Work:
    work = period.stations**2 * supply.lines
    return Work(period.stations, work, work, 0)


class Shortcuts(NamedTuple):
    """Steps that make a search quicker. A copy of the model with other `originals` goes without."""

    stations: int  # The fewest on which they are used.
    originals: dict[str, Step]  # By name, the steps that they were written to agree with.
    steps: dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Model(PlainModel):
    """One way for riders to choose among lines.

    `assign` is Python, and tells everything about one plan of any size. The steps serve the search,
    and must agree with it. Each is a function of `(period, supply, scratch)` marked with `@step`.
    They are given both legs at once, since both draw on one frequency. The supply may have no
    lines, or leave pairs with no way to go. A step may write only to `scratch`, but as
    is said under `objectives` and `effects`.
    """

    # Travel time and deviation, or IMPOSSIBLE for both if riders are stranded. A model in which
    # riders slow the lines down leaves in `supply.frequency` the lower ones that it settled on.
    # The limits apply to those.
    objectives: Step
    peak_load: Step  # Riders on the fullest bus. It is called only straight after `objectives`.
    # A model that iterates may leave `supply.doubt` above 0. Unless the plan is then clearly
    # beaten, this is called for better objectives, until there is no doubt.
    refine: Step = _no_bound
    prepare: Step = _nothing_to_prepare  # Once for a line set, before its frequencies are known.
    work: Step = _every_pair_and_line  # A `Work`, after `prepare`. The search does the counting.
    # For the exact method, with two lines: no more than the objectives at any frequencies from
    # `supply.low_frequency` to `supply.frequency`. Without one, that method tries every split.
    # A model that slows the lines down must have none.
    lower_bound: Step = _no_bound
    # Straight after `objectives`: fill in `supply.effects`, and return the work that it took. The
    # search then evaluates only the moves that promise, so it is far quicker on a long corridor.
    effects: Step = _no_effects
    shortcuts: Shortcuts | None = None
    # Each thread has one of these records for the steps. It starts as zeros, and then holds what
    # the last call left, which may have been for another corridor.
    scratch: type[Record] = NoScratch

    # Whether the objectives are exactly equations 17 to 23, whose closed form for two lines the
    # exact method may then use.
    has_closed_form: bool = False
    stall_factor: int = 1  # Multiplies `stall_rounds`, where many plans are nearly the best.

    @property
    def has_bound(self) -> bool:
        return self.lower_bound is not _no_bound

    @property
    def has_effects(self) -> bool:
        return self.effects is not _no_effects and not self.equilibrium

    def suited_to(self, stations: int) -> "Model":
        """With its shortcuts, if they apply."""
        return self._quicker if self.shortcuts and stations >= self.shortcuts.stations else self

    @cached_property
    def _quicker(self) -> "Model":
        assert self.shortcuts
        _, originals, steps = self.shortcuts
        intact = all(getattr(self, name) is step for name, step in originals.items())
        return replace(self, **steps) if intact else self

    def jobs(self) -> list[Job]:
        return _STEPS.jobs(self, numba_type(self.scratch))


_STEPS = Steps("model_steps", passes_case=False)


@_STEPS.declare
def _objectives(
    case: CaseRecord, period: PeriodRecord, supply: SupplyRecord, scratch: int
) -> tuple[float, float]:
    raise NotImplementedError


@_STEPS.declare
def _prepare(case: CaseRecord, period: PeriodRecord, supply: SupplyRecord, scratch: int) -> None:
    raise NotImplementedError


@_STEPS.declare
def _work(case: CaseRecord, period: PeriodRecord, supply: SupplyRecord, scratch: int) -> Work:
    raise NotImplementedError


@_STEPS.declare
def _lower_bound(
    case: CaseRecord, period: PeriodRecord, supply: SupplyRecord, scratch: int
) -> tuple[float, float]:
    raise NotImplementedError


@_STEPS.declare
def _peak_load(case: CaseRecord, period: PeriodRecord, supply: SupplyRecord, scratch: int) -> float:
    raise NotImplementedError


@_STEPS.declare
def _refine(
    case: CaseRecord, period: PeriodRecord, supply: SupplyRecord, scratch: int
) -> tuple[float, float]:
    raise NotImplementedError


@_STEPS.declare
def _effects(case: CaseRecord, period: PeriodRecord, supply: SupplyRecord, scratch: int) -> int:
    raise NotImplementedError


# An allocator calls the case's model through the functions below, which count its work.


@inner
def prepare(case: CaseRecord, space: Workspace) -> None:
    _prepare(case, case.period, space.supply, space.scratch)
    work = _work(case, case.period, space.supply, space.scratch)
    space.work += max(1, work.prepare)
    space.objectives_work = max(1, work.objectives)
    space.load_work, space.first_load_work = max(0, work.peak_load), max(0, work.first_peak_load)


@inner
def _estimates(space: Workspace) -> tuple[float, float]:
    outlook, supply = space.outlook, space.supply
    travel_time, deviation = outlook.estimate[0], outlook.estimate[1]
    for line in range(supply.lines):
        more = supply.frequency[line] - outlook.frequency[line]
        travel_time += more * supply.effects.frequency[line, 0]
        deviation += more * supply.effects.frequency[line, 1]
    return travel_time, deviation


@inner
def objectives(case: CaseRecord, space: Workspace) -> tuple[float, float]:
    """Final ones, unless the supply is `hasty` or only a sketch."""
    if space.outlook.sketching:
        return _estimates(space)
    supply = space.supply
    supply.work, supply.doubt = space.objectives_work, 0.0
    supply.forgets, space.forgets = space.forgets, False
    figures = _objectives(case, case.period, supply, space.scratch)
    space.work += supply.work
    while supply.doubt > 0 and not supply.hasty:
        figures = refine(case, space)
    return figures


@inner
def refine(case: CaseRecord, space: Workspace) -> tuple[float, float]:
    figures = _refine(case, case.period, space.supply, space.scratch)
    space.work += space.supply.work
    return figures


@inner
def peak_load(case: CaseRecord, space: Workspace) -> float:
    space.work += space.load_work + space.first_load_work
    space.first_load_work = 0
    return _peak_load(case, case.period, space.supply, space.scratch)


@inner
def effects(case: CaseRecord, space: Workspace) -> None:
    space.work += _effects(case, case.period, space.supply, space.scratch)


@inner
def lower_bound(case: CaseRecord, space: Workspace) -> tuple[float, float]:
    return _lower_bound(case, case.period, space.supply, space.scratch)
