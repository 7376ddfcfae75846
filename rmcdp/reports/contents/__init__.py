"""What each paper says, whatever the file format."""

from collections.abc import Callable
from datetime import datetime

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.format_1 import ONLY_PLANT
from rmcdp.dayfile.pours import requested_minute
from rmcdp.dayfile.spelling import without_number
from rmcdp.model.clock import minute, wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.reports.contents import pumps, sites
from rmcdp.reports.contents.drivers import DriverPapers
from rmcdp.reports.contents.loads import LoadTables
from rmcdp.reports.contents.orders import OrderFacts, ordered_entry, owed_entry
from rmcdp.reports.listing import ClockTime, Entry, Listing, listing_of
from rmcdp.wording.holds import Hold

USUAL_LEAD_MINUTES = 30
MAX_LEAD_MINUTES = 600


class Papers:
    """The papers of a plan that was found. Drivers are called in `lead_minutes` before they are first needed.

    Columns for plants, mixes, pumps, hours and the like are there only where the day has such things.
    `made` is when the plan was made, on this computer's clock, if that is known.
    """

    def __init__(
        self, day: Day, plan: Plan, lead_minutes: int = USUAL_LEAD_MINUTES, made: datetime | None = None
    ) -> None:
        self.day, self.plan, self.lead_minutes = day, plan, lead_minutes
        self.made = f"{made:%Y-%m-%d %H:%M}" if made else ""
        self.orders = OrderFacts(day, plan)
        self.holds = self.orders.holds
        self._loads = LoadTables(self.orders)
        self._drivers = DriverPapers(self._loads, lead_minutes)

    @property
    def heading(self) -> str:
        now = self.day.now and f"as planned at {wall_clock(minute(self.day.now))}"
        return " · ".join(filter(None, (self.day.name, self.day.date, now))) or "Delivery plan"

    @property
    def stamp(self) -> str:
        """The words by which the newer of two printouts is known."""
        return f"Plan made {self.made}" if self.made else f"Printed {datetime.now():%Y-%m-%d %H:%M}"

    @property
    def plant_names(self) -> str:
        """All the day's plants. It is empty for a single plant that was never given a name."""
        names = ", ".join(plant.name for plant in self.day.plants)
        return "" if names == ONLY_PLANT else names

    def loading_list(self, *, with_will_calls: bool = True) -> Listing:
        """List the loads of all plants together."""
        return self._loads.loading_list(with_will_calls=with_will_calls)

    def loading_lists(self) -> list[Listing]:
        """Give a list for each plant that loads."""
        return [self._loads.loading_list(plant) for plant in self._loads.plants_with_a_list() or [""]]

    def call_ins(self) -> Listing:
        return self._drivers.call_ins()

    def call_in_message(self) -> str:
        return self._drivers.message()

    def run_sheets(self) -> list[Listing]:
        """Give a sheet for each truck that has a load, in the order of `call_ins`."""
        return self._drivers.run_sheets()

    def pump_sheets(self) -> list[Listing]:
        return pumps.pump_sheets(self._loads)

    def arrivals(self) -> list[Listing]:
        return sites.arrivals(self.orders)

    def messages(self) -> dict[str, str]:
        """Write a message to each pour's site, short enough to be sent as a text."""
        date = f", {self.day.date}" if self.day.date else ""
        stamp = f" {self.stamp}." if self.made else ""
        return {
            site: f"{without_number(site)}{date}: {text}.{stamp}" for site, text in sites.messages(self.orders).items()
        }

    def unserved(self) -> list[Listing]:
        """Give those of the lists of will-calls, held orders and declined orders that have rows."""
        return [listing for listing in (self.will_calls(), self.on_hold(), self.declined()) if listing.rows]

    def declined(self) -> Listing:
        columns: dict[str, Callable[[Site2], Entry]] = {
            "Site": lambda site: site.name,
            self.orders.volume_heading: ordered_entry,
            "Requested": lambda site: ClockTime(requested_minute(self.day, site)),
            **self.orders.columns(lambda site: site.name),
            "Note": lambda site: site.note,
        }
        declined = [site for site in self.day.sites if site.name in self.plan.declined]
        return listing_of("Declined orders", columns, declined, f"{counted(len(declined), 'order')} with no delivery")

    def on_hold(self) -> Listing:
        held = [hold for hold in self.holds.values() if not hold.is_will_call]
        return self._waiting_orders("Orders on hold", held, "with nothing more planned until released")

    def will_calls(self) -> Listing:
        expected = [hold for hold in self.holds.values() if hold.is_will_call]
        return self._waiting_orders("Will-calls", expected, "with nothing more planned until the customer rings")

    def _waiting_orders(self, title: str, held: list[Hold], state: str) -> Listing:
        unit = self.day.volume_unit
        columns: dict[str, Callable[[Hold], Entry]] = {
            "Site": lambda hold: hold.site.name,
            f"Ordered ({unit})": lambda hold: ordered_entry(hold.site),
            f"Sent ({unit})": lambda hold: hold.sent,
            f"Still owed ({unit})": owed_entry,
            "Requested": lambda hold: ClockTime(requested_minute(self.day, hold.site)),
            **self.orders.columns(lambda hold: hold.site.name),
            **({"Pump": lambda hold: " or ".join(hold.site.pumps)} if any(hold.site.pumps for hold in held) else {}),
            "Note": lambda hold: hold.site.note,
        }
        return listing_of(title, columns, held, f"{counted(len(held), 'order')} {state}")
