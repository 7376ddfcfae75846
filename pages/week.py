"""The coming days at a glance, and all that reaches across days: taking, moving, repeating and finding orders."""

import streamlit as st

from rmcdp.ui.session import view, workspace
from rmcdp.ui.week.cards import day_cards
from rmcdp.ui.week.choice import FIND, IMPORT, MOVE, NEW_ORDER, PICTURE, TAB_KEY, chosen_day, week_bar
from rmcdp.ui.week.day_picture import day_picture
from rmcdp.ui.week.finder import find_an_order
from rmcdp.ui.week.moving import move_or_repeat
from rmcdp.ui.week.order_form import take_an_order
from rmcdp.ui.week.sheet import import_all_days
from rmcdp.ui.week.steps import last_refusal
from rmcdp.week.order_book import OrderBook

view().note_other_days_drawn()
book = OrderBook(workspace(), wait=False)
dates = week_bar(book)
day_cards(book, dates)
last_refusal()

picture, new_order, move, find, sheet = st.tabs(
    [PICTURE, NEW_ORDER, MOVE, FIND, IMPORT], key=TAB_KEY, on_change="rerun"
)
if picture.open:
    with picture:
        day_picture(book, chosen_day(book))
if new_order.open:
    with new_order:
        take_an_order(book)
if move.open:
    with move:
        move_or_repeat(book, chosen_day(book))
if find.open:
    with find:
        find_an_order(book)
if sheet.open:
    with sheet:
        import_all_days(book)
