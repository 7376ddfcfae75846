import re
from dataclasses import replace

import pytest
import streamlit as st

from rmcdp import solve
from rmcdp.analysis.compare import Gain
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.what_if.changes import Changes
from rmcdp.analysis.what_if.scenarios import scenarios_to_json
from rmcdp.dayfile.samples import first_sample
from rmcdp.session.workspace import Workspace
from rmcdp.store.disk import data_dir
from rmcdp.store.folder import Folder
from rmcdp.store.memory import SCENARIOS
from rmcdp.ui.compare.picture import _if_worse
from rmcdp.ui.widgets.papers import _latest_papers
from tests.analysis.full_days import PUMP, RUSH, job, one_plant
from tests.analysis.two_plants import order, trucks, two_plants
from tests.dashboard import open_page, save_day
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


@pytest.mark.parametrize("is_worse", [False, True])
def test_compare_says_what_to_do_about_a_plan_that_is_worse_than_as_booked(is_worse):
    day = make_day(site(demand=10), plant={"trucks": 1})
    late = make_day(site(demand=10), plant={"trucks": 1, "opens": "08:00"})
    gain = Gain(day, solve(late if is_worse else day, "booked"), solve(day, "booked"))
    assert _if_worse(gain) == ["Solve again, on Plan, looks for a better plan."] * is_worse


def test_a_study_of_all_saved_days_takes_a_sample_only_if_there_is_nothing_else():
    def offered(day):
        page = open_page("how_many_trucks", day)
        page.session_state["trucks-tab"] = "Many days"
        return page.run().button("study-days").label, page.multiselect("many-days-saved").placeholder

    assert offered(first_sample()) == ("Study 1 day", "All saved days")
    assert offered(make_day(site())) == ("Study 1 day", "All saved days, without samples")


def test_a_slider_can_make_an_impossible_day_possible():
    page = open_page("what_if", DAYS["no plan"])
    assert "Too few trucks" in said(page)
    assert "This makes the day possible" in said(slider(page, "Trucks").set_value(2).run())


def test_a_poor_accepted_plan_is_not_replaced_unasked_and_does_not_inflate_a_gain():
    sites = site("Far", demand=10, travel_minutes=40), site("Near", demand=10, requested="08:01")
    day = make_day(*sites, plant={"trucks": 1, "opens": "07:45"})
    page = open_page("what_if", day, solve(day, "booked"))
    assert "A better plan for today has turned up, with 58 min less waiting." in said(page)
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


def test_rates_can_set_the_weights_of_the_day(monkeypatch):
    monkeypatch.setattr("rmcdp.ui.widgets.rates._EFFORT", Effort(iterations=300))
    page = open_page("compare", DAYS["under way"])
    for field, rate in (("truck_hour", 60), ("waiting_hour", 180), ("call_out_hours", 2)):
        page.text_input(f"rate-{field}").set_value(str(rate)).run()
    next(button for button in page.button if button.label == "Plan this day by these rates").click().run()
    assert "This day is planned by these rates." in said(page)
    assert "At your rates, the day costs 360 ¤: 75 ¤ less than as booked" in said(page)
    assert "This day is planned by these rates." in said(open_page("compare"))


def saved():
    return Workspace(Folder(data_dir()), None).current


def click(page, label):
    return next(button for button in page.button if button.label.replace("\\", "") == label).click().run()


def tables(page):
    return " ".join(re.sub(r"<[^>]*>", " ", own.proto.body) for own in page.get("html") if "<table" in own.proto.body)


def save_as(page, name):
    page.text_input("scenario-name").set_value(name)
    return click(page, "Save")


def test_a_rate_takes_a_decimal_comma_can_be_emptied_and_survives_a_slip():
    page = open_page("compare", DAYS["under way"])

    def typed(text):
        page.text_input("rate-truck_hour").set_value(text).run()
        return Workspace(Folder(data_dir()), None).preference("rates", {})["truck_hour"]

    assert typed("85,50") == 85.5
    assert typed("8x") == 85.5 and '"8x" is not a number. The rate is still 85.5.' in said(page)
    assert typed("") is None and "At your rates" not in said(page) and not page.error


