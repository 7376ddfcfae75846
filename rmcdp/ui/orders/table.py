"""The table of orders, with its problems beside it."""

from typing import Any

import streamlit as st

from rmcdp.model.day import Day
from rmcdp.model.faults import counted
from rmcdp.model.starts.problem import derive
from rmcdp.model.starts.timing import loading_minutes
from rmcdp.solvers.starts.obstacles import find_obstacle
from rmcdp.store.dayfile import day_to_text
from rmcdp.store.draft import Draft
from rmcdp.store.fields import EVERYDAY_FIELDS, ORDER_FIELDS
from rmcdp.store.folder import file_stem
from rmcdp.store.open_day import OpenDay
from rmcdp.store.reading import CellFault
from rmcdp.ui.navigation import page
from rmcdp.ui.orders.grid import HOLD, grid
from rmcdp.ui.text import plain

_PROBLEMS_WITHOUT_SCROLLING = 4


def orders_table(current: OpenDay) -> None:
    table, side = st.columns([5, 2], gap="medium")
    with table:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Undo", icon=":material/undo:", disabled=not current.can_undo, on_click=current.undo)
            _download(current)
            more = st.toggle("More columns", key="more-columns", persist_state="session")
        shown = _shown_fields(current.draft, more)
        edition = current.edition
        grid(
            "orders-table",
            f"{current.key}-{edition}",
            current.draft.rows,
            _columns(shown, current.draft.units),
            lambda rows: current.type(current.draft.but(rows=rows), edition),
            least_rows=14,
            most_rows=14,
        )
        st.caption("Type or paste new orders below the last one. To delete a row, tick its left edge and press Delete.")
    with side:
        reading = current.reading
        if reading.day is None:
            _problems(reading.problems, shown)
        else:
            _summary(reading.day)
        for note in reading.notes:
            st.caption(plain(note))
        if hidden := [ORDER_FIELDS[field].label.lower() for field in _in_use(current.draft) if field not in shown]:
            st.caption(f"Under More columns, some orders also have: {', '.join(hidden)}.")


def _in_use(draft: Draft) -> list[str]:
    return [field for field in ORDER_FIELDS if any(field in row.cells for row in draft.rows)]


def _shown_fields(draft: Draft, more: bool) -> list[str]:
    # A travel time overrides the distance, so it must not do that unseen.
    travel = ["travel_minutes"] if any(site.travel_minutes is not None for site in draft.base.sites) else []
    rest = [field for field in ORDER_FIELDS if field not in EVERYDAY_FIELDS]
    return [*EVERYDAY_FIELDS, HOLD, *rest] if more else [*EVERYDAY_FIELDS, *travel, HOLD]


def _columns(shown: list[str], units: str) -> dict[str, Any]:
    columns = {
        name: st.column_config.TextColumn(
            field.heading(units),
            help=field.help,
            width=220 if field.kind == "text" else None,
            alignment="left" if field.kind == "text" else "right",
            pinned=name == "name" and "note" in shown,
        )
        for name, field in ORDER_FIELDS.items()
    }
    columns[HOLD] = st.column_config.CheckboxColumn(
        "Hold", default=False, help="Keep the order, but leave it out of the plan."
    )
    return {name: columns[name] for name in shown}


def _download(current: OpenDay) -> None:
    day = current.work.day
    st.download_button(
        "Download day file",
        day_to_text(day),
        f"{file_stem(day)}.json",
        "application/json",
        icon=":material/download:",
        disabled=current.reading.day is None and not current.unsaved,
        help="Mend the problems first." if current.reading.day is None else None,
        on_click="ignore",
    )


def _problems(problems: tuple[CellFault, ...], shown: list[str]) -> None:
    st.markdown(f"**{counted(len(problems), 'problem')} to mend**")
    long = len(problems) > _PROBLEMS_WITHOUT_SCROLLING
    with st.container(key="problems", height=500 if long else "content", border=False, gap="xsmall"):
        for problem in problems:
            st.error(plain(problem.text) + _where(problem, shown))


def _where(problem: CellFault, shown: list[str]) -> str:
    if problem.row is None:
        return "" if problem.field == "dispatched" else " *See Plant settings.*"
    return " *See More columns.*" if problem.field in ORDER_FIELDS.keys() - shown else ""


def _summary(day: Day) -> None:
    problem = derive(day)
    with st.container(key="day-summary", border=True):
        if day.sites:
            active = [site for site in day.sites if not site.on_hold]
            volumes = [trip.volume for order in problem.orders for trip in order.made]
            volumes += [volume for order in problem.orders for volume in order.volumes]
            held = len(day.sites) - len(active)
            totals = [counted(len(active), "order"), counted(len(volumes), "load")]
            st.markdown(f"**{', '.join(totals)}, {round(sum(volumes), 2):,g} {day.volume_unit}**")
            if held:
                st.markdown(f"{counted(held, 'order')} on hold")
        else:
            st.markdown("**No orders yet**\n\nType them in, paste them, or import a sheet.")
        st.caption(_plant_line(day))
        if day.sites and st.button("Plan the day", type="primary", width="stretch"):
            st.switch_page(page("plan"))
    if obstacle := None if day.dispatched else find_obstacle(problem):
        st.warning(f"**This day cannot be planned.** {plain(obstacle)}")


def _plant_line(day: Day) -> str:
    plant = day.plant
    trucks = counted(plant.trucks, "truck") if plant.trucks else "As many trucks as needed,"
    stops = "".join(f" Stopped {stop.start}–{stop.end}." for stop in plant.stops)
    return (
        f"The plant opens at {plant.opens} and fills a truck in {loading_minutes(plant)} min. "
        f"{trucks} of {plant.truck_capacity:g} {day.volume_unit}.{stops}"
    )
