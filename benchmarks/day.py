"""What a day costs beside its peak alone, and whether its search finds the best picks known."""

import os
import sys
import tempfile
from pathlib import Path

import moo
from benchmarks.generated import write_day
from benchmarks.measure import Usage, moo_front
from benchmarks.picks import REACHED, BestKnown
from benchmarks.report import Check, count, options, print_table, verdict

PICKS, PEAK = ("purple-day", "purple-day.clock"), "AM peak"
MOST_TIMES, MOST_MB, MOST_PAGE_MB = 5, 1000, 15
PERIODS, STATIONS = (5, 12), 30  # Of the generated days.


def front(known: BestKnown, out: Path, *more: object) -> Usage:
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in known.settings.items()]
    return moo_front("--corridor", known.corridor, *flags, "--out", out, "--force", *more)


def real_day(name: str, data: Path, seeds: int, out: Path) -> tuple[list[str], list[Check]]:
    """The slowest seed is set against the peak alone, and the shortfall is the worst."""
    known = BestKnown.read(name, data / "picks")
    front(known, out, "--max-lines", 1, "--gens", 1)  # So that no timing includes compiling.
    peak, runs, shortfalls = front(known, out, "--period", PEAK), [], []
    for seed in range(1, seeds + 1):
        runs.append(front(known, out, "--seed", seed))
        shortfalls.append(known.shortfall(moo.load_run(out)))
    seconds, most = max(run.seconds for run in runs), max(run.megabytes for run in runs)
    ratio, page = seconds / peak.seconds, (out / "explorer.html").stat().st_size / 1e6
    figures = [
        ("time", ratio, MOST_TIMES, ".2f"),
        ("peak MB", most, MOST_MB, ".0f"),
        ("page MB", page, MOST_PAGE_MB, ".1f"),
        ("shortfall", max(shortfalls), REACHED, ".4f"),
    ]
    checks = [
        Check(f"{name}: {what}", f"{value:{form}}", f"at most {target}", value <= target)
        for what, value, target, form in figures
    ]
    return [name, f"{peak.seconds:.0f}", f"{seconds:.0f}", *(c.measured for c in checks)], checks


def more_periods(folder: Path) -> list[Check]:
    days = [write_day(folder / str(periods), STATIONS, 1, periods) for periods in PERIODS]
    moo_front("--corridor", days[0], "--max-lines", 1, "--gens", 1)
    few, many = runs = [moo_front("--corridor", day) for day in days]
    print_table(
        ("Periods", "Seconds", "Peak MB"),
        [(n, f"{r.seconds:.0f}", f"{r.megabytes:.0f}") for n, r in zip(PERIODS, runs, strict=True)],
    )
    share, checks = PERIODS[1] / PERIODS[0], []
    for what in ("seconds", "megabytes"):
        ratio = getattr(many, what) / getattr(few, what)
        title = f"{PERIODS[1]} periods over {PERIODS[0]}: {what}"
        checks.append(Check(title, f"{ratio:.2f}", f"at most {share}", ratio <= share))
    return checks


def main(argv: list[str] | None = None) -> int:
    parser = options("day", __doc__)
    parser.add_argument("--seeds", type=count, default=3, help="searches of each real day")
    parser.add_argument("--only", choices=(*PICKS, "periods"), help="one part")
    asked, data = parser.parse_args(argv), os.environ.get("MOO_TEST_DATA")
    names, checks = [name for name in PICKS if asked.only in (None, name)], []
    with tempfile.TemporaryDirectory() as folder:
        if names and data:
            found = [real_day(name, Path(data), asked.seeds, Path(folder, "run")) for name in names]
            titles = "Picks", "Peak (s)", "Day (s)", "Ratio", "Peak MB", "Page MB", "Shortfall"
            print_table(titles, [row for row, _ in found])
            checks += [check for _, own in found for check in own]
        elif names:
            print("The real day is left out, since MOO_TEST_DATA is not set.\n")
        if asked.only in (None, "periods"):
            checks += more_periods(Path(folder))
    return verdict(checks)


if __name__ == "__main__":
    sys.exit(main())
