"""The finished tasks of a study that is under way, so that repeating its command goes on."""

import hashlib
import json
import zlib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from moo.tasks.workers import edition
from problems.domain.errors import InputError


class Journal:
    """A line for each task. Its name is a digest of all that the results depend on.

    With no `folder`, nothing is kept.
    """

    def __init__(self, folder: Path | None, asked: Iterable[Any]) -> None:
        digest = hashlib.sha256(edition().encode())
        for part in asked:
            digest.update(json.dumps(part, default=asdict).encode())
        self._path = folder and folder / f".unfinished-{digest.hexdigest()[:16]}"

    def finished(self) -> dict[int, Any]:
        """By the task's place. A line that a kill cut short, or that is damaged, is passed over."""
        found = {}
        if self._path:
            with suppress(OSError), self._path.open("rb") as lines:
                for line in lines:
                    seal, _, text = line.rstrip(b"\n").partition(b" ")
                    if seal == _seal(text) and text:
                        place, found[place] = json.loads(text)
        return found

    def add(self, place: int, result: Any) -> None:
        if self._path is None:
            return
        text = json.dumps([place, result]).encode()
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._path.open("ab", buffering=0) as file:
                file.write(b"\n" + _seal(text) + b" " + text)
        except OSError as error:
            raise InputError(f"Cannot write in {self._path.parent}: {error.strerror}.") from None

    def discard(self) -> None:
        if self._path:
            with suppress(OSError):
                self._path.unlink()


def _seal(text: bytes) -> bytes:
    return b"%08x" % zlib.crc32(text)
