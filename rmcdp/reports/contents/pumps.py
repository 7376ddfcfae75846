"""A sheet for each pump's operator."""

from collections.abc import Callable

from rmcdp.dayfile.day import PumpRecord
from rmcdp.dayfile.pours import pour_with
from rmcdp.dispatch.expected_orders import ExpectedOrder
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.plan import PumpVisit
from rmcdp.reports.contents.loads import WILL_CALL, LoadTables
from rmcdp.reports.listing import ClockTime, Entry, Listing, listing_of
from rmcdp.wording.measure import listed


def pump_sheets(loads: LoadTables) -> list[Listing]:
    """List each pump's pours in turn. A will-call that may need the pump is a ghost row."""
    orders = loads.orders
    pours = {pour[0].site: pour for pour in orders.pours()}

    def concrete(visit: PumpVisit) -> str:
        return ", then ".join(map(orders.delivered, pours[visit.site]))

    columns: dict[str, Callable[[PumpVisit], Entry]] = {
        "Set up at": lambda visit: ClockTime(visit.start),
        "Site": lambda visit: visit.site,
        "Concrete": concrete,
        "Loads": lambda visit: sum(len(delivery.loads) for delivery in pours[visit.site]),
        "Starts": lambda visit: ClockTime(visit.unload_start),
        "Ends": lambda visit: ClockTime(visit.unload_end),
        "Free at": lambda visit: ClockTime(visit.end),
        **orders.columns(lambda visit: visit.site, "Order no.", "Customer", "Phone"),
        "Note": lambda visit: orders.pour_note(visit.site),
    }
    sheets = []
    for pump in loads.day.pumps:
        visits = [visit for visit in loads.plan.pump_visits if visit.pump == pump.name]
        sheet = listing_of(pump.name, columns, visits, _summary(visits))
        will_calls = [order for order in loads.expected if pump.name in order.site.pumps and not order.site.follows]
        ghosts = (_will_call_row(loads, order, pump) for order in will_calls if order.site.name not in pours)
        sheets.append(sheet.with_ghosts(ghosts))
    return [sheet for sheet in sheets if sheet.rows]


def _summary(visits: list[PumpVisit]) -> str:
    if not visits:
        return "No firm pours"
    return f"{counted(len(visits), 'pour')}, from {wall_clock(visits[0].start)} to {wall_clock(visits[-1].end)}"


def _will_call_row(loads: LoadTables, order: ExpectedOrder, pump: PumpRecord) -> dict[str, Entry]:
    site, orders = order.site, loads.orders
    others = [name for name in site.pumps if name != pump.name]
    shared = f", and {listed(others)} could take it too" if others else ""
    return orders.cells(site.name) | {
        "Set up at": ClockTime(order.unload_start - pump.set_up_minutes),
        "Concrete": ", then ".join(map(orders.ordered, pour_with(loads.day, site.name))),
        "Loads": WILL_CALL,
        "Starts": ClockTime(order.unload_start),
        "Note": "; ".join(filter(None, (f"Only if the customer rings{shared}", site.note))),
    }
