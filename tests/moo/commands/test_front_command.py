import csv
import json
import math
import re
import shlex
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import moo
from moo.api import data_of
from moo.reports.summary import summary
from tests.corridors import even_corridor, write_corridor
from tests.moo.changed_runs import changed

pytestmark = pytest.mark.usefixtures("brief_search")

QUICK = ("--gens", 2, "--pop", 8)


def highlights(text):
    """The summary's table: by label, six figures and a plan."""
    rows = [re.split(r" {2,}", line) for line in text.splitlines() if not line.startswith(" ")]
    return {row[0]: row[1:] for row in rows if len(row) == 8}


def document(folder):
    return json.loads((Path(folder) / "run.json").read_text(encoding="utf-8"))


def test_the_summary_of_brt_abc_fits_a_screen_and_says_what_matters(brt_run):
    lines = summary(data_of(brt_run))
    text, rows = "\n".join(lines), highlights("\n".join(lines))
    assert len(lines) <= 24
    assert "BRT-ABC, model thesis: 648 plans on the front" in text
    assert rows["baseline"][:6] == ["19231.41", "1.6695", "76", "1,419.0", "537", "0.000"]
    assert rows["pick at 0.7,0.2,0.1"][5:] == ["0.425", "1-23x42 1,6,9,15,17,23x34"]
    assert rows["least travel time"][0] == f"{brt_run.front.travel_time.min():.2f}"
    assert rows["least deviation"][1] == f"{brt_run.front.deviation.min():.4f}"
    assert rows["fewest vehicles"][6] == "1-23x18"
    assert rows["beats the baseline"][2] == "66"
    for words in ("takes 66 vehicles", "capacity not checked", "needs 83 vehicles", "not proven"):
        assert words in text


def test_each_plan_in_the_summary_pastes_into_evaluate(cli, brt_run):
    rows = highlights("\n".join(summary(data_of(brt_run))))
    assert len(rows) == 6
    for *shown, plan in rows.values():
        got = cli("evaluate", "--run", brt_run.path, "--json", *plan.split()).json
        assert shown == [
            f"{got['travel_time']:.2f}",
            f"{got['deviation']:.4f}",
            str(got["vehicles"]),
            f"{got['vehicle_km']:,.1f}",
            f"{math.ceil(got['peak_load']):,}",
            f"{got['score']:z.3f}",
        ]


def test_it_writes_a_run_and_the_next_command_gives_the_plan_shown(cli, corridor_folder):
    done = cli(
        "front", "--corridor", corridor_folder(), *QUICK, "--weights", "1,1,1", "--out", "my run"
    )
    assert done.code == 0
    files = sorted(path.name for path in Path("my run").iterdir())
    assert files == ["explorer.html", "fewer-lines.csv", "front.csv", "run.json"]
    assert "Searching" in done.err and "Searching" not in done.out
    program, *words = shlex.split(done.out.splitlines()[-1].removeprefix("Next: "))
    assert program == "moo"
    shown = highlights(done.out)["pick at 0.3333,0.3333,0.3333"]
    assert cli(*words, "--json").json["plan"] == shown[-1]


def test_front_csv_is_sorted_and_at_full_precision(brt_run):
    with (brt_run.path / "front.csv").open(newline="") as file:
        header, *rows = csv.reader(file)
    assert header[7:] == ["vehicle_km"]
    assert ",".join(header[:7]) == "id,travel_time,deviation,vehicles,line_count,plan,peak_load"
    order = [(int(row[3]), float(row[1])) for row in rows]
    assert order == sorted(order)
    assert [float(row[2]) for row in rows] == brt_run.front.deviation.tolist()


def test_the_default_corridor_is_the_one_in_the_folder(cli, commuter, tmp_path):
    write_corridor(commuter, tmp_path)
    assert "Commuter, model strategies" in cli("front", *QUICK).out


def test_flags_win_over_the_file_and_stay_with_the_run(cli, corridor_folder):
    flags = ["--model", "thesis", "--fleet", 9, "--demand-scale", 0.5, "--max-load", 400]
    done = cli("front", "--corridor", corridor_folder(), *QUICK, "--seed", 7, *flags)
    assert "Commuter, model thesis, demand_scale 0.5" in done.out
    assert "max_load 400." in done.out and "capacity not checked" not in done.out
    saved = document("results/0001")
    assert (saved["format"], saved["search"]["seed"]) == (1, 7)
    assert saved["versions"]["pymoo"]
    run = moo.load_run()
    assert (run.front.vehicles.max(), run.corridor.settings.demand_scale) == (9, 0.5)


def test_rules_are_stated_and_hold_for_plans_evaluated_later(cli, corridor_folder):
    rules = ["--require", "1-6", "--require-express", 3, "--must-serve", "S3"]
    done = cli("front", "--corridor", corridor_folder(), *QUICK, *rules)
    assert "runs line 1-6, has a line of at most 3 stops and never skips station 3" in done.out
    later = cli("evaluate", "--run", "results/0001", "--json", "1-6x9").json
    assert later["violations"] == ["no line has 3 stops or fewer"]


