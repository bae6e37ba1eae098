import re
from pathlib import Path

import pytest

from problems.domain.settings import SETTINGS
from problems.inputs.corridor.document import PERIOD_KEYS
from problems.inputs.corridor.sections import EXAMPLES, TIME_EXAMPLES
from problems.inputs.corridor.stations import LAYOUT

PAGE = (Path(__file__).parents[4] / "docs" / "corridor-format.md").read_text("utf-8")


def test_the_examples_read(read):
    toml, stations, pairs, records, matrix, counts, keys, own, window, day = re.findall(
        r"```\w+\n(.*?)```", PAGE, re.DOTALL
    )
    assert read(toml=toml, stations=stations, demand=pairs).demand.sum() == 570
    assert read(toml=toml, stations=stations, demand=counts).demand.sum() == pytest.approx(620)
    assert read(toml=toml, stations=stations, demand=matrix).trips[0][2] == 420
    assert read(toml=toml, stations=stations, demand=records).demand.sum() == 3
    toml = toml.replace('demand = "demand.csv"', "")
    assert read(toml=toml + keys, stations=stations, demand=own).demand.sum() == 500
    assert read(toml=toml + window, stations=stations, demand=records).demand.sum() == 1
    labelled = "period,origin,destination,trips\nAM,Harbour,Market,8\nNight,Market,Harbour,11"
    day = read(toml=f'demand = "demand.csv"\n{toml}{day}', stations=stations, demand=labelled)
    assert [period.demand.sum() for period in day.by_period] == [4, 2]


def test_every_setting_and_column_is_described():
    keys = [*EXAMPLES, *(f"time.{key}" for key in TIME_EXAMPLES), "vehicle", "encoding"]
    keys += PERIOD_KEYS
    for name in [*(setting.name for setting in SETTINGS), *LAYOUT.columns, *keys]:
        assert f"`{name}`" in PAGE
