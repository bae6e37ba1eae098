"""What the commands load, since that is most of the time that a quick one takes."""

import subprocess
import sys

import pytest

import moo
from tests.corridors import UNCROWDED

SCRIPT = """
import sys
from moo.commands import main
for more in ([], ["--json"]):
    assert not main([*sys.argv[1:], *more], standalone_mode=False)
print(*sys.modules, file=sys.stderr)
"""
HEAVY = {"numba", "llvmlite", "pandas", "scipy", "pymoo", "plotly", "rich"}


def loaded_by(script, *words):
    command = [sys.executable, "-c", script, *map(str, words)]
    return set(subprocess.run(command, capture_output=True, text=True, check=True).stderr.split())


@pytest.mark.parametrize("model", UNCROWDED)
def test_a_check_loads_nothing_heavy(model):
    loaded = loaded_by(SCRIPT, "check", "--corridor", "brt-abc", "--model", model)
    assert "numpy" in loaded and not loaded & HEAVY


@pytest.mark.usefixtures("brief_search")
@pytest.mark.parametrize("model", UNCROWDED)
def test_a_pick_loads_nothing_heavy(model, commuter, tmp_path):
    moo.front(commuter, model=model, gens=2).save(tmp_path / "run")
    loaded = loaded_by(SCRIPT, "pick", "--run", tmp_path / "run")
    assert "numpy" in loaded and not loaded & HEAVY


def test_a_cached_kernel_runs_without_what_only_compiling_needs():
    script = """
import sys, moo
from problems.models import strategies
for _ in range(200):
    assert moo.evaluate("1-23x76", "brt-abc", model="strategies").travel_time
    if strategies._assign.signatures:
        break
assert strategies._assign.signatures
print(*sys.modules, file=sys.stderr)
"""
    loaded_by(script)  # Which fills the cache.
    loaded = loaded_by(script)
    assert "numba" in loaded and not loaded & {"numba.np.arraymath", "scipy.linalg"}