def test_the_operators_rules_give_the_known_front_and_pick(cli):
    rules = ["--require", "1-23", "--require-express", 8]
    assert "142 plans" in cli("front", "--model", "thesis-code", "--gens", 20, *rules).out
    picked = cli("pick", "--json").json
    assert (round(picked["score"], 2), picked["lines"][1]["stops"]) == (0.68, [1, 23])
    thesis = cli("evaluate", "--run", "results/0001", "--json", "1-23x58", "1,8,11,15,23x18").json
    assert (round(thesis["score"], 2), thesis["feasible"]) == (0.53, True)


def test_every_plan_keeps_a_load_limit_that_the_baseline_breaks(cli):
    done = cli("front", "--demand-scale", 0.3, "--max-load", 150, "--gens", 5)
    assert "the limit is 150, which the baseline breaks" in done.out
    run = moo.load_run()
    loads = [moo.evaluate(plan, run).peak_load for plan in run.front.plan]
    assert loads == pytest.approx(run.front.peak_load.tolist()) and 149 < max(loads) <= 150


@pytest.mark.slow
def test_the_other_methods_say_how_far_to_trust_them(cli, corridor_folder):
    exact = cli("front", "--corridor", corridor_folder(), "--method", "exact", "--gens", 5)
    assert "proven for up to 2 lines" in exact.out and "max_lines is 3" in exact.out
    assert "--gens has no effect" in exact.err
    starts = cli("front", "--corridor", "corridor", "--method", "multistart", "--starts", 50)
    assert re.search(r"\d+ of 50 starts \(.*%\) ended feasible", starts.out)


@pytest.mark.parametrize(
    ("settings", "advice"),
    [
        ({}, "Try --model strategies"),
        ({"fleet": 2, "min_frequency": 3}, "no room for a second"),
        ({"max_lines": 1}, None),
    ],
)
def test_a_front_of_the_all_stop_line_alone_says_why(settings, advice):
    text = "\n".join(summary(data_of(moo.front(even_corridor(4, **settings), gens=2, pop=8))))
    assert ("only the all-stop line" in text) == (advice is not None)
    assert advice is None or advice in text


def test_a_front_with_an_express_gets_no_such_advice(small_run):
    assert "only the all-stop line" not in "\n".join(summary(data_of(small_run)))


def test_the_summary_says_whether_the_front_was_still_improving(small_run):
    for improving, words in ((True, "was still improving"), (False, "no longer improving")):
        run = changed(
            small_run, outcome=replace(data_of(small_run).outcome, still_improving=improving)
        )
        assert words in "\n".join(summary(data_of(run)))


def test_an_exact_search_that_was_cut_short_claims_no_proof(cli):
    done = cli("front", "--method", "exact", "--time-limit", 1e-6)
    assert "cut short" in done.out and "not proven" in done.out and "is proven" not in done.out


def test_a_time_limit_keeps_the_front_and_says_it_was_cut_short(cli, corridor_folder):
    done = cli("front", "--corridor", corridor_folder(), "--gens", 10**8, "--time-limit", 0.3)
    assert done.code == 0 and "cut short by the time limit" in done.out
    assert document("results/0001")["outcome"]["stopped_by"] == "time limit"
    assert "cut short by the time limit" in cli("pick").err


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_keeps_the_front(cli, corridor_folder, small_run):
    words = ["front", "--corridor", corridor_folder(), "--gens", "100000000"]
    with subprocess.Popen(
        [sys.executable, "-m", "moo", *words],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            assert any(line.startswith("Searching") for line in process.stderr)
            process.send_signal(signal.SIGINT)
            out, err = process.communicate(timeout=300)
        finally:
            process.kill()
    assert process.returncode == 0 and "Traceback" not in err
    assert "cut short by an interruption" in out and "no longer improving" not in out
    assert document("results/0001")["outcome"]["stopped_by"] == "interrupt"
    assert cli("pick", "--json").json["feasible"]


def test_a_second_ctrl_c_abandons_the_search(cli, corridor_folder, monkeypatch):
    def impatient(*_):
        signal.raise_signal(signal.SIGINT)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr("moo.reports.progress._Bars.step", impatient)
    done = cli("front", "--corridor", corridor_folder(), *QUICK)
    assert (done.code, done.out, done.err) == (130, "", "Interrupted.\n")
    assert not Path("results").exists()


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--fleet", 10], ["fleet", "18"]),
        (["--max-load", 150], ["150", "fleet"]),
        (["--max-station-buses", 2], ["max_station_buses"]),
    ],
)
def test_no_plan_exits_with_1_names_the_limit_and_writes_nothing(cli, tmp_path, flags, words):
    done = cli("front", *QUICK, *flags)
    assert (done.code, done.out) == (1, "")
    assert all(word in done.err for word in words), done.err
    assert not any(tmp_path.iterdir())
