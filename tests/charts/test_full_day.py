"""Pours of several mixes, pumps, shifts, rush hours and will-calls on the charts and the board."""

import plotly.graph_objects as go
import pytest

from rmcdp import solve
from rmcdp.charts.gantt.before_after import Side, before_and_after
from rmcdp.charts.gantt.board import board_data
from rmcdp.charts.gantt.figure import gantt_figure
from rmcdp.charts.gantt.html import gantt_html
from rmcdp.charts.gantt.kinds import BarKind
from rmcdp.charts.gantt.sites import site_gantt
from rmcdp.charts.gantt.trucks import truck_gantt
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events.departures import advance
from rmcdp.model.clock import clock, minute
from tests.full_days import ORDERS, full_day, planned_full_day
from tests.yards import make_yard, order


def row(gantt, name):
    [found] = [candidate for candidate in gantt.rows if candidate.name == name]
    return found


def spans(bars, kind):
    return [f"{clock(bar.start)}-{clock(bar.end)}" for bar in bars if bar.kind is kind]


def test_a_pour_is_one_row_with_its_mixes_in_turn():
    gantt = site_gantt(*planned_full_day())
    assert [own.name for own in gantt.rows] == ["North: bay", "Mill", "Quay", "South: bay", "Barn", "Boom", "Spare"]
    mill = row(gantt, "Mill")
    assert [(mark.mix, mark.number) for mark in mill.orders] == [("Grout", 1), ("C30", 2)]
    assert spans(mill.bars, BarKind.UNLOADING) == ["08:00-08:15", "08:15-08:30", "08:30-08:45"]
    assert spans(mill.bars, BarKind.REQUEST) == ["08:00-08:00"]
    assert {"Mill (2) · C30", "Ordered: 20+ m³", "Pump: Boom"} <= set(mill.bars[-1].about)


def test_the_wait_for_the_next_mix_is_idle_time_and_no_late_start():
    day = full_day(*ORDERS[:2], pins=[{"site": "Mill (2)", "number": 1, "unload_start": "08:25"}])
    mill = row(site_gantt(day, solve(day, "booked")), "Mill")
    assert (spans(mill.bars, BarKind.IDLE), spans(mill.bars, BarKind.LATE_START)) == (["08:15-08:25"], [])
    assert mill.note.text == "10 min idle"


def test_a_will_call_and_its_follower_are_ghosts_under_the_plant_that_makes_the_mix():
    barn = row(site_gantt(*planned_full_day(), "South"), "Barn")
    assert spans(barn.bars, BarKind.WILL_CALL) == ["10:00-10:30", "10:30-10:45"]
    assert barn.note.text == "will-call, 14+ and 10 m³"


def test_a_will_call_that_has_not_rung_moves_on_with_the_clock():
    day, plan = planned_full_day()
    later = advance(day, plan, minute("11:00"))
    barn = row(site_gantt(later, solve(later, "booked")), "Barn")
    assert spans(barn.bars, BarKind.WILL_CALL)[0] == "11:30-12:00"


def test_a_pump_sets_up_pumps_and_moves_within_the_chart():
    gantt = site_gantt(*planned_full_day())
    bars = row(gantt, "Boom").bars
    assert spans(bars, BarKind.PUMP_MOVES) == ["07:30-08:00", "08:45-09:25"]
    assert spans(bars, BarKind.PUMPING) == ["08:00-08:45"] and gantt.window[0] <= minute("07:30")


def test_a_truck_shows_its_shift_overtime_and_break():
    bars = row(truck_gantt(*planned_full_day()), "Truck 1").bars
    kinds = BarKind.SHIFT, BarKind.OVERTIME, BarKind.BREAK
    assert [spans(bars, kind) for kind in kinds] == [["07:49-12:49"], ["12:49-13:25"], ["11:00-11:30"]]


def test_a_driver_who_was_called_in_has_a_row_even_with_no_load():
    day = edited(make_yard(order()), call_in={"drivers": [{"truck": 12, "start": "20:00"}]})
    gantt = truck_gantt(day, solve(day, "booked"))
    assert row(gantt, "Truck 12").bars[0].about == ("Called in for 20:00", "No loads")


@pytest.mark.parametrize("build", [site_gantt, truck_gantt])
def test_the_rush_hour_is_in_every_renderer_and_a_plain_day_has_nothing_new(build):
    gantt = build(*planned_full_day())
    figure = go.Figure(gantt_figure(gantt).to_dict())
    assert {(shape.x0, shape.x1) for shape in figure.layout.shapes if shape.name == "Rush hour"} == {(480, 540)}
    assert "Rush hour" in gantt_html(gantt)
    day = make_yard(order())
    plain = gantt_html(build(day, solve(day, "booked")))
    assert not [word for word in ("Rush", "Shift", "Pump", "Will-call") if word in plain]


def test_a_mix_stays_text():
    day = make_yard(order(mix="<i>R&D"))
    page = gantt_html(site_gantt(day, solve(day, "booked")))
    assert "<i>R" not in page and "&lt;i&gt;R&amp;D" in page


def test_the_board_drags_a_pour_as_one_and_each_order_to_its_own_plant():
    def movable(view, kind):
        bars = board_data(*planned_full_day(), view)["bars"]
        return [(bar["move"]["site"], clock(bar["end"])) for bar in bars if bar["kind"] == kind]

    assert movable("site", "handle") == [("Mill", "08:45")]
    assert movable("plant", "pour") == [("Mill", "08:15"), ("Mill (2)", "08:45"), ("Quay", "13:15")]


@pytest.mark.parametrize(
    ("view", "kinds"),
    [("site", {"rush", "will-call", "pumping", "pump-moves"}), ("truck", {"rush", "shift", "overtime", "break"})],
)
def test_the_board_shows_the_rest_but_does_not_let_it_move(view, kinds):
    bars = board_data(*planned_full_day(), view)["bars"]
    assert kinds <= {bar["kind"] for bar in bars} - {bar["kind"] for bar in bars if "move" in bar}
    assert len({bar["id"] for bar in bars}) == len(bars)


def test_before_and_after_has_a_row_for_each_order_and_names_its_state():
    side = Side("Today", *planned_full_day())
    figure = before_and_after(side, side, ["Mill", "Mill (2)", "Barn", "Weir"], 400)
    unloading, words = (next(own for own in figure.data if own.name == name) for name in ("Unloading", "Words"))
    assert list(unloading.y) == [0, 1, 1] and list(words.text) == ["will-call", "on hold"]
