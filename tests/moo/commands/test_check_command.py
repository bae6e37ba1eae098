import pytest

BLANKS = [
    "origin,destination,trips\n",
    "station,direction,boardings,alightings\nA,up,,\nB,up,,\nB,down,,\nA,down,,\n",
    ",A,B\nA,,\nB,,\n",
]


@pytest.fixture
def two_stations(tmp_path):
    def write(demand):
        (tmp_path / "corridor.toml").write_text(
            'model = "thesis"\nstations = "s.csv"\ndemand = "d.csv"\ndemand_hours = 2\n'
            "[limits]\nfleet = 4\n[speed]\nkmh = 20\n"
        )
        (tmp_path / "s.csv").write_text("station,km,dwell_s\nA,1,0\nB,6,0\n")
        (tmp_path / "d.csv").write_text(demand)

    return write


def test_the_known_figures_of_brt_abc(cli):
    got = cli("check", "--json").json
    assert (got["corridor"], len(got["stations"]), got["length_km"]) == ("BRT-ABC", 23, 16.5)
    assert got["trips"] == pytest.approx(42231.57, abs=0.01)
    pair, segment = got["busiest_pairs"][0], got["busiest_segment"]
    assert (pair["from_stop"], pair["to_stop"], round(pair["riders"], 2)) == (1, 23, 3573.19)
    assert (segment["from_stop"], segment["to_stop"], round(segment["riders"])) == (5, 6, 15048)
    assert got["baseline"]["travel_time"] == pytest.approx(19231.41, abs=0.01)
    assert (got["baseline"]["vehicles"], got["obstacles"]) == (76, [])
    out = cli("check").out
    for text in ("23 stations over 16.5 km", "42,231.6 trips", "19231.41", "needs 83", "Ready"):
        assert text in out


def test_riders_are_by_the_hour_and_flags_win(cli, two_stations):
    two_stations("origin,destination,trips\nA,B,10\nB,A,30\nB,B,5")
    got = cli("check", "--json").json
    assert [got[key] for key in ("table_trips", "trips_up", "trips_down")] == [40, 5, 15]
    assert (got["busiest_segment"]["from_station"], got["busiest_segment"]["riders"]) == ("B", 15)
    assert "5 trips from a station to itself are dropped" in got["notices"][0]
    assert cli("check", "--json", "--demand-hours", 4).json["trips"] == 10


@pytest.mark.parametrize("blank", BLANKS)
def test_a_blank_demand_table_leaves_the_rest_to_see(cli, two_stations, blank):
    two_stations(blank)
    got = cli("check", "--json").json
    assert (got["trips"], got["busiest_segment"], got["baseline"]["travel_time"]) == (0, None, None)
    assert got["baseline"]["lines"][0]["cycle_min"] == pytest.approx(30)
    shown = cli("check")
    assert shown.code == 0
    assert "Not ready for a search:\n  - d.csv has no" in shown.out
    assert "Fill" in cli("front").refusal


def test_limits_that_no_plan_can_keep_are_told_before_the_search(cli):
    assert "A fleet of 5 is too small" in cli("check", "--json", "--fleet", 5).json["obstacles"][0]


def test_a_model_that_cannot_search_by_direction_is_told_with_the_remedy(cli):
    (obstacle,) = cli("check", "--json", "--by-direction").json["obstacles"]
    assert "by_direction" in obstacle and obstacle.endswith("Give --model strategies.")


def test_bad_input_is_refused(cli, two_stations):
    two_stations("origin,destination,trips\nA,Z,10")
    assert "no station 'Z'" in cli("check").refusal
