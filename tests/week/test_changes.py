"""Moving, repeating, cancelling and finding orders across days."""

import datetime

import pytest

from rmcdp import solve
from rmcdp.dispatch.events.departures import advance
from rmcdp.model.clock import minute
from rmcdp.model.faults import InputError
from rmcdp.week import changes
from rmcdp.week.finding import find_orders
from tests.days import make_day, site
from tests.drafts import with_row
from tests.week.days import FRI, MON, PUMPS, THU, TODAY, TUE, WED
from tests.yards import make_yard, order

GROUT = order("Grout", demand=1, pumps=["Boom"], reference="4711", customer="Müller Bau", phone="0171 555-01 23")
SLAB = order("Slab", follows="Grout", mix="C30")
A_WEEK = datetime.timedelta(7)


def row_ids(week, date):
    return [row.id for row in week.on(date).work.draft.rows]


def test_a_pour_moves_whole_without_its_pins_and_undo_brings_them_back(week):
    key = week.add(MON, GROUT, SLAB, order("Other"), pumps=PUMPS, pins=[{"site": "Slab", "number": 1, "truck": 1}])
    week.add(TUE, order("Grout"), pumps=PUMPS)
    before = week.on(MON).day, week.on(TUE).day
    said = changes.move_order(week.days, key, week.row_id(MON, "Slab"), TUE)
    assert week.names() == {MON: ["Other"], TUE: ["Grout", "Grout (2)", "Slab"]} and "as Grout (2) + Slab" in said
    moved = [one.to_json() for one in week.on(TUE).day.sites[1:]]
    assert moved == [GROUT | {"name": "Grout (2)"}, SLAB | {"follows": "Grout (2)"}]
    assert week.on(MON).day.pins == () and week.days.current.draft.order_count == 3
    changes.undo(week.days, week.last_step())
    assert (week.on(MON).day, week.on(TUE).day) == before


def test_a_move_begins_the_day_if_need_be_and_a_second_click_moves_nothing(week):
    key = week.add(MON, order("A"), order("B"))
    row_id = week.row_id(MON, "A")
    changes.move_order(week.days, key, row_id, WED)
    with pytest.raises(InputError, match="no longer on"):
        changes.move_order(week.days, key, row_id, WED)
    assert week.names() == {MON: ["B"], WED: ["A"]} and week.on(WED).day.trucks == week.on(MON).day.trucks


@pytest.mark.parametrize(
    ("date", "tuesday", "cause"),
    [
        (TUE, {}, "Boom"),
        (TUE, {"units": "us", "pumps": PUMPS}, "other units"),
        (MON, {}, "already"),
        (TODAY - datetime.timedelta(1), {}, "has passed"),
    ],
)
def test_a_move_that_cannot_be_made_names_the_cause_and_changes_nothing(week, date, tuesday, cause):
    key = week.add(MON, GROUT, SLAB, pumps=PUMPS)
    week.add(TUE, order("A"), **tuesday)
    stamp = week.days.folder.whole_stamp()
    with pytest.raises(InputError, match=cause):
        changes.move_order(week.days, key, week.row_id(MON, "Grout"), date)
    assert week.days.folder.whole_stamp() == stamp


def test_no_order_leaves_a_day_whose_file_could_not_follow(week):
    key = week.add(MON, order("A"))
    week.add(TUE)
    week.days.open(key)
    draft = week.days.current.draft
    week.days.current.type(draft.but(settings=draft.settings.with_cells({"washout_minutes": "soon"})))
    with pytest.raises(InputError, match="Mend the set-up"):
        changes.move_order(week.days, key, "A", TUE)
    assert week.names() == {MON: ["A"], TUE: []}


def test_an_order_moves_between_days_whose_one_plant_has_another_name(week):
    week.days.add(make_day(site("A"), plant={"trucks": 3}, date=MON.isoformat()))
    key = week.days.current.key
    trucks = [{"number": 1, "capacity": 8, "home": "Quay"}]
    week.add(TUE, plants=[{"name": "Quay", "opens": "06:00", "output_per_hour": 60}], trucks=trucks)
    changes.move_order(week.days, key, "A", TUE)
    assert week.on(TUE).day.sites[0].travel_minutes == {"Quay": 10}


