"""What a study costs beside its search, how that grows, and what a second worker gains."""

import sys
import tempfile
import time
from pathlib import Path

import moo
from benchmarks.cluster import Idle, Started, cluster
from benchmarks.measure import Usage, measure, moo_front
from benchmarks.report import Check, count, options, print_table, verdict
from moo.api import data_of
from moo.studies.conduct import Evaluations
from moo.studies.estimate import timed
from moo.studies.outcomes import Outcomes
from moo.studies.request import request_of
from moo.tasks import workers_at

LEAST_GAIN = 1.7
MOST_GROWTH = 12  # For ten times the scenarios.
IDLE_TASKS = 200


def moo_study(run: Path, *flags: object) -> Usage:
    return measure([sys.executable, "-m", "moo", "study", "--run", run, *flags])


def alone(run: Path) -> list[Check]:
    """Whole processes, in the user's own."""
    moo_front("--model", "strategies", "--gens", 1, "--max-lines", 1, "--out", run)
    moo_study(run, "--scenarios", 1)  # So that no timing includes compiling.
    search = moo_front("--model", "strategies", "--out", run, "--force")
    studies = {size: moo_study(run, "--scenarios", size) for size in (100, 1000)}
    rows = {"`moo front --model strategies`": search}
    rows |= {f"`moo study --scenarios {size}`": usage for size, usage in studies.items()}
    print_table(
        ("Process", "Wall (s)", "Over the search", "Peak memory (MB)"),
        [
            (name, f"{u.seconds:.1f}", f"{u.seconds / search.seconds:.2f}×", f"{u.megabytes:.0f}")
            for name, u in rows.items()
        ],
    )
    share, growth = (
        studies[100].seconds / search.seconds,
        studies[1000].seconds / studies[100].seconds,
    )
    return [
        Check("A default study over its search", f"{share:.2f}", "at most 1", share <= 1),
        Check(
            "1,000 scenarios over 100",
            f"{growth:.1f}",
            f"at most {MOST_GROWTH}",
            growth <= MOST_GROWTH,
        ),
    ]


def overhead(started: Started) -> float:
    """Seconds that Dask and this process spend on a task that does nothing."""
    with workers_at(started.client) as workers:
        return timed(lambda: [*workers.results(Idle(), range(IDLE_TASKS))]) / IDLE_TASKS


def one_scenario(run: Path) -> float:
    """Seconds to evaluate a default study's plans in one sampled scenario."""
    data = data_of(moo.load_run(run))
    asked = request_of(data, 20, (), None, None, (), 300, (), False, 1)
    job = Evaluations(Outcomes(data.corridor, [data.columns["plan"][r] for r in asked.rows]), 1)
    job.prepare()
    return timed(lambda: [*map(job, asked.scenarios)]) / len(asked.scenarios)


def on_workers(run: Path, scenarios: int) -> list[Check]:
    """Whole processes again, once each worker has loaded its kernels."""
    seconds = []
    with cluster() as started:
        flags = ("--search", "--scheduler", started.address)
        for workers in (1, 2):
            started.add_worker()
            moo_study(run, *flags, "--scenarios", 2 * workers)
            seconds.append(moo_study(run, *flags, "--scenarios", scenarios).seconds)
        a_task, began = overhead(started), time.perf_counter()
        moo_study(run, "--scheduler", started.address, "--scenarios", 1, "--plans", 1)
        fixed = time.perf_counter() - began
    print_table(
        ("Measured", "Seconds"),
        [
            (f"`--search`, {scenarios} scenarios, one worker", f"{seconds[0]:.1f}"),
            ("the same, two workers", f"{seconds[1]:.1f}"),
            ("a scenario's search", f"{(seconds[0] - fixed) / scenarios:.2f}"),
            ("a scenario's evaluation", f"{one_scenario(run):.4f}"),
            ("a task's overhead", f"{a_task:.4f}"),
            ("a study of one plan in one scenario", f"{fixed:.1f}"),
        ],
    )
    gain = seconds[0] / seconds[1]
    return [
        Check("Two workers over one", f"{gain:.2f}", f"at least {LEAST_GAIN}", gain >= LEAST_GAIN)
    ]


def main(argv: list[str] | None = None) -> int:
    parser = options("study", __doc__)
    parser.add_argument("--scenarios", type=count, default=100, help="that the workers search")
    asked = parser.parse_args(argv)
    with tempfile.TemporaryDirectory() as name:
        run = Path(name, "run")
        return verdict([*alone(run), *on_workers(run, asked.scenarios)])


if __name__ == "__main__":
    sys.exit(main())