def test_each_plant_keeps_its_changes_while_another_is_picked_and_in_a_scenario():
    page = open_page("what_if", YARD, solve(YARD, iterations=500))
    slider(page.selectbox[0].set_value(2).run(), "Trucks at South").set_value(1).run()
    assert "Trucks at South 1" in said(page.selectbox[0].set_value(1).run())
    slider(page, "Plant output at North").set_value(120).run()
    both = "Plant output at North 120 m³/h; Trucks at South 1"
    assert both in said(page) and both in said(page.selectbox[0].set_value(0).run())
    assert slider(page.selectbox[0].set_value(2).run(), "Trucks at South").value == 1
    save_as(page, "Both")
    page = click(open_page("what_if"), "Put on the sliders")
    assert both in said(page) and both in said(page.selectbox[0].set_value(1).run())
    click(page, "Apply to the day")
    day = saved().reading.day
    assert (day.plants[0].output_per_hour, day.fleet_size) == (120, 4)


@pytest.mark.parametrize("is_old", [False, True])
def test_a_scenario_sells_the_same_truck_after_a_restart_with_another_plan(is_old):
    day = two_plants(order("A"), fleet=[trucks(1, 1), trucks(2, 1, 12)])
    first, second = (
        solve(two_plants(order("A", trucks=[own]), fleet=day.to_json()["trucks"]), "booked") for own in (1, 2)
    )
    save_day(data_dir(), day, first)
    if is_old:
        saved().remember(SCENARIOS, [{"name": "One", "changes": {"trucks": 1}}])
    page = open_page("what_if")
    if not is_old:
        save_as(slider(page, "Trucks").set_value(1).run(), "One")
    assert "without truck 2" in tables(page)
    st.cache_resource.clear()
    saved().accept(day, second)
    page = open_page("what_if")
    assert "without truck 2" in tables(page) and "without truck 2" in said(click(page, "Put on the sliders"))
    st.cache_resource.clear()


def test_what_was_applied_of_a_scenario_does_not_count_again_until_it_is_undone():
    save_day(data_dir(), make_day(site(demand=20), plant={"trucks": 3}))
    scenarios = {"More": Changes(demand=50), "More and slow": Changes(demand=50, unload=5)}
    saved().remember(SCENARIOS, scenarios_to_json(scenarios))
    page = click(click(open_page("what_if"), "Put on the sliders"), "Apply to the day")
    assert saved().reading.day.sites[0].demand == 30
    for shown in (page, open_page("what_if")):
        assert "Already part of the day" in tables(shown) and "Unload times +5 min" in tables(shown)
        assert "Demand" not in tables(shown)
    assert tables(click(page, 'Undo: applied scenario "More"')).count("Demand +50%") == 2


@pytest.mark.parametrize(("now", "is_printed", "cost"), [(None, False, 71), (None, True, 129), ("07:00", False, 129)])
def test_a_better_plan_is_just_taken_until_the_day_is_printed_or_begins(now, is_printed, cost):
    sites = site("Far", demand=10, travel_minutes=40), site("Near", demand=10, requested="08:01")
    day = make_day(*sites, plant={"trucks": 1, "opens": "07:45"}, now=now)
    save_day(data_dir(), day, replace(solve(day, "booked"), solver="search"))
    if is_printed:
        _latest_papers(saved(), 30, ".csv")
    page = open_page("what_if")
    assert saved().accepted()[1].cost == cost
    assert ("A better plan for today has turned up" in said(page)) == (cost == 129)


def test_a_deleted_scenario_comes_back_in_another_tab():
    save_day(data_dir(), make_day(site(demand=20), plant={"trucks": 3}))
    saved().remember(SCENARIOS, scenarios_to_json({"More": Changes(demand=50)}))
    assert "Demand +50%" not in tables(click(open_page("what_if"), "Delete"))
    assert "Demand +50%" in tables(click(open_page("what_if"), 'Undo: deletion of "More"'))


def test_a_pour_is_moved_out_of_the_rush_and_a_pump_is_added():
    sites = job("A", pumps=["Boom"]), job("B", "08:30", pumps=["Boom"])
    page = open_page("what_if", one_plant(*sites, pumps=[PUMP], traffic=[RUSH]))
    next(box for box in page.selectbox if box.label == "Order").set_value("B").run()
    next(button for button in page.button if button.label == "After the rush: 09:10").click().run()
    next(box for box in page.selectbox if box.label == "Add another pump like").set_value("Boom").run()
    assert "Another pump like Boom; B moved to 09:10." in said(page)
