"""Published figures for BRT-ABC. They check the oracle as well as the product."""

import pytest

import moo
from tests import oracle
from tests.corridors import UNCROWDED

EMTU = {
    (1, 21, 23): (12, 8),
    (1, 6, 9, 11, 15, 17, 21, 23): (34, 20),
    tuple(range(1, 24)): (30, 15),
}
CHOICE = "1-23x58 1,8,11,15,23x18"
PICK = "1-23x42 1,6,9,15,17,23x34"


@pytest.mark.parametrize(
    ("plan", "model", "travel_time", "deviation"),
    [
        (None, "thesis", 19231.41, 1.6695),
        (None, "thesis-code", 19898.60, 1.7129),
        (None, "strategies", 17573.60, 1.5582),
        (CHOICE, "thesis", 19184.63, 1.5789),
        (CHOICE, "thesis-code", 19522.47, 1.5972),
        (CHOICE, "strategies", 17613.89, 1.5034),
        (PICK, "thesis", 18856.70, 1.6058),
        (PICK, "thesis-code", 19558.40, 1.6462),
        (PICK, "strategies", 17041.41, 1.4993),
    ],
)
def test_objectives(brt_abc, plan, model, travel_time, deviation):
    corridor = brt_abc.with_settings(model=model)
    literal = oracle.evaluate(corridor, oracle.read_plan(plan) if plan else EMTU)
    for figures in (moo.evaluate(plan, corridor), literal):
        assert round(figures.travel_time, 2) == travel_time
        assert round(figures.deviation, 4) == deviation
        assert figures.vehicles == 76


@pytest.mark.parametrize(("model", "load"), list(zip(UNCROWDED, (537, 537, 579), strict=True)))
def test_peak_load_of_the_baseline(brt_abc, model, load):
    corridor = brt_abc.with_settings(model=model)
    baseline = moo.evaluate(None, corridor)
    assert round(baseline.peak_load) == round(oracle.evaluate(corridor, EMTU).peak_load) == load
    assert round(sum(line.riders_up[4] for line in baseline.lines)) == 15048


@pytest.mark.parametrize(
    ("alpha", "vehicles", "travel_time", "deviation", "score"),
    [
        (0.8, 76, 19283.97, 1.55, 0.88),
        (0.7, 60, 19610.32, 1.59, 0.91),
        (0.6, 41, 20328.70, 1.69, 1.63),
        (0.5, 31, 21060.49, 1.79, 2.78),
        (0.4, 25, 21780.57, 1.90, 4.19),
    ],
)
def test_table_13(brt_abc, alpha, vehicles, travel_time, deviation, score):
    run = moo.front(brt_abc, model="thesis-code", max_lines=1, method="exact")
    best = run.pick((alpha, 0.2, 0.8 - alpha))
    assert best.plan == f"1-23x{vehicles}"
    figures = [best.travel_time, best.deviation, best.score]
    assert [round(value, 2) for value in figures] == [travel_time, deviation, score]
    assert round(best.lines[0].cycle_min / 60, 4) == 2.2024


@pytest.mark.parametrize(
    ("plan", "frequencies"), [(CHOICE, [26.33, 11.12]), ("1-23x60", [27.24]), ("1-23x25", [11.35])]
)
def test_table_14(brt_abc, plan, frequencies):
    lines = moo.evaluate(plan, brt_abc).lines
    assert [round(line.frequency, 2) for line in lines] == frequencies


def test_score_of_the_choice_in_the_thesis(brt_abc):
    assert round(moo.evaluate(CHOICE, brt_abc, model="thesis-code").score, 2) == 0.53


def test_the_stated_frequencies_of_the_baseline_need_83_vehicles(brt_abc):
    plan = {stops: (None, frequency) for stops, (_, frequency) in EMTU.items()}
    assert moo.evaluate(oracle.write_plan(plan), brt_abc).vehicles == 83
