"""The keys that say how a table is to be read, and the TOML lines that messages offer for them."""

from dataclasses import dataclass, field
from typing import Any

from problems.domain.errors import InputError
from problems.inputs.tables.toml_lines import toml_lines


@dataclass(frozen=True)
class Keys:
    """The TOML's [demand] or [stations], checked. `table` is which of the two."""

    table: str = "demand"
    sheet: str | None = None
    columns: dict[str, str] = field(default_factory=dict)
    filter: dict[str, list[str]] = field(default_factory=dict)
    origins: str | None = None
    directions: dict[str, list[str]] = field(default_factory=dict)
    aliases: dict[str, str] = field(default_factory=dict)
    ignore_stations: bool | list[str] = False


class KeysNeeded(InputError):
    """A table needs more keys.

    The table itself settles those in `sure`. Those in `trial` are one choice among several, and
    only let a caller look ahead to what else is lacking.
    """

    def __init__(
        self, message: str, sure: dict[str, Any] | None = None, trial: dict[str, Any] | None = None
    ) -> None:
        super().__init__(message)
        self.sure, self.trial = sure or {}, trial or {}


def spelt(**keys: Any) -> str:
    """The keys' lines, within a sentence."""
    return " and ".join(toml_lines(keys))
