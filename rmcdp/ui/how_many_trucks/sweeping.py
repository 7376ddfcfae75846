"""Choosing a sweep, running it in the background and drawing it as it grows."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from rmcdp.analysis.causes.bottleneck import find_bottleneck
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.fleet.advice import fleet_costs, fleets_to_try, mixed_fleets_between
from rmcdp.analysis.fleet.trucks import EVERYWHERE, PlantAndSize, is_mixed, owned
from rmcdp.analysis.what_if.sliders import SLIDERS, Slider
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.analysis.what_if.sweep import Curve, sweep
from rmcdp.charts.curve import curve_figure, fleet_cost_figure
from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Plan
from rmcdp.session.jobs import BackgroundJob, Priority
from rmcdp.solvers.registry import DEFAULT_SOLVER, SOLVERS
from rmcdp.ui.jobs import follow, tab_jobs
from rmcdp.ui.widgets.chart import chart
from rmcdp.ui.widgets.rates import rates_button, saved_rates
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.ui.widgets.text_table import text_table
from rmcdp.wording.bottleneck import truck_or_plant
from rmcdp.wording.changes import label, position, where
from rmcdp.wording.fleet.sweep import curve_notes, curve_rows, fleet_answer, kind_rows
from rmcdp.wording.money import fleets_in_money, how_money_is_counted

_RUN = "sweep-run"
_MOST_POINTS = 13
SECONDS = (0.5, 1, 2, 5, 10, 30)


@dataclass(frozen=True)
class SweepRequest:
    slider: Slider
    values: tuple[float, ...]
    solvers: tuple[str, ...]
    effort: Effort


def _kept(name: str) -> dict[str, Any]:
    return {"key": f"sweep-{name}", "persist_state": "session"}


def choose_sweep(day: Day, plan: Plan | None) -> SweepRequest:
    widths = [2.3, 2.5, 3.5, 2.6, 1.8] if is_mixed(day) else [2.3, 3.5, 2.6, 1.8]
    columns = st.container(border=True).columns(widths, gap="medium")
    what, *which, span, who, time = columns
    name = what.selectbox("Vary", SLIDERS, format_func=lambda key: label(day, SLIDERS[key]), **_kept("of"))
    slider = SLIDERS[name]
    for column in which:
        with column:
            slider = _narrowed(day, slider)
    positions = slider.positions(day)
    usual = fleets_to_try(day, plan, slider.scope) if name == "trucks" else positions
    first, last = span.select_slider(
        "From and to",
        sorted({*positions, *usual}),
        (usual[0], usual[-1]),
        lambda value: position(day, slider, value),
        **_kept(f"{name}-{hash((day, slider.scope))}"),
    )
    solvers = who.multiselect("Solvers", SOLVERS, DEFAULT_SOLVER, lambda key: SOLVERS[key].label, **_kept("solvers"))
    seconds = time.selectbox("Time for each solve", SECONDS, 1, lambda seconds: f"{seconds} s", **_kept("seconds"))
    today = slider.today(day)
    values: Sequence[float] = [value for value in positions if first <= value <= last]
    if name != "trucks":
        values = _thinned(list(values), today)
    elif is_mixed(day):
        values = mixed_fleets_between(day, plan, slider.scope, int(first), int(last))
    return SweepRequest(slider, tuple(values), tuple(solvers or [DEFAULT_SOLVER]), Effort(seconds))


def _narrowed(day: Day, slider: Slider) -> Slider:
    """To the plant or the size that the user picks."""
    plants = [plant.name for plant in day.plants]
    sizes = sorted({kind.size for kind in owned(day)})
    scopes = [PlantAndSize(plant) for plant in plants if len(plants) > 1]
    if len(sizes) > 1:
        scopes += [PlantAndSize(None, size) for size in sizes] + [
            PlantAndSize(*kind) for kind in owned(day) if len(plants) > 1
        ]
    options = list(dict.fromkeys(slider.within(scope).scope for scope in (EVERYWHERE, *scopes)))
    place = st.selectbox(
        "Which",
        range(len(options)),
        format_func=lambda place: f"Only{where(day, options[place])}".replace(" of ", " ", 1) if place else "All",
        disabled=len(options) == 1,
        **_kept(f"scope-{slider.name}-{hash(day)}"),
    )
    return slider.within(options[place])


def _thinned(values: list[float], today: float | None) -> list[float]:
    """Evenly spaced, and through today's value."""
    every = next(every for every in (1, 2, 3, 5, len(values)) if len(values) / every <= _MOST_POINTS - 2)
    return values[values.index(today) % every if today in values else 0 :: every]


