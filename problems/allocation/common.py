"""What the allocators share: each keeps a whole number of vehicles for every line."""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from problems.allocation import minimum, rating
from problems.allocation.interface import STEPS
from problems.allocation.seen import SLOTS
from problems.compiled.plans import blank_plans, join
from problems.compiled.records import CaseRecord, PlanRecord, Plans, Stairs, Workspace
from problems.compiled.steps import Job
from problems.compiled.threads import own
from problems.domain.corridor import Corridor

_MOST_FOUND = 40_000  # Plans from one sweep.


def vehicles_of(plans: Plans) -> np.ndarray:
    """A view, by plan and line."""
    return plans["service"]["vehicles"]


@dataclass(frozen=True)
class WholeVehicles:
    """Part of an `interface.Allocator`."""

    corridor: Corridor

    sweep_kernel: ClassVar[Any]
    prepare = staticmethod(rating.prepare)
    audit = staticmethod(rating.audit)
    rate = staticmethod(rating.rate)
    refine = staticmethod(rating.refine)
    shortfall = staticmethod(minimum.shortfall)
    tighten = staticmethod(minimum.tighten)
    reshuffle = staticmethod(minimum.reshuffle)

    @property
    def max_lines(self) -> int:
        return self.corridor.settings.max_lines

    @classmethod
    def jobs(cls) -> list[Job]:
        return STEPS.jobs(cls)

    @classmethod
    def kernels(cls) -> list[object]:
        return [cls.sweep_kernel]

    def sweep(
        self, case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs, budget: int
    ) -> Plans:
        found, seen = own(blank_plans, _MOST_FOUND), np.empty(SLOTS, np.int64)
        return join([found[: self.sweep_kernel(case, space, plan, stairs, budget, found, seen)]])

    def adopt(
        self, plans: Plans, rows: np.ndarray, lines: np.ndarray, donors: Plans, given: np.ndarray
    ) -> None:
        for part in ("vehicles", "rank"):
            plans["service"][part][rows, lines] = donors["service"][part][rows, given]

    def can_spare(self, plans: Plans, lines: np.ndarray) -> np.ndarray:
        return vehicles_of(plans)[np.arange(len(plans)), lines] > 1

    def add_vehicles(self, plans: Plans, lines: np.ndarray, counts: np.ndarray | int) -> None:
        vehicles_of(plans)[np.arange(len(plans)), lines] += counts
        plans["total"] += counts

    def shares_a_service(self, plans: Plans, others: Plans) -> np.ndarray:
        theirs = vehicles_of(others)
        return ((vehicles_of(plans) == theirs) & (theirs > 0)).any(axis=1)
