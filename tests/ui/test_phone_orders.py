"""Mixes, pumps and will-calls, taken over the phone."""

import pytest

from tests.dashboard import open_page
from tests.under_way import at
from tests.whiteboard import choose_task, record
from tests.yards import BALANCED, pumped_yard


@pytest.fixture
def page():
    return choose_task(open_page("during_the_day", *at(pumped_yard(), "08:05")), "New order")


def answer(page, button, answers):
    boxes = {box.label.replace("\\", ""): box for box in (*page.text_input, *page.selectbox)}
    for label, text in answers.items():
        boxes[label].set_value(text)
    next(one for one in page.button if one.label == button).click().run()
    assert not page.exception
    return page.session_state["workspace"].current.reading.day.sites[-1]


def test_a_further_mix_needs_only_its_volume_and_the_order_that_it_follows(page):
    assert answer(page, "Find times", {"Volume (m³)": "8+", "Mix": "c30", "Follows": "Wall"}).name == "Lid"
    assert "straight after Wall" in page.info[0].value
    added = answer(page, "Just add it", {})
    assert (added.name, added.mix, added.follows, added.plus, added.demand) == ("Wall (2)", "C30", "Wall", True, 8)


def test_a_will_call_is_taken_with_its_customer_and_released(page):
    order = {"Site": "Barn", "Volume (m³)": "6", "From North (min)": "10", "Unload (min a truck)": "9"}
    details = {"Wanted at": "will call", "Customer": "Lee", "Phone": "0113 2", "Order no.": "007", "Pump": "Any pump"}
    added = answer(page, "Just add it", order | details)
    assert (added.will_call, added.requested, added.pumps) == (True, "12:00", ("Boom", "Line"))
    assert (added.customer, added.phone, added.reference) == ("Lee", "0113 2", "007")
    record(page, "Release", "Barn", "9:30")
    released = page.session_state["workspace"].current.reading.day.sites[-1]
    assert (released.will_call, released.requested) == (False, "09:30")


def test_a_day_is_not_called_worse_for_one_more_order():
    page = choose_task(open_page("during_the_day", *at(pumped_yard(weights=BALANCED), "08:05")), "New order")
    order = {"Volume (m³)": "6", "From North (min)": "10", "Unload (min a truck)": "9", "Wanted at": "12:00"}
    answer(page, "Just add it", order)
    [said] = [toast.value for toast in page.toast if toast.value.startswith("Re")]
    assert "more driving" in said and "overall" not in said
