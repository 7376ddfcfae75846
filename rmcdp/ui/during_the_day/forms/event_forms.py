"""One small form for each thing that can change during the day."""

from collections.abc import Callable

import streamlit as st

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.pour_changes import follower_of
from rmcdp.model.clock import END_OF_TIME, minute, wall_clock
from rmcdp.ui.during_the_day.forms.doubts import SecondLook
from rmcdp.ui.during_the_day.forms.form import Form
from rmcdp.ui.during_the_day.live_day import LiveDay, faults_shown

EventReader = Callable[[], tuple[str, Day]]
"""Reads a form once it is sent, and gives a few words for Undo and the changed day."""


def _last_load(form: Form) -> EventReader:
    name = form.order(form.is_sent)
    label = f"More ({form.day.volume_unit})"
    typed = form.text(label)

    def change() -> tuple[str, Day]:
        site, extra = name(), form.live.figure("demand", label, typed)
        return f"{extra:g} {form.day.volume_unit} more for {site}", day_changes.enlarge_order(form.day, site, extra)

    return change


def _slower(form: Form) -> EventReader:
    name = form.order(form.is_sent)
    unload = form.whole("unload_minutes", "Now unloads in (min)")
    spacing = form.optional("spacing_minutes", "Min between trucks", "in step with unloading")
    return lambda: (
        f"{name()} unloads in {unload()} min",
        day_changes.change_pace(form.day, name(), unload(), spacing()),
    )


def _new_time(form: Form) -> EventReader:
    def can_move(site: Site2) -> bool:
        has_own_time = not site.follows or day_changes.volume_gone(form.day, site.follows) > 0
        return has_own_time and not site.on_hold and not day_changes.volume_gone(form.day, site.name)

    name = form.order(can_move)
    wish = form.whole("requested", "Now wanted at")

    def change() -> tuple[str, Day]:
        moved = day_changes.move_order(form.day, name(), wish())
        _remark_on_pour(form, name(), moved, "moves with it")
        return f"{name()} moved to {wall_clock(wish())}", moved

    return change


def _hold(form: Form) -> EventReader:
    name = form.order(lambda site: form.has_loads_to_come(site) or (site.will_call and not site.on_hold))

    def change() -> tuple[str, Day]:
        held = day_changes.change_order(form.day, name(), on_hold=True)
        _remark_on_pour(form, name(), held, "is held too")
        return f"{name()} held", held

    return change


def _release(form: Form) -> EventReader:
    name = form.order(lambda site: _waits(site) and site.follows not in form.unsent)
    wish = form.optional("requested", "Wanted at", "as ordered")

    def change() -> tuple[str, Day]:
        released = day_changes.release_order(form.day, name(), wish())
        _remark_on_pour(form, name(), released)
        return f"{name()} released", released

    return change


def _cancel(form: Form) -> EventReader:
    name = form.order(lambda site: site.name in form.unsent or form.has_loads_to_come(site))
    has_pours = any(site.follows for site in form.day.sites)
    with_followers = has_pours and st.checkbox("And the orders that follow it", key=form.live.key(form.title, "pour"))

    def change() -> tuple[str, Day]:
        if with_followers and follower_of(form.day, name()):
            return f"the pour from {name()} on cancelled", day_changes.cancel_rest_of_pour(form.day, name())
        cancelled = day_changes.cancel_order(form.day, name())
        _remark_on_pour(form, name(), cancelled, "is not cancelled")
        return f"{name()} cancelled", cancelled

    return change


def _waits(site: Site2) -> bool:
    return site.on_hold or site.will_call


def _remark_on_pour(form: Form, name: str, changed: Day, effect: str = "") -> None:
    """Say what the change means for the other orders of the pour. `effect` is that on the order's follower."""
    before, after = ({site.name: site.follows for site in day.sites} for day in (form.day, changed))
    if before[name] and name in after and not after[name]:
        form.live.remarks.append(f"{name} no longer follows {before[name]}, and is a pour of its own.")
    if effect and (follower := follower_of(form.day, name)):
        form.live.remarks.append(f"{follower.name}, which comes after {name}, {effect}.")


