import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="needs make")


def make_with(folder, script):
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, folder)
    python = folder / "python"
    python.write_text(f"#!{sys.executable}\nimport os, sys\n{script}")
    python.chmod(0o755)
    command = ["make", "front", f"PYTHON={python}"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode and not (folder / ".venv").exists()
    return done.stderr


def test_too_old_a_python_is_named_and_leaves_no_environment(tmp_path):
    old = "sys.version_info, sys.version = (3, 9, 6), '3.9.6 (default)'\nexec(sys.argv[2])"
    said = make_with(tmp_path, old)
    assert "needs Python 3.11 or later" in said and "3.9.6" in said


def test_an_environment_that_was_half_made_is_removed(tmp_path):
    failing = "if 'venv' in sys.argv:\n    os.makedirs('.venv/bin')\n    sys.exit('No ensurepip.')"
    assert "No ensurepip." in make_with(tmp_path, failing)
