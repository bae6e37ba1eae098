import pytest

import moo
from moo.api import data_of
from moo.reports.summary import standing
from tests import oracle
from tests.corridors import UNCROWDED, even_corridor, random_corridor
from tests.fronts import assert_is_reference, assert_same_front
from tests.plans import as_arguments


def assert_equals_brute_force(corridor, rules):
    run = moo.front(corridor, method="exact", **as_arguments(rules))
    assert_same_front(run.front, oracle.brute_force_front(corridor, **rules))
    assert data_of(run).outcome.proven_lines == 2
    return run


@pytest.mark.parametrize("model", UNCROWDED)
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("ruled", [False, True])
def test_small_corridors(small, model, seed, ruled):
    corridor, rules = small(seed, model, 4 + seed, 2, ruled=ruled)
    run = assert_equals_brute_force(corridor, rules)
    assert data_of(run).outcome.plans_covered == len(list(oracle.all_plans(corridor, **rules)))


@pytest.mark.slow
@pytest.mark.parametrize("model", UNCROWDED)
@pytest.mark.parametrize("seed", range(10, 13))
@pytest.mark.parametrize(
    "limits", [["max_load"], ["max_station_buses"], ["max_load", "max_station_buses"]], ids="+".join
)
def test_capacity_limits(small, model, seed, limits):
    assert_equals_brute_force(*small(seed, model, 6, 2, ruled=seed == 12, limits=limits))


@pytest.mark.slow
@pytest.mark.parametrize("model", UNCROWDED)
@pytest.mark.parametrize("limits", [[], ["max_load"], ["max_station_buses"]], ids="+".join)
def test_the_enumeration_needs_no_first_front(small, monkeypatch, model, limits):
    """On a small corridor the opening search finds everything, and would hide a wrong bound."""
    monkeypatch.setattr("moo.search.exact._first_front", lambda *_: None)
    for seed in range(20, 24):
        corridor, rules = small(seed, model, 5, 2, ruled=seed % 2, limits=limits)
        assert_equals_brute_force(corridor.with_settings(fleet=corridor.settings.fleet + 8), rules)


@pytest.mark.slow
@pytest.mark.parametrize("model", UNCROWDED)
def test_even_spacing_where_plans_tie(five_stations, commuter, shuttle, model):
    for corridor in (five_stations, commuter, shuttle):
        assert_equals_brute_force(corridor.with_settings(model=model, max_lines=2), {})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("brt-abc.thesis", {}),
        ("brt-abc.thesis-code", {"model": "thesis-code"}),
        ("brt-abc.thesis-code.express-8", {"model": "thesis-code", "require_express": 8}),
    ],
)
def test_brt_abc(brt_abc, name, options):
    run = moo.front(brt_abc, method="exact", **options)
    assert_is_reference(run.front, name)
    assert data_of(run).outcome.proven_lines == 2


def test_a_corridor_that_would_take_hours_is_refused():
    with pytest.raises(moo.InputError, match="--force"):
        moo.front(random_corridor(1, 60), method="exact")


def test_a_long_estimate_is_refused_unless_forced(monkeypatch):
    monkeypatch.setattr("moo.search.exact.LONGEST", 1e-9)
    monkeypatch.setattr("moo.search.exact.QUICKEST_LINE", 1e-30)
    corridor = even_corridor(17, fleet=4)
    with pytest.raises(moo.InputError, match=r"about .* hours.*--force"):
        moo.front(corridor, method="exact")
    assert data_of(moo.front(corridor, method="exact", force=True)).outcome.proven_lines == 2


def test_with_three_lines_allowed_it_proves_two_and_says_so(commuter):
    run = moo.front(commuter, method="exact")
    assert_same_front(run.front, oracle.brute_force_front(commuter.with_settings(max_lines=2)))
    said = " ".join(standing(data_of(run)))
    assert "proven for up to 2 lines" in said
    assert "max_lines is 3" in said


def test_a_search_cut_short_proves_nothing():
    run = moo.front(random_corridor(1, 60), method="exact", time_limit=0.3)
    assert (data_of(run).outcome.stopped_by, data_of(run).outcome.proven_lines) == (
        "time limit",
        None,
    )
    assert len(run)
