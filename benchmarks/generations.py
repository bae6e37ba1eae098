"""What NSGA-III's generations add where the local search alone cannot finish, at equal time."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from benchmarks.gaps import FOUND, best_of, gaps
from benchmarks.generated import write_corridor
from benchmarks.report import count, options, percent, print_table
from benchmarks.workers import single_core_workers

Settings = dict[str, Any]


def cases(folder: Path) -> dict[str, tuple[str, Settings]]:
    middling = str(write_corridor(folder / "80", 80, seed=5))
    long = str(write_corridor(folder / "150", 150, seed=6))
    wide: Settings = {"model": "strategies", "max_lines": 6, "fleet": 160}
    return {
        "BRT-ABC, 6 lines, 160 vehicles, strategies": ("brt-abc", wide),
        "80 stations, strategies": (middling, {"model": "strategies"}),
        "80 stations, thesis": (middling, {"model": "thesis"}),
        "150 stations, strategies": (long, {"model": "strategies"}),
        "150 stations, thesis": (long, {"model": "thesis"}),
    }


def search(corridor: str, settings: Settings, gens: int, seed: int, seconds: int) -> np.ndarray:
    import moo
    from benchmarks.rivals_methods import Rival, Stopwatch, ours

    evaluator = Rival(ours).evaluator(moo.read_corridor(corridor, **settings))
    ours(evaluator, Stopwatch(evaluator, seconds), seed, generations=gens)
    return evaluator.archive.objectives()


def compare(sides: list[list[np.ndarray]]) -> list[str]:
    """For each side, the range of its fronts' shares of the best of all, and its worst gap."""
    reference = best_of(*(front for side in sides for front in side))
    cells = []
    for side in sides:
        by_seed = np.array([gaps(front, reference) for front in side])
        found = (by_seed <= FOUND).mean(axis=1)
        cells += [f"{found.min():.0%} to {found.max():.0%}", percent(max(by_seed.max(), 0))]
    return cells


def main(argv: list[str] | None = None) -> int:
    from benchmarks.rivals_methods import GENERATIONS

    parser = options("generations", __doc__)
    parser.add_argument("--seeds", type=count, default=3, help="runs of each search")
    parser.add_argument("--seconds", type=count, default=40, help="processor time of each run")
    asked = parser.parse_args(argv)
    seeds = range(1, asked.seeds + 1)
    rows = []
    with TemporaryDirectory() as folder, single_core_workers() as pool:
        for name, case in cases(Path(folder)).items():
            jobs = [
                [pool.submit(search, *case, gens, seed, asked.seconds) for seed in seeds]
                for gens in (GENERATIONS, 1)
            ]
            rows.append((name, *compare([[job.result() for job in side] for side in jobs])))
    print_table(("Corridor", "With: found", "Worst gap", "Without: found", "Worst gap"), rows)
    return 0


if __name__ == "__main__":
    sys.exit(main())
