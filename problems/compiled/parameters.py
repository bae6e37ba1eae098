"""The numbers by which the search is tuned."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class SearchParams:
    """A **margin** is a share of the objectives, and **work** is in nominal nanoseconds.

    docs/developing.md has the other terms. Kernels read these as `case.params`.
    """

    # The generations.
    generations_share: float = 0.6  # Of a time limit; the local search has the rest.
    # Odds of sampling Algorithm 1's lines, all-stop plus sparser ones, and interlocking ones.
    shape_odds: tuple[float, float, float] = (0.1, 0.55, 0.35)
    sharing_share: float = 0.5  # With transfers: of samples, that have no all-stop line.
    one_way_share: float = 0.6  # By direction: of sampled lines, whose way back is drawn afresh.
    non_stop_share: float = 0.15  # Of those, that run one of their two directions non-stop.
    one_line_share: float = 0.03  # Of samples, that have a single line.
    through_share: float = 0.7  # Of interlocking samples, that have two lines from end to end.
    skipping_odds: tuple[float, float, float, float] = (1, 1, 1, 0.3)  # Each of the three, or none.
    most_skipped_share: float = 0.9  # Of its stations, that a sampled line skips.
    leaning_overshoot: float = 0.25  # Leanings are drawn this far beyond 0 and 1, and then clipped.
    crossover_share: float = 0.5  # Of pairs of parents, that cross.
    stretch_share: float = 0.5  # Of crossovers, that trade a stretch and not a whole line.
    blend_share: float = 0.5  # Of children, whose total is drawn between their parents'.
    move_odds: tuple[float, float, float, float] = (0.2, 0.5, 0.2, 0.1)  # Of 0 to 3 in a mutation.
    new_total_share: float = 0.1  # Of mutants, whose total is drawn afresh.
    other_total_share: float = 0.5  # Of mutants, whose total is drawn afresh or nudged.
    nudges_a_fleet: int = 30  # The fleet over this, plus one, is a nudge's standard deviation.
    new_leaning_share: float = 0.3  # Of mutants, whose leaning is drawn afresh.
    climb_share: float = 0.04  # Of mutants, that climb.
    restart_work: int = 100_000_000  # For the random restarts that climb in one batch.
    restart_batches: tuple[int, int] = (2, 16)  # The fewest and most in one.
    allocated_share: float = 1.0  # Of offspring, that get the service that suits their leaning.
    new_set_margin: float = 0.002  # A new line set this near the front is swept.
    new_set_batches: tuple[int, int] = (2, 16)  # The fewest and most swept at once.
    new_set_work: int = 8_000_000  # For one such sweep, and for all those of a generation.

    # Sweeps.
    full_sweep_work: int = 1_500_000  # Within which a sweep tries every split.
    fewest_splits: int = 2000  # That a partial sweep may try, however dear a split is.
    splits_a_total: int = 40  # That it allows for each total, and each line after the first.
    splits_between: int = 12  # The most from a total's best in travel time to that in deviation.
    expand_margin: float = 3e-5  # A split this near the front has its neighbours tried.
    abandon_margin: float = 30 * 3e-5  # None has, at a total whose best split is further.
    skip_margin: float = 5e-4  # For each such margin at one total, the next total is skipped.
    most_skipped: int = 4  # Totals in a row.
    overfull_totals: int = -1  # At which no split keeps the limits, before a sweep ends; or never.

    rank_sweep_starts: int = 12  # Totals from which a partial sweep of listed headways starts.
    expand_rank_margin: float = 0.001  # A service of theirs this near the front is stepped from,
    rank_sweep_window: int = 64  # the nearest first of so many that wait.

    # Climbs and screens.
    least_climb_work: int = 12_000_000  # The budget of a climb on a short corridor.
    climb_work_a_pair: int = 1000  # Times stations squared, its budget on a long one.
    climb_tolerance: float = 0.0005  # A neighbour that is worse by less gets a split of its own.
    screen_tolerance: float = 0.003  # In a screen, so does one that is this near the front.
    full_screen_work: int = 30_000  # Within which a screen tries every split of a neighbour.
    anchor_totals: int = 4  # Totals at which a screen otherwise starts from the parent's splits.

    # The Pareto local search.
    local_search_work: float = 40e9  # Its cap, where there is no time limit.
    agenda_margin: float = 0.001  # A line set this near the front may have a neighbour on it.
    batch: int = 4  # Line sets that are explored, or packed, in one step.
    explore_work: int = 60_000_000  # For the sweep of a line set that is explored.
    explorations_a_round: float = math.inf  # Such steps with no gain, before a perturbation.
    packings_a_round: float = math.inf  # Likewise.
    stall_sets: int = 40  # Sets off the front to explore with no gain, before giving up on them.
    sets_after_gain: int = 10  # Such sets that a gain allows again.
    stall_rounds: int = 24  # The most rounds of perturbation with no gain, before the search ends.
    fewest_stall_rounds: int = 4  # The fewest; it grows with the line sets on the front.
    sets_a_stall_round: int = 4  # Line sets on the front for each further round.
    least_gain: float = 1e-4  # A step that moves the front by less counts as no gain.
    perturbations: int = 48  # Climbs from new or altered line sets, in a round.
    perturbation_work: int = 800_000_000  # For those climbs; long corridors get fewer.
    below_front_share: float = 0.02  # Under a load limit, of the front's fewest vehicles, to shed.
    perturbation_packings: int = 6  # How many of their results start a packing.

    # Estimates of moves.
    estimate_error: float = 1e-4  # A move that an estimate makes worse by less is evaluated.
    shift_error: float = 1e-3  # More, where two stations near each other change, as they interact.
    unforeseen_odds: int = 8  # Outside a climb, one in so many moves with no estimate is tried.
    least_pass_gain: float = 0.0  # A climb ends after a pass over its moves that gains less.
    fewest_estimated: int = 16  # Stations. With fewer, a stop changes too much for an estimate.
    moves_a_survey: int = 8  # That a walk or a squeeze takes, before it asks for new effects.

    # The adaptive local search, which has such estimates.
    settling_share: float = 0.78  # Of the work, after which only neighbours are tried.
    settling_time: float = 0.92  # Likewise, of the time that is left under a limit.
    stall_work: float = 3.6e9  # With no gain, after which the turns end on the most varied front.
    variety: tuple[int, int] = (30, 450)  # The line sets of the least and the most varied front.
    variety_power: float = 1.3  # How fast that work falls with a front's line sets.
    stall_share: float = 0.25  # Of the work up to the last gain, which is added to it.
    fewest_idle_turns: int = 10  # However little work they take.
    # The shares of work that these have by right: ladders, walks, perturbation, kicks, kicks at the
    # front's ends, and the agenda.
    operator_claims: tuple[float, float, float, float, float, float] = (1, 1, 1, 1, 1, 1)
    reward_memory: float = 0.7  # The share of an operator's record that each of its turns keeps.
    least_merit: float = 0.4  # An operator's share is times this, and up to 1 more for its gains.
    least_turn_work: float = 5e6  # What a turn counts for, even if it finds nothing to do.
    exploring_work: float = 20e6  # For a turn at the agenda.
    kicks: int = 12  # In a turn: of tight plans, and of any. Twice as many turn elsewhere.
    kick_ruin: float = 6  # About the most stops that a kick takes from a line, or trades.
    trade_share: float = 0.5  # Of ruins, in which two lines trade stops.
    ladders: int = 32  # Turning patterns that are packed in a turn,
    most_turns_at_once: int = 4  # each so many times at most.
    ladder_ruin: float = 0.4  # Like `kick_ruin`, as a share of the stations.
    least_pattern_margin: float = 0.002  # Added to a pattern's margin, which its turns multiply.
    loosened: int = 6  # Of a turn's patterns, that climb with more vehicles.
    most_rungs: int = 8  # Steps of a vehicle in a row, while each gains.
    sown: int = 600  # Plans with a line of the busiest stations, in the first turn; then a quarter.
    pooled_lines: int = 72  # The best of each pair of ends and service, to be recombined
    recombined: int = 1000  # into so many plans.
    spread_gain: float = 1e-4  # A plan this far beyond the front has its neighbours tried soon.
    spread_batch: int = 64  # Such plans in one step.
    ranges_a_fleet: int = 40  # Of totals, in each of which one plan stands for its line set.
    first_spread_work: float = 0.3e9  # For those of the generations.
    spread_share: float = 1.0  # Of a turn's work, for those after it.
    polish_batch: int = 128  # Other plans in one step, at the end.
    polish_work: float = 1.2e9  # For all of those.

    # Packing the stops of lines at the minimum frequency.
    packing_margin: float = 0.0003  # A plan this near the front starts a packing.
    tight_draws: int = 384  # Plans drawn from the front, to find tight ones.
    far_shift_margin: float = 0.004  # A step that ends this near tries shifts of any length.

    # Random walks.
    walks: int = 24  # In a round: from the front, and again from turning patterns.
    walk_share: float = 0.4  # A walk's budget, as a share of a climb's.
    children_a_sample: int = 8  # In breeding, for each random plan that joins the parents.
    new_patterns: int = 500  # Turning patterns that are bred in a round.
    breeding_work: int = 2_000_000  # Over stations squared, the most on a long corridor.
    kept_patterns: int = 2000  # The best turning patterns, kept between rounds.
    pattern_margin: float = 0.03  # A turning pattern this near the front may reach it.
    revisit_penalty: float = 0.01  # Added to a pattern's margin for each walk that it has had.
    first_temperature: float = 0.001  # Of Metropolis's rule, as a share of the objectives.
    temperature_step: float = 0.05  # How fast it adapts.
    acceptance_rate: float = 0.04  # The share of moves that it adapts to accept.
    first_penalty: float = 0.02  # For each vehicle short of the minimum frequency, as a margin.
    penalty_step: float = 1.01  # It grows by this factor while a walk is short, and else shrinks.
    least_penalty: float = 0.001  # It never falls below this.
    most_short: int = 2  # Vehicles that a walk may be short.
    moves_a_transfer: int = 4  # One in so many moves also passes a vehicle between lines.

    short_stations: int = 40  # Under crowding, a longer corridor relies more on climbs.

    # The fronts of fewer lines.
    fewer_lines_share: float = 0.12  # Of a time limit, for all of them.
    fewer_lines_margin: float = agenda_margin  # In place of `agenda_margin`.
    fewer_lines_patience: float = 1.0  # Times the main search's.
    fewer_lines_work: float = 20e9  # The cap of each, where there is no time limit.

    # The first front of those, and the one that the exact method's bounds must beat.
    first_front_climbs: int = 16  # From random plans.
    first_front_work: float = 2e9  # For the exact method's local search after them.

    def climb_work(self, stations: int) -> int:
        """The budget of one climb: enough to reach the top on all but long corridors."""
        return max(self.least_climb_work, self.climb_work_a_pair * stations**2)
