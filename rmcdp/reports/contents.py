"""What each paper says, whatever the file format."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import datetime
from itertools import groupby

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.extras import several_plants, several_sizes, truck_details, truck_name
from rmcdp.dayfile.format_1 import ONLY_PLANT
from rmcdp.dayfile.pours import requested_minute
from rmcdp.model.amounts import as_number, exact
from rmcdp.model.clock import DAY_MINUTES, clock, minute, wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.plan import Delivery, Load, Plan
from rmcdp.reports.listing import ClockTime, Entry, Listing, listing_of, shown
from rmcdp.wording.holds import Hold, holds, load_totals

USUAL_LEAD_MINUTES = 30
MAX_LEAD_MINUTES = 600
_DAYS_LATER = ("", " the next day", " two days later", " three days later")


class Papers:
    """The papers of a plan that was found. Drivers are called in `lead_minutes` before they are first needed.

    Columns for plants, truck sizes, names and standing are there only where the day has such things.
    `made` is when the plan was made, on this computer's clock, if that is known.
    """

    def __init__(
        self, day: Day, plan: Plan, lead_minutes: int = USUAL_LEAD_MINUTES, made: datetime | None = None
    ) -> None:
        self.day, self.plan, self.lead_minutes = day, plan, lead_minutes
        self.made = f"{made:%Y-%m-%d %H:%M}" if made else ""
        self.holds = holds(day, plan)
        self._plants = several_plants(day)
        self._notes = {site.name: site.note or "" for site in day.sites}
        self._load_totals = load_totals(day, plan)
        self._volume = f"Volume ({day.volume_unit})"
        self._stands = bool(plan.standing_minutes)
        runs = defaultdict(list)
        for load in plan.all_loads:
            runs[load.truck].append(load)
        self._runs = dict(sorted(runs.items()))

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

    def loading_list(self) -> Listing:
        """List the loads of all plants together."""
        loads = self.plan.all_loads
        return listing_of("Loading list", self._load_columns(), loads, self._summary(loads))

    def loading_lists(self) -> list[Listing]:
        """Give a list for each plant that loads."""
        if not self._plants or not self.plan.all_loads:
            return [self.loading_list()]
        columns, loads = self._load_columns("Plant"), self.plan.all_loads
        by_plant = {plant.name: [load for load in loads if load.plant == plant.name] for plant in self.day.plants}
        return [
            listing_of(f"Loading list: {plant}", columns, of_the_plant, self._summary(of_the_plant), plant=plant)
            for plant, of_the_plant in by_plant.items()
            if of_the_plant
        ]

    def call_ins(self) -> Listing:
        groups = {truck: self.day.group_of(truck) for truck in self._runs}
        names = {truck: ", ".join(filter(None, (group.name, group.driver))) for truck, group in groups.items() if group}
        columns: dict[str, Callable[[list[Load]], Entry]] = {
            "Truck": lambda run: run[0].truck,
            "Call in at": self._call_in,
            "Name": lambda run: names.get(run[0].truck),
            f"Size ({self.day.volume_unit})": lambda run: group.capacity if (group := groups[run[0].truck]) else None,
            "Home": lambda run: group.home if (group := groups[run[0].truck]) else None,
            "First load": lambda run: ClockTime(run[0].load_start),
            "Loads at": lambda run: run[0].plant,
            "First site": lambda run: run[0].site,
            "Loads": len,
            "Last back": lambda run: ClockTime(run[-1].back),
        }
        drives = any(run[0].transfer_minutes for run in self._runs.values())
        wanted = {
            "Name": any(names.values()),
            "Size": several_sizes(self.day),
            "Home": self._plants,
            "Loads at": drives,
        }
        columns = {name: entry for name, entry in columns.items() if wanted.get(name.partition(" (")[0], True)}
        summary = f"{self.lead_minutes} min before the first load{', or before the drive to its plant' * drives}"
        return listing_of("Driver call-in", columns, self._runs.values(), summary)

    def run_sheets(self) -> list[Listing]:
        columns = self._load_columns("Truck")
        return [
            listing_of(self._truck_title(truck), columns, run, self._run_summary(run), self._empty_drives(run))
            for truck, run in self._runs.items()
        ]

    def arrivals(self) -> list[Listing]:
        columns: dict[str, Callable[[Load], Entry]] = {
            "Load": self._count,
            "On site": lambda load: ClockTime(load.arrive),
            **({"Unloads at": lambda load: ClockTime(load.unload_start)} if self._stands else {}),
            "Unloaded": lambda load: ClockTime(load.unload_end),
            "Truck": lambda load: load.truck,
            self._volume: lambda load: load.volume,
            **({"Plant": lambda load: load.plant} if self._plants else {}),
        }
        return [
            listing_of(delivery.site, columns, delivery.loads, self._about(delivery), self._site_note(delivery.site))
            for delivery in self._deliveries()
        ]

    def _about(self, delivery: Delivery) -> str:
        volume = self._total(delivery.loads) + (" so far" if delivery.site in self.holds else "")
        return f"{volume}, requested for {wall_clock(delivery.requested)}{_lateness(delivery)}"

    def declined(self) -> Listing:
        """It has no rows where every order is served."""
        columns: dict[str, Callable[[Site2], Entry]] = {
            "Site": lambda site: site.name,
            self._volume: lambda site: site.demand,
            "Requested": lambda site: ClockTime(requested_minute(self.day, site)),
            "Note": lambda site: site.note,
        }
        sites = self._declined_sites()
        return listing_of("Declined orders", columns, sites, f"{counted(len(sites), 'order')} with no delivery")

    def on_hold(self) -> Listing:
        """It has no rows where no order on hold is owed anything."""
        unit = self.day.volume_unit
        columns: dict[str, Callable[[Hold], Entry]] = {
            "Site": lambda hold: hold.site.name,
            f"Ordered ({unit})": lambda hold: hold.site.demand,
            f"Sent ({unit})": lambda hold: hold.sent,
            f"Still owed ({unit})": lambda hold: hold.owed,
            "Requested": lambda hold: ClockTime(requested_minute(self.day, hold.site)),
            "Note": lambda hold: hold.site.note,
        }
        summary = f"{counted(len(self.holds), 'order')} with nothing more planned until released"
        return listing_of("Orders on hold", columns, self.holds.values(), summary)

    def messages(self) -> dict[str, str]:
        """Write a message to each site, short enough to be sent as a text."""
        date = f", {self.day.date}" if self.day.date else ""
        texts = {delivery.site: self._message(delivery) for delivery in self._deliveries()}
        for name, hold in self.holds.items():
            so_far = f"{texts[name]}. The rest" if name in texts else "your order"
            texts[name] = f"{so_far} is on hold, with {hold.owed_text}"
        for site in self._declined_sites():
            wanted = wall_clock(requested_minute(self.day, site))
            asked = f"{shown(site.demand)} {self.day.volume_unit} requested for {wanted}"
            texts[site.name] = f"we cannot deliver the {asked}"
        stamp = f" {self.stamp}." if self.made else ""
        return {site: f"{site}{date}: {text}.{stamp}" for site, text in texts.items()}

    def _message(self, delivery: Delivery) -> str:
        loads, first = delivery.loads, delivery.loads[0]
        source = f" from {' and '.join(dict.fromkeys(load.plant for load in loads))}" if self._plants else ""
        start = f". The pour starts at {wall_clock(first.unload_start)}" if first.standing_minutes else ""
        return f"{self._total(loads)} in {counted(len(loads), 'load')}{source}, arriving at {_arrivals(loads)}{start}"

    def _site_note(self, site: str) -> str:
        hold = self.holds.get(site)
        return "; ".join(filter(None, (f"On hold, {hold.owed_text}" if hold else "", self._notes[site])))

    def _declined_sites(self) -> list[Site2]:
        return [site for site in self.day.sites if site.name in self.plan.declined]

    def _deliveries(self) -> list[Delivery]:
        return sorted(self.plan.deliveries, key=lambda delivery: delivery.loads[0].arrive)

    def _load_columns(self, but: str = "") -> dict[str, Callable[[Load], Entry]]:
        columns: dict[str, Callable[[Load], Entry]] = {
            "Load at": lambda load: ClockTime(load.load_start),
            "Plant": lambda load: load.plant,
            "Truck": lambda load: load.truck,
            "Site": lambda load: load.site,
            "Load": self._count,
            self._volume: lambda load: load.volume,
            "On site": lambda load: ClockTime(load.arrive),
            "Stand (min)": lambda load: load.standing_minutes or None,
            "Back": lambda load: ClockTime(load.back),
            "Back to": lambda load: load.returns_to,
            "Note": lambda load: "; ".join(filter(None, ("Has left" * load.dispatched, self._site_note(load.site)))),
        }
        wanted = {"Plant": self._plants, "Back to": self._plants, "Stand (min)": self._stands, but: False}
        return {name: entry for name, entry in columns.items() if wanted.get(name, True)}

    def _count(self, load: Load) -> str:
        # Not "1/3", which a spreadsheet would take for a date.
        return f"{load.number} of {self._load_totals[load.site]}" if load.number else "rejected"

    def _call_in(self, run: list[Load]) -> ClockTime:
        return ClockTime(run[0].load_start - run[0].transfer_minutes - self.lead_minutes)

    def _truck_title(self, truck: int) -> str:
        group = self.day.group_of(truck)
        driver = [group.driver] if group and group.driver else []
        return " · ".join([truck_name(self.day, truck), *driver, *truck_details(self.day, truck)])

    def _run_summary(self, run: list[Load]) -> str:
        loads = counted(len(run), "load")
        return f"Driver in at {shown(self._call_in(run))}, {loads}, last back at {wall_clock(run[-1].back)}"

    def _empty_drives(self, run: list[Load]) -> str:
        return " ".join(
            f"Leave empty for {load.plant} by {wall_clock(load.load_start - load.transfer_minutes)}."
            for load in run
            if load.transfer_minutes
        )

    def _summary(self, loads: Sequence[Load]) -> str:
        good, trucks = [load for load in loads if load.number], len({load.truck for load in loads})
        rejected = f", {len(loads) - len(good)} more rejected" if len(good) < len(loads) else ""
        return f"{counted(len(good), 'load')}, {self._total(good)}, {counted(trucks, 'truck')}{rejected}"

    def _total(self, loads: Sequence[Load]) -> str:
        return f"{shown(as_number(sum((exact(load.volume) for load in loads), exact(0))))} {self.day.volume_unit}"


def _arrivals(loads: Sequence[Load]) -> str:
    by_day = groupby(sorted(load.arrive for load in loads), lambda arrive: arrive // DAY_MINUTES)
    return ", then ".join(
        ", ".join(clock(arrive % DAY_MINUTES) for arrive in arrivals) + _DAYS_LATER[days] for days, arrivals in by_day
    )


def _lateness(delivery: Delivery) -> str:
    if delivery.delay_minutes <= 0:
        return ""
    return f", pour starts {delivery.delay_minutes} min later, at {wall_clock(delivery.loads[0].unload_start)}"
