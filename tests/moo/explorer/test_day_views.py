"""What the page shows of a day: its service table, its charts, and the switch between periods."""

import re

import pytest
from pytest import approx

import moo
from problems.domain.errors import InputError
from tests.moo.explorer.reading import pixel, rows
from tests.moo.explorer.test_sharing import downloaded
from tests.moo.explorer.test_stations import assert_shows
from tests.moo.explorer.test_wording import SPOKEN
from tests.moo.explorer.typed_days import HOURS, day_run, random_day

TODAY = "1-7@4,10,6,3"
# The line that misses periods comes first, so that the other's place among those running changes.
PLAN = "1-4@0,6min,0,0 1-7@10min,5min,7.5min,20min"
TRAINS = (
    "1-7/@2,3,1,1 1,4,7/@0,1,0,0 1,7/@0,0.5,0,0 2-7/@1,0,0,0 "
    "/1-7@2,2,1,1 /1,3,7@0,1,0.5,0 /1,7@0,2,0,0"
)
# The cells whose words leave them, or that leave the window.
OVERFLOWING = """cells => cells.filter(cell =>
  cell.scrollWidth > cell.clientWidth || cell.getBoundingClientRect().right > innerWidth)"""


def run_of(baseline=TODAY, **options):
    return day_run(random_day(4, baseline, model="strategies", **options), [PLAN])


def test_the_answer_has_the_service_table_and_the_days_and_the_years_totals(explore):
    run = run_of(days_per_year=250, cost_per_vehicle_hour=80, cost_per_vehicle_km=2)
    page, known = explore(run), moo.evaluate(PLAN, run)
    assert page.words("#sentence") == (
        "Run a 4-stop short-turn line every 6 min in 1 of 4 periods and an all-stop line every "
        f"5–20 min, with {known.vehicles} buses at the peak."
    )
    assert rows(page, "#service-table thead")[0][1:] == [
        "Early 05:30–07:00",
        "AM peak 07:00–09:15",
        "Midday 10:00–16:00",
        "Night 22:00–25:30",
    ]
    table = rows(page, "#service-table tbody")
    assert [row[0] for row in table] == [
        *("Plan 1", "L1 short-turn, 4 stops", "L2 all-stop", "Buses in all"),
        *("Baseline", "L1 all-stop"),
    ]
    assert [cell.split(" min")[0] for cell in table[-1][1:]] == ["15", "6", "10", "20"]

    def against(plan, today, *names):
        pairs = ((getattr(plan, name), getattr(today, name)) for name in names)
        return [value for now, was in pairs for value in (now, was, 100 * (now / was - 1))]

    spent = "vehicle_hours", "vehicle_km", "cost"
    expected = (
        against(known, known.baseline, "vehicles"),
        against(known, known.baseline, *spent),
        [250, *against(known.year, known.baseline.year, *spent)],
    )
    for text, values in zip(page.inner_text("#service-totals").splitlines(), expected, strict=True):
        assert_shows([text.rstrip(".")], values)
    assert "thinned from 54,321 plans" in page.words("#standing")
    assert "0.12%" in page.words("#standing") and page.is_visible("text=Save vehicle-hours")

    page.click("#pin")
    assert rows(page, "#pins-service tbody") == table
    (saved,) = downloaded(page).to_dict("records")
    assert [*saved.items()][-2:] == [(name, approx(getattr(known, name))) for name in spent[1::-1]]
    assert (saved["plan"], saved["cost"]) == (known.plan, approx(known.cost))


def test_a_long_baseline_is_summed_up(explore):
    run = run_of(TRAINS)
    page, today = explore(run), moo.evaluate(None, run)
    assert rows(page, "#service-table tbody:last-child") == [
        ["Baseline: 7 one-way lines"],
        ["Departures an hour up", "3", "4.5", "1", "1"],
        ["Departures an hour down", "2", "5", "1.5", "1"],
        ["Buses in all", *(str(period.vehicles) for period in today.periods)],
    ]
    assert "19.3 a day up, 17 down" in page.locator("#strip-map").text_content()
    page.select_option("#plan-period", index=2)
    assert "3 an hour up, 2 down" in page.settled().locator("#strip-map").text_content()


@pytest.mark.parametrize(
    ("baseline", "words"),
    [(None, "in place of today's service"), ("1-7@4,10,6,0", "in each period in which it leaves")],
)
def test_a_baseline_that_is_not_todays_says_so(explore, baseline, words):
    run = run_of(baseline)
    page = explore(run, "#plan=baseline")
    assert words in page.words("#standing")
    typed = moo.evaluate(page.words("#command").split('"')[-2], run)
    known = moo.evaluate(PLAN, run).baseline
    assert (typed.travel_time, typed.vehicle_hours) == approx(
        (known.travel_time, known.vehicle_hours)
    )


