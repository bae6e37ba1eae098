"""The CSV says what its rows were worked out under, and keeps stations' names apart."""

from dataclasses import replace

import pandas as pd
from pytest import approx

import moo
from tests import oracle
from tests.moo.changed_runs import changed
from tests.moo.explorer.test_sharing import downloaded

RELEASED = (
    "id,travel_time,deviation,vehicles,line_count,plan,peak_load,mean_trip_min,cost,score,"
    "beats_baseline,family,stations,corridor,model,"
)


def test_every_row_has_the_weights_limits_baseline_and_settings(explore, commuter, brief_search):
    run = moo.front(commuter, gens=3, pop=12, wait_factor=0.5, cost_per_vehicle_hour=80)
    table = downloaded(explore(run, "#weights=5,3,2&vehicles=12&load=900.5"))
    assert ",".join(table.columns).startswith(RELEASED)
    assert sorted(table.id) == run.front.query("vehicles <= 12 and peak_load <= 900.5").id.tolist()

    today = oracle.evaluate(run.corridor, oracle.read_plan("1-6x14"))
    wanted = {"weight_travel_time": 0.5, "weight_deviation": 0.3, "weight_vehicles": 0.2}
    wanted |= {"filter_max_vehicles": 12, "filter_max_lines": None, "filter_max_load": 900.5}
    wanted |= {"filter_beats_baseline": False, "baseline_plan": "1-6x14", "baseline_cost": 1120}
    for name in ("travel_time", "deviation", "vehicles", "peak_load"):
        wanted[f"baseline_{name}"] = getattr(today, name)
    wanted["baseline_mean_trip_min"] = 60 * today.travel_time / 1340
    wanted |= {"filter_max_vehicle_km": None, "filter_max_cost": None}
    wanted |= {"baseline_vehicle_km": today.vehicle_km, "corridor": "Commuter", "rules": None}
    wanted |= dict.fromkeys(["crowding_exponent", "boarding_s", "alighting_s"])  # Not in force.
    wanted = run.corridor.stated_settings | wanted
    assert "cost_per_vehicle_km,rules," in ",".join(table.columns)
    [row] = table.loc[:, "corridor":"baseline_vehicle_km"].drop_duplicates().to_dict("records")
    assert {name: None if pd.isna(cell) else cell for name, cell in row.items()} == approx(wanted)

    objectives = ("travel_time", "deviation", "vehicles")
    gain = sum(row[f"weight_{n}"] * (1 - table[n] / row[f"baseline_{n}"]) for n in objectives)
    assert table.score.tolist() == approx((gain / 0.05).tolist())


def test_no_name_can_be_taken_for_two(explore, brt_run):
    names = {1: "Main St, North", 6: "A · B", 9: 'The "Hub"', 15: "Road to Rio", 17: "C | D"}
    stations = [
        replace(station, name=names.get(number, station.name))
        for number, station in enumerate(brt_run.corridor.stations, 1)
    ]
    run = changed(brt_run, corridor=replace(brt_run.corridor, stations=tuple(stations)))
    table = downloaded(explore(run))
    assert table.stations[0] == (
        "L1: Main St, North to Terminal Sacomã | "
        'L2: Main St, North · "A · B" · "The ""Hub""" · "Road to Rio" · "C | D" · Terminal Sacomã'
    )
