"""One small form for each thing that can change during the day."""

from collections.abc import Callable, Iterable

import streamlit as st

from rmcdp.dispatch import events
from rmcdp.model.clock import clock, minute, wall_clock
from rmcdp.model.day import Day
from rmcdp.model.day import Site1 as Site
from rmcdp.model.faults import InputError
from rmcdp.ui.live.live_day import LiveDay, faults_shown

_MOST_TRUCKS_LISTED = 500
_FIELD_PIXELS = 190
_CHOICE_PIXELS = 480

Change = Callable[[], tuple[str, Day]]
"""Reads a form once it is sent, and gives a few words for Undo and the changed day."""


class _Form:
    """Each method draws a widget, and returns the way to read it."""

    def __init__(self, live: LiveDay, title: str) -> None:
        self.live, self.day, self.title = live, live.day, title
        self.now = live.now or 0

    def text(self, label: str, value: str = "", hint: str = "") -> str:
        key = self.live.key(self.title, label + value)
        return st.text_input(label, value, key=key, placeholder=hint, width=_FIELD_PIXELS)

    def whole(self, field: str, label: str, value: str = "") -> Callable[[], int]:
        typed = self.text(label, value)
        return lambda: self.live.whole(field, label, typed)

    def optional(self, field: str, label: str, hint: str) -> Callable[[], int | None]:
        typed = self.text(label, hint=hint)
        return lambda: self.live.whole(field, label, typed) if typed.strip() else None

    def order(self, wanted: Callable[[Site], bool]) -> Callable[[], str]:
        deliveries = {delivery.site: delivery.loads for delivery in self.live.plan.deliveries}
        states = {}
        for site in filter(wanted, self.day.sites):
            loads = deliveries.get(site.name, ())
            gone = sum(load.dispatched for load in loads)
            if site.on_hold:
                rank, state = 3, "on hold"
            elif not gone:
                rank, state = 1, f"starts {wall_clock(loads[0].arrive)}"
            elif loads[-1].unload_end > self.now:
                rank, state = 0, f"{gone} of {len(loads)} loads have left"
            else:
                rank, state = 2, f"finished {wall_clock(loads[-1].unload_end)}"
            states[site.name] = rank, site.requested, f"{site.name} · {state} · unloads in {site.unload_minutes} min"
        names = sorted(states, key=states.__getitem__)
        choice = self._choose("Order", {name: states[name][2] for name in names})
        return lambda: str(choice())

    def truck(self) -> Callable[[], int]:
        plant, loads = self.day.plant, self.live.plan.loads
        numbers: Iterable[int] = range(1, min(plant.trucks or 0, _MOST_TRUCKS_LISTED) + 1)
        states = dict.fromkeys([*numbers, *(load.truck for load in loads)], "has not been out")
        for load in loads:
            if load.dispatched:
                states[load.truck] = f"due back {wall_clock(load.back)} from {load.site}"
        for out in plant.trucks_out:
            if out.until is None or minute(out.until) > self.now:
                states[out.truck] = f"out until {wall_clock(minute(out.until))}" if out.until else "out for the day"
        choice = self._choose("Truck", {truck: f"Truck {truck} · {states[truck]}" for truck in sorted(states)})
        return lambda: int(choice())

    def _choose(self, label: str, options: dict[str | int, str]) -> Callable[[], str | int]:
        key = self.live.key(self.title, label)
        choice = st.selectbox(
            label,
            options,
            None,
            options.__getitem__,
            key=key,
            placeholder="Choose, or type to search",
            width=_CHOICE_PIXELS,
        )

        def chosen() -> str | int:
            if choice is None:
                raise InputError(f"Choose the {label.lower()} first.")
            return choice

        return chosen

    def has_loads_to_come(self, site: Site) -> bool:
        return not site.on_hold and events.volume_gone(self.day, site.name) < site.demand


def _last_load(form: _Form) -> Change:
    name = form.order(lambda site: not site.on_hold)
    label = f"More ({form.day.volume_unit})"
    typed = form.text(label)

    def change() -> tuple[str, Day]:
        site, extra = name(), form.live.figure("demand", label, typed)
        return f"{extra:g} {form.day.volume_unit} more for {site}", events.enlarge_order(form.day, site, extra)

    return change


def _slower(form: _Form) -> Change:
    name = form.order(lambda site: not site.on_hold)
    unload = form.whole("unload_minutes", "Now unloads in (min)")
    spacing = form.optional("spacing_minutes", "Min between trucks", "in step with unloading")
    return lambda: (f"{name()} unloads in {unload()} min", events.change_pace(form.day, name(), unload(), spacing()))


def _new_time(form: _Form) -> Change:
    name = form.order(lambda site: not site.on_hold and not events.volume_gone(form.day, site.name))
    wish = form.whole("requested", "Now wanted at")
    return lambda: (
        f"{name()} moved to {wall_clock(wish())}",
        events.change_order(form.day, name(), requested=clock(wish())),
    )


def _hold(form: _Form) -> Change:
    name = form.order(form.has_loads_to_come)
    return lambda: (f"{name()} held", events.change_order(form.day, name(), on_hold=True))


def _release(form: _Form) -> Change:
    name = form.order(lambda site: site.on_hold)
    wish = form.optional("requested", "Wanted at", "as ordered")
    return lambda: (f"{name()} released", events.release_order(form.day, name(), wish()))


def _cancel(form: _Form) -> Change:
    name = form.order(lambda site: site.on_hold or form.has_loads_to_come(site))
    return lambda: (f"{name()} cancelled", events.cancel_order(form.day, name()))


def _truck_late(form: _Form) -> Change:
    truck, back = form.truck(), form.whole("back", "Back at")
    return lambda: (f"truck {truck()} back at {wall_clock(back())}", events.truck_back_at(form.day, truck(), back()))


def _truck_out(form: _Form) -> Change:
    truck = form.truck()
    return lambda: (f"truck {truck()} out for the day", events.truck_out_for_the_day(form.day, truck()))


def _plant_stopped(form: _Form) -> Change:
    running = (
        minute(stop.start) for stop in form.day.plant.stops if minute(stop.start) <= form.now <= minute(stop.end)
    )
    start = form.whole("from", "Stopped from", wall_clock(next(running, form.now)))
    end = form.whole("to", "Loading again at")
    return lambda: (f"plant stopped until {wall_clock(end())}", events.stop_plant(form.day, start(), end()))


def _closing(form: _Form) -> Change:
    closes = form.whole("closes", "Last load done by", wall_clock(minute(form.day.plant.closes)))
    return lambda: (f"closing at {wall_clock(closes())}", events.close_plant_at(form.day, closes()))


_FORMS: dict[str, Callable[[_Form], Change]] = {
    "Last load": _last_load,
    "Pouring slower": _slower,
    "New time": _new_time,
    "Hold": _hold,
    "Release": _release,
    "Cancel": _cancel,
    "Truck late": _truck_late,
    "Truck out": _truck_out,
    "Plant stopped": _plant_stopped,
    "Close later": _closing,
}


def event_titles(day: Day) -> list[str]:
    """The titles of the forms that can apply to this day."""
    applies = {"Release": any(site.on_hold for site in day.sites), "Close later": "closes" in day.plant.to_json()}
    return [title for title in _FORMS if applies.get(title, True)]


def record(live: LiveDay, title: str) -> None:
    with st.form(live.key(title), border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        change = _FORMS[title](_Form(live, title))
        sent = st.form_submit_button("Re-plan", type="primary")
    if sent:
        with faults_shown():
            live.change(*change(), title)
