"""Narrowing the charts and tables to one plant."""

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.extras import several_plants

_KEY = "shown-plant"
_ALL = ""
"""No plant's name is empty."""


def plant_choice(day: Day) -> None:
    """Offer a choice of plant, where the day has several."""
    if several_plants(day):
        st.selectbox(
            "Plant shown",
            [_ALL, *(plant.name for plant in day.plants)],
            format_func=lambda name: f"Only {name}" if name else "All plants",
            key=_KEY,
            label_visibility="collapsed",
            width=175,
            persist_state="session",
        )


def chosen_plant(day: Day) -> str | None:
    name = st.session_state.get(_KEY)
    return name if several_plants(day) and any(plant.name == name for plant in day.plants) else None
