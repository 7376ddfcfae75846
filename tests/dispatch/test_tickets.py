"""Taking tickets into a day."""

import datetime
from dataclasses import replace

import pytest

from rmcdp import InputError, solve
from rmcdp.dayfile.validate import edited, parse_day
from rmcdp.dispatch.events.day_changes import reject_load
from rmcdp.dispatch.events.departures import advance
from rmcdp.dispatch.events.stamps import expect_on_site
from rmcdp.dispatch.now.loads import load_states
from rmcdp.dispatch.observed import STAMPS, stamps_of, with_stamps
from rmcdp.dispatch.tickets.equipment import with_truck
from rmcdp.dispatch.tickets.merging import with_tickets
from rmcdp.dispatch.tickets.ticket import Export, Ticket, combined
from rmcdp.model.clock import minute
from tests.days import sample
from tests.road_tickets import road_tickets

DATE = datetime.date(2027, 3, 4)
NEXT_DATE = DATE + datetime.timedelta(1)


def order(name, requested, **fields):
    usual = {"demand": 24, "travel_minutes": {"North": 20}, "unload_minutes": 15}
    return {"name": name, "requested": requested} | usual | fields


def make_day(*sites, **fields):
    """Loading takes 5 min, the drive 20 and unloading 15."""
    plants = [{"name": "North", "opens": "06:00", "output_per_hour": 96}]
    trucks = [{"number": 1, "count": 5, "capacity": 8, "home": "North"}]
    weights = {"waiting": 1, "truck_minute": 0, "truck": 0, "declined": 0}
    sites = sites or (order("School", "07:25", reference="310"), order("Quay", "09:00", reference="311"))
    usual = {"format": 2, "date": str(DATE), "weights": weights, "plants": plants, "trucks": trucks, "sites": sites}
    return parse_day(usual | fields)


def ticket(number, truck, times, order="310", **fields):
    stamps = {name: minute(time) for name, time in zip(STAMPS, times.split(), strict=False) if time != "-"}
    return Ticket(str(number), order=order, truck=str(truck), stamps=stamps, **{"volume": 8} | fields)


def take(day, *tickets, now=None, matches=None, **options):
    return with_tickets(day, Export(tickets, **options), now and minute(now), matches)


def loads(day):
    return [(fact.ticket, fact.site, fact.truck, fact.load_start) for fact in day.dispatched]


def plan_of(day):
    return solve(day, "priority", iterations=50)


def assumed(day, now):
    return advance(day, plan_of(day), minute(now))


FIRST = ticket(1, 1, "07:00 07:06 07:30 07:32 07:50 08:15")
SECOND = ticket(2, 2, "07:15 07:21 07:45 07:50 08:05 08:30")


def test_a_ticket_becomes_a_load_with_its_times():
    taken = take(make_day(), FIRST)
    load = plan_of(taken.day).loads[0]
    assert (taken.day.now, taken.changes) == ("08:15", "1 new ticket")
    assert (load.load_start, load.load_end, load.arrive, load.unload_start, load.unload_end, load.back) == tuple(
        FIRST.stamps.values()
    )


def test_stamps_after_now_are_left_for_later_and_then_complete_the_load():
    early = take(make_day(), FIRST, SECOND, now="07:10").day
    assert [stamps_of(fact) for fact in early.dispatched] == [{"loading": 420, "left": 426}]
    later = take(early, FIRST, SECOND)
    assert later.changes == "1 new ticket, 1 ticket updated"
    assert later.day == take(make_day(), FIRST, SECOND).day


def test_an_export_that_lacks_a_ticket_or_a_stamp_takes_nothing_away():
    day = take(make_day(), FIRST, SECOND).day
    assert take(day, ticket(1, 1, "07:00")).day == day
    assert take(day).day == day


def test_a_void_ticket_is_taken_back_even_with_nothing_but_its_number():
    taken = take(take(make_day(), FIRST, SECOND).day, Ticket("001", void=True))
    assert loads(taken.day) == [("2", "School", 2, "07:15")] and taken.changes == "1 ticket taken back"


