"""Running one program on one core and on two."""

import os
import subprocess
import sys

import pytest

needs_two_cores = pytest.mark.skipif(
    not hasattr(os, "sched_getaffinity") or len(os.sched_getaffinity(0)) < 2,
    reason="needs two cores and CPU affinity",
)
_PIN = """
import os, sys
os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: int(sys.argv[1])])
"""


def on_one_core_and_two(program, *arguments):
    """What it prints each time. Its arguments begin at `sys.argv[2]`."""
    return [
        subprocess.run(
            [sys.executable, "-c", _PIN + program, cores, *arguments],
            env=os.environ | {"NUMBA_NUM_THREADS": cores},
            stdout=subprocess.PIPE,
            check=True,
        ).stdout
        for cores in ("1", "2")
    ]
