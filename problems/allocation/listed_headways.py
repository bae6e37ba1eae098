"""The allocator in which every line runs at one of a list of headways."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from problems.allocation import rank_sweep, ranks
from problems.allocation.common import WholeVehicles, vehicles_of
from problems.allocation.service import Service, usable_headways, vehicles_for
from problems.compiled.records import MAX_LINES, Plans
from problems.domain.plan import Line, Pattern, Plan
from problems.domain.timing import Period


def _ranks(plans: Plans) -> np.ndarray:
    """A view, by plan and line."""
    return plans["service"]["rank"][:, :MAX_LINES]


class ListedHeadways(WholeVehicles):
    """See `interface.Allocator`. A line's rank rises from 1, at the longest headway."""

    sweep_kernel = staticmethod(rank_sweep.sweep)
    take_lines = staticmethod(ranks.take_lines)
    inherit = staticmethod(ranks.inherit)
    fit = staticmethod(ranks.fit)
    settle = staticmethod(ranks.settle)
    measure = staticmethod(ranks.measure)
    allocate = staticmethod(ranks.allocate)
    nudge = staticmethod(ranks.nudge)
    nearest = staticmethod(ranks.nearest)

    @cached_property
    def headways(self) -> tuple[float, ...]:
        return usable_headways(self.corridor.settings)

    def gene_limits(self) -> list[int]:
        return [len(self.headways)] * self.max_lines

    def genes(self, plans: Plans) -> np.ndarray:
        return _ranks(plans)[:, : self.max_lines]

    def set_genes(self, plans: Plans, genes: np.ndarray) -> None:
        _ranks(plans)[:, : self.max_lines] = genes

    def set_services(self, plans: Plans, written: Sequence[Plan]) -> None:
        period, listed = Period.of(self.corridor), 60 / np.array(self.headways)
        for vehicles, rank, plan in zip(vehicles_of(plans), _ranks(plans), written, strict=True):
            service = Service.of(plan, period)
            nearest = abs(service.frequency[:, None] - listed).argmin(axis=1)
            rank[: len(plan)] = nearest + 1
            vehicles[: len(plan)] = vehicles_for(listed[nearest], service.cycle)
        plans["total"] = vehicles_of(plans).sum(axis=1)

    def written(self, plans: Plans, patterns: Sequence[Sequence[Pattern]]) -> list[Plan]:
        def line(pattern: Pattern, rank: int) -> Line:
            return Line.of(pattern, headway_min=self.headways[rank - 1])

        rows = zip(patterns, _ranks(plans).tolist(), strict=True)
        return [tuple(map(line, *row)) for row in rows]

    def tight_totals(self, plans: Plans) -> np.ndarray:
        return plans["total"]

    def tight_genes(self, plans: Plans) -> np.ndarray:
        return self.genes(plans)

    def running(self, plans: Plans) -> np.ndarray:
        return _ranks(plans) > 0

    def draw(self, plans: Plans, rng: np.random.Generator) -> None:
        drawn = rng.integers(1, len(self.headways) + 1, size=(len(plans), self.max_lines))
        self.set_genes(
            plans, drawn * (np.arange(self.max_lines) < plans["lines"]["count"][:, None])
        )
