"""Add to a message what its author did not know: the TOML file's name, and where keys go."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from problems.domain.errors import InputError
from problems.inputs.tables.keys import spelt


@contextmanager
def offering_table(table: str, section: object, notices: list[str]) -> Iterator[None]:
    """Where a message asks for keys and the TOML has only a file's name, say where they go."""

    def completed(message: str) -> str:
        if not isinstance(section, str) or f"[{table}]" not in message:
            return message
        return (
            f"{message} To start that table, delete the line {spelt(**{table: section})} and put "
            f"[{table}] and {spelt(file=section)} at the end of the TOML file."
        )

    try:
        yield
    except InputError as error:
        error.args = (completed(str(error)),)
        raise
    if asking := [number for number, notice in enumerate(notices) if f"[{table}]" in notice]:
        notices[asking[0]] = completed(notices[asking[0]])


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name before errors from code that does not know it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
