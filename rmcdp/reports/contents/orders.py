"""What the papers say of an order beside its name: its mix, number, customer, phone and note."""

from collections.abc import Callable, Sequence

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.extras import ordered_volume
from rmcdp.dayfile.pours import pours_in
from rmcdp.model.amounts import as_number, exact
from rmcdp.model.plan import Delivery, Load, Plan
from rmcdp.reports.listing import Entry, Item, shown
from rmcdp.wording.holds import Hold, holds, load_totals

_FIELDS = {"Mix": "mix", "Order no.": "reference", "Customer": "customer", "Phone": "phone"}
ORDER_HEADINGS = tuple(_FIELDS)


class OrderFacts:
    """The orders of one plan, by name."""

    def __init__(self, day: Day, plan: Plan) -> None:
        self.day, self.plan = day, plan
        self._pours = {site.name: pour for pour in pours_in(day) for site in pour}
        self.sites = {site.name: _with_contact_of(self._pours[site.name][0], site) for site in day.sites}
        self.holds = holds(day, plan)
        self.volume_heading = f"Volume ({day.volume_unit})"
        self._load_totals = load_totals(day, plan)
        self._given = {heading for heading, field in _FIELDS.items() if any(getattr(site, field) for site in day.sites)}

    def columns(self, name_of: Callable[[Item], str], *headings: str) -> dict[str, Callable[[Item], Entry]]:
        """Give those of these columns that some order of the day fills. With no headings, all are wanted."""

        def column(field: str) -> Callable[[Item], Entry]:
            return lambda item: getattr(self.sites[name_of(item)], field)

        return {heading: column(_FIELDS[heading]) for heading in headings or _FIELDS if heading in self._given}

    def cells(self, name: str) -> dict[str, Entry]:
        """Give the order's name and its entries under `ORDER_HEADINGS`, for a row that is no load."""
        return {"Site": name} | {heading: getattr(self.sites[name], field) for heading, field in _FIELDS.items()}

    def pours(self) -> list[list[Delivery]]:
        """List the deliveries of each pour that gets any, by its first truck's arrival."""
        deliveries = {delivery.site: delivery for delivery in self.plan.deliveries}
        pours = ([deliveries[site.name] for site in pour if site.name in deliveries] for pour in pours_in(self.day))
        return sorted(filter(None, pours), key=lambda pour: pour[0].loads[0].arrive)

    def count(self, load: Load) -> str:
        # Not "1/3", which a spreadsheet would take for a date.
        return f"{load.number} of {self._load_totals[load.site]}" if load.number else "rejected"

    def note(self, name: str) -> str:
        """Give the order's own note, after what it is still owed if it is held."""
        hold = self.holds.get(name)
        owed = f"{hold.state}, {hold.owed_text}" if hold else None
        return "; ".join(filter(None, (owed, self.sites[name].note)))

    def borrowed_note(self, name: str) -> str:
        """Give the note of the pour's first order if this one has none. It often says where the gate is."""
        return "" if self.sites[name].note else self._pours[name][0].note or ""

    def pour_note(self, name: str) -> str:
        """Give the notes of all the orders of this order's pour, each once."""
        notes = (self.note(site.name) for site in self._pours[name])
        return " · ".join(dict.fromkeys(filter(None, notes)))

    def total(self, loads: Sequence[Load], plus: bool = False) -> str:
        """Add up the loads' volumes, as in "30 m³", or "30+ m³" with `plus`."""
        volume = as_number(sum((exact(load.volume) for load in loads), exact(0)))
        return f"{shown(volume)}{'+' if plus else ''} {self.day.volume_unit}"

    def delivered(self, delivery: Delivery) -> str:
        """Say what the order gets, as in "30+ m³ of C25". One that is held gets no further load, and has no plus."""
        site = self.sites[delivery.site]
        return _with_mix(self.total(delivery.loads, site.plus and site.name not in self.holds), site)

    def ordered(self, site: Site2) -> str:
        """Say what was ordered, as in "30+ m³ of C25"."""
        return _with_mix(f"{ordered_volume(site)} {self.day.volume_unit}", site)


def _with_contact_of(first: Site2, site: Site2) -> Site2:
    """The customer and the phone are often typed only on a pour's first order, but every driver needs them."""
    if site is first:
        return site
    return site.model_copy(update={"customer": site.customer or first.customer, "phone": site.phone or first.phone})


def _with_mix(volume: str, site: Site2) -> str:
    return f"{volume} of {site.mix}" if site.mix else volume


def owed_entry(hold: Hold) -> Entry:
    """Give what an order is still owed for a cell, with its plus if it has one."""
    return f"{shown(hold.owed)}+" if hold.site.plus else hold.owed


def ordered_entry(site: Site2) -> Entry:
    """Give the order's volume for a cell: a number, or a text such as "30+"."""
    return ordered_volume(site) if site.plus else site.demand
