import random

import pytest

from problems.domain.day import check_periods
from problems.domain.day_plan import parse_day_plan
from problems.domain.errors import InputError
from problems.domain.plan import format_plan, parse_plan

NAMES = ["AM", "Midday", "PM"]


@pytest.mark.parametrize(
    ("text", "written", "midday"),
    [
        ("1-9x4,3,5", "1-9x4,3,5", "1-9x3"),
        ("1-9X4", "1-9x4,4,4", "1-9x4"),
        ("1,9@6min,0min,7.5min 1-9@6", "1-9@6,6,6 1,9@6min,0,7.5min", "1-9@6"),
        ("1-9×4,0,5@6,0,8", "1-9x4,0,5@6,0,8", ""),
        ("1-9/1,9x4,2,5@6", "1-9/1,9x4,2,5@6,6,6", "1-9/1,9x2@6"),
        ("/1-9@2,0.5,0.0", "/1-9@2,0.5,0", "/1-9@0.5"),
    ],
)
def test_a_line_has_a_service_for_each_period(text, written, midday):
    plan = parse_day_plan(text, 9, NAMES)
    assert (str(plan), format_plan(plan.periods[1])) == (written, midday)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1-9x4,3", "has 2 values, and the day has 3 periods: AM, Midday, PM"),
        ("1-9@10,5,6min", "mixes headways with departures an hour"),
        ("1-9x4, 3, 5", "has a gap in its list"),
        ("1-9x0,0,0", "runs in no period"),
        ("1-9x4,0,5@6", "In Midday, line 1-9 has 0 in one of its lists"),
        ("1-9x4,2.5,5", "In '1-9x4,2.5,5': Cannot read"),
        ("1-9x4,-2,5", "Cannot read"),
        ("1-9x4,0,0 1-9x0,3,3", "given twice"),
        ("1-9/x4,0,0", "runs one way"),
        ("1-9", "needs vehicles or a frequency"),
        ("1-10x4", "no station 10"),
        (" ", "The plan is empty"),
    ],
)
def test_bad_plans_are_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_day_plan(text, 9, NAMES)


@pytest.mark.parametrize("text", ["1-9x4,3", "1-9@7,5min", "1-9@10min,0"])
def test_a_list_needs_periods(text):
    with pytest.raises(InputError, match="this corridor has no periods"):
        parse_plan(text, 9)


@pytest.mark.parametrize("seed", range(20))
def test_a_plan_reads_back_as_it_is_written(seed):
    rng, words = random.Random(seed), []
    for stops in rng.sample(["1-9", "1,9", "1,4-6,9/1,9", "2-5"], rng.randint(1, 4)):
        mark, unit = rng.choice([("x", ""), ("@", ""), ("@", "min")])
        values = [rng.randint(1, 60) if mark == "x" else rng.uniform(0.1, 60) for _ in NAMES]
        listed = [f"{value}{unit}" for value in values]
        listed[rng.randrange(3)] = rng.choice(["0", listed[0]])
        words.append(stops + mark + ",".join(listed))
    assert sorted(str(parse_day_plan(" ".join(words), 9, NAMES)).split()) == sorted(words)


@pytest.mark.parametrize(
    ("hours", "cause"),
    [
        ([(6, 9), (8, 12)], r"'P0' \(06:00-09:00\) and 'P1' \(08:00-12:00\) overlap"),
        ([(9, 12), (6, 9)], "out of order"),
        ([(22, 1)], "count on"),
        ([(4, 12), (12, 29)], "would overlap the next day's 'P0'. End it by 28:00"),
        ([(hour, hour + 1) for hour in range(13)], "at most 12 periods"),
    ],
)
def test_periods_must_make_one_day(hours, cause):
    with pytest.raises(InputError, match=cause):
        check_periods([(f"P{at}", 3600 * a, 3600 * b) for at, (a, b) in enumerate(hours)])
