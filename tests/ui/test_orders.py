import datetime

import pytest

from rmcdp.dayfile import validate
from rmcdp.dayfile.files import day_to_text
from rmcdp.dayfile.samples import first_sample
from rmcdp.editor.draft import Row
from rmcdp.store.set_up import STEP
from rmcdp.ui.orders.editing.grid import edited, tidy
from rmcdp.ui.orders.editing.on_screen import Widget
from rmcdp.ui.orders.saved_days import TAB_KEY
from tests.dashboard import open_page
from tests.days import make_day, site

DAY = make_day(site("A"), site("B"), name="Monday")


def labelled(widgets, label):
    (widget,) = (widget for widget in widgets if widget.label == label)
    return widget


def current(page):
    return page.session_state["workspace"].current


def in_tab(page, title):
    page.session_state[TAB_KEY] = title
    return page.run()


def in_saved_days(page):
    return in_tab(page, "Saved days and samples")


def errors(page):
    assert not page.exception
    return " ".join(error.value for error in page.error).replace("\\", "")


def test_edits_apply_to_the_rows_that_the_table_began_with():
    rows = [Row(cells={"name": name, "note": "kept"}) for name in "ABC"]
    edits = {
        "edited_rows": {2: {"name": " Z ", "demand": None, "on_hold": True}},
        "deleted_rows": [0],
        "added_rows": [{"name": "New \ud83d"}, {}],
    }
    after = edited(Widget(key="table", day="", value=None, rows=rows), tidy(edits))
    changed = rows[2].but(cells={"name": "Z", "note": "kept", "on_hold": "yes"})
    assert (after[:2], [row.cells for row in after[2:]]) == ([rows[1], changed], [{"name": "New ?"}, {}])


def test_a_bad_setting_is_named_and_stays_as_typed():
    page = open_page("set_up", DAY)
    labelled(page.text_input, "Opens").set_value("dawn").run()
    assert 'Plant: Opens "dawn" is not a time' in errors(page)
    assert labelled(open_page("set_up").text_input, "Opens").value == "dawn"


def test_a_shift_too_short_for_a_trip_is_named_where_it_was_typed():
    page = open_page("set_up", DAY)
    labelled(page.text_input, "Longest shift (hours)").set_value("0:20").run()
    (drivers,) = (tab for tab in page.tabs if tab.label == "Drivers' hours")
    assert "no shift may be longer than 20 min" in drivers.warning[0].value
    assert "More columns" not in errors(open_page("orders"))


def test_a_closing_time_of_five_is_the_afternoon():
    page = open_page("set_up", DAY)
    labelled(page.text_input, "Closes").set_value("5").run()
    assert labelled(page.text_input, "Closes").value == "5 PM"
    assert current(page).reading.day.plants[0].closes == "17:00"


def test_units_change_the_labels_and_no_number():
    page = open_page("set_up", DAY)
    labelled(page.radio, "Units").set_value("us").run()
    assert labelled(page.text_input, "Truck size (yd³)").value == "10"
    assert current(page).reading.day == DAY.model_copy(update={"units": "us"})


def test_undo_puts_a_setting_back_on_screen():
    page = open_page("set_up", DAY)
    labelled(page.text_input, "Trucks").set_value("3").run()
    labelled(page.button, "Undo: change to the trucks").click().run()
    assert labelled(page.text_input, "Trucks").value == ""


def test_an_impossible_day_names_its_cause():
    page = open_page("orders", make_day(site("A"), plant={"closes": "07:30"}))
    assert "cannot be planned" in page.warning[0].value


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{"format": 3}', "is format 3"),
        (b"{oops", "not valid JSON"),
        (day_to_text(DAY).replace('"demand": 20', '"demand": -1').encode(), "B: demand must be a number above 0"),
    ],
)
def test_a_bad_day_file_is_refused_and_the_day_stays(content, message):
    page = in_saved_days(open_page("orders", DAY))
    labelled(page.file_uploader, "**Open a day file**").set_value(("day.json", content, "application/json"))
    assert message in errors(in_saved_days(page))
    assert current(page).reading.day == DAY


