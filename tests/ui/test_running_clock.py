"""Today's day follows the clock, and the whiteboard records what is seen."""

import datetime

import pytest

from rmcdp import solve
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events.day_changes import change_order
from rmcdp.session import running_clock
from rmcdp.ui.during_the_day.clock.ticking import TICK
from tests.dashboard import open_page
from tests.days import make_day, site
from tests.dispatch.test_call_in import rush_order
from tests.ui.test_during_the_day import saved, shown
from tests.ui.test_two_tabs import was_refused
from tests.whiteboard import choose_task, click, columns, open_forms, press, press_on_board, record, rows

ORDERS = site("Quay", demand=40), site("Mill", requested="11:00")
DAY = make_day(*ORDERS, plant={"trucks": 4}, date="2027-03-01")


@pytest.fixture
def set_clock(monkeypatch):
    def set_to(time, date="2027-03-01"):
        monkeypatch.setattr(running_clock, "local_time", lambda: datetime.datetime.fromisoformat(f"{date} {time}"))

    set_to("07:47")
    return set_to


@pytest.fixture
def page(set_clock):
    return open_page("during_the_day", DAY, solve(DAY, iterations=500))


@pytest.fixture
def tick(set_clock):
    def tick_to(page, time):
        set_clock(time)
        page.session_state[TICK] = True
        assert not page.run().exception

    return tick_to


def test_todays_day_follows_the_clock_with_no_step_of_undo(page, tick, data_dir):
    assert saved(data_dir).now == "07:47"
    tick(page, "08:06")
    assert (saved(data_dir).now, [fact.observed for fact in saved(data_dir).dispatched]) == ("08:06", [None, None])
    assert "2 of 6 loads have left (assumed)" in shown(page) and page.button("live-undo").disabled


def test_another_day_does_not(set_clock, data_dir):
    set_clock("09:00", "2027-02-28")
    page = open_page("during_the_day", DAY, solve(DAY, iterations=500))
    assert saved(data_dir).now is None and not any(row.get("buttons") for row in rows(page))


def test_a_stopped_clock_stays_stopped_after_a_restart_and_can_be_followed_again(page, tick, data_dir):
    press(page, "Stop the clock")
    press(page, "+15")
    page = open_page("during_the_day")
    tick(page, "08:30")
    assert saved(data_dir).now == "08:02" and "28 min behind the clock" in shown(page)
    press(page, "Follow the clock")
    tick(page, "08:31")
    assert saved(data_dir).now == "08:31"


def test_the_clock_is_followed_again_after_a_trial_of_a_later_time(page, tick, data_dir):
    press(page, "Stop the clock")
    page.text_input[0].set_value("8:40").run()
    for button in ("Follow the clock", "Go back to 07:47", "Drop the record"):
        press(page, button)
    tick(page, "07:48")
    assert (saved(data_dir).now, len(saved(data_dir).dispatched)) == ("07:48", 1)


def test_a_stamp_takes_the_clocks_time_and_undo_takes_back_the_stamp_alone(page, set_clock, tick, data_dir):
    set_clock("07:50")
    press_on_board(page, "Loaded", "truck 1")
    assert saved(data_dir).dispatched[0].observed.left == "07:50"
    assert [row["truck"]["known"] for row in rows(page, "Trucks out")] == ["seen"]
    tick(page, "08:07")
    assert [row["alert"] for row in rows(page, "Trucks out")] == ["7 min overdue"]
    press(page, "Undo: truck 1 loaded")
    assert (saved(data_dir).now, saved(data_dir).dispatched[0].observed) == ("08:07", None)


def test_a_stamp_from_a_tab_that_has_fallen_behind_changes_nothing(page, set_clock, data_dir):
    stale = rows(page)[0]["buttons"][0]["action"]
    set_clock("07:50")
    press_on_board(open_page("during_the_day"), "Loaded", "truck 1")
    set_clock("07:52")
    click(page, stale)
    assert "already recorded" in page.error[0].value and saved(data_dir).dispatched[0].observed.left == "07:50"


