import pytest

from problems.domain.corridor import Speeds
from problems.domain.plan import Line
from problems.domain.settings import SETTINGS

SPEED = "[speed]\nkmh = 20\n"
LINE = SPEED + "[[baseline]]\n"


@pytest.mark.parametrize("setting", SETTINGS[1:], ids=lambda setting: setting.name)
def test_each_setting_is_a_key_in_one_place(setting, read, refusal):
    key = f"{setting.name} = 7\n"
    top, limits = {"top": key}, {"rest": key + SPEED}
    right, wrong = (limits, top) if setting.metadata["limit"] else (top, limits)
    assert getattr(read(**right).settings, setting.name) == 7
    assert f"{setting.name} is in the wrong place" in refusal(**wrong)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings(encoding, write, read):
    text = (write(top='name = "São João"') / "corridor.toml").read_text("utf-8")
    assert read(toml=text.replace("\n", "\r\n").encode(encoding)).name == "São João"


def test_one_speed(read):
    corridor = read()
    assert (corridor.speeds, corridor.notices) == (Speeds((20, 20), 20), ())


def test_speeds_by_stops_are_completed_with_a_notice(read):
    corridor = read(rest="[speed.by_stops]\n2 = 30\n4 = 20")
    assert corridor.speeds == Speeds((30, 25), 27.5)
    assert "3 stops are fitted" in corridor.notices[0]


def test_baseline(read):
    lines = 'stops = [1, 3]\nfrequency = 6\n[[baseline]]\nname = "All"\nstops = "1-3"\nvehicles = 4'
    assert read(rest=LINE + lines).baseline == (
        Line((1, 2, 3), 4, None, "All"),
        Line((1, 3), None, 6),
    )


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"top": "wait_facter = 1"}, "Did you mean wait_factor?"),
        ({"top": "max_line = 1"}, "max_lines, which belongs under [limits]"),
        ({"top": "zzz = 1"}, "The keys there are"),
        ({"top": "format = 3\nnew_key = 1"}, "Upgrade moo"),
        ({"top": "format = true"}, "Write format = 1"),
        ({"top": "name = 5"}, "name cannot be 5"),
        ({"top": "demand_scale = nan"}, "demand_scale must be a number above 0"),
        ({"top": 'demand_scale = "2"'}, "demand_scale must be a number above 0"),
        ({"top": "demand_scale = 1,5"}, "decimal point"),
        ({"top": "name = “A”"}, "straight quotes"),
        ({"toml": ""}, "model is missing"),
        ({"toml": 'modle = "thesis"'}, "Did you mean model?"),
        ({"toml": 'model="x"\nstations="s"\ndemand="d"\n[limits]'}, "fleet is missing under"),
        ({"toml": 'model="x"\nstations="s"\ndemand="d"\nlimits.fleet=1'}, "model must be one of"),
        ({"rest": ""}, "no running times"),
        ({"rest": "[speed]"}, "gives no speed"),
        ({"rest": "[speed]\nkmh = 0"}, "kmh under [speed] must be"),
        ({"rest": SPEED + "by_stops = {2 = 20}"}, "both kmh and by_stops"),
        ({"rest": "[speed.by_stops]\n1 = 20"}, "2 or more"),
        ({"rest": "[speed.by_stops]\n2 = inf"}, "the speed for 2 stops"),
        ({"rest": "[speed.by_stops]\n2 = 20\nreference_kmh = 20"}, "belongs under [speed]"),
        ({"rest": SPEED + '[baseline]\nstops = "1-3"'}, "double brackets"),
        ({"rest": LINE + "vehicles = 3"}, "stops is missing under [[baseline]] number 1"),
        ({"rest": LINE + 'stops = "1-3"'}, "no service"),
        ({"rest": LINE + 'stops = "1-4"\nvehicles = 3'}, "number 1: There is no station 4"),
        ({"rest": LINE + 'stops = "1-3"\nvehicles = 2.5'}, "whole number"),
        ({"rest": LINE + "stops = 1.3\nvehicles = 2"}, "stops cannot be 1.3"),
        ({"rest": SPEED + '[[baseline]]\nstops = "1-3"\nvehicles = 2\n' * 2}, "given twice"),
    ],
)
def test_faults_are_explained(parts, message, refusal):
    said = refusal(**parts)
    assert message in said
    assert "corridor.toml" in said
