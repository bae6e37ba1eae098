"""Lines of TOML, for the files that `moo init` writes and the keys that messages offer."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

# Control and direction characters that TOML allows in a string, but that an editor would hide.
_HIDDEN = re.compile("[\x80-\x9f\u2028-\u202e\u2066-\u2069]")


def toml_line(key: str | Sequence[str], value: Any) -> str:
    """`key = value`. A key of several parts is dotted."""
    import tomlkit  # Most commands write no TOML.

    if isinstance(value, float):
        value = tomlkit.value(f"{value:.10g}")
    line = f"{tomlkit.key(key).as_string()} = {tomlkit.item(value).as_string()}"
    return _HIDDEN.sub(lambda match: f"\\u{ord(match[0]):04x}", line)


def toml_lines(keys: Mapping[str, Any], *within: str) -> list[str]:
    """A line for each value. Keys are dotted, so that more lines can be added in any order."""
    lines = []
    for key, value in keys.items():
        if isinstance(value, Mapping):
            lines += toml_lines(value, *within, key)
        else:
            lines.append(toml_line((*within, key), value))
    return lines
