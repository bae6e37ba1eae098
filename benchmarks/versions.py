"""Running the `moo` command of today's code or of an earlier commit."""

import io
import subprocess
import sys
import tarfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.measure import ROOT, Usage, measure


@dataclass(frozen=True)
class Version:
    """A source tree, and a folder for what it compiles and for its last run."""

    source: Path
    home: Path

    @classmethod
    def of(cls, commit: str, home: Path) -> "Version":
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
        if archive.returncode:
            raise SystemExit(f"This needs a clone with commit {commit}: {archive.stderr.decode()}")
        if not (home / "source").exists():  # numba would take new files for changed ones.
            with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
                files.extractall(home / "source", filter="data")
        return cls(home / "source", home)

    @property
    def run(self) -> Path:
        return self.home / "run"

    def moo(self, *words: object, kernels: Path | None = None) -> Usage:
        """As once it is installed: with Python's own compiled files."""
        return measure(
            [sys.executable, "-m", "moo", *words],
            PYTHONPATH=self.source,
            NUMBA_CACHE_DIR=kernels or self.home / "kernels",
            PYTHONPYCACHEPREFIX=self.home.parent / "bytecode",
            PYTHONDONTWRITEBYTECODE="",
        )

    def front(self, *flags: object, kernels: Path | None = None) -> Usage:
        return self.moo("front", *flags, "--out", self.run, "--force", kernels=kernels)

    def warm_up(self, *flags: object) -> None:
        self.front(*flags, "--gens", 2, "--max-lines", 1)


def flags_of(corridor: object, settings: dict[str, Any]) -> list[object]:
    flags: list[object] = ["--corridor", corridor]
    for name, value in settings.items():
        flags += [f"--{name.replace('_', '-')}", *([] if value is True else [value])]
    return flags
