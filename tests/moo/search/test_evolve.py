import pytest
from pymoo.algorithms.moo.nsga3 import ReferenceDirectionSurvival
from pymoo.core.termination import Termination

import moo


@pytest.mark.parametrize(
    ("owner", "name"),
    [
        (ReferenceDirectionSurvival, "norm"),
        (ReferenceDirectionSurvival, "filter_infeasible"),
        (Termination, "force_termination"),
    ],
)
def test_a_search_fails_by_name_if_pymoo_drops_what_we_set(commuter, monkeypatch, owner, name):
    usual = owner.__init__

    def without(self, *arguments, **options):
        usual(self, *arguments, **options)
        delattr(self, name)

    monkeypatch.setattr(owner, "__init__", without)
    with pytest.raises(RuntimeError, match=rf"\.{name}, which pymoo .* does not have"):
        moo.front(commuter, gens=2)
