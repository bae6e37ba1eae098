"""Estimating moves, so that only those that promise are evaluated.

A `survey` asks the model for the effects of a plan's stops. After `sketch_move`, the allocator's
steps treat the trial as they would any other, but its objectives are estimates. None may be kept:
`unsketch` ends that. A survey stays roughly right over a few moves, if each is `followed`.

Kernels call the steps by address, so a search under a model with no effects never compiles them.
"""

from problems.allocation.outlook import Sketch
from problems.compiled.jit import inner
from problems.compiled.plans import copy_plan, draw
from problems.compiled.records import CaseRecord, PlanRecord, Stairs, Workspace
from problems.compiled.steps import Steps
from problems.search.moves import Kind, Move, move_at, move_count

STEPS = Steps("foresight_steps", passes_case=True)


@STEPS.declare
def _survey(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    raise NotImplementedError


@STEPS.declare
def followed(case: CaseRecord, space: Workspace, plan: PlanRecord) -> bool:
    """After a DRAWN move is taken and measured. False if the lines changed places."""
    raise NotImplementedError


@STEPS.declare
def sketch_move(
    case: CaseRecord, space: Workspace, plan: PlanRecord, move: Move, most: int
) -> Sketch:
    """`try_move` by estimate. The trial equals the plan beforehand, and after all but DRAWN."""
    raise NotImplementedError


@STEPS.declare
def _weigh(
    case: CaseRecord,
    space: Workspace,
    plan: PlanRecord,
    move: Move,
    most: int,
    stairs: Stairs,
    bar: float,
) -> Sketch:
    raise NotImplementedError


@STEPS.declare
def list_exchanges(case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs) -> None:
    """Add to a surveyed plan's neighbourhood the exchanges that promise."""
    raise NotImplementedError


@inner
def survey(case: CaseRecord, space: Workspace, plan: PlanRecord) -> bool:
    """Whether the effects of the plan's stops are now known. The trial then equals the plan."""
    space.outlook.known, space.outlook.moves, space.outlook.exchange_count = False, 0, 0
    if case.foresees and plan.lines.count > 1:
        _survey(case, space, plan)
    copy_plan(case, plan, space.trial)
    return space.outlook.known


@inner
def unsketch(case: CaseRecord, space: Workspace, plan: PlanRecord) -> None:
    space.outlook.sketching = False
    copy_plan(case, plan, space.trial)


@inner
def promise(
    case: CaseRecord,
    space: Workspace,
    plan: PlanRecord,
    move: Move,
    most: int,
    stairs: Stairs,
    bar: float,
) -> Sketch:
    """Sketch and unsketch. It is NO_MOVE too if its fitness is clearly not below `bar`."""
    if not space.outlook.known:
        return Sketch.UNFORESEEN
    return _weigh(case, space, plan, move, most, stairs, bar)


@inner
def is_spared(case: CaseRecord, space: Workspace, plan: PlanRecord) -> bool:
    """Whether to pass over an UNFORESEEN move. They seldom pay, and would take most of the work."""
    return space.outlook.known and draw(plan, case.params.unforeseen_odds) > 0


@inner
def neighbour_count(case: CaseRecord, space: Workspace, plan: PlanRecord, far_shifts: bool) -> int:
    """`move_count` and the exchanges, which stand in for the far shifts."""
    far = far_shifts and (case.rules.nested or not space.outlook.known)
    return space.outlook.exchange_count + move_count(case.rules, plan.lines, far)


@inner
def neighbour_at(case: CaseRecord, space: Workspace, plan: PlanRecord, place: int) -> Move:
    if place >= space.outlook.exchange_count:
        return move_at(case.rules, plan.lines, place - space.outlook.exchange_count)
    listed = space.outlook.exchanges
    return Move(
        Kind.EXCHANGE, listed[place, 0], listed[place, 1], listed[place, 2], listed[place, 3]
    )
