"""The Week page, without a browser."""

import datetime

from rmcdp.session.titles import short_date
from tests.dashboard import open_page
from tests.saved_days import new_tab
from tests.week.days import FRI, MON, TODAY, TUE, week
from tests.yards import order

__all__ = ["new_tab", "week"]


def show(app, tab):
    app.session_state["week-tab"] = tab
    return app.run()


def click(app, label):
    tab = app.session_state["week-tab"]
    next(button for button in app.button if button.label.startswith(label)).click()
    show(app, tab)
    assert not app.exception


def cards(app):
    return [element.proto.body for element in app.get("html") if element.proto.body.startswith('<div class="day-card')]


def test_an_order_is_found_moved_and_brought_back(week):
    week.add(MON, order("<b>A</b>", phone="555 0123"), order("B", will_call=True, demand=8))
    app = open_page("week")
    assert "20 m³" in cards(app)[0] and "1 firm, 1 will-call" in cards(app)[0] and "No orders" in cards(app)[1]
    assert len(app.get("plotly_chart")) == 1
    show(app, "Find an order").text_input("week-find").set_value("5550123")
    show(app, "Find an order")
    next(button for button in app.button if button.label == "Move or repeat").click().run()
    click(app, "Move")
    assert week.names() == {MON: ["B"], TUE: ["<b>A</b>"]} and "20 m³" in cards(app)[1]
    click(app, "Undo: move of")
    assert week.names() == {MON: ["<b>A</b>", "B"]}


def fill(app, texts):
    for box in app.text_input:
        if text := texts.get(box.label.split()[0]):
            box.set_value(text)


def test_an_order_for_a_day_that_is_not_saved_yet_takes_the_open_days_figures_for_its_site(week):
    week.add(MON, order("Mill Lane"))
    app = show(open_page("week"), "New order")
    click(app, short_date(TUE))
    fill(app, {"Site": "Mill Lane", "Volume": "10", "Wanted": "9:00"})
    click(app, "Find times")
    click(app, "Book 09:00")
    (booked,) = week.on(TUE).day.sites
    assert (booked.requested, booked.travel_minutes) == ("09:00", {"North": 10, "South": 25})
    assert week.on(TUE).known_plan().is_accepted and app.text_input[0].value == ""


def test_a_pasted_sheet_fills_its_days(week):
    week.add(MON, order("A"))
    app = show(open_page("week"), "Import a sheet")
    rows = "".join(f"{date},{name},8,10,15,9:00,North\n" for date, name in ((MON, "Barn"), (TUE, "Quay")))
    app.text_area[0].set_value("Date,Site,Volume,Travel,Unload,Requested,Plant\n" + rows)
    assert not show(app, "Import a sheet").warning
    click(app, "Import these days")
    assert week.names() == {MON: ["A", "Barn"], TUE: ["Quay"]}


def test_a_sheet_of_weekdays_says_how_it_is_dated_and_follows_the_day_that_is_chosen(week):
    week.add(MON, order("A"))
    app = show(open_page("week"), "Import a sheet")
    rows = "".join(f"{day},{name},8,10,15,9:00,North\n" for day, name in (("Monday", "Barn"), ("Friday", "Quay")))
    app.text_area[0].set_value("Day,Site,Volume,Travel,Unload,Requested,Plant\n" + rows)
    for chosen, first in ((FRI, MON + datetime.timedelta(7)), (MON, MON)):
        last = first + (FRI - MON)
        app.session_state["week-chosen"] = chosen
        assert f"read as **{short_date(first)} to {short_date(last)}**" in show(app, "Import a sheet").warning[0].value
    click(app, "Import these days")
    assert week.names() == {MON: ["A", "Barn"], FRI: ["Quay"]}


def test_the_set_up_page_offers_a_change_once(week):
    week.add(TUE, order("A"))
    week.add(MON, order("B"))
    current = week.days.current
    current.type(current.draft.but(settings=current.draft.settings.with_cells({"washout_minutes": "7"})))
    app = open_page("set_up")
    next(button for button in app.button if button.label == "Change these days").click().run()
    assert week.on(TUE).day.washout_minutes == 7 and not app.exception
    assert "Change these days" not in [button.label for button in app.button]


def test_the_week_begins_today_after_a_past_day_and_then_shows_the_days_of_an_import(week):
    week.add(TODAY - datetime.timedelta(3), order("A"))
    app = show(open_page("week"), "Import a sheet")
    assert app.session_state["week-first"] == TODAY
    click(app, "Later")
    first, last = TODAY + datetime.timedelta(12), TODAY + datetime.timedelta(15)
    rows = "".join(f"{date},Barn,8,10,15,9:00,North\n" for date in (first, last))
    app.text_area[0].set_value("Date,Site,Volume,Travel,Unload,Requested,Plant\n" + rows)
    click(show(app, "Import a sheet"), "Import these days")
    assert sum("8 m³" in card for card in cards(app)) == 2


def test_a_sheet_that_lacks_a_needed_column_is_refused_with_the_cause(week):
    week.add(MON, order("A"))
    app = show(open_page("week"), "Import a sheet")
    app.text_area[0].set_value(f"Date,Site,Travel,Unload,Requested\n{MON},Barn,10,15,9:00\n")
    show(app, "Import a sheet")
    assert not app.exception and "no heading for the volume" in " ".join(error.value for error in app.error)
