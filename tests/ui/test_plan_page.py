import re
import threading
from math import ceil
from unittest import mock

import pytest

from rmcdp import solve
from rmcdp.dispatch.events.time_changes import duration
from rmcdp.solvers import search
from rmcdp.ui import solving
from tests.dashboard import open_page
from tests.days import make_day, sample, site
from tests.small_yards import two_plants, yard, yard_site
from tests.yards import BALANCED

TWO = make_day(site("A", demand=10, priority=2), site("B", demand=10))


@pytest.fixture(autouse=True)
def compiled():
    search.load()


@pytest.fixture
def solves(monkeypatch):
    """The arguments of each solve that the page starts."""
    calls = []

    def recorded(day, solver, *limits, **options):
        calls.append({"solver": solver, **options})
        return solve(day, solver, *limits, **options)

    monkeypatch.setattr(solving, "solve", recorded)
    return calls


def figures(page):
    assert not page.exception
    return {metric.label: metric.value for metric in page.metric}


def accepted(page):
    return page.session_state["workspace"].current.accepted()[1]


def change_day(page, day):
    page.session_state["workspace"].current.set_day(day)
    return page.run()


def test_it_opens_solved_by_the_search():
    page = open_page("plan", TWO)
    assert figures(page) == {
        "Waiting": "5 min",
        "Late starts": "5 min",
        "Idle mid-pour": "0 min",
        "Sites on time": "2 of 2",
        "Trucks used": "2",
        "Last truck back": "08:30",
        "How good": "Proved best",
    }
    assert accepted(page).solver == "search"
    assert page.dataframe[0].value["Site"].tolist() == ["A", "B"]


def test_a_plan_stands_through_reruns_reloads_and_choices_until_the_button_is_pressed(solves):
    day = sample("paper-example")
    page = open_page("plan", day, solve(day, "booked"))
    before = figures(page)
    assert figures(page.selectbox("plan-solver").select("greedy").run()) == before
    assert figures(open_page("plan")) == before and solves == []
    page.button("solve").click().run()
    assert accepted(page).solver == "greedy"


def test_beta_reaches_the_priority_solver():
    page = open_page("plan", make_day(site()))
    page.selectbox("plan-solver").select("priority").run().number_input("plan-beta").set_value(2)
    page.button("solve").click().run()
    assert figures(page.button("use-worse").click().run())["Idle mid-pour"] == "15 min"


def test_a_stale_plan_says_so_has_no_papers_and_is_the_start_of_the_next(solves):
    page = open_page("plan", TWO)
    earlier = accepted(page)
    change_day(page, make_day(site("A", demand=10), site("B", demand=10, requested="09:00")))
    assert "out of date" in page.warning[0].value and figures(page)["Waiting"] == "5 min"
    assert not page.subheader
    page.button("solve").click().run()
    assert not page.warning and figures(page)["Waiting"] == "0 min"
    assert solves[-1]["start_from"] == earlier


def test_wholly_new_orders_are_planned_unasked_and_old_ones_get_their_plan_back(solves):
    page = open_page("plan", TWO)
    first = accepted(page)
    assert figures(change_day(page, make_day(site("C"))))["Sites on time"] == "1 of 1"
    assert accepted(change_day(page, TWO)) == first and len(solves) == 2


def test_an_impossible_day_says_why_and_is_not_solved_over_and_over(solves):
    page = open_page("plan", make_day(site(), plant={"closes": "07:30"})).run()
    assert "cannot be planned" in page.error[0].value and "clos" in page.error[0].value
    assert figures(page) == {} and len(solves) == 1


def test_a_cold_joint_is_a_warning():
    day = make_day(site(), now="10:00", dispatched=[{"site": "A", "truck": 1, "load_start": "07:45"}])
    assert "Cold joint at A" in open_page("plan", day).warning[0].value


def test_a_priority_plan_stands_in_while_the_search_compiles_and_stays_until_asked(monkeypatch):
    ready = threading.Event()
    monkeypatch.setattr(search, "is_compiled", lambda day: ready.is_set())
    monkeypatch.setattr(search, "is_ready", lambda day: ready.is_set())
    page = open_page("plan", sample("paper-1"))
    first = accepted(page)
    assert first.solver == "priority" and "being prepared" in page.info[0].value
    assert figures(page)["How good"].startswith("Within")
    ready.set()
    assert accepted(page.run()) == first and "The search is ready" in page.info[0].value
    page.button("solve").click().run()
    assert accepted(page).solver == "search" and not page.info


