import gc
import os
from functools import partial
from pathlib import Path

import pytest

from problems.compiled.parameters import SearchParams
from problems.day.case import DayCase
from problems.day.compiling import compile_day
from problems.domain.rules import Rules
from problems.domain.settings import MODELS
from problems.inputs.corridor import read_corridor
from problems.search.compiling import compile_search
from tests.cases import case_for
from tests.corridors import even_corridor, random_corridor
from tests.days import tidal_day


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    """Compile once before the workers start, or each of them would."""
    if getattr(session.config.option, "numprocesses", None):
        for model in MODELS:
            case = case_for(even_corridor(2), model=model, capacity=100)
            compile_search(case)
        compile_day(DayCase(tidal_day(even_corridor(2), headways="clock"), Rules()))


def pytest_collection_finish():
    gc.freeze()  # Or every full collection would visit all that the libraries have loaded.
    gc.set_threshold(50_000)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browsers" in item.fixturenames:
            item.add_marker(pytest.mark.browser)


@pytest.fixture
def brief_search(monkeypatch):
    """End the local search before its rounds of perturbation, which take most of a small search.

    It is for tests that need some front. A test of how good a front is must not use it.
    """
    brief = partial(SearchParams, stall_rounds=0, stall_work=0, stall_share=0, fewest_idle_turns=0)
    monkeypatch.setattr("problems.search.case.SearchParams", brief)


@pytest.fixture(scope="session")
def brt_abc():
    return read_corridor("brt-abc")


@pytest.fixture(scope="session")
def shared_data():
    """A folder of corridors and feeds that the project may not carry."""
    folder = os.environ.get("MOO_TEST_DATA")
    if not folder:
        pytest.skip("MOO_TEST_DATA is not set")
    return Path(folder)


@pytest.fixture(scope="session")
def shuttle():
    """Two stations, and so one possible line. Its cycle is 10 minutes."""
    return even_corridor(2, name="Shuttle", fleet=4)


@pytest.fixture(scope="session")
def five_stations():
    """The corridor of Algorithm 1's example: lines start at 1 and end at 3 or 5."""
    return even_corridor(5, name="Five stations", ends=[3], fleet=12, min_frequency=2)


@pytest.fixture(scope="session")
def commuter():
    """Most riders go from end to end, so under `strategies` an express pays."""
    trips = {(1, 6): 900, (6, 1): 300, (1, 3): 60, (2, 5): 30, (4, 6): 40, (5, 2): 10}
    return even_corridor(
        6, name="Commuter", trips=trips, model="strategies", fleet=14, min_frequency=2
    )


@pytest.fixture(scope="session")
def timed():
    """Five stations with `run_s`, which differs by direction."""
    return random_corridor(1, 5, timed=True, fleet=12)
