"""A saved run to export from."""

import pytest

import moo
from tests.moo.exports.files import on_a_map


@pytest.fixture(scope="session")
def mapped_run(tmp_path_factory, commuter):
    """The folder of a run on `commuter`, with coordinates and a load limit."""
    run = moo.front(on_a_map(commuter), gens=3, pop=12, max_load=120)
    return run.save(tmp_path_factory.mktemp("runs") / "mapped").path
