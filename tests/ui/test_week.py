"""The Week page, without a browser."""

from tests.dashboard import open_page
from tests.saved_days import new_tab
from tests.week.days import MON, TUE, week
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
