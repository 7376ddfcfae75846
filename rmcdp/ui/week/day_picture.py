"""The chosen day's picture: its trucks, bays and pumps by the quarter hour."""

import streamlit as st

from rmcdp.session.titles import day_title
from rmcdp.ui.week.choice import open_buttons, say_no_orders
from rmcdp.ui.widgets.chart import chart
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.week.booked_day import BookedDay
from rmcdp.week.needs import Need
from rmcdp.week.order_book import OrderBook
from rmcdp.week.picture import need_figure, window_of
from rmcdp.week.verdict import spells_in_words, verdict_of

_ALL_PLANTS = ""
_HOW = (
    "The bars come from the orders: each load just when it is wanted{plant}, on a truck of the usual size. "
    "Red hours are overbooked, and amber ones would be if the will-calls came. "
    "A plan spreads the loads out, so that some sites wait; it leaves the will-calls out."
)


def day_picture(book: OrderBook, booked: BookedDay | None) -> None:
    if booked is None or not booked.work.draft.order_count:
        say_no_orders()
        return
    verdict = verdict_of(booked)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        title = escape_markdown(day_title(booked.work.draft))
        st.markdown(f"**{title}**, :gray[{verdict.source}:] {escape_markdown(verdict.detail)}", width="stretch")
        open_buttons(book, booked)
    plant = _plant_choice(booked)
    has_plants = len(booked.day.plants) > 1
    shown = [need for need in booked.needs if need.plant == plant or not has_plants]
    if has_plants and plant is None:
        shown += [need for need in booked.needs if need.resource == "bay" and need.overbooked_with_will_calls]
    window, plan = window_of(booked.needs), booked.week_plan.plan if booked.week_plan else None
    for place, need in enumerate(shown):
        st.markdown(_heading(need, has_plants))
        figure = need_figure(need, window, plan, 250 if need.resource == "trucks" else 190)
        chart(figure, f"week-{need.resource}-{place}")
    st.caption(_HOW.format(plant=", from the nearest plant" if has_plants else ""))


def _plant_choice(booked: BookedDay) -> str | None:
    names = [plant.name for plant in booked.day.plants]
    if len(names) == 1:
        return None
    overbooked = {need.plant or _ALL_PLANTS for need in booked.needs if need.overbooked}

    def label(name: str) -> str:
        return (escape_markdown(name) or "All plants") + (" :red[:material/warning:]" if name in overbooked else "")

    wanted = st.session_state.get("week-plant")
    chosen = st.pills(
        "Plant",
        [_ALL_PLANTS, *names],
        default=wanted if wanted in names else _ALL_PLANTS,
        required=True,
        format_func=label,
        label_visibility="collapsed",
        key=f"week-plant-{booked.key}-{sorted(overbooked)}",
    )
    st.session_state["week-plant"] = chosen
    return chosen or None


def _heading(need: Need, has_plants: bool) -> str:
    name = {"trucks": "Trucks", "bay": "Loading bay", "pumps": "Pumps"}[need.resource]
    if need.plant and has_plants:
        name += f" {'of' if need.resource == 'trucks' else 'at'} {escape_markdown(need.plant)}"
    if need.overbooked:
        helped = " Trucks of other plants may help out." if need.resource == "trucks" and need.plant else ""
        return f"**{name}** &ensp; :red[Overbooked {spells_in_words(need.overbooked)}.]{helped}"
    if spells := need.overbooked_with_will_calls:
        return f"**{name}** &ensp; :orange[Overbooked if the will-calls come: {spells_in_words(spells)}.]"
    return f"**{name}** &ensp; :gray[{'No limit is set.' if need.available is None else 'No hour is overbooked.'}]"
