"""Today's code and an earlier commit in turn: their times, and how good their fronts are."""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd

import moo
from benchmarks.gaps import FOUND, best_of, gaps, read_front
from benchmarks.generated import write_corridor, write_route
from benchmarks.measure import ROOT, Usage
from benchmarks.picks import FOLDER, REACHED, REACHED_UNDER_CROWDING, BestKnown
from benchmarks.references import known_corridors
from benchmarks.report import Check, count, options, percent, print_table, verdict
from benchmarks.versions import Version, flags_of

STRATEGIES = ("--model", "strategies")
EXACT = ("--method", "exact")
EXACT_FRONTS = (
    EXACT,
    (*EXACT, "--model", "thesis-code"),
    (*EXACT, "--model", "thesis-code", "--require-express", 8),
)
ROUTE_TARGETS, SHORT_TARGETS = (4, 0.0005), (2, 0.0001)  # Times as fast, and the worst gap.
UNSEEN_ROUTES = ((70, 11), (100, 12))  # Stops and seed. The search was not tuned on these.
LONG_SECONDS, LONG_GAP = (240, 40), 0.001
MOST_MB = 1000


@dataclass(frozen=True)
class Trial:
    then: Version
    now: Version
    seeds: int
    repeats: int
    stations: list[int]
    models: list[str]

    @property
    def both(self) -> tuple[Version, Version]:
        return self.then, self.now

    def front(self, version: Version) -> np.ndarray:
        return read_front(version.run / "front.csv")


def faster(what: str, then: float, now: float, least: float) -> Check:
    measured = f"{then / now:.2f}× ({then:.2f} s to {now:.2f} s)"
    return Check(f"{what}: speed", measured, f"at least {least}×", then / now >= least)


def within(what: str, gap: float, most: float) -> Check:
    return Check(f"{what}: worst gap", percent(max(gap, 0)), f"at most {most:.2%}", gap <= most)


def reached(what: str, shortfall: float, most: float) -> Check:
    return Check(f"{what}: shortfall", f"{shortfall:.4f}", f"at most {most}", shortfall <= most)


def start(trial: Trial) -> Iterator[Check]:
    """The very first run, the main job after it, and the commands that do not search."""
    for version in trial.both:
        version.moo("check")
    with tempfile.TemporaryDirectory() as empty:
        then, now = (each.front(kernels=Path(empty, each.home.name)).seconds for each in trial.both)
    yield faster("The very first run", then, now, 1)
    commands: dict[str, tuple[Callable[[Version], Usage], int]] = {
        "`moo front --gens 200`": (Version.front, 1),
        "`moo pick`": (lambda version: version.moo("pick", "--run", version.run), 2),
        "`moo check`": (lambda version: version.moo("check"), 2),
    }
    for name, (command, least) in commands.items():
        # In turns, so that a busy spell slows both. The first pair only warms the caches.
        pairs = [[command(each).seconds for each in trial.both] for _ in range(1 + trial.repeats)]
        then, now = map(median, zip(*pairs[1:], strict=True))
        yield faster(name, then, now, least)


def exact(trial: Trial) -> Iterator[Check]:
    """In the columns of the earlier version, since a later one may add more."""
    same = 0
    for flags in EXACT_FRONTS:
        for version in trial.both:
            version.front(*flags)
        old, new = (pd.read_csv(each.run / "front.csv", dtype=str) for each in trial.both)
        same += old.equals(new.reindex(columns=old.columns))
    yield Check("Exact fronts with the same bytes", str(same), "all", same == len(EXACT_FRONTS))


def _in_turn(
    trial: Trial, name: str, corridor: object, known: list[np.ndarray], seeds: int
) -> Iterator[Check]:
    """The reference is the best of what is known and of all that either version finds."""
    times, fronts, shortfalls = [], [], []
    picks = _picks(name)
    for seed in range(1, seeds + 1):
        flags = (*STRATEGIES, "--corridor", corridor, "--seed", seed)
        times.append([version.front(*flags).seconds for version in trial.both])
        fronts.append([trial.front(version) for version in trial.both])
        shortfalls += [picks.shortfall(moo.load_run(trial.now.run))] if picks else []
    best = best_of(*known, *(own for pair in fronts for own in pair))
    by_version = [np.array([gaps(own, best) for own in side]) for side in zip(*fronts, strict=True)]
    print_table(
        (name, "Least found", "Worst gap"),
        [
            (side, f"{(table <= FOUND).mean(axis=1).min():.1%}", percent(max(table.max(), 0)))
            for side, table in zip(("then", "now"), by_version, strict=True)
        ],
    )
    least, most = ROUTE_TARGETS if name.startswith("route") else SHORT_TARGETS
    then, now = map(median, zip(*times, strict=True))
    yield faster(name, then, now, least)
    yield within(name, by_version[1].max(), most)
    if shortfalls:
        yield reached(name, max(shortfalls), REACHED)


