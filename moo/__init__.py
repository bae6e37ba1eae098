"""Which lines to run on a bus corridor, and how often.

The names in `__all__` are the public API. They load on first use, so that `moo --help` is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from moo.namesake import claim_problems

if TYPE_CHECKING:
    from moo.api import Run, Study, compare, evaluate, front, load_run, pick, read_corridor, study
    from moo.exports.exporting import export
    from moo.runs.evaluation import Evaluation
    from problems.domain.corridor import Corridor
    from problems.domain.errors import InputError, NoPlanError
    from problems.operators import (
        PlanCrossover,
        PlanDuplicates,
        PlanMutation,
        PlanRepair,
        PlanSampling,
    )
    from problems.problem import CorridorProblem

__all__ = [
    "Corridor",
    "CorridorProblem",
    "Evaluation",
    "InputError",
    "NoPlanError",
    "PlanCrossover",
    "PlanDuplicates",
    "PlanMutation",
    "PlanRepair",
    "PlanSampling",
    "Run",
    "Study",
    "compare",
    "evaluate",
    "export",
    "front",
    "load_run",
    "pick",
    "read_corridor",
    "study",
]

_HOMES = {
    "moo.api": (
        "Run",
        "Study",
        "compare",
        "evaluate",
        "front",
        "load_run",
        "pick",
        "read_corridor",
        "study",
    ),
    "moo.exports.exporting": ("export",),
    "moo.runs.evaluation": ("Evaluation",),
    "problems.domain.corridor": ("Corridor",),
    "problems.domain.errors": ("InputError", "NoPlanError"),
    "problems.operators": (
        "PlanCrossover",
        "PlanDuplicates",
        "PlanMutation",
        "PlanRepair",
        "PlanSampling",
    ),
    "problems.problem": ("CorridorProblem",),
}

claim_problems()


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'moo' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
