"""A caller wants concrete: offers, and booking one."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.extras import several_plants
from rmcdp.dispatch.events.day_changes import add_order
from rmcdp.dispatch.events.time_changes import refuse_past
from rmcdp.dispatch.now.passing_time import moved_on, offers_still_hold
from rmcdp.dispatch.quotes.enquiry import MOST_OFFERS
from rmcdp.dispatch.quotes.offers import Offer, Quote
from rmcdp.dispatch.quotes.quoting import quote
from rmcdp.editor.draft import STATE
from rmcdp.model.clock import clock, minute, wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.store.memory import PRINTED
from rmcdp.ui.during_the_day.answers import AnswerReader
from rmcdp.ui.during_the_day.live_day import LiveDay, faults_shown, searching
from rmcdp.ui.during_the_day.phone_order.new_order import OrderBox, detail_boxes, order_boxes, typed_order
from rmcdp.ui.during_the_day.phone_order.order_details import uses_details
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.offers import added_waiting

CALLER_FORM = "caller"
_LONGEST_CALL_MINUTES = 10
"""Offers are kept up to date for this long."""
_SITES_SHOWN = 3
_BOXES_IN_A_ROW = 7
_BOX_PIXELS = 150


class _Asked(NamedTuple):
    """A caller's order, with the offers that it got."""

    order: dict[str, Any]
    at: int
    """The day's time when it was first asked for."""
    remarks: list[str]
    day: Day
    plan: Plan
    answer: Quote


def take_a_call(live: LiveDay) -> None:
    typed, find, add = order_form(live, partial(live.key, CALLER_FORM))
    key = live.key(CALLER_FORM, "offers")
    with faults_shown():
        if find or add:
            st.session_state.pop(key, None)
            order = checked_order(live, typed)
            if add:
                live.change(f"{order['name']} added", add_order(live.day, order), CALLER_FORM)
            elif not explains_no_offers(live.day, order):
                st.session_state[key] = _ask(live, order, live.now or 0, live.remarks)
        asked = st.session_state.get(key)
        if asked is None or abs((live.now or 0) - asked.at) > _LONGEST_CALL_MINUTES:
            return
        offered = (offer.plan for offer in asked.answer.offers)
        # The clock and the tickets move the day on while the caller is on the phone.
        if not offers_still_hold((asked.day, asked.plan), offered, live.day, live.plan):
            asked = st.session_state[key] = _ask(live, asked.order, asked.at, asked.remarks)
        for remark in asked.remarks:
            st.caption(escape_markdown(remark))
        _offers(live, asked.answer)


def _ask(live: LiveDay, order: dict[str, Any], at: int, remarks: list[str]) -> _Asked:
    wish = {"requested": clock(max(minute(order["requested"]), live.now or 0))}
    with searching("Looking for times…"):
        answer = quote(live.day, order | wish, live.plan, told=live.told(live.day))
    return _Asked(order, at, remarks, live.day, live.plan, answer)


def order_form(reader: AnswerReader, key: Callable[[str], str]) -> tuple[dict[OrderBox, str], bool, bool]:
    """Draw the form, and give its answers and whether Find times or Just add it was pressed.

    key: gives the widget's key for a field, and for "" that of the form.
    """
    with st.form(key(""), border=False):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            typed = _answers(order_boxes(reader), key)
            find = st.form_submit_button("Find times", type="primary")
            add = st.form_submit_button("Just add it", help="Adds it without promising a time; it may have to wait.")
        more = st.expander("Customer, mix, pump, will-call", expanded=uses_details(reader.day), type="compact")
        with more, st.container(horizontal=True, vertical_alignment="bottom"):
            typed |= _answers(detail_boxes(reader), key)
    return typed, find, add


