"""Holding all that `moo.evaluate` says of a plan against the oracle."""

import numpy as np
import pytest

import moo
from tests import oracle


def _near(expected):
    return None if expected is None else pytest.approx(expected, rel=1e-9, abs=1e-9)


def assert_equals_oracle(corridor, plan, *, minutes=False):
    """Give the evaluation. With `minutes`, frequencies are typed as headways."""
    text = oracle.write_plan(plan, minutes=minutes)
    result, expected = moo.evaluate(text, corridor), oracle.evaluate(corridor, plan)
    where = f"{text} on {corridor}"
    _assert_same_lines(result.lines, expected, where)
    figures = result.travel_time, result.deviation, result.vehicles
    assert figures == tuple(map(_near, expected.objectives)), where
    assert result.peak_load == _near(expected.peak_load), where
    assert result.vehicle_km == _near(expected.vehicle_km), where
    assert result.cost == _near(oracle.cost(corridor, expected)), where
    assert result.nested == oracle.is_nested(plan), where
    assert sum(line.vehicles for line in result.lines) == result.vehicles, where
    if expected.travel_time is not None:
        assert result.transfer_share == _near(expected.transfer_share), where
        assert result.headroom == _near(oracle.headroom(corridor, expected)), where
        assert result.score == _near(oracle.score(corridor, figures, result.weights)), where
    broken = oracle.all_faults(corridor, plan, expected)
    assert result.feasible == (not broken), (broken, result.violations, where)
    return result


def _assert_same_lines(lines, expected, where):
    stops = [oracle.line(line.stops_up, line.stops_down) for line in lines]
    assert stops == [oracle.read_line(line.text) for line in lines] == [*expected.frequency], where
    same_name = ("frequency", "riders_up", "riders_down", "boardings")
    for ours, theirs in (*zip(same_name, same_name, strict=True), ("vehicle_km", "line_km")):
        np.testing.assert_allclose(
            [getattr(line, ours) for line in lines],
            list(getattr(expected, theirs).values()),
            rtol=1e-9,
            atol=1e-9,
            err_msg=f"{ours} of {where}",
        )
