"""The sliders, the plant stop and the one order."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from rmcdp.analysis.changes import AS_TODAY, Changes, OrderChange
from rmcdp.analysis.sliders import SLIDERS, Slider
from rmcdp.model.clock import END_OF_TIME, minute, wall_clock
from rmcdp.model.day import Day
from rmcdp.model.derive import present_minute
from rmcdp.model.limits import MAX_AMOUNT

_Kept = Callable[[str], dict[str, Any]]
_START = "what-if-start"
_NO_LIMIT = float("inf")
_SHIFT = range(-240, 241, 5)
# Two rows of sliders leave a laptop's screen little room, and a slider's end values would run into the row below.
_COMPACT = """<style>
.st-key-what-if-controls { padding: 0.5rem 1rem 0.3rem; }
.st-key-what-if-controls [data-testid="stSliderTickBar"] { display: none; }
.st-key-what-if-controls [data-testid="stPopoverButton"] { min-height: 1.9rem; padding-block: 0; }
</style>"""


def set_controls(day: Day, changes: Changes = AS_TODAY) -> None:
    """Widgets with new keys take their starting values afresh."""
    edition = st.session_state.get(_START, (None, None, 0))[2] + 1
    st.session_state[_START] = day, changes, edition


def controls(day: Day) -> Changes:
    if st.session_state.get(_START, (None,))[0] != day:
        set_controls(day)
    _, start, edition = st.session_state[_START]

    def kept(name: str) -> dict[str, Any]:
        return {"key": f"what-if-{name}-{edition}", "persist_state": "session"}

    st.html(_COMPACT)
    fields: dict[str, Any] = {}
    with st.container(border=True, gap=None, key="what-if-controls"):
        *cells, last = [*st.columns(5, gap="medium"), *st.columns(5, gap="medium")]
    for slider, cell in zip(SLIDERS.values(), cells, strict=True):
        with cell:
            fields[slider.name] = _slider(day, slider, getattr(start, slider.name), kept(slider.name))
    with last.container(gap="xxsmall"):
        with st.popover("Stop the plant", width="stretch"):
            fields["stop"] = _stop(day, start.stop, kept)
        with st.popover("Change one order", width="stretch"):
            fields["order"] = _order(day, start.order, kept)
    return Changes(**fields)


def _slider(day: Day, slider: Slider, start: float | None, kept: dict[str, Any]) -> float | None:
    today = slider.today(day)
    today = _NO_LIMIT if today is None else today
    start = today if start is None else start
    value = st.select_slider(
        slider.label,
        sorted({*slider.positions(day), today, start}),
        start,
        lambda value: "no limit" if value == _NO_LIMIT else slider.show(day, value),
        help=slider.help,
        **kept,
    )
    return None if value == today else value


def _stop(day: Day, start: tuple[int, int] | None, kept: _Kept) -> tuple[int, int] | None:
    first = max(minute(day.plant.opens), present_minute(day) or 0) // 5 * 5
    last = min(minute(day.plant.closes), max(minute(site.requested) for site in day.sites) + 300)
    times = sorted({*range(first, min(max(last, first + 90), END_OF_TIME) + 1, 5), *(start or ())})
    stopped = st.toggle("The plant stops loading", start is not None, **kept("stopped"))
    default = start or (times[len(times) // 3], times[min(len(times) // 3 + 6, len(times) - 1)])
    begin, end = st.select_slider(
        "From and to", times, default, wall_clock, disabled=not stopped, width=480, **kept("stop")
    )
    return (begin, end) if stopped and begin < end else None


def _order(day: Day, start: OrderChange | None, kept: _Kept) -> OrderChange | None:
    names = [site.name for site in day.sites]
    chosen = names.index(start.name) if start and start.name in names else None
    name = st.selectbox("Order", names, chosen, placeholder="Choose an order", width=400, **kept("order"))
    if name is None:
        return None
    row = names.index(name)
    site, start = day.sites[row], start if start and row == chosen else OrderChange(name=name)
    today = minute(site.requested)
    wanted = today if start.requested is None else start.requested
    times = sorted({wanted, *(today + shift for shift in _SHIFT if 0 <= today + shift < END_OF_TIME)})
    requested = st.select_slider("First truck at", times, wanted, wall_clock, **kept(f"requested-{row}"))
    demand = st.number_input(
        f"Volume ({day.volume_unit})",
        min(0.1, float(site.demand)),
        float(MAX_AMOUNT),
        float(start.demand or site.demand),
        step=float(day.plant.truck_capacity),
        format="%g",
        **kept(f"demand-{row}"),
    )
    held = st.checkbox("On hold", site.on_hold if start.on_hold is None else start.on_hold, **kept(f"hold-{row}"))
    demand = round(demand, 6)
    change = OrderChange(
        name=name,
        requested=None if requested == today else requested,
        demand=None if demand == round(site.demand, 6) else int(demand) if demand.is_integer() else demand,
        on_hold=None if held == site.on_hold else held,
    )
    return None if change == OrderChange(name=name) else change
