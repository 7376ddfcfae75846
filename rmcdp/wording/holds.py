"""Orders on hold and what they are still owed, so that a pour that was stopped never looks complete."""

from dataclasses import dataclass
from math import ceil

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.derive import load_sizes
from rmcdp.model.amounts import as_number, exact
from rmcdp.model.plan import Plan


@dataclass(frozen=True)
class Hold:
    site: Site2
    sent: float
    """The volume that has left, without rejected loads."""
    owed: float
    unit: str

    @property
    def owed_text(self) -> str:
        """As in "20 of 50 m³ still owed"."""
        return f"{self.owed:.10g} of {self.site.demand:.10g} {self.unit} still owed"


def holds(day: Day, plan: Plan) -> dict[str, Hold]:
    """Give the orders on hold that have not had all their concrete, by site."""
    loads = {delivery.site: delivery.loads for delivery in plan.deliveries}
    held = {}
    for site in day.sites:
        if site.on_hold:
            sent = sum((exact(load.volume) for load in loads.get(site.name, ())), exact(0))
            owed = exact(site.demand) - sent
            if owed > 0:
                held[site.name] = Hold(site, as_number(sent), as_number(owed), day.volume_unit)
    return held


def load_totals(day: Day, plan: Plan) -> dict[str, str]:
    """Give the "5" of "load 3 of 5", by site. It counts the loads that an order on hold is still owed.

    Where their number depends on which trucks will bring them, it is the least, as in "5+".
    """
    held, totals = holds(day, plan), {}
    for delivery in plan.deliveries:
        total = str(len(delivery.loads))
        if hold := held.get(delivery.site):
            to_come = [ceil(exact(hold.owed) / exact(size)) for size in load_sizes(day, hold.site)]
            total = f"{len(delivery.loads) + min(to_come)}{'+' if max(to_come) > min(to_come) else ''}"
        totals[delivery.site] = total
    return totals
