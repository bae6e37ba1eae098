"""The allocator in which a line may have any whole number of vehicles: a split of the total."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from problems.allocation import minimum, splits, sweep
from problems.allocation.interface import STEPS
from problems.compiled.plans import blank_plans, join
from problems.compiled.records import CaseRecord, PlanRecord, Plans, Stairs, Workspace
from problems.compiled.steps import Job
from problems.compiled.threads import own
from problems.domain.plan import Line, Plan

_MOST_FOUND = 40_000  # Plans from one sweep.


def _vehicles(plans: Plans) -> np.ndarray:
    """A view, by plan and line."""
    return plans["service"]["vehicles"]


@dataclass(frozen=True)
class FreeVehicles:
    """See `interface.Allocator`."""

    fleet: int
    max_lines: int

    take_lines = staticmethod(splits.take_lines)
    prepare = staticmethod(splits.prepare)
    inherit = staticmethod(splits.inherit)
    fit = staticmethod(splits.fit)
    measure = staticmethod(splits.measure)
    audit = staticmethod(splits.audit)
    rate = staticmethod(splits.rate)
    allocate = staticmethod(splits.allocate)
    nearest = staticmethod(splits.nearest)
    shortfall = staticmethod(minimum.shortfall)
    tighten = staticmethod(minimum.tighten)
    reshuffle = staticmethod(minimum.reshuffle)

    def jobs(self) -> list[Job]:
        return STEPS.jobs(self)

    def kernels(self) -> list[object]:
        return [sweep.sweep]

    def sweep(
        self, case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs, budget: int
    ) -> Plans:
        found, seen = own(blank_plans, _MOST_FOUND), np.empty(sweep.SEEN, np.int64)
        return join([found[: sweep.sweep(case, space, plan, stairs, budget, found, seen)]])

    def gene_limits(self) -> list[int]:
        return [self.fleet] * self.max_lines

    def genes(self, plans: Plans) -> np.ndarray:
        return _vehicles(plans)[:, : self.max_lines]

    def set_genes(self, plans: Plans, genes: np.ndarray) -> None:
        _vehicles(plans)[:, : self.max_lines] = genes

    def set_services(self, plans: Plans, written: Sequence[Plan]) -> None:
        for vehicles, plan in zip(_vehicles(plans), written, strict=True):
            vehicles[: len(plan)] = [line.vehicles for line in plan]

    def written(self, plans: Plans, stops: Sequence[Sequence[tuple[int, ...]]]) -> list[Plan]:
        rows = zip(stops, _vehicles(plans).tolist(), strict=True)
        return [tuple(map(Line, lines, vehicles)) for lines, vehicles in rows]

    def totals(self, plans: Plans) -> np.ndarray:
        return _vehicles(plans).sum(axis=1)

    def running(self, plans: Plans) -> np.ndarray:
        return _vehicles(plans) > 0

    def draw(self, plans: Plans, rng: np.random.Generator) -> None:
        shares = rng.dirichlet(np.ones(self.max_lines), size=len(plans))
        exists = np.arange(self.max_lines) < plans["lines"]["count"][:, None]
        self.set_genes(plans, self.fleet * (1 + 4 * shares) * exists)

    def adopt(
        self, plans: Plans, rows: np.ndarray, lines: np.ndarray, donors: Plans, given: np.ndarray
    ) -> None:
        _vehicles(plans)[rows, lines] = _vehicles(donors)[rows, given]

    def can_spare(self, plans: Plans, lines: np.ndarray) -> np.ndarray:
        return _vehicles(plans)[np.arange(len(plans)), lines] > 1

    def add_vehicles(self, plans: Plans, lines: np.ndarray, counts: np.ndarray | int) -> None:
        _vehicles(plans)[np.arange(len(plans)), lines] += counts
        plans["total"] += counts

    def shares_a_service(self, plans: Plans, others: Plans) -> np.ndarray:
        return ((_vehicles(plans) == _vehicles(others)) & self.running(others)).any(axis=1)
