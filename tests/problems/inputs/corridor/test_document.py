import pytest

from problems.domain.corridor import Speeds
from problems.domain.plan import Line
from problems.domain.settings import OF_A_DAY, SETTINGS

SPEED = "[speed]\nkmh = 20\n"
LINE = SPEED + "[[baseline]]\n"


@pytest.mark.parametrize("setting", SETTINGS[1:], ids=lambda setting: setting.name)
def test_each_setting_is_a_key_in_one_place(setting, read, refusal):
    value = {"switch": True, "headways": (7,)}.get(setting.metadata["kind"], 7)
    key = f"{setting.name} = {'true' if value is True else 7}\n"
    priced = "cost_per_vehicle_km = 1" * (setting.name == "max_cost")
    today = LINE + 'stops = "1-3"\nvehicles = 7'
    today += '\n[[period]]\nname = "AM"\nfrom = "7:00"\nto = "8:00"' * (setting.name in OF_A_DAY)
    top, limits = {"top": key + priced, "rest": today}, {"top": priced, "rest": key + today}
    right, wrong = (limits, top) if setting.metadata["limit"] else (top, limits)
    assert getattr(read(**right).settings, setting.name) == value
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


def test_format_1_names_the_keys_that_it_lacks(read):
    rest = f'nested = true\n{LINE}stops = "1-3/1,3"\nvehicles = 2'
    (notice,) = read(top="format = 1\nbaseline_vehicles = 2", rest=rest).notices
    assert "no baseline_vehicles or nested or stops by direction. Set format = 2" in notice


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
        ({"rest": LINE + 'stops = "1-3/"'}, "number 1: the line runs one way"),
        ({"rest": LINE + 'stops = "/1-3"\nvehicles = 2\nfrequency = 4'}, "baseline_vehicles, at"),
        ({"rest": LINE + 'stops = "1-3/1,2"\nvehicles = 2'}, "must have the same ends"),
        ({"rest": LINE + "stops = [[1, 2, 3], [1, 3]]\nvehicles = 2"}, '"1,4-6/1,6"'),
        ({"rest": LINE + 'stops = "1-3"\nheadway = 5'}, "frequency = 12"),
        ({"top": "baseline_vehicles = 4"}, "Add them as [[baseline]]"),
        ({"top": "baseline_vehicles = 4.5"}, "baseline_vehicles must be a whole number"),
        ({"top": "format = 0\nbaseline = [1]"}, "Write format = 1"),
        ({"rest": "max_cost = 900"}, "max_cost needs a cost"),
        ({"rest": 'max_vehicle_km = "today"'}, 'or "baseline"'),
        ({"rest": 'nested = "yes"'}, "nested must be true or false"),
        ({"rest": "nested = True"}, "in small letters"),
        ({"rest": "min_stops = 1"}, "min_stops must be 2 or more"),
        ({"rest": "headways = 5,10"}, "headways = [5, 7.5, 10]"),
        ({"rest": "headways = clock"}, 'headways = "clock"'),
        ({"rest": 'headways = ["5min"]'}, "Each of headways must be a number"),
        ({"rest": "headway = 5"}, "Did you mean headways?"),
    ],
)
def test_faults_are_explained(parts, message, refusal):
    said = refusal(**parts)
    assert message in said
    assert "corridor.toml" in said
