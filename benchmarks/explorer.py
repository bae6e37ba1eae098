"""The explorer's size, and how soon it answers a slider, on BRT-ABC and on 20,000 plans."""

import os
import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from statistics import median

import numpy as np

import moo
from benchmarks.generated import write_corridor
from benchmarks.report import Check, count, options, print_table, verdict
from moo.api import data_of
from moo.explorer import explorer_page
from moo.runs.run import RunData
from problems.domain.plan import format_stops

# Milliseconds until the frame with the new answer is painted, and until every view has followed.
MOVE = """async ([id, share]) => {
  const painted = () => new Promise(done => requestAnimationFrame(() => setTimeout(done)));
  const slider = document.getElementById(id), began = performance.now();
  slider.value = Number(slider.min) + share * (slider.max - slider.min);
  slider.dispatchEvent(new Event("input"));
  await painted();
  const answered = performance.now() - began;
  while (document.body.ariaBusy === "true") await painted();
  await painted();
  return [answered, performance.now() - began];
}"""
SLIDERS = {"weight": "weight-time", "limit": "limit-vehicles-slider"}


def large_run(folder: Path, plans: int) -> RunData:
    """A made-up front on 230 stations. It is convex, so that weights can pick most of its plans."""
    corridor = write_corridor(folder, 230, 1)
    run = data_of(moo.front(corridor, model="strategies", max_lines=1, gens=1))
    rng = np.random.default_rng(1)
    lines = [
        format_stops((1, *np.flatnonzero(rng.random(228) < 0.3) + 2, 230)) for _ in range(4000)
    ]
    vehicles, leaning = np.sort(rng.integers(100, 300, plans)), rng.random(plans)
    pairs = rng.integers(len(lines) // 2, size=plans)
    columns = {
        "id": np.arange(1, plans + 1),
        "travel_time": run.baseline_objectives[0] * (0.8 + 30 / vehicles + 0.1 * leaning**2),
        "deviation": run.baseline_objectives[1] * (0.8 + 30 / vehicles + 0.1 * (1 - leaning) ** 2),
        "vehicles": vehicles,
        "line_count": np.full(plans, 3),
        "plan": [
            f"1-230x{total - 60} {lines[2 * pair]}x30 {lines[2 * pair + 1]}x30"
            for total, pair in zip(vehicles, pairs, strict=True)
        ],
        "peak_load": 2e4 / vehicles,
    }
    return replace(run, columns={name: np.array(cells).tolist() for name, cells in columns.items()})


def slider_times(page_file: Path, browser_path: str, moves: int) -> dict[str, list[float]]:
    from playwright.sync_api import sync_playwright

    times = {}
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path)
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.goto(page_file.as_uri())
        page.wait_for_selector("body[aria-busy=false]")
        for name, slider in SLIDERS.items():
            runs = []
            for share in np.linspace(0.95, 0.5, moves):
                page.wait_for_timeout(1000)
                runs.append(page.evaluate(MOVE, [slider, share]))
            times[name] = [median(column) for column in zip(*runs, strict=True)]
    return times


def main(argv: list[str] | None = None) -> int:
    parser = options("explorer", __doc__)
    parser.add_argument("--plans", type=count, default=20_000, help="of the large front")
    parser.add_argument("--moves", type=count, default=9, help="of each slider")
    asked = parser.parse_args(argv)
    browser = os.environ.get("MOO_CHROMIUM") or shutil.which("chromium")
    if browser is None:
        raise SystemExit("This needs Chromium: install it, or set MOO_CHROMIUM to its path.")
    rows, checks = [], []
    with tempfile.TemporaryDirectory() as folder:
        small, large = data_of(moo.front("brt-abc")), large_run(Path(folder), asked.plans)
        for run, most in ((small, 8), (large, 25)):
            page, name = Path(folder, "explorer.html"), f"{len(run):,} plans"
            size = page.write_bytes(explorer_page(run).encode()) / 1e6
            times = slider_times(page, browser, asked.moves)
            rows.append((name, f"{size:.1f}", *(f"{a:.0f} / {b:.0f}" for a, b in times.values())))
            slowest = max(answer for answer, _ in times.values())
            checks += [
                Check(f"Size, {name}", f"{size:.1f} MB", f"under {most} MB", size < most),
                Check(f"Answer, {name}", f"{slowest:.0f} ms", "at most 100 ms", slowest <= 100),
            ]
    headings = [f"A {name} slider: answer / all views (ms)" for name in SLIDERS]
    print_table(("Front", "Size (MB)", *headings), rows)
    return verdict(checks)


if __name__ == "__main__":
    sys.exit(main())
