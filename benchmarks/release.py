"""Today's code beside an earlier commit: its speed, its compiling and its fronts."""

import io
import subprocess
import sys
import tarfile
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import pandas as pd

from benchmarks.gaps import gaps, read_front
from benchmarks.measure import ROOT, moo_front
from benchmarks.references import known_corridors
from benchmarks.report import Check, count, options, percent, print_table, verdict

SLOWER, COMPILING, GAP = 1.1, 1 / 3, 1e-4
MAIN_JOB = ("--gens", 200)
STRATEGIES = ("--model", "strategies")
EXACT = ("--method", "exact")
TIMED = {
    "The main job": MAIN_JOB,
    "A `strategies` search of two lines": (*STRATEGIES, "--max-lines", 2),
    "The exact method": EXACT,
}
# It has no target, since b7c037c does not search for the front of two lines as well.
MORE_WORK = {"A `strategies` search of three lines": STRATEGIES}
EXACT_FRONTS = (
    EXACT,
    (*EXACT, "--model", "thesis-code"),
    (*EXACT, "--model", "thesis-code", "--require-express", 8),
)


@dataclass(frozen=True)
class Version:
    """A source tree, and a folder for its compiled kernels and its last run."""

    source: Path
    home: Path

    @property
    def front(self) -> Path:
        return self.home / "run" / "front.csv"

    def seconds(self, *flags: object) -> float:
        where = {"PYTHONPATH": self.source, "NUMBA_CACHE_DIR": self.home / "kernels"}
        return moo_front(*flags, "--out", self.front.parent, "--force", **where).seconds

    def compiling(self, *flags: object) -> float:
        """How much longer a first run takes than the next."""
        return self.seconds(*flags) - self.seconds(*flags)


def _check_out(commit: str, folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
    if archive.returncode:
        raise SystemExit(f"This needs a clone with commit {commit}: {archive.stderr.decode()}")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


def _speed(then: Version, now: Version, repeats: int) -> list[Check]:
    # So short a search that its own time does not blur the compiler's.
    second_model = (*STRATEGIES, "--gens", 2, "--max-lines", 1)
    times = {
        "Compiling for the main job": (then.compiling(*MAIN_JOB), now.compiling(*MAIN_JOB)),
        "Then for `strategies`": (then.compiling(*second_model), now.compiling(*second_model)),
    }
    most = {"Then for `strategies`": COMPILING} | dict.fromkeys(TIMED, SLOWER)
    for name, flags in (TIMED | MORE_WORK).items():
        # In turns, so that a busy spell slows both. The first pair only warms the caches.
        pairs = [(then.seconds(*flags), now.seconds(*flags)) for _ in range(1 + repeats)][1:]
        times[name] = median(old for old, _ in pairs), median(new for _, new in pairs)
    ratios = {name: new / old for name, (old, new) in times.items()}
    print_table(
        ("Work", "Then (s)", "Now (s)", "Ratio"),
        [(name, *(f"{x:.2f}" for x in (*both, ratios[name]))) for name, both in times.items()],
    )
    return [
        Check(name, f"{ratios[name]:.2f}×", f"at most {limit:.2f}×", ratios[name] <= limit)
        for name, limit in most.items()
    ]


def _same_bytes(then: Version, now: Version, *flags: object) -> bool:
    """In the columns of the earlier version, since a later one may add more."""
    then.seconds(*flags)
    now.seconds(*flags)
    old, new = (pd.read_csv(version.front, dtype=str) for version in (then, now))
    return old.equals(new.reindex(columns=old.columns))


def _fronts(then: Version, now: Version, seeds: int) -> list[Check]:
    same = sum(_same_bytes(then, now, *flags) for flags in EXACT_FRONTS)
    checks = [
        Check("Exact fronts with the same bytes", str(same), "all", same == len(EXACT_FRONTS))
    ]
    for name, (corridor, _) in known_corridors("thesis").items():
        same, gap = 0, 0.0
        for seed in range(1, seeds + 1):
            same += _same_bytes(then, now, *STRATEGIES, "--corridor", corridor, "--seed", seed)
            gap = max(gap, gaps(read_front(now.front), read_front(then.front)).max())
        measured = f"{percent(gap)}; the same bytes on {same} of {seeds} seeds"
        checks.append(
            Check(f"{name}: `strategies` gap", measured, f"at most {GAP:.2%}", gap <= GAP)
        )
    return checks


def main(argv: list[str] | None = None) -> int:
    parser = options("release", __doc__)
    parser.add_argument("--commit", default="b7c037c", help="the one to compare with")
    parser.add_argument("--repeats", type=count, default=5, help="timed runs of each")
    parser.add_argument("--seeds", type=count, default=3, help="searches of each corridor")
    parser.add_argument("--only", choices=("speed", "fronts"), help="one half")
    asked = parser.parse_args(argv)
    with tempfile.TemporaryDirectory() as folder:
        then = Version(_check_out(asked.commit, Path(folder, "source")), Path(folder, "then"))
        now = Version(ROOT, Path(folder, "now"))
        checks = [] if asked.only == "fronts" else _speed(then, now, asked.repeats)
        checks += [] if asked.only == "speed" else _fronts(then, now, asked.seeds)
    return verdict(checks)


if __name__ == "__main__":
    sys.exit(main())
