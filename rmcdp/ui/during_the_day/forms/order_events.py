"""One small form for each thing that can happen to an order."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.pours import unsent_orders
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.pour_changes import follower_of
from rmcdp.dispatch.now.loads import LoadStage
from rmcdp.dispatch.now.pours import PourProgress
from rmcdp.model.clock import wall_clock
from rmcdp.ui.during_the_day.forms.form import EventReader, Form, load_rejected

MORE_CONCRETE = "More concrete"


def order_events(day: Day, pour: PourProgress) -> dict[str, Callable[[Form], EventReader]]:
    """Give the forms that apply to the order as it stands, by their titles."""
    site, unsent = pour.site, unsent_orders(day)
    is_sent, gone = site.name not in unsent, day_changes.volume_gone(day, site.name)
    has_loads_to_come = is_sent and gone < site.demand
    is_unfinished = has_loads_to_come or pour.stage in ("under way", "paused")
    has_own_time = not site.follows or day_changes.volume_gone(day, site.follows) > 0
    left = [state for state in reversed(pour.loads) if state.load.dispatched and state.stage > LoadStage.TO_LOAD]
    likeliest_first = [state.load for state in sorted(left, key=lambda state: state.stage != LoadStage.ON_SITE)]
    events: list[tuple[str, Callable[[Form], EventReader], object]] = [
        ("Release", partial(_release, site=site), (site.on_hold or site.will_call) and site.follows not in unsent),
        (MORE_CONCRETE, partial(_more, site=site), is_sent),
        ("No more needed", partial(_no_more, site=site), is_sent and site.plus),
        ("New time", partial(_new_time, site=site), has_own_time and not site.on_hold and not gone),
        ("Slower or faster", partial(_pace, site=site), is_unfinished),
        ("Site pauses", partial(_pause, site=site), is_unfinished),
        ("Load rejected", partial(load_rejected, loads=likeliest_first), left),
        ("Hold", partial(_hold, site=site), has_loads_to_come or (site.will_call and not site.on_hold)),
        ("Cancel order", partial(_cancel, site=site), has_loads_to_come or not is_sent),
    ]
    return {title: draw for title, draw, applies in events if applies}


def _more(form: Form, site: Site2) -> EventReader:
    unit = form.day.volume_unit
    label = f"More ({unit})"
    form.say(f"How much does the site need beyond the {site.demand:g} {unit} ordered?")
    typed = form.text(label)

    def change() -> tuple[str, Day]:
        if site.plus and typed.strip() == "0":
            return _settled(form.day, site)
        extra = form.live.figure("demand", label, typed)
        return f"{extra:g} {unit} more for {site.name}", day_changes.enlarge_order(form.day, site.name, extra)

    return change


def _no_more(form: Form, site: Site2) -> EventReader:
    form.say(f"The order stays at {site.demand:g} {form.day.volume_unit}, and no balance is expected.")
    return lambda: _settled(form.day, site)


def _settled(day: Day, site: Site2) -> tuple[str, Day]:
    return f"no more for {site.name}", day_changes.change_order(day, site.name, plus=False)


def _pace(form: Form, site: Site2) -> EventReader:
    usual = f"so far {day_changes.full_unloading(form.day, site.name)}"
    unload = form.whole("unload_minutes", "Minutes to unload a truck", hint=usual)
    spacing = form.optional("spacing_minutes", "Minutes between trucks", "in step with unloading")
    return lambda: (
        f"{site.name} unloads in {unload()} min",
        day_changes.change_pace(form.day, site.name, unload(), spacing()),
    )


def _new_time(form: Form, site: Site2) -> EventReader:
    wish = form.whole("requested", "Now wanted at")

    def change() -> tuple[str, Day]:
        moved = day_changes.move_order(form.day, site.name, wish())
        _remark_on_pour(form, site.name, moved, "moves with it")
        return f"{site.name} moved to {wall_clock(wish())}", moved

    return change


def _hold(form: Form, site: Site2) -> EventReader:
    form.say("It gets no further loads until you release it.")

    def change() -> tuple[str, Day]:
        held = day_changes.change_order(form.day, site.name, on_hold=True)
        _remark_on_pour(form, site.name, held, "is held too")
        return f"{site.name} held", held

    return change


def _release(form: Form, site: Site2) -> EventReader:
    wish = form.optional("requested", "Wanted at", "as ordered")

    def change() -> tuple[str, Day]:
        released = day_changes.release_order(form.day, site.name, wish())
        _remark_on_pour(form, site.name, released)
        return f"{site.name} released", released

    return change


def _cancel(form: Form, site: Site2) -> EventReader:
    name, gone = site.name, day_changes.volume_gone(form.day, site.name)
    cut = f"The order is cut to the {gone:g} {form.day.volume_unit} that has left."
    form.say(cut if gone else "The order is taken out of the day.")
    with_followers = follower_of(form.day, name) and st.checkbox("And the orders that follow it", key=form.key("pour"))

    def change() -> tuple[str, Day]:
        if with_followers:
            return f"the pour from {name} on cancelled", day_changes.cancel_rest_of_pour(form.day, name)
        cancelled = day_changes.cancel_order(form.day, name)
        _remark_on_pour(form, name, cancelled, "is not cancelled")
        return f"{name} cancelled", cancelled

    return change


def _pause(form: Form, site: Site2) -> EventReader:
    form.say("The truck that is unloading finishes, and the next waits.")
    until = form.whole("until", "Pouring again at")
    return lambda: (
        f"{site.name} pauses until {wall_clock(until())}",
        day_changes.pause_site(form.day, site.name, until()),
    )


def _remark_on_pour(form: Form, name: str, changed: Day, effect: str = "") -> None:
    """Say what the change means for the other orders of the pour. `effect` is that on the order's follower."""
    before, after = ({site.name: site.follows for site in day.sites} for day in (form.day, changed))
    if before[name] and name in after and not after[name]:
        form.live.remarks.append(f"{name} no longer follows {before[name]}, and is a pour of its own.")
    if effect and (follower := follower_of(form.day, name)):
        form.live.remarks.append(f"{follower.name}, which comes after {name}, {effect}.")
