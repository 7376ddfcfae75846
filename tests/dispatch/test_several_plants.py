import pytest

from rmcdp import InputError, check, solve
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.departures import Correction, advance, left_during_stops, rewind
from rmcdp.dispatch.events.journal import Journal
from rmcdp.dispatch.events.lifting import lifted_pins, without_blocking_pins
from rmcdp.dispatch.now.state import day_state
from rmcdp.dispatch.quotes.quoting import quote
from rmcdp.dispatch.tickets.merging import with_tickets
from rmcdp.dispatch.tickets.ticket import Export, Ticket
from rmcdp.model.clock import clock, minute
from tests.days import make_day, site
from tests.under_way import ITERATIONS, at, calmly, mishap, replanned, yard_morning
from tests.yards import BALANCED, NORTH, SOUTH, busy_yard, make_yard, order


def whole(plan):
    loads = [load.to_json() | {"dispatched": None} for load in plan.loads]
    return loads, plan.rank, plan.declined


@pytest.mark.parametrize("seed", range(16))
def test_time_alone_changes_neither_the_plan_nor_its_cost(seed):
    day = start = busy_yard(seed)
    plan = first = solve(day, "priority", iterations=5)
    for now in range(6 * 60 + 20, 13 * 60, 23):
        later = advance(day, plan, now)
        day, plan = later, replanned(day, plan, later)
        assert whole(plan) == whole(first)
    assert check(day, plan) == []
    assert rewind(day) == start


def test_a_truck_on_its_way_to_another_plant_drives_on():
    trucks = [{"number": 1, "capacity": 10, "home": "South"}]
    day, plan = at(make_yard(order(demand=10, plants=["North"]), trucks=trucks), "07:40")
    assert [own.to_json() for own in day.transfers] == [{"truck": 1, "plant": "North", "leaves": "07:25"}]
    assert (clock(plan.loads[0].load_start), plan.cost) == ("07:45", 0)
    turned_round = solve(day_changes.change_order(day, "A", plants=["South"]), "booked")
    assert clock(turned_round.loads[0].load_start) == "07:55"
    assert advance(day, plan, minute("07:46")).transfers == ()


def test_a_truck_can_be_sent_elsewhere_until_it_has_unloaded():
    day, plan = at(make_yard(order(demand=10)), "08:10")
    assert (day.dispatched[0].plant, day.dispatched[0].returns_to) == ("North", None)
    assert advance(day, plan, minute("08:15")).dispatched[0].returns_to == "North"


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 5, 6, 7, 8, 9, 10])
def test_a_format_1_day_stays_format_1(seed):
    assert mishap(seed).file_format == 1


@pytest.mark.parametrize("seed", range(18))
def test_after_any_event_both_replans_are_lawful_and_stand_as_time_passes(seed):
    day, plan = yard_morning(seed)
    now, last = minute(day.now), [load for load in plan.loads if load.dispatched][-1]
    changed = [
        lambda: day_changes.truck_out_for_the_day(day, last.truck),
        lambda: day_changes.truck_back_at(day, last.truck, last.back + 20, last.returns_to),
        lambda: day_changes.stop_plant(day, now, now + 25, last.plant),
        lambda: day_changes.reject_load(day, last),
        lambda: day_changes.pause_site(day, last.site, now + 50),
        lambda: day_changes.change_pace(day, last.site, day_changes.full_unloading(day, last.site) + 8),
        lambda: day_changes.enlarge_order(day, last.site, 5),
        lambda: day_changes.cancel_order(day, last.site),
        lambda: advance(day, plan, now, [Correction(last, left=False)]),
    ][seed % 9]()
    calm, offered = calmly(day, plan, changed, iterations=60)
    assert offered is None or offered.cost < calm.cost
    later = advance(changed, calm, now + 35)
    assert whole(replanned(changed, calm, later)) == whole(calm)


