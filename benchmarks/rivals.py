"""Our search against its rivals, and against itself without each part, at equal time."""

import math
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.gaps import FOUND, gaps, hypervolume_share
from benchmarks.measure import OUT
from benchmarks.references import best_known, known_corridors
from benchmarks.report import Check, count, options, percent, print_table, verdict
from benchmarks.workers import single_core_workers

PLOTTED = {
    "our search": "#0072b2",
    "no closing local search": "#56b4e9",
    "no generations": "#009e73",
    "our operators under NSGA-II": "#e69f00",
    "stock NSGA-III": "#d55e00",
    "the thesis's multistart": "#cc79a7",
}
FLOOR = 1e-5  # Where the plot's logarithmic axis puts a gap of nothing.


@dataclass(frozen=True)
class Result:
    """`curve` has rows of seconds and worst gap."""

    found: float
    gap: float
    hypervolume: float
    seconds: float
    curve: np.ndarray


def run(corridor: str, reference: np.ndarray, name: str, seed: int, allowed: float) -> Result:
    import moo
    from benchmarks.rivals_methods import RIVALS, Stopwatch

    read, rival = moo.read_corridor(corridor, model="thesis"), RIVALS[name]
    evaluator = rival.evaluator(read)
    clock = Stopwatch(evaluator, allowed if rival.timed else math.inf)
    rival.search(evaluator, clock, seed)
    seconds, front = clock.seconds, evaluator.archive.objectives()
    final = gaps(front, reference)
    curve = [(at, gaps(then, reference).max()) for at, then in [*clock.snapshots, (seconds, front)]]
    return Result(
        float((final <= FOUND).mean()),
        max(float(final.max()), 0),
        hypervolume_share(front, reference),
        seconds,
        np.array(curve),
    )


def report(corridor: str, results: dict[str, list[Result]]) -> list[Check]:
    from benchmarks.rivals_methods import ALONE, OURS, RANDOM

    ranked = {name: sorted(each.gap for each in runs) for name, runs in results.items()}
    print_table(
        (corridor, "Found", "Median gap", "Worst gap", "Hypervolume", "CPU (s)"),
        [
            (
                name,
                f"{np.mean([each.found for each in runs]):.1%}",
                percent(ranked[name][len(runs) // 2]),
                percent(ranked[name][-1]),
                f"{np.mean([each.hypervolume for each in runs]):.3%}",
                f"{np.mean([each.seconds for each in runs]):.1f}",
            )
            for name, runs in results.items()
        ],
    )
    worst = {name: by_seed[-1] for name, by_seed in ranked.items()}
    least = min(worst.values())
    return [
        Check(
            f"{corridor}: our worst gap",
            percent(worst[OURS]),
            f"no rival's is less ({percent(least)})",
            worst[OURS] <= least + FOUND,
        ),
        Check(
            f"{corridor}: the generations' alone",
            percent(worst[ALONE]),
            f"below random line sets' ({percent(worst[RANDOM])})",
            worst[ALONE] < worst[RANDOM],
        ),
    ]


def plot(results: dict[str, dict[str, list[Result]]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(5 * len(results), 4.2), layout="constrained")
    panels = figure.subplots(1, len(results), sharey=True, squeeze=False)[0]
    for panel, (corridor, by_rival) in zip(panels, results.items(), strict=True):
        end = max(each.seconds for each in by_rival["our search"])
        times = np.linspace(0, end, 200)
        for name, colour in PLOTTED.items():
            curves = [
                np.append(np.inf, each.curve[:, 1])[np.searchsorted(each.curve[:, 0], times)]
                for each in by_rival[name]
            ]
            middle = np.sort(curves, axis=0)[len(curves) // 2]
            panel.semilogy(times, 100 * middle.clip(FLOOR), color=colour, label=name)
        panel.set(title=corridor, xlabel="processor seconds")
        panel.grid(alpha=0.3)
    panels[0].set_ylabel(f"worst gap of the median seed, % (none: {100 * FLOOR:g})")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    figure.savefig(path, dpi=110)


def main(argv: list[str] | None = None) -> int:
    from benchmarks.rivals_methods import OURS, RIVALS

    parser = options("rivals", __doc__)
    parser.add_argument("--seeds", type=count, default=10, help="runs of each search")
    seeds = range(1, parser.parse_args(argv).seeds + 1)
    results: dict[str, dict[str, list[Result]]] = {}
    checks: list[Check] = []
    cases = {
        corridor: (source, best_known(source, "thesis", known))
        for corridor, (source, known) in known_corridors("thesis").items()
    }
    with single_core_workers() as pool:
        for corridor, case in cases.items():
            first = [pool.submit(run, *case, OURS, seed, math.inf) for seed in seeds]
            allowed = [job.result().seconds for job in first]
            jobs = {OURS: first} | {
                name: [pool.submit(run, *case, name, seed, allowed[seed - 1]) for seed in seeds]
                for name in RIVALS
                if name != OURS
            }
            results[corridor] = {name: [job.result() for job in jobs[name]] for name in jobs}
            checks += report(corridor, results[corridor])
    OUT.mkdir(exist_ok=True)
    plot(results, OUT / "convergence.png")
    print(f"The plot is {OUT / 'convergence.png'}.\n")
    return verdict(checks)


if __name__ == "__main__":
    sys.exit(main())