def test_a_worse_plan_is_only_offered_and_the_known_bound_stays():
    page = open_page("plan", make_day(site("A", demand=10), site("B", demand=10, priority=3)))
    best = accepted(page)
    page.selectbox("plan-solver").select("booked").run().button("solve").click().run()
    assert (accepted(page), best.status) == (best, "optimal") and "Your plan is kept" in page.info[0].value
    page.button("use-worse").click().run()
    taken = accepted(page)
    assert (taken.solver, taken.cost, taken.lower_bound) == ("booked", 15, 5) and not page.info
    assert figures(open_page("plan"))["How good"].startswith("Within 67%")


def test_a_simple_yard_sees_nothing_of_plants_or_costs():
    page = open_page("plan", TWO)
    assert [box.key for box in page.selectbox] == ["plan-solver", "plan-seconds"]
    assert list(page.dataframe[0].value) == [
        *("Loads at", "Truck", "Site", "Load", "Volume (m³)", "Arrives", "Site waits (min)", "Back")
    ]
    assert not [text for text in page.markdown if "Cost" in text.value]


def test_several_plants_can_be_narrowed_to_one_and_their_cost_is_not_minutes():
    day = two_plants(weights=BALANCED)
    plan = solve(day, "booked")
    page = open_page("plan", day, plan)
    assert figures(page)["How good"].startswith(f"Within {ceil(100 * (1 - plan.lower_bound / plan.cost))}%")
    assert f"This plan scores {plan.cost:,} = " in page.metric[-1].help
    assert [text for text in page.markdown if f"{duration(plan.driving_minutes)} of driving" in text.value]
    plant = plan.loads[0].plant
    loads = page.selectbox("shown-plant").select(plant).run().dataframe[0].value
    assert list(loads["Plant"]) == [plant] * sum(load.plant == plant for load in plan.loads)


@pytest.mark.parametrize("others", [[], [yard_site("A")]])
def test_a_declined_order_is_named(others):
    day = yard(*others, yard_site("Late", may_decline=True, finish_by="08:05"))
    page = open_page("plan", day, solve(day, "booked"))
    assert figures(page)["Sites on time"] == f"{len(others)} of {len(others) + 1}"
    assert [text for text in page.markdown if "1 order declined" in text.value and "Late" in text.value]
    assert [table for table in page.get("html") if "Declined: the order" in table.proto.body]


def test_plan_the_day_plans_a_changed_day_and_leaves_a_planned_one_alone(solves):
    page = open_page("orders", TWO, solve(TWO, "booked"))

    def plan_the_day():
        next(button for button in page.button if button.label == "Plan the day").click().run()
        return page.session_state["solving-run"].job.result().plan if "solving-run" in page.session_state else None

    with mock.patch("streamlit.switch_page"):
        assert plan_the_day() is None
        change_day(page, make_day(site("A", demand=10, priority=2)))
        assert [load.site for load in plan_the_day().loads] == ["A"]


def test_the_tables_show_a_hold_and_when_a_pour_starts():
    fact = {"site": "A", "truck": 1, "load_start": "07:50", "unload_start": "08:09"}
    day = yard(yard_site(demand=30, on_hold=True), stand_minutes=10, now="08:30", dispatched=[fact])
    page = open_page("plan", day, solve(day, "booked"))
    table = next(own.proto.body for own in page.get("html") if "First truck" in own.proto.body)
    cells = re.sub(r"(<[^>]*>)+", "|", table).replace("\u2060", "")
    assert "|Requested|First truck|Pour starts|Finished|Late|" in cells
    assert "|08:00|08:05|08:09|on hold|9 min|" in cells and "20 of 30 m³ still owed" in cells
    assert page.dataframe[0].value["Load"].tolist() == ["1 of 3"]


def test_allowing_for_delays_plans_again_and_shows_likely_beside_planned_waiting(monkeypatch):
    monkeypatch.setattr(solving, "solve", lambda day, *_, **__: solve(day, "booked"))
    page = open_page("plan", TWO)
    page.toggle("allow-for-delays-False").set_value(True).run()
    current = page.session_state["workspace"].current
    assert current.work.day.spread.to_json() == {"travel": 20, "unload": 30}
    assert figures(page)["Waiting"] == f"5 min :small[likely {round(accepted(page).expected_waiting_minutes)}]"
    assert [text for text in page.markdown if "Trucks may not stand on site" in text.value]
    page.toggle("allow-for-delays-True").set_value(False).run()
    assert current.work.day.spread is None and figures(page)["Waiting"] == "5 min"
