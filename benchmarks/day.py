"""How a day's time and memory grow with its periods."""

import sys
import tempfile
from pathlib import Path

from benchmarks.generated import write_day
from benchmarks.measure import moo_front
from benchmarks.report import Check, options, print_table, verdict

PERIODS, STATIONS = (5, 12), 30  # Of the generated days.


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
    options("day", __doc__).parse_args(argv)
    with tempfile.TemporaryDirectory() as folder:
        return verdict(more_periods(Path(folder)))


if __name__ == "__main__":
    sys.exit(main())
