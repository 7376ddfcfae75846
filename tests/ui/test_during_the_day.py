import pytest

from rmcdp import solve
from rmcdp.dayfile.files import read_day
from rmcdp.dispatch.replanning.replan import CALM_NOTE
from rmcdp.editor.drafting import draft_of
from rmcdp.editor.reading import read_draft
from rmcdp.solvers import search
from rmcdp.store.folder import Folder
from rmcdp.ui.during_the_day.reshuffle_offer import RESHUFFLE_SEARCH
from tests.dashboard import open_page, save_day
from tests.days import make_day, site, with_plant
from tests.under_way import at
from tests.whiteboard import choose_task, open_forms, plan_of, press, record
from tests.yards import make_yard, order

ORDERS = site("Quay", demand=40), site("Mill", requested="11:00"), site("Barn", requested="13:00", on_hold=True)


@pytest.fixture
def page():
    return open_page("during_the_day", *at(make_day(*ORDERS, plant={"trucks": 4, "closes": "16:00"}), "08:05"))


def saved(data_dir):
    folder = Folder(data_dir)
    return read_day(folder.day_file(folder.saved()[0]))


@pytest.mark.parametrize(
    ("task", "choice", "typed", "part", "expected"),
    [
        ("More concrete", "Quay", ["2,5"], lambda day: day.sites[0].demand, 42.5),
        ("Slower or faster", "Quay", ["25 min"], lambda day: day.sites[0].unload_minutes, 25),
        ("Site pauses", "Quay", ["8:45"], lambda day: day.sites[0].paused_until, "08:45"),
        ("Load rejected", 2, ["9:30"], lambda day: day.dispatched[1].rejected, True),
        ("New time", "Mill", ["1:30 pm"], lambda day: day.sites[1].requested, "13:30"),
        ("Hold", "Mill", [], lambda day: day.sites[1].on_hold, True),
        ("Release", "Barn", ["14:00"], lambda day: (day.sites[2].on_hold, day.sites[2].requested), (False, "14:00")),
        ("Cancel order", "Quay", [], lambda day: day.sites[0].demand, 20),
        ("Back earlier or later", 1, ["9:10"], lambda day: day.dispatched[0].back, "09:10"),
        ("Plant stopped", "Plant", ["08:05", "08:40"], lambda day: day.plant.stops[0].end, "08:40"),
        ("Closing time", "Plant", ["18:00"], lambda day: day.plant.closes, "18:00"),
    ],
)
def test_each_change_is_saved_and_can_be_undone(page, data_dir, task, choice, typed, part, expected):
    before = saved(data_dir)
    record(page, task, choice, *typed)
    assert part(saved(data_dir)) == expected
    press(page, "Undo")
    assert saved(data_dir) == before


@pytest.mark.parametrize(
    ("task", "choice", "typed", "named"),
    [
        ("Correct its times", 1, ["8:30"], "has not come yet"),
        ("More concrete", "Quay", [""], "is empty"),
        ("Slower or faster", "Quay", ["200"], "out of reach"),
        ("Plant stopped", "Plant", ["08:05", "16:00"], "without a plan"),
    ],
)
def test_a_change_that_cannot_be_made_is_named_and_nothing_is_lost(page, data_dir, task, choice, typed, named):
    before = saved(data_dir)
    record(page, task, choice, *typed)
    assert named in page.error[0].value
    assert saved(data_dir) == before


def test_a_delay_that_pushes_a_pour_out_of_its_pumps_hours_is_recorded_with_that_pour_on_hold(data_dir):
    orders = order("Slab", demand=30, pumps=["Boom"]), order("Wall", requested="10:30", pumps=["Boom"]), order("Kerb")
    page = open_page("during_the_day", *at(make_yard(*orders, pumps=[{"name": "Boom", "until": "12:00"}]), "08:05"))
    record(page, "Site pauses", "Slab", "11:20")
    assert "No room was found for Wall" in page.error[0].value and saved(data_dir).sites[0].paused_until is None
    press(page, "Put Wall on hold, and record it")
    day = saved(data_dir)
    assert day.sites[0].paused_until == "11:20" and [one.on_hold for one in day.sites] == [False, True, False]
    assert not page.error and "First truck **is off**" in shown(page)


def test_a_long_stop_warns_of_the_cold_joint_and_calls_are_ticked_off(page):
    record(page, "Plant stopped", "Plant", "08:05", "10:00")
    assert "Cold joint at Quay" in page.warning[0].value
    listed = sum(button.label == "Called" for button in page.button)
    press(page, "Called")
    assert sum(button.label == "Called" for button in page.button) == listed - 1 > 0
    press(page, "All called")
    assert any("Nobody to call" in text.value for text in page.markdown)


def test_the_time_can_be_nudged_and_cleared(page, data_dir):
    press(page, "+15")
    assert (saved(data_dir).now, len(saved(data_dir).dispatched)) == ("08:20", 3)
    page.text_input[0].set_value("").run()
    press(page, "Clear the time")
    press(page, "Drop the record")
    assert (saved(data_dir).now, saved(data_dir).dispatched) == (None, ())
    assert open_forms(page, 1) is None and "Set the time first" in page.info[0].value


def shown(page):
    return "\n".join(own.value for kind in (page.markdown, page.warning, page.info) for own in kind).replace("\\", "")


def test_a_queue_is_shown(page):
    record(page, "Slower or faster", "Quay", "25")
    assert "Truck 2 queues at Quay for 10 min" in shown(page)


