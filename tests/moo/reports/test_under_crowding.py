"""Reports under `crowding`, as a planner reads them."""

import re
from dataclasses import replace

import pytest

import moo
from moo.api import data_of
from moo.reports.breakdown import breakdown
from moo.reports.loads import load_beside
from moo.reports.plan_report import plan_report
from moo.reports.summary import summary
from tests.corridors import write_corridor
from tests.moo.exports.days import day_of
from tests.moo.typed_runs import TIMETABLE, typed_run, with_baseline

PLAN = "1-6x8 1,6x6"
EASED = "so it is scored at unlimited capacity"


@pytest.fixture
def crowded(commuter):
    return commuter.with_settings(
        model="crowding", capacity=70, boarding_s=2.5, alighting_s=0.5, stop_s=25
    )


@pytest.fixture
def day(crowded):
    return day_of(crowded, ("AM", 7, 9), ("Noon", 9, 12))


def report(plan, corridor, detail=False, **options):
    return "\n".join(plan_report(moo.evaluate(plan, corridor, **options), bool(plan), detail))


def test_a_plan_has_its_waits_dwell_saturation_and_convergence(crowded):
    plan, text = moo.evaluate(PLAN, crowded), report(PLAN, crowded)
    assert f"add {plan.crowding.added_wait:.1f} passenger-hours of waiting an hour" in text
    assert "most at S1, up" in text and "the limit is 68.6 (98% of capacity)" in text
    assert f"Warning: saturation is {plan.saturation:.2f} at S1, up" in text
    assert re.search(rf"headroom +{plan.headroom:.0%}: ", text)
    local = plan.lines[0]
    assert f"{local.cycle_min:.1f} min ({local.empty_cycle_min:.1f} without riders)" in text
    assert re.search(rf"3  S3 +{local.dwell_up_s[2]:.0f} / +{local.dwell_down_s[2]:.0f} +- /", text)


def test_a_days_added_wait_is_summed(day):
    plan, text = moo.evaluate("1-6x14,14", day), report("1-6x14,14", day)
    hourly = plan.periods[0].crowding.added_wait
    assert f"add {5 * hourly:.1f} passenger-hours of waiting a day" in text
    assert text.count("By station in") == 1
    assert report("1-6x14,14", day, detail=True).count("By station in") == 2


def test_an_overloaded_plan_says_why_it_has_no_score(crowded):
    text = report("1-6x6", crowded)
    assert "none, since its riders do not fit in buses of 70 places" in text
    assert "if all got on" in text and "By station" not in text


def test_a_plan_that_has_not_settled_is_not_called_overloaded(crowded):
    plan = replace(moo.evaluate(PLAN, crowded), breaks_down=True, travel_time=None)
    assert "have not settled" in breakdown(plan)


def test_a_line_that_never_gets_away_has_no_headway_or_load(crowded, day):
    alone, beside = report("1-6x1", crowded), report(PLAN, crowded, against="1-6x1")
    of_day = report("1-6x14,1", day)
    assert "would take all the time of the buses on L1" in alone
    assert "1 vehicle, too few for its riders' boarding" in alone
    assert "none, since in Noon getting on and off" in of_day
    for text in (alone, beside, of_day):
        assert re.search(r"vehicle-km \(.* none", text)
        assert not re.search(r"\d{5}|\d\d,\d{3}", text)


def test_an_eased_baseline_is_named_beside_its_figures(cli, crowded, tmp_path):
    corridor = with_baseline(crowded, "1-6x6")
    folder, run = write_corridor(corridor, tmp_path / "c"), typed_run(corridor, PLAN).save()
    for words in (("check",), ("evaluate",), ("evaluate", PLAN, "--against", "1-6x14")):
        done = cli(*words, "--corridor", folder)
        assert (done.out.count(EASED), done.err.count(EASED)) == (1, 0)
    assert EASED in cli("pick").out and EASED in cli("export").err
    assert "\n".join(summary(data_of(run))).count(EASED) == 1
    assert "next to no waiting" not in report(None, corridor)
    with pytest.raises(moo.NoPlanError, match="unlimited capacity"):
        run.pick(beats_baseline=True)


def test_check_says_that_stop_s_replaces_dwell_s(cli, crowded, tmp_path):
    folder = write_corridor(crowded, tmp_path / "c")
    assert "dwell_s is not used" in cli("check", "--corridor", folder).out
    write_corridor(crowded.with_settings(model="strategies"), folder)
    text = cli("check", "--corridor", folder).out
    assert "dwell_s is not used" not in text and "the limit is 70 (capacity)" in text


def test_many_lines_go_in_several_tables(crowded):
    corridor = with_baseline(crowded, TIMETABLE, capacity=400)
    assert "By station" not in report(None, corridor)
    tables = report(None, corridor, detail=True).partition("By station")[2]
    assert re.findall(r"L\d", tables) == [f"L{number}" for number in range(1, 7)]
    assert tables.count(" S6 ") == 2 and max(map(len, tables.splitlines())) <= 100


@pytest.mark.parametrize(
    ("load", "limit", "text"),
    [(156.31, 156.8, "156.4"), (156.85, 156.8, "157"), (155.2, 156.8, "156"), (79.5, 80, "80")],
)
def test_a_load_within_its_limit_is_not_shown_above_it(load, limit, text):
    assert load_beside(load, limit) == text
