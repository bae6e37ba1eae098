"""Sum a demand table's rows by station, leaving out totals and what is off the corridor."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from problems.domain.errors import InputError
from problems.inputs.demand.labels import Matcher
from problems.inputs.demand.stand_ins import ask_for_stand_ins
from problems.inputs.demand.totals import Codes, at_least, mentions_total, without_totals
from problems.inputs.tables.keys import Keys, spelt
from problems.inputs.tables.kinds import may_filter
from problems.inputs.tables.names import fold, is_total, listed
from problems.inputs.tables.numbers import Quantity, read_numbers
from problems.inputs.tables.table import Table

_WHOLE_DAY = ("all", "all day", "daily", "whole day", "all periods", "all trains", "all trips")


def tally(
    table: Table,
    codes: Codes,
    values: Sequence[str],
    matcher: Matcher,
    unknown_direction: Callable[[Table, int], InputError] | None = None,
) -> tuple[list[np.ndarray], np.ndarray]:
    """Sum each value column by the two columns of `codes`, and count the rows in each sum."""
    count = len(matcher.names)
    named = [column for column in codes if column != "direction"]
    stations = codes[named[0]]
    # Until the totals are out, every other label counts as a station beyond the last.
    strangers = [
        label
        for label in dict.fromkeys(cell for column in named for cell in table.cells(column))
        if label and label not in stations and not mentions_total(label)
    ]
    everywhere = stations | {label: count + number for number, label in enumerate(strangers)}
    codes = {column: everywhere if column in named else codes[column] for column in codes}
    table = without_totals(table, codes, values)
    _refuse_unknown(table, named, stations, values, matcher)
    first, second = (
        np.array(
            [
                known.get(cell, -1 if column == "direction" else count)
                for cell in table.cells(column)
            ],
            dtype=np.intp,
        )
        for column, known in codes.items()
    )
    if unknown_direction and (second < 0).any():
        row = int(second.argmin())
        raise (
            unknown_direction(table, row)
            if table.cells("direction")[row]
            else _blank(table, row, "direction")
        )
    ask_for_stand_ins(table, values)
    numbers = read_numbers(table, dict.fromkeys(values, Quantity()))
    amounts = np.array([[number or 0.0 for number in numbers[column]] for column in values])
    # Records repeat their pairs by nature, and a ticket called "All day" is no sum of others.
    records = matcher.keys.one_trip_per_row
    kept = np.ones(len(table), dtype=bool)
    if not records:
        kept = ~_subtotals(table, first * (count + len(strangers) + 1) + second, amounts)
    outside = kept & (np.maximum(first, second if len(named) > 1 else 0) >= count)
    if outside.any():
        _tell_lost(
            table, named, stations, matcher, dict(zip(values, amounts * kept, strict=True)), outside
        )
        if amounts[:, outside].any() and not amounts[:, kept & ~outside].any():
            raise InputError(
                f"{table.source}: ignore_stations drops every rider, as no station matches "
                f"{listed(map(repr, strangers))}. Remove it to see the nearest names."
            )
    kept &= ~outside
    shape = (count, count if len(named) > 1 else 2)
    places = np.where(kept, first * shape[1] + second, 0)
    for column in values:
        if blanks := [row for row, n in enumerate(numbers[column]) if n is None and kept[row]]:
            table.notify(f"blank {column} are read as 0.", blanks)
    size = shape[0] * shape[1]
    rows = np.bincount(places[kept], minlength=size)
    if repeated := np.flatnonzero(kept & (rows[places] > 1)).tolist():
        _refuse_namesakes(table, named, stations, matcher.names, repeated)
        if not records:
            _tell_summed(table, [*codes], places, repeated, matcher.keys)
    sums = [np.bincount(places[kept], column[kept], size).reshape(shape) for column in amounts]
    return [summed.astype(float) for summed in sums], rows.reshape(shape)


def _blank(table: Table, row: int, column: str) -> InputError:
    return table.error(row, f"{column} is blank. Fill it in on every row, or delete the row.")


def _refuse_unknown(
    table: Table,
    named: list[str],
    stations: dict[str, int],
    values: Sequence[str],
    matcher: Matcher,
) -> None:
    for column in named:
        if "" in table.cells(column):
            raise _blank(table, table.cells(column).index(""), column)
    labels = {cell for column in named for cell in table.cells(column)}
    unknown = {label for label in labels - stations.keys() if not matcher.ignores(label)}
    if not unknown:
        return
    amounts = sum(at_least(table.cells(column)) for column in values)
    riders: dict[str, float] = {}
    first = len(table)
    for row, cells in enumerate(zip(*map(table.cells, named), strict=True)):
        for label in (cell for cell in cells if cell in unknown):
            riders[label] = riders.get(label, 0.0) + np.asarray(amounts)[row]
            first = min(first, row)
    raise matcher.unmatched(table, first, riders, {*stations.values()})


def sums_periods(label: str) -> bool:
    return is_total(label) or fold(label) in _WHOLE_DAY


def _subtotals(table: Table, places: np.ndarray, amounts: np.ndarray) -> np.ndarray:
    """The rows that sum a station's periods or trains, and say so in a column that is not used."""
    marked = np.zeros(len(table), dtype=bool)
    _, places = np.unique(places, return_inverse=True)
    for heading, cells in table.others.items():
        labels = {cell for cell in set(cells) if sums_periods(cell)}
        if not labels:
            continue
        said = np.array([cell in labels for cell in cells]) & ~marked
        parts = ~said & ~marked
        said &= np.bincount(places, parts)[places] > 0
        for column in amounts:
            summed = np.bincount(places, column * parts)[places]
            if (wrong := said & ~np.isclose(column, summed, rtol=0.005, atol=1)).any():
                row = int(wrong.argmax())
                raise table.error(
                    row,
                    f"{heading} is {cells[row]!r}, but the row is not the sum of the others like "
                    "it. Say which rows count: under [demand], add "
                    f"{spelt(filter={heading: cells[row]})} or another value.",
                )
        marked |= said
    if marked.any():
        table.notify("skipped as totals.", np.flatnonzero(marked).tolist())
    return marked


