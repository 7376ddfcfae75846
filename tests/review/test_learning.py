import random
from statistics import fmean

import pytest

from rmcdp import solve
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events.departures import advance
from rmcdp.editor.drafting import draft_of
from rmcdp.editor.site_book.book import SiteBook
from rmcdp.model.hours.traffic import RushHour, Traffic
from rmcdp.review.learning.lessons import Lessons
from rmcdp.review.learning.offers import DriveFigure, Offers
from rmcdp.review.learning.rush_hours import learned_traffic
from rmcdp.review.learning.seen_loads import each_once, seen_on
from rmcdp.review.learning.taking import ChosenOffers
from rmcdp.review.learning.words import site_row
from tests.days import make_day, site
from tests.review.month import TRUE_SPREAD, Firm, with_offers
from tests.review.seen_days import ticket, timed, two_pours, with_loads
from tests.yards import make_yard, order

NO_RUSH = Traffic()
MORNING = Traffic((RushHour(420, 540, 50),))


def offers_for(day, loads):
    return Offers(Lessons(loads, [site.name for site in day.sites]), day, [draft_of(day)], SiteBook(format=2))


def with_all(day, loads):
    offers = offers_for(day, loads)
    sites = tuple(offer for offer in offers.sites(NO_RUSH) if offer.differs)
    return with_offers(day, ChosenOffers(offers.lessons.site_key, sites))


def test_an_offer_gives_its_evidence_and_a_forgotten_button_does_not_move_it():
    day = make_day(site("Mill Lane", travel_minutes=15))
    names = ["MILL LANE", "Mill Lane (2)"] * 5
    loads = [timed(name, drive) for name, drive in zip(names, (22, 26, 24, 23, 25, 27, 21, 24, 24, 140), strict=True)]
    (offer,) = offers_for(day, loads).sites(NO_RUSH)
    row = ["Mill Lane", "Drive", "24 min in 9 loads", "15 min", "1 day, 1 odd left out"]
    assert offer.differs and list(site_row(offer, day, on_a_free_road=False).values()) == row


@pytest.mark.parametrize("drives", [(30, 30), (10, 11, 11, 10), (8, 17, 12)], ids=["few", "near", "scattered"])
def test_nothing_is_offered_on_weak_evidence(drives):
    offers = offers_for(make_day(site("A")), [timed("A", drive) for drive in drives])
    assert not any(offer.differs for offer in offers.sites(NO_RUSH))
    assert offers.traffic() is None and offers.spread(NO_RUSH) is None


def test_planned_and_assumed_times_teach_nothing():
    day = two_pours()
    assert seen_on(advance(day, solve(day, "booked"), 18 * 60)) == []
    assumed = {"load_end": "07:50", "unload_start": "08:30", "unload_end": "08:59"}
    loads = [ticket("A", truck, "07:45", None, "08:30", **assumed) for truck in (1, 2, 3)]
    seen = seen_on(with_loads(day, loads))
    assert len(seen) == 3 and offers_for(day, seen).sites(NO_RUSH) == []


def test_a_load_in_a_day_and_in_an_export_counts_once_with_all_its_stamps():
    in_the_day, exported = timed("A", 20), timed("Site A, Leeds", 20, 12)
    others = [timed("A", 21), timed("A", 20, date="2026-05-05")]
    assert each_once([in_the_day, exported, *others]) == [exported._replace(site="A"), *others]


@pytest.mark.parametrize(
    ("typed", "minutes", "learned"),
    [
        ({"unload_minutes": 15}, 25, (25, None)),
        ({"unload_minutes": 5, "pour_rate": 40}, 25, (5, 24)),
        ({"unload_minutes": 12, "pour_rate": 40}, 7, (7, 85.8)),
        ({"unload_minutes": 20, "pour_rate": 60}, 12, (12, 60)),
    ],
)
def test_a_pace_goes_into_the_cell_that_sets_it_and_a_small_last_load_is_ignored(typed, minutes, learned):
    loads = [timed("A", None, minutes, leaves=600 + 30 * n) for n in range(4)] + [timed("A", None, 4, volume=2)]
    day = with_all(make_yard(order("A", **typed)), loads)
    assert (day.sites[0].unload_minutes, day.sites[0].pour_rate) == learned
    assert [(offer.typed, offer.differs) for offer in offers_for(day, loads).sites(NO_RUSH)] == [((minutes,), False)]


