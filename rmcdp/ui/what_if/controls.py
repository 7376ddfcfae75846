"""The sliders, and the buttons beside them."""

from typing import Any

import streamlit as st

from rmcdp.analysis.fleet.trucks import PlantAndSize
from rmcdp.analysis.what_if.changes import AS_TODAY, PLANT_FIELDS, Changes, joined
from rmcdp.analysis.what_if.hours import limits_shifts
from rmcdp.analysis.what_if.sliders import SLIDERS, Slider
from rmcdp.dayfile.day import Day
from rmcdp.ui.what_if import forms
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.changes import explanation, label, position

_START, _BY_PLANT = "what-if-start", "what-if-by-plant"
_NO_LIMIT = float("inf")
# Two rows of sliders leave a laptop's screen little room, and a slider's end values would run into the row below.
_COMPACT = """<style>
.st-key-what-if-controls { padding: 0.5rem 1rem 0.3rem; }
.st-key-what-if-controls [data-testid="stSliderTickBar"] { display: none; }
.st-key-what-if-controls [data-testid="stPopoverButton"] { min-height: 1.9rem; padding: 0 0.4rem; }
.st-key-what-if-controls [data-testid="stSelectbox"] [role="group"] { height: 1.9rem; min-height: 0; }
</style>"""


def set_controls(day: Day, changes: Changes = AS_TODAY) -> None:
    """Widgets with new keys take their starting values afresh."""
    edition = st.session_state.get(_START, (None, None, 0))[2] + 1
    st.session_state[_START] = day, changes, edition
    st.session_state[_BY_PLANT] = {part.plant: part for part in changes.parts}


def controls(day: Day) -> Changes:
    if st.session_state.get(_START, (None,))[0] != day:
        set_controls(day)
    _, start, edition = st.session_state[_START]

    def kept(name: str) -> dict[str, Any]:
        return {"key": f"what-if-{name}-{edition}", "persist_state": "session"}

    st.html(_COMPACT)
    plants = [plant.name for plant in day.plants]
    with st.container(border=True, gap=None, key="what-if-controls"):
        (*upper, first), (*lower, second) = (st.columns([1, 1, 1, 1, 1, 1.1], gap="medium") for _ in range(2))
    above, below = first.container(gap="xxsmall"), second.container(gap="xxsmall")
    with above:
        scope = PlantAndSize(forms.plant(plants, start.plant, kept) if len(plants) > 1 else None)
    start_here = next((part for part in start.parts if part.plant == scope.plant), AS_TODAY)
    fields: dict[str, Any] = {}
    for slider, cell in zip(SLIDERS.values(), [*upper, *lower], strict=True):
        scoped = slider.within(scope)
        begins = getattr(start_here if slider.name in PLANT_FIELDS else start, slider.name)
        with cell:
            fields[slider.name] = _slider(day, scoped, begins, kept(f"{slider.name}-{hash(scoped.scope)}"))
    with above.popover("Stop the plant", width="stretch"):
        fields["stop"] = forms.stop(day, scope, start_here.stop, kept)
    with (below if len(plants) > 1 else above).popover("Change one order", width="stretch"):
        fields["order"] = forms.order(day, start.order, kept)
    with below.popover("Trucks and plants" if len(plants) > 1 else "Add or sell trucks", width="stretch"):
        fields |= forms.trucks_and_plants(day, start, kept)
    if extras := [name for name, has in (("pumps", day.pumps), ("shifts", limits_shifts(day))) if has]:
        with below.popover(" and ".join(extras).capitalize(), width="stretch"):
            fields |= forms.pumps_and_shifts(day, start, kept)
    # Only one plant's sliders are on screen, so those of the others are kept here.
    by_plant = st.session_state[_BY_PLANT]
    here = {name: fields.pop(name) for name in PLANT_FIELDS if name in fields}
    by_plant[scope.plant] = Changes(plant=scope.plant, **here)
    parts = [by_plant[plant] for plant in (None, *plants) if plant in by_plant]
    return joined(parts, **fields, truck_minutes=start.truck_minutes)


def _slider(day: Day, slider: Slider, start: float | None, kept: dict[str, Any]) -> float | None:
    today = slider.today(day)
    today = _NO_LIMIT if today is None else today
    start = today if start is None else start
    value = st.select_slider(
        escape_markdown(label(day, slider)) if slider.scope.plant else label(day, slider),
        sorted({*slider.positions(day), today, start}),
        start,
        lambda value: "no limit" if value == _NO_LIMIT else position(day, slider, value),
        help=explanation(day, slider),
        **kept,
    )
    return None if value == today else value
