"""The whole contract of an allocator: what the search may ask about a line set's service.

The search changes stops. It knows a plan's `total` and nothing else of its service, and it reaches
the passenger model only through the steps below. Kernels call them by these names, and get the
case's allocator. All but the first and `inherit` are about the lines last given to `take_lines`.

A list of headways cannot make up every total. So while a plan climbs by its leaning or walks, its
total is only the most that it may use, and `settle` then makes it what it does use. The vehicles
that boarding adds to a listed headway are known only once it is measured; until then the total
counts the fewest that they could be.
"""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from problems.compiled.records import CaseRecord, PlanRecord, Plans, Stairs, Workspace
from problems.compiled.steps import Job, Steps
from problems.domain.plan import Pattern, Plan

STEPS = Steps("allocator_steps", passes_case=True)


@STEPS.declare
def take_lines(case: CaseRecord, space: Workspace, plan: PlanRecord) -> int:
    """Time the plan's lines, and return the least total that can run them."""
    raise NotImplementedError


@STEPS.declare
def prepare(case: CaseRecord, space: Workspace) -> None:
    """Make the model ready for the lines. This is dear, and needed before any is measured."""
    raise NotImplementedError


@STEPS.declare
def inherit(case: CaseRecord, parent: PlanRecord, plan: PlanRecord) -> None:
    """Give each line the service of its `origin` in another plan. The total stays as it is."""
    raise NotImplementedError


@STEPS.declare
def fit(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    """Make the service keep the minimum frequency and, as far as it can, the budgets and the total.

    The total becomes what the service uses.
    """
    raise NotImplementedError


@STEPS.declare
def settle(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    """Make the total what the service uses."""
    raise NotImplementedError


@STEPS.declare
def measure(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    """Turn the service into frequencies, and fill in the plan's two passenger objectives.

    Where boarding takes further vehicles, the total rises to what the service then uses.
    """
    raise NotImplementedError


@STEPS.declare
def audit(
    case: CaseRecord, space: Workspace, plan: PlanRecord, loads: bool
) -> tuple[float, float, float, float, float]:
    """As last measured: vehicles short, most buses at a station, peak load, km and cost."""
    raise NotImplementedError


@STEPS.declare
def rate(case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs, bar: float) -> float:
    """Measure the plan, and return its fitness: by its leaning, or else OVER_CAPACITY or more.

    Capacity is dear to check, so it is checked only for a fitness below `bar`. Likewise, a model
    that iterates stops at rough figures once the fitness is clearly not below it.
    """
    raise NotImplementedError


@STEPS.declare
def refine(
    case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs, bar: float
) -> float:
    """Go on with the plan just rated, for a higher bar. Capacity is not checked."""
    raise NotImplementedError


@STEPS.declare
def allocate(
    case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs, bar: float
) -> None:
    """Bring the service to the total, and rate it. If below `bar`, or over capacity, improve it."""
    raise NotImplementedError


@STEPS.declare
def nudge(case: CaseRecord, space: Workspace, plan: PlanRecord, giver: int, taker: int) -> bool:
    """Give one line a step less service, and another a step more. The total follows.

    The index after the last line is no line. After a False, the service may be any.
    """
    raise NotImplementedError


@STEPS.declare
def nearest(case: CaseRecord, space: Workspace, anchors: Plans, stairs: Stairs) -> None:
    """Put in `space.best` the service of `space.trial`'s lines that is nearest the front.

    The anchors are good plans of the line set that the trial's came from.
    """
    raise NotImplementedError


@STEPS.declare
def shortfall(case: CaseRecord, space: Workspace, plan: PlanRecord) -> float:
    """The vehicles, whole or not, that the lines lack for their least frequency."""
    raise NotImplementedError


@STEPS.declare
def tighten(case: CaseRecord, space: Workspace, plan: PlanRecord, line: int) -> bool:
    """Give that line of a tight plan a vehicle less. False if it has but one."""
    raise NotImplementedError


@STEPS.declare
def reshuffle(case: CaseRecord, space: Workspace, plan: PlanRecord, giver: int, taker: int) -> None:
    """Pass on a vehicle if `giver` is a line with one to spare; then help the lines that lack."""
    raise NotImplementedError


class Allocator(Protocol):
    """The side of an allocator that Python calls. Each method takes many plans at once."""

    @property
    def headways(self) -> tuple[float, ...]:
        """The minutes that a line may run at, longest first; none where it may run at any."""

    def jobs(self) -> list[Job]:
        """`STEPS.jobs` of its steps."""

    def kernels(self) -> list[object]:
        """The kernels that its methods call, so that they can be compiled ahead."""

    def sweep(
        self, case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs, budget: int
    ) -> Plans:
        """The services of the plan's line set that the front does not dominate."""

    def gene_limits(self) -> list[int]:
        """The greatest value of each gene that stands for the service."""

    def genes(self, plans: Plans) -> np.ndarray:
        """A row of whole numbers for each plan."""

    def set_genes(self, plans: Plans, genes: np.ndarray) -> None:
        """Set the services, but not the totals."""

    def set_services(self, plans: Plans, written: Sequence[Plan]) -> None:
        """Set the services and totals to the nearest that it has to those of written plans."""

    def written(self, plans: Plans, patterns: Sequence[Sequence[Pattern]]) -> list[Plan]:
        """The plans as lines with a service, given each one's stops."""

    def tight_totals(self, plans: Plans) -> np.ndarray:
        """The totals at which `fit` leaves no line a vehicle to spare for its least frequency."""

    def tight_genes(self, plans: Plans) -> np.ndarray:
        """By plan, what beside its line set decides its service at those totals."""

    def running(self, plans: Plans) -> np.ndarray:
        """By plan and line, whether it has any service."""

    def draw(self, plans: Plans, rng: np.random.Generator) -> None:
        """Give the lines random services, for `fit` to scale to the totals."""

    def adopt(
        self, plans: Plans, rows: np.ndarray, lines: np.ndarray, donors: Plans, given: np.ndarray
    ) -> None:
        """In each of those rows, give a line the service of one of that row's donor's lines."""

    def can_spare(self, plans: Plans, lines: np.ndarray) -> np.ndarray:
        """Whether one line of each plan would still run with a vehicle less."""

    def add_vehicles(self, plans: Plans, lines: np.ndarray, counts: np.ndarray | int) -> None:
        """Change one line of each plan, and the total, by so many vehicles."""

    def shares_a_service(self, plans: Plans, others: Plans) -> np.ndarray:
        """Whether some running line of each plan has the vehicles that it has in the other."""