def _answers(boxes: list[OrderBox], key: Callable[[str], str]) -> dict[OrderBox, str]:
    def answer(box: OrderBox) -> str:
        looks: dict[str, Any] = {
            "key": key(box.field + (box.plant or "")),
            "persist_state": "session",
            "width": "stretch" if len(boxes) <= _BOXES_IN_A_ROW else _BOX_PIXELS,
        }
        if box.choices is None:
            return st.text_input(escape_markdown(box.label), placeholder=box.hint, **looks)
        first = 0 if box.field == STATE else None
        return st.selectbox(box.label, box.choices, first, placeholder="none", **looks) or ""

    return {box: answer(box) for box in boxes}


def checked_order(reader: AnswerReader, typed: dict[OrderBox, str]) -> dict[str, Any]:
    """Give the order that the answers make. Raises `InputError`, as for a time that has passed."""
    order = typed_order(reader, typed)
    if "requested" in order:
        refuse_past(reader.day, minute(order["requested"]))
    return order


def explains_no_offers(day: Day, order: dict[str, Any]) -> bool:
    """Say so if the order has no time to be chosen, and tell whether that is the case. Raises `InputError`."""
    if "follows" in order:
        reason = f"It is poured straight after {order['follows']}, so there is no time to choose."
    elif order.get("will_call") or order.get("on_hold"):
        reason = "It gets no loads until it is released, so no time is promised yet."
    else:
        return False
    # Its faults are named now, and not only after the second button.
    add_order(day, order)
    st.info(f"{escape_markdown(reason)} Press **Just add it**.")
    return True


def say_no_time(answer: Quote) -> None:
    st.error(f"**No time can be offered.** {escape_markdown(answer.reason or '')}", icon=":material/block:")


def _offers(live: LiveDay, answer: Quote) -> None:
    if not answer.offers:
        say_no_time(answer)
    for column, offer in zip(st.columns(MOST_OFFERS), answer.offers, strict=False):
        with column:
            if offer_card(offer, answer.wish, "live-book"):
                label = f"{answer.site} booked for {wall_clock(offer.time)}"
                day, plan = moved_on(offer.day, offer.plan, live.now)
                live.adopt(label, day, plan, CALLER_FORM, answer.site, memory={PRINTED: True})


def offer_card(offer: Offer, wish: int, key: str, date: str = "", *, is_another_day: bool = False) -> bool:
    """Draw an offer, with its date if one is given, and tell whether it was booked."""
    when = wall_clock(offer.time)
    harmless = not offer.delayed and not offer.own_idle
    heading = f"{date} at {when}" if date else f"First truck at {when}"
    label = f"Book {date}" if date and is_another_day else f"Book {when}"
    with st.container(border=True, height="stretch", gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                f"**{heading}** &ensp; :gray[{'another day' if is_another_day else offer.against(wish)}]",
                width="stretch",
            )
            is_booked = st.button(label, f"{key}-{offer.time}", type="primary" if harmless else "secondary")
        _effect(offer, harmless)
        if offer.call_effect:
            st.markdown(f":material/call: {offer.call_effect}")
    return is_booked


def _effect(offer: Offer, harmless: bool) -> None:
    loads = offer.plan.deliveries[-1].loads
    if harmless:
        st.markdown(":green[**Delays nobody.**] Adds no waiting.")
    else:
        heading, remark = added_waiting(offer)
        st.markdown(f":orange[**{heading}**]" + (f" :gray[{remark}]" if remark else ""))
        _who_waits(offer)
    if offer.counts_trucks:
        st.markdown(offer.truck_effect)
    source = f" from {escape_markdown(' and '.join(offer.plants))}" if several_plants(offer.day) else ""
    idle = f", idle for {offer.own_idle} min between trucks" if offer.own_idle else ""
    st.markdown(f":gray[{counted(len(loads), 'load')}{source}, done by {wall_clock(loads[-1].unload_end)}{idle}]")


def _who_waits(offer: Offer) -> None:
    lines = [f"{escape_markdown(site)} waits **{minutes} min** longer" for site, minutes in offer.delayed]
    st.markdown("  \n".join(lines[:_SITES_SHOWN]) or "No other site waits longer.")
    if rest := lines[_SITES_SHOWN:]:
        with st.popover(counted(len(rest), "more site"), type="tertiary"):
            st.markdown("  \n".join(rest))
