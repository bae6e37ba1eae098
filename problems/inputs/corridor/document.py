"""The keys of corridor.toml, checked for name and type."""

import re
import tomllib
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError, create_model

from problems.domain.errors import InputError
from problems.domain.settings import CROWDED_MODELS, MODELS, SETTINGS, Settings
from problems.inputs.corridor.sections import KEYS as TABLE_KEYS
from problems.inputs.corridor.versions import FORMAT, check_format
from problems.inputs.tables.keys import Keys
from problems.inputs.tables.names import nearest
from problems.inputs.tables.text import decoded, read_bytes


class _Section(BaseModel):
    """Settings are typed `Any`: `Settings` judges them, in the same words as for flags."""

    model_config = ConfigDict(extra="forbid", strict=True, frozen=True)


def _settings_section(name: str, *, limit: bool) -> Any:
    keys: dict[str, Any] = {
        setting.name: (Any, ... if setting.name == "fleet" else setting.default)
        for setting in SETTINGS
        if setting.metadata["limit"] == limit
    }
    return create_model(name, __base__=_Section, **keys)


_Limits: Any = _settings_section("Limits", limit=True)
_Assumptions: Any = _settings_section("Assumptions", limit=False)


class SpeedSection(_Section):
    kmh: Any = None
    by_stops: dict[str, Any] | None = None
    reference_kmh: Any = None


class BaselineSection(_Section):
    stops: Any
    name: str | None = None
    vehicles: Any = None
    frequency: Any = None


PERIOD_KEYS: dict[str, Any] = {
    "name": (str, ...),
    "from": (Any, ...),
    "to": (Any, ...),
    "filter": (dict[str, Any] | None, None),
    "demand": (Any, None),
    "demand_hours": (Any, None),
    "run_factor": (Any, 1.0),
    "min_frequency": (Any, None),
}
_Period: Any = create_model("Period", __base__=_Section, **PERIOD_KEYS)


class Document(_Assumptions):
    format: int | None = None
    name: str | None = None
    vehicle: str = "bus"
    encoding: str | None = None
    model: str
    stations: Any
    demand: Any = None
    limits: _Limits
    speed: SpeedSection | None = None
    baseline: list[BaselineSection] = []  # noqa: RUF012
    period: list[_Period] = []  # noqa: RUF012

    def stated(self) -> dict[str, Any]:
        """The top-level keys that the file gives."""
        stated = {key: getattr(self, key) for key in self.model_fields_set}
        lines = {"baseline": [*map(dict, self.baseline)]} if self.baseline else {}
        if self.period:
            lines["period"] = [period.model_dump(exclude_unset=True) for period in self.period]
        return stated | lines | {"limits": self.limits.model_dump(exclude_unset=True)}

    def settings(self) -> Settings:
        values = {
            setting.name: getattr(self.limits if setting.metadata["limit"] else self, setting.name)
            for setting in SETTINGS
        }
        model = self.model.strip().lower()
        if model in CROWDED_MODELS and values["capacity"] is None:
            # No flag can mend it, since the file is read before they apply.
            instead = " max_load is only a limit, and does not stand in for it."
            raise InputError(
                f"the model {model} needs capacity, the places on a vehicle. Add it {_PLACES['']}, "
                f"as in capacity = 90.{instead * (values['max_load'] is not None)}"
            )
        return Settings(model=model, **values)


_KEYS = {
    "": list(Document.model_fields),
    "limits": list(_Limits.model_fields),
    "speed": list(SpeedSection.model_fields),
    "baseline": list(BaselineSection.model_fields),
    **TABLE_KEYS,
    "period": list(PERIOD_KEYS),
}
_PLACES = {
    "": "at the top, above the first [table]",
    "limits": "under [limits]",
    "speed": "under [speed]",
    "baseline": "under [[baseline]]",
    "period": "under [[period]]",
    "demand": "under [demand]",
    "stations": "under [stations]",
}
# By table and key: where its user may have meant the other of two like keys.
_OR_ELSE = {
    ("limits", "capacity"): " It is the places on a vehicle. The limit on riders is max_load.",
    ("", "max_load"): " It is a limit on riders. The places on a vehicle are capacity.",
}
_EXAMPLES = {
    "format": f"format = {FORMAT}",
    "name": 'name = "Main Street"',
    "vehicle": 'vehicle = "train"',
    "encoding": 'encoding = "windows-1251"',
    "model": f'model = "{MODELS[0]}" (the models are {", ".join(MODELS)})',
    "stations": 'stations = "stations.csv"',
    "demand": 'demand = "demand.csv"',
    "limits": "[limits] and, below it, fleet = 40",
    "fleet": "fleet = 40",
    "speed": "[speed] and, below it, kmh = 25",
    "by_stops": "[speed.by_stops] and, below it, a line such as 8 = 23.5",
    "baseline": "[[baseline]], in double brackets, above each line's keys",
    "stops": 'stops = "1,4-6,9"',
    "period": "[[period]], in double brackets, above each period's keys",
    "from": 'from = "07:00"',
    "to": 'to = "09:00"',
    "filter": 'filter.period = "AM"',
}


def read_document(path: Path, notices: list[str] | None = None) -> Document:
    content = read_bytes(path)
    # The file's own names may be in the encoding that it states.
    stated = re.search(rb"""(?m)^\s*encoding\s*=\s*["']([\w -]+)["']""", content)
    keys = Keys(encoding=_checked_encoding(stated[1].decode(), path) if stated else None)
    text = decoded(path, content, [] if notices is None else notices, keys)
    return checked_document(_parse(path, text), path)


