import random

import pytest

from problems.domain.errors import InputError
from problems.domain.plan import Line, format_plan, kind_of_line, parse_plan
from tests import oracle
from tests.corridors import even_corridor
from tests.plans import mixed_plan, random_plan


@pytest.mark.parametrize(
    ("typed", "canonical"),
    [
        ("1,8,11,15,23x18 1-23x58", "1-23x58 1,8,11,15,23x18"),
        ("1,2,3,5,6,8-9,10x4", "1-3,5,6,8-10x4"),
        ("1-2x4", "1,2x4"),
        ("1,10x1 1,9x1", "1,9x1 1,10x1"),
        ("1-4x1 1-3x2", "1-3x2 1-4x1"),
        ("1,21,23@8.0", "1,21,23@8"),
        ("1,21,23x12@7.5", "1,21,23x12@7.5"),
        (" 1-23X5\n\t1,23×2 ", "1-23x5 1,23x2"),
        ("1-23@7.50MIN", "1-23@7.5min"),
        ("1-3/1,2,3x4", "1-3x4"),
        ("1,5/1-5x1 1-5/1,5x1 1-5x1", "1-5x1 1-5/1,5x1 1,5/1-5x1"),
        ("1-5x1 1-5/@2 /1-5@30min", "/1-5@30min 1-5/@2 1-5x1"),
    ],
)
def test_canonical_form(typed, canonical):
    assert format_plan(parse_plan(typed, 23)) == canonical


def test_vehicles_a_frequency_or_both():
    assert parse_plan("1-3x5 1,3@8 2,3x12@0.5", 3) == (
        Line((1, 2, 3), 5),
        Line((1, 3), None, 8),
        Line((2, 3), 12, 0.5),
    )


def test_a_headway_is_a_frequency():
    assert parse_plan("1-3@5min 1,3/@7.5min", 3) == parse_plan("1-3@12 1,3/@8", 3)


@pytest.mark.parametrize(
    ("text", "up", "down", "kind"),
    [
        ("1-5/1,5", (1, 2, 3, 4, 5), (1, 5), "all-stop up, express down"),
        ("1,2,5/1,4,5", (1, 2, 5), (1, 4, 5), "limited"),
        ("2-4/", (2, 3, 4), (), "short-turn, up only"),
        ("/1,4", (), (1, 4), "short express, down only"),
    ],
)
def test_stops_by_direction(text, up, down, kind):
    (line,) = parse_plan(f"{text}@2", 5)
    assert (line.stops_up, line.stops_down, line.stops) == (up, down, up or down)
    assert kind_of_line(line.pattern, 5) == kind


def test_random_plans_survive_a_round_trip():
    rng, corridor = random.Random(1), even_corridor(15)
    for draw in range(200):
        plan = rng.choice([random_plan, mixed_plan])(rng, corridor, 5)
        text = format_plan(parse_plan(oracle.write_plan(plan, minutes=draw % 2), 15))
        read = oracle.read_plan(text)
        assert list(read) == sorted(plan, key=oracle.both_ways)
        assert read == {line: pytest.approx(service) for line, service in plan.items()}
        assert format_plan(parse_plan(text, 15)) == text


@pytest.mark.parametrize("frequency", [1 / 3, 1e-7, 26.334999999999997, 120.0])
def test_a_frequency_is_written_at_full_precision(frequency):
    plan = (Line((1, 2), None, frequency),)
    assert parse_plan(format_plan(plan), 2) == plan


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (" ", "empty"),
        ("1-23", "needs vehicles or a frequency"),
        ("1-23x", "Cannot read the line"),
        ("x5", "Cannot read the line"),
        ("1-23x-4", "Cannot read the line"),
        ("1-23x2.5", "Cannot read the line"),
        ("1-23@nan", "Cannot read the line"),
        ("1-23@8x12", "Cannot read the line"),
        ("1-23x0", "above 0"),
        ("1-23@0", "above 0"),
        ("1-23@1e999", "above 0"),
        ("1-23x99999999999", "at most"),
        ("1,,23x5", "Cannot read the stops"),
        ("1-5-9x5", "Cannot read the stops"),
        ("a,bx5", "Cannot read the stops"),
        ("0-23x5", "no station 0"),
        ("1-24x5", "no station 24"),
        ("23-1x5", "must rise"),
        ("1,9,5x5", "must rise"),
        ("1-5,5x5", "must rise"),
        ("7x5", "two or more stops"),
        ("1-3x5 1,2,3x2", "given twice"),
        ("1-3x5 1-3/1-3x2", "given twice"),
        ("1-23@0min", "headway of line 1-23 must be a number above 0"),
        ("1-23@5m", "A headway is 1-23@5min"),
        ("1-23@5 min", "with no space"),
        ("1-23/23,1x5", "must rise"),
        ("1-23/1,22x5", "same ends"),
        ("1-23/1,23/1,23x5", "one /"),
        ("/@2", "one /"),
        ("1-23/x5", "runs one way"),
        ("/1-23x5@2", "runs one way"),
    ],
)
def test_a_malformed_plan_is_refused(text, complaint):
    with pytest.raises(InputError, match=complaint):
        parse_plan(text, 23)
