"""How near the default search comes to the best known front, seed by seed."""

import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

import moo
from benchmarks.gaps import FOUND, gaps
from benchmarks.generated import write_corridor
from benchmarks.references import best_known, known_corridors, searched
from benchmarks.report import Check, count, options, print_table, verdict

MODELS = ("thesis", "strategies")
TARGET = 0.0005
# Stations, seed, and whether it is timed by speeds rather than by `run_s`.
GENERATED = ((18, 1, True), (26, 2, False), (31, 3, True), (42, 4, True))


class Row(NamedTuple):
    corridor: str
    model: str
    plans: int
    found: float
    gap: float
    seconds: float


def measure(name: str, corridor: str | Path, model: str, seeds: int, *known: np.ndarray) -> Row:
    moo.front(corridor, model=model, gens=1, max_lines=1)  # So that no timing includes compiling.
    started = time.perf_counter()
    fronts = [searched(corridor, model, seed) for seed in range(1, seeds + 1)]
    seconds = (time.perf_counter() - started) / seeds
    reference = best_known(corridor, model, *known, *fronts)
    table = np.array([gaps(front, reference) for front in fronts])
    found = (table <= FOUND).mean(axis=1).min()
    return Row(name, model, len(reference), found, max(table.max(), 0), seconds)


def main(argv: list[str] | None = None) -> int:
    parser = options("quality", __doc__)
    parser.add_argument("--seeds", type=count, default=3, help="searches of each corridor")
    parser.add_argument("--only", choices=("known", "generated"), help="one kind of corridor")
    asked = parser.parse_args(argv)
    rows = []
    if asked.only != "generated":
        known = {model: known_corridors(model) for model in MODELS}
        for name, (source, _) in known["thesis"].items():
            for model in MODELS:
                _, *reference = known[model].get(name, (source,))
                rows.append(measure(name, source, model, asked.seeds, *reference))
    ratios = {a.corridor: b.seconds / a.seconds for a, b in zip(rows[::2], rows[1::2], strict=True)}
    if asked.only != "known":
        for stations, seed, speeds in GENERATED:
            with tempfile.TemporaryDirectory() as folder:
                corridor = write_corridor(Path(folder), stations, seed, speeds)
                name = f"generated, {stations} stations"
                rows += [measure(name, corridor, model, asked.seeds) for model in MODELS]
    print_table(
        ("Corridor", "Model", "Reference plans", "Least found", "Worst gap", "Wall (s)"),
        [
            (name, f"`{model}`", f"{plans:,}", f"{found:.2%}", f"{gap:.4%}", f"{seconds:.1f}")
            for name, model, plans, found, gap, seconds in rows
        ],
    )
    gap = max(row.gap for row in rows)
    checks = [Check("Worst gap", f"{gap:.4%}", f"at most {TARGET:.2%}", gap <= TARGET)]
    for name, ratio in ratios.items():
        checks.append(
            Check(f"{name}: `strategies` time", f"{ratio:.1f}×", "at most 5×", ratio <= 5)
        )
    return verdict(checks)


if __name__ == "__main__":
    sys.exit(main())
