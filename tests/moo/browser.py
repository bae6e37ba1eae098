"""Pages open in Chromium, offline. A console error or a request fails the test."""

import os
import shutil
from functools import cache
from itertools import count

import pytest

from moo.api import data_of
from moo.explorer import explorer_page
from moo.runs.judging import read_plan

NO_BROWSER = "These tests need Chromium: apt-get install chromium, or set MOO_CHROMIUM to its path"


def middle(box):
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def id_of(run, plan):
    return int(run.front.set_index("plan").id[plan])


class Explorer:
    """A playwright page, with words for what the tests do to it."""

    def __init__(self, page):
        self.page = page

    def __getattr__(self, name):
        return getattr(self.page, name)

    def settled(self):
        self.page.wait_for_selector("body[aria-busy=false]", state="attached")
        return self

    def words(self, selector):
        return " ".join(self.settled().page.inner_text(selector).split())

    def state(self, expression):
        return self.settled().page.evaluate(f"explorer.state.{expression}")

    @property
    def chosen(self):
        return self.state("chosen?.id")

    def frames(self):
        """Wait until the browser has dealt with the input that it was sent."""
        self.page.evaluate(
            "async () => { for (const _ of 'four') await new Promise(requestAnimationFrame) }"
        )
        return self.settled()

    def centred(self, selector):
        """An element's box, once it is in the middle of the window."""
        element = self.frames().page.locator(selector)
        element.evaluate("element => element.scrollIntoView({ block: 'center' })")
        self.frames()
        return element.bounding_box()

    def swipe(self, *fingers):
        """Each finger is put down at its first place, moved through the others, and lifted."""
        screen = self.page.context.new_cdp_session(self.page)
        for step, places in enumerate(zip(*fingers, strict=True)):
            points = [{"x": x, "y": y, "id": at} for at, (x, y) in enumerate(places)]
            kind = "touchMove" if step else "touchStart"
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        self.frames()

    def tap_at(self, x, y):
        """The finger lifts without waiting for the page, or a busy machine would hold it long."""
        self.page.touchscreen.tap(x, y)
        self.frames()

    def tap_on(self, selector):
        self.tap_at(*middle(self.settled().centred(selector)))

    def plotted(self, chart):
        """How many points of a chart can be pointed at."""
        count = """chart => chart.data.filter(trace => trace.hoverinfo !== "skip")
          .reduce((count, trace) => count + trace.x.length, 0)"""
        return self.settled().page.locator(chart).evaluate(count)


@pytest.fixture(scope="session")
def browsers():
    """`browsers(webgl, touch)` is a context of a running Chromium.

    Tests share it, since our pages store nothing and a new one takes seconds of processor time.
    """
    path = os.environ.get("MOO_CHROMIUM") or shutil.which("chromium")
    if path is None:
        pytest.skip(NO_BROWSER)
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:

        @cache
        def chromium(webgl):
            flags = [] if webgl else ["--disable-3d-apis", "--disable-gpu"]
            return playwright.chromium.launch(executable_path=path, args=flags)

        @cache
        def browser(webgl, touch):
            context = chromium(webgl).new_context(offline=True, has_touch=touch)
            context.new_page()  # Its last page would take its window with it.
            return context

        yield browser


@pytest.fixture
def visit(browsers):
    """`visit(path)` opens a file. Without WebGL it opens sooner."""
    faults, pages = [], []

    def open_page(path, address="", *, webgl=False, touch=False, width=1440):
        page, local = browsers(webgl, touch).new_page(), (path.as_uri(), "data:", "blob:")
        pages.append(page)
        page.set_viewport_size({"width": width, "height": 900})
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("console", lambda said: said.type == "error" and faults.append(said.text))
        page.on("request", lambda asked: asked.url.startswith(local) or faults.append(asked.url))
        page.goto(path.as_uri() + address)
        assert faults == []
        return page

    yield open_page
    for page in pages:
        page.close()
    assert faults == []


@pytest.fixture
def explore(visit, tmp_path):
    """`explore(run, "#hash", plans=[...], study=...)` opens a run's explorer."""
    numbers = count()

    def open_explorer(run, address="", *, plans=(), study=None, path=None, **options):
        if path is None:
            path = tmp_path / f"page{next(numbers)}.html"
            own = [read_plan(plan, run.corridor) for plan in plans]
            path.write_text(explorer_page(data_of(run), own, study=study), encoding="utf-8")
        return Explorer(visit(path, address, **options)).settled()

    return open_explorer