def test_a_utf_16_day_file_opens_beside_the_day():
    page = in_saved_days(open_page("orders", DAY))
    content = day_to_text(first_sample()).encode("utf-16")
    labelled(page.file_uploader, "**Open a day file**").set_value(("day.json", content, "application/json")).run()
    assert current(page).reading.day == first_sample()
    assert len(page.session_state["workspace"].entries()) == 2


def test_a_new_day_sends_other_pages_to_the_orders():
    page = in_saved_days(open_page("orders", DAY))
    labelled(page.date_input, "For").set_value(datetime.date(2026, 6, 2))
    labelled(page.button, "Start a new day").click().run()
    assert current(page).reading.day == validate.edited(make_day(date="2026-06-02", gap_weight=3), spread={})
    assert "no orders yet" in open_page("plan").info[0].value


def test_a_new_day_is_offered_for_today_or_else_the_next_working_day_that_has_none():
    today = datetime.date.today()
    assert labelled(in_saved_days(open_page("orders", DAY)).date_input, "For").value == today
    coming = (today + datetime.timedelta(ahead) for ahead in range(1, 7))
    taken, free, *_ = (date for date in coming if date.weekday() < 5)
    for date in (today, taken):
        page = open_page("orders", make_day(site(), date=date.isoformat()))
    assert labelled(in_saved_days(page).date_input, "For").value == free


def test_the_first_set_up_asks_which_day_the_orders_are_for():
    page = open_page("orders")
    days = page.session_state["workspace"]
    days.new("", datetime.date.today())
    days.current.remember(STEP, 3)
    labelled(page.run().date_input, "The orders are for").set_value(datetime.date(2031, 6, 2)).run()
    assert current(page).draft.date == "2031-06-02"


def test_a_day_that_cannot_be_saved_says_so(data_dir):
    data_dir.rmdir()
    data_dir.touch()
    assert "could not be saved" in errors(open_page("orders"))


def test_a_simple_firm_sees_more_only_when_it_asks():
    (orders,) = open_page("orders", DAY).dataframe
    assert " ".join(orders.value) == "name demand distance@Plant unload_minutes requested travel_minutes@Plant state"
    page = open_page("set_up")
    assert len(page.tabs[0].dataframe) == 1
    labelled(page.button, "Trucks of several sizes").click().run()
    assert len(page.tabs[0].dataframe) == 2 and current(page).reading.day == DAY
    labelled(page.button, "Add a plant").click().run()
    labelled(page.radio, "What to plan for").set_value("balanced").run()
    day = current(page).reading.day
    assert (len(page.tabs[0].dataframe), len(day.plants), day.weights.truck) == (4, 2, 120)


def test_sites_are_imported_into_the_book_undone_and_ordered_by_name():
    page = in_tab(open_page("orders", DAY), "Site book")
    book = page.session_state["workspace"].site_book
    for name in ("Slip", "Quay"):
        sheet = f"Site,Travel (min),Unload (min)\n{name},25,soon\n".encode()
        labelled(page.file_uploader, "A sheet with a row for each site").set_value(("sites.csv", sheet, "text/csv"))
        assert "holds no figures" in in_tab(page, "Site book").warning[0].value
        if name == "Slip":
            page.button(key="undo-book").click()
            in_tab(page, "Site book")
    assert [own.name for own in book.read().sites] == ["A", "B", "Quay"]
    labelled(page.selectbox, "Known site").set_value("A").run()
    assert current(page).draft.rows[-1].cells == {"name": "A (2)", "travel_minutes@Plant": "10", "unload_minutes": "15"}


@pytest.mark.parametrize(("encoding", "notices"), [("cp1252", 1), ("utf-8", 0)])
def test_a_day_file_in_a_code_page_opens_with_a_notice(encoding, notices):
    page = in_saved_days(open_page("orders", DAY))
    content = day_to_text(make_day(site("Béton Müller"))).encode(encoding)
    labelled(page.file_uploader, "**Open a day file**").set_value(("day.json", content, "application/json")).run()
    assert current(page).reading.day.sites[0].name == "Béton Müller"
    assert sum("is read as cp1252" in warning.value for warning in page.warning) == notices