@pytest.mark.parametrize("stamps", [False, True])
def test_the_clock_in_another_tab_refuses_no_click_but_a_stamp_there_does(page, tick, data_dir, stamps):
    other = open_page("during_the_day")
    open_forms(page, "Mill").set_value("Hold").run()
    tick(other, "07:50")
    if stamps:
        press_on_board(other, "Loaded", "truck 1")
    tick(other, "08:01")
    press(page, "Record")
    assert (was_refused(page), saved(data_dir).sites[1].on_hold, saved(data_dir).now) == (stamps, not stamps, "08:01")


def test_an_offer_can_be_booked_though_the_clock_runs_during_the_call(page, tick, data_dir):
    tick(page, "07:58")
    choose_task(page, "New order")
    for box, text in zip(page.text_input, ["Barn", "6", "10", "9", "13:00"], strict=False):
        box.set_value(text)
    press(page, "Find times")
    assert "Costs no call" in shown(page)
    tick(open_page("during_the_day"), "08:02")
    press(page, "Book 13:00")
    day = saved(data_dir)
    assert (day.sites[-1].name, day.now, len(day.dispatched)) == ("Barn", "08:02", 2)


@pytest.mark.parametrize(("more", "demand"), [("3", 23), ("0", 20)])
def test_the_balance_of_a_plus_is_asked_for_until_it_is_given(set_clock, data_dir, more, demand):
    day = make_day(site("Quay"), date="2027-03-01")
    day = change_order(day, "Quay", plus=True)
    set_clock("07:55")
    page = open_page("during_the_day", day, solve(day, iterations=500))
    press_on_board(page, "How much more?", "Quay")
    page.text_input[0].set_value(more)
    press(page, "Record")
    assert (saved(data_dir).sites[0].demand, saved(data_dir).sites[0].plus) == (demand, False)
    assert [group["heading"] for group in columns(page)["Pours"]] == ["Under way (1)"]


def test_a_stamp_is_corrected_and_taken_back_from_its_truck(page, set_clock, data_dir):
    set_clock("07:55")
    press_on_board(page, "Loaded", "truck 1")
    record(page, "Correct its times", 1, "7:51")
    assert saved(data_dir).dispatched[0].observed.left == "07:51"
    record(page, "Correct its times", 1, "")
    assert not saved(data_dir).dispatched[0].is_observed


def test_a_load_that_is_overdue_at_the_plant_is_not_counted_when_its_order_is_cancelled(
    page, set_clock, tick, data_dir
):
    set_clock("07:50")
    press_on_board(page, "Loaded", "truck 1")
    tick(page, "08:12")
    assert rows(page)[0]["alert"] == "7 min overdue"
    record(page, "Cancel order", "Quay")
    assert (saved(data_dir).sites[0].demand, len(saved(data_dir).dispatched)) == (10, 1)


def test_a_finished_day_is_summed_up_and_not_called_the_best(page, tick):
    tick(page, "18:30")
    assert "The day is over.** 60 m³ went to 2 orders" in shown(page) and "assumed from the plan" in shown(page)
    for finished in (page, open_page("plan")):
        assert finished.metric and not any("best" in metric.value for metric in finished.metric)


def test_a_clock_that_an_uncalled_driver_holds_up_says_so_and_goes_on_in_one_click(set_clock, tick, data_dir):
    day, plan = rush_order()
    sites = [day.sites[0].to_json(), day.sites[1].to_json() | {"finish_by": "10:05"}]
    day = edited(day, date="2027-03-01", sites=sites)
    set_clock("08:30")
    page = open_page("during_the_day", day, solve(day, "priority", iterations=50, start_from=plan))
    assert [truck["lacksDriver"] for truck in columns(page)["Next loads"][0]["yard"]] == [True, True]
    tick(page, "09:40")
    assert saved(data_dir).now == "08:30" and "a driver who was not called in" in page.warning[0].value
    press(page, "Put B on hold")
    assert saved(data_dir).now == "09:40" and saved(data_dir).sites[1].on_hold