def test_the_tolerance_decides_who_is_called(page):
    record(page, "Plant stopped", "Plant", "08:10", "08:18")
    assert "right to within 5 min" in shown(page)
    page.number_input[0].set_value(2).run()
    assert "Call 1 site and 1 driver" in shown(page)
    assert open_page("during_the_day").number_input[0].value == 2


def test_a_reshuffle_is_offered_with_its_gain_and_calls_and_made_only_when_asked_for(data_dir):
    search.load()
    day = make_day(site(demand=40), plant={"stops": [{"from": "07:00", "to": "08:20"}]})
    page = open_page("during_the_day", *at(day, "07:00"))
    waiting = plan_of(page).waiting_minutes
    record(page, "Plant stopped", "Plant", "07:00", "07:01")
    assert page.session_state["jobs"].find(RESHUFFLE_SEARCH).done(120)
    assert f"You could reshuffle the loads:** {waiting} min less waiting" in shown(page.run())
    assert "You would call 1 site and" in shown(page) and plan_of(page).waiting_minutes == waiting
    assert "**a better plan**" in shown(page)
    press(page, "Reshuffle")
    assert "**a better plan**" not in shown(page)
    assert plan_of(page).waiting_minutes == 0
    assert "Call 1 site and" in shown(page) and "could reshuffle" not in shown(page)


def test_one_of_several_plants_stops_and_a_pin_is_lifted(data_dir):
    pins = [{"site": "A", "number": 2, "unload_start": "08:15"}]
    page = open_page("during_the_day", *at(make_yard(order(), pins=pins), "07:50"))
    record(page, "Plant stopped", "North", None, "08:30")
    assert [[stop.start for stop in plant.stops] for plant in saved(data_dir).plants] == [["07:50"], []]
    assert "were lifted: A, load 2 at 08:15." in shown(page)
    press(page, "Undo")
    assert len(saved(data_dir).pins) == 1


def test_a_caller_gives_the_way_from_some_plants(data_dir):
    page = open_page("during_the_day", *at(make_yard(order()), "07:50"))
    choose_task(page, "New order")
    for box, text in zip(page.text_input[1:7], ["Barn", "6", "", "", "10", "11:00"], strict=True):
        box.set_value(text)
    press(page, "Find times")
    assert "at least one plant" in page.error[0].value
    page.text_input[4].set_value("12")
    press(page, "Find times")
    assert "1 load from South" in shown(page)
    press(page, "Book 11:00")
    assert saved(data_dir).sites[-1].travel_minutes == {"South": 12}


def test_an_edit_among_the_orders_leaves_finished_loads_alone():
    day, plan = at(make_day(site(demand=60)), "08:40")
    draft = draft_of(day)
    row = draft.rows[0].with_cells(draft.rows[0].cells | {"unload_minutes": "30"})
    changed = read_draft(draft.but(rows=(row,))).day
    assert solve(changed, "booked").loads[:2] == plan.loads[:2]


def test_a_known_caller_need_not_give_the_way_again(data_dir):
    save_day(data_dir, make_day(site("Mill Lane", travel_minutes=17, unload_minutes=22), name="Monday"))
    page = open_page("during_the_day", *at(make_day(site(), name="Tuesday"), "07:50"))
    choose_task(page, "New order")
    for box, text in zip(page.text_input[1:6], ["mill lane", "6", "", "9", "11:00"], strict=True):
        box.set_value(text)
    press(page, "Find times")
    assert "From the site book: 17 min from the plant." in [own.value.replace("\\", "") for own in page.caption]
    press(page, "Book 11:00")
    assert (saved(data_dir).sites[-1].travel_minutes, saved(data_dir).sites[-1].unload_minutes) == ({"Plant": 17}, 9)


def test_a_site_rings_for_a_second_and_a_third_pour(data_dir):
    save_day(data_dir, make_day(site("Mill Lane", travel_minutes=17, unload_minutes=22), name="Monday"))
    first = site("Mill Lane", travel_minutes=12, unload_minutes=14, note="Grout")
    page = open_page("during_the_day", *at(make_day(first, name="Tuesday"), "07:50"))
    for answers in (["Mill Lane", "6", "", "", "11:00"], ["mill lane", "7", "", "9", "13:00"]):
        assert page.pills("live-task").value is None
        choose_task(page, "New order")
        for box, text in zip(page.text_input[1:6], answers, strict=True):
            box.set_value(text)
        press(page, "Find times")
        assert any("Mill Lane already has 20 m³ at 08:00" in own.value.replace("\\", "") for own in page.caption)
        press(page, f"Book {answers[-1]}")
    assert [
        (own.name, own.demand, own.travel_minutes, own.unload_minutes, own.note)
        for own in saved(data_dir).as_written().sites
    ] == [
        ("Mill Lane", 20, 12, 14, "Grout"),
        ("Mill Lane (2)", 6, 12, 14, None),
        ("Mill Lane (3)", 7, 12, 9, None),
    ]


def test_an_edit_on_another_page_is_replanned_calmly():
    stop = {"from": "07:45", "to": "08:07"}
    day, plan = at(make_day(site(demand=10, requested="08:15"), plant={"stops": [stop]}), "07:40")
    page = open_page("during_the_day", day, plan)
    page.session_state["workspace"].current.set_day(with_plant(day, stops=[]))
    new_day, new = page.run().session_state["workspace"].current.accepted()
    assert (new_day.plant.stops, plan.cost, new.cost, new.note) == ((), 7, 7, CALM_NOTE)
