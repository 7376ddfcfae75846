"""A caller wants concrete: offers, and booking one."""

from itertools import count
from typing import Any, NamedTuple

import streamlit as st

from rmcdp.dispatch.events import add_order
from rmcdp.dispatch.offers import Offer, Quote
from rmcdp.dispatch.quotes import MOST_OFFERS, quote
from rmcdp.model.clock import clock, wall_clock
from rmcdp.model.faults import Fault, InputError, counted
from rmcdp.model.features import several_plants
from rmcdp.model.formats import upgrade
from rmcdp.ui.live.live_day import LiveDay, faults_shown, searching
from rmcdp.ui.text import plain
from rmcdp.wording.measure import amount

_FORM = "caller"
_QUOTE = "live-quote"
_SITES_SHOWN = 3
_BOXES_IN_A_ROW = 7
_BOX_PIXELS = 150


class _Box(NamedTuple):
    field: str
    label: str
    hint: str = ""
    plant: str | None = None
    """For the way from one of several plants, which may be left empty."""


def take_a_call(live: LiveDay) -> None:
    boxes = _boxes(live)
    with st.form(live.key(_FORM), border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        typed = {
            box: st.text_input(
                plain(box.label),
                key=live.key(_FORM, box.field + (box.plant or "")),
                placeholder=box.hint,
                persist_state="session",
                width="stretch" if len(boxes) <= _BOXES_IN_A_ROW else _BOX_PIXELS,
            )
            for box in boxes
        }
        find = st.form_submit_button("Find times", type="primary")
        add = st.form_submit_button("Just add it", help="Adds the order without promising a time; it may have to wait.")
    with faults_shown():
        if find or add:
            st.session_state.pop(_QUOTE, None)
            order = _order(live, typed)
        if find:
            with searching("Looking for times…"):
                st.session_state[_QUOTE] = live.day, quote(live.day, order, live.plan), live.remarks
        elif add:
            live.change(f"{order['name']} added", add_order(live.day, order), _FORM)
    day, answer, remarks = st.session_state.get(_QUOTE, (None, None, ()))
    if answer and (day, answer.base) == (live.day, live.plan):
        for remark in remarks:
            st.caption(plain(remark))
        _offers(live, answer)


def _boxes(live: LiveDay) -> list[_Box]:
    day = upgrade(live.day)
    # The way is asked for as most of the day's orders give it.
    by_time = sum(bool(site.travel_minutes) for site in day.sites) > len(day.sites) / 2 and len(day.plants) > 1
    field, noun, unit = "travel_minutes", "Travel", "min"
    if day.speed and not by_time:
        field, noun, unit = "distance", "Distance", day.distance_unit
    ways = [_Box(field, f"From {plant.name} ({unit})", "not from here", plant.name) for plant in day.plants]
    names = {site.name for site in day.sites}
    return [
        _Box("name", "Site", next(name for number in count(1) if (name := f"Phone order {number}") not in names)),
        _Box("demand", f"Volume ({day.volume_unit})"),
        *(ways if len(ways) > 1 else [_Box(field, f"{noun} ({unit})")]),
        _Box("unload_minutes", "Unload (min a truck)"),
        _Box("requested", "Wanted at"),
    ]


def _order(live: LiveDay, typed: dict[_Box, str]) -> dict[str, Any]:
    (name, text), *figures = typed.items()
    order: dict[str, Any] = {"name": text.strip() or name.hint}
    faults: list[Fault] = []
    for box, text in figures:
        try:
            if box.plant is None:
                figure = live.figure(box.field, box.label, text)
                order[box.field] = clock(int(figure)) if box.field == "requested" else figure
            elif text.strip():
                order.setdefault(box.field, {})[box.plant] = live.figure(box.field, box.label, text)
        except InputError as error:
            faults += error.faults
    ways = [text for box, text in figures if box.plant is not None]
    if ways and not any(text.strip() for text in ways):
        faults.append(Fault('Fill in "From" for at least one plant.'))
    if faults:
        raise InputError(faults)
    return order


def _offers(live: LiveDay, answer: Quote) -> None:
    if not answer.offers:
        st.error(f"**No time can be offered.** {plain(answer.reason or '')}", icon=":material/block:")
    for column, offer in zip(st.columns(MOST_OFFERS), answer.offers, strict=False):
        with column, st.container(border=True, height="stretch", gap="xsmall"):
            _offer(live, answer, offer)


def _offer(live: LiveDay, answer: Quote, offer: Offer) -> None:
    when, loads = wall_clock(offer.time), offer.plan.deliveries[-1].loads
    harmless = not offer.delayed and not offer.own_idle
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**First truck at {when}** &ensp; :gray[{offer.against(answer.wish)}]", width="stretch")
        if st.button(f"Book {when}", type="primary" if harmless else "secondary", key=f"live-book-{offer.time}"):
            live.adopt(f"{answer.site} booked for {when}", offer.day, offer.plan, _FORM, answer.site)
    if harmless:
        st.markdown(":green[**Delays nobody.**] Adds no waiting.")
    else:
        is_plain = offer.added_cost == offer.added_waiting or offer.counts_trucks
        weighted = "" if is_plain else f" :gray[{offer.added_cost:,} min weighted]"
        st.markdown(f":orange[**Adds {offer.added_waiting:,} min of waiting.**]{weighted}")
        _who_waits(offer)
    if offer.counts_trucks:
        st.markdown(f"{offer.truck_effect} :gray[Cost: {amount('cost', offer.added_cost)} more.]")
    source = f" from {plain(' and '.join(offer.plants))}" if several_plants(live.day) else ""
    idle = f", standing {offer.own_idle} min between trucks" if offer.own_idle else ""
    st.markdown(f":gray[{counted(len(loads), 'load')}{source}, done by {wall_clock(loads[-1].unload_end)}{idle}]")


def _who_waits(offer: Offer) -> None:
    lines = [f"{plain(site)} waits **{minutes} min** longer" for site, minutes in offer.delayed]
    st.markdown("  \n".join(lines[:_SITES_SHOWN]) or "No other site waits longer.")
    if rest := lines[_SITES_SHOWN:]:
        with st.popover(counted(len(rest), "more site"), type="tertiary"):
            st.markdown("  \n".join(rest))
