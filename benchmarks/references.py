"""The corridors that have a reference front."""

import os
from pathlib import Path

import numpy as np

import moo
from benchmarks.gaps import best_of, read_front

OWN_FRONTS = Path(__file__).parent.parent / "tests" / "fronts"
LONG_GENERATIONS = 1000


def known_corridors(model: str) -> dict[str, tuple[str, np.ndarray]]:
    """By name, each corridor and its reference front under the model.

    Those that may not be redistributed come from the folder in MOO_TEST_DATA, which holds
    `corridors/NAME/` and `fronts/NAME.MODEL.csv`.
    """
    data = os.environ.get("MOO_TEST_DATA")
    known: dict[str, tuple[str, np.ndarray]] = {}
    for folder in [OWN_FRONTS, *([Path(data) / "fronts"] if data else [])]:
        for path in sorted(folder.glob(f"*.{model}.csv")):
            name = path.name.removesuffix(f".{model}.csv")
            source = name if folder == OWN_FRONTS else str(folder.parent / "corridors" / name)
            known.setdefault(name, (source, read_front(path)))
    return known


def searched(corridor: str | Path, model: str, seed: int, gens: int = 200) -> np.ndarray:
    run = moo.front(corridor, model=model, seed=seed, gens=gens)
    return run.front[["travel_time", "deviation", "vehicles"]].to_numpy(float)


def best_known(corridor: str | Path, model: str, *fronts: np.ndarray) -> np.ndarray:
    """The best of these fronts and of one long search, with a seed of its own."""
    return best_of(*fronts, searched(corridor, model, 0, LONG_GENERATIONS))
