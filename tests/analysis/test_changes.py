import pytest

from rmcdp import InputError, solve
from rmcdp.analysis.what_if.changed_day import changed_day
from rmcdp.analysis.what_if.changes import Changes, OrderChange
from rmcdp.analysis.what_if.scenarios import scenarios_from_json, scenarios_to_json
from rmcdp.analysis.what_if.sliders import SLIDERS
from rmcdp.dayfile.derive import derive
from rmcdp.wording.changes import describe
from tests.brute_force import tiny_day
from tests.days import make_day, sample, site


def orders(day):
    return derive(day).orders


@pytest.mark.parametrize("seed", range(20))
def test_sliders_at_todays_positions_leave_the_day_as_it_is(seed):
    day = tiny_day(seed)
    assert changed_day(day, Changes()) == day
    for slider in SLIDERS.values():
        if (today := slider.today(day)) is not None:
            assert today in slider.positions(day)
            assert derive(changed_day(day, slider.at(today))) == derive(day)


@pytest.mark.parametrize(("percent", "hauls"), [(10, [33, 22, 11]), (-10, [27, 18, 9]), (25, [38, 25, 13])])
def test_traffic_scales_every_way_of_giving_a_drive(percent, hauls):
    day = make_day(
        site("Plant's speed", travel_minutes=None, distance=30),
        site("Own speed", travel_minutes=None, distance=10, speed=30),
        site("Minutes", travel_minutes=10),
        plant={"speed": 60},
    )
    assert [order.haul(0) for order in orders(changed_day(day, Changes(traffic=percent)))] == hauls


def test_unloading_moves_the_default_spacing_but_not_a_typed_one_and_stays_above_zero():
    day = make_day(site("A"), site("B", spacing_minutes=12), site("C", unload_minutes=4))
    changed = orders(changed_day(day, Changes(unload=-5)))
    assert [(order.unload, order.spacing or order.unload) for order in changed] == [(10, 10), (10, 12), (1, 1)]


def test_a_hot_day_shortens_a_sites_own_setting_time_too():
    day = make_day(site("A"), site("B", setting_minutes=120))
    assert [order.setting for order in orders(changed_day(day, Changes(setting=70)))] == [70, 100]


def test_demand_is_scaled_exactly():
    day = make_day(site(demand=7), plant={"truck_capacity": 2.8})
    assert [load.volume for load in solve(changed_day(day, Changes(demand=20)), "booked").loads] == [2.8, 2.8, 2.8]


def test_a_stop_and_an_order_past_midnight_in_us_units():
    day = make_day(site(requested="23:30"), plant={"opens": "22:00"}, units="us")
    changes = Changes(opens=-30, stop=(1430, 1460), order=OrderChange(name="A", requested=1500, demand=12.5))
    changed = changed_day(day, changes)
    assert changed.plant.to_json()["stops"] == [{"from": "23:50", "to": "24:20"}]
    assert (changed.plant.opens, changed.sites[0].requested, changed.sites[0].demand) == ("21:30", "25:00", 12.5)
    assert describe(day, changes) == (
        "Opening time 21:30; Plant stopped 23:50 to 00:20 +1 day; A moved to 01:00 +1 day and resized to 12.5 yd³"
    )


@pytest.mark.parametrize(
    "changes", [Changes(traffic=50), Changes(unload=9), Changes(demand=50), Changes(truck_size=12)]
)
def test_loads_that_are_back_stay_as_they_were_and_a_finished_order_gets_no_more(changes):
    day = make_day(
        site("Done", demand=7, travel_minutes=None, distance=10),
        site("Going", demand=30, requested="08:55"),
        plant={"speed": 60, "trucks": 2},
        now="08:45",
        dispatched=[
            {"site": "Done", "truck": 1, "load_start": "08:00"},
            {"site": "Going", "truck": 1, "load_start": "08:40"},
        ],
    )
    changed = changed_day(day, changes)
    (done, going), (done_before, _) = (solve(own, "booked").deliveries for own in (changed, day))
    [load], [load_before] = done.loads, done_before.loads
    assert (load.volume, load.back, orders(changed)[0].haul(0)) == (load_before.volume, load_before.back, 10)
    assert [(load.load_start, load.volume) for load in going.loads if load.dispatched] == [(520, 10)]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (Changes(setting=45), "Site 1 is out of reach"),
        (Changes(opens=-600), "before 00:00"),
        (Changes(order=OrderChange(name="Gone", on_hold=True)), "Gone is no longer among the orders"),
    ],
)
def test_an_impossible_change_says_why(changes, words):
    with pytest.raises(InputError, match=words):
        changed_day(sample("paper-1"), changes)


def test_the_opening_slider_keeps_to_the_loading_step_and_to_the_day():
    day = make_day(site(), plant={"opens": "00:20", "step_minutes": 4, "closes": "01:00"})
    assert SLIDERS["opens"].positions(day) == [-16, -8, 0, 8, 16, 24, 32]


def test_stored_scenarios_come_back_and_a_damaged_one_is_left_out():
    stored = [
        {"name": "Hot", "changes": {"setting": 70, "stop": [720, 750], "order": {"name": "A", "on_hold": True}}},
        {"name": "Big", "changes": {"trucks": 14, "truck_size": 7.5}},
    ]
    damaged = [{"name": "x", "changes": {"trucks": "many"}}, {"changes": {}}, 7, None]
    assert scenarios_to_json(scenarios_from_json([*damaged, *stored])) == stored
    assert scenarios_from_json("nonsense") == {}
