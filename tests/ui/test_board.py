"""The board's forms and notices, without a browser."""

from dataclasses import replace

import pytest

from rmcdp import solve
from rmcdp.solvers import search
from rmcdp.ui.plan.long_waits import FAIRER_SEARCH
from tests.dashboard import open_page
from tests.days import make_day, site
from tests.small_yards import yard, yard_site

DAY = make_day(site("Mill Lane", demand=30), site("Quay", demand=10, requested="09:00"), plant={"trucks": 4})


@pytest.fixture(autouse=True)
def compiled():
    search.load()


def open_board(day, name="plan"):
    page = open_page(name, day, solve(day, iterations=500))
    return page.button_group("board-view-choice").set_value("site").run()


def type_move(page, name, number=None, time="", truck=None):
    page.selectbox("move-site").select(name)
    page.number_input("move-number").set_value(number)
    page.text_input("move-time").set_value(time)
    page.number_input("move-truck").set_value(truck)
    return page.button("move-send").click().run()


def saved(page):
    assert not page.exception
    day, plan = page.session_state["workspace"].current.accepted()
    # The solving time is stored to the millisecond.
    return day, replace(plan, seconds=round(plan.seconds, 3))


def says(page, words):
    return any(words in text.value.replace("\\", "").replace("\u2060", "") for text in page.markdown)


def test_moves_are_typed_lifted_one_by_one_and_undone_step_by_step():
    page = open_board(DAY)
    start = saved(page)
    assert says(type_move(page, "Quay", time="9:20"), "20 min more waiting, at Quay")
    one = saved(page)
    type_move(page, "Mill Lane", 2, truck=4).button("lift-1-Quay").click().run()
    assert [pin.to_json() for pin in saved(page)[0].pins] == [{"site": "Mill Lane", "number": 2, "truck": 4}]
    page.button("board-undo").click().run().button("board-undo").click().run()
    assert saved(page) == one
    assert saved(page.button("board-undo").click().run()) == start and page.button("board-undo").disabled


@pytest.mark.parametrize(("move", "reason"), [({"time": "soon"}, '"soon"'), ({"number": 1, "truck": 9}, "no truck 9")])
def test_a_bad_move_is_named_and_changes_nothing(move, reason):
    page = open_board(DAY)
    before = saved(page)
    assert says(type_move(page, "Quay", **move), reason) and saved(page) == before


def test_a_typed_time_that_can_only_be_the_afternoon_is_taken_so():
    day, _ = saved(type_move(open_board(DAY), "Quay", time="1:30"))
    assert [pin.unload_start for pin in day.pins] == ["13:30"]


def test_a_long_hole_is_named_mended_and_the_mend_undone():
    day = make_day(site(), plant={"stops": [{"from": "08:00", "to": "08:40"}]})
    page = open_page("plan", day, solve(day, "booked"))
    assert says(page, "A (40 min from 08:15)")
    mended, plan = saved(page.button("close-holes").click().run())
    assert (mended.gap_weight, plan.idle_minutes) == (3, 0) and not says(page, "stands idle")
    assert saved(page.button("board-undo").click().run())[0] == day


def test_the_fairer_plan_is_offered_with_its_price():
    others = (site(time, demand=10, requested=time) for time in ("08:00", "08:40", "09:20"))
    day = make_day(site("Big", demand=10, unload_minutes=30), *others, plant={"trucks": 1})
    page = open_page("plan", day, solve(day, iterations=500))
    page.session_state["jobs"].find(FAIRER_SEARCH).result()
    assert says(page.run(), "Big waits far longer than the rest") and says(
        page, "nobody waits over 55 min, for 45 min more in all"
    )
    assert saved(page.button("use-fairer").click().run())[1].waiting_minutes == 165


def test_a_pin_gets_no_credit_for_what_the_search_gains():
    day = make_day(site("A", demand=10), site("B", demand=10, priority=9), site("C", demand=10, requested="11:00"))
    page = open_page("plan", day, solve(day, "booked")).button_group("board-view-choice").set_value("site").run()
    assert says(type_move(page, "C", time="11:05"), "The gain comes from searching again")


def test_a_day_with_no_plan_offers_no_pin_of_a_load_that_has_left():
    pins = [{"site": "A", "number": 1, "truck": 1}, {"site": "A", "number": 2, "unload_start": "08:05"}]
    left = [{"site": "A", "truck": 1, "load_start": "07:45"}]
    page = open_page("plan", yard(yard_site(demand=20), pins=pins, now="08:00", dispatched=left))
    assert [button.key for button in page.button if button.label == "Lift"] == ["lift-2-A"]


def test_a_pin_that_leaves_the_day_no_plan_can_be_lifted():
    page = open_page("plan", yard(yard_site(), pins=[{"site": "A", "number": 1, "unload_start": "07:30"}]))
    assert "cannot be kept" in page.error[0].value
    day, plan = saved(page.button("lift-1-A").click().run())
    assert (day.pins, plan.status) == ((), "optimal") and not page.error
