"""How the search's parameters change with a corridor's length, model and limits."""

from dataclasses import replace

from problems.compiled.parameters import SearchParams
from problems.domain.settings import Settings


def suited_to(
    base: SearchParams, settings: Settings, stations: int, foresees: bool
) -> SearchParams:
    """The parameters, changed where a corridor's settings call for it."""
    params = _with_less_patience(base, settings)
    if foresees:
        return _with_estimates(params, settings, stations)
    return _under_crowding(params, stations) if settings.crowded else params


def _with_estimates(base: SearchParams, settings: Settings, stations: int) -> SearchParams:
    """Climbs are many times quicker, and one stop matters less on a longer corridor."""
    scale = (stations + 20) ** 2 / 110**2  # Of a neighbourhood's work, to that at 90 stations.
    climb_work, longer = round(3e6 * scale), max(1, scale)
    short = scale < 0.5  # Where one plan can be far beyond the front, and hard to find.
    claims = min(1.5, 4.5 * scale), 0.5 / longer**0.5, 1, 1, 0.15, min(3, 0.45 / scale)
    # Such lines have many arrangements that are nearly the best, and far apart.
    freer = settings.by_direction or settings.allow_transfers
    trusted = stations >= base.fewest_estimated
    allowance = min(2.5, longer) * (1 + settings.by_direction)
    return replace(
        base,
        generations_share=0.3,
        climb_share=base.climb_share * (1 if short else max(0.12, 0.3 / scale)),
        allocated_share=1 if short else 0.2 / scale,
        least_climb_work=climb_work,
        climb_work_a_pair=0,
        estimate_error=0.4 / stations**2 if trusted else 1.0,
        unforeseen_odds=base.unforeseen_odds if trusted else 1,
        least_pass_gain=6e-5 * max(0, scale - 0.3),
        shift_error=max(2.5 / stations**2, 0.04 / stations),
        local_search_work=(8e9 if short else 5.4e9) * allowance,
        agenda_margin=1.6 / stations**2,
        batch=max(4, round(8 / scale)),
        least_gain=base.least_gain * min(3, stations / 20) * longer**0.5,
        perturbation_work=round(24 * climb_work / longer**0.5),
        stall_work=base.stall_work * longer * (1 if short else 0.28),
        spread_gain=base.spread_gain * longer**0.7,
        spread_share=base.spread_share / longer**0.5,
        # Under a load limit a front has few line sets, and each is hard to find.
        variety=(base.variety[0] * (6 if settings.load_limit else 1), base.variety[1]),
        polish_work=base.polish_work * (1.6 if short else longer),
        operator_claims=(0.8, 0.4, 1.5, 1.5, 2, 1) if freer else claims,
        recombined=round(base.recombined * min(1, 3 * scale)),
        kicks=round(base.kicks / longer**0.5),
        walks=round(base.walks / longer),
        far_shift_margin=base.far_shift_margin / longer,
        breeding_work=15 * base.breeding_work,
        new_patterns=base.new_patterns // 5,
        kept_patterns=base.kept_patterns // 2,
        fewer_lines_work=(1.5e9 if short else 0.8e9) * allowance,
        fewer_lines_margin=4.8 / stations**2,  # They have fewer neighbours, so it can look further.
        fewer_lines_patience=min(0.25, scale),
    )


def _under_crowding(base: SearchParams, stations: int) -> SearchParams:
    """An equilibrium is dear, so fewer plans that are only nearly as good get one."""
    near = min(0.0005, 0.015 / stations)  # One stop matters less on a longer corridor.
    params = replace(
        base,
        allocated_share=0.25,
        new_set_margin=near,
        fewest_splits=200,
        overfull_totals=2,
        climb_work_a_pair=12 * base.climb_work_a_pair,
        climb_tolerance=0.0,
        screen_tolerance=2 * near,
        agenda_margin=near,
        fewer_lines_margin=near,
        least_gain=3e-4,
        local_search_work=base.local_search_work * min(max(1.1, stations / 28), 2.7),
        # Boarding would slow a line that is packed to its minimum frequency below it.
        packings_a_round=0,
        perturbation_packings=0,
        walks=0,
    )
    if stations <= base.short_stations:
        return params
    # Whole neighbourhoods would take all the work, and climbs gain more for it.
    return replace(
        params,
        climb_share=base.climb_share * base.short_stations / stations,
        anchor_totals=2,
        explorations_a_round=2,
        perturbation_work=5 * base.perturbation_work,
    )


def _with_less_patience(base: SearchParams, settings: Settings) -> SearchParams:
    """Where the local search would never run out of small gains."""
    if not (settings.by_direction or settings.headways):
        return base
    params = replace(
        base,
        packings_a_round=1,
        perturbation_packings=base.perturbation_packings // 2,
        least_gain=3 * base.least_gain,
        stall_rounds=base.stall_rounds // 3,
        fewer_lines_work=base.fewer_lines_work / 4,
    )
    if settings.by_direction:
        # The front has thousands of line sets, which differ by a stop that few riders use.
        params = replace(params, explorations_a_round=20)
    if settings.headways:
        # Every plan can start a walk or a packing, where otherwise few can.
        params = replace(
            params,
            climb_share=0.75 * base.climb_share,
            walks=base.walks // 3,
            # Under a load limit, the plans that just keep it take longer to find.
            stall_rounds=base.stall_rounds // (3 if settings.load_limit else 6),
            fewest_stall_rounds=base.fewest_stall_rounds // 2,
            sets_a_stall_round=3 * base.sets_a_stall_round,
            local_search_work=base.local_search_work / 2,
        )
    return params
