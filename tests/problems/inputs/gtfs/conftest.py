import pytest

from tests.feeds import derived


@pytest.fixture
def read(tmp_path):
    """`read(timetable, ...)` saves a feed and derives its corridor."""
    return lambda timetable, **how: derived(timetable.write(tmp_path / "feed.zip"), **how)
