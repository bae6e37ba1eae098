"""How the page words loads, vehicles and lines."""

import math
import random
import re
from dataclasses import replace

import pytest

from problems.domain.plan import parse_plan
from tests.moo.changed_runs import changed
from tests.moo.explorer.reading import rows

# All the page's text and labels, but for the settings' keys.
SPOKEN = """() => {
  const page = document.body.cloneNode(true);
  for (const part of page.querySelectorAll("script, #settings")) part.remove();
  const words = part => [part.ariaLabel, part.dataset.heading]
    .concat([...part.childNodes].map(child => child.data));
  return [...page.querySelectorAll("*")].flatMap(words).join(" ");
}"""
# The words beside a track that reach it, or the words that leave the map.
CLASHES = """texts => texts.filter(text => {
  const [own, map] = [text, text.ownerSVGElement].map(part => part.getBoundingClientRect());
  const touches = dot =>
    dot.left < own.right && dot.top < own.bottom - 2 && dot.bottom > own.top + 2;
  const dots = [...text.ownerSVGElement.querySelectorAll("circle, polygon")];
  return own.right > map.right + 1 || dots.some(dot => touches(dot.getBoundingClientRect()));
}).map(text => text.textContent)"""


def test_a_load_is_the_least_whole_limit_that_it_keeps(explore, small_run):
    stated = {0: "0", 1e-13: "0", 0.2: "1", 436: "436", 436 + 1e-8: "436", 436.00001: "437"}
    rng = random.Random(1)
    stated |= {load: f"{math.ceil(load):,}" for load in (rng.uniform(0, 3000) for _ in range(50))}
    shown = explore(small_run).evaluate("loads => loads.map(explorer.loadText)", list(stated))
    assert shown == list(stated.values())


def test_a_load_that_is_shown_works_as_a_limit(explore, brt_run):
    least = brt_run.front.sort_values("peak_load").iloc[0]
    assert 436 < least.peak_load < 436.5
    page = explore(brt_run, f"#plan={least.id}&pins={least.id}")
    page.click("#table-head >> text=Peak load")
    assert rows(page, "#table-body")[0][6] == "437"
    assert "with 437 riders aboard" in page.words("#load-note")
    assert "Peak load (no limit) 437" in page.words("#pins")
    page.fill("#limit-load", "437")
    assert page.chosen == least.id


def test_a_corridor_of_ferries_has_no_buses(explore, small_run):
    run = changed(small_run, corridor=replace(small_run.corridor, vehicle="ferry"))
    page = explore(run, "#pins=1")
    page.press("#load-up", "ArrowRight")
    said = page.evaluate(SPOKEN)
    assert re.findall(r".{0,30}(?:\bbus(?:es)?\b|\{\{).{0,30}", said, re.IGNORECASE) == []
    for words in ("Most ferries", "Ferries an hour", "riders on a ferry", "Stops x ferries"):
        assert words in said


@pytest.mark.parametrize("width", [390, 700, 1440])
@pytest.mark.parametrize("count", [2, 11])
def test_lines_are_labelled_whole_and_the_baselines_as_its_own(explore, brt_run, width, count):
    today = " ".join(["1-23x100", *(f"1,{stop},23x100" for stop in range(2, count + 1))])
    corridor = replace(brt_run.corridor, vehicle="trolleybus", baseline=parse_plan(today, 23))
    address = f"#plan={brt_run.pick().id}&pins=1"
    page = explore(changed(brt_run, corridor=corridor), address, width=width)
    if count > 2:  # So many are grouped by kind at first.
        page.check("#every-line")
    texts = page.locator("#strip-map svg").first.locator("text")
    labels = re.findall(r"^(?:Baseline )?L\d+(?= ·)", "\n".join(texts.all_text_contents()), re.M)
    assert labels == ["L1", "L2", *(f"Baseline L{number}" for number in range(1, count + 1))]
    assert page.locator("#strip-map text").evaluate_all(CLASHES) == []
    assert page.evaluate("document.documentElement.scrollWidth") == width
    if count == 2:
        # The baseline's card lists its lines, and then says how each differs.
        assert re.findall(r"(?:Baseline )?L\d", page.words("#pins")) == ["L1", *labels[2:] * 2]
