"""What each paper says, whatever the file format."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import groupby

from rmcdp.model.amounts import exact, plain
from rmcdp.model.clock import DAY_MINUTES, clock, minute, wall_clock
from rmcdp.model.day import Day
from rmcdp.model.faults import counted
from rmcdp.model.plan import Delivery, Load, Plan

USUAL_LEAD_MINUTES = 30
MAX_LEAD_MINUTES = 600
_DAYS_LATER = ("", " the next day", " two days later", " three days later")


@dataclass(frozen=True)
class Time:
    minutes: int


Entry = str | float | Time | None


@dataclass(frozen=True)
class Listing:
    title: str
    headings: tuple[str, ...]
    rows: tuple[tuple[Entry, ...], ...]
    summary: str = ""
    note: str = ""


def shown(entry: Entry) -> str:
    if isinstance(entry, Time):
        return wall_clock(entry.minutes)
    if isinstance(entry, int | float):
        return f"{entry:.10g}"
    return entry or ""


class Papers:
    """The papers of a plan that was found. Drivers are called in `lead_minutes` before their first load."""

    def __init__(self, day: Day, plan: Plan, lead_minutes: int = USUAL_LEAD_MINUTES) -> None:
        self.day, self.plan, self.lead_minutes = day, plan, lead_minutes
        self._notes = {site.name: site.note or "" for site in day.sites}
        self._load_counts = {delivery.site: len(delivery.loads) for delivery in plan.deliveries}
        self._volume = f"Volume ({day.volume_unit})"
        runs = defaultdict(list)
        for load in plan.loads:
            runs[load.truck].append(load)
        self._runs = dict(sorted(runs.items()))

    @property
    def heading(self) -> str:
        now = self.day.now and f"as planned at {wall_clock(minute(self.day.now))}"
        return " · ".join(filter(None, (self.day.name, self.day.date, now))) or "Delivery plan"

    def loading_list(self) -> Listing:
        loads = self.plan.loads
        headings = ("Load at", "Truck", "Site", "Load", self._volume, "On site", "Back", "Note")
        rows = tuple((Time(load.load_start), load.truck, *self._trip(load)) for load in loads)
        summary = f"{counted(len(loads), 'load')}, {self._total(loads)}, {counted(len(self._runs), 'truck')}"
        return Listing("Loading list", headings, rows, summary)

    def call_ins(self) -> Listing:
        headings = ("Truck", "Call in at", "First load", "First site", "Loads", "Last back")
        rows = tuple(
            (truck, self._call_in(run), Time(run[0].load_start), run[0].site, len(run), Time(run[-1].back))
            for truck, run in self._runs.items()
        )
        return Listing("Driver call-in", headings, rows, f"{self.lead_minutes} min before the first load")

    def run_sheets(self) -> list[Listing]:
        headings = ("Load at", "Site", "Load", self._volume, "On site", "Back", "Note")
        return [
            Listing(
                f"Truck {truck}",
                headings,
                tuple((Time(load.load_start), *self._trip(load)) for load in run),
                f"Driver in at {shown(self._call_in(run))}, {counted(len(run), 'load')}, "
                f"last back at {wall_clock(run[-1].back)}",
            )
            for truck, run in self._runs.items()
        ]

    def arrivals(self) -> list[Listing]:
        return [
            Listing(
                delivery.site,
                ("Load", "On site", "Unloaded", "Truck", self._volume),
                tuple(
                    (self._count(load), Time(load.arrive), Time(load.unload_end), load.truck, load.volume)
                    for load in delivery.loads
                ),
                f"{self._total(delivery.loads)}, requested for {wall_clock(delivery.requested)}{_lateness(delivery)}",
                self._notes[delivery.site],
            )
            for delivery in self._deliveries()
        ]

    def messages(self) -> dict[str, str]:
        """By site, short enough for a text message."""
        return {delivery.site: self._message(delivery) for delivery in self._deliveries()}

    def _message(self, delivery: Delivery) -> str:
        by_day = groupby((load.arrive for load in delivery.loads), lambda arrive: arrive // DAY_MINUTES)
        times = ", then ".join(
            ", ".join(clock(arrive % DAY_MINUTES) for arrive in arrivals) + _DAYS_LATER[days]
            for days, arrivals in by_day
        )
        date = f", {self.day.date}" if self.day.date else ""
        loads = f"{counted(len(delivery.loads), 'load')}, arriving at {times}"
        return f"{delivery.site}{date}: {self._total(delivery.loads)} in {loads}."

    def _deliveries(self) -> list[Delivery]:
        return sorted(self.plan.deliveries, key=lambda delivery: delivery.loads[0].arrive)

    def _trip(self, load: Load) -> tuple[Entry, ...]:
        note = "; ".join(filter(None, ("Has left" if load.dispatched else "", self._notes[load.site])))
        return load.site, self._count(load), load.volume, Time(load.arrive), Time(load.back), note

    def _count(self, load: Load) -> str:
        # Not "1/3", which a spreadsheet would take for a date.
        return f"{load.number} of {self._load_counts[load.site]}"

    def _call_in(self, run: list[Load]) -> Time:
        return Time(run[0].load_start - self.lead_minutes)

    def _total(self, loads: tuple[Load, ...]) -> str:
        return f"{shown(plain(sum((exact(load.volume) for load in loads), exact(0))))} {self.day.volume_unit}"


def _lateness(delivery: Delivery) -> str:
    return f", first truck {delivery.delay_minutes} min later" if delivery.delay_minutes > 0 else ""
