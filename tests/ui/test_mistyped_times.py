"""A slip of the finger in a time spoils nothing."""

import pytest

from rmcdp import solve
from rmcdp.model.clock import minute
from rmcdp.ui.during_the_day.answers import AnswerReader
from tests.dashboard import open_page
from tests.days import make_day, site
from tests.ui.test_during_the_day import saved, shown
from tests.under_way import at, trips
from tests.whiteboard import choose_task, plan_of, press, record
from tests.yards import make_yard, order

ORDERS = site("Quay", demand=40), site("Mill", requested="12:30", demand=40), site("Barn", on_hold=True)
DAY = make_day(*ORDERS, site("Dock", requested="15:00"), plant={"trucks": 4, "closes": "18:00"})


def type_time(page, text):
    page.text_input[0].set_value(text).run()
    assert not page.exception


def reject_last_load(page):
    load = [load for load in plan_of(page).loads if load.dispatched][-1]
    record(page, "Load rejected", load.truck)
    assert plan_of(page).rejected


@pytest.fixture
def page():
    page = open_page("during_the_day", *at(DAY, "12:40"))
    reject_last_load(page)
    return page


def test_going_back_asks_first_and_offers_the_afternoon(page, data_dir):
    before = saved(data_dir)
    type_time(page, "1:00")
    assert "Go back 11 h 40 min" in shown(page) and "6 loads (1 rejected) would no longer count" in shown(page)
    assert saved(data_dir) == before
    press(page, "Stay at 12:40")
    assert page.text_input[0].value == "12:40" and "Go back" not in shown(page) and saved(data_dir) == before
    type_time(page, "1:00")
    press(page, "I meant 13:00")
    assert saved(data_dir).now == "13:00" and len(plan_of(page).rejected) == 1


@pytest.mark.parametrize(("typed", "answer"), [("1:00", "Go back to"), ("12:20", "Go back to"), ("", "Clear the time")])
def test_the_record_and_the_plan_come_back_with_the_time_even_after_a_restart(page, data_dir, typed, answer):
    record(page, "Site pauses", "Mill", "13:10")
    before, plan = saved(data_dir), plan_of(page)
    type_time(page, typed)
    press(page, answer)
    assert not plan_of(page).rejected
    page = open_page("during_the_day")
    assert "put back from 12:40" in shown(page)
    type_time(page, "12:25")
    type_time(page, "13:00")
    after = saved(data_dir)
    assert trips(plan_of(page).all_loads) == trips(plan.all_loads) and plan_of(page).rejected == plan.rejected
    assert (after.now, after.sites) == ("13:00", before.sites) and "put back" not in shown(page)


def test_the_record_of_several_plants_comes_back(data_dir):
    page = open_page("during_the_day", *at(make_yard(order(demand=40)), "08:20"))
    reject_last_load(page)
    before = saved(data_dir)
    type_time(page, "1:00")
    press(page, "Go back to")
    press(page, "Return to 08:20")
    assert saved(data_dir) == before


def test_the_record_follows_a_mended_name(page):
    type_time(page, "1:00")
    press(page, "Go back to")
    current = page.session_state["workspace"].current
    rows = [row.with_cells({"name": row.name.replace("Mill", "Mills")}) for row in current.draft.rows]
    current.type(current.draft.but(rows=tuple(rows)))
    press(page.run(), "Return to 12:40")
    assert [load.site for load in plan_of(page).rejected] == ["Mills"]


@pytest.mark.parametrize(("answer", "rejected"), [("Those recorded", 1), ("Those planned now", 0)])
def test_after_a_change_in_between_the_dispatcher_says_which_loads_left(page, data_dir, answer, rejected):
    type_time(page, "12:00")
    press(page, "Go back to")
    record(page, "Cancel order", "Dock")
    type_time(page, "12:40")
    assert saved(data_dir).now == "12:00" and "Which loads left before 12:40?" in shown(page)
    press(page, answer)
    assert (saved(data_dir).now, len(saved(data_dir).sites), len(plan_of(page).rejected)) == ("12:40", 3, rejected)