def test_a_stop_is_of_one_plant():
    day, plan = at(make_yard(order(), order("B", plants=["South"])), "07:50")
    with pytest.raises(InputError, match="which plant"):
        day_changes.stop_plant(day, 420, 600)
    stopped = day_changes.stop_plant(day, 420, 600, "South")
    assert [len(plant.stops) for plant in stopped.plants] == [0, 1]
    assert {load.site for load in left_during_stops(stopped, plan)} == {"B"}


def test_a_load_can_have_left_another_plant():
    day, plan = at(make_yard(order(demand=10)), "07:50")
    corrected = advance(day, plan, minute("07:50"), [Correction(plan.loads[0], truck=11, plant="South")])
    new = calmly(day, plan, corrected).calm
    assert [(load.plant, load.volume) for load in new.loads] == [("South", 6), ("South", 4)]


def test_a_driver_is_called_when_only_the_plant_changes():
    trucks = [{"number": 1, "capacity": 10, "home": "North"}]
    day, plan = at(
        make_yard(order(demand=10, travel_minutes={"North": 10, "South": 10}, plants=["North"]), trucks=trucks), "07:00"
    )
    moved = day_changes.change_order(day, "A", plants=["South"])
    sites, (driver,) = Journal.resume(None, day, plan).calls(moved, calmly(day, plan, moved).calm)
    assert (sites, driver.lines()) == ([], [("Start", "07:45", "07:25"), ("Next stop", "North", "South")])


def test_renaming_a_plant_calls_nobody():
    day, plan = at(make_day(site()), "07:00")
    data = day.as_format_2().to_json()
    renamed = edited(
        day,
        plants=[data["plants"][0] | {"name": "North"}, SOUTH],
        trucks=[data["trucks"][0] | {"home": "North"}],
        sites=[order(travel_minutes={"North": 10})],
    )
    assert Journal.resume(None, day, plan).calls(renamed, solve(renamed, iterations=ITERATIONS, start_from=plan)) == (
        [],
        [],
    )


PINS = [
    {"site": "A", "number": 2, "truck": 3, "unload_start": "08:20"},
    {"site": "B", "number": 1, "unload_start": "10:10"},
]


@pytest.mark.parametrize(
    ("event", "lifted"),
    [
        (lambda day: day_changes.truck_out_for_the_day(day, 3), ["A, load 2 on truck 3"]),
        (lambda day: day_changes.truck_out_for_the_day(day, 2), []),
        (lambda day: day_changes.cancel_order(day, "B"), ["B, load 1 at 10:10"]),
        (lambda day: day_changes.cancel_order(day, "A"), ["A, load 2 on truck 3 at 08:20"]),
        (lambda day: day_changes.change_order(day, "B", requested="11:00"), ["B, load 1 at 10:10"]),
        (lambda day: day_changes.pause_site(day, "A", minute("08:40")), ["A, load 2 at 08:20"]),
    ],
)
def test_pins_give_way_to_what_happens(event, lifted):
    day, plan = at(make_yard(order(), order("B", requested="10:00"), pins=PINS), "07:50")
    assert lifted_pins(day, event(day)) == lifted
    assert calmly(day, plan, event(day)).calm.found


def test_only_the_pins_that_a_stop_rules_out_are_lifted():
    day, plan = at(make_yard(order(), order("B", requested="10:00"), pins=PINS), "07:50")
    stopped = day_changes.stop_plant(day, minute("07:50"), minute("08:30"), "North")
    assert not replanned(day, plan, stopped).found
    assert lifted_pins(day, without_blocking_pins(stopped, plan)) == ["A, load 2 on truck 3 at 08:20"]


def test_a_caller_is_served_from_the_plant_that_adds_least():
    day = make_yard(order(demand=10), weights=BALANCED)
    caller = order("New", demand=6, requested="10:00", travel_minutes={"North": 30, "South": 5})
    (offer,) = quote(day, caller, iterations=ITERATIONS).offers
    # Truck 1 works anyway. From A it drives to South, to the caller and home, in place of straight home.
    assert (offer.plants, offer.added_trucks) == (("South",), 0)
    assert offer.added_cost == offer.added_driving == 25 + 5 + 30 - 10
    assert offer.to_json()["plants"] == ["South"]