def test_a_later_file_corrects_a_ticket_but_cannot_undo_its_voiding():
    files = [(FIRST, replace(SECOND, void=True)), (replace(FIRST, truck="3"), SECOND)]
    day = with_tickets(take(make_day(), FIRST, SECOND).day, combined(map(Export, files))).day
    assert loads(day) == [("1", "School", 3, "07:00")]


def test_other_days_tickets_are_left_out():
    taken = take(make_day(), replace(FIRST, date=DATE), replace(SECOND, date=NEXT_DATE))
    assert loads(taken.day) == [("1", "School", 1, "07:00")] and taken.other_days == 1


def test_a_day_with_no_date_takes_the_latest_and_says_so():
    taken = take(make_day(date=None), replace(FIRST, date=DATE), replace(SECOND, date=NEXT_DATE))
    assert loads(taken.day) == [("2", "School", 2, "07:15")] and "2027-03-05" in taken.notices[0]


@pytest.mark.parametrize(("evening", "night"), [(DATE, NEXT_DATE), (DATE, DATE), (None, None)])
def test_a_night_pour_runs_on_past_midnight(evening, night):
    day = make_day(order("Bridge", "23:50", reference="310"))
    last_night = [ticket(4, 3, "00:20", date=DATE)] if evening else []
    taken = take(day, *last_night, ticket(5, 1, "23:25", date=evening), ticket(6, 2, "00:05", date=night))
    assert loads(taken.day) == [("5", "Bridge", 1, "23:25"), ("6", "Bridge", 2, "24:05")]


def test_a_time_before_loads_that_have_left_is_refused():
    with pytest.raises(InputError, match="at 08:30 already"):
        take(take(make_day(), FIRST, SECOND).day, FIRST, now="07:05")


def test_a_ticket_with_only_a_late_stamp_gets_its_start_from_the_day():
    assert loads(take(make_day(), ticket(1, 1, "- - 07:30")).day) == [("1", "School", 1, "07:05")]


@pytest.mark.parametrize(
    "names", [{"order": "0310"}, {"order": "", "site": "SCHOOL"}, {"order": "", "customer": "ashby & sons"}]
)
def test_an_order_is_found_by_its_number_its_site_or_its_customer(names):
    day = make_day(order("Quay", "07:25"), order("Schöol", "09:00", reference="310", customer="Ashby & Sons"))
    assert take(day, ticket(1, "MX-01", "07:00", **names)).day.dispatched[0].site == "Schöol"


def test_a_site_with_another_order_number_is_asked_about():
    taken = take(make_day(), ticket(1, 1, "07:00", order="999", site="Quay"))
    assert not taken.day.dispatched and taken.questions[0].replies[0].label == "Quay"


def test_the_orders_of_one_site_are_told_apart_by_mix_and_else_filled_in_turn():
    sites = order("Deck", "07:25", demand=1, mix="Grout"), order("Deck (2)", None, follows="Deck", mix="C30")
    grout, slab = ticket(1, 1, "07:00", "", site="Deck", volume=1), ticket(2, 2, "07:10", "", site="Deck")
    assert [fact.site for fact in take(make_day(*sites), grout, slab).day.dispatched] == ["Deck", "Deck (2)"]
    day = take(make_day(*sites), replace(slab, mix="c30")).day
    assert [fact.site for fact in day.dispatched] == ["Deck (2)"]
    assert "before the" in plan_of(day).warnings[0]


def test_an_unknown_order_blocks_nothing_and_one_answer_settles_all_its_tickets():
    tickets = FIRST, ticket(3, 3, "08:35", "77"), ticket(4, 4, "08:50", "77")
    taken = take(make_day(), *tickets)
    (question,) = taken.questions
    assert len(taken.day.dispatched) == 1 and 'and 1 more ticket: the day has no order "77"' in question.text
    matched = take(taken.day, *tickets, matches=question.replies[0].matches)
    assert [fact.site for fact in matched.day.dispatched] == ["School", "Quay", "Quay"] and not matched.questions
    assert not take(taken.day, *tickets, matches=question.replies[-1].matches).questions


