import random
from itertools import chain, combinations, product

import pytest

from rmcdp import InputError, check, solve
from rmcdp.dayfile.derive import derive
from rmcdp.dispatch.events.day_changes import add_order
from rmcdp.dispatch.quotes.quoting import quote
from rmcdp.model.clock import clock, minute
from tests.brute_force import brute_force
from tests.days import make_day, sample, site
from tests.plans import plan_at, schedule_at
from tests.under_way import ITERATIONS, mid_morning, mishap, random_order, starts, trips


def offers(day, order, in_force=None):
    return quote(day, order, in_force, iterations=ITERATIONS).offers


def summary(day, order):
    return [(clock(offer.time), offer.added_cost, offer.effect) for offer in offers(day, order)]


def is_harmless(offer):
    return not offer.delayed and not offer.own_idle


@pytest.mark.parametrize("seed", range(24))
def test_offers_are_kept(seed):
    day, in_force = mid_morning(seed)
    if seed >= 12:
        day = mishap(seed)
        in_force = solve(day, "booked")
    order = random_order(random.Random(-seed), "New", minute(day.now)) | {"max_gap_minutes": None}
    made = offers(day, order, in_force)
    assert 1 <= len({offer.time for offer in made}) == len(made) <= 3
    assert any(not offer.delayed for offer in made)
    for offer in made:
        assert offer.day == add_order(day, order | {"requested": clock(offer.time)})
        assert check(offer.day, offer.plan) == []
        *others, own = offer.plan.deliveries
        assert own.loads[0].arrive == offer.time
        assert offer.added_cost == max(own.cost, offer.plan.cost - in_force.cost)
        more = {
            new.site: new.waiting_minutes - old.waiting_minutes
            for new, old in zip(others, in_force.deliveries, strict=True)
        }
        assert dict(offer.delayed) == {name: minutes for name, minutes in more.items() if minutes > 0}
        assert [load for load in offer.plan.loads if load.dispatched] == [
            load for load in in_force.loads if load.dispatched
        ]
        assert not any("New" in warning for warning in offer.plan.warnings)


def small_case(seed):
    rng = random.Random(seed)

    def order(name, loads):
        timing = {"travel_minutes": rng.choice([0, 5]), "unload_minutes": rng.choice([5, 10])}
        return site(name, demand=10 * loads, requested=clock(430 + 5 * rng.randint(0, 4)), **timing)

    plant = {"step_minutes": 5, "closes": "08:30", "trucks": rng.choice([3, 4, 9])}
    return make_day(order("A", 3), order("B", 2), order("C", 1), plant=plant), order("New", rng.randint(1, 2))


def delays_nobody_at(day, order, base, time):
    """By trying every start of every load."""
    problem = derive(add_order(day, order | {"requested": clock(time)}))
    allowed = [*(delivery.waiting_minutes for delivery in base.deliveries), 0]
    choices = []
    for own, most in zip(problem.orders, allowed, strict=True):
        loads, earliest = own.left // own.load_size, own.requested - 5 - own.haul(0)
        slots = range(max(420, earliest), 510, 5)
        least = earliest + (loads - 1) * own.unload
        choices.append([starts for starts in combinations(slots, loads) if least <= starts[-1] <= least + most])
    distinct = (choice for choice in product(*choices) if len(set(chain(*choice))) == sum(map(len, choice)))
    return any(schedule_at(problem, choice) for choice in distinct)


@pytest.mark.parametrize("seed", range(20))
def test_the_nearest_time_that_delays_nobody_is_among_the_offers(seed):
    day, order = small_case(seed)
    answer = quote(day, order, iterations=ITERATIONS)
    times = sorted(range(420, 530, 5), key=lambda time: (abs(time - answer.wish), -time))
    nearest = next((time for time in times if delays_nobody_at(day, order, answer.base, time)), None)
    assert next((offer.time for offer in answer.offers if is_harmless(offer)), None) == nearest
    for offer in answer.offers:
        assert offer.plan.lower_bound <= brute_force(offer.day)
        assert offer.added_cost == offer.plan.cost - brute_force(day)


def test_a_wish_that_delays_nobody_is_the_only_offer():
    assert summary(make_day(site()), site("New", requested="10:00")) == [("10:00", 0, "Delays nobody.")]


def test_a_wish_that_clashes_comes_with_a_free_time_on_each_side():
    assert summary(make_day(site(demand=10, priority=2)), site("New", demand=10)) == [
        ("08:00", 10, "Would wait longer: A +5 min."),
        ("08:05", 0, "Delays nobody."),
        ("07:55", 0, "Delays nobody."),
    ]


def test_a_site_that_waits_anyway_shifts_a_load_to_make_room():
    plant = {"stops": [{"from": "08:15", "to": "08:40"}], "step_minutes": 5}
    day = make_day(site(demand=30), plant=plant, gap_weight=2)
    in_force = plan_at(day, ((465, 480, 520),), "search")
    (offer,) = offers(day, site("New", demand=10, requested="08:15"), in_force)
    assert (clock(offer.time), offer.added_cost, starts(offer.plan, "A")) == ("08:15", 0, ["07:45", "08:05", "08:40"])


def test_a_poor_standing_plan_is_not_improved_on_the_orders_account():
    day = make_day(site(demand=10), site("Late", requested="12:00"))
    in_force = plan_at(day, ((465,), (765, 780)), "booked")
    wished = offers(day, site("New", demand=10), in_force)[0]
    assert (wished.added_cost, wished.plan.cost - in_force.cost) == (5, 5)
    assert starts(wished.plan, "Late") == starts(in_force, "Late")


def test_an_offer_that_delays_nobody_leaves_times_and_trucks_alone():
    day = sample("paper-1")
    in_force = solve(day, iterations=ITERATIONS)
    (offer,) = offers(day, site("New", requested="20:00"), in_force)
    assert trips(load for load in offer.plan.loads if load.site != "New") == trips(in_force.loads)


def test_offers_are_on_the_step_and_not_in_the_past():
    day = make_day(site(requested="12:00"), plant={"step_minutes": 10}, now="09:03")
    assert summary(day, site("New", demand=5)) == [("09:25", 0, "Delays nobody.")]


def test_a_pour_that_must_stand_says_so():
    assert summary(make_day(site(requested="15:00"), plant={"trucks": 1}), site("New")) == [
        ("08:00", 25, "No other site waits longer. This pour stands 25 min in all between trucks.")
    ]


def test_an_empty_day_takes_the_wish():
    assert summary(make_day(), site("New")) == [("08:00", 0, "Delays nobody.")]


@pytest.mark.parametrize(
    ("plant", "order", "reason"),
    [
        ({"closes": "08:30"}, {"demand": 200}, "New cannot be loaded before the plant closes at 08:30"),
        ({"trucks": 1}, {"max_gap_minutes": 20}, "Too few trucks to keep the pour at New going"),
        ({"closes": "07:30"}, {}, "no plan even without this order"),
    ],
)
def test_no_offer_comes_with_the_reason(plant, order, reason):
    answer = quote(make_day(site(), plant=plant), site("New", **order), iterations=ITERATIONS)
    assert answer.offers == () and reason in answer.reason


@pytest.mark.parametrize(
    ("order", "named"), [(site("A"), "two orders"), (site("Far", travel_minutes=80), "out of reach")]
)
def test_a_bad_order_is_named(order, named):
    with pytest.raises(InputError, match=named):
        quote(make_day(site()), order)
