"""The vehicles that a timetable takes. A trip over ABCDE lasts 10 minutes, and rests for 5."""

import random

import pytest

from tests.feeds import Timetable, delay, hms

DAY = 86_400


@pytest.mark.parametrize(
    ("departures", "vehicles"),
    [
        (["07:10", "07:25"], 1),
        (["07:10", "07:24:59"], 2),
        (["06:46", "06:50", "08:00"], 2),
        (["06:45", "06:50", "08:00"], 1),
        (["08:55", "09:00"], 1),
    ],
)
def test_a_trip_is_under_way_from_leaving_until_its_rest_is_over(read, departures, vehicles):
    timetable = Timetable()
    for leaves in departures:
        timetable.trip("ABCDE", leaves)
    assert read(timetable).vehicles == vehicles


@pytest.mark.parametrize(("day", "vehicles"), [("2025-03-11", 2), ("2025-03-10", 1)])
def test_the_night_befores_trips_count(read, day, vehicles):
    timetable = Timetable()
    timetable.trip("ABCDE", "23:55")
    timetable.trip("ABCDE", "00:05")
    assert read(timetable, day=day, start="00:00", end="01:00").vehicles == vehicles


def test_a_mistyped_arrival_takes_no_vehicle(read):
    timetable = Timetable()
    delay(timetable.trip("ABCDE", "05:00")[-1:], 10 * 3600)
    for leaves in ("07:00", "08:00"):
        timetable.trip("ABCDE", leaves)
    assert read(timetable).vehicles == 1


@pytest.mark.parametrize("seed", range(20))
def test_it_is_the_most_at_any_moment(read, seed):
    rng, timetable, spells = random.Random(seed), Timetable(), []
    start = rng.choice([0, 7 * 3600, DAY - 1800])
    for number in range(rng.randint(1, 12)):
        stops = rng.choice(["ABCDE", "EDCBA", "ABC", "EDC"]) if number else "ABCDE"
        first = (start + 60 * rng.randint(-40 if number else 0, 59)) % DAY + rng.choice([0, DAY])
        first = first - DAY if first > 1.5 * DAY else first
        times = range(first, first + rng.randint(1, 4000), 60 * rng.randint(2, 20))
        if rng.random() < 0.5:
            timetable.trip(stops, hms(first))
            times = times[:1]
        else:
            timetable.trip(stops, "00:00", headways=[(hms(first), hms(times.stop), times.step)])
        lasts = 150 * (len(stops) - 1) + 300
        spells += [(t + shift, t + shift + lasts) for t in times for shift in (-DAY, 0, DAY)]
    moments = range(start, start + 3600, 30)
    most = max(sum(leaves <= moment < free for leaves, free in spells) for moment in moments)
    assert (
        read(timetable, day="2025-03-12", start=hms(start), end=hms(start + 3600)).vehicles == most
    )
