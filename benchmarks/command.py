"""The whole `moo front` process on BRT-ABC, against pymoo's NSGA-III on DTLZ2."""

import sys
import tempfile

from benchmarks.measure import Usage, measure, moo_front, typical
from benchmarks.report import Check, count, options, print_table, verdict

POPULATION = 92
DTLZ2 = """
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.util.ref_dirs import get_reference_directions

directions = get_reference_directions("das-dennis", 3, n_partitions=12)
algorithm = NSGA3(directions, pop_size={population})
minimize(get_problem("dtlz2"), algorithm, ("n_gen", {generations}), seed=1)
"""


def main(argv: list[str] | None = None) -> int:
    parser = options("command", __doc__)
    parser.add_argument("--gens", type=count, default=200, help="generations, for both")
    parser.add_argument("--repeats", type=count, default=5, help="timed runs of each")
    parser.add_argument("--skip-first-run", action="store_true", help="do not time compilation")
    asked = parser.parse_args(argv)

    def ours(**environment: object) -> Usage:
        return moo_front("--gens", asked.gens, "--pop", POPULATION, **environment)

    def theirs() -> Usage:
        program = DTLZ2.format(population=POPULATION, generations=asked.gens)
        return measure([sys.executable, "-c", program])

    # In turns, so that a busy spell slows both. The first pair only warms the caches.
    pairs = [(theirs(), ours()) for _ in range(1 + asked.repeats)][1:]
    pymoo, warm = map(typical, zip(*pairs, strict=True))
    rows = {"pymoo's NSGA-III on DTLZ2": pymoo, f"`moo front --gens {asked.gens}`, warm": warm}
    ratio = warm.seconds / pymoo.seconds
    checks = [
        Check("Warm time over DTLZ2's", f"{ratio:.2f}×", "at most 2×", ratio <= 2),
        Check("Warm peak memory", f"{warm.megabytes:.0f} MB", "under 500 MB", warm.megabytes < 500),
    ]
    if not asked.skip_first_run:
        with tempfile.TemporaryDirectory() as empty:
            first = rows["The same, first run"] = ours(NUMBA_CACHE_DIR=empty)
        extra = first.seconds - warm.seconds
        checks.append(Check("Compilation", f"{extra:.1f} s", "at most 30 s", extra <= 30))

    print_table(
        ("Process", "Wall (s)", "CPU (s)", "Peak memory (MB)", "Wall over DTLZ2's"),
        [
            (
                name,
                f"{run.seconds:.2f}",
                f"{run.cpu_seconds:.2f}",
                f"{run.megabytes:.0f}",
                f"{run.seconds / pymoo.seconds:.2f}×",
            )
            for name, run in rows.items()
        ],
    )
    return verdict(checks)


if __name__ == "__main__":
    sys.exit(main())
