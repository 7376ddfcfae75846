"""The day in a few lines, beside its orders."""

from math import ceil

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive, load_sizes
from rmcdp.dayfile.format_1 import full_loading_minutes
from rmcdp.dayfile.pours import pours_in, sent_orders
from rmcdp.editor.edits import without_pins
from rmcdp.model.amounts import exact
from rmcdp.model.faults import counted
from rmcdp.session.open_day import OpenDay
from rmcdp.solvers.obstacles import find_obstacle
from rmcdp.ui.navigation import page
from rmcdp.ui.orders.editing.inputs import action
from rmcdp.ui.orders.objective import NAMES
from rmcdp.ui.plan.controls import update_plan
from rmcdp.ui.widgets.text import escape_markdown

_ABOUT_UNSENT = "These get no loads, and include the orders that follow one. To release one, set its State to Firm."


def summary(current: OpenDay, day: Day) -> None:
    with st.container(key="day-summary", border=True):
        if day.sites:
            st.markdown(f"**{_totals(day)}**")
            if unsent := _unsent(day):
                st.markdown(unsent, help=_ABOUT_UNSENT)
        else:
            st.markdown("**No orders yet**\n\nType them in, paste them, or import a sheet.")
        aim = "" if current.draft.objective == "least_waiting" else f" Planned for: {NAMES[current.draft.objective]}."
        st.caption(escape_markdown(f"{_plants(day)} {_trucks(day)}{_stops(day)}{aim}"))
        if day.sites and st.button("Plan the day", type="primary", width="stretch"):
            update_plan(day)
            st.switch_page(page("plan"))
        if day.pins:
            action(current, f"Lift {counted(len(day.pins), 'pin')}", without_pins, type="tertiary")
    if obstacle := None if day.dispatched else find_obstacle(derive(day)):
        st.warning(f"**This day cannot be planned.** {escape_markdown(obstacle)}")


def _totals(day: Day) -> str:
    problem, sites = derive(day), {site.name: site for site in day.sites}
    fewest = most = sum(len(order.made) for order in problem.orders)
    for order in problem.orders:
        sizes = load_sizes(day, sites[order.name])
        fewest += ceil(order.left * problem.unit / exact(sizes[-1]))
        most += ceil(order.left * problem.unit / exact(sizes[0]))
    volume = problem.amount(sum(order.left + sum(trip.volume for trip in order.made) for order in problem.orders))
    orders = counted(len(sent_orders(day)), "order")
    loads = counted(fewest, "load") + ("" if fewest == most else " or more")
    plus = "+" if any(site.plus for site in sent_orders(day)) else ""
    return f"{orders}, {loads}, {round(volume, 2):,g}{plus} {day.volume_unit}"


def _unsent(day: Day) -> str:
    """An order that follows one on hold or on will-call counts as that too."""
    held = will_call = 0
    for pour in pours_in(day):
        waits = is_held = False
        for site in pour:
            waits = waits or site.will_call
            is_held = is_held or site.on_hold
            held += is_held
            will_call += waits and not is_held
    counts = {"on will-call": will_call, "on hold": held}
    return ", ".join(f"{counted(count, 'order')} {state}" for state, count in counts.items() if count)


def _plants(day: Day) -> str:
    if len(day.plants) > 1:
        return f"{len(day.plants)} plants."
    (plant,) = day.plants
    largest = max(group.capacity for group in day.trucks)
    filling = full_loading_minutes(largest, plant.output_per_hour) if plant.output_per_hour else 0
    truck = "a truck" if all(group.capacity == largest for group in day.trucks) else "the largest truck"
    return f"The plant opens at {plant.opens} and fills {truck} in {max(filling, plant.min_loading_minutes)} min."


def _trucks(day: Day) -> str:
    sizes = sorted({group.capacity for group in day.trucks})
    size = f"{sizes[0]:g}" + (f" to {sizes[-1]:g}" if len(sizes) > 1 else "")
    trucks = counted(day.fleet_size, "truck") if day.fleet_size else "As many trucks as needed,"
    standing = f", which may stand {day.stand_minutes} min on site" if day.stand_minutes else ""
    return f"{trucks} of {size} {day.volume_unit}{standing}."


def _stops(day: Day) -> str:
    return "".join(
        f" {f'{plant.name} is stopped' if len(day.plants) > 1 else 'Stopped'} {stop.start}–{stop.end}."
        for plant in day.plants
        for stop in plant.stops
    )