def test_an_unknown_truck_can_be_added_or_matched():
    hired = ticket(1, 44, "07:00")
    (question,) = take(make_day(), hired).questions
    add, other = question.replies[:2]
    assert take(with_truck(make_day(), add.new_truck, question.tickets), hired).day.dispatched[0].truck == 44
    assert take(make_day(), hired, matches=other.matches).day.dispatched[0].truck == 1


def test_a_fleet_that_is_only_a_count_takes_the_tickets_numbers_one_by_one():
    day = sample("ordinary-morning")
    site, size = day.sites[0].name, day.fleet_size
    for number, truck in enumerate((417, 1, 903)):
        day = take(day, ticket(number, truck, f"07:{number}0", "", site=site, volume=2)).day
    assert [fact.truck for fact in day.dispatched] == [417, 1, 903] and day.fleet_size == size


def test_two_tickets_on_one_truck_at_once_are_asked_about():
    tickets = FIRST, replace(SECOND, truck="1")
    taken = take(make_day(), *tickets)
    (question,) = taken.questions
    assert loads(taken.day) == [("1", "School", 1, "07:00")] and "on ticket 1 then" in question.text
    assert loads(take(taken.day, *tickets, matches=question.replies[1].matches).day) == [("2", "School", 1, "07:15")]
    assert loads(take(taken.day, *tickets, matches=question.other_replies[0].matches).day)[1][2] == 2


def test_of_two_rows_with_one_number_either_can_be_chosen():
    tickets = FIRST, replace(SECOND, number="1", is_double=True, fault="Row 2 has the same number.")
    taken = take(make_day(), *tickets)
    for reply, truck in zip(taken.questions[0].replies, (1, 2), strict=True):
        answered = take(taken.day, *tickets, matches=reply.matches)
        assert [fact.truck for fact in answered.day.dispatched] == [truck] and not answered.questions
        assert take(answered.day, *tickets, matches=reply.matches).changes == ""


@pytest.mark.parametrize(("number", "truck"), [("5101.0", "2.0"), ("5,101", "02"), ("5 101", "2,00")])
def test_numbers_that_a_spreadsheet_has_formatted(number, truck):
    day = take(make_day(order("School", "07:25", reference="5101")), ticket(1, truck, "07:00", number)).day
    assert loads(day) == [("1", "School", 2, "07:00")]


def test_trucks_that_the_export_swaps_are_corrected():
    day = take(make_day(), FIRST, SECOND).day
    taken = take(day, replace(FIRST, truck="2"), replace(SECOND, truck="1"))
    assert [fact.truck for fact in taken.day.dispatched] == [2, 1] and not taken.questions


def two_plants():
    north = {"name": "North", "opens": "06:00", "output_per_hour": 96, "travel_minutes": {"South": 30}}
    return make_day(plants=[north, {"name": "South", "opens": "06:00", "output_per_hour": 96}])


def test_each_plant_may_count_its_own_tickets_and_may_load_out_of_its_reach():
    taken = take(two_plants(), replace(FIRST, plant="North"), replace(SECOND, number="1", plant="South"))
    assert [fact.plant for fact in taken.day.dispatched] == ["North", "South"]
    assert taken.day.sites[0].travel_minutes["South"] == 24 and "taken as 24 min" in taken.notices[0]
    assert {load.plant for load in plan_of(taken.day).loads if not load.dispatched} == {"North"}


@pytest.mark.parametrize(("on_site", "plant"), [("07:25", "South"), ("07:33", "North")])
def test_the_plant_that_a_truck_is_back_at_is_told_by_its_time_unless_the_road_is_slow(on_site, plant):
    day = edited(
        two_plants(), sites=[order("School", "07:25", reference="310", travel_minutes={"North": 20, "South": 28})]
    )
    day = take(day, ticket(1, 1, f"07:00 07:05 {on_site} 07:35 07:50 08:18", plant="North")).day
    assert day.dispatched[0].returns_to == plant