def _tell_lost(
    table: Table,
    named: list[str],
    stations: dict[str, int],
    matcher: Matcher,
    amounts: dict[str, np.ndarray],
    outside: np.ndarray,
) -> None:
    cells = (table.cells(column)[row] for row in np.flatnonzero(outside) for column in named)
    labels = [label for label in dict.fromkeys(cells) if label not in stations]
    lost = " and ".join(
        f"{round(column[outside].sum(), 2):,.10g} of {round(column.sum(), 2):,.10g} {name}"
        for name, column in amounts.items()
    )
    table.notify(f"ignored as off the corridor: {listed(labels, 12)}. That drops {lost}.")
    used = {*stations.values()}
    for label in labels[:200] if len(used) < len(matcher.names) else ():
        if match := matcher.nearest(label, used):
            table.notify(
                f"{label!r} is ignored, yet resembles {match!r}, which has no rows. If they are "
                f"the same, add {matcher.alias_advice({label: match})} under [demand]."
            )


def _refuse_namesakes(
    table: Table,
    named: list[str],
    stations: dict[str, int],
    names: Sequence[str],
    repeated: list[int],
) -> None:
    """A feed's second Main St is "Main St (2)". Its riders must not be summed into the first."""
    used = {*stations.values()}
    folded = {fold(name): station for station, name in enumerate(names)}
    namesakes = {
        folded[fold(match[1])]: name
        for station, name in enumerate(names)
        if station not in used
        and (match := re.fullmatch(r"(.+) \(\d+\)", name))
        and fold(match[1]) in folded
    }
    for column in named if namesakes else ():
        cells = table.cells(column)
        for row in repeated:
            if other := namesakes.get(stations[cells[row]]):
                raise table.error(
                    row,
                    f"{cells[row]!r} is repeated, and no row names {other!r}, so it may mean "
                    f"either. Write {other!r} in that station's rows, or give it a row of 0.",
                )


def _tell_summed(
    table: Table, columns: list[str], places: np.ndarray, repeated: list[int], keys: Keys
) -> None:
    # Where only a station called Total has repeated rows, some of them are likely sums.
    if all(any(is_total(table.cells(column)[row]) for column in columns) for row in repeated):
        raise table.error(
            repeated[-1],
            "a station has a name that also means a total, and this row repeats an earlier one. "
            "Delete the rows of totals, or join the station's rows into one.",
        )
    text = f"rows with the same {' and '.join(columns)} are summed."
    groups = places[repeated].tolist()
    splits = []
    # A second line for a heading would be no valid TOML.
    settled = {*map(fold, keys.selecting)}
    for heading, cells in table.others.items():
        own = [cells[row] for row in repeated]
        distinct, apart = [*dict.fromkeys(own)], len({*zip(groups, own, strict=True)})
        if fold(heading) in settled or not may_filter(heading, distinct):
            continue
        # A period or a train comes again at every station, and a column of figures does not.
        if apart > len({*groups}) and 4 * apart >= len(distinct) * len({*groups}):
            splits.append((-apart, len(distinct), heading, distinct))
    if splits:
        *_, heading, distinct = min(splits)
        text += (
            f" They differ in {heading} ({listed(distinct)}); to keep only some, add "
            f"{spelt(filter={heading: distinct[:1]})} or the like under [demand]"
        )
        plain = keys.of_a_day is None
        text += ", and set demand_hours to the hours that are left." if plain else "."
    table.notify(text, repeated)
