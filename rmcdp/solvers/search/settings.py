"""Every setting of the search. They were chosen by measurement on real days and Kinable's instances."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Settings:
    """A name ending in `_chance` is a probability. Work is counted in looks at a truck, of about 25 ns each."""

    # Work and time
    work_an_iteration: int = 500
    work_a_second: int = 35_000_000
    """Of one core. It only decides how many rounds a time limit is cut into."""
    work_a_call: int = 100_000
    """Between two looks at the clock."""
    stage_seconds: float = 0.04
    """Between two looks at Stop."""
    first_seconds: float = 1.0
    """The first plan is given this long even under a shorter time limit."""
    most_chains: int = 16

    mending_work: int = 2_000_000
    fitting_share: float = 0.8
    """Where the first plan leaves an order out: the work for a short round, and the most for a search that minds only
    what is left out."""

    focus_minutes: int = 30
    """Where only some orders have changed, moves start from those that load within this time of a changed load."""

    # Rounds
    round_work: float = 700.0
    """There are (work / (this × loads²)) ^ 0.75 rounds."""
    most_heat: float = 4.0
    most_truck: float = 3.0
    """A round that explores multiplies its first temperature, and its first price of a truck, by up to these."""
    first_truck: float = 0.48
    """In a day's only round, the price of a truck rises from this share of its cost."""
    weight_spread: float = 1.4
    reweighted_share: float = 0.22
    """For this share of the round, each order's costs are multiplied by a log-normal factor of up to that spread."""
    last_round_share: float = 0.2
    last_round_heat: float = 0.6
    warm_heat: float = 0.4
    """Factors on the first temperature: of the last round, and of the first when it starts from an earlier plan."""
    tie_share: float = 0.03
    """Of the search, for breaking ties by trucks and truck minutes."""
    tie_work: int = 4000
    """For that, for each node, when the cost is already proved least."""

    # The first temperature of a round is the sum of these seven.
    heat_waiting: float = 5.0
    """Minutes of waiting."""
    heat_minutes: float = 8.0
    """Truck minutes."""
    heat_paid: float = 4.0
    """Paid minutes."""
    heat_truck: float = 0.04
    heat_call: float = 0.3
    """Of the price of a call, in a calm re-plan."""
    heat_late_order: float = 0.5
    """Of the mean cost of an order's waiting, in the best plan."""
    heat_declining: float = 0.12
    """Of the mean cost of declining an order, once one is declined."""
    cold: float = 0.06
    cold_declining: float = 0.3
    """The last temperature, as shares of the first six and of the seventh."""
    minute_guide: float = 0.01
    wait_guide: float = 0.008
    """Where truck minutes or waiting cost nothing, they are still avoided at these shares of the first temperature."""

    # Ruin
    empty_truck_chance: float = 0.08
    """A move starts by taking out a short tour, not one load."""
    wait_chance: float = 0.25
    beside_wait_chance: float = 0.6
    wait_minutes: int = 20
    """It starts from a load for which a site waits, or from another in that bay, mostly up to this long before."""
    declined_chance: float = 0.3
    """It starts from a declined order, if there is one."""
    pump_chance: float = 0.15
    """It goes on with the whole pour, if that needs a pump, and with another on one of its pumps."""
    pours_chance: float = 0.45
    most_pours: int = 5
    pour_minutes: int = 160
    """From an order with no loads, it goes on with whole pours that unload up to this long after."""
    bay_chance: float = 0.5
    bay_minutes: int = 17
    """It goes on with the loads in the bay, up to this long before and after."""
    tours_chance: float = 0.85
    most_trucks: int = 2
    tour_minutes: int = 28
    any_plant_chance: float = 0.2
    """Or else with one load each from some trucks, up to this long apart, and mostly from the same plant."""
    whole_pour: float = 1.1
    long_pour: float = 0.2
    """A load takes its pour with it at odds of up to whole_pour / (1 + long_pour × loads), and as often the rest."""
    most_unserved: int = 3
    """Orders without loads that a move tries, beyond one for each that it ruined."""
    start_first_chance: float = 0.7
    """The order that the move started from is recreated first."""

    # Recreate: drawn for each pour
    best_plant_chance: float = 0.3
    """A pour with no load left comes from the plant that is best for its first load."""
    new_plant_chance: float = 0.5
    further_plant_chance: float = 0.25
    """Or else it may draw its plant anew: the nearest, or again and again the next."""
    pump_minutes: float = 60.0
    """It takes the pump that is free first, give or take up to this long."""
    size_price: float = 1.1
    """The most that it pays for larger or smaller trucks, in the cost of driving one load."""
    wait_spread: float = 2.0
    """Its waiting is priced at up to this many times more or less than it costs, so that a later but nearer truck is
    sometimes chosen. Without it, Kinable's A_3_20_4 mostly stalls short of its optimum."""
    delay_chance: float = 0.07
    delay_heat: float = 2.5
    """Its first new load is put off, by a wait that costs up to this many times the temperature."""
    load_early_chance: float = 0.5
    """Its trucks load early and stand, which leaves the bay to others. Rarer the more that standing costs."""
    earliest_chance: float = 0.9
    """Where trucks cost nothing, they load as early as they may. Breaking ties takes out the needless standing."""
    pack_chance: float = 0.7
    """Its loadings close gaps in the bay that are too short to use. Likewise rarer the more that standing costs."""
    tight_chance: float = 0.12
    """Where idling costs more than a late start, it starts later to close a gap."""
    step_back_chance: float = 0.5
    """A gap that is too long holds back only the load before it, not the whole pour."""

    # Recreate: choosing a trip
    local_chance: float = 0.95
    """A move looks only at the trucks that are at home at a load's plant or have another load there."""
    most_heads: int = 2
    """For this many gaps that end too soon, a swap of the rest of the tour is tried."""
    push_chance: float = 0.6
    most_pushes: int = 6
    """A move may take out this many more loads that are in the way, to be recreated in their turn."""
    push_minutes: int = 30
    push_fee: float = 0.2
    push_share: float = 0.4
    """A truck's next load may be pushed this far, for that share of the temperature and this share of its wait."""
    driving_share: float = 0.87
    """A move is given up once it must be rejected, if the loads still to place take this share of their round trips."""

    # On a day with a spread
    unbuffered_share: float = 0.12
    single_bay_share: float = 0.35
    """Of the search, for the plan on paper that the bound is compared with: by annealing, or by the one-bay method."""
    pass_work: float = 8000.0
    """A pass with risks does at most this × loads² of work."""
    buffer_minutes: float = 8.0
    """A load is sent up to this much earlier or later than its buffer says."""
    margin_deviations: float = 2.0
    """A truck is taken to be safe for its next load if it may be this many standard deviations late."""
    late_share: float = 0.04
    """With no minute to spare, that load risks a wait of this share of that margin."""
    free_trucks_caution: float = 3.75
    """A factor on that share where trucks cost nothing, since more slack then has no price."""

    # Swaps
    swaps: int = 5
    """Tried after each move."""

    def where_waiting_is_free(self) -> "Settings":
        """Pours then often fit together only if some start late or go slowly, so more loads are put off and pushed.

        Few moves change the cost at all, so many short rounds find more than a few long ones.
        """
        pushing = replace(self, push_chance=0.7, most_pushes=20, push_minutes=60)
        return replace(pushing, wait_spread=6.0, delay_chance=0.25, round_work=200.0)


SETTINGS = Settings()