def test_a_mix_that_follows_another_waits_for_its_truck_to_finish():
    day = make_day(order("Deck", "07:25", demand=8, mix="A"), order("Deck (2)", None, follows="Deck", mix="B"))
    tickets = ticket(1, 1, "07:00 - 07:40", "", site="Deck", mix="A"), ticket(2, 2, "07:18", "", site="Deck", mix="B")
    assert [fact.unload_start for fact in take(day, *tickets).day.dispatched] == ["07:40", "07:55"]


def test_an_unknown_plant_is_asked_about():
    stray = replace(FIRST, plant="07")
    (question,) = take(two_plants(), stray).questions
    assert take(two_plants(), stray, matches=question.replies[0].matches).day.dispatched[0].plant == "North"


@pytest.mark.parametrize(
    ("tickets", "warning"),
    [
        ([ticket(1, 1, "07:00 07:06 07:30 07:30 08:50 09:20")], "was 110 min old when it was unloaded"),
        ([ticket(1, 1, "07:00", volume=9)], "took 9 at 07:00, but holds 8"),
        ([ticket(number, number, "07:00") for number in (1, 2, 3, 4)], "32 of 24 m³, which is more than was ordered"),
        ([ticket(1, 1, "05:00"), ticket(2, 2, "07:30")], "Cold joint at School"),
        ([ticket(1, 1, "07:00", volume=24)], "24 cannot be one load"),
    ],
)
def test_tickets_that_break_the_rules_are_facts_with_a_warning(tickets, warning):
    taken = take(make_day(), *tickets)
    plan = plan_of(taken.day)
    assert plan.found and [load.load_start for load in plan.loads if load.dispatched] == [one.start for one in tickets]
    assert warning in " ".join([*plan.warnings, *taken.notices])


@pytest.mark.parametrize("first", [FIRST, ticket(1, 1, "07:00")])
def test_a_truck_that_loads_before_it_was_thought_back_was_back(first):
    day = take(make_day(), first, ticket(2, 1, "07:55")).day
    assert plan_of(day).loads[0].back == minute("07:55") and stamps_of(day.dispatched[0]) == first.stamps


def test_a_pour_that_began_early_goes_on_without_waiting_for_its_requested_time():
    day = take(make_day(), ticket(1, 1, "07:00 07:05 07:25 07:25 07:40", "311"), now="07:40").day
    assert [load.load_start for load in plan_of(day).loads if load.site == "Quay"][1] == minute("07:40")


def test_a_missing_stamp_holds_its_truck_for_a_while():
    tickets = FIRST, ticket(2, 2, "07:15 07:21 07:45 07:50")
    ends = [take(make_day(), *tickets, now=now).day.dispatched[1].unload_end for now in ("08:00", "08:30", "12:00")]
    assert ends == ["08:05", "08:30", "09:05"]
    assert take(make_day(), *tickets, now="08:30", is_whole=False).day.dispatched[1].unload_end == "08:05"


@pytest.mark.parametrize(
    ("times", "awaited", "late"),
    [
        ("07:15 07:21", "on_site", 49),
        ("07:15 07:21 07:45 07:50", "unloaded", 25),
        ("07:15 07:21 07:45 07:50 08:00", "back", 10),
    ],
)
def test_a_truck_that_is_held_for_a_missing_stamp_shows_as_overdue(times, awaited, late):
    day = take(make_day(), FIRST, ticket(2, 2, times), now="08:30").day
    state = load_states(day, plan_of(day), minute("08:30"))[1]
    assert (state.awaited, state.late_minutes) == (awaited, late)


def test_an_arrival_that_the_driver_has_promised_outlasts_a_reading():
    tickets = FIRST, ticket(2, 2, "07:15 07:21")
    day = take(make_day(), *tickets, now="07:45").day
    plan = plan_of(day)
    day = expect_on_site(day, plan, plan.loads[1], minute("08:10"), minute("07:45"))
    assert take(day, *tickets, now="07:50").day.dispatched[1].arrive == "08:10"


