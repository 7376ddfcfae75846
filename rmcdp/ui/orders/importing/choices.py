"""What the user can add to a sheet: the day to take, what each status does, and times for rows with none."""

import datetime
from dataclasses import replace

import streamlit as st

from rmcdp.dayfile.fields import ORDER_FIELDS
from rmcdp.model.faults import counted
from rmcdp.sheets.orders.holds import StatusWord
from rmcdp.sheets.orders.order_row import Choices
from rmcdp.sheets.orders.reading import Orders
from rmcdp.sheets.orders.statuses import ACTIONS, Action, words_of
from rmcdp.ui.orders.importing.columns import short
from rmcdp.ui.widgets.text import escape_markdown

_MOST_STATUSES = 24


def choose_date(orders: Orders, choices: Choices, key: str) -> Choices:
    if len(orders.dates) < 2:
        return choices
    today = datetime.date.today()
    first = orders.date if orders.settings.date or today not in orders.dates else today
    date = st.selectbox(
        "The sheet has several days. Take",
        orders.dates,
        orders.dates.index(first) if first in orders.dates else 0,
        format_func=lambda one: f"{one:%A} {one.day} {one:%B %Y}",
        key=f"{key}-date",
        width=250,
    )
    return replace(choices, date=date)


def choose_statuses(orders: Orders, choices: Choices, key: str) -> Choices:
    words = sorted(orders.statuses, key=lambda word: word.understood)[:_MOST_STATUSES]
    chosen = {words_of(word.text): action for word in words if (action := _action(word, key)) != word.action}
    return replace(choices, statuses={**choices.statuses, **chosen})


def _action(word: StatusWord, key: str) -> Action:
    with st.container(width=170, gap="xxsmall"):
        action = st.selectbox(
            f"Status **{escape_markdown(short(word.text, 16))}**",
            list(ACTIONS),
            list(ACTIONS).index(word.action),
            format_func=ACTIONS.__getitem__,
            key=f"{key}-status-{words_of(word.text)}",
        )
        asked = not word.understood and action == word.action
        st.caption(counted(word.rows, "row") + (" · :orange[**new word**]" if asked else ""))
    return action


def choose_in_turn(orders: Orders, choices: Choices, key: str) -> Choices:
    if not orders.mixes_at_once:
        return choices
    in_turn = st.checkbox(
        f"Pour the mixes in turn ({counted(orders.mixes_at_once, 'pour')})",
        choices.in_turn,
        key=f"{key}-in-turn",
        help="Some rows have one site and time but different mixes. Ticked, each mix starts when the one before ends. "
        "Unticked, they are poured side by side.",
    )
    return replace(choices, in_turn=in_turn)


def choose_usual_times(orders: Orders, choices: Choices, key: str) -> Choices:
    """Ask for the usual times that some order needs. `orders` were read without them."""
    minutes = {"travel": choices.travel, "unload": choices.unload}
    for name in ("travel", "unload"):
        if name in orders.topics or (name == "unload" and orders.unload_is_spacing):
            field = ORDER_FIELDS[f"{name}_minutes"]
            minutes[name] = st.number_input(
                f"{field.full_name} where none is given",
                # An unload time of 0 is the same as none.
                min_value=1 if name == "unload" else field.limits.least,
                max_value=field.limits.most,
                value=minutes[name],
                placeholder="minutes",
                key=f"{key}-{name}",
                width=230,
            )
    return replace(choices, travel=minutes["travel"], unload=minutes["unload"])
