"""The page's reading, figures and violations of any plan, held equal to `moo evaluate`'s."""

import random
import re

import pytest
from pytest import approx

import moo
from moo.runs.judging import plan_text, read_plan
from problems.domain.errors import InputError
from tests.moo.explorer.drawn_plans import MODELS, drawn_text, limited_run
from tests.moo.explorer.editor import opened
from tests.moo.explorer.editor import own as address

OPERATE = """texts => texts.map(text => {
  const { readPlan, planText, operate, violationsOf, finish } = explorer;
  const { hours, lines, ...figures } = finish(operate(readPlan(text)));
  const violations = violationsOf({ hours, lines, ...figures }).map(fault => fault.text);
  return { ...figures, text: planText(lines), violations };
})"""
EDITS = 70
# Each draw works one of the editor's controls, and the next ones too until the plan changes.
EDIT = """async draws => {
  const { state } = explorer, found = [];
  const kinds = [".stop", ".stop", ".stop", ".stepper button", ".stepper button", "#add-line",
    "[data-key^=remove]", ".end select", "#plan [type=radio]"];
  const among = (items, draw) => items[Math.floor(draw * items.length) % items.length];
  const text = id => document.getElementById(id).textContent;
  for (const [kind, which, option] of draws) {
    while (state.chosen.unfinished && option < 0.7 && undo.ariaDisabled === "false") undo.click();
    const before = state.chosen;
    for (let tries = 0; state.chosen === before || !state.chosen.edited; tries++) {
      const selector = among(kinds, kind + 0.37 * tries);
      const control = among(document.querySelectorAll(selector), which + 0.61 * tries);
      if (control?.options) control.value = among(control.options, option).value;
      const Kind = control?.options ? Event : MouseEvent;
      control?.dispatchEvent(new Kind(control.options ? "change" : "click", { bubbles: true }));
      while (state.pending) await new Promise(done => setTimeout(done));
    }
    const { operated, rows, origin, ...plan } = state.chosen;
    found.push({ ...plan, faults: text("faults"), said: text("answer") + text("plan") });
  }
  return found;
}"""


def assert_same(found, known, run):
    close = 5e-4 if run.corridor.settings.crowded else 1e-9
    assert read_plan(found["text"], run.corridor) == read_plan(known.plan, run.corridor)
    assert found["vehicles"] == known.vehicles, known.plan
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
@pytest.mark.parametrize("seed", range(3))
def test_edits_and_drawn_plans_have_the_figures_and_violations_of_evaluate(explore, model, seed):
    run = limited_run(seed + 10 * MODELS.index(model), model, day=seed == 2)
    rng = random.Random(seed)
    page = opened(explore(run, address("1-7x14 1,2,4,6,7x8 1,3,5-7x6")))
    texts = [drawn_text(rng, run.corridor) for _ in range(40)]
    found = page.evaluate(OPERATE, texts)
    for text, own in zip(texts, found, strict=True):
        assert_same(own, moo.evaluate(text, run), run)
    assert len({own["travelTime"] is None for own in found}) == 2
    edits = page.evaluate(EDIT, [[rng.random() for _ in range(3)] for _ in range(EDITS)])
    for own in edits:
        assert_same(own, moo.evaluate(own["text"], run), run)
        assert not re.search("NaN|undefined|null|Infinity", own["said"]), own["text"]
        assert bool(own["faults"]) == bool(own["violations"])
    assert len(edits) == EDITS and sum(own["travelTime"] is not None for own in edits) > 15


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
