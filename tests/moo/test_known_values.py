"""Figures for lines by direction and by headway on BRT-ABC, from a separate implementation."""

import pytest

from tests import oracle

DIGITS = {"travel_time": 2, "deviation": 4, "vehicles": 0, "vehicle_km": 1, "peak_load": 1}


@pytest.mark.parametrize(
    ("plan", "known", "needs"),
    [
        ("1-23@3min 1,6,9,15,23@4min", (17429.88, 1.5258, 70, 1155.0, 671.9), ""),
        ("1-23x42 1,6,9,15,23/1,23x34", (17464.46, 1.5392, 76, 1350.1, 510.0), "--by-direction"),
        ("1-23@20 1,6,9,15,23/@12 /1,11,21,23@8", (17902.89, 1.5584, 62, 990.0, 824.1), None),
        ("1-21x40 1,6,9,15,21-23x36", (17399.05, 1.5001, 76, 1308.2, 541.9), "--allow-transfers"),
    ],
)
def test_figures_and_the_flag_that_makes_the_plan_feasible(cli, brt_abc, plan, known, needs):
    command = ["evaluate", *plan.split(), "--model", "strategies", "--json"]
    literal = oracle.evaluate(brt_abc.with_settings(model="strategies"), oracle.read_plan(plan))
    assert tuple(round(getattr(literal, name), n) for name, n in DIGITS.items()) == known
    for flags in ([], ["--by-direction"], ["--allow-transfers"]):
        printed = cli(*command, *flags).json
        assert tuple(round(printed[name], n) for name, n in DIGITS.items()) == known
        assert printed["feasible"] == (needs in ("", *flags))
