"""The keys of `crowding` in corridor.toml, and what is said of their faults."""

from dataclasses import replace

import pytest

from problems.domain.errors import InputError
from problems.domain.plan import parse_plan
from problems.domain.settings import OF_CROWDING
from problems.inputs.corridor import read_corridor
from problems.inputs.corridor.doubts import doubts
from tests.corridors import even_corridor, write_corridor


@pytest.fixture
def read(tmp_path):
    def read(top="", limits="", model="strategies"):
        toml = write_corridor(even_corridor(3, model="thesis"), tmp_path) / "corridor.toml"
        text = toml.read_text().replace('"thesis"', f'"{model}"')
        toml.write_text(top + "\n" + text.replace("[limits]", f"[limits]\n{limits}"))
        return read_corridor(toml)

    return read


@pytest.mark.parametrize("name", [setting.name for setting in OF_CROWDING])
def test_each_key_is_read_under_format_1_with_a_notice(read, name):
    corridor = read(f"format = 1\n{name} = 3")
    assert getattr(corridor.settings, name) == 3
    assert any(f"has no {name}. Set format = 2" in notice for notice in corridor.notices)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"limits": "capacity = 90"}, "belongs at the top.*The limit on riders is max_load"),
        ({"top": "max_load = 90"}, r"belongs under \[limits\].*places on a vehicle are capacity"),
        ({"limits": "boarding_s = 2"}, "belongs at the top"),
        ({"top": "bus_capacity = 90"}, "Did you mean capacity"),
        ({"top": "boarding = 2"}, "Did you mean boarding_s"),
        ({"top": 'capacity = "90"'}, "capacity must be a number above 0"),
        ({"top": "stop_s = -1"}, "stop_s must be a number of 0 or more"),
        ({"top": "boarding_s = 0,75"}, "decimal point"),
        ({"model": "crowding"}, r"needs capacity.*as in capacity = 90\.$"),
        ({"model": "crowding", "limits": "max_load = 90"}, "max_load is only a limit"),
    ],
)
def test_a_fault_is_explained(read, keys, words):
    with pytest.raises(InputError, match=words):
        read(**keys)


def test_a_whole_stops_time_given_for_each_rider_is_doubted(read):
    assert read("boarding_s = 3").notices == ()
    assert "Check boarding_s: it is 30 s for each rider" in read("boarding_s = 30").notices[0]


def test_the_vehicles_that_boarding_takes_count_towards_baseline_vehicles():
    # The line takes 3 vehicles without riders, and their boarding takes 5 more.
    corridor = even_corridor(3, trips={(1, 3): 6000}, capacity=900, boarding_s=3)
    today = replace(corridor, baseline=parse_plan("1-3@10", 3)).with_settings(baseline_vehicles=8)
    assert "Check baseline_vehicles" in doubts(today)[0]
    assert doubts(today.with_settings(model="crowding")) == []
