import pytest

from problems.domain.errors import InputError
from problems.domain.plan import parse_plan
from problems.domain.rules import Rules


def test_rules_are_sorted_and_each_is_kept_once(five_stations):
    rules = Rules.parse(five_stations, ["1,5", "1-5", "1,2,3-5"], 3, [5, "1", " s5 "])
    assert rules == Rules(((1, 2, 3, 4, 5), (1, 5)), 3, (1, 5))


def test_one_rule_needs_no_list(five_stations):
    assert Rules.parse(five_stations, "1-3", None, "S2") == Rules(((1, 2, 3),), None, (2,))


@pytest.mark.parametrize(
    ("rules", "complaint"),
    [
        ({"require": "1-6"}, "no station 6"),
        ({"require": "1-5x4"}, "Cannot read the stops"),
        ({"require": [(1, 5)]}, "Write each required line as text"),
        ({"require": 5}, "Write each required line as text"),
        ({"require": "2-5"}, "may not start at station 2, S2"),
        ({"require": "1-4"}, "may not end at station 4, S4"),
        ({"require": "1,5", "must_serve": 3}, "passes station 3"),
        ({"require_express": 1}, "2 or more"),
        ({"require_express": 2.5}, "whole number"),
        ({"must_serve": 0}, "no station '0'"),
        ({"must_serve": 2.5}, "no station '2.5'"),
        ({"must_serve": "9" * 5000}, "from 1 to 5"),
        ({"must_serve": "S22"}, "Did you mean 'S2'"),
    ],
)
def test_a_bad_rule_is_refused(five_stations, rules, complaint):
    with pytest.raises(InputError, match=complaint):
        Rules.parse(five_stations, **rules)


def test_each_broken_rule_is_named():
    rules = Rules(((1, 2, 3),), 2, (4,))
    assert rules.broken_by(parse_plan("1-5x1 1,3,5x1", 5)) == [
        "the required line 1-3 is missing",
        "no line has 2 stops or fewer",
        "line 1,3,5 passes station 4, which every line must serve",
    ]


def test_a_line_that_turns_before_a_station_does_not_skip_it():
    assert not Rules(must_serve=(4,)).broken_by(parse_plan("1-5x1 1,3x1", 5))
