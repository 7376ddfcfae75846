"""Tickets in the dashboard: a sample's, an upload, and a watched folder."""

import datetime
import os

import pytest

from rmcdp import solve
from rmcdp.dayfile.bundled import SAMPLES
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.observed import stamps_of
from rmcdp.session import running_clock
from rmcdp.session.ticket_feed import TicketFeed, Upload
from rmcdp.session.workspace import Workspace
from rmcdp.store.folder import Folder
from tests.dashboard import open_page, save_day
from tests.days import sample
from tests.dispatch.test_tickets import make_day, order
from tests.whiteboard import choose_task, press

HEADINGS = "Ticket,Order,Truck,Qty,LoadTime,OnJobTime\n"
FIRST, SECOND = "1,310,4,8,07:02,07:28\n", "2,310,5,8,07:16,\n"


def saved(data_dir):
    return Workspace(Folder(data_dir)).current.work.day


def tickets_in(data_dir):
    return [fact.ticket for fact in saved(data_dir).dispatched if fact.ticket]


def feed_for(data_dir, day=None):
    if day:
        save_day(data_dir, day, solve(day, "priority", iterations=50))
    return TicketFeed(Workspace(Folder(data_dir)), 5)


@pytest.fixture
def clock(monkeypatch):
    """Sets the time of today's day, and gives a file's time for it."""

    def set_to(time):
        moment = datetime.datetime.combine(datetime.date.today(), datetime.time.fromisoformat(time))
        monkeypatch.setattr(running_clock, "local_time", lambda: moment)
        return moment.timestamp()

    return set_to


def today():
    return make_day(date=str(datetime.date.today()))


def write(path, text, written):
    path.write_text(text)
    os.utime(path, (written, written))


def test_the_sample_reads_its_tickets_up_to_the_time_and_one_click_matches_the_stray(data_dir):
    day = sample("tickets-day")
    page = open_page("during_the_day", day, solve(day, "priority", iterations=50))
    page.text_input[0].set_value("09:00").run()
    assert len(tickets_in(data_dir)) == 13 and "70420" not in tickets_in(data_dir)
    press(page, "Orchard Close drive")
    assert "70416" in tickets_in(data_dir)
    press(page, "Undo")
    assert "70416" not in tickets_in(data_dir)
    press(page, "Orchard Close drive")
    choose_task(page, "Tickets")
    press(page, "Go on to the last stamp")
    assert len(tickets_in(data_dir)) == len(saved(data_dir).dispatched) == 31


def test_an_export_opened_as_an_order_sheet_is_offered_as_tickets(data_dir):
    page = open_page("orders", sample("ordinary-morning"))
    page.session_state["orders-tab"] = "Import a sheet"
    page.run().text_area[0].set_value((SAMPLES / "tickets-day.csv").read_text())
    page.session_state["orders-tab"] = "Import a sheet"
    page.run()
    assert any("These are tickets" in info.value for info in page.info)
    assert not any("orders" in button.label and "Replace" in button.label for button in page.button)


def test_an_upload_is_one_step_that_undo_takes_back_for_good(data_dir):
    feed = feed_for(data_dir, make_day())
    feed.take_upload(Upload((HEADINGS + FIRST + SECOND).encode(), "t.csv"))
    assert tickets_in(data_dir) == ["1", "2"] and saved(data_dir).now == "07:28"
    feed.days.current.undo()
    feed.keep_up(files_changed=False)
    assert saved(data_dir) == make_day()


def test_a_watched_folder_is_followed_through_a_half_written_file_and_a_restart(data_dir, tmp_path, clock):
    (folder := tmp_path / "export").mkdir()
    feed = feed_for(data_dir, today())
    write(folder / "old.csv", HEADINGS + "9,310,1,8,07:00,\n", clock("07:20") - 86400)
    write(folder / "a.csv", HEADINGS + FIRST + SECOND[:7], clock("07:20"))
    (folder / "~$a.csv").write_bytes(b"\0lock")
    running_clock.keep_up_with_clock(feed.days.current)
    feed.watch(f'"{folder}"')
    assert tickets_in(data_dir) == ["1"] and len(saved(data_dir).dispatched) == 2 and not feed.has_new_files()

    write(folder / "a.csv", "", clock("07:21"))
    assert feed.has_new_files()
    feed.keep_up(files_changed=True)
    assert feed.problem == "a.csv is empty." and tickets_in(data_dir) == ["1"]

    write(folder / "a.csv", HEADINGS + FIRST + SECOND, clock("07:22"))
    restarted = feed_for(data_dir)
    restarted.keep_up(files_changed=False)
    assert tickets_in(data_dir) == ["1", "2"] and not restarted.problem


def test_another_sheet_in_the_folder_is_named_and_stops_nothing(data_dir, tmp_path):
    (folder := tmp_path / "export").mkdir()
    (folder / "a.csv").write_text(HEADINGS + FIRST)
    (folder / "b.csv").write_text("Site,Qty,Time\nMill,24,07:00\n")
    feed = feed_for(data_dir, make_day(date=None))
    feed.watch(str(folder))
    assert tickets_in(data_dir) == ["1"] and "b.csv has no column for the truck" in feed.taken.notices[0]
    assert feed.layout.holding("truck")


