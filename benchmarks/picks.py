"""The best plans known for some weights, under an operator's limits."""

import tomllib
from pathlib import Path
from typing import Any, NamedTuple

import moo

FOLDER = Path(__file__).parent.parent / "tests" / "picks"
REACHED = 0.01  # Of score, which is 0.05% of the objectives.
REACHED_UNDER_CROWDING = 0.03  # Whose figures come from an iteration.


class Pick(NamedTuple):
    weights: list[float]
    score: float
    plan: str
    max_vehicles: int | None = None


class BestKnown(NamedTuple):
    corridor: str
    settings: dict[str, Any]
    picks: list[Pick]

    @classmethod
    def read(cls, name: str, folder: Path = FOLDER) -> "BestKnown":
        """Its corridor is a bundled name, or a path from the file's folder."""
        file = tomllib.loads((folder / f"{name}.toml").read_text(encoding="utf-8"))
        beside = folder.resolve() / file["corridor"]
        corridor = str(beside) if beside.exists() else file["corridor"]
        return cls(corridor, file.get("settings", {}), [Pick(**pick) for pick in file["pick"]])

    def shortfall(self, run: moo.Run) -> float:
        """The most score that one of the run's picks lacks. Below 0, all beat the best known."""
        shortfalls = []
        for known in self.picks:
            score = run.pick(known.weights, max_vehicles=known.max_vehicles).score
            assert score is not None
            shortfalls.append(known.score - score)
        return max(shortfalls)
