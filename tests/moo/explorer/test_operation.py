"""The page's reading, figures and violations of any plan, held equal to `moo evaluate`'s."""

import random

import pytest
from pytest import approx

import moo
from moo.runs.judging import plan_text, read_plan
from problems.domain.errors import InputError
from tests.moo.explorer.drawn_plans import MODELS, drawn_text, limited_run

OPERATE = """texts => texts.map(text => {
  const { readPlan, planText, operate, violationsOf, finish } = explorer;
  const { hours, lines, ...figures } = finish(operate(readPlan(text)));
  const violations = violationsOf({ hours, lines, ...figures }).map(fault => fault.text);
  return { ...figures, text: planText(lines), violations };
})"""


def assert_same(found, known, run):
    close = 5e-4 if run.corridor.settings.crowded else 1e-9
    assert (found["text"], found["vehicles"]) == (known.plan, known.vehicles)
    assert found["violations"] == known.violations, known.plan
    names = "travelTime", "deviation", "vehicleKm", "cost"
    figures = [known.travel_time, known.deviation, known.vehicle_km, known.cost]
    for name, figure in zip(names, figures, strict=True):
        assert found[name] == (figure and approx(figure, rel=close)), (known.plan, name)
    if run.corridor.periods:
        assert found["vehicleHours"] == known.vehicle_hours
    if known.peak_load is not None:
        assert found["peakLoad"] == approx(known.peak_load, rel=close), known.plan


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("seed", range(4))
def test_any_plan_has_the_figures_and_violations_of_evaluate(explore, model, seed):
    run = limited_run(seed + 10 * MODELS.index(model), model, day=seed >= 2)
    rng = random.Random(seed)
    texts = [drawn_text(rng, run.corridor) for _ in range(60)]
    found = explore(run).evaluate(OPERATE, texts)
    for text, own in zip(texts, found, strict=True):
        assert_same(own, moo.evaluate(text, run), run)
    assert len({own["travelTime"] is None for own in found}) == 2


@pytest.mark.parametrize("day", [False, True])
def test_the_page_reads_what_evaluate_reads_and_nothing_else(explore, day):
    run, rng = limited_run(1, "strategies", day), random.Random(1)

    def mistyped():
        text = [*drawn_text(rng, run.corridor)]
        for _ in range(rng.randint(1, 2)):
            at = rng.randrange(len(text))
            text[at : at + rng.randint(0, 1)] = rng.choice([*"01789,-/x@. eX×", "min", "", "e9"])
        return "".join(text)

    def written(text):
        try:
            return plan_text(read_plan(text, run.corridor))
        except InputError:
            return None

    texts = ["", " ", "1-7", "1-7x0", "1-7@0", "1-7x2 1-7x3", *(mistyped() for _ in range(3000))]
    read = "texts => texts.map(explorer.readPlan).map(lines => lines && explorer.planText(lines))"
    found = explore(run).evaluate(read, texts)
    # The page may write a very small number in another form.
    assert dict(zip(texts, [own and written(own) for own in found], strict=True)) == {
        text: written(text) for text in texts
    }
    assert 100 < found.count(None) < len(texts) - 100
