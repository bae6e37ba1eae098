"""The feed's stops behind each station, whose ids, codes and names a demand table may use."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from problems.inputs.tables.matching import code_key, name_key
from problems.inputs.tables.names import tidy

ID_COLUMNS = ("stop_id_up", "stop_id_down")
CODE_COLUMNS = ("stop_code_up", "stop_code_down")
NAME_COLUMNS = ("stop_name_up", "stop_name_down")
# A station may have several stops in one direction, as at the bays of a terminus.
BETWEEN_STOPS = " | "
BOTH_WAYS = (0, 1)
KINDS = {"id": ID_COLUMNS, "code": CODE_COLUMNS}

# The stations that have a stop with this label, by direction and label.
_Index = dict[tuple[int, str], set[int]]


@dataclass(frozen=True)
class _Numbering:
    """Ids or codes: as they are written, and as a spreadsheet copies them."""

    written: _Index = field(default_factory=dict)
    copied: _Index = field(default_factory=dict)

    def add(self, way: int, label: str, station: int) -> None:
        self.written.setdefault((way, label), set()).add(station)
        self.copied.setdefault((way, code_key(label)), set()).add(station)

    def stations(self, label: str, ways: Iterable[int]) -> set[int]:
        if _among(self.written, label, BOTH_WAYS):
            return _among(self.written, label, ways)
        return _among(self.copied, code_key(label), ways)


@dataclass(frozen=True)
class FeedStops:
    """`numberings` has those of the KINDS that the stations table gives."""

    numberings: dict[str, _Numbering] = field(default_factory=dict)
    names: _Index = field(default_factory=dict)

    @classmethod
    def of(cls, stations: Sequence[str], columns: Mapping[str, Sequence[str]]) -> "FeedStops":
        """From the stations table. A stop with an id and no name has its station's name."""
        stops, blank = cls(), [""] * len(stations)
        for way in BOTH_WAYS:
            for station, own in enumerate(stations):
                numbered = False
                for kind, pair in KINDS.items():
                    for label in _split(columns.get(pair[way], blank)[station]):
                        stops.numberings.setdefault(kind, _Numbering()).add(way, label, station)
                        numbered = True
                names = _split(columns.get(NAME_COLUMNS[way], blank)[station])
                for name in names or [own] * numbered:
                    stops.names.setdefault((way, name_key(name)), set()).add(station)
        return stops

    def by(self, kind: str) -> "FeedStops":
        """These stops, known by their names and by only one of ids and codes."""
        return replace(self, numberings={k: n for k, n in self.numberings.items() if k == kind})

    def named(self, label: str, ways: Iterable[int] = BOTH_WAYS) -> set[int]:
        return _among(self.names, name_key(label), ways)

    def numbered(self, label: str, ways: Sequence[int] = BOTH_WAYS) -> set[int]:
        label = tidy(label)
        return set().union(*(each.stations(label, ways) for each in self.numberings.values()))

    def stations(self, label: str, ways: Sequence[int] = BOTH_WAYS) -> set[int]:
        return self.named(label, ways) or self.numbered(label, ways)


def first_stop(cell: str) -> str | None:
    """Of the stops that a cell of the stations table lists."""
    return next(iter(_split(cell)), None)


def _split(cell: str) -> list[str]:
    return [tidy(part) for part in cell.split(BETWEEN_STOPS) if part.strip()]


def _among(index: _Index, key: str, ways: Iterable[int]) -> set[int]:
    return {station for way in ways for station in index.get((way, key), ())}