def _pick_folders() -> list[Path]:
    data = os.environ.get("MOO_TEST_DATA")
    return [FOLDER, *([Path(data, "picks")] if data else [])]


def _picks(name: str) -> BestKnown | None:
    folders = [folder for folder in _pick_folders() if (folder / f"{name}.toml").exists()]
    return BestKnown.read(name, folders[0]) if folders else None


def known(trial: Trial) -> Iterator[Check]:
    for version in trial.both:
        version.warm_up(*STRATEGIES)
    for name, (corridor, reference) in known_corridors("strategies").items():
        yield from _in_turn(trial, name, corridor, [reference], trial.seeds)


def unseen(trial: Trial) -> Iterator[Check]:
    """One seed of each, beside a search of today's code with another."""
    for stops, seed in UNSEEN_ROUTES:
        corridor = write_route(trial.now.home / "corridor", stops, seed)
        trial.then.warm_up(*STRATEGIES)
        trial.now.front("--corridor", corridor, "--seed", 0)
        yield from _in_turn(trial, f"route of {stops}", corridor, [trial.front(trial.now)], 1)


def long(trial: Trial) -> Iterator[Check]:
    for stations in trial.stations:
        for model in trial.models:
            corridor = write_corridor(trial.now.home / "corridor", stations, 1)
            flags = ("--corridor", corridor, "--model", model)
            earlier = trial.then.home / f"long-{stations}-{model}.csv"
            if not earlier.exists():
                trial.then.warm_up(*flags)
                trial.then.front(*flags, "--time-limit", LONG_SECONDS[0])
                (trial.then.run / "front.csv").rename(earlier)
            trial.now.warm_up(*flags)
            now = trial.now.front(*flags, "--time-limit", LONG_SECONDS[1])
            old, new = read_front(earlier), trial.front(trial.now)
            name = f"{stations} stations, `{model}`"
            print(f"{name}: the earlier front's worst gap is {percent(gaps(old, new).max())}.\n")
            yield within(name, gaps(new, old).max(), LONG_GAP)
            used = f"{now.seconds:.1f} s and {now.megabytes:.0f} MB"
            kept = now.seconds <= LONG_SECONDS[1] and now.megabytes < MOST_MB
            yield Check(name, used, f"{LONG_SECONDS[1]} s and {MOST_MB} MB", kept)


def limits(trial: Trial) -> Iterator[Check]:
    """The searches with a file of picks and settings of their own, or a day. One seed of each."""
    names = {path.stem for folder in _pick_folders() for path in folder.glob("*.toml")}
    for name in sorted(names - set(known_corridors("strategies"))):
        picks = _picks(name)
        assert picks
        flags = flags_of(picks.corridor, picks.settings)
        for version in trial.both:
            version.warm_up(*flags)
        then, now = (version.front(*flags) for version in trial.both)
        most = REACHED_UNDER_CROWDING if picks.settings.get("model") == "crowding" else REACHED
        yield faster(name, then.seconds, now.seconds, 1)
        yield reached(name, picks.shortfall(moo.load_run(trial.now.run)), most)
        yield Check(
            f"{name}: MB", f"{now.megabytes:.0f}", f"under {MOST_MB}", now.megabytes < MOST_MB
        )


PARTS: dict[str, Callable[[Trial], Iterator[Check]]] = {
    part.__name__: part for part in (start, exact, known, unseen, long, limits)
}


def main(argv: list[str] | None = None) -> int:
    parser = options("release", __doc__)
    parser.add_argument("--commit", default="b7c037c", help="the one to compare with")
    parser.add_argument("--limits-commit", default="12aa3d1", help="the one for the part `limits`")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=[*PARTS], help="some parts")
    parser.add_argument("--repeats", type=count, default=5, help="timed runs of a quick command")
    parser.add_argument("--seeds", type=count, default=3, help="searches of each known corridor")
    parser.add_argument("--stations", type=count, nargs="+", default=[150, 230], help="if long")
    parser.add_argument("--models", nargs="+", default=["strategies", "thesis"], help="if long")
    parser.add_argument(
        "--keep", type=Path, help="a folder for what is compiled, and the earlier long fronts"
    )
    asked, checks = parser.parse_args(argv), list[Check]()
    with tempfile.TemporaryDirectory() as temporary:
        folder = (asked.keep or Path(temporary)).resolve()
        now = Version(ROOT, folder / "now")
        for name in asked.only:
            commit = asked.limits_commit if name == "limits" else asked.commit
            then = Version.of(commit, folder / commit)
            trial = Trial(then, now, asked.seeds, asked.repeats, asked.stations, asked.models)
            for check in PARTS[name](trial):
                print(f"{check.what}: {check.measured}", file=sys.stderr, flush=True)
                checks.append(check)
    return verdict(checks)


if __name__ == "__main__":
    sys.exit(main())
