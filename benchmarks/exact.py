"""`--method exact` on BRT-ABC, against a plain compiled enumeration on one core."""

import sys
import time
from operator import itemgetter
from statistics import median
from typing import Any

import numpy as np

import moo
from benchmarks.gaps import gaps
from benchmarks.measure import moo_front, on_cores
from benchmarks.plain import plain_front, second_lines
from benchmarks.report import Check, count, options, print_table, verdict
from moo.api import data_of

# A sample is made of runs of neighbouring lines, whose branches predict as they do in the whole.
RUN = 256


def time_exact() -> dict[str, Any]:
    corridor = moo.read_corridor("brt-abc")
    moo.front(corridor, method="exact", require_express=4)  # Loads the kernels.
    began, cpu_began = time.perf_counter(), time.process_time()
    run = moo.front(corridor, method="exact")
    return {
        "seconds": time.perf_counter() - began,
        "cpu_seconds": time.process_time() - cpu_began,
        "plans": data_of(run).outcome.plans_covered,
        "front": run.front[["travel_time", "deviation", "vehicles"]].to_numpy().tolist(),
    }


def time_plain(percent: int) -> dict[str, Any]:
    """The times and the count of plans are scaled from a sample to every line set."""
    corridor = moo.read_corridor("brt-abc")
    lines = second_lines(corridor)
    runs = np.array_split(lines, len(lines) // RUN)
    chosen = np.random.default_rng(1).permutation(len(runs))[: len(runs) * percent // 100]
    sample = np.concatenate([runs[index] for index in sorted(chosen)])
    plain_front(corridor, sample[:1])  # Compiles.
    began, cpu_began = time.perf_counter(), time.process_time()
    front, plans = plain_front(corridor, sample)
    scale = len(lines) / len(sample)
    return {
        "seconds": (time.perf_counter() - began) * scale,
        "cpu_seconds": (time.process_time() - cpu_began) * scale,
        "plans": round(plans * scale),
        "front": front.tolist(),
    }


def _agreement(plain: dict[str, Any], exact: dict[str, Any], whole: bool) -> list[Check]:
    theirs, ours = np.array(plain["front"]), np.array(exact["front"])
    if not whole:
        beyond = int((gaps(ours, theirs) > 1e-9).sum())
        return [Check("Sampled plans beyond the exact front", str(beyond), "none", beyond == 0)]
    same = theirs.shape == ours.shape and np.allclose(theirs, ours, rtol=1e-9, atol=0)
    more = exact["plans"] - plain["plans"]
    return [
        Check("The two fronts", f"{len(theirs)} and {len(ours)} rows", "equal to 1e-9", same),
        Check("Difference in plans covered", f"{more:,}", "none", more == 0),
    ]


def main(argv: list[str] | None = None) -> int:
    parser = options("exact", __doc__)
    parser.add_argument("--percent", type=count, default=5, help="of line sets, for the baseline")
    parser.add_argument("--whole", action="store_true", help="run the baseline on every line set")
    parser.add_argument("--repeats", type=count, default=15, help="timed runs of the exact method")
    asked = parser.parse_args(argv)
    if asked.percent > 100:
        parser.error("--percent must be at most 100")
    percent = 100 if asked.whole else asked.percent

    plain = time_plain(percent)
    pairs = [(on_cores(1, time_exact), on_cores(2, time_exact)) for _ in range(asked.repeats)]
    # A run takes under a second, so any other use of either core shows. The fastest had the least.
    one, two = (min(runs, key=itemgetter("seconds")) for runs in zip(*pairs, strict=True))
    process = moo_front("--method", "exact", NUMBA_NUM_THREADS=2)
    scaled = "" if percent == 100 else f", scaled from {percent}% of line sets"
    rows = {
        f"Plain, one core{scaled}": plain,
        "Exact, one core": one,
        "Exact, two cores": two,
        "The same as a whole command": two | vars(process),
    }
    print_table(
        ("Enumeration", "Plans covered", "Wall (s)", "CPU (s)", "Speed over plain"),
        [
            (
                name,
                f"{run['plans']:,}",
                f"{run['seconds']:.2f}",
                f"{run['cpu_seconds']:.2f}",
                f"{plain['seconds'] / run['seconds']:.1f}×",
            )
            for name, run in rows.items()
        ],
    )
    usual = median(first["seconds"] / second["seconds"] for first, second in pairs)
    print(f"Exact's times are its fastest. In the median pair, two cores gain {usual:.2f}×.\n")
    gain, cores = plain["seconds"] / one["seconds"], one["seconds"] / two["seconds"]
    return verdict(
        [
            Check("One core over plain", f"{gain:.1f}×", "at least 5×; aim 20×", gain >= 5),
            Check("Two cores over one", f"{cores:.2f}×", "at least 1.7×", cores >= 1.7),
            *_agreement(plain, two, whole=percent == 100),
        ]
    )


if __name__ == "__main__":
    sys.exit(main())