def test_a_drive_is_of_one_plant_and_lets_no_other_serve_an_order():
    day = make_yard(order("A", travel_minutes=None, distance={"North": 5, "South": 9}), speed=30)
    day = edited(day, sites=[day.sites[0].to_json(), order("A (2)", travel_minutes={"South": 18})])
    loads = [timed("A", 20, plant="North")] * 3
    assert offers_for(day, loads).sites(NO_RUSH)[0].typed == (10,)
    assert [site.travel_minutes for site in with_all(day, loads).sites] == [{"North": 20}, {"South": 18}]


def drives(traffic, seed, first=360, last=840):
    """Far sites are served early, which must not pass for a rush hour."""
    rng, loads = random.Random(seed), []
    for number in range(400):
        leaves = rng.randrange(first, last)
        free = 10 + 3 * max(0, min(7, (last - leaves) // 60 + rng.randint(-2, 2)))
        minutes = round(traffic.driven(leaves, free) * rng.lognormvariate(0, 0.15)) + 60 * (number % 25 == 0)
        loads.append(timed(f"Site {free}", minutes, leaves=leaves, date=f"2026-05-{1 + number // 40:02}"))
    return Lessons(loads).drive_times


@pytest.mark.parametrize("seed", range(4))
def test_a_rush_hour_is_found_where_there_is_one_and_only_there(seed):
    ((start, end, percent),) = learned_traffic(drives(MORNING, seed), NO_RUSH).spells
    assert abs(start - 420) <= 15 and abs(end - 540) <= 15 and abs(percent - 50) <= 10
    assert learned_traffic(drives(NO_RUSH, seed), NO_RUSH) == NO_RUSH
    assert learned_traffic(drives(MORNING, seed), MORNING) == MORNING


def test_one_slow_pour_is_no_rush_hour():
    rng = random.Random(0)
    loads = [
        timed("A", round(minutes * rng.lognormvariate(0, 0.1)), leaves=first + 8 * n, date=f"2026-05-0{day}")
        for day, (first, minutes) in enumerate([(420, 30), (600, 20), (660, 20), (780, 20)], 1)
        for n in range(15)
    ]
    assert learned_traffic(Lessons(loads).drive_times, NO_RUSH) == NO_RUSH


def test_a_typed_rush_hour_goes_only_where_drives_speak_against_it():
    evening = RushHour(990, 1080, 30)
    assert learned_traffic(drives(NO_RUSH, 0), Traffic((*MORNING.spells, evening))).spells == (evening,)


def test_a_simulated_month_with_outliers_nears_the_truth_and_lowers_the_cost_on_the_road():
    firm = Firm(seed=1, sites=12, orders=6, trucks=12)
    loads = [load for number in range(20) for load in firm.tickets(number, solve(firm.day(number), "booked"))]
    coming = {number: firm.day(number) for number in range(20, 25)}
    chosen = firm.offers(loads, list(coming.values()))

    true = {site.name: site for site in firm.sites}
    errors = [
        offer.figure.minutes
        - getattr(true[offer.site], "drive" if isinstance(offer.figure, DriveFigure) else "unloading")
        for offer in chosen.sites
    ]
    assert len(errors) > 10 and max(map(abs, errors)) <= 2 and fmean(map(abs, errors)) < 0.8
    ((start, end, percent),) = chosen.traffic.learned.spells
    assert abs(start - 435) <= 15 and abs(end - 540) <= 15 and abs(percent - 45) <= 10
    spread = chosen.spread.learned
    assert abs(spread.travel - TRUE_SPREAD.travel) <= 3 and abs(spread.unload - TRUE_SPREAD.unload) <= 3

    def on_the_road(days):
        return sum(firm.played(n, day, solve(day, iterations=3000), runs=50).expected_cost for n, day in days.items())

    taught = {number: with_offers(day, chosen) for number, day in coming.items()}
    assert on_the_road(taught) < 0.95 * on_the_road(coming)
    again = firm.offers(loads, list(taught.values()))
    assert not again.changes_set_up and not any(offer.typed for offer in again.sites)
