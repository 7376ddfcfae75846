"""The plan by site: each plant's loading bay, and below it a row for each of its orders."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from rmcdp.analysis.causes.waits import explain
from rmcdp.charts.gantt.kinds import BarKind
from rmcdp.charts.gantt.loads import LoadBars
from rmcdp.charts.gantt.model import Bar, Gantt, GanttRow, Note, Section
from rmcdp.charts.gantt.plants import declined_sites, serves, stops
from rmcdp.charts.style import Window, clock_window, rounded_window
from rmcdp.dayfile.day import Day, Plant2, Site2
from rmcdp.dayfile.derive import present_minute
from rmcdp.dayfile.extras import several_plants
from rmcdp.dayfile.pours import requested_minute
from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import Delivery, Load, Plan
from rmcdp.wording.causes import causes_of

MOST_MINUTES_EXPLAINED = 10_000
"""Every minute of waiting is traced to its cause. With more than these, the chart would wait for that too long."""


@lru_cache(maxsize=4)
def site_gantt(day: Day, plan: Plan, plant: str | None = None, *, causes: bool = True) -> Gantt:
    """Build the chart of all plants, or of one. With `causes`, each wait says why.

    An order from several plants stands under that of its first load; in one plant's chart, under any of them.
    Declined orders come last, in a section with no plant.
    """
    rows = _Rows(day, plan, causes=causes and plan.waiting_minutes <= MOST_MINUTES_EXPLAINED)
    deliveries = sorted(plan.deliveries, key=lambda delivery: delivery.requested)
    all_loads, sections = plan.all_loads, []
    for shown in _plants_shown(day, all_loads, plant):
        loads = [load for load in all_loads if load.plant == shown.name]
        if plant is None:
            served = [delivery for delivery in deliveries if delivery.loads[0].plant == shown.name]
        else:
            sites = {load.site for load in loads}
            served = [delivery for delivery in deliveries if delivery.site in sites]
        sections.append(Section((rows.bay(shown, loads), *map(rows.served, served)), stops(shown), shown.name))
    if declined := declined_sites(day, plan, plant):
        sections.append(Section(tuple(map(rows.declined, declined))))
    return Gantt(tuple(sections), _window(day, plan, declined), present_minute(day))


def _plants_shown(day: Day, loads: Sequence[Load], only: str | None) -> list[Plant2]:
    """A plant that can serve no order, such as a depot, is left out."""
    if only or not several_plants(day):
        return [plant for plant in day.plants if only in (None, plant.name)]
    loading = {load.plant for load in loads}
    return [
        plant for plant in day.plants if plant.name in loading or any(serves(plant.name, site) for site in day.sites)
    ]


def _window(day: Day, plan: Plan, declined: Sequence[Site2]) -> Window:
    """The plan's stretch of the clock, widened to the requests of these orders."""
    times = [requested_minute(day, site) for site in declined]
    if not times:
        return clock_window(plan)
    first, last = rounded_window(min(times), max(times) + 60)
    of_the_plan = clock_window(plan) if plan.all_loads else (first, last)
    return min(first, of_the_plan[0]), max(last, of_the_plan[1])


class _Rows:
    def __init__(self, day: Day, plan: Plan, *, causes: bool) -> None:
        self.day, self.rejected, self.loads = day, plan.rejected, LoadBars(day, plan)
        self.pinned = {(pin.site, pin.number) for pin in day.pins}
        self.waits = {wait.load: wait for wait in explain(day, plan)} if causes else {}

    def bay(self, plant: Plant2, loads: Sequence[Load]) -> GanttRow:
        bars = (self.loads.bar(BarKind.LOADING, load, load.load_start, load.load_end, numbered=True) for load in loads)
        return GanttRow("bay", f"{plant.name}: bay" if several_plants(self.day) else "Loading bay", tuple(bars))

    def served(self, delivery: Delivery) -> GanttRow:
        # A marker's hover would win over that of a short late start beneath it.
        request = _request(delivery.site, delivery.requested, explained=not delivery.delay_minutes)
        return self._site(delivery.site, [request, *self._pour(delivery)], _waiting_note(delivery), delivery)

    def declined(self, site: Site2) -> GanttRow:
        note = Note(f"declined, {site.demand:g} {self.day.volume_unit}", "declined")
        return self._site(site.name, [_request(site.name, requested_minute(self.day, site), explained=True)], note)

    def _site(self, name: str, bars: Sequence[Bar], note: Note | None, delivery: Delivery | None = None) -> GanttRow:
        rejected = (
            self.loads.bar(BarKind.REJECTED, load, load.arrive, load.unload_end)
            for load in self.rejected
            if load.site == name
        )
        number, colour = self.loads.numbers[name], self.loads.colours[name]
        return GanttRow("site", name, (*bars, *rejected), number, colour, note=note, delivery=delivery)

    def _pour(self, delivery: Delivery) -> Iterator[Bar]:
        for load, lane in zip(delivery.loads, _lanes(delivery.loads), strict=True):
            yield self.loads.bar(BarKind.UNLOADING, load, load.unload_start, load.unload_end, lane=lane)
            if load.waited:
                yield self._wait(load)
            if load.standing_minutes:
                yield self.loads.bar(BarKind.STANDING_AT_SITE, load, load.arrive, load.unload_start)
            if (load.site, load.number) in self.pinned:
                yield Bar(BarKind.PIN, load.unload_start, load.unload_end, load=load)

    def _wait(self, load: Load) -> Bar:
        is_first, due = load.number == 1, load.unload_start - load.waited
        what = "late" if is_first else f"idle before load {load.number}"
        begins = "begins" if load.standing_minutes else "arrives"
        about = (
            f"{load.site}: {load.waited} min {what}",
            f"Due at {wall_clock(due)}, {begins} at {wall_clock(load.unload_start)}",
        )
        found = causes_of([self.waits[load]]) if self.waits else []
        causes = tuple(f"{cause.minutes} min: {cause.text}" for cause in found)
        return Bar(BarKind.LATE_START if is_first else BarKind.IDLE, due, load.unload_start, about, load, causes=causes)


def _request(site: str, at: int, *, explained: bool) -> Bar:
    return Bar(BarKind.REQUEST, at, at, (site, f"Requested for {wall_clock(at)}") if explained else ())


def _waiting_note(delivery: Delivery) -> Note | None:
    if not delivery.waiting_minutes:
        return None
    parts = ((delivery.delay_minutes, "late"), (delivery.idle_minutes, "idle"))
    text = ", ".join(f"{minutes} min {what}" for minutes, what in parts if minutes)
    return Note(text, f"{delivery.waiting_minutes} min")


def _lanes(loads: Sequence[Load]) -> Iterator[int]:
    """Trucks that discharge at the same time stand side by side."""
    free_from: dict[int, int] = {}
    for load in loads:
        lane = next((lane for lane, since in free_from.items() if since <= load.unload_start), len(free_from))
        free_from[lane] = load.unload_end
        yield lane
