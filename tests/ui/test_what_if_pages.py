import pytest

from rmcdp import solve
from tests.analysis.two_plants import order, two_plants
from tests.dashboard import open_page
from tests.days import make_day, site

GONE = {"site": "A", "truck": 1, "load_start": "07:45"}
DAYS = {
    "under way": make_day(site(), site("B"), plant={"trucks": 3}, now="07:50", dispatched=[GONE]),
    "all gone": make_day(site(demand=10), now="47:50", dispatched=[GONE]),
    "US night": make_day(site(requested="24:30"), plant={"opens": "23:00", "truck_capacity": 9.25}, units="us"),
    "no plan": make_day(site(travel_minutes=30, max_gap_minutes=20), plant={"trucks": 1}),
}


def said(page):
    assert not page.exception
    return " ".join(element.value for element in [*page.subheader, *page.markdown, *page.caption, *page.error]).replace(
        "\\", ""
    )


def on_tab(page, name, changed=None):
    page.session_state["compare-tab"] = name
    return (changed or page).run()


def slider(page, label):
    return next(own for own in page.select_slider if own.label == label)


@pytest.mark.parametrize("name", DAYS)
@pytest.mark.parametrize(("page", "words"), [("what_if", "Move a slider"), ("how_many_trucks", "enough")])
def test_unusual_days(page, words, name):
    assert words in said(open_page(page, DAYS[name]))


@pytest.mark.parametrize("name", ["under way", "all gone", "US night"])
def test_compare_on_unusual_days(name):
    assert "as booked" in said(open_page("compare", DAYS[name]))


def test_a_slider_can_make_an_impossible_day_possible():
    page = open_page("what_if", DAYS["no plan"])
    assert "Too few trucks" in said(page)
    assert "This makes the day possible" in said(slider(page, "Trucks").set_value(2).run())


def test_a_poor_accepted_plan_is_not_replaced_unasked_and_does_not_inflate_a_gain():
    sites = site("Far", demand=10, travel_minutes=40), site("Near", demand=10, requested="08:01")
    day = make_day(*sites, plant={"trucks": 1, "opens": "07:45"})
    page = open_page("what_if", day, solve(day, "booked"))
    assert "A better plan for today has turned up (71 min of waiting against 129)" in said(page)
    assert "No change in waiting: 71 min." in said(slider(page, "Setting time").set_value(120).run())
    next(button for button in page.button if button.label == "Use it as today's plan").click().run()
    assert "A better plan" not in said(page)


def test_a_sweep_of_another_setting_by_two_solvers():
    page = open_page("how_many_trucks", DAYS["under way"])
    page.selectbox("sweep-of").set_value("unload").run()
    page.multiselect("sweep-solvers").set_value(["priority", "search"]).run()
    table = next(own.proto.body for own in page.get("html") if "<table" in own.proto.body)
    assert table.count(">Priority<") == table.count(">Search<") == 11
    assert ">−15 min<" in table


def test_a_loading_order_that_cannot_be_read_is_named():
    page = open_page("compare", DAYS["under way"])
    on_tab(page, "Solvers")
    typed = next(own for own in page.text_input if own.label == "Score your own loading order")
    assert '"7" is not an order of this day' in said(on_tab(page, "Solvers", typed.set_value("1, 2, 7")))


YARD = two_plants(order("A", demand=24), order("B", 30, 10), order("C", may_decline=True, finish_by="08:05"))


@pytest.mark.parametrize(
    ("tab", "words"),
    [
        ("Both days", "1 order declined: C."),
        ("Playback", "A sketch from travel times"),
        ("Where the saving comes from", "nothing to split"),
        ("Will it hold?", "A simulation on your assumption"),
        ("How it works", "A bay loads one truck at a time"),
    ],
)
def test_each_view_of_compare_on_a_yard(tab, words):
    assert words in said(on_tab(open_page("compare", YARD, solve(YARD, iterations=500)), tab))


def test_sliders_follow_the_plant_that_is_picked_and_a_plant_can_be_closed():
    page = open_page("what_if", YARD, solve(YARD, iterations=500))
    page.selectbox[0].set_value(2).run()
    assert "Trucks at South 0 (−2 of 8 m³ at South)" in said(slider(page, "Trucks at South").set_value(0).run())
    assert "North closed, its trucks at South" in said(page.multiselect[0].set_value(["North"]).run())


def test_rates_can_set_the_weights_of_the_day():
    page = open_page("compare", DAYS["under way"])
    for field, rate in (("truck_hour", 60), ("waiting_hour", 180), ("call_out_hours", 2)):
        page.number_input(f"rate-{field}").set_value(rate).run()
    next(button for button in page.button if button.label == "Plan this day by these rates").click().run()
    assert "This day is planned by these rates." in said(page)
    assert "3 for a minute of waiting, 1 for a minute of driving or standing and 120 for a truck used" in said(page)
