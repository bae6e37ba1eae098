"""What listed headways and lines by direction cost a search, and whether it finds their best."""

import sys
import time
from statistics import median
from typing import Any, NamedTuple

import moo
from benchmarks.picks import REACHED, BestKnown
from benchmarks.report import Check, count, options, print_table, verdict

# Each setting's file of picks, and the most that it may multiply a search's time by.
CASES = {"headways": ("brt-abc.clock", 1), "by_direction": ("brt-abc.by-direction", 4)}


class Row(NamedTuple):
    seconds_without: float
    seconds_with: float
    ratio: float
    shortfall: float


def timed(corridor: str, **arguments: Any) -> tuple[moo.Run, float]:
    started = time.perf_counter()
    return moo.front(corridor, **arguments), time.perf_counter() - started


def measure(known: BestKnown, setting: str, seeds: int) -> Row:
    """The times are medians over the seeds, and the shortfall is the worst."""
    without = {name: value for name, value in known.settings.items() if name != setting}
    for settings in (without, known.settings):  # So that no timing includes compiling.
        timed(known.corridor, **settings | {"max_lines": 1, "gens": 1})
    plain, limited, shortfalls = [], [], []
    for seed in range(1, seeds + 1):  # In turns, so that a busy spell slows both.
        plain.append(timed(known.corridor, seed=seed, **without)[1])
        run, seconds = timed(known.corridor, seed=seed, **known.settings)
        limited.append(seconds)
        shortfalls.append(known.shortfall(run))
    return Row(median(plain), median(limited), median(limited) / median(plain), max(shortfalls))


def checks(setting: str, row: Row) -> list[Check]:
    _, most = CASES[setting]
    return [
        Check(f"`{setting}`: time", f"{row.ratio:.2f}×", f"at most {most}×", row.ratio <= most),
        Check(
            f"`{setting}`: shortfall",
            f"{row.shortfall:.4f}",
            f"at most {REACHED}",
            row.shortfall <= REACHED,
        ),
    ]


def main(argv: list[str] | None = None) -> int:
    parser = options("service", __doc__)
    parser.add_argument("--seeds", type=count, default=3, help="searches with and without each")
    parser.add_argument("--only", choices=CASES, help="one setting")
    asked = parser.parse_args(argv)
    rows = {
        setting: measure(BestKnown.read(name), setting, asked.seeds)
        for setting, (name, _) in CASES.items()
        if asked.only in (None, setting)
    }
    print_table(
        ("Setting", "Without (s)", "With (s)", "Ratio", "Worst shortfall"),
        [
            (f"`{setting}`", f"{plain:.1f}", f"{limited:.1f}", f"{ratio:.2f}", f"{shortfall:.4f}")
            for setting, (plain, limited, ratio, shortfall) in rows.items()
        ],
    )
    return verdict([check for setting, row in rows.items() for check in checks(setting, row)])


if __name__ == "__main__":
    sys.exit(main())
