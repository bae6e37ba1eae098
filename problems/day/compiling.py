"""Compiling a day's search on two cores."""

from typing import Any

from problems.allocation.free_vehicles import FreeVehicles
from problems.compiled.steps import Job
from problems.compiled.typed import signature_of
from problems.day import climb, losses, measure, services
from problems.day.case import DayCase
from problems.search.compiling import compile_search, help_compile


def day_jobs() -> list[Job]:
    """Beyond those of one period. The typical hour always has free vehicles."""
    kernels: list[Any] = [
        losses.fill_cheapest,
        losses.fill_least_sums,
        measure.measure_each,
        climb.list_neighbours,
        services.allocate_each,
        climb.climb_each,
    ]
    declared = [(kernel, signature_of(kernel.py_func).args) for kernel in kernels]
    return [*FreeVehicles.jobs(), *declared]


def compile_day(case: DayCase) -> None:
    compile_search(case.periods[0], (__name__, day_jobs()))


if __name__ == "__main__":
    help_compile(day_jobs())
