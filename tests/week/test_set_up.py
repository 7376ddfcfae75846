"""A change in one day's set-up, offered to the coming days."""

import datetime

import pytest

from rmcdp.editor.draft import Row
from rmcdp.editor.edits import with_another_plant
from rmcdp.editor.renaming import with_plants
from rmcdp.model.faults import InputError
from rmcdp.week.set_up import days_to_offer, set_up_change, share_set_up
from tests.days import make_day, site
from tests.week.days import FRI, MON, PUMPS, THU, TODAY, TUE
from tests.yards import order

YESTERDAY = TODAY - datetime.timedelta(1)


def add_plain(week, *dates):
    for date in dates:
        week.days.add(make_day(site("A"), plant={"trucks": 6}, date=date.isoformat()))


def edit(week, date, change):
    week.days.open(week.on(date).key)
    week.days.current.type(change(week.days.current.draft))
    return set_up_change(week.days.current.work)


def trucks(count):
    return lambda draft: draft.but(trucks=(draft.trucks[0].with_cells({"count": str(count)}),))


def share_with_all(week, change):
    share_set_up(week.days, [day.key for day in days_to_offer(week.book, change)], for_new_days=True)


def fleets(week):
    return {date: week.on(date).day.fleet_size for date in week.book.summaries}


def test_a_new_truck_reaches_the_coming_days_and_no_past_one_as_one_step(week):
    add_plain(week, YESTERDAY, MON, TUE, THU)
    edit(week, MON, trucks(8))
    change = edit(week, MON, trucks(7))
    assert change.in_words() == ["Trucks: 6 → 7"]
    assert [day.date for day in days_to_offer(week.book, change)] == [TUE, THU]
    with pytest.raises(InputError, match="has passed"):
        share_set_up(week.days, [week.on(YESTERDAY).key], for_new_days=True)
    share_with_all(week, change)
    assert fleets(week) == {YESTERDAY: 6, MON: 7, TUE: 7, THU: 7}
    assert [set_up_change(week.on(date).work) for date in (MON, TUE)] == [None, None]
    week.days.current.undo()
    assert fleets(week) == {YESTERDAY: 6, MON: 7, TUE: 6, THU: 6} and set_up_change(week.days.current.work) == change


def test_a_truck_away_on_thursday_stays_away_only_then(week):
    add_plain(week, MON, TUE, THU)
    edit(week, THU, trucks(5))
    share_set_up(week.days, [], for_new_days=False)
    assert week.book.new_work(FRI).day.fleet_size == 6
    share_with_all(week, edit(week, MON, trucks(7)))
    assert fleets(week) == {MON: 7, TUE: 7, THU: 6} and week.book.new_work(FRI).day.fleet_size == 7


def test_only_what_changed_is_carried_over_and_a_new_name_reaches_the_orders(week):
    week.add(MON, order("A"), pumps=PUMPS)
    own_trucks = [{"number": 1, "count": 2, "capacity": 10, "home": "North", "driver": "Ana"}]
    week.add(TUE, order("B", plants=["North"]), pumps=PUMPS, trucks=own_trucks, washout_minutes=9)

    def change(draft):
        draft = with_plants(draft, [draft.plants[0].with_cells({"name": "Quarry"}), draft.plants[1]])
        new_truck = Row(cells={"number": "30", "count": "1", "capacity": "12", "home": "Quarry"})
        return draft.but(trucks=(*draft.trucks, new_truck)).with_table("pumps", draft.table("pumps")[:1])

    made = edit(week, MON, change)
    assert made.in_words() == ["Plant Quarry, Plant: North → Quarry", "Truck 30 is new", "Pump Line is removed"]
    share_with_all(week, made)
    day = week.on(TUE).day
    assert [(group.number, group.home, group.driver) for group in day.trucks] == [
        (1, "Quarry", "Ana"),
        (30, "Quarry", None),
    ]
    assert (day.sites[0].plants, day.washout_minutes, len(day.pumps)) == (("Quarry",), 9, 1)


def test_a_second_plant_reaches_a_day_that_had_one(week):
    add_plain(week, MON, TUE)
    share_with_all(week, edit(week, MON, with_another_plant))
    assert week.on(TUE).day.plants == week.on(MON).day.plants and len(week.on(TUE).day.plants) == 2
    assert week.on(TUE).day.trucks == week.on(MON).day.trucks


def test_a_change_that_would_break_a_days_orders_is_refused_for_all(week):
    for date, pumps in ((MON, []), (TUE, []), (THU, ["Line"])):
        week.add(date, order("A", pumps=pumps), pumps=PUMPS)
    change = edit(week, MON, lambda draft: draft.with_table("pumps", draft.table("pumps")[:1]))
    with pytest.raises(InputError, match=r"Thu.*Line"):
        share_with_all(week, change)
    assert len(week.on(TUE).day.pumps) == 2


def test_a_row_of_trucks_is_named_by_its_first_truck(week):
    rows = [{"number": number, "count": 2, "capacity": 10, "home": "North"} for number in (1, 4, 8)]
    week.add(MON, order("A"), trucks=rows)
    made = edit(week, MON, lambda day: day.but(trucks=(*day.trucks[:2], day.trucks[2].with_cells({"count": "3"}))))
    assert made.in_words() == ["The row that starts at truck 8, Trucks: 2 → 3"]