def test_a_repeat_is_one_step_has_no_order_number_and_is_not_doubled(week):
    key = week.add(MON, GROUT, SLAB, pumps=PUMPS)
    dates = changes.repeat_dates(MON, [0, 3], THU + A_WEEK)
    assert dates == [THU, MON + A_WEEK, THU + A_WEEK]
    changes.repeat_order(week.days, key, "Grout", dates[:2])
    assert "2 days had it already" in changes.repeat_order(week.days, key, "Grout", dates)
    assert week.names() == {date: ["Grout", "Slab"] for date in (MON, *dates)}
    assert (week.on(THU).day.sites[0].reference, week.on(THU).day.sites[0].customer) == (None, "Müller Bau")
    for _ in range(2):
        changes.undo(week.days, week.last_step())
    assert week.names() == {MON: ["Grout", "Slab"]}


def test_a_rained_off_day_moves_all_that_has_not_begun_half_typed_rows_too(week):
    day = make_yard(order("Begun"), order("Later", requested="11:00"), date=MON.isoformat())
    week.days.add(advance(day, solve(day, "booked"), minute("08:05")))
    current = week.days.current
    current.type(with_row(current.draft, name="Half"))
    with pytest.raises(InputError, match="Loads have left"):
        changes.move_order(week.days, current.key, "Begun", TUE)
    said = changes.move_day(week.days, current.key, row_ids(week, MON), TUE)
    assert week.names() == {MON: ["Begun"], TUE: ["Later"]} and "Loads have left for 1 order" in said
    assert [row.name for row in week.on(TUE).work.draft.rows] == ["Later", "Half"]
    assert week.on(MON).day.dispatched and week.on(TUE).day.now is None


def test_a_cancelled_day_comes_back_with_its_plan(week):
    key = week.add(MON, order("A"), order("B"))
    current = week.days.current
    plan = solve(current.work.day, "booked")
    current.accept(current.work.day, plan)
    with pytest.raises(InputError, match="another tab has just changed"):
        changes.cancel_day(week.days, key, ["A"])
    changes.cancel_day(week.days, key, ["A", "B"])
    assert week.names() == {MON: []}
    assert current.undo() and week.names() == {MON: ["A", "B"]}
    assert week.on(MON).known_plan().plan.loads == plan.loads


def test_undo_takes_back_only_the_step_that_its_button_named(week):
    key = week.add(MON, order("A"), order("B"))
    changes.cancel_order(week.days, key, "A")
    seen = week.last_step()
    changes.cancel_order(week.days, key, "B")
    with pytest.raises(InputError, match="another tab"):
        changes.undo(week.days, seen)


def test_an_order_is_found_by_site_customer_phone_or_number_coming_days_first(week):
    for date in (FRI, TODAY - A_WEEK, TUE):
        week.add(date, order("Other", customer="Smith"), GROUT, pumps=PUMPS)
    for text in ("grout", "MULLER", "bau grout", "(0171) 5550123", "4711"):
        found = [(one.day.date, one.row.name) for one in find_orders(week.book, text, 10)]
        assert found == [(TUE, "Grout"), (FRI, "Grout"), (TODAY - A_WEEK, "Grout")], text
    assert find_orders(week.book, "smith grout", 10) == find_orders(week.book, " ", 10) == []


def test_a_days_orders_are_found_by_their_time(week):
    week.add(MON, order("Late slab", requested="13:00"), order("Early slab", requested="07:00"))
    assert [one.row.name for one in find_orders(week.book, "slab", 10)] == ["Early slab", "Late slab"]


def test_a_move_to_a_day_under_way_says_when_the_time_has_passed_there(week):
    day = make_yard(order("Begun"), date=MON.isoformat())
    week.days.add(advance(day, solve(day, "booked"), minute("09:00")))
    key = week.add(TUE, order("Early", requested="08:30"), order("Later", requested="11:00"))
    assert "09:00 there already: give Early a new time" in changes.move_day(week.days, key, row_ids(week, TUE), MON)