def _pause(form: Form) -> EventReader:
    name, until = form.order(form.is_unfinished), form.whole("until", "Pouring again at")
    return lambda: (f"{name()} pauses until {wall_clock(until())}", day_changes.pause_site(form.day, name(), until()))


def _rejected(form: Form) -> EventReader:
    load, back = form.load(), form.optional("back", "Truck back at", "as planned")
    return lambda: (
        f"load {load().number} for {load().site} rejected",
        day_changes.reject_load(form.day, load(), back()),
    )


def _truck_late(form: Form) -> EventReader:
    truck, back = form.truck(), form.whole("back", "Back at")
    heading_for = {load.truck: load.returns_to for load in form.live.plan.all_loads if load.dispatched}
    return lambda: (
        f"truck {truck()} back at {wall_clock(back())}",
        day_changes.truck_back_at(form.day, truck(), back(), heading_for.get(truck())),
    )


def _truck_out(form: Form) -> EventReader:
    truck = form.truck()
    return lambda: (f"truck {truck()} out for the day", day_changes.truck_out_for_the_day(form.day, truck()))


def _plant_stopped(form: Form) -> EventReader:
    stops = ((plant.name, stop) for plant in form.live.day.plants for stop in plant.stops)
    running = {name: stop for name, stop in stops if minute(stop.start) <= form.now <= minute(stop.end)}
    plant = form.plant(
        lambda name: f" · stopped until {wall_clock(minute(running[name].end))}" if name in running else ""
    )

    def since(name: str) -> int:
        return minute(running[name].start) if name in running else form.now

    # A form does not redraw when a plant is chosen, so with several the box cannot show that plant's time.
    start: Callable[[], int | None] = (
        form.optional("from", "Stopped from", "now, or as recorded")
        if form.has_plants
        else form.whole("from", "Stopped from", wall_clock(since(plant())))
    )
    end = form.whole("to", "Loading again at")

    def change() -> tuple[str, Day]:
        name, typed = plant(), start()
        stopped = day_changes.stop_plant(form.day, since(name) if typed is None else typed, end(), name)
        return f"{name if form.has_plants else 'plant'} stopped until {wall_clock(end())}", stopped

    return change


def _closing(form: Form) -> EventReader:
    hours = {plant.name: minute(plant.closes) for plant in form.live.day.plants}
    plant = form.plant(lambda name: f" · closes {wall_clock(hours[name])}" if hours[name] < END_OF_TIME else "")
    closes = form.whole("closes", "Last load done by", "" if form.has_plants else wall_clock(hours[plant()]))
    return lambda: (
        f"{f'{plant()} ' if form.has_plants else ''}closing at {wall_clock(closes())}",
        day_changes.close_plant_at(form.day, closes(), plant()),
    )


_FORMS: dict[str, Callable[[Form], EventReader]] = {
    "Last load": _last_load,
    "Pouring slower": _slower,
    "Site pauses": _pause,
    "Load rejected": _rejected,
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
    """Give the titles of the forms that can apply to this day."""
    closes = any(minute(plant.closes) < END_OF_TIME for plant in day.plants)
    applies = {"Release": any(map(_waits, day.sites)), "Close later": closes}
    return [title for title in _FORMS if applies.get(title, True)]


def record(live: LiveDay, title: str) -> None:
    form, second_look = Form(live, title), SecondLook(live.key(title))
    with st.form(live.key(title), border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        change = _FORMS[title](form)
        sent = st.form_submit_button("Re-plan", type="primary")
    if sent or second_look.insisted:
        with faults_shown():
            label, changed = change()
            if second_look.passes(form.doubts):
                live.change(label, changed, title)
