"""One small form for each thing that can happen to a truck."""

from collections.abc import Callable, Sequence
from functools import partial

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.stamps import expect_back, expect_on_site, mark_loaded, without_unmade_loads
from rmcdp.dispatch.now.loads import LoadStage, LoadState
from rmcdp.dispatch.now.plants import still_to_load
from rmcdp.dispatch.now.trucks import TruckState
from rmcdp.dispatch.observed import with_stamps
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Load
from rmcdp.ui.during_the_day.forms.form import EventReader, Form, load_rejected

_STAMP_BOXES = {"left": "Loaded at", "on_site": "On site at", "back": "Back at"}
_LOADS_OFFERED = 8


def truck_events(truck: TruckState, loads: Sequence[LoadState]) -> dict[str, Callable[[Form], EventReader]]:
    """Give the forms that apply to the truck as it stands, by their titles."""
    made = [state for state in loads if state.load.truck == truck.number and state.stage > LoadStage.TO_LOAD]
    delivered = [state.load for state in reversed(made) if state.load.dispatched and not state.is_rejected]
    is_away = bool(truck.last and truck.last.stage < LoadStage.BACK)
    unseen = (state.load for state in still_to_load(loads, truck.plant) if not state.stamps)
    waiting = [load for load in unseen if load.truck != truck.number][:_LOADS_OFFERED]
    is_on_its_way = truck.place == "to job" and not made[-1].is_rejected
    can_load = truck.place in ("yard", "returning", "to plant") and not truck.is_out
    back = "Back in service" if truck.is_out else "Back earlier or later" if is_away else "Out for a while"
    events: list[tuple[str, Callable[[Form], EventReader], object]] = [
        ("Held up on the way", lambda form: _held_up(form, made[-1].load), is_on_its_way),
        (back, partial(_back, truck=truck), True),
        ("Out for the day", partial(_out, truck=truck.number), not truck.is_out or truck.out_until),
        ("Took another load", partial(_other_load, truck=truck.number, loads=waiting), can_load and waiting),
        ("Load rejected", partial(load_rejected, loads=delivered), delivered),
        ("Correct its times", lambda form: _times(form, made[-1]), made),
    ]
    return {title: draw for title, draw, applies in events if applies}


def _held_up(form: Form, load: Load) -> EventReader:
    arrive = form.whole("until", "On site at", hint=f"so far {wall_clock(load.arrive)}")
    return lambda: (
        f"truck {load.truck} on site at {wall_clock(arrive())}",
        expect_on_site(form.day, form.live.plan, load, arrive(), form.now),
    )


def _back(form: Form, truck: TruckState) -> EventReader:
    due = truck.last.load.back if truck.last and truck.last.stage < LoadStage.BACK else truck.out_until
    back = form.whole("back", "Back at", hint=f"so far {wall_clock(due)}" if due else "")
    return lambda: (
        f"truck {truck.number} back at {wall_clock(back())}",
        expect_back(form.day, form.live.plan, truck.number, back(), form.now),
    )


def _out(form: Form, truck: int) -> EventReader:
    form.say("It finishes the trip that it is on, and takes no more.")

    def change() -> tuple[str, Day]:
        day = without_unmade_loads(form.day, form.live.plan, form.now, lambda load: load.truck == truck)
        return f"truck {truck} out for the day", day_changes.truck_out_for_the_day(day, truck)

    return change


def _other_load(form: Form, truck: int, loads: Sequence[Load]) -> EventReader:
    form.say(f"Truck {truck} has just been loaded in another truck's place.")
    load = form.load(loads)
    return lambda: (
        f"truck {truck} loaded for {load().site}",
        mark_loaded(form.day, form.live.plan, load(), form.now, truck),
    )


def _times(form: Form, trip: LoadState) -> EventReader:
    load = trip.load
    form.say("Type what really happened on its latest trip. An empty box leaves the time to the plan.")
    planned = {"left": load.load_end, "on_site": load.arrive, "back": load.back}
    shown = {stamp: wall_clock(trip.stamps[stamp]) if stamp in trip.stamps else "" for stamp in _STAMP_BOXES}
    typed = {
        stamp: form.text(label, shown[stamp], f"assumed {wall_clock(planned[stamp])}").strip()
        for stamp, label in _STAMP_BOXES.items()
    }

    def read(stamp: str) -> int | None:
        return form.past_time(_STAMP_BOXES[stamp], typed[stamp], planned[stamp]) if typed[stamp] else None

    def change() -> tuple[str, Day]:
        stamps = {stamp: read(stamp) for stamp in _STAMP_BOXES if typed[stamp] != shown[stamp]}
        if not stamps:
            raise InputError("No time was changed.")
        return f"times of truck {load.truck} corrected", with_stamps(form.day, load, stamps)

    return change
