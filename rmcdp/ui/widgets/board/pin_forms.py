"""The board without a mouse: a move that is typed, and the list of pins."""

from typing import NamedTuple

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.extras import order_label, several_plants
from rmcdp.dayfile.pours import requested_minute
from rmcdp.dispatch.events.departures import on_plans_clock
from rmcdp.dispatch.replanning.pins import Move
from rmcdp.editor.afternoons import EARLY_POUR, is_bare_time
from rmcdp.model.clock import NOON, minute
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.sheets.cells.parser import CellError, Setting, read_cell
from rmcdp.ui.widgets.text import escape_markdown

_PINS_IN_SIGHT = 8


class TypedMove(NamedTuple):
    move: Move
    time: str

    def read(self, day: Day, plan: Plan) -> Move:
        """Raises `InputError`."""
        try:
            time = read_cell("requested", self.time, Setting(units=day.units)).value
        except CellError as error:
            raise InputError(f'The time "{self.time}" {error}') from None
        if not time:
            return self.move
        begins = on_plans_clock(plan, minute(str(time)))
        requested = requested_minute(day, next(site for site in day.sites if site.name == self.move.site))
        # Nothing is unloaded before it was asked for, so "1:30" for an order at 13:00 is the afternoon.
        is_afternoon = begins < requested <= begins + NOON and begins < EARLY_POUR and is_bare_time(self.time)
        return self.move._replace(unload_start=begins + NOON * is_afternoon)


def move_form(day: Day, plan: Plan) -> TypedMove | None:
    """Show the form. It returns what was typed, on the run in which it is sent."""
    sites = [delivery.site for delivery in plan.deliveries if not delivery.loads[-1].dispatched]
    labels = {site.name: order_label(site) for site in day.sites}
    with st.form("board-move", border=False, width=360):
        site = st.selectbox("Order", sites, format_func=labels.__getitem__, key="move-site")
        left, right = st.columns(2)
        number = left.number_input("Load", 1, value=None, step=1, placeholder="Whole pour", key="move-number")
        time = right.text_input("Unloads at", placeholder="Any time", key="move-time")
        truck = left.number_input("Truck", 1, value=None, step=1, placeholder="Any truck", key="move-truck")
        plant = None
        if several_plants(day):
            plants = [plant.name for plant in day.plants]
            plant = right.selectbox("Plant", plants, index=None, placeholder="Any plant", key="move-plant")
        sent = st.form_submit_button("Pin and re-plan", type="primary", key="move-send", disabled=not sites)
    return TypedMove(Move(site, number, None, truck, plant), time) if sent and site else None


def pin_list(in_force: list[Move]) -> list[Move]:
    """List the pins. It returns those to lift, on the run in which a button is pressed."""
    lifted = []
    with st.container(
        height=380 if len(in_force) > _PINS_IN_SIGHT else "content", width=420, gap="xsmall", border=False
    ):
        for move in in_force:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(escape_markdown(move.label), width="stretch")
                if st.button("Lift", key=f"lift-{move.number}-{move.site}"):
                    lifted.append(move)
    return in_force if len(in_force) > 1 and st.button("Lift all", key="lift-all") else lifted
