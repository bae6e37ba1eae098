import shutil

import pytest

import moo
from tests.moo.studied import short_run


@pytest.fixture(scope="session")
def tight(commuter):
    """Its best plans fill their buses to the limit."""
    return commuter.with_settings(max_load=75, fleet=16)


@pytest.fixture(scope="session")
def tight_run(tight, tmp_path_factory):
    return short_run(tight).save(tmp_path_factory.mktemp("runs") / "tight")


@pytest.fixture
def run(tight_run, tmp_path):
    """A copy, with no study yet."""
    return moo.load_run(shutil.copytree(tight_run.path, tmp_path / "run"))
