"""Find a corridor's TOML file from a path, a folder or a bundled name."""

import os
from importlib import resources
from pathlib import Path

from problems.domain.errors import InputError

FILE_NAME = "corridor.toml"
DEFAULT_NAME = "brt-abc"


def bundled_names() -> list[str]:
    """The corridors that come with the package."""
    return sorted(path.parent.name for path in _bundle().glob(f"*/{FILE_NAME}"))


def find_corridor(source: str | Path | None = None) -> Path:
    """The TOML file that `source` means. A corridor on disk wins over a bundled one."""
    if source is None:
        here = Path(FILE_NAME)
        return here if os.path.lexists(here) else _bundle() / DEFAULT_NAME / FILE_NAME
    # Unlike Path's methods, these never raise on a name that is too long or out of reach.
    path = Path(os.path.expanduser(source))  # noqa: PTH111
    is_folder = os.path.isdir(path)  # noqa: PTH112
    file = path / FILE_NAME if is_folder else path
    if os.path.lexists(file):
        return file
    if str(source).lower() in bundled_names():
        return _bundle() / str(source).lower() / FILE_NAME
    if os.path.lexists(path / "run.json"):
        raise InputError(
            f"{path} is a run folder, and not a corridor. Give it as --run, or in Python as run."
        )
    problem = f"The folder {path} has no {FILE_NAME}" if is_folder else f"Cannot find {path}"
    raise InputError(
        f"{problem}. Give a {FILE_NAME}, its folder, or a bundled corridor: "
        f"{', '.join(bundled_names())}."
    )


def _bundle() -> Path:
    return Path(str(resources.files("moo_data")))
