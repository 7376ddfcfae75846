"""Orders on hold or on will-call and what they are still owed, so that a pour that was stopped never looks complete."""

from dataclasses import dataclass
from math import ceil

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.derive import load_sizes
from rmcdp.dayfile.extras import ordered_volume
from rmcdp.dayfile.pours import unsent_orders
from rmcdp.dispatch.expected_orders import volume_owed, will_call_orders
from rmcdp.model.amounts import as_number, exact
from rmcdp.model.plan import Plan


@dataclass(frozen=True)
class Hold:
    site: Site2
    sent: float
    """The volume that has left, without rejected loads."""
    owed: float
    unit: str
    is_will_call: bool = False

    @property
    def state(self) -> str:
        return "Will-call" if self.is_will_call else "On hold"

    @property
    def owed_text(self) -> str:
        """As in "20 of 50 m³ still owed", or "30+ m³ expected" for a will-call that has had nothing."""
        if self.is_will_call and not self.sent:
            return f"{ordered_volume(self.site)} {self.unit} expected"
        return f"{self.owed:.10g} of {ordered_volume(self.site)} {self.unit} still owed"

    @property
    def text(self) -> str:
        """As in "On hold: 20 of 50 m³ still owed"."""
        return f"{self.state}: {self.owed_text}"


def holds(day: Day, plan: Plan) -> dict[str, Hold]:
    """Give the orders that get no further loads and have not had all their concrete, by site."""
    loads = {delivery.site: delivery.loads for delivery in plan.deliveries}
    unsent, will_calls = unsent_orders(day), will_call_orders(day)
    held = {}
    for site in day.sites:
        if site.name in unsent and (owed := volume_owed(site, loads.get(site.name, ()))) > 0:
            sent = exact(site.demand) - owed
            held[site.name] = Hold(site, as_number(sent), as_number(owed), day.volume_unit, site.name in will_calls)
    return held


def load_totals(day: Day, plan: Plan) -> dict[str, str]:
    """Give the "5" of "load 3 of 5", by site. It counts the loads that an order on hold is still owed.

    It is the least, as in "5+", where the order is a "30+" or the number depends on which trucks will come.
    """
    held, totals = holds(day, plan), {}
    with_plus = {site.name for site in day.sites if site.plus}
    for delivery in plan.deliveries:
        to_come = [0]
        if hold := held.get(delivery.site):
            to_come = [ceil(exact(hold.owed) / exact(size)) for size in load_sizes(day, hold.site)]
        may_be_more = delivery.site in with_plus or max(to_come) > min(to_come)
        totals[delivery.site] = f"{len(delivery.loads) + min(to_come)}{'+' if may_be_more else ''}"
    return totals
