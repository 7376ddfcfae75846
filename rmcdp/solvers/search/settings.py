"""Every setting of the search."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    short_tour_discount: float = 0.5
    best_fit: float = 0.01
    overrun_price: float = 0.05
    tails: int = 1
    size_taste: float = 1.0
    noise: float = 0.5
    load_early: float = 0.3
    new_plant: float = 0.5
    further_plant: float = 0.4
    delay: float = 0.1
    delay_reach: float = 3.0
    tight: float = 0.5
    step_back: float = 0.5
    overtake: float = 0.05
    haste: float = 1.0
    redraw: float = 0.5
    long_pour: float = 0.2
    rest: float = 1.0
    whole: float = 1.0
    seed_whole: float = 1.5
    most_trucks: int = 4
    most_in_a_row: int = 2
    any_plant: float = 0.2
    spread: int = 40
    most_unserved: int = 3
    by_waiting: float = 0.2
    by_load: float = 0.5
    empty_truck: float = 0.1
    tournament: int = 6
    by_bay: float = 0.4
    bay_reach: int = 20
    alone: float = 0.1
    seed_first: float = 0.5
    stretch: float = 0.4
    swaps: int = 10
    swap_heat: float = 0.5
    hot: float = 1.0
    cold: float = 0.1
    t_wait: float = 3.0
    t_minute: float = 8.0
    t_truck: float = 0.03
    t_decline: float = 0.15
    t_load: float = 0.3
    minute_guide: float = 0.01
    wait_guide: float = 0.02
    drive: float = 0.8
    polish: float = 0.05
    warm: float = 0.3