def run_sweep(what_if: WhatIf, request: SweepRequest) -> tuple[Curve | None, str | None]:
    """Give the curve as far as it got, and for trucks whether one more or a faster plant would help more."""
    job = tab_jobs().job_for(_RUN, (what_if, request), lambda job: _work(job, what_if, request), Priority.LONG)
    bar, drawing = st.container(), st.empty()
    drawn = 0

    def status() -> tuple[float, str]:
        nonlocal drawn
        curve: Curve | None = job.progress
        if curve and len(curve.points) > drawn:
            drawn = len(curve.points)
            with drawing:
                chart(curve_figure(curve, request.values), key=f"curve-of-{drawn}")
        planned = len(request.values) * len(request.solvers)
        return drawn / (planned + 1), f"{drawn} of {planned} solved"

    with bar:
        follow(job, status, key="stop-sweep")
    drawing.empty()
    advice = job.result()
    if job.stopped:
        with bar.container(horizontal=True, vertical_alignment="center"):
            st.caption("Stopped before the end.", width="content")
            st.button("Go on", on_click=tab_jobs().forget, args=(_RUN,))
    return job.progress, advice


def _work(job: BackgroundJob[str | None], what_if: WhatIf, request: SweepRequest) -> str | None:
    def draw() -> None:
        for curve in sweep(what_if, request.slider, request.values, request.effort, request.solvers, job.should_stop):
            job.report(curve)

    draw()
    if request.slider.name != "trucks":
        return None
    found = find_bottleneck(what_if, request.effort, job.should_stop, only=("fleet", "bay"))
    if found and request.solvers == (what_if.solver,):
        # The advice may have improved on a point. Nothing is searched a second time.
        draw()
    return truck_or_plant(found) if found else None


def show_sweep(curve: Curve, values: tuple[float, ...], advice: str | None) -> None:
    rates = saved_rates()
    if curve.slider.name == "trucks":
        _show_fleets(curve, values, advice)
    else:
        chart(curve_figure(curve, values), key="curve")
    for note in curve_notes(curve):
        st.caption(escape_markdown(note))
    text_table(curve_rows(curve, rates))


def _show_fleets(curve: Curve, values: tuple[float, ...], advice: str | None) -> None:
    """The first chart is in the measure of the headline."""
    rates = saved_rates()
    (headline, *more), costs, kinds = fleet_answer(curve, rates), fleet_costs(curve, rates), kind_rows(curve, rates)
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(key="verdict", gap=None):
            st.subheader(escape_markdown(headline), anchor=False)
            st.markdown(escape_markdown(" ".join(more if costs else [*more, advice or ""])))
        rates_button(curve.day)
    drawing, side = st.columns([7, 3], gap="medium") if kinds else (st.container(), None)
    with drawing:
        if costs:
            chart(fleet_cost_figure(costs, rates), key="fleet-costs")
            st.caption(f"{how_money_is_counted(curve.day, rates)} {fleets_in_money(curve.day, rates)}")
            st.markdown(escape_markdown(advice or ""))
        chart(curve_figure(curve, values), key="curve")
    if side:
        with side.container(gap="xxsmall", key="kinds"):
            st.markdown("**The trucks that this fleet uses**")
            text_table(kinds)
