"""The size of the explorer, and how soon it answers a slider, on three fronts, a day or a study."""

import os
import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

import moo
from benchmarks.generated import write_corridor
from benchmarks.picks import BestKnown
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
AS_FAST = 1.25  # An answer waits for a frame, so equal work can differ by this much.


def chromium() -> str:
    path = os.environ.get("MOO_CHROMIUM") or shutil.which("chromium")
    if path is None:
        raise SystemExit("This needs Chromium: install it, or set MOO_CHROMIUM to its path.")
    return path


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
        "vehicle_km": 20.0 * vehicles,
    }
    return replace(run, columns={name: np.array(cells).tolist() for name, cells in columns.items()})


def slider_times(
    files: list[Path], browser_path: str, moves: int, address: str = ""
) -> list[dict[str, list[float]]]:
    """By page and slider. The pages take turns, so that a busy machine slows them alike."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path)
        pages = [browser.new_page(viewport={"width": 1440, "height": 900}) for _ in files]
        for page, file in zip(pages, files, strict=True):
            page.goto(file.as_uri() + address)
            page.wait_for_selector("body[aria-busy=false]")
        runs: list[dict[str, list[list[float]]]] = [{name: [] for name in SLIDERS} for _ in files]
        for name, slider in SLIDERS.items():
            for share in np.linspace(0.95, 0.5, moves):
                for page, own in zip(pages, runs, strict=True):
                    page.wait_for_timeout(1000)
                    own[name].append(page.evaluate(MOVE, [slider, share]))
    return [{name: np.median(own[name], axis=0).tolist() for name in own} for own in runs]


def measure(
    runs: list[RunData], browser: str, moves: int
) -> list[tuple[float, dict[str, list[float]]]]:
    """Each page's megabytes and `slider_times`, which are printed too."""
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{at}.html") for at in range(len(runs))]
        pages = zip(files, runs, strict=True)
        sizes = [file.write_bytes(explorer_page(run).encode()) / 1e6 for file, run in pages]
        times = slider_times(files, browser, moves)
    headings = [f"A {name} slider: answer / all views (ms)" for name in SLIDERS]
    rows = [
        (
            run.corridor.name,
            run.corridor.settings.model,
            f"{len(run):,}",
            f"{size:.1f}",
            *(f"{answer:.0f} / {views:.0f}" for answer, views in own.values()),
        )
        for run, size, own in zip(runs, sizes, times, strict=True)
    ]
    print_table(("Corridor", "Model", "Plans", "Size (MB)", *headings), rows)
    return list(zip(sizes, times, strict=True))


def hour_checks(plans: int, browser: str, moves: int) -> list[Check]:
    crowded = BestKnown.read("brt-abc.crowding")
    with tempfile.TemporaryDirectory() as folder:
        runs = [data_of(moo.front("brt-abc")), large_run(Path(folder), plans)]
    runs.append(data_of(moo.front(crowded.corridor, **crowded.settings)))
    checks = []
    measured = measure(runs, browser, moves)
    for run, most, (size, times) in zip(runs, (8, 25, 8), measured, strict=True):
        name = f"{len(run):,} plans" + " under crowding" * run.corridor.settings.crowded
        slowest = max(answer for answer, _ in times.values())
        checks += [
            Check(f"Size, {name}", f"{size:.1f} MB", f"under {most} MB", size < most),
            Check(f"Answer, {name}", f"{slowest:.0f} ms", "at most 100 ms", slowest <= 100),
        ]
    return checks


def day_checks(source: Path, browser: str, moves: int) -> list[Check]:
    """Against the page of the day's busiest period alone."""
    day = data_of(moo.load_run(source) if (source / "run.json").exists() else moo.front(source))
    if not day.corridor.periods:
        raise SystemExit(f"--day needs a corridor with periods, and {source} has none.")
    busiest = max(day.corridor.by_period, key=lambda period: period.demand.sum())
    (size, times), (hour_size, hour_times) = measure(
        [day, data_of(moo.front(busiest))], browser, moves
    )
    larger = f"{size:.1f} MB, {size / hour_size:.2f} times one period's"
    checks = [Check("Size, a day", larger, "under 15 MB", size < 15)]
    for name in SLIDERS:
        ratio = times[name][0] / hour_times[name][0]
        measured, target = f"{ratio:.2f} times one period's", f"at most {AS_FAST}"
        checks.append(Check(f"Answer to a {name}, a day", measured, target, ratio <= AS_FAST))
    return checks


def study_checks(scenarios: int, browser: str, moves: int) -> list[Check]:
    """With the robust pick in use, at a share that most plans reach, so that few are skipped."""
    found = moo.front("brt-abc", model="strategies", demand_scale=0.3, fleet=90, max_load=200)
    with tempfile.TemporaryDirectory() as folder:
        run = found.save(Path(folder, "run"))
        study = moo.study(run, scenarios=scenarios)
        page = Path(folder, "run", "explorer.html")
        size = page.stat().st_size / 1e6
        (times,) = slider_times([page], browser, moves, "#robust=1&holds=0.1")
    cells = [f"{answer:.0f} / {views:.0f}" for answer, views in times.values()]
    headings = [f"A {name} slider: answer / all views (ms)" for name in SLIDERS]
    row = f"{study.to_dict()['plans']:,}", f"{scenarios:,}", f"{size:.1f}", *cells
    print_table(("Plans studied", "Scenarios", "Size (MB)", *headings), [row])
    slowest = max(answer for answer, _ in times.values())
    return [
        Check("Size, a study", f"{size:.1f} MB", "under 25 MB", size < 25),
        Check("Answer, a study", f"{slowest:.0f} ms", "at most 100 ms", slowest <= 100),
    ]


def main(argv: list[str] | None = None) -> int:
    parser = options("explorer", __doc__)
    parser.add_argument("--plans", type=count, default=20_000, help="of the large front")
    parser.add_argument("--moves", type=count, default=9, help="of each slider")
    parser.add_argument(
        "--day", type=Path, help="a corridor with periods, or a run of one, to measure instead"
    )
    parser.add_argument(
        "--study", type=count, metavar="N", help="measure instead a study of so many scenarios"
    )
    asked = parser.parse_args(argv)
    browser = chromium()
    if asked.study:
        return verdict(study_checks(asked.study, browser, asked.moves))
    if asked.day:
        return verdict(day_checks(asked.day, browser, asked.moves))
    return verdict(hour_checks(asked.plans, browser, asked.moves))


if __name__ == "__main__":
    sys.exit(main())
