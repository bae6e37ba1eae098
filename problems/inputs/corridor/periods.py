"""The [[period]] tables: each period's hours, and where its riders are to be found."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from problems.domain.day import DAY, DayPeriod, check_periods, clock
from problems.domain.errors import InputError
from problems.domain.settings import checked_number
from problems.inputs.corridor.document import Document
from problems.inputs.corridor.sections import EXAMPLES, checked_keys, read_section, seconds_of
from problems.inputs.demand.by_period import PeriodRows, span
from problems.inputs.tables.names import tidy


@dataclass(frozen=True)
class StatedPeriod:
    rows: PeriodRows
    run_factor: float
    min_frequency: float | None

    def with_trips(self, trips: np.ndarray, demand_hours: float) -> DayPeriod:
        rows, table = self.rows, tuple(map(tuple, trips.tolist()))
        return DayPeriod(
            rows.name,
            rows.start,
            rows.end,
            table,
            demand_hours,
            self.run_factor,
            self.min_frequency,
        )


def read_periods(document: Document, folder: Path, notices: list[str]) -> list[StatedPeriod]:
    if not document.period:
        return []
    if "demand_hours" in document.model_fields_set:
        raise InputError(
            "demand_hours belongs to each period of a day, and is by default its own length. "
            "Remove it at the top, or move it under a [[period]]. To scale all the riders, set "
            "demand_scale."
        )
    times = [_times(section) for section in document.period]
    check_periods(times)
    day = times[0][1], times[-1][2]
    shared = _for_the_day(_as_table(document.demand), day)
    if shared:
        read_section("demand", shared, folder)  # Its faults are no period's.
    periods = []
    for section, (name, start, end) in zip(document.period, times, strict=True):
        try:
            own = _as_table(section.demand)
            table = _with_window(_table_of(section, shared), day)
            rows = PeriodRows(
                name,
                start,
                end,
                *read_section("demand", table, folder, document.encoding),
                _filter(section.filter or {}),
                _optional("demand_hours", section.demand_hours),
                own_table=section.demand is not None,
                own_window=_has_window(own),
                chooses=bool(section.filter or own.keys() & {"file", "sheet", "filter"})
                or _has_window(own),
            )
            factor = checked_number("run_factor", section.run_factor)
            least = _optional("min_frequency", section.min_frequency, zero=True)
        except InputError as error:
            message = str(error).replace("[demand]", "[period.demand]")
            raise InputError(f"in the period {name!r}, {message}") from None
        periods.append(StatedPeriod(rows, factor, least))
    notices += _not_applied(document)
    return periods


def names_a_file(section: Any) -> bool:
    """Whether a [[period]] reads another file than the corridor's."""
    return "file" in _as_table(section.demand)


def _times(section: Any) -> tuple[str, int, int]:
    name, times = tidy(section.name), []
    for key in ("from", "to"):
        try:
            times.append(seconds_of(value := getattr(section, key)))
        except TypeError:
            raise InputError(
                f"in the period {name!r}, {key} cannot be {repr(value)[:80]}. Write it on the "
                f'24-hour clock, as in {key} = "16:30".'
            ) from None
    start, end = times
    if end < start < DAY:
        raise InputError(
            f"the period {name!r} ends ({clock(end)}) before it starts ({clock(start)}). If it "
            f'runs to midnight or past it, count on: to = "{clock(end + DAY)}".'
        )
    return name, start, end


def _as_table(section: Any) -> dict[str, Any]:
    return {"file": section} if isinstance(section, str) else dict(section or {})


def _table_of(section: Any, shared: dict[str, Any]) -> dict[str, Any]:
    """Keys without a file, such as a sheet, are about the corridor's file."""
    own = _as_table(section.demand)
    if names_a_file(section):
        return own
    if not shared:
        raise InputError(
            'there is no demand. Add demand = "demand.csv" at the top, for all periods, or a file '
            "of its own under this [[period]]."
        )
    return shared | {
        key: shared[key] | value
        if isinstance(value, dict) and isinstance(shared.get(key), dict)
        else value
        for key, value in own.items()
    }


def _has_window(table: dict[str, Any]) -> bool:
    return isinstance(time := table.get("time"), dict) and ("from" in time or "to" in time)


def _with_window(table: dict[str, Any], day: tuple[int, int]) -> dict[str, Any]:
    if not isinstance(table.get("time"), dict) or _has_window(table):
        return table
    start, end = (f"{clock(seconds)}:{seconds % 60:02}" for seconds in day)
    return table | {"time": table["time"] | {"from": start, "to": end}}


def _for_the_day(table: dict[str, Any], day: tuple[int, int]) -> dict[str, Any]:
    """A window that holds the whole day changes nothing. Any other would cut a period."""
    if _has_window(table):
        time = checked_keys("demand", {"time": table["time"]}).time
        if time and not time.start <= day[0] < day[1] <= time.end:
            raise InputError(
                f"time under [demand] keeps the rows {span(time.start, time.end)}, and the day "
                f"runs {span(*day)}. Remove time.from and time.to: each period keeps its own rows."
            )
    return _with_window(table, day)


def _filter(given: dict[str, Any]) -> dict[str, list[str]]:
    try:
        return checked_keys("demand", {"filter": given}).filter
    except InputError:
        raise InputError(
            f"filter cannot be {repr(given)[:80]}. Write it as in {EXAMPLES['filter']}."
        ) from None


def _optional(name: str, value: Any, *, zero: bool = False) -> float | None:
    return None if value is None else checked_number(name, value, zero=zero)


def _not_applied(document: Document) -> list[str]:
    apart = [section for section in document.period if names_a_file(section)]
    if document.demand is not None and len(apart) == len(document.period):
        return ["The demand at the top is not read, since every period names a file of its own."]
    return [
        f"{tidy(section.name)}: its own file is read without the corridor's {', '.join(keys)}. "
        "If it needs them, repeat them under [period.demand]."
        for section in apart
        for own in [(*_as_table(section.demand), "sheet")]
        if (keys := [key for key in _as_table(document.demand) if key not in own])
    ]
