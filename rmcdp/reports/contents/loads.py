"""Tables of loads: the loading lists, and the rows of a run sheet."""

from collections.abc import Callable, Sequence

from rmcdp.dayfile.extras import ordered_volume, several_plants
from rmcdp.dispatch.expected_orders import ExpectedOrder, expected_orders
from rmcdp.model.faults import counted
from rmcdp.model.plan import Load
from rmcdp.reports.contents.orders import OrderFacts, owed_entry
from rmcdp.reports.listing import ClockTime, Entry, Listing, listing_of

WILL_CALL = "will-call"
"""What stands for a load's number in the row of an order that is only expected."""


class LoadTables:
    def __init__(self, orders: OrderFacts) -> None:
        self.orders, self.day, self.plan = orders, orders.day, orders.plan
        self.expected = expected_orders(self.day, self.plan)
        self._last_loads = {delivery.loads[-1] for delivery in self.plan.deliveries}

    def loading_list(self, plant: str = "", *, with_will_calls: bool = True) -> Listing:
        """List the loads of one plant, or of all together. A will-call is a ghost row where it would begin to load."""
        loads = [load for load in self.plan.all_loads if plant in ("", load.plant)]
        title = f"Loading list: {plant}" if plant else "Loading list"
        columns = self.columns("Phone", "Pump", *["Plant"] * bool(plant))
        listing = listing_of(title, columns, loads, self._summary(loads), plant=plant)
        expected = [order for order in self.expected if with_will_calls and plant in ("", order.plant)]
        return listing.with_ghosts(map(self._will_call_row, expected))

    def plants_with_a_list(self) -> list[str]:
        """Name the plants that load or may have to, where there are several."""
        loading = {load.plant for load in self.plan.all_loads} | {order.plant for order in self.expected}
        return [plant.name for plant in self.day.plants if plant.name in loading and several_plants(self.day)]

    def columns(self, *left_out: str) -> dict[str, Callable[[Load], Entry]]:
        orders, plants = self.orders, several_plants(self.day)
        columns: dict[str, Callable[[Load], Entry]] = {
            "Load at": lambda load: ClockTime(load.load_start),
            "Plant": lambda load: load.plant,
            "Truck": lambda load: load.truck,
            "Site": _site_of,
            **orders.columns(_site_of, "Mix"),
            "Load": orders.count,
            orders.volume_heading: lambda load: load.volume,
            "On site": lambda load: ClockTime(load.arrive),
            "Stand (min)": lambda load: load.standing_minutes or None,
            "Back": lambda load: ClockTime(load.back),
            "Back to": lambda load: load.returns_to,
            **orders.columns(_site_of, "Order no.", "Customer", "Phone"),
            "Pump": lambda load: load.pump,
            "Note": self._note,
        }
        wanted = {
            "Plant": plants,
            "Back to": plants,
            "Stand (min)": bool(self.plan.standing_minutes),
            "Pump": bool(self.plan.pump_visits),
        }
        return {name: entry for name, entry in columns.items() if wanted.get(name, True) and name not in left_out}

    def _note(self, load: Load) -> str:
        site, notes = self.orders.sites[load.site], ["Has left"] * load.dispatched
        if site.plus and load in self._last_loads and site.name not in self.orders.holds:
            notes.append(f"Ordered as {ordered_volume(site)} {self.day.volume_unit}: another load may follow")
        return "; ".join(filter(None, (*notes, self.orders.note(load.site))))

    def _will_call_row(self, order: ExpectedOrder) -> dict[str, Entry]:
        site, hold = order.site, self.orders.holds[order.site.name]
        return self.orders.cells(site.name) | {
            "Load at": ClockTime(order.load_start),
            "Plant": order.plant,
            "Load": WILL_CALL,
            self.orders.volume_heading: owed_entry(hold),
            "On site": ClockTime(order.unload_start),
            "Note": "; ".join(filter(None, ("Do not load until the customer rings", site.note))),
        }

    def _summary(self, loads: Sequence[Load]) -> str:
        good, trucks = [load for load in loads if load.number], len({load.truck for load in loads})
        rejected = f", {len(loads) - len(good)} more rejected" if len(good) < len(loads) else ""
        return f"{counted(len(good), 'load')}, {self.orders.total(good)}, {counted(trucks, 'truck')}{rejected}"


def _site_of(load: Load) -> str:
    return load.site
