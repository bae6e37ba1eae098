"""A package that pyproject.toml does not list works in a checkout, and is missing from a wheel."""

import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_every_package_is_installed():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    sources = [path for top in ("moo", "problems") for path in (ROOT / top).rglob("*.py")]
    packages = {".".join(path.parent.relative_to(ROOT).parts) for path in sources}
    assert set(project["tool"]["setuptools"]["packages"]) == packages | {"moo_data"}