def test_two_pours_at_one_site_go_by_their_full_names_where_the_export_has_them():
    day = make_day(order("Park", "07:00"), order("Park (2)", "08:30"))
    names = ["Park (2)", "Park", "Park (2)"]
    tickets = (ticket(place, place + 1, f"08:{place}0", "", site=name) for place, name in enumerate(names))
    assert [fact.site for fact in take(day, *tickets).day.dispatched] == names


def test_a_ticket_makes_a_will_call_firm():
    day = take(make_day(order("School", "07:25", reference="310", will_call=True)), FIRST).day
    assert len(plan_of(day).loads) == 3


def test_tickets_replace_the_assumed_loads_whatever_their_trucks():
    taken = take(assumed(make_day(), "07:20"), ticket(1, 5, "07:03"), ticket(2, 1, "07:19"))
    assert loads(taken.day) == [("1", "School", 5, "07:03"), ("2", "School", 1, "07:19")]


def test_an_assumed_load_is_taken_back_only_by_a_whole_export_that_covers_its_time():
    day, only = assumed(make_day(), "07:25"), ticket(1, 1, "07:00")
    assert take(day, only, now="07:25").changes == "1 new ticket, 1 load with no ticket no longer counted as left"
    assert len(take(day, only).day.dispatched) == 2
    assert len(take(day, only, now="07:25", is_whole=False).day.dispatched) == 2


def test_loads_from_before_the_first_ticket_stay_until_the_dispatcher_says():
    day, late = assumed(make_day(), "08:40"), ticket(9, 5, "08:36", "311")
    taken = take(day, late)
    assert len(taken.day.dispatched) == 4 and "3 loads from 07:00" in taken.questions[0].text
    assert len(take(taken.day, late, matches=taken.questions[0].replies[0].matches).day.dispatched) == 1


def test_an_assumed_load_stands_in_for_a_ticket_that_awaits_an_answer():
    tickets = ticket(1, 1, "07:00"), ticket(2, 5, "07:18", "77")
    day = take(assumed(make_day(), "07:28"), *tickets, now="07:28").day
    assert loads(day) == [("1", "School", 1, "07:00"), (None, "School", 5, "07:18")]
    assert take(day, *tickets, now="07:28").day == day


def test_a_ticket_joins_the_stamps_and_the_rejection_that_were_clicked():
    day = assumed(make_day(), "07:05")
    day = with_stamps(day, day.dispatched[0], {"on_site": minute("07:28")})
    day = reject_load(day, plan_of(day).loads[0])
    (fact,) = take(day, ticket(1, day.dispatched[0].truck, "07:02")).day.dispatched
    assert (fact.ticket, fact.rejected, stamps_of(fact)) == ("1", True, {"loading": 422, "on_site": 448})


def test_a_recorded_ticket_follows_its_order_through_a_renaming():
    named = ticket(1, 1, "07:00", "", site="School")
    day = take(make_day(order("School", "07:25")), named).day
    day = edited(day, sites=[order("Hall", "07:25")], dispatched=[day.dispatched[0].to_json() | {"site": "Hall"}])
    assert take(day, named).day == day and not take(day, named).questions


@pytest.mark.parametrize(
    ("name", "stamps", "numbered"),
    [
        ("three-plants", STAMPS, True),
        ("mixed-trucks", ("left", "on_site", "back"), False),
        ("us-night-pour", ("loading",), True),
        ("full-day", ("loading", "unloading", "unloaded"), True),
    ],
)
def test_a_day_of_slips_takes_each_ticket_once_and_always_has_a_plan(name, stamps, numbered):
    day = sample(name)
    plan = solve(day, iterations=200)
    export = road_tickets(plan, 1, stamps, numbered)
    for now in range(plan.loads[0].load_start + 50, plan.last_back + 400, 170):
        taken = with_tickets(advance(day, plan, now), export, now)
        day, again = taken.day, with_tickets(taken.day, export, now)
        assert (again.day, again.changes) == (day, "") and parse_day(day.to_json()) == day
        assert sum(fact.is_observed for fact in day.dispatched) == sum(one.start <= now for one in export.tickets)
        plan = solve(day, iterations=100, start_from=plan)
        assert plan.found, plan.reason
    assert len(day.dispatched) == len(export.tickets)
