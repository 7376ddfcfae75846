"""Choosing a sweep, running it in the background and drawing it as it grows."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from rmcdp.analysis.fleet import cheapest_verdict, fleet_costs, fleet_verdict, fleets_to_try, truck_or_plant
from rmcdp.analysis.sliders import SLIDERS, Slider
from rmcdp.analysis.sweep import Curve, sweep
from rmcdp.analysis.tables import curve_notes, curve_rows
from rmcdp.analysis.whatif import Effort, WhatIf
from rmcdp.charts.curve import curve_figure, fleet_cost_figure
from rmcdp.model.day import Day
from rmcdp.solvers.registry import DEFAULT_SOLVER, SOLVERS
from rmcdp.ui.background import Task, follow
from rmcdp.ui.chart import chart
from rmcdp.ui.kept_task import task_for
from rmcdp.ui.rates import rate_inputs, saved_rates
from rmcdp.ui.text import plain
from rmcdp.ui.text_table import text_table

_RUN = "sweep-run"
_MOST_POINTS = 13
_SECONDS = (0.5, 1, 2, 5, 10, 30)


@dataclass(frozen=True)
class Request:
    slider: Slider
    values: tuple[float, ...]
    solvers: tuple[str, ...]
    effort: Effort


def choose_sweep(day: Day) -> Request:
    def kept(name: str) -> dict[str, Any]:
        return {"key": f"sweep-{name}", "persist_state": "session"}

    what, span, who, time = st.container(border=True).columns([2, 4, 3, 2], gap="medium")
    slider = SLIDERS[
        what.selectbox("Waiting against", SLIDERS, format_func=lambda key: SLIDERS[key].label, **kept("of"))
    ]
    positions = slider.positions(day)
    usual = fleets_to_try(day) if slider.name == "trucks" else positions
    first, last = span.select_slider(
        "From and to",
        positions,
        (usual[0], usual[-1]),
        lambda value: slider.show(day, value),
        **kept(f"{slider.name}-{hash(day)}"),
    )
    solvers = who.multiselect("Solvers", SOLVERS, DEFAULT_SOLVER, lambda key: SOLVERS[key].label, **kept("solvers"))
    seconds = time.selectbox("Time for each point", _SECONDS, 1, lambda seconds: f"{seconds} s", **kept("seconds"))
    values = [value for value in positions if first <= value <= last]
    if slider.name != "trucks":
        values = _thinned(values, slider.today(day))
    return Request(slider, tuple(values), tuple(solvers or [DEFAULT_SOLVER]), Effort(seconds))


def _thinned(values: list[float], today: float | None) -> list[float]:
    """Evenly spaced, and through today's value."""
    every = next(every for every in (1, 2, 3, 5, len(values)) if len(values) / every <= _MOST_POINTS - 2)
    return values[values.index(today) % every if today in values else 0 :: every]


def run_sweep(what_if: WhatIf, request: Request) -> tuple[Curve | None, str | None]:
    """The curve as far as it got, and for trucks whether one more or a faster plant would help more."""
    task = task_for(_RUN, (what_if, request), lambda task: _work(task, what_if, request))
    bar, drawing = st.container(), st.empty()
    drawn = 0

    def status() -> tuple[float, str]:
        nonlocal drawn
        curve: Curve | None = task.progress
        if curve and len(curve.points) > drawn:
            drawn = len(curve.points)
            with drawing:
                chart(curve_figure(curve, request.values), key=f"curve-of-{drawn}")
        planned = len(request.values) * len(request.solvers)
        return drawn / (planned + 1), f"{drawn} of {planned} points"

    with bar:
        follow(task, status, key="stop-sweep")
    drawing.empty()
    advice = task.result()
    if task.should_stop():
        with bar.container(horizontal=True, vertical_alignment="center"):
            st.caption("Stopped before the end.", width="content")
            st.button("Go on", on_click=st.session_state.pop, args=(_RUN, None))
    return task.progress, advice


def _work(task: Task[str | None], what_if: WhatIf, request: Request) -> str | None:
    def draw() -> None:
        for curve in sweep(what_if, request.slider, request.values, request.effort, request.solvers, task.should_stop):
            task.report(curve)

    draw()
    if request.slider.name != "trucks":
        return None
    advice = truck_or_plant(what_if, request.effort, task.should_stop)
    if advice and request.solvers == (what_if.solver,):
        # The advice may have improved on a point. Nothing is searched a second time.
        draw()
    return advice


def show_sweep(curve: Curve, values: tuple[float, ...], advice: str | None) -> None:
    of_trucks = curve.slider.name == "trucks"
    if of_trucks:
        with st.container(key="verdict", gap=None):
            st.markdown(f"### {plain(fleet_verdict(curve))}")
            for sentence in filter(None, [advice, cheapest_verdict(curve, saved_rates())]):
                st.markdown(plain(sentence))
    drawing, side = st.columns([4, 1], gap="medium") if of_trucks else (st.container(), None)
    with drawing:
        chart(curve_figure(curve, values), key="curve")
    if side:
        with side.container(border=True, gap="xsmall"):
            st.markdown("**The cheapest fleet**")
            rates = rate_inputs()
            st.caption("Give both figures. Every truck counts from the first load until the last truck is back.")
        if costs := fleet_costs(curve, rates):
            chart(fleet_cost_figure(costs, rates), key="fleet-costs")
    for note in curve_notes(curve):
        st.caption(plain(note))
    text_table(curve_rows(curve, saved_rates()))
