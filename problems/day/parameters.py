"""The numbers by which the search for a day is tuned."""

from dataclasses import dataclass


@dataclass(frozen=True)
class DayParams:
    """A **gap** is a share of the priced objectives. Work is for each period, in nanoseconds."""

    # The typical hour, and prices.
    fleet_stretch: float = 1.5  # Its fleet over the day's. At that total, vehicle-hours are free.
    least_share: float = 0.3  # Of the smallest plan's vehicles: the least total that sets a price.
    leaning_overshoot: float = 0.15  # Leanings are drawn this far beyond 0 and 1, then clipped.
    first_surcharge: float = 0.05  # On a budget that binds. It grows fourfold until that is kept,
    most_surcharge: float = 1000.0  # or reaches this,
    bisections: int = 6  # and is then narrowed so many times.

    # Climbs.
    tolerance: float = 0.0001  # A neighbour that is worse by less gets services of its own.
    load_tolerance: float = 0.0002  # Likewise, under a limit on capacity.
    hope: float = 0.0005  # What a neighbour may still gain, as a share of the periods not yet seen.
    annealing: float = 1.0  # Its work, as a multiple of a climb's,
    annealed_stations: int = 35  # and less on a corridor shorter than this.
    temperature: float = 0.0002  # At which annealing starts, as a gap.

    # The local search.
    generations_share: float = 0.25  # Of a time limit.
    local_share: float = 0.6  # Of a time limit, until which the local search may last.
    fewer_lines_share: float = 0.7  # Likewise for the fronts of fewer lines,
    pricing_share: float = 0.9  # and for the services from which combining starts.
    work: float = 7e9  # Its cap, where there is no time limit.
    fewer_lines_work: float = 0.8e9
    climbs: int = 24  # In a round.
    restarts: int = 6  # Of them, from new line sets.
    crossings: int = 6  # From the best line set, with a line of another.
    resting_share: float = 0.5  # Of those two kinds, in which a line starts in some periods only.
    total_bands: int = 24  # Each is drawn by how far the front's vehicle-hours move across it,
    even_share: float = 0.3  # but for this share of the draws.
    rival_share: float = 0.5  # Of climbs, that may start from another turning pattern's best,
    rival_gap: float = 0.0007  # if that is about this near.
    least_gain: float = 5e-5  # A round that moves the front by less counts as no gain.
    stall_rounds: int = 12
    polish_rounds: int = 12  # Of plain climbs from the best, at the end,
    polish_share: float = 0.25  # within this further share of the work.
    trace_gap: float = 0.0005  # A line set this near the front is tried at other prices:
    trace_totals: tuple[float, float, float, float, float] = (0.75, 0.88, 1.0, 1.13, 1.3)
    trace_leanings: int = 4

    # Combining the periods.
    grid: tuple[int, int] = (80, 11)  # The totals and leanings whose prices are tried at the end.
    near_gap: float = 0.0004  # At each, the line sets this near the front are given a service,
    sets_a_price: int = 4  # but no more than these.
    listing_work: int = 1_000_000  # Within which every service of a period is tried.
    most_listed: int = 20_000
    combinations: int = 60_000  # Kept in all, over the line sets.
    beam: tuple[int, int] = (30, 3000)  # The fewest and most kept of one line set.
    beam_prices: int = 32  # The most by which a beam is ranked.
    most_sums: int = 150_000  # Of one period's services with those of the periods before it.
    budget_rival_gap: float = 0.005  # Under a budget, the sets given a service may be this far.
    budget_grid: tuple[int, int] = (10, 4)  # The prices at which neighbours are then bounded,
    budget_work: float = 1.5e9  # for at most so much work.
    budget_sets: int = 12  # The most neighbours of one line set that are combined,
    budget_beam: int = 60  # each with this beam.
    small_day_work: int = 300_000  # A day is small if a line set's services can be tried in this.
    small_day_sets: int = 1500  # Then up to so many line sets are combined in full,
    small_day_sums: int = 6_000_000  # or fewer, once they have taken so many sums.

    # Thinning.
    most_plans: int = 5000
    most_fewer: int = 2000  # On each front of fewer lines.
    score_tolerance: float = 0.0005  # What thinning aims to cost a pick, at most.
