"""The keys that say how a table is to be read, and the TOML lines that messages offer for them."""

import datetime
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from problems.domain.errors import InputError
from problems.inputs.tables.toml_lines import toml_lines


@dataclass(frozen=True)
class TimeKeys:
    """`time` under [demand]. `start` and `end` are seconds from midnight, and may pass 24:00."""

    column: str
    start: int
    end: int
    date_column: str | None = None
    dates: tuple[datetime.date, ...] = ()
    day_first: bool | None = None
    zone: datetime.tzinfo | None = None


@dataclass(frozen=True)
class Keys:
    """The TOML's [demand] or [stations], checked. `table` is which of the two.

    `encoding` is the corridor's, and `alias_file` is `aliases` where that names a file.
    `of_a_day` has the headings by which periods take their rows, and is None without periods.
    """

    table: str = "demand"
    encoding: str | None = None
    sheet: str | None = None
    columns: dict[str, str] = field(default_factory=dict)
    filter: dict[str, list[str]] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    origins: str | None = None
    directions: dict[str, list[str]] = field(default_factory=dict)
    aliases: dict[str, str] = field(default_factory=dict)
    alias_file: Path | None = None
    ignore_stations: bool | list[str] = False
    stops_by: str | None = None
    counts_as: dict[str, float] = field(default_factory=dict)
    one_trip_per_row: bool | None = None
    time: TimeKeys | None = None
    of_a_day: tuple[str, ...] | None = None

    @property
    def selecting(self) -> list[str]:
        """The headings by which rows are kept."""
        timing = (self.time.column, self.time.date_column) if self.time else ()
        return [*self.filter, *filter(None, timing), *(self.of_a_day or ())]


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
