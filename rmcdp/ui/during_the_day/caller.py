"""A caller wants concrete: offers, and booking one."""

from typing import Any

import streamlit as st

from rmcdp.dayfile.extras import several_plants
from rmcdp.dispatch.events.day_changes import add_order
from rmcdp.dispatch.events.time_changes import refuse_past
from rmcdp.dispatch.quotes.enquiry import MOST_OFFERS
from rmcdp.dispatch.quotes.offers import Offer, Quote
from rmcdp.dispatch.quotes.quoting import quote
from rmcdp.editor.draft import STATE
from rmcdp.model.clock import minute, wall_clock
from rmcdp.model.faults import counted
from rmcdp.ui.during_the_day.live_day import LiveDay, faults_shown, searching
from rmcdp.ui.during_the_day.new_order import OrderBox, detail_boxes, order_boxes, typed_order
from rmcdp.ui.during_the_day.order_details import uses_details
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.measure import amount

_FORM = "caller"
_QUOTE = "live-quote"
_SITES_SHOWN = 3
_BOXES_IN_A_ROW = 7
_BOX_PIXELS = 150


def take_a_call(live: LiveDay) -> None:
    with st.form(live.key(_FORM), border=False):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            typed = _answers(live, order_boxes(live))
            find = st.form_submit_button("Find times", type="primary")
            add = st.form_submit_button("Just add it", help="Adds it without promising a time; it may have to wait.")
        more = st.expander("Customer, mix, pump, will-call", expanded=uses_details(live.day), type="compact")
        with more, st.container(horizontal=True, vertical_alignment="bottom"):
            typed |= _answers(live, detail_boxes(live))
    with faults_shown():
        if find or add:
            st.session_state.pop(_QUOTE, None)
            order = typed_order(live, typed)
            if "requested" in order:
                refuse_past(live.day, minute(order["requested"]))
        if add:
            live.change(f"{order['name']} added", add_order(live.day, order), _FORM)
        elif find and (reason := _why_no_offers(order)):
            # Its faults are named now, and not only after the second button.
            add_order(live.day, order)
            st.info(f"{escape_markdown(reason)} Press **Just add it**.")
        elif find:
            with searching("Looking for times…"):
                st.session_state[_QUOTE] = live.day, quote(live.day, order, live.plan), live.remarks
    day, answer, remarks = st.session_state.get(_QUOTE, (None, None, ()))
    if answer and (day, answer.base) == (live.day, live.plan):
        for remark in remarks:
            st.caption(escape_markdown(remark))
        _offers(live, answer)


def _answers(live: LiveDay, boxes: list[OrderBox]) -> dict[OrderBox, str]:
    def answer(box: OrderBox) -> str:
        looks: dict[str, Any] = {
            "key": live.key(_FORM, box.field + (box.plant or "")),
            "persist_state": "session",
            "width": "stretch" if len(boxes) <= _BOXES_IN_A_ROW else _BOX_PIXELS,
        }
        if box.choices is None:
            return st.text_input(escape_markdown(box.label), placeholder=box.hint, **looks)
        first = 0 if box.field == STATE else None
        return st.selectbox(box.label, box.choices, first, placeholder="none", **looks) or ""

    return {box: answer(box) for box in boxes}


def _why_no_offers(order: dict[str, Any]) -> str | None:
    if "follows" in order:
        return f"It is poured straight after {order['follows']}, so there is no time to choose."
    if order.get("will_call") or order.get("on_hold"):
        return "It gets no loads until it is released, so no time is promised yet."
    return None


def _offers(live: LiveDay, answer: Quote) -> None:
    if not answer.offers:
        st.error(f"**No time can be offered.** {escape_markdown(answer.reason or '')}", icon=":material/block:")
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
    source = f" from {escape_markdown(' and '.join(offer.plants))}" if several_plants(live.day) else ""
    idle = f", standing {offer.own_idle} min between trucks" if offer.own_idle else ""
    st.markdown(f":gray[{counted(len(loads), 'load')}{source}, done by {wall_clock(loads[-1].unload_end)}{idle}]")


def _who_waits(offer: Offer) -> None:
    lines = [f"{escape_markdown(site)} waits **{minutes} min** longer" for site, minutes in offer.delayed]
    st.markdown("  \n".join(lines[:_SITES_SHOWN]) or "No other site waits longer.")
    if rest := lines[_SITES_SHOWN:]:
        with st.popover(counted(len(rest), "more site"), type="tertiary"):
            st.markdown("  \n".join(rest))
