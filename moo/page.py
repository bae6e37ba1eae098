"""Putting a page's HTML, CSS, JavaScript, data and plotly into one file that needs no network."""

import html
import json
import re
from collections.abc import Callable, Sequence
from importlib import resources
from importlib.util import find_spec
from pathlib import Path, PurePosixPath
from typing import Any

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "\./([\w-]+\.js)";', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:const|function\*?) (\w+))", re.MULTILINE)
_FIELD = re.compile(r"(\{\{(\w+)\.(\w+)\}\})")


def fill_page(
    package: str,
    template: str,
    title: str,
    data: Any,
    styles: Sequence[str],
    script: str,
) -> str:
    """Fill the template's {{title}}, and its <!-- style --> and <!-- scripts --> comments.

    The template may name a text within `data`: {{vehicle.many}}, or {{Vehicle.many}} for a capital.
    `script` is the main module. It finds `data` as JSON in the element with the id `data`.
    """

    def read(name: str) -> str:
        return resources.files(package).joinpath(name).read_text(encoding="utf-8")

    # With every < escaped, no name can close the element that holds it.
    payload = json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
    parts = {
        "{{title}}": html.escape(title),
        "<!-- style -->": f"<style>\n{''.join(map(read, styles))}</style>",
        "<!-- scripts -->": (
            f'<script id="data" type="application/json">{payload}</script>\n'
            f"<script>{_plotly_js()}</script>\n"
            f'<script>\n"use strict";\n{_bundle(script, read)}</script>'
        ),
    }
    text = read(template)
    for place, key, field in _FIELD.findall(text):
        word = data[key.lower()][field]
        parts[place] = html.escape(word.capitalize() if key.istitle() else word)
    return re.sub("|".join(map(re.escape, parts)), lambda match: parts[match[0]], text)


def _bundle(main: str, read: Callable[[str], str]) -> str:
    """Join ES modules into one script, each in a scope of its own, since a file cannot import.

    It knows `import { a } from "./sibling.js"`, `export const` and `export function`, and no cycle.
    """
    modules: dict[str, str] = {}

    def add(name: str) -> None:
        source = read(str(PurePosixPath(main).with_name(name)))
        for _, needed in _IMPORT.findall(source):
            if needed not in modules:
                add(needed)
        exports = ", ".join(export for _, export in _EXPORT.findall(source))
        body = _EXPORT.sub(r"\1", _IMPORT.sub(r'const \1 = modules["\2"];', source))
        modules[name] = f'modules["{name}"] = (() => {{\n{body}return {{ {exports} }};\n}})();\n'

    add(PurePosixPath(main).name)
    return "const modules = {};\n" + "".join(modules.values())


def _plotly_js() -> str:
    """The file that `plotly.offline.get_plotlyjs` reads, without the time to import plotly."""
    spec = find_spec("plotly")
    assert spec is not None and spec.origin is not None
    return (Path(spec.origin).parent / "package_data/plotly.min.js").read_text(encoding="utf-8")
