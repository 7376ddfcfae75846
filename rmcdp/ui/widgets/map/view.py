"""Showing the map."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

import streamlit as st

from rmcdp.charts.map import planned_service, site_map
from rmcdp.charts.style import Spec
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.pours import sent_orders
from rmcdp.model.plan import Plan
from rmcdp.ui import session

_HERE = Path(__file__).parent
_STREETS = "map-streets"


@cache
def _text(*names: str) -> str:
    return "\n".join((_HERE / name).read_text("utf-8") for name in names)


def show_map(figure: Spec, units: str, key: str, on_pick: Callable[[Sequence[float]], None] | None = None) -> None:
    """Draw the map. `on_pick` gets the latitude and longitude of a click."""

    def picked() -> None:
        if on_pick and (point := st.session_state[f"{key}-view"].picked):
            on_pick(point)

    streets = session.preference(_STREETS) is True
    script, styles = _text("leaflet/leaflet.min.js", "map.js"), _text("leaflet/leaflet.css", "map.css")
    draw = st.components.v2.component("rmcdp_map", js=script, css=styles)
    with st.container(key=key, gap="xsmall"):
        data = figure | {"units": units, "streets": streets, "picking": on_pick is not None}
        draw(key=f"{key}-view", data=data, on_picked_change=picked)
        st.toggle(
            "Show streets (from OpenStreetMap, over the internet)",
            streets,
            key=f"{key}-streets-{streets}",
            on_change=session.set_preference,
            args=(_STREETS, not streets),
        )


def plan_map(day: Day, plan: Plan) -> None:
    """Nothing for a day whose sites have no positions."""
    sites = [site.to_json() for site in sent_orders(day) if site.position]
    if sites:
        st.subheader("Map", anchor=False)
        plants = [plant.to_json() for plant in day.plants]
        show_map(site_map(plants, sites, planned_service(plan)), day.units, "plan-map")
