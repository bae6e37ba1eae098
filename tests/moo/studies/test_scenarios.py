"""Observed and named scenarios."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import moo
from tests.corridors import even_corridor, with_baseline, write_corridor
from tests.days import tidal_day
from tests.moo.studied import FIGURES, dated, rows_of, short_run
from tests.moo.typed_runs import typed_run

pytestmark = pytest.mark.usefixtures("brief_search")
DATES = {"2025-08-01": 1, "2025-08-04": 1.25, "2025-08-05": 0.75}


def assert_rows(rows, corridor_of):
    for row in rows:
        plan = moo.evaluate(row["plan"], corridor_of[row["scenario"]])
        wanted = [getattr(plan, name) for name in FIGURES]
        assert [float(row[name]) for name in FIGURES] == pytest.approx(wanted, rel=1e-9)


def test_each_date_is_a_scenario_under_the_runs_own_flags(cli, commuter, tmp_path):
    toml, flags = dated(commuter, tmp_path / "c", DATES), {"demand_hours": 2, "wait_factor": 0.6}
    run = short_run(toml, **flags).save()
    done = cli("study", "--corridor", toml, "--each", "Date", "--plans", 5)
    assert "3 scenarios (by Date)" in done.out and "wait_factor 0.6, not 1" in done.err
    rows = rows_of(run.path / "studies/0001")
    assert [*dict.fromkeys(row["scenario"] for row in rows)] == [*DATES]
    tomls = {date: dated(commuter, tmp_path / date, DATES, date) for date in DATES}
    assert_rows(rows, {date: moo.read_corridor(toml, **flags) for date, toml in tomls.items()})
    shutil.rmtree(toml.parent)
    assert "2025-08-04" in cli("pick", "--robust").out


def test_hours_that_cover_several_dates_never_pass_in_silence(commuter, tmp_path):
    toml = dated(commuter.with_settings(demand_hours=3), tmp_path, DATES)
    one = toml.read_text()
    toml.write_text(one.replace(', filter.date = "2025-08-01"', ""))
    with pytest.raises(moo.InputError, match="all 3 values of date together"):
        moo.study(typed_run(moo.read_corridor(toml), "1-6x9"), corridor=toml, each="date")
    toml.write_text(one.replace('"2025-08-01"', '["2025-08-04", "2025-08-05"]'))
    run = typed_run(moo.read_corridor(toml), "1-6x9")
    picked = run.pick(robust=True, study=moo.study(run, corridor=toml, each="date"))
    assert any("In the study: The scenarios have 0.5 times" in each for each in picked.notices)


def test_the_hardest_days_are_the_fullest(cli, run, tight, tmp_path):
    toml = dated(tight, tmp_path / "c", {"a": 0.3, "b": 0.6, "c": 0.1, "d": 0.7, "e": 0.5})
    out = cli("study", "--run", run.path, "--corridor", toml, "--each", "date").out
    assert [line[0] for line in out.split("hardest scenarios")[1].splitlines()[1:5]] == [*"dbea"]


def test_notes_say_what_a_request_does_not_do(cli, run, tight, tmp_path):
    other = write_corridor(with_baseline(tight, "1-6x7"), tmp_path / "other")
    done = cli(
        "study", "--run", run.path, "--scenario", other, "--vary", "demand=1.2", "--plans", 1
    )
    assert "its own baseline, 1-6x7." in done.err and "--vary adds 100 scenarios" in done.err
    assert "--each needs --corridor" in cli("study", "--run", run.path, "--each", "date").refusal


DAY = """
[[period]]
name = "AM"
from = "07:00"
to = "09:00"
filter.part = "am"
[[period]]
name = "PM"
from = "16:00"
to = "19:00"
demand = { file = "pm.csv", filter.date = "a" }
[[period]]
name = "Night"
from = "20:00"
to = "22:00"
demand = "night.csv"
"""


@pytest.fixture
def day_files(tmp_path):
    def write(date):
        folder = write_corridor(even_corridor(3), tmp_path / date)
        pairs = "origin,destination,trips"
        (folder / "demand.csv").write_text(
            f"date,part,{pairs}\na,am,S1,S3,50\nb,am,S1,S2,70\nb,noon,S1,S2,900\n"
        )
        (folder / "pm.csv").write_text(f"date,{pairs}\na,S3,S1,40\nb,S3,S2,60\n")
        (folder / "night.csv").write_text(f"{pairs}\nS3,S1,5\n")
        toml = folder / "corridor.toml"
        text = toml.read_text().replace("demand_hours = 1.0\n", "") + DAY
        text = text.replace('"demand.csv"', '{ file = "demand.csv", filter.date = "a" }')
        toml.write_text(text.replace('date = "a"', f'date = "{date}"'))
        return toml

    return write


def test_a_day_takes_each_date_from_every_table_that_has_one(day_files, tmp_path):
    tomls = {date: day_files(date) for date in "ab"}
    study = moo.study(
        short_run(tomls["a"]), corridor=tomls["a"], each="date", plans=3, out=tmp_path / "s"
    )
    assert {row["scenario"] for row in rows_of(study.path)} == {"a", "b"}
    assert_rows(rows_of(study.path), tomls)
    assert any("night.csv has no column date" in n for n in study.to_dict()["notices"])
    hour = short_run(tomls["a"], period="PM")
    study = moo.study(hour, corridor=tomls["a"], each="date", plans=3, out=tmp_path / "t")
    assert_rows(
        rows_of(study.path), {k: moo.read_corridor(v, period="PM") for k, v in tomls.items()}
    )
    with pytest.raises(moo.InputError, match="periods take their rows by part"):
        moo.study(hour, corridor=tomls["a"], each="part")


def test_journeys_by_date_cover_one_days_window_each(tmp_path):
    folder = write_corridor(even_corridor(3), tmp_path)
    taps = [f"2025-08-0{day},0{hour}:30,S1,S3" for day in (4, 5, 5, 5) for hour in (7, 8)]
    (folder / "demand.csv").write_text("\n".join(["day,time,origin,destination", *taps]))
    toml = folder / "corridor.toml"
    text = (
        toml.read_text().replace("demand_hours = 1.0\n", "").replace('demand = "demand.csv"\n', "")
    )
    toml.write_text(
        text + '[demand]\nfile = "demand.csv"\none_trip_per_row = true\ntime = { column = "time", '
        'date_column = "day", from = "07:00", to = "09:00", dates = ["2025-08-04", "2025-08-05"] }'
    )
    run = typed_run(moo.read_corridor(toml), "1-3x4")
    loads = moo.study(run, corridor=toml, each="day").outcomes.query("plan != 'baseline'").peak_load
    assert (loads / run.pick().peak_load).tolist() == pytest.approx([0.5, 1.5])


def test_names_stay_text_and_totals_are_no_scenario(cli, commuter, tmp_path):
    toml = dated(
        commuter, tmp_path / "c", {"a": 1, "=1+1": 1, "-2": 1, 'x,"y"\u202e': 1, "Total": 4}
    )
    run = typed_run(moo.read_corridor(toml), "1-6x9").save()
    done = cli("study", "--corridor", toml, "--each", "date")
    names = [*dict.fromkeys(row["scenario"] for row in rows_of(run.path / "studies/0001"))]
    assert names[:3] == ["a", "'=1+1", "-2"] and len(names) == 4
    assert "\u202e" not in done.out + done.err and "are totals" in done.err
    assert cli("pick", "--robust", "--json").json["robustness"]["scenarios"] == 4


def test_a_named_scenario_is_its_own_corridor(cli, run, tight, tmp_path):
    grown = replace(tight.with_settings(demand_scale=1.1, model="thesis"), name="2035")
    unlimited = replace(tight, settings=replace(tight.settings, max_load=None, demand_scale=3))
    folders = [write_corridor(each, tmp_path / each.name) for each in (grown, unlimited)]
    done = cli(
        "study", "--run", run.path, *(w for f in folders for w in ("--scenario", f)), "--plans", 4
    )
    assert "model thesis, not strategies; demand_scale 1.1, not 1" in done.err
    assert "takes the run's: max_load 75" in done.err
    rows = rows_of(run.path / "studies/0001")
    assert_rows(rows, {"2035": grown, "Commuter": unlimited})
    assert {row["holds"] for row in rows if row["scenario"] == "Commuter"} == {"false"}


def test_sources_combine_and_names_stay_apart(run, tight):
    outcomes = moo.study(run, scenario=[tight, tight], scenarios=2, plans=1).outcomes
    assert [*outcomes.scenario.unique()] == ["Commuter", "Commuter (2)", "sample 1", "sample 2"]


def test_a_scenario_must_have_the_runs_stations_and_periods(run, tight):
    turned = replace(
        tight, stations=tuple(replace(s, name=f"S{7 - n}") for n, s in enumerate(tight.stations, 1))
    )
    for other, words in (
        (even_corridor(5), "it has 5, and the run has 6"),
        (turned, "its station 1 is S6, and not S1"),
        (tidal_day(tight), "other periods"),
    ):
        with pytest.raises(moo.InputError, match=words):
            moo.study(run, scenario=other)
    assert not (run.path / "studies").exists()


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (
            ["--each", "day"],
            "no column 'day' beside its stations and riders. Give --each one of 'date'",
        ),
        (["--each", "origin"], "no column 'origin'"),
        ([], "--corridor needs --each"),
    ],
)
def test_a_column_must_divide_the_table(cli, run, tight, tmp_path, flags, words):
    toml = dated(tight, tmp_path / "c", DATES)
    assert words in cli("study", "--run", run.path, "--corridor", toml, *flags).refusal


@pytest.mark.slow
def test_twelve_real_mornings(cli, shared_data, tmp_path):
    folder = shutil.copytree(
        shared_data / "corridors/purple-day", tmp_path / "purple", copy_function=shutil.copyfile
    )
    folder.chmod(0o755)
    toml = folder / "mornings.toml"
    run = short_run(toml, max_lines=2).save()
    assert (
        cli("study", "--corridor", toml, "--each", "date", "--plans", 15, "--json").json[
            "scenarios"
        ]
        == 12
    )
    rows, corridors = rows_of(run.path / "studies/0001"), {}
    for date in {row["scenario"] for row in rows}:
        Path(folder, "one.toml").write_text(toml.read_text().replace("2025-08-06", date))
        corridors[date] = moo.read_corridor(folder / "one.toml")
    assert len(corridors) == 12 and len(rows) == 12 * 16
    assert_rows(rows, corridors)
