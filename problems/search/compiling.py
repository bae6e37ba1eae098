"""Compiling a search on two cores. numba uses one, so a second process starts from the far end."""

import os
import subprocess
import sys
from collections.abc import Sequence
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import Any

from problems.allocation.common import WholeVehicles
from problems.allocation.interface import Allocator
from problems.compiled import dominance
from problems.compiled.events import on_compile
from problems.compiled.steps import Job
from problems.compiled.threads import cores
from problems.compiled.typed import signature_of
from problems.domain.settings import MODELS
from problems.models import BY_NAME
from problems.models.interface import Model
from problems.search import climb, evaluate, genome, repair, screen, spread, squeeze, walk
from problems.search.case import ALLOCATORS, Case, foresight_jobs

# Those that share inner functions are neighbours, so that one process compiles them for all.
KERNELS = (
    dominance.fill_margins,
    dominance.sift,
    dominance.mean_area,
    genome.tidy_each,
    evaluate.evaluate_each,
    repair.repair_each,
    squeeze.squeeze_each,
    walk.walk_each,
    climb.climb_each,
)


def search_jobs(model: Model, allocator: Allocator | type[WholeVehicles]) -> list[Job]:
    own = (spread.nudge_each, spread.move_each) if model.has_effects else (screen.screen_part,)
    kernels: list[Any] = [*allocator.kernels(), *KERNELS, *own]
    declared = [(kernel, signature_of(kernel.py_func).args) for kernel in kernels]
    return [
        *model.jobs(),
        *allocator.jobs(),
        *declared,
        *(foresight_jobs() if model.has_effects else []),
    ]


def compile_search(case: Case, further: tuple[str, Sequence[Job]] = (__name__, ())) -> None:
    """The second process only fills the cache, so this one skips whatever it has finished.

    `further` has more jobs, and the module that passes them to `help_compile` when it is run.
    """
    module, jobs = further
    names = case.model.name, type(case.allocator).__name__, str(case.stations)
    others: list[subprocess.Popen[bytes]] = []

    def start_other() -> None:
        root = {"PYTHONPATH": str(Path(__file__).parents[2])}
        with suppress(OSError):
            others.append(
                subprocess.Popen(
                    [sys.executable, "-P", "-m", module, *names],
                    env=os.environ | root,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                )
            )

    try:
        with on_compile(start_other) if cores() > 1 else nullcontext():
            for function, signature in (*search_jobs(case.model, case.allocator), *jobs):
                function.compile(signature)
    finally:
        for other in others:
            other.kill()
            other.wait()


def help_compile(further: Sequence[Job] = ()) -> None:
    """The second process's work."""
    model = BY_NAME[sys.argv[1] if sys.argv[1] in BY_NAME else MODELS[0]]
    named = next((each for each in ALLOCATORS if each.__name__ == sys.argv[2]), ALLOCATORS[0])
    for function, signature in reversed(
        (*search_jobs(model.suited_to(int(sys.argv[3])), named), *further)
    ):
        function.compile(signature)


if __name__ == "__main__":
    help_compile()
