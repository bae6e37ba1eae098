"""The page for everyone: axe-core's rules, and a second browser."""

import os
import shutil
from pathlib import Path

import pytest

import moo
from moo.api import data_of
from moo.explorer import explorer_page
from tests.moo.explorer.drawn_plans import limited_run
from tests.moo.explorer.editor import effects, opened, own, stop

AXE = Path(__file__).parents[3] / "node_modules/axe-core/axe.min.js"
FAULTS = """async () => (await axe.run({ resultTypes: ["violations"] })).violations
  .filter(({ impact }) => ["serious", "critical"].includes(impact))
  .map(({ id, nodes }) => `${id}: ${nodes.slice(0, 3).map(node => node.target)}`)"""


def serious_faults(page):
    if not AXE.exists():
        pytest.skip("This test needs axe-core: npm install")
    page.settled().evaluate(AXE.read_text(encoding="utf-8"))
    return page.evaluate(FAULTS)


def test_axe_finds_no_serious_fault_in_the_page_or_its_editor(explore, brt_run):
    page = explore(brt_run, own("1-23x42 1,6,8,9,23x35", pins="1,600"), webgl=True)
    page.click("#search summary")
    assert serious_faults(page) == []
    opened(page).click("#show-nearest")
    effects(page)
    assert serious_faults(page) == []
    page.evaluate("document.getElementById('undo').textContent = ''")
    assert serious_faults(page) == ["button-name: #undo"]


def test_nor_on_a_phone_for_a_crowded_day_with_a_study(explore, tmp_path):
    run = limited_run(2, "crowding", day=True).save(tmp_path / "run")
    moo.study(run, scenarios=3)
    page = opened(explore(run, path=run.path / "explorer.html", width=390))
    assert serious_faults(page) == []
    page.click(stop(0, 3))
    assert page.state("chosen.unfinished") and serious_faults(page) == []


@pytest.fixture
def firefox(tmp_path):
    path = os.environ.get("MOO_FIREFOX") or shutil.which("firefox-esr")
    if path is None:
        pytest.skip("This test needs Firefox: apt-get install firefox-esr, or set MOO_FIREFOX")
    from marionette_driver.marionette import Marionette

    browser = Marionette(
        bin=path,
        port=0,
        headless=True,
        app_args=["--offline"],
        workspace=str(tmp_path),
        gecko_log=str(tmp_path / "firefox.log"),
    )
    browser.start_session()
    yield browser
    browser.quit(in_app=False)
    browser.cleanup()


@pytest.mark.browser
def test_the_page_loads_and_edits_in_firefox(firefox, brt_run, tmp_path):
    from marionette_driver import By, Wait, keys

    def find(selector):
        return firefox.find_element(By.CSS_SELECTOR, selector)

    def wait_for(text):
        Wait(firefox, timeout=60).until(lambda _: text in find("#command").text, message=text)
        Wait(firefox, timeout=60).until(
            lambda _: find("body").get_attribute("aria-busy") == "false"
        )
        assert f"{moo.evaluate(text, brt_run).mean_trip_min:.2f}" in find("#tiles").text

    (tmp_path / "page.html").write_text(explorer_page(data_of(brt_run)), encoding="utf-8")
    firefox.set_window_rect(width=1440, height=1200)
    firefox.navigate((tmp_path / "page.html").as_uri() + own("1-23x58 1,8,15,23x18"))
    wait_for("1-23x58 1,8,15,23x18")
    find("#amend").click()
    find(f"{stop(1, 11)} rect").click()
    wait_for("1-23x58 1,8,11,15,23x18")
    assert "own=1-23x58%201%2C8%2C11" in firefox.get_url()
    typing = firefox.actions.sequence("key", "keyboard")
    typing.send_keys(keys.Keys.ARROW_RIGHT + " ").perform()
    wait_for("1-23x58 1,8,11,12,15,23x18")
    find("#undo").click()
    find("#rebalance").click()
    wait_for(moo.evaluate("1-23x58 1,8,11,15,23x18", brt_run, rebalance=True).plan)
    assert "better off" in find("#shares").text and find("#load-up .scatterlayer path")
