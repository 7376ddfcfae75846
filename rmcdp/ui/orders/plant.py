"""The plant's settings, and the day's name, date and units."""

import datetime
from collections.abc import Callable
from typing import Any

import streamlit as st

from rmcdp.model.faults import counted
from rmcdp.store.draft import Draft, Row
from rmcdp.store.fields import PLANT_FIELDS, STOP_FIELDS
from rmcdp.store.open_day import OpenDay
from rmcdp.ui.orders.grid import grid
from rmcdp.ui.text import plain

_GROUPS = {
    "Plant": ("opens", "closes", "output_per_hour", "step_minutes"),
    "Trucks": ("trucks", "truck_capacity", "speed", "washout_minutes"),
    "Concrete": ("setting_minutes", "gap_weight"),
}
_UNITS = {"metric": "Metric (m³, km)", "us": "US (yd³, miles)"}


def plant_settings(current: OpenDay) -> None:
    day_column, *columns = st.columns(1 + len(_GROUPS), border=True)
    with day_column:
        _day(current)
    for column, (title, names) in zip(columns, _GROUPS.items(), strict=True):
        with column:
            st.markdown(f"**{title}**")
            for name in names:
                _setting(current, name)
    with columns[-1]:
        _stops(current)
    for problem in current.reading.problems:
        if problem.row is None:
            st.error(plain(problem.text))
    if others := sum(problem.row is not None for problem in current.reading.problems):
        st.warning(f"With these settings, the Orders tab has {counted(others, 'problem')} to mend.")


def _saving(current: OpenDay, name: str, change: Callable[[Draft, Any], Draft]) -> dict[str, Any]:
    """A widget's key and callback. The key changes with the edition, so that the widget then shows the new value."""
    key = f"{name}-{current.key}-{current.edition}"
    return {"key": key, "on_change": lambda: current.type(change(current.draft, st.session_state[key]))}


def _day(current: OpenDay) -> None:
    draft = current.draft
    st.markdown("**Day**")
    st.text_input("Name", draft.name, **_saving(current, "name", lambda draft, name: draft.but(name=name.strip())))
    st.date_input(
        "Date",
        datetime.date.fromisoformat(draft.date) if draft.date else None,
        format="YYYY-MM-DD",
        **_saving(current, "date", lambda draft, date: draft.but(date=date.isoformat() if date else None)),
    )
    st.radio(
        "Units",
        list(_UNITS),
        list(_UNITS).index(draft.units),
        format_func=_UNITS.__getitem__,
        **_saving(current, "units", lambda draft, units: draft.but(units=units)),
    )
    st.caption("The units say what your numbers mean. Changing them converts nothing.")


def _setting(current: OpenDay, name: str) -> None:
    def change(draft: Draft, text: str) -> Draft:
        settings = draft.settings | {name: text.strip()}
        return draft.but(settings={field: value for field, value in settings.items() if value})

    field = PLANT_FIELDS[name]
    st.text_input(
        field.heading(current.draft.units),
        current.draft.settings.get(name, ""),
        help=field.help,
        placeholder=field.when_empty,
        autocomplete="off",
        **_saving(current, name, change),
    )


def _stops(current: OpenDay) -> None:
    st.markdown("**Stops**", help="Spells in which nothing is loaded, such as lunch or a repair.")
    grid(
        "stops-table",
        f"{current.key}-{current.edition}",
        [Row(cells=cells) for cells in current.draft.stops],
        {name: st.column_config.TextColumn(field.label, help=field.help) for name, field in STOP_FIELDS.items()},
        lambda rows: current.type(current.draft.but(stops=tuple(row.cells for row in rows))),
        least_rows=2,
        most_rows=4,
    )
