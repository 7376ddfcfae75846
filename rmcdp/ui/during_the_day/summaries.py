"""Where a truck or a pour stands, and how far the day has come."""

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.extras import ordered_volume, several_plants
from rmcdp.dispatch.now.loads import LoadStage, LoadState
from rmcdp.dispatch.now.pours import PourProgress
from rmcdp.dispatch.now.state import DayState
from rmcdp.dispatch.now.trucks import TruckState
from rmcdp.dispatch.observed import STAMP_NAMES
from rmcdp.model.clock import minute, wall_clock
from rmcdp.model.faults import counted


def day_progress(state: DayState) -> str:
    """As in "12 of 40 loads have left (9 seen, 3 assumed) · 1 rejected"."""
    loads = [one for one in state.loads if not one.is_rejected]
    left = [one for one in loads if one.stage > LoadStage.LOADING]
    seen, rejected = sum(bool(one.stamps) for one in left), len(state.loads) - len(loads)
    text = f"{len(left):,} of {counted(len(loads), 'load')} {'has' if len(left) == 1 else 'have'} left"
    if seen < len(left):
        text += f" ({seen:,} seen, {len(left) - seen:,} assumed)" if seen else " (assumed)"
    return f"{text} · {rejected:,} rejected" if rejected else text


def how_known(state: LoadState) -> str:
    """As in "Seen: left the plant 08:05, on site 08:20"."""
    stamps = ", ".join(f"{STAMP_NAMES[name]} {wall_clock(time)}" for name, time in state.stamps.items())
    if not stamps:
        return "Assumed from the plan"
    return f"Seen: {stamps}" + ("" if state.is_seen else "; the rest is assumed")


def truck_summary(day: Day, truck: TruckState) -> str:
    """Say on a line each where the truck is, and what it loads next."""
    at = f" at {truck.plant}" if several_plants(day) else ""
    places = {"yard": f"In the yard{at}", "to plant": f"On its way to {truck.plant}", "out of service": ""}
    where = places.get(truck.place)
    if where is None and truck.last:
        load = truck.last.load
        doing = {"loading": "Loading for", "to job": "On its way to", "on site": "At", "returning": "Returning from"}
        where = f"{doing[truck.place]} {load.site}, due back{at} at {wall_clock(load.back)}. {how_known(truck.last)}"
    lines = [where]
    if truck.is_out:
        lines.append(f"Out until {wall_clock(truck.out_until)}" if truck.out_until else "Out for the day")
    if truck.next:
        lines.append(f"Next load: {wall_clock(truck.next.load.load_start)} for {truck.next.load.site}")
    return "\n".join(f"{line}." for line in lines if line)


def delivered(day: Day, pour: PourProgress) -> str:
    """As in "16 of 30+ m³"."""
    return f"{pour.delivered:g} of {ordered_volume(pour.site)} {day.volume_unit}"


def pour_outlook(pour: PourProgress) -> str:
    """As in "starts 09:00" or "on hold"."""
    site = pour.site
    ends = wall_clock(max((state.load.unload_end for state in pour.loads), default=0))
    if pour.stage == "paused" and site.paused_until:
        return f"paused until {wall_clock(minute(site.paused_until))}"
    if pour.stage == "will call":
        return "will call" if site.follows else f"will call, about {wall_clock(pour.begins)}"
    if pour.stage == "to come" or (pour.stage == "under way" and not pour.delivered):
        return f"starts {wall_clock(pour.begins)}"
    return {"under way": f"ends {ends}", "finished": f"ended {ends}"}.get(pour.stage, pour.stage)


def pour_summary(day: Day, pour: PourProgress) -> str:
    """Say on a line each how far the pour has come, and when its next truck is due."""
    coming = f", {pour.on_the_way:g} on the way" if pour.on_the_way else ""
    text = f"{delivered(day, pour)} delivered{coming}; {pour_outlook(pour)}."
    awaited = (state for state in pour.loads if state.stage < LoadStage.ON_SITE)
    if (first := min(awaited, key=lambda state: state.load.arrive, default=None)) is None:
        return text
    overdue = ", and overdue" if first.is_overdue else ""
    return f"{text}\nNext: truck {first.load.truck}, due on site at {wall_clock(first.load.arrive)}{overdue}."


def day_summary(day: Day, state: DayState) -> str:
    """Sum up a day that is over."""
    served = [pour for pour in state.pours if pour.delivered]
    volume, last_back = round(sum(pour.delivered for pour in served), 3), max(one.load.back for one in state.loads)
    text = f"{volume:,g} {day.volume_unit} went to {counted(len(served), 'order')}"
    text += f", and the last truck was back at {wall_clock(last_back)}."
    if unserved := sum(pour.stage != "finished" for pour in state.pours):
        text += f" Not delivered in full: {counted(unserved, 'order')}."
    if not any(one.stamps for one in state.loads):
        text += " No time was seen, so all this is assumed from the plan."
    return text