def test_an_order_that_takes_a_truck_to_another_plant_can_make_the_day_cheaper():
    plants = [NORTH | {"travel_minutes": {"South": 100}}, SOUTH]
    trucks = [{"number": 1, "capacity": 10, "home": "North"}]
    far = order(demand=10, requested="12:00", travel_minutes={"South": 5, "North": 100}, plants=["South"])
    day = make_yard(far, plants=plants, trucks=trucks, weights=BALANCED)
    base = solve(day, iterations=ITERATIONS)
    proved = type(base)(**vars(base) | {"status": "optimal", "lower_bound": base.cost})
    (offer,) = quote(
        day, order("New", demand=10, travel_minutes={"North": 5, "South": 5}), proved, iterations=50
    ).offers
    assert offer.plan.cost < base.cost
    assert (offer.added_cost, check(offer.day, offer.plan)) == (0, [])


@pytest.mark.parametrize("seed", range(12))
def test_offers_are_kept(seed):
    day, standing = yard_morning(seed)
    ways = {plant.name: 10 + 5 * place for place, plant in enumerate(day.plants)}
    caller = order("New", demand=30, travel_minutes=ways, requested=clock(minute(day.now) + 45))
    offers = quote(day, caller, standing, iterations=100).offers
    assert any(not offer.delayed for offer in offers)
    for offer in offers:
        assert offer.day == day_changes.add_order(day, caller | {"requested": clock(offer.time)})
        assert check(offer.day, offer.plan) == []
        assert offer.plan.deliveries[-1].loads[0].unload_start == offer.time
        assert set(offer.plan.declined) <= set(standing.declined)


def test_a_time_that_needs_no_other_truck_is_offered_too():
    day = make_yard(order(demand=10), weights=BALANCED)
    offers = quote(day, order("New", demand=10, requested="08:20", plants=["North"]), iterations=ITERATIONS).offers
    assert [(clock(own.time), own.added_trucks, own.added_cost) for own in offers] == [
        ("08:20", 1, 140),
        ("08:40", 0, 20),
    ]


def test_a_truck_that_is_left_at_another_plant_drives_home_and_its_shift_ends():
    orders = order(demand=10), order("B", demand=10, requested="10:00", plants=["South"])
    trucks = [{"number": 1, "capacity": 10, "home": "North"}]
    day, plan = at(make_yard(*orders, trucks=trucks, shift={"max_minutes": 300}), "09:00")
    cancelled = day_changes.cancel_order(day, "B")
    day, plan = cancelled, replanned(day, plan, cancelled)
    for now, where in (("09:10", "to plant"), ("09:30", "yard"), ("16:00", "yard")):
        later = advance(day, plan, minute(now))
        day, plan = later, replanned(day, plan, later)
        assert (clock(plan.shifts[0].end), plan.warnings, check(day, plan)) == ("09:20", (), [])
        truck = day_state(day, plan, minute(now)).trucks[1]
        assert (truck.place, truck.plant) == (where, "North")
    more = day_changes.add_order(day, order("C", demand=10, requested="16:15"))
    more = edited(more, shift=None)
    assert [clock(one.loads[-1].load_start) for one in (replanned(day, plan, more), solve(more, iterations=50))] == [
        "16:00"
    ] * 2


@pytest.mark.parametrize(("now", "shift_ends"), [("09:00", "09:20"), ("18:00", "09:00")])
def test_a_truck_whose_ticket_is_read_hours_later_has_gone_home_since(now, shift_ends):
    day = make_yard(order(demand=10), shift={"max_minutes": 300})
    stamps = {"loading": "07:45", "left": "07:50", "on_site": "08:00", "unloaded": "08:15", "back": "08:40"}
    ticket = Ticket("1", site="A", truck="1", plant="North", stamps={name: minute(at) for name, at in stamps.items()})
    read = with_tickets(day, Export((ticket,)), minute(now)).day
    plan = solve(read, "booked")
    assert (read.dispatched[0].returns_to, clock(plan.shifts[0].end), plan.warnings) == ("South", shift_ends, ())
    assert with_tickets(read, Export((ticket,)), minute(now)).day == read
