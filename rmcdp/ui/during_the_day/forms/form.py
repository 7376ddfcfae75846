"""The boxes and choices of which the event forms are made."""

from collections.abc import Callable
from itertools import count, islice
from typing import TypeVar

import streamlit as st

from rmcdp.dayfile.day import Site2
from rmcdp.dayfile.extras import order_label, ordered_volume, several_plants, truck_details, truck_name
from rmcdp.dayfile.pours import requested_minute, unsent_orders
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.time_changes import doubt_about
from rmcdp.model.clock import minute, wall_clock
from rmcdp.model.faults import InputError
from rmcdp.model.limits import MAX_TRUCKS
from rmcdp.model.plan import Load
from rmcdp.ui.during_the_day.live_day import LiveDay

_FIELD_PIXELS = 190
_CHOICE_PIXELS = 480
_PLANT_PIXELS = 240
_TIMES = ("requested", "until", "back", "from", "to", "closes")

Choice = TypeVar("Choice")


class Form:
    """Each method draws a widget, and returns the way to read it."""

    def __init__(self, live: LiveDay, title: str) -> None:
        self.live, self.day, self.title = live, live.day, title
        self.now = live.now or 0
        self.has_plants = several_plants(live.day)
        self.unsent = unsent_orders(live.day)
        self.doubts: list[str] = []
        """Why the times that were read look mistyped."""

    def text(self, label: str, value: str = "", hint: str = "") -> str:
        key = self.live.key(self.title, label + value)
        return st.text_input(label, value, key=key, placeholder=hint, width=_FIELD_PIXELS)

    def whole(self, field: str, label: str, value: str = "") -> Callable[[], int]:
        typed = self.text(label, value)
        return lambda: self._read(field, label, typed, is_offered=typed == value)

    def optional(self, field: str, label: str, hint: str) -> Callable[[], int | None]:
        typed = self.text(label, hint=hint)
        return lambda: self._read(field, label, typed) if typed.strip() else None

    def _read(self, field: str, label: str, typed: str, *, is_offered: bool = False) -> int:
        figure = self.live.whole(field, label, typed)
        if field in _TIMES and not is_offered:
            self._check_time(field, label, figure)
        return figure

    def _check_time(self, field: str, label: str, time: int) -> None:
        """Note a doubt about a time far from now, and a remark about one that has only just passed."""
        # A plant may well close long after its last load.
        if field == "closes" and time >= self.now:
            return
        if doubt := doubt_about(time, self.now, self.live.plan):
            notes, text = self.doubts, f"{label}: {doubt}"
        elif time < self.now:
            notes, text = self.live.remarks, f"{label}: {wall_clock(time)} was {self.now - time} min ago."
        else:
            return
        if text not in notes:
            notes.append(text)

    def order(self, wanted: Callable[[Site2], bool]) -> Callable[[], str]:
        deliveries = {delivery.site: delivery.loads for delivery in self.live.plan.deliveries}
        states = {}
        for site in filter(wanted, self.live.day.sites):
            rank, state = self._state(site, deliveries.get(site.name, ()))
            pace = f"unloads in {day_changes.full_unloading(self.day, site.name)} min"
            plus = f"{ordered_volume(site)} {self.day.volume_unit}" if site.plus else None
            words = filter(None, (order_label(site), plus, site.customer, site.reference, state, pace))
            states[site.name] = rank, requested_minute(self.day, site), " · ".join(words)
        return self._choose("Order", {name: states[name][2] for name in sorted(states, key=states.__getitem__)})

    def _state(self, site: Site2, loads: tuple[Load, ...]) -> tuple[int, str]:
        """Pours under way are listed first."""
        gone = sum(load.dispatched for load in loads)
        if site.on_hold:
            return 3, "on hold"
        if site.name in self.unsent and site.follows:
            return 3, f"will call, after {site.follows}" if site.will_call else f"waits for {site.follows}"
        if site.will_call:
            return 3, f"will call, expected {wall_clock(requested_minute(self.day, site))}"
        if not loads:
            return 3, "declined"
        if site.paused_until and minute(site.paused_until) > self.now:
            return 0, f"paused until {wall_clock(minute(site.paused_until))}"
        if not gone:
            return 1, f"starts {wall_clock(loads[0].unload_start)}"
        if loads[-1].unload_end > self.now:
            return 0, f"{gone} of {len(loads)} loads have left"
        return 2, f"finished {wall_clock(loads[-1].unload_end)}"

    def load(self) -> Callable[[], Load]:
        """Ask for a load that has left, the latest first."""
        gone = {(load.truck, load.load_start): load for load in self.live.plan.loads[::-1] if load.dispatched}
        choice = self._choose(
            "Load",
            {
                key: f"Truck {load.truck} · {load.site}, load {load.number} · loaded {wall_clock(load.load_start)}"
                for key, load in gone.items()
            },
        )
        return lambda: gone[choice()]

    def truck(self) -> Callable[[], int]:
        loads, groups = self.live.plan.all_loads, self.live.day.trucks
        listed = (islice(count(group.number), group.count) for group in groups if group.count != "unlimited")
        numbers = islice((number for group in listed for number in group), MAX_TRUCKS)
        states = dict.fromkeys([*numbers, *(load.truck for load in loads)], "has not been out")
        for load in reversed(loads):
            states[load.truck] = f"first load {wall_clock(load.load_start)}"
        for load in loads:
            if load.dispatched:
                where = f" at {load.returns_to}" if self.has_plants else ""
                states[load.truck] = f"due back {wall_clock(load.back)}{where} from {load.site}"
        for out in self.live.day.trucks_out:
            if out.until is None or minute(out.until) > self.now:
                states[out.truck] = f"out until {wall_clock(minute(out.until))}" if out.until else "out for the day"
        return self._choose("Truck", {truck: f"{self._truck(truck)} · {states[truck]}" for truck in sorted(states)})

    def _truck(self, number: int) -> str:
        group = self.live.day.group_of(number)
        return " · ".join(
            filter(
                None, (truck_name(self.day, number), group.driver if group else None, *truck_details(self.day, number))
            )
        )

    def plant(self, state: Callable[[str], str]) -> Callable[[], str]:
        """Ask for a plant, with no widget where there is only one."""
        names = [plant.name for plant in self.live.day.plants]
        if not self.has_plants:
            return lambda: names[0]
        return self._choose("Plant", {name: name + state(name) for name in names}, _PLANT_PIXELS)

    def _choose(self, label: str, options: dict[Choice, str], width: int = _CHOICE_PIXELS) -> Callable[[], Choice]:
        key, hint = self.live.key(self.title, label), "Choose, or type to search"
        # The browser sends a choice by its wording, which following another tab may have changed since it was made.
        wordings = st.session_state.setdefault(f"{key}-wordings", {})
        wordings.update({wording: option for option, wording in options.items()})
        if (sent := st.session_state.get(key)) not in options and wordings.get(sent) in options:
            st.session_state[key] = wordings[sent]
        choice = st.selectbox(label, options, None, options.__getitem__, key=key, placeholder=hint, width=width)

        def chosen() -> Choice:
            if choice is None:
                raise InputError(f"Choose the {label.lower()} first.")
            return choice

        return chosen

    def is_sent(self, site: Site2) -> bool:
        return site.name not in self.unsent

    def has_loads_to_come(self, site: Site2) -> bool:
        return self.is_sent(site) and day_changes.volume_gone(self.day, site.name) < site.demand

    def is_unfinished(self, site: Site2) -> bool:
        """It has a load still to unload."""
        on_the_way = (load.site == site.name and load.unload_start >= self.now for load in self.live.plan.loads)
        return self.has_loads_to_come(site) or any(on_the_way)
