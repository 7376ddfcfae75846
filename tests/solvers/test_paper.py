"""The figures of Masoud and Belkasim (arXiv:1810.11134), and ours where theirs do not follow from their model."""

import pytest

from rmcdp import solve
from rmcdp.dayfile.validate import parse_day
from rmcdp.model.clock import minute
from rmcdp.solvers.sequence import parse_sequence, score_sequence, sequence_count, sequence_of, truck_ceiling
from tests.days import sample, with_plant
from tests.plans import plan_at

PLENTY = 600
TABLE_IV = (
    "8:00 8:25 8:50 9:15 9:40",
    "8:05 8:30 8:55 9:20 9:45",
    "8:10 8:35 9:00 9:25 9:50",
    "8:20 9:05 9:35 10:05 10:35",
    "8:15 8:45 9:30 10:00 10:30",
)


def with_sites(day, change):
    data = day.to_json()
    return parse_day(data | {"sites": [site | change(site) for site in data["sites"]]})


def unloading_longer(minutes):
    return with_sites(sample("paper-1"), lambda site: {"unload_minutes": site["unload_minutes"] + minutes})


def score(day, text):
    return score_sequence(day, parse_sequence(day, text))


@pytest.mark.parametrize(("order", "waiting", "queueing"), [("1,2,1,2", 60, 0), ("1,1,2,2", 70, 20)])
def test_the_orders_of_figure_3(order, waiting, queueing):
    scored = score(sample("paper-example"), order)
    assert (scored.waiting_minutes, scored.queue_minutes) == (waiting, queueing)


def test_the_third_order_of_figure_3_breaks_a_20_minute_gap():
    day = with_sites(sample("paper-example"), lambda site: {"max_gap_minutes": 20})
    assert [score(day, order).broken_gaps for order in ("1,2,2,1", "1,2,1,2")] == [1, 0]


def test_greedy_finds_the_order_of_figure_4():
    day = sample("paper-example")
    plan = solve(day, "greedy")
    assert (sequence_of(day, plan), plan.cost) == ([1, 2, 1, 2], 60)


def test_table_iv_is_a_lawful_plan_of_195():
    starts = tuple(tuple(map(minute, row.split())) for row in TABLE_IV)
    assert plan_at(sample("paper-1"), starts).waiting_minutes == 195


def test_the_number_of_sequences():
    assert sequence_count(sample("paper-example")) == 6
    assert sequence_count(sample("paper-1")) == 623_360_743_125_120
    assert f"{sequence_count(sample('paper-2')):.7e}" == "2.3183588e+37"


def test_equation_6_gives_36_trucks_for_instance_1():
    assert truck_ceiling(sample("paper-1")) == 36


@pytest.mark.parametrize(("name", "cost"), [("paper-1", 195), ("paper-2", 885)])
class TestTablesVAndVI:
    def test_priority(self, name, cost):
        plan = solve(sample(name), "priority", PLENTY)
        assert (plan.cost, plan.note) == (cost, "The best of all orders of the sites.")

    @pytest.mark.parametrize("solver", ["mip", "search"])
    def test_the_optimum_and_its_fewest_trucks(self, name, cost, solver):
        plan = solve(sample(name), solver, PLENTY)
        assert (plan.cost, plan.status, plan.trucks_used) == (cost, "optimal", {"paper-1": 13, "paper-2": 12}[name])
        assert solver == "search" or plan.note.startswith("CBC proved")


@pytest.mark.parametrize(("change", "cost"), [(-10, 270), (-5, 215), (0, 195), (5, 195), (10, 180)])
def test_priority_with_other_unload_times(change, cost):
    assert solve(unloading_longer(change), "priority", PLENTY).cost == cost


@pytest.mark.parametrize(("change", "cost"), [(-5, 215), (0, 195), (5, 195), (10, 180)])
def test_the_optimum_with_other_unload_times(change, cost):
    plan = solve(unloading_longer(change), "search", PLENTY)
    assert (plan.cost, plan.status) == (cost, "optimal")


def test_unloading_10_minutes_faster_has_a_plan_that_priority_misses():
    assert solve(unloading_longer(-10), iterations=20_000).cost == 265


@pytest.mark.parametrize(("trucks", "cost"), [(13, 195), (12, 210)])
def test_13_trucks_are_enough_for_instance_1(trucks, cost):
    plan = solve(with_plant(sample("paper-1"), trucks=trucks), "search", PLENTY)
    assert (plan.cost, plan.status, plan.trucks_used) == (cost, "optimal", trucks)
