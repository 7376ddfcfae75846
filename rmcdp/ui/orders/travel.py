"""Positions, and travel times from them."""

from collections.abc import Sequence
from typing import NamedTuple

import streamlit as st

from rmcdp.charts.map import Service, nearest_service, planned_service, site_map
from rmcdp.dayfile.fields import ORDER_FIELDS
from rmcdp.editor.draft import Draft, Row, TableName
from rmcdp.editor.travel_cells import estimates_for, legs_of, places, with_times
from rmcdp.model.faults import InputError, counted
from rmcdp.session.open_day import OpenDay
from rmcdp.travel.estimate import DETOUR
from rmcdp.travel.legs import without_position
from rmcdp.travel.times import FACTORS, TRUCK_FACTOR, routed_times
from rmcdp.ui import session
from rmcdp.ui.orders.editing.inputs import box
from rmcdp.ui.widgets.map.view import show_map
from rmcdp.ui.widgets.text import escape_markdown

_ROUTER, _FACTOR = "router", "router-factor"
_OUTCOME = "travel-outcome"
_MOST_NAMED = 12


class _Outcome(NamedTuple):
    draft: Draft
    """It is shown until the next change."""
    summary: str
    troubles: list[str]


def _router() -> tuple[str, float]:
    address, factor = session.preference(_ROUTER), session.preference(_FACTOR)
    usable = isinstance(factor, int | float) and FACTORS[0] <= factor <= FACTORS[1]
    return address.strip() if isinstance(address, str) else "", float(factor) if usable else TRUCK_FACTOR


def fill_button(current: OpenDay, key: str) -> bool:
    """Shown where there is something to fill in, with what came of it. Whether it is."""
    draft, (address, factor) = current.draft, _router()
    legs, estimates = legs_of(draft), estimates_for(draft)
    outcome: _Outcome | None = st.session_state.get(_OUTCOME)
    times = None
    if address and legs and st.button(f"Ask the router for {counted(len(legs), 'travel time')}", key=f"{key}-route"):
        with st.spinner("Asking the router…"):
            try:
                times = routed_times(legs, address, factor)
            except InputError as error:
                st.error(escape_markdown(str(error)))
    offered = estimates.minutes and (not address or (outcome and outcome.troubles))
    label = f"Estimate {counted(len(estimates.minutes), 'travel time')}"
    if offered and st.button(label, key=f"{key}-estimate", icon=":material/route:"):
        times = estimates
    if times is not None:
        current.type(with_times(draft, times), draft, label="filling in of travel times")
        troubles = [*filter(None, [times.failure]), *times.warnings]
        st.session_state[_OUTCOME] = _Outcome(current.draft, times.summary if times.minutes else "", troubles)
        st.rerun()
    if outcome and outcome.draft == draft:
        if outcome.summary:
            st.success(outcome.summary)
        troubles = outcome.troubles
    else:
        troubles = estimates.warnings
    if troubles:
        with st.container(height=240 if len(troubles) > 3 else "content", border=False):
            st.warning("\n\n".join(map(escape_markdown, troubles)))
    return bool(offered or (address and legs))


def map_tab(current: OpenDay) -> None:
    draft = current.draft
    controls, picture = st.columns([2, 5], gap="medium")
    plants, sites = ([place for place in table if place["name"]] for table in places(draft))
    with controls:
        chosen = _position_box(current)
        st.markdown("**Travel times**")
        offered = fill_button(current, "map")
        if names := without_position(plants, sites):
            more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
            st.caption(
                escape_markdown(f"Times are missing for want of a position: {', '.join(names[:_MOST_NAMED])}{more}.")
            )
        elif not offered:
            st.caption("None is missing.")
        st.caption(
            f"An estimate is {DETOUR} times the straight line at the average speed, and shows as ~12 in the tables. "
            "A time or a distance that you typed is never replaced."
        )
        _router_settings()
    with picture:
        service, meaning = _service(current)
        figure = site_map(plants, sites, service)
        wanted = chosen and ("plant" if chosen[0] == "plants" else "site", chosen[1].name)
        for marker in figure["markers"]:
            marker["chosen"] = (marker["kind"], marker["name"]) == wanted

        def pick(point: Sequence[float]) -> None:
            if chosen:
                current.type(_with_position(current.draft, *chosen, f"{point[0]:.5f}, {point[1]:.5f}"))

        show_map(figure, draft.units, "orders-map", pick if chosen else None)
        st.caption(f"Squares are plants. {meaning}")


def _service(current: OpenDay) -> tuple[Service, str]:
    day, accepted = current.reading.day, current.accepted()
    if day is None:
        return {}, "Sites get the colour of their plant once the orders have no problems."
    if accepted and accepted[0] == day:
        return planned_service(accepted[1]), "Each site has the colour of the plant that serves it in the plan."
    return nearest_service(day), "Until the day is planned, each site has the colour of its nearest plant."


def _position_box(current: OpenDay) -> tuple[TableName, Row] | None:
    tables: tuple[TableName, ...] = ("plants", "rows")
    rows = {f"{table} {row.id}": (table, row) for table in tables for row in getattr(current.draft, table) if row.name}
    labels = {key: row.name + (" (plant)" if table == "plants" else "") for key, (table, row) in rows.items()}
    st.markdown("**Positions**")
    key = st.selectbox(
        "Place",
        list(rows),
        index=None,
        format_func=labels.__getitem__,
        placeholder="Choose a plant or a site",
        label_visibility="collapsed",
        key=f"place-{current.key}",
    )
    if key not in rows:
        st.caption("Choose one, then paste its coordinates or a map link, or click on the map.")
        return None
    table, row = rows[key]
    text = row.cells.get("position", "")
    box(
        current,
        f"position-{key}",
        ORDER_FIELDS["position"],
        text,
        lambda draft, new: _with_position(draft, table, row, new),
    )
    for problem in current.reading.problems:
        if (problem.table, problem.field) == (table, "position"):
            st.error(escape_markdown(problem.text))
    st.caption("Paste its coordinates or a map link, or click on the map.")
    return table, row


def _with_position(draft: Draft, table: TableName, row: Row, text: str) -> Draft:
    rows = (other.with_cells({"position": text}) if other.id == row.id else other for other in getattr(draft, table))
    return draft.but(**{table: tuple(rows)})


def _router_settings() -> None:
    def keep(name: str) -> None:
        session.set_preference(name, st.session_state[name])

    address, factor = _router()
    with st.expander("Times by road, from a router"):
        st.text_input(
            "Address of your OSRM server",
            address,
            key=_ROUTER,
            placeholder="such as http://localhost:5000",
            help="It is sent the positions, and no names. Leave it empty to use estimates.",
            on_change=keep,
            args=(_ROUTER,),
        )
        label = "A truck takes this many times a car's time"
        st.number_input(label, *FACTORS, factor, 0.1, key=_FACTOR, on_change=keep, args=(_FACTOR,))
