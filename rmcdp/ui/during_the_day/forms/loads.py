"""Correcting the loads that count as left."""

import zlib
from collections.abc import Iterator

import pandas as pd
import streamlit as st

from rmcdp.dayfile.extras import order_label
from rmcdp.dispatch.events.departures import Correction, advance, correctable_loads
from rmcdp.dispatch.events.time_changes import doubt_about_shift
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Load
from rmcdp.ui.during_the_day.forms.doubts import SecondLook
from rmcdp.ui.during_the_day.live_day import LiveDay, faults_shown

_FORM = "loads"
_FIELDS = {"load_start": "Loading began", "truck": "Truck", "volume": "Volume", "back": "Back at"}
_ROW_PIXELS = 30
_ROWS_SHOWN = 8


def correct_loads(live: LiveDay, now: int) -> None:
    loads = correctable_loads(live.plan, now)
    if not loads:
        st.info("No load has left yet, and none is due soon.")
        return
    plants = [plant.name for plant in live.day.plants]
    labels = {site.name: order_label(site) for site in live.day.sites}
    rows = [_row(load, labels[load.site], names_plant=len(plants) > 1) for load in loads]
    plant_column = st.column_config.SelectboxColumn("Plant", options=plants, required=True)
    # Edits are kept by row number, so they must not outlive the rows that they were made on.
    key = live.key(_FORM, str(zlib.crc32(repr(loads).encode())))
    with st.form(f"{key}-form", border=False), st.container(horizontal=True, vertical_alignment="top"):
        edited = st.data_editor(
            pd.DataFrame(rows),
            key=key,
            hide_index=True,
            disabled=["site", "number"],
            column_config={"left": "Left", "site": "Site", "number": "Load", "plant": plant_column, **_FIELDS},
            row_height=_ROW_PIXELS,
            height=38 + _ROW_PIXELS * min(len(rows), _ROWS_SHOWN),
            width=900,
        )
        with st.container():
            sent = st.form_submit_button("Record", type="primary")
            st.caption(
                "The latest are on top. Untick a load that did not leave, or type over its time, truck or volume. "
                "For one that left early, tick it and give its time."
            )
    second_look = SecondLook(key)
    if sent or second_look.insisted:
        with faults_shown():
            changes = zip(loads, rows, edited.to_dict("records"), strict=True)
            corrections = [_correction(live, load, old, new) for load, old, new in changes if new != old]
            if not any(correction.left or correction.load.dispatched for correction in corrections):
                raise InputError('No load that has left was changed. Tick "Left" for one that has.')
            corrected = advance(live.day, live.plan, now, corrections)
            if second_look.passes([doubt for correction in corrections for doubt in _doubts(correction)]):
                live.change("loads corrected", corrected, _FORM)


def _doubts(correction: Correction) -> Iterator[str]:
    """Name the typed times that are far from those that they replace."""
    load = correction.load
    for old, new in ((load.load_start, correction.load_start), (load.back, correction.back)):
        if new is not None and (doubt := doubt_about_shift(old, new)):
            yield f"{load.site}, load {load.number}: {doubt}"


def _row(load: Load, order: str, *, names_plant: bool) -> dict[str, object]:
    return {
        "left": load.dispatched,
        "site": order,
        "number": str(load.number),
        "load_start": wall_clock(load.load_start),
        "truck": str(load.truck),
        "volume": str(load.volume),
        "back": wall_clock(load.back),
    } | ({"plant": load.plant} if names_plant else {})


def _correction(live: LiveDay, load: Load, old: dict[str, object], new: dict) -> Correction:
    if not new["left"]:
        return Correction(load, left=False)
    figures = {
        field: live.figure(field, f"{load.site}, load {load.number}, {label}", new[field])
        for field, label in _FIELDS.items()
        if isinstance(new[field], str) and new[field].strip() and new[field] != old[field]
    }
    volume = figures.pop("volume", None)
    whole = {field: int(figure) for field, figure in figures.items()}
    start, truck, back = map(whole.get, ("load_start", "truck", "back"))
    return Correction(load, True, start, truck, volume, back, new.get("plant"))
