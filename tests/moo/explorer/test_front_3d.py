"""The front in 3D: choosing a point, and turning the view."""

import math

import pytest
from pytest import approx

from tests.moo.browser import id_of


def place_in_3d(page, wanted):
    chart = page.locator("#front-3d")
    chart.scroll_into_view_if_needed()
    page.wait_for_function("document.getElementById('front-3d')._fullLayout?.scene._scene.glplot")
    return chart.evaluate(
        """(chart, id) => {
          const plan = explorer.planByKey.get(id), scene = chart._fullLayout.scene._scene;
          const times = (m, v) =>
            v.map((_, r) => v.reduce((sum, at, c) => sum + m[4 * c + r] * at, 0));
          const { model, view, projection } = scene.glplot.cameraParams;
          const point = [plan.vehicles, plan.deviation, plan.minutes]
            .map((at, k) => at * scene.dataScale[k]);
          const [x, y, , w] = times(projection, times(view, times(model, [...point, 1])));
          const box = chart.getBoundingClientRect();
          return [box.x + box.width * (1 + x / w) / 2, box.y + box.height * (1 - y / w) / 2];
        }""",
        str(wanted),
    )


def angles(page):
    """The bearing and the height, in degrees, of the camera that plotly draws with."""
    eye = "chart => chart._fullLayout.scene._scene.getCamera().eye"
    x, y, z = map(page.settled().locator("#front-3d").evaluate(eye).get, "xyz")
    return math.degrees(math.atan2(y, x)), math.degrees(math.atan2(z, math.hypot(x, y)))


def grip(page):
    """The middle of the chart, and the pixels of a drag that turn it by a degree."""
    place_in_3d(page, 1)
    box = page.locator("#front-3d").bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, box["height"] / 180


def swipe(page, *places):
    """Put a finger down at the first place, move it through the others, and lift it."""
    screen = page.context.new_cdp_session(page.page)
    for step, (x, y) in enumerate(places):
        touch = {"type": "touchMove" if step else "touchStart", "touchPoints": [{"x": x, "y": y}]}
        screen.send("Input.dispatchTouchEvent", touch)
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def redraw(page, most_vehicles):
    """Change a limit, without moving the pointer or scrolling."""
    page.evaluate(f"location.hash = 'vehicles={most_vehicles}'")
    page.wait_for_function(f"explorer.state.limits.vehicles === {most_vehicles}")
    page.settled()


def test_a_tap_chooses_the_plan_under_the_finger(explore, brt_run):
    page = explore(brt_run, webgl=True, width=390)
    for plan in ("1-23x18", "1-23x29"):
        wanted = id_of(brt_run, plan)
        swipe(page, place_in_3d(page.settled(), wanted))
        page.wait_for_function(f"explorer.state.chosen.id === {wanted}")


def test_a_click_chooses_and_a_drag_straight_after_it_turns_the_view(explore, brt_run):
    page, wanted = explore(brt_run, webgl=True), id_of(brt_run, "1-23x18")
    (*_, degree), (x, y), (bearing, height) = grip(page), place_in_3d(page, wanted), angles(page)
    page.mouse.move(x, y, steps=3)
    page.wait_for_selector(f"#tip:has-text('Plan {wanted}')")
    page.mouse.click(x, y)
    page.wait_for_function(f"explorer.state.chosen.id === {wanted}")
    page.settled().mouse.down()
    page.mouse.move(x - 40 * degree, y + 10 * degree, steps=4)
    page.mouse.up()
    page.fill("#limit-vehicles", "60")
    assert page.plotted("#front-3d") == (brt_run.front.vehicles <= 60).sum() + 1
    assert angles(page) == approx((bearing + 40, height + 10), abs=1) and page.chosen == wanted


def test_a_turn_outlasts_a_redraw_within_it_and_a_release_outside_the_chart(explore, brt_run):
    page = explore(brt_run, webgl=True)
    (x, y, degree), (bearing, height) = grip(page), angles(page)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 30 * degree, y, steps=2)
    redraw(page, 70)
    assert angles(page) == approx((bearing - 30, height), abs=1)
    assert x + 180 * degree > 2 * x - page.locator("#front-3d").bounding_box()["x"]
    page.mouse.move(x + 180 * degree, y, steps=2)
    page.mouse.up()
    page.mouse.move(x, y)
    redraw(page, 60)
    page.set_viewport_size({"width": 900, "height": 900})
    page.wait_for_function("explorer.state.viewport.width <= 900")
    assert angles(page) == approx((bearing - 180, height), abs=1)
    assert page.state("choice") is None


def test_a_drag_that_returns_to_its_start_chooses_nothing(explore, brt_run):
    page, wanted = explore(brt_run, webgl=True, width=390), id_of(brt_run, "1-23x18")
    x, y = place_in_3d(page, wanted)
    swipe(page, (x, y), (x - 40, y), (x - 80, y), (x, y))
    page.evaluate(
        "async () => { for (const _ of 'four') await new Promise(requestAnimationFrame) }"
    )
    assert page.state("choice") is None


def test_a_finger_turns_the_view_sideways_and_scrolls_the_page_upwards(explore, brt_run):
    page = explore(brt_run, webgl=True, width=390)
    (x, y, degree), (bearing, height) = grip(page), angles(page)
    swipe(page, *[(x - turn * degree, y) for turn in (0, 20, 40, 60)])
    redraw(page, 60)
    assert angles(page) == approx((bearing + 60, height), abs=1)
    top = page.evaluate("scrollY")
    swipe(page, *[(x, y - rise) for rise in (0, 40, 80, 120)])
    page.wait_for_function(f"scrollY > {top}")
    assert angles(page) == approx((bearing + 60, height), abs=1)


@pytest.mark.parametrize("key, most", [("ArrowDown", 89), ("ArrowUp", -89)])
def test_shift_and_the_arrow_keys_turn_the_view_but_never_upside_down(explore, brt_run, key, most):
    page = explore(brt_run, webgl=True)
    grip(page)
    bearing, _ = angles(page)
    for pressed in ["ArrowLeft", "ArrowLeft", "ArrowRight", *[key] * 8]:
        page.press("#front-3d", f"Shift+{pressed}")
    assert angles(page) == approx((bearing + 15, most)) and page.state("choice") is None


def test_the_choice_and_the_pins_are_ringed_in_3d(explore, brt_run):
    page = explore(brt_run, "#plan=300&pins=5", webgl=True)
    for index, wanted in enumerate((300, 5)):
        place = place_in_3d(page, wanted)
        ring = page.locator(f"#front-3d .annotation-scene[data-index='{index}'] .bg").bounding_box()
        centre = [ring["x"] + ring["width"] / 2, ring["y"] + ring["height"] / 2]
        assert centre == approx(place, abs=2)
