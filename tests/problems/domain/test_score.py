from dataclasses import replace

import numpy as np
import pytest

from problems.allocation.operation import yardstick
from problems.domain.errors import InputError
from problems.domain.plan import format_plan, parse_plan
from problems.domain.score import parse_weights, score


@pytest.mark.parametrize("given", ["0.7,0.2,0.1", "70, 20, 10", (7, 2, 1)])
def test_weights_are_scaled_to_sum_to_one(given):
    assert parse_weights(given) == pytest.approx((0.7, 0.2, 0.1))


@pytest.mark.parametrize(
    "given",
    ["", "1,1", "1,1,1,1", "0,0,0", "1,-1,1", "1,nan,1", "inf,1,1", "1e308,1e308,1", "a,b,c", 1],
)
def test_bad_weights_are_refused(given):
    with pytest.raises(InputError, match="Cannot use the weights"):
        parse_weights(given)


def test_five_percent_on_the_baseline_is_a_point():
    plans = [(200, 2, 40), (190, 1.9, 38), (190, 2, 40), (200, 2, 44)]
    scores = score(plans, np.array([200, 2, 40]), (0.7, 0.2, 0.1))
    assert scores == pytest.approx([0, 1, 0.7, -0.2])


@pytest.mark.parametrize(
    ("stated", "used"), [(None, "1-5x12"), ("1-5x3 1,5x2", "1-5x3 1,5x2"), ("1,5x2", "1-5x12")]
)
def test_a_baseline_that_is_missing_or_strands_riders_is_the_all_stop_fleet(
    five_stations, stated, used
):
    corridor = replace(five_stations, baseline=parse_plan(stated, 5) if stated else ())
    assert format_plan(yardstick(corridor).plan) == used