def test_the_time_of_a_sample_can_be_put_back_and_moved_on_again(data_dir):
    day = sample("tickets-day")
    page = open_page("during_the_day", day, solve(day, "priority", iterations=50))
    page.text_input[0].set_value("07:30").run()
    page.text_input[0].set_value("07:10").run()
    press(page, "Go back")
    assert max(time for fact in saved(data_dir).dispatched for time in stamps_of(fact).values()) == 7 * 60 + 9
    page.text_input[0].set_value("07:40").run()
    press(page, "Those planned now")
    assert tickets_in(data_dir) == ["70411", "70412", "70413", "70414", "70415"] and not page.error


def test_a_second_tab_takes_no_ticket_twice(data_dir, tmp_path):
    (file := tmp_path / "t.csv").write_text(HEADINGS + FIRST)
    one = feed_for(data_dir, make_day(date=None))
    one.watch(str(file))
    other = feed_for(data_dir)
    file.write_text(HEADINGS + FIRST + SECOND)
    for feed in (one, other):
        feed.keep_up(files_changed=True)
    other.days.sync()
    other.keep_up(files_changed=False)
    assert tickets_in(data_dir) == ["1", "2"] and not other.problem


def test_a_path_that_is_no_export_is_named_and_not_watched(data_dir, tmp_path):
    page = open_page("during_the_day", make_day(), solve(make_day(), "priority", iterations=50))
    (tmp_path / "notes.json").write_text("{}")
    choose_task(page, "Tickets")
    for typed, named in (
        ("export", "whole path"),
        (tmp_path / "gone", "cannot be"),
        (tmp_path / "notes.json", "no spr"),
    ):
        next(box for box in page.text_input if "watch" in box.label).set_value(str(typed))
        press(page, "Watch")
        assert named in page.error[0].value
    assert feed_for(data_dir).watched_path is None


def test_columns_that_were_chosen_once_are_remembered(data_dir, tmp_path):
    (file := tmp_path / "t.csv").write_text("Slip,Order,Rig,Time\n1,310,4,07:02\n")
    day = make_day(date=None)
    page = open_page("during_the_day", day, solve(day, "priority", iterations=50))
    choose_task(page, "Tickets")
    next(box for box in page.text_input if "watch" in box.label).set_value(str(file))
    press(page, "Watch")
    assert "which column is which" in page.error[0].value
    for heading, field in (("Slip", "Ticket no."), ("Rig", "Truck")):
        next(box for box in page.selectbox if heading in box.label).set_value(field)
    press(page, "Use these columns")
    file.write_text("Slip,Order,Rig,Time\n2,310,5,07:16\n")
    feed_for(data_dir).keep_up(files_changed=False)
    assert tickets_in(data_dir) == ["1", "2"]


def test_the_name_of_a_truck_is_remembered_for_other_days(data_dir):
    upload = Upload((HEADINGS + "1,310,Blue,8,07:02,\n").encode(), "t.csv")
    feed = feed_for(data_dir, make_day())
    feed.take_upload(upload)
    feed.answer(feed.questions[0], feed.questions[0].replies[2])
    other_day = edited(make_day(), date="2027-03-05")
    feed.days.add(other_day)
    feed.days.current.accept(other_day, solve(other_day, "priority", iterations=50))
    again = TicketFeed(feed.days, 5)
    again.take_upload(upload)
    assert [fact.truck for fact in feed.days.current.work.day.dispatched] == [3] and not again.questions


def test_an_order_that_the_tickets_leave_no_time_for_can_be_held(data_dir):
    sites = order("School", "07:25", reference="310"), order("Quay", "08:00", demand=8, finish_by="08:30")
    feed = feed_for(data_dir, make_day(*sites))
    feed.take_upload(Upload((HEADINGS + "1,310,1,8,07:00,\n2,310,2,8,08:10,\n").encode(), "t.csv"))
    assert "has no plan" in feed.problem and feed.holding.names == ["Quay"] and not tickets_in(data_dir)
    feed.hold(["Quay"])
    assert tickets_in(data_dir) == ["1", "2"] and saved(data_dir).sites[1].on_hold


def test_holding_an_order_goes_on_to_the_last_stamp_if_that_was_asked_for(data_dir):
    sites = order("School", "07:25", reference="310"), order("Quay", "08:00", demand=8, finish_by="08:30")
    feed = feed_for(data_dir, edited(make_day(*sites), now="06:50"))
    feed.take_upload(Upload((HEADINGS + "1,310,1,8,07:00,\n2,310,2,8,08:10,\n").encode(), "t.csv"))
    feed.read(is_step=True, to_the_end=True)
    feed.hold(feed.holding.names)
    assert tickets_in(data_dir) == ["1", "2"] and saved(data_dir).now == "08:10" and saved(data_dir).sites[1].on_hold
