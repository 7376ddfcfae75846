"""Finding an order on any day."""

import streamlit as st

from rmcdp.session.titles import short_date
from rmcdp.store.day_index import CONTACTS
from rmcdp.ui.navigation import page
from rmcdp.ui.week.choice import MOVE, TAB_KEY, choose
from rmcdp.ui.week.moving import choose_order
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.week.finding import FoundOrder, find_orders
from rmcdp.week.order_book import OrderBook

_MOST_SHOWN = 20


def find_an_order(book: OrderBook) -> None:
    text = st.text_input(
        "Find an order",
        key="week-find",
        placeholder="Customer, site, phone or order number, then Enter",
        label_visibility="collapsed",
        icon=":material/search:",
        persist_state="session",
        width=600,
    )
    if not text.strip():
        return
    found = find_orders(book, text, _MOST_SHOWN + 1)
    if not found:
        st.info("No order on a day with a date matches.")
    with st.container(gap="xsmall"):
        for order in found[:_MOST_SHOWN]:
            _found_order(book, order)
    if len(found) > _MOST_SHOWN:
        st.caption(f"These are the first {_MOST_SHOWN}, from today on and then the past. Type more to narrow them.")


def _found_order(book: OrderBook, order: FoundOrder) -> None:
    booked, cells = order.day, order.row.cells
    time = f"after {cells['follows']}" if "follows" in cells else cells.get("requested", "")
    when = f"{short_date(booked.date)} {booked.date:%Y}, {time}"
    states = [state for field, state in (("will_call", "will-call"), ("on_hold", "on hold")) if field in cells]
    facts = [f"{cells.get('demand', '?')} {booked.day.volume_unit}", *states, *map(cells.get, ("mix", *CONTACTS))]
    line = f"**{escape_markdown(when)}** &ensp; {escape_markdown(order.row.name)}"
    line += f" &ensp; :gray[{escape_markdown(' · '.join(filter(None, facts)))}]"
    key = f"{booked.key}-{order.row.id}"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(line + (" :gray-badge[Past]" if booked.date < book.today else ""), width="stretch")
        st.button(MOVE, f"found-move-{key}", on_click=_show, args=(order,))
        if st.button("Open its day", f"found-open-{key}"):
            book.days.open(booked.key)
            st.switch_page(page("orders"))


def _show(order: FoundOrder) -> None:
    choose(order.day.date, order.day.key)
    choose_order(order.day, order.row)
    st.session_state[TAB_KEY] = MOVE
