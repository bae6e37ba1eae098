"""What every method must keep to."""

import pytest

import moo
from tests import oracle
from tests.corridors import even_corridor
from tests.plans import as_arguments

every_method = pytest.mark.parametrize("method", ["nsga3", "multistart", "exact"])


def plans(run):
    return [oracle.read_plan(plan) for plan in run.front["plan"]]


@pytest.mark.slow
@every_method
@pytest.mark.parametrize(
    "rules",
    [{"require": [(1, 3, 6)]}, {"require_express": 2}, {"must_serve": [2, 3, 4, 5]}],
    ids=lambda rules: next(iter(rules)),
)
def test_a_rule_changes_the_front(commuter, method, rules):
    def broken(run):
        return any(oracle.faults(commuter, plan, **rules) for plan in plans(run))

    asked = {"method": method, "gens": 5, "weights": "1,1,1"}
    assert broken(moo.front(commuter, **asked))
    assert not broken(moo.front(commuter, **asked, **as_arguments(rules)))


@pytest.mark.slow
@pytest.mark.parametrize("method", ["nsga3", "exact"])
@pytest.mark.parametrize("limit", [{"max_load": 90}, {"max_station_buses": 12}], ids=str)
def test_a_capacity_limit_changes_the_front(commuter, method, limit):
    limited = commuter.with_settings(**limit)

    def broken(run):
        figures = (oracle.evaluate(commuter, plan) for plan in plans(run))
        return any(oracle.capacity_faults(limited, plan) for plan in figures)

    assert broken(moo.front(commuter, method=method, gens=5))
    assert not broken(moo.front(limited, method=method, gens=5))


def test_the_multistart_discards_starts_over_a_limit_and_says_what_to_use_instead(commuter):
    loads = moo.front(commuter, method="multistart").front["peak_load"]
    limited = moo.front(commuter, method="multistart", max_load=loads.mean()).front["peak_load"]
    assert limited.max() <= loads.mean() < loads.max()
    with pytest.raises(moo.NoPlanError, match="Use the default method"):
        moo.front(commuter, method="multistart", max_station_buses=12)


@every_method
@pytest.mark.parametrize(
    ("count", "settings", "limit"),
    [
        (251, {}, "250 stations"),
        (4, {"fleet": 2001}, "2,000 vehicles"),
    ],
)
def test_an_oversize_search_is_refused(method, count, settings, limit):
    with pytest.raises(moo.InputError, match=f"at most {limit}"):
        moo.front(even_corridor(count, **settings), method=method)
