import pytest

from rmcdp import read_day
from rmcdp.store.folder import Folder
from tests.dashboard import open_page
from tests.days import make_day, site
from tests.under_way import at

ORDERS = site("Quay", demand=40), site("Mill", requested="11:00"), site("Barn", requested="13:00", on_hold=True)


@pytest.fixture
def page():
    return open_page("during_the_day", *at(make_day(*ORDERS, plant={"trucks": 4, "closes": "16:00"}), "08:05"))


def saved(data_dir):
    folder = Folder(data_dir)
    return read_day(folder.day_file(folder.saved()[0]))


def press(page, label):
    next(button for button in page.button if button.label.startswith(label)).click().run()
    assert not page.exception


def record(page, task, choice, *typed):
    page.pills[0].set_value(task).run()
    if choice:
        page.selectbox[0].set_value(choice)
    for box, text in zip(page.text_input[1:], typed, strict=False):
        box.set_value(text)
    press(page, "Re-plan")


@pytest.mark.parametrize(
    ("task", "choice", "typed", "part", "expected"),
    [
        ("Last load", "Quay", ["2,5"], lambda day: day.sites[0].demand, 42.5),
        ("Pouring slower", "Quay", ["25 min"], lambda day: day.sites[0].unload_minutes, 25),
        ("New time", "Mill", ["1:30 pm"], lambda day: day.sites[1].requested, "13:30"),
        ("Hold", "Mill", [], lambda day: day.sites[1].on_hold, True),
        ("Release", "Barn", ["14:00"], lambda day: (day.sites[2].on_hold, day.sites[2].requested), (False, "14:00")),
        ("Cancel", "Quay", [], lambda day: day.sites[0].demand, 20),
        ("Truck late", 1, ["9:10"], lambda day: day.dispatched[0].back, "09:10"),
        ("Plant stopped", None, ["08:05", "08:40"], lambda day: day.plant.stops[0].end, "08:40"),
        ("Close later", None, ["18:00"], lambda day: day.plant.closes, "18:00"),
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
        ("Hold", None, [], "Choose the order first"),
        ("Last load", "Quay", [""], "is empty"),
        ("Pouring slower", "Quay", ["200"], "out of reach"),
        ("Plant stopped", None, ["08:05", "16:00"], "without a plan"),
    ],
)
def test_a_change_that_cannot_be_made_is_named_and_nothing_is_lost(page, data_dir, task, choice, typed, named):
    before = saved(data_dir)
    record(page, task, choice, *typed)
    assert named in page.error[0].value
    assert saved(data_dir) == before


def test_a_long_stop_warns_of_the_cold_joint_and_calls_are_ticked_off(page):
    record(page, "Plant stopped", None, "08:05", "10:00")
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
    assert (saved(data_dir).now, saved(data_dir).dispatched) == (None, ())
    page.pills[0].set_value("Truck out").run()
    assert "Set the time first" in page.info[0].value
