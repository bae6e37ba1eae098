"""Writing files so that nothing is overwritten unasked, or left half written."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from moo.drafts import begin_swap, clear_leftovers, new_draft, undo_swap
from moo.signals import postponing
from problems.domain.errors import InputError


def check_target(target: Path, force: bool, folder: bool = False) -> None:
    """Refuse a file, or a folder with something in it, that exists; and a place that is closed."""
    for place in (target.parent, target):  # First, since it may bring a file back.
        clear_leftovers(place)
    try:
        places = (target, *target.absolute().parents)
        existing = next(path for path in places if path.exists() or path.is_symlink())
        if existing == target and target.is_dir() != folder:
            kinds = ("a file", "a folder") if folder else ("a folder", "a file")
            raise InputError(f"{target} is {kinds[0]}, not {kinds[1]}. Choose another name.")
        if existing == target and not force and (not folder or any(target.iterdir())):
            raise InputError(f"{target} exists. Choose another name, or overwrite it with --force.")
    except OSError as error:
        raise InputError(f"Cannot write {target}: {error.strerror}.") from None
    if existing != target and not existing.is_dir():
        raise InputError(f"Cannot write {target}: {existing} is a file, not a folder.")
    # Permissions alone do not show a read-only disk or a full one, so try it.
    with staging(existing if existing.is_dir() else existing.parent):
        pass


@contextmanager
def staging(parent: Path) -> Iterator[Path]:
    """A hidden folder in `parent` to write in and rename from. What is left of it is removed."""
    clear_leftovers(parent)
    try:
        with postponing(), new_draft(parent) as draft:
            yield draft
    except OSError as error:
        raise InputError(f"Cannot write in {parent}: {error.strerror or error}.") from None


def swap_in(draft: Path, target: Path, names: Sequence[str]) -> None:
    """Move these files from `draft` into `target`, its parent: all of them or, on an error, none.

    The last name leaves first and arrives last, so it never stands beside a mixed set.
    """
    try:
        for origin, to in begin_swap(draft, target, names):
            origin.replace(to)
    except OSError:
        undo_swap(draft, target, names)
        raise


def write_file(target: Path, content: bytes, force: bool) -> None:
    check_target(target, force)
    with staging(target.parent) as draft:
        (draft / "file").write_bytes(content)
        (draft / "file").replace(target)


def numbered_in(folder: Path) -> dict[int, Path]:
    return {int(path.name): path for path in folder.glob("*") if path.name.isdecimal()}


def take_next_number(draft: Path, folder: Path) -> Path:
    while True:
        target = folder / f"{max(numbered_in(folder), default=0) + 1:04d}"
        try:
            return draft.rename(target)
        except OSError:
            if not target.exists():  # Else another process took the number first.
                raise