def checked_document(data: dict[str, Any], path: Path) -> Document:
    check_format(data, str(path))
    # Before the rest, since a top-level key that has slipped under these is also missing.
    for table, keys in TABLE_KEYS.items():
        section = data.get(table, "")
        if not isinstance(section, str | dict):
            raise InputError(f"{path}: {_explain('type', (table,), section)}")
        for key in section if isinstance(section, dict) else ():
            if key not in keys:
                raise InputError(f"{path}: {unknown_key(key, table, f' under [{table}]')}")
    try:
        document = Document.model_validate(data)
    except ValidationError as error:
        # A misspelt key is both unknown and missing, and the first says more.
        fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        problem = _explain(fault["type"], fault["loc"], fault["input"])
        raise InputError(f"{path}: {problem}") from None
    if document.demand is None and not document.period:
        raise InputError(f"{path}: {_explain('missing', ('demand',), None)}")
    for number, period in enumerate(document.period):
        if wrong := _fault_of_own_table(number, period.demand):
            raise InputError(f"{path}: {wrong}")
    if document.encoding is not None:
        _checked_encoding(document.encoding, path)
    return document


def _fault_of_own_table(number: int, section: Any) -> str | None:
    if not isinstance(section, str | dict | None):
        return _explain("type", ("period", number, "demand"), section)
    for key in section if isinstance(section, dict) else ():
        if key not in TABLE_KEYS["demand"]:
            where = f" in the demand of [[period]] number {number + 1}"
            if key in PERIOD_KEYS:
                return f"{key} is in the wrong place{where}. Move it up, to just below [[period]]."
            return unknown_key(key, "demand", where)
    return None


def _checked_encoding(name: str, path: Path) -> str:
    try:
        b"text".decode(name, errors="replace")
    except (LookupError, ValueError):
        raise InputError(
            f"{path}: there is no encoding {name!r}. Write it as in {_EXAMPLES['encoding']}."
        ) from None
    return name


def _parse(path: Path, text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))
        line = (
            text.rstrip().split("\n")[-1] if place is None else text.split("\n")[int(place[1]) - 1]
        )
        raise InputError(
            f"{path} is not valid TOML: {error}. {_advice(line, str(error))}"
        ) from None


def _advice(line: str, error: str) -> str:
    if re.match(r"\s*\[(demand|stations)\]", line):
        return (
            'Give the table once, and move a line such as demand = "x.csv" into it: file = "x.csv".'
        )
    if re.match(r"\s*\[period\]", line):
        return "Write [[period]] in double brackets."
    if re.match(r"\s*(from|to)\s*=\s*\d", line):
        return 'Write the time in quotes, as in from = "07:00".'
    if "overwrite" in error or "twice" in error:
        return "Give each key and each [table] once, and write [[baseline]] in double brackets."
    if re.search("[“”‘’]", line):
        return 'Use straight quotes, as in name = "Main Street".'
    if re.match(r"\s*headways\s*=", line):
        return 'Write headways = "clock", or minutes in brackets, as in headways = [5, 7.5, 10].'
    if re.search(r"(?i)=\s*(true|false|yes|no|on|off)\s*(#|$)", line):
        return "Write true or false, in small letters and without quotes."
    if re.match(r"\s*(vehicles|frequency)\s*=\s*[\d.]+(, |,[\d.]+,)", line):
        return "Write a value for each period in brackets, as in frequency = [6, 12, 8]."
    if re.search(r"=\s*\d+,\d", line) and not line.lstrip().startswith("stops"):
        return "Write numbers with a decimal point and no commas, as in 21.5."
    if "\\" in line:
        return "Write paths with / in place of \\."
    if re.search("[\u00a0\u200b\u202f]", line):
        return "The line has an invisible character or a non-breaking space: type it again."
    return 'Each line is key = value, with text in quotes, as in stations = "stations.csv".'


def _explain(kind: str, location: tuple[int | str, ...], value: Any) -> str:
    *tables, key = [part for part in location if isinstance(part, str)]
    table = tables[0] if tables else ""
    entry = "".join(f" number {part + 1}" for part in location if isinstance(part, int))
    where = f" {_PLACES[table]}{entry}" if table else ""
    if kind == "extra_forbidden":
        return unknown_key(key, table, where)
    example = 'name = "AM peak"' if (table, key) == ("period", "name") else _EXAMPLES[key]
    if kind == "missing":
        return f"{key} is missing{where}. Add it, as in {example}."
    shown = {"dict": "a table", "list": "a list"}.get(type(value).__name__, repr(value))
    return f"{key}{where} cannot be {shown}. Write it as in {example}."


def home_of(key: str) -> str | None:
    """Where a key of this name belongs, if anywhere."""
    return next((_PLACES[table] for table, keys in _KEYS.items() if key in keys), None)


def unknown_key(key: str, table: str, where: str) -> str:
    if table == "baseline" and key.lower().startswith("headway"):
        # Under [limits], it would bind the search and say nothing of this line.
        return (
            f"unknown key {key!r}{where}. A line's service is its departures an hour: every 5 "
            "minutes is frequency = 12. The headways that a plan may have go under [limits]."
        )
    if home := home_of(key):
        other = _OR_ELSE.get((table, key), "")
        return f"{key} is in the wrong place{where}. Move it: it belongs {home}.{other}"
    problem = f"unknown key {key!r}{where}."
    if match := nearest(key, [known for keys in _KEYS.values() for known in keys]):
        elsewhere = "" if match in _KEYS[table] else f", which belongs {home_of(match)}"
        return f"{problem} Did you mean {match}{elsewhere}?"
    return f"{problem} The keys there are {', '.join(_KEYS[table])}."