def test_a_dropped_record_does_not_come_back_unless_that_is_undone(page):
    type_time(page, "")
    press(page, "Clear the time")
    press(page, "Drop the record")
    type_time(page, "12:40")
    assert "put back" not in shown(page) and not plan_of(page).rejected
    press(page, "Undo: time set")
    press(page, "Undo: record dropped")
    press(page, "Return to 12:40")
    assert plan_of(page).rejected


def test_a_leap_forwards_asks_first(page, data_dir):
    type_time(page, "21:45")
    assert saved(data_dir).now == "12:40" and "9 h 5 min after 12:40" in shown(page)
    press(page, "Go on to 21:45")
    assert saved(data_dir).now == "21:45"


def test_a_first_time_is_doubted_only_after_the_days_end(data_dir):
    page = open_page("during_the_day", DAY, solve(DAY, "booked"))
    type_time(page, "19:30")
    assert saved(data_dir).now is None and "every load would count as left" in shown(page)
    type_time(page, "9:30")
    assert saved(data_dir).now == "09:30"


@pytest.mark.parametrize(("task", "choice"), [("New time", "Dock"), ("Release", "Barn")])
def test_a_wish_in_the_past_is_refused(page, data_dir, task, choice):
    before = saved(data_dir)
    record(page, task, choice, "03:30")
    assert "03:30 has passed: it is 12:40. For 15:30" in page.error[0].value.replace("\\", "")
    assert saved(data_dir) == before


@pytest.mark.parametrize("button", ["Find times", "Just add it"])
def test_a_new_order_in_the_past_is_refused(page, data_dir, button):
    before = saved(data_dir)
    choose_task(page, "New order")
    for box, text in zip(page.text_input[1:6], ["Farm", "6", "10", "9", "03:30"], strict=True):
        box.set_value(text)
    press(page, button)
    assert "has passed" in page.error[0].value and saved(data_dir) == before


def test_a_bare_time_is_the_afternoon_in_every_form_as_in_the_orders_table(page, data_dir):
    choose_task(page, "New order")
    for box, text in zip(page.text_input[1:6], ["Farm", "6", "10", "9", "1:30"], strict=True):
        box.set_value(text)
    press(page, "Find times")
    assert '"1:30" is taken as 13:30' in " ".join(caption.value for caption in page.caption).replace("\\", "")
    press(page, "Just add it")
    record(page, "New time", "Dock", "3:30")
    record(page, "Plant stopped", "Plant", "2", "2:10")
    day = saved(data_dir)
    requested, [stop] = {order.name: order.requested for order in day.sites}, day.plants[0].stops
    assert (requested["Farm"], requested["Dock"], stop.start, stop.end) == ("13:30", "15:30", "14:00", "14:10")


@pytest.mark.parametrize(("now", "meant"), [("10:00", "13:30"), ("23:00", "25:30")])
def test_a_bare_time_belongs_to_a_night_pour_once_the_afternoon_has_passed(now, meant):
    reader = AnswerReader(*at(make_day(site("Quay"), site("Road", requested="25:00")), now))
    assert reader.whole("requested", "Wanted at", "1:30") == minute(meant)


@pytest.mark.parametrize(
    ("task", "choice", "typed", "doubt"),
    [
        ("Plant stopped", "Plant", ["01:00", "01:30"], "Stopped from: 01:00 was 11 h 40 min ago."),
        ("Back earlier or later", 2, ["23:10"], "Back at: 23:10 is 10 h 30 min from now."),
        ("New time", "Dock", ["12:50"], None),
    ],
)
def test_an_unlikely_time_is_recorded_only_on_a_second_click(page, data_dir, task, choice, typed, doubt):
    before = saved(data_dir)
    record(page, task, choice, *typed)
    if doubt:
        assert doubt in shown(page) and saved(data_dir) == before
        press(page, "Record it anyway")
    assert saved(data_dir) != before
