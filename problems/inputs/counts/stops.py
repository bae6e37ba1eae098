"""The stops that a demand table names, and the columns that tell its rows apart."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from problems.inputs.counts.places import SEQUENCE, Place, sequence_numbers
from problems.inputs.counts.wording import words_of
from problems.inputs.tables.kinds import may_filter
from problems.inputs.tables.matching import code_key, label_key, name_key
from problems.inputs.tables.names import fold, is_total, tidy
from problems.inputs.tables.synonyms import STOP_CODE, STOP_ID, words
from problems.inputs.tables.table import Table

_NUMBER = f"{STOP_ID}|{STOP_CODE}|(stop|station) (no|number|num)"


@dataclass(eq=False)
class Stop:
    """It has several ids or names where a table has bays or spellings. `place` is found later."""

    ids: list[str]
    names: list[str]
    place: Place | None = None

    @property
    def name(self) -> str:
        """The table's, or else that of its row among the places."""
        return self.names[0] if self.names else self.place.name if self.place else self.ids[0]


@dataclass(frozen=True)
class Labels:
    """By row. `id_heading` is the column of `ids`, which are blank if there is none."""

    ids: list[str]
    names: list[str]
    id_heading: str | None

    @property
    def keys(self) -> list[str]:
        """What the rows of one stop share."""
        cells, key = (self.ids, code_key) if self.id_heading else (self.names, name_key)
        known = {cell: key(cell) for cell in {*cells}}
        return [known[cell] for cell in cells]

    def stops(self, rows: Sequence[int]) -> dict[str, Stop]:
        """By key, in the order of these rows."""
        keys, found = self.keys, dict[str, Stop]()
        for key, id, name in dict.fromkeys((keys[r], self.ids[r], self.names[r]) for r in rows):
            stop = found.setdefault(key, Stop([id] * bool(id), []))
            if name and name_key(name) not in map(name_key, stop.names):
                stop.names.append(name)
        return found


def is_sum(label: str) -> bool:
    """Also "Northbound Total", but not a stop called "Total Garage"."""
    return is_total(label) or fold(label).endswith((" total", " totals", " subtotal"))


def without_sums(table: Table) -> Table:
    """The rows that have all their labels. The reader of the demand judges the others."""
    columns = [c for c in ("station", "direction", "origin", "destination") if c in table.columns]
    odd = {x for column in columns for x in {*table.cells(column)} if not x or is_sum(x)}
    return table.without(r for c in columns for r, x in enumerate(table.cells(c)) if x in odd)


def labels_in(table: Table, *columns: str) -> Labels:
    """The cells of these columns, one below the other, with any ids or names beside them."""
    known = {cell: tidy(cell) for column in columns for cell in {*table.cells(column)}}
    cells = [known[cell] for column in columns for cell in table.cells(column)]
    blank, heading = [""] * len(cells), table.headings.get(columns[0], "")
    if re.search(r"(\b|stop|station)(id|code)$", words(heading)):
        named = [h for h in table.others if re.fullmatch("name|stop desc(ription)?", words(h))]
        names = [*map(tidy, table.others[named[0]])] if named and len(columns) == 1 else blank
        return Labels(cells, names, heading)
    for heading, ids in table.others.items() if len(columns) == 1 else ():
        if re.fullmatch(_NUMBER, words(heading)) and all(ids) and _identify(ids, cells):
            return Labels([*map(tidy, ids)], cells, heading)
    return Labels(blank, cells, None)


def _identify(ids: list[str], names: list[str]) -> bool:
    """Some tables number each direction's stops from 1, and call that an id."""
    meanings = defaultdict(set)
    for id, name in {*zip(ids, names, strict=True)}:
        meanings[id].add(words_of(name))
    return 4 * sum(len(each) > 1 for each in meanings.values()) < len(meanings)


def sequence_in(table: Table) -> tuple[str, list[float]] | None:
    """The heading of the column that numbers the stops along the route, and its numbers."""
    for heading, cells in table.others.items():
        if re.fullmatch(SEQUENCE, words(heading)) and (numbers := sequence_numbers(cells)):
            return heading, numbers
    return None


def splitting(table: Table, keys: Sequence[object]) -> list[str]:
    """The columns of periods, days or trips: labels that differ among the rows of one key."""
    count = len({*keys})
    return [
        heading
        for heading, cells in table.others.items()
        if not heading.startswith("#") and may_filter(heading, [*{*cells}])
        if 2 * len({*zip(keys, cells, strict=True)}) >= 3 * count
    ]


def blocks(table: Table, keys: Sequence[str], rows: Sequence[int]) -> list[list[int]]:
    """These rows by period, day or trip."""
    ways = zip(keys, table.cells("direction"), strict=True)
    columns = [table.others[heading] for heading in splitting(table, [*ways])]
    found = defaultdict(list)
    for row in rows:
        found[tuple(label_key(cells[row]) for cells in columns)].append(row)
    return [*found.values()]
