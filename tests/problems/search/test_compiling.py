import moo
from problems.allocation import sweep
from problems.compiled import dominance
from problems.search import climb as local
from problems.search import compiling, population, repair, walk

KERNELS = (
    local.climb,
    local.screen,
    local.squeeze,
    walk.walk,
    sweep.sweep,
    repair.repair,
    population.evaluate,
    dominance.sift,
)


def test_the_two_halves_compile_what_a_search_calls_and_no_other_version(commuter):
    case = compiling._tiny_case("strategies")
    compiling._first_half(case)
    compiling._second_half(case)
    before = [list(kernel.signatures) for kernel in KERNELS]
    moo.front(commuter, gens=3, pop=12)
    assert all(before) and [kernel.signatures for kernel in KERNELS] == before
