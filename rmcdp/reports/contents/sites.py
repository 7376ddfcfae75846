"""The papers for the sites: each pour's arrivals, and a message to send."""

from collections.abc import Callable, Sequence
from itertools import groupby

from rmcdp.dayfile.day import Site2
from rmcdp.dayfile.extras import contact, several_plants
from rmcdp.dayfile.pours import pours_in, requested_minute
from rmcdp.model.clock import DAY_MINUTES, clock, wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.plan import Delivery, Load
from rmcdp.reports.contents.orders import OrderFacts
from rmcdp.reports.listing import ClockTime, Entry, Listing, listing_of
from rmcdp.wording.holds import Hold

_DAYS_LATER = ("", " the next day", " two days later", " three days later")


def arrivals(orders: OrderFacts) -> list[Listing]:
    """Give a slip for each pour, with all its mixes."""
    columns: dict[str, Callable[[Load], Entry]] = {
        "Load": orders.count,
        **orders.columns(lambda load: load.site, "Mix"),
        "On site": lambda load: ClockTime(load.arrive),
        **({"Unloads at": lambda load: ClockTime(load.unload_start)} if orders.plan.standing_minutes else {}),
        "Unloaded": lambda load: ClockTime(load.unload_end),
        "Truck": lambda load: load.truck,
        orders.volume_heading: lambda load: load.volume,
        **({"Plant": lambda load: load.plant} if several_plants(orders.day) else {}),
    }
    slips = []
    for pour in orders.pours():
        first, loads = pour[0], [load for delivery in pour for load in delivery.loads]
        notes = contact(orders.sites[first.site]), first.pump and f"Pump: {first.pump}", orders.pour_note(first.site)
        slips.append(listing_of(first.site, columns, loads, _about(orders, pour), " · ".join(filter(None, notes))))
    return slips


def _about(orders: OrderFacts, pour: Sequence[Delivery]) -> str:
    volumes = (orders.delivered(delivery) + (" so far" if delivery.site in orders.holds else "") for delivery in pour)
    first = pour[0]
    about = f"{', then '.join(volumes)}, requested for {wall_clock(first.requested)}"
    if first.delay_minutes <= 0:
        return about
    return f"{about}, pour starts {first.delay_minutes} min later, at {wall_clock(first.loads[0].unload_start)}"


def messages(orders: OrderFacts) -> dict[str, str]:
    """Write what each pour's site needs to hear, by the pour's first order: the served first, and then the others."""
    deliveries = {delivery.site: delivery for delivery in orders.plan.deliveries}
    served = {pour[0].site: place for place, pour in enumerate(orders.pours())}

    def turn(pour: list[Site2]) -> tuple[int, bool]:
        return served.get(pour[0].name, len(served)), pour[0].name in orders.plan.declined

    texts = {}
    for pour in sorted(pours_in(orders.day), key=turn):
        name = pour[0].name
        if name in orders.plan.declined:
            asked, at = " and ".join(map(orders.ordered, pour)), requested_minute(orders.day, pour[0])
            texts[name] = f"we cannot deliver the {asked} requested for {wall_clock(at)}"
            continue
        sent = ". Then ".join(_loads_text(orders, deliveries[site.name]) for site in pour if site.name in deliveries)
        held = [orders.holds[site.name] for site in pour if site.name in orders.holds]
        subject = f"{sent}. The rest" if sent else "your order"
        texts[name] = f"{subject} {_held_text(held)}" if held else sent
    return {name: text for name, text in texts.items() if text}


def _loads_text(orders: OrderFacts, delivery: Delivery) -> str:
    loads, first = delivery.loads, delivery.loads[0]
    plants = " and ".join(dict.fromkeys(load.plant for load in loads))
    source = f" from {plants}" if several_plants(orders.day) else ""
    text = f"{orders.delivered(delivery)} in {counted(len(loads), 'load')}{source}, arriving at {_arrival_times(loads)}"
    if first.standing_minutes and not delivery.follows:
        return f"{text}. The pour starts at {wall_clock(first.unload_start)}"
    return text


def _held_text(held: Sequence[Hold]) -> str:
    owed = " and ".join(hold.owed_text + (f" ({hold.site.mix})" if hold.site.mix else "") for hold in held)
    if not held[0].is_will_call:
        return f"is on hold, with {owed}"
    return f"is on will-call, with {owed}. Please ring when you are ready"


def _arrival_times(loads: Sequence[Load]) -> str:
    by_day = groupby(sorted(load.arrive for load in loads), lambda arrive: arrive // DAY_MINUTES)
    return ", then ".join(
        ", ".join(clock(arrive % DAY_MINUTES) for arrive in times) + _DAYS_LATER[days] for days, times in by_day
    )
