"""How soon the explorer answers an edit, and whether its slower work holds the page up."""

import os
import sys
import tempfile
from pathlib import Path
from statistics import median

import moo
from benchmarks.explorer import chromium
from benchmarks.picks import BestKnown
from benchmarks.report import Check, count, options, print_table, verdict
from moo.api import data_of
from moo.explorer import explorer_page

# Milliseconds: until the edit's figures are painted, until every view has followed, until every
# stop shows its effect, and for Rebalance; then the longest wait for the page during the last two.
EDIT = """async share => {
  const { state } = explorer;
  const painted = () => new Promise(done => requestAnimationFrame(() => setTimeout(done)));
  let longest = 0;
  const until = async (isDone, began) => {
    while (!isDone()) {
      const asked = performance.now();
      await new Promise(done => setTimeout(done));
      longest = Math.max(longest, performance.now() - asked);
    }
    return performance.now() - began;
  };
  const settled = () => document.body.ariaBusy === "false";
  const skipped = document.querySelectorAll(".stop[aria-checked=false]");
  const stops = skipped.length ? skipped : document.querySelectorAll(".stop");
  const began = performance.now();
  stops[Math.floor(share * stops.length)].dispatchEvent(new MouseEvent("click", { bubbles: true }));
  await until(() => !state.pending, began);
  await painted();
  const answer = performance.now() - began, views = await until(settled, began);
  await painted();
  longest = 0;
  const effects = await until(() => !document.querySelector(".stop:not([data-effect])"), began);
  const [edited, asked] = [state.chosen, performance.now()];
  document.getElementById("rebalance").click();
  const rebalance = await until(() => !state.rebalancing, asked), wait = longest;
  await until(() => !state.pending && settled(), asked);
  if (state.chosen !== edited) document.getElementById("undo").click();
  document.getElementById("undo").click();
  await until(settled, asked);
  return [answer, views, effects, rebalance, wait];
}"""
HEADINGS = ("Answer", "All views", "Every stop's effect", "Rebalance", "Longest wait")
MOST_WAIT = 200  # Milliseconds.
SHORT_SEARCH = 30  # Seconds. Only the pick is edited, so the front need not be the best.


def edit_times(run: moo.Run, edits: int) -> list[float]:
    """The medians, but for the longest wait of all."""
    from playwright.sync_api import sync_playwright

    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        file = Path(folder, "explorer.html")
        file.write_text(explorer_page(data_of(run)), encoding="utf-8")
        browser = playwright.chromium.launch(executable_path=chromium())
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.goto(file.as_uri())
        page.click("#amend")
        times = []
        for edit in range(edits):
            page.wait_for_selector("body[aria-busy=false]")
            page.wait_for_timeout(1000)
            times.append(page.evaluate(EDIT, (edit + 0.5) / edits))
    *usual, waits = zip(*times, strict=True)
    return [*map(median, usual), max(waits)]


def usual_runs() -> list[tuple[moo.Run, int]]:
    """Each with the milliseconds within which its answer must come."""
    crowded = BestKnown.read("brt-abc.crowding")
    runs = [
        (moo.front("brt-abc"), 100),
        (moo.front("brt-abc", model="strategies"), 100),
        (moo.front(crowded.corridor, **crowded.settings), 100),
    ]
    if shared := os.environ.get("MOO_TEST_DATA"):
        route = Path(shared, "corridors/route-165")
        runs.append((moo.front(route, model="strategies", time_limit=SHORT_SEARCH), 500))
    return runs


def main(argv: list[str] | None = None) -> int:
    parser = options("editor", __doc__)
    parser.add_argument("--edits", type=count, default=5, help="on each page")
    parser.add_argument("--run", type=Path, nargs="+", help="run folders to measure instead")
    asked = parser.parse_args(argv)
    chromium()  # Before the searches, in case there is none.
    runs = [(moo.load_run(path), 500) for path in asked.run] if asked.run else usual_runs()
    rows, checks = [], []
    for run, most in runs:
        times = edit_times(run, asked.edits)
        name = f"{run.corridor.name} under {run.corridor.settings.model}"
        rows.append((name, len(run.pick().lines), *(f"{each:,.0f}" for each in times)))
        checks += [
            Check(f"{what}, {name}", f"{value:.0f} ms", f"at most {limit} ms", value <= limit)
            for what, value, limit in (
                (HEADINGS[0], times[0], most),
                (HEADINGS[-1], times[-1], MOST_WAIT),
            )
        ]
    print_table(("Run", "Lines", *(f"{heading} (ms)" for heading in HEADINGS)), rows)
    return verdict(checks)


if __name__ == "__main__":
    sys.exit(main())
