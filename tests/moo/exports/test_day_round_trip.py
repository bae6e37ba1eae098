"""`moo init --gtfs --period` reads back the day that `moo export` wrote."""

from collections import Counter
from pathlib import Path

import pytest

import moo
from tests.moo.exports.days import day_of, random_day
from tests.moo.exports.files import read_feed

SEEDS = [0, 2, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, *range(3, 16)))]


def there_and_back(cli, day, text, timetable):
    """The service table that was exported, and that of the baseline which its feed gives."""
    before = moo.export(plan=text, corridor=day, out="feed.zip", timetable=timetable)
    rows = "".join(f"{period.name},S1,S2,10\n" for period in day.periods)
    Path("riders.csv").write_text("period,origin,destination,trips\n" + rows)
    flags = [f"--route={row['route_id']}" for row in read_feed("feed.zip")["routes"]]
    flags += [f"--period={period.name}={period.span}" for period in day.periods]
    imported = cli("init", "after", "--gtfs", "feed.zip", "--demand", "riders.csv", *flags)
    assert imported.code == 0, imported.err
    return before["service"], moo.evaluate(corridor="after").to_dict()["service"]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_feed_of_headways_gives_back_the_days_lines(cli, seed):
    before, after = there_and_back(cli, *random_day(seed, one_way=seed % 2), timetable=False)
    assert [row["text"] for row in after] == [row["text"] for row in before]
    for row, was in zip(after, before, strict=True):
        assert row["headway_min"] == pytest.approx(was["headway_min"], abs=1 / 60)


def departures(service):
    """An hour, by direction, stops and period."""
    found = Counter()
    for row in service:
        for way in ("stops_up", "stops_down"):
            for period, frequency in enumerate(row["frequency"] if row[way] else ()):
                found[way, *row[way], f"period {period}"] += frequency
    return found


@pytest.mark.parametrize("seed", SEEDS)
def test_a_timetable_gives_back_each_directions_headways(cli, seed):
    """Periods are long enough for every line to leave twice, and so to show a headway."""
    day, text = random_day(seed, one_way=seed % 2)
    periods = [(p.name, 4 * n, 4 * n + 4, p.run_factor) for n, p in enumerate(day.periods, 1)]
    before, after = there_and_back(cli, day_of(day.by_period[0], *periods), text, timetable=True)
    assert departures(after) == pytest.approx(departures(before), rel=0.002)
    assert [row["text"] for row in after] == [row["text"] for row in before]