def test_the_charts_step_through_the_day_and_leave_its_gaps(explore):
    run = run_of(max_load=9000, fleet=40)
    page, known = explore(run), [moo.evaluate(plan, run) for plan in (PLAN, None)]
    for chart, name, limit in (("#day-vehicles", "vehicles", 40), ("#day-load", "peak_load", 9000)):
        traces, layout = page.locator(chart).evaluate("chart => [chart.data, chart.layout]")
        for trace, plan in zip(traces, known, strict=True):
            assert [x and x / 3600 for x in trace["x"]] == [
                *(*HOURS[0], *HOURS[1], None, *HOURS[2], None, *HOURS[3])
            ]
            values = [getattr(period, name) for period in plan.periods]
            assert [*filter(None, trace["y"])][::2] == approx(values)
        assert layout["shapes"][0]["y0"] == limit < layout["yaxis"]["range"][1]
        assert "24:00" in layout["xaxis"]["ticktext"]
    # Nearer to the middle of the AM peak than to Midday's.
    page.mouse.move(**pixel(page, "#day-vehicles", 10.2 * 3600, 5))
    plan, today = (each.periods[2].vehicles for each in known)
    assert page.words("#tip") == f"Midday, 10:00–16:00 Plan 1: {plan} buses Baseline: {today} buses"
    page.press("#day-vehicles", "ArrowRight")
    assert page.words("#tip").startswith("Night, 22:00–25:30")


def test_the_switch_works_by_keyboard_and_is_kept_in_the_address(explore):
    run = run_of(max_load=9000)
    page, known = explore(run), moo.evaluate(PLAN, run)
    colours = "chart => chart.data.map(trace => trace.line.color)"

    def assert_span(figures, per):
        assert f"Riders {per}" in page.words("#stations-head")
        assert f"riders {per}" in page.words("#gains")
        riders = sum(float(row[1].replace(",", "")) for row in rows(page, "#stations-body"))
        assert riders == approx(figures.trips, abs=3.5)
        load, headroom = re.findall(r"(?:with|is) ([\d,.]+)", page.words("#load-note"))
        assert float(load.replace(",", "")) == approx(figures.peak_load + 0.5, abs=0.5)
        assert float(headroom.replace(",", "")) == approx(100 * figures.headroom, abs=0.1)

    assert_span(known, "a day")
    assert "the fullest of any period" in page.words("#loads") and known.peak_period != "Early"
    all_day = page.locator("#load-up").evaluate(colours)
    page.press("#loads-period", "ArrowDown")
    assert_span(known.periods[0], "an hour")
    assert page.locator("#load-up").evaluate(colours) == all_day[1:]
    assert "L1 does not run in this period" in page.words("#plan-note")
    assert "every 10\xa0min" in page.locator("#strip-map").text_content()

    page.press("#loads-period", "ArrowDown")
    assert page.settled().url.endswith("&period=AM%20peak")
    page.reload()
    assert_span(known.periods[1], "an hour")
    assert page.input_value("#stations-period") == "AM peak, 07:00–09:15"
    page.press("#gains-period", "Home")
    assert "period" not in page.settled().url.partition("#")[2]
    assert "left it out: period=Dusk" in explore(run, "#period=Dusk").words("#notices")


def test_the_names_of_periods_stay_text(explore):
    names = "<img src=x onerror=alert(1)>", "</script><b>&amp;", "a&plan=baseline#%", "{{title}}"
    page = explore(run_of(names=names), "#pins=1")
    for at, name in enumerate(names, 1):
        page.select_option("#loads-period", index=at)
        page.reload()
        assert page.state("span.name") == name and page.chosen == 1
        assert f", in {name}." in page.words("#load-note")
        assert rows(page, "#service-table thead")[0][at].startswith(name)
    page.press("#day-load", "ArrowRight")
    assert page.words("#tip").startswith(names[1])
    assert page.locator("img").count() == 0


@pytest.mark.parametrize(("width", "media"), [(360, "screen"), (1440, "screen"), (1440, "print")])
def test_twelve_periods_stay_readable(explore, width, media):
    names = [f"Period {number}" for number in range(1, 13)]
    day = random_day(4, "1-7@12", names=names, hours=[(2 * k, 2 * k + 2) for k in range(12)])
    page = explore(day_run(day, ["1-7x110 1,7x" + "0,12," * 5 + "0,12"]), width=width)
    page.emulate_media(media=media)
    page.wait_for_selector("body.brief" if media == "print" else "body")
    headings = page.locator(".service:visible thead bdi").all_inner_texts()
    assert headings == names
    cells = page.locator(".service :is(td, th):visible")
    assert cells.evaluate_all(OVERFLOWING) == []
    assert min(cells.evaluate_all("cells => cells.map(cell => cell.offsetWidth)")) >= 60
    if media == "print":
        assert page.is_visible("#day") and "The whole day" in page.words("#brief-stations-help")


def test_a_corridor_without_periods_has_none_of_it(explore, small_run):
    page = explore(small_run, "#pins=1")
    assert not re.search(r"\b(day|periods?|vehicle-hours|the peak)\b", page.evaluate(SPOKEN), re.I)


def test_a_plan_that_strands_riders_in_one_period_is_refused(explore):
    with pytest.raises(InputError, match="no way to go in Midday"):
        explore(run_of(), plans=["1-7x3,3,0,3"])


def test_plans_of_ones_own_are_measured_in_vehicle_hours_and_kept(explore, cli, tmp_path):
    run = day_run(random_day(4, TODAY), ["1-7x7,9,6,6"]).save(tmp_path / "run")
    for plan in ("1-7x7,9,1,20", "1-7x2,20,2,2"):
        assert cli("explore", "--run", run.path, "--no-open", "--plan", plan).code == 0
    page = explore(None, path=run.path / "explorer.html")
    wasteful, peaky = page.locator("#own-plans li").all_inner_texts()
    assert "more vehicle-hours" in peaky
    assert "19.0 vehicle-hours fewer" in wasteful
