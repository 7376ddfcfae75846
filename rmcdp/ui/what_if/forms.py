"""The changes that are no sliders: a stop, one order, trucks, plants closed, pumps and shifts."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from rmcdp.analysis.fleet.trucks import PlantAndSize, TruckKind, owned, usual_size
from rmcdp.analysis.what_if.changed_day import plants_meant
from rmcdp.analysis.what_if.changes import Changes, OrderChange, TruckChange, TruckMove
from rmcdp.analysis.what_if.hours import OutOfTheRush, limits_shifts, times_out_of_the_rush
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import present_minute
from rmcdp.dayfile.pours import requested_minute
from rmcdp.model.clock import END_OF_TIME, minute, wall_clock
from rmcdp.model.limits import MAX_AMOUNT, MAX_TRUCKS
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.changes import where
from rmcdp.wording.measure import signed

_Kept = Callable[[str], dict[str, Any]]
"""Gives a widget its key."""
_SHIFT = range(-240, 241, 5)
_LONGER_SHIFTS = range(-180, 181, 15)
_WIDTH = 230


def plant(plants: list[str], start: str | None, kept: _Kept) -> str | None:
    place = st.selectbox(
        "The plant that trucks, output, opening time and stop are about",
        range(len(plants) + 1),
        plants.index(start) + 1 if start in plants else 0,
        ["All plants", *plants].__getitem__,
        label_visibility="collapsed",
        **kept("plant"),
    )
    return plants[place - 1] if place else None


def stop(day: Day, scope: PlantAndSize, start: tuple[int, int] | None, kept: _Kept) -> tuple[int, int] | None:
    plants = plants_meant(day, scope)
    first = max(min(minute(plant.opens) for plant in plants), present_minute(day) or 0) // 5 * 5
    last = min(
        max(minute(plant.closes) for plant in plants), max(requested_minute(day, site) for site in day.sites) + 300
    )
    times = sorted({*range(first, min(max(last, first + 90), END_OF_TIME) + 1, 5), *(start or ())})
    stopped = st.toggle(
        "All plants stop loading" if len(plants) > 1 else "The plant stops loading",
        start is not None,
        **kept(f"stopped-{hash(scope)}"),
    )
    default = start or (times[len(times) // 3], times[min(len(times) // 3 + 6, len(times) - 1)])
    begin, end = st.select_slider(
        "From and to", times, default, wall_clock, disabled=not stopped, width=480, **kept(f"stop-{hash(scope)}")
    )
    return (begin, end) if stopped and begin < end else None


def order(day: Day, start: OrderChange | None, kept: _Kept) -> OrderChange | None:
    names = [site.name for site in day.sites]
    chosen = names.index(start.name) if start and start.name in names else None
    in_the_rush = times_out_of_the_rush(day)
    labels = {name: f"{name} (in the rush)" if name in in_the_rush else name for name in names}
    name = st.selectbox(
        "Order", names, chosen, labels.__getitem__, placeholder="Choose an order", width=400, **kept("order")
    )
    if name is None:
        return None
    row = names.index(name)
    site, start = day.sites[row], start if start and row == chosen else OrderChange(name=name)
    today = requested_minute(day, site)
    if site.follows:
        requested = today
        st.caption(escape_markdown(f"It is poured straight after {site.follows}, and moves with that."), width=400)
    else:
        requested = _first_truck(today, start.requested, in_the_rush.get(name), kept(f"requested-{row}"))
    demand = st.number_input(
        f"Volume ({day.volume_unit})",
        min(0.1, float(site.demand)),
        float(MAX_AMOUNT),
        float(start.demand or site.demand),
        step=float(usual_size(day)),
        format="%g",
        **kept(f"demand-{row}"),
    )
    held = st.checkbox("On hold", site.on_hold if start.on_hold is None else start.on_hold, **kept(f"hold-{row}"))
    has_rung = site.will_call and st.checkbox("The customer rings", start.will_call is False, **kept(f"rings-{row}"))
    demand = round(demand, 6)
    change = OrderChange(
        name=name,
        requested=None if requested == today else requested,
        demand=None if demand == round(site.demand, 6) else int(demand) if demand.is_integer() else demand,
        on_hold=None if held == site.on_hold else held,
        will_call=False if has_rung else None,
    )
    return None if change == OrderChange(name=name) else change


def _first_truck(today: int, start: int | None, clear: OutOfTheRush | None, kept: dict[str, Any]) -> int:
    start = today if start is None else start
    offers = {side: time for side, time in (clear or OutOfTheRush())._asdict().items() if time is not None}
    near = (today + shift for shift in _SHIFT if 0 <= today + shift < END_OF_TIME)
    slot = st.container()
    if offers:
        with st.container(horizontal=True):
            for side, time in offers.items():
                if st.button(f"{side.capitalize()} the rush: {wall_clock(time)}", key=f"{kept['key']}-{side}"):
                    st.session_state[kept["key"]] = time
    return slot.select_slider("First truck at", sorted({start, *near, *offers.values()}), start, wall_clock, **kept)


def pumps_and_shifts(day: Day, start: Changes, kept: _Kept) -> dict[str, Any]:
    """Fields of `Changes`."""
    fields: dict[str, Any] = {}
    if pumps := [pump.name for pump in day.pumps]:
        chosen = pumps.index(start.pump) if start.pump in pumps else None
        about = "It works all day, and may take the same pours."
        fields["pump"] = st.selectbox(
            "Add another pump like", pumps, chosen, placeholder="Choose a pump", help=about, width=400, **kept("pump")
        )
    if limits_shifts(day):
        minutes = st.select_slider(
            "Longest shift",
            sorted({*_LONGER_SHIFTS, start.shift or 0}),
            start.shift or 0,
            lambda minutes: signed(minutes, " min") if minutes else "as today",
            help="For every driver who has a limit. Overtime begins when it does today.",
            width=400,
            **kept("shift"),
        )
        fields["shift"] = minutes or None
    return fields


def trucks_and_plants(day: Day, start: Changes, kept: _Kept) -> dict[str, Any]:
    """Fields of `Changes`."""
    plants, changes = [plant.name for plant in day.plants], start.fleet or ()
    added = _added(day, plants, next((change for change in changes if change.count > 0), None), kept)
    sold = next((change for change in changes if change.count < 0), None)
    with st.container(horizontal=True):
        count, kind = _some_trucks(day, "sell", sold, kept)
    fleet = added, TruckChange(plant=kind.plant, size=kind.size, count=-count) if count else None
    fields: dict[str, Any] = {"fleet": tuple(filter(None, fleet)) or None}
    if len(plants) > 1:
        with st.container(horizontal=True):
            count, kind = _some_trucks(day, "move", start.move, kept)
            others = [name for name in plants if name != kind.plant]
            to = st.selectbox("To", others, _place(others, start.move and start.move.to), width=_WIDTH, **kept("to"))
        fields["move"] = TruckMove(plant=kind.plant, size=kind.size, to=to, count=count) if count else None
        closed = [name for name in start.closed or () if name in plants]
        fields["closed"] = (
            tuple(st.multiselect("Plants to close for the day", plants, closed, **kept("closed"))) or None
        )
        st.caption("A closed plant's trucks work from the nearest open one, and other plants take its orders.")
    return fields


def _place(options: list[Any], chosen: object) -> int:
    return options.index(chosen) if chosen in options else 0


def _added(day: Day, plants: list[str], start: TruckChange | None, kept: _Kept) -> TruckChange | None:
    with st.container(horizontal=True):
        count = st.number_input("Trucks to add", 0, MAX_TRUCKS, start.count if start else 0, width=150, **kept("add"))
        usual = float(start.size if start else usual_size(day))
        label, least = f"Size ({day.volume_unit})", min(0.1, usual)
        size = st.number_input(label, least, float(MAX_AMOUNT), usual, 0.5, "%g", width=_WIDTH, **kept("add-size"))
        home = plants[0]
        if len(plants) > 1:
            home = st.selectbox("At", plants, _place(plants, start and start.plant), width=_WIDTH, **kept("add-at"))
    return TruckChange(plant=home, size=int(size) if size.is_integer() else size, count=count) if count else None


def _some_trucks(day: Day, verb: str, start: TruckChange | TruckMove | None, kept: _Kept) -> tuple[int, TruckKind]:
    kinds = list(owned(day))
    count = st.number_input(
        f"Trucks to {verb}", 0, MAX_TRUCKS, abs(start.count) if start else 0, width=150, **kept(verb)
    )
    place = st.selectbox(
        f"Which to {verb}",
        range(len(kinds)),
        _place(kinds, start and TruckKind(start.plant, start.size)),
        lambda place: where(day, PlantAndSize(*kinds[place])).removeprefix(" of "),
        width=_WIDTH,
        **kept(f"{verb}-kind"),
    )
    return count, kinds[place]
