"""The allocator in which a line may have any whole number of vehicles: a split of the total."""

from collections.abc import Sequence

import numpy as np

from problems.allocation import splits, sweep
from problems.allocation.common import WholeVehicles, vehicles_of
from problems.allocation.service import Service
from problems.compiled.records import Plans
from problems.domain.plan import Line, Pattern, Plan
from problems.domain.timing import Period


class FreeVehicles(WholeVehicles):
    """See `interface.Allocator`."""

    headways: tuple[float, ...] = ()
    sweep_kernel = staticmethod(sweep.sweep)
    take_lines = staticmethod(splits.take_lines)
    inherit = staticmethod(splits.inherit)
    fit = staticmethod(splits.fit)
    settle = staticmethod(splits.settle)
    measure = staticmethod(splits.measure)
    allocate = staticmethod(splits.allocate)
    nudge = staticmethod(splits.nudge)
    nearest = staticmethod(splits.nearest)

    def gene_limits(self) -> list[int]:
        return [self.corridor.settings.fleet] * self.max_lines

    def genes(self, plans: Plans) -> np.ndarray:
        return vehicles_of(plans)[:, : self.max_lines]

    def set_genes(self, plans: Plans, genes: np.ndarray) -> None:
        vehicles_of(plans)[:, : self.max_lines] = genes

    def set_services(self, plans: Plans, written: Sequence[Plan]) -> None:
        period = Period.of(self.corridor)
        for vehicles, plan in zip(vehicles_of(plans), written, strict=True):
            stated = [line.vehicles for line in plan]
            vehicles[: len(plan)] = Service.of(plan, period).vehicles if None in stated else stated
        plans["total"] = vehicles_of(plans).sum(axis=1)

    def written(self, plans: Plans, patterns: Sequence[Sequence[Pattern]]) -> list[Plan]:
        rows = zip(patterns, vehicles_of(plans).tolist(), strict=True)
        return [tuple(map(Line.of, lines, vehicles)) for lines, vehicles in rows]

    def tight_totals(self, plans: Plans) -> np.ndarray:
        return np.zeros(len(plans), np.int64)

    def tight_genes(self, plans: Plans) -> np.ndarray:
        return self.genes(plans)[:, :0]

    def running(self, plans: Plans) -> np.ndarray:
        return vehicles_of(plans) > 0

    def draw(self, plans: Plans, rng: np.random.Generator) -> None:
        shares = rng.dirichlet(np.ones(self.max_lines), size=len(plans))
        exists = np.arange(self.max_lines) < plans["lines"]["count"][:, None]
        self.set_genes(plans, self.corridor.settings.fleet * (1 + 4 * shares) * exists)
