"""The plan by site: each plant's loading bay, below it a row for each of its pours, and then the pumps."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace
from functools import lru_cache

from rmcdp.analysis.causes.waits import explain
from rmcdp.charts.gantt.kinds import BarKind
from rmcdp.charts.gantt.loads import LoadBars
from rmcdp.charts.gantt.model import Bar, Gantt, GanttRow, Note, Section
from rmcdp.charts.gantt.plants import declined_sites, rush_hours, serves, stops
from rmcdp.charts.gantt.pumps import pump_rows
from rmcdp.charts.style import Window, clock_window, order_marks, rounded_window, widened
from rmcdp.dayfile.day import Day, Plant2, Site2
from rmcdp.dayfile.derive import present_minute
from rmcdp.dayfile.extras import contact, order_label, ordered_volume, several_plants
from rmcdp.dayfile.pours import pours_in, requested_minute
from rmcdp.dispatch.expected_orders import ExpectedOrder, expected_orders
from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import Delivery, Load, Plan
from rmcdp.wording.causes import causes_of
from rmcdp.wording.holds import holds

MOST_MINUTES_EXPLAINED = 10_000
"""Every minute of waiting is traced to its cause. With more than these, the chart would wait for that too long."""

_Pour = Sequence[Site2]


@lru_cache(maxsize=4)
def site_gantt(day: Day, plan: Plan, plant: str | None = None, *, causes: bool = True) -> Gantt:
    """Build the chart of all plants, or of one. With `causes`, each wait says why.

    A pour from several plants stands under that of its first load; in one plant's chart, under any of them.
    Pumps, and then declined orders, come last, in sections with no plant.
    """
    rows = _Rows(day, plan, causes=causes and plan.waiting_minutes <= MOST_MINUTES_EXPLAINED)
    pours = sorted(pours_in(day), key=lambda pour: requested_minute(day, pour[0]))
    plants_of_pours = [rows.plants_of(pour)[: None if plant else 1] for pour in pours]
    all_loads, rush, sections = plan.all_loads, rush_hours(day), []
    for shown in _plants_shown(day, {name for names in plants_of_pours for name in names}, all_loads, plant):
        bay = rows.bay(shown, [load for load in all_loads if load.plant == shown.name])
        served = (rows.pour(pour) for pour, plants in zip(pours, plants_of_pours, strict=True) if shown.name in plants)
        sections.append(Section((bay, *served), (*stops(shown), *rush), shown.name))
    sites_shown = {row.name for section in sections for row in section.rows} if plant else None
    if pumps := pump_rows(day, plan, rows.loads, sites_shown):
        sections.append(Section(tuple(pumps), rush))
    declined = declined_sites(day, plan, plant)
    declined_names = {site.name for site in declined}
    if declined_pours := [pour for pour in pours if pour[0].name in declined_names]:
        sections.append(Section(tuple(map(rows.declined, declined_pours))))
    return Gantt(tuple(sections), _window(day, plan, declined), present_minute(day))


def with_risks_noted(gantt: Gantt, sites: Set[str]) -> Gantt:
    """Note beside the pours of these sites that they are at risk."""

    def noted(row: GanttRow) -> GanttRow:
        if row.kind != "site" or sites.isdisjoint(delivery.site for delivery in row.deliveries):
            return row
        texts = (f"{row.note.text}, ", f"{row.note.short_text}, ") if row.note else ("", "")
        return replace(row, note=Note(f"{texts[0]}at risk", f"{texts[1]}at risk"))

    sections = (replace(section, rows=tuple(map(noted, section.rows))) for section in gantt.sections)
    return replace(gantt, sections=tuple(sections)) if sites else gantt


def _plants_shown(day: Day, with_pours: set[str], loads: Sequence[Load], only: str | None) -> list[Plant2]:
    """A plant that can serve no order, such as a depot, is left out."""
    if only or not several_plants(day):
        return [plant for plant in day.plants if only in (None, plant.name)]
    in_use = with_pours | {load.plant for load in loads}
    return [plant for plant in day.plants if plant.name in in_use or any(serves(plant, site) for site in day.sites)]


def _window(day: Day, plan: Plan, declined: Sequence[Site2]) -> Window:
    """The plan's stretch of the clock, widened to its pumps, to the will-calls and to the requests of these orders."""
    unserved = [(order.unload_start, order.unload_end) for order in expected_orders(day, plan)]
    unserved += [(at, at + 60) for at in (requested_minute(day, site) for site in declined)]
    windows = [rounded_window(*times) for times in unserved]
    if plan.all_loads or not windows:
        windows.append(clock_window(plan))
    window = min(first for first, _ in windows), max(last for _, last in windows)
    return widened(window, (time for visit in plan.pump_visits for time in (visit.start, visit.end)))


class _Rows:
    def __init__(self, day: Day, plan: Plan, *, causes: bool) -> None:
        self.day, self.rejected, self.loads = day, plan.rejected, LoadBars(day, plan)
        self.deliveries = {delivery.site: delivery for delivery in plan.deliveries}
        self.expected = {order.site.name: order for order in expected_orders(day, plan)}
        self.holds, self.marks = holds(day, plan), order_marks(day)
        self.pinned = {(pin.site, pin.number) for pin in day.pins}
        self.waits = {wait.load: wait for wait in explain(day, plan)} if causes else {}

    def plants_of(self, pour: _Pour) -> list[str]:
        """Lists the plant of each of the pour's loads in turn, and then those that its will-calls would come from."""
        loading = [load.plant for delivery in self._deliveries(pour) for load in delivery.loads]
        return loading + [order.plant for order in self._expected(pour)]

    def _deliveries(self, pour: _Pour) -> tuple[Delivery, ...]:
        return tuple(self.deliveries[site.name] for site in pour if site.name in self.deliveries)

    def _expected(self, pour: _Pour) -> list[ExpectedOrder]:
        return [self.expected[site.name] for site in pour if site.name in self.expected]

    def bay(self, plant: Plant2, loads: Sequence[Load]) -> GanttRow:
        bars = (self.loads.bar(BarKind.LOADING, load, load.load_start, load.load_end, numbered=True) for load in loads)
        return GanttRow("bay", f"{plant.name}: bay" if several_plants(self.day) else "Loading bay", tuple(bars))

    def pour(self, pour: _Pour) -> GanttRow:
        deliveries, expected = self._deliveries(pour), self._expected(pour)
        # A marker's hover would win over that of a short late start beneath it.
        bars = [self._request(pour, explained=not any(delivery.delay_minutes for delivery in deliveries))]
        for delivery in deliveries:
            bars += self._order_bars(delivery, numbered=len(pour) > 1)
        bars += map(self._ghost, expected)
        note = _waiting_note(deliveries)
        if expected and not deliveries:
            note = Note(f"will-call, {self._volumes([order.site for order in expected])}", "will-call", is_fault=False)
        shown = [site for site in pour if site.name in self.deliveries or site.name in self.expected]
        return self._row(pour[0].name, shown, bars, note)

    def declined(self, pour: _Pour) -> GanttRow:
        note = Note(f"declined, {self._volumes(pour)}", "declined")
        return self._row(pour[0].name, pour, [self._request(pour, explained=True)], note)

    def _volumes(self, sites: _Pour) -> str:
        return f"{' and '.join(map(ordered_volume, sites))} {self.day.volume_unit}"

    def _row(self, name: str, sites: _Pour, bars: Sequence[Bar], note: Note | None) -> GanttRow:
        marks = {site.name: self.marks[site.name] for site in sites}
        rejected = (
            self.loads.bar(BarKind.REJECTED, load, load.arrive, load.unload_end)
            for load in self.rejected
            if load.site in marks
        )
        orders, deliveries = tuple(marks.values()), self._deliveries(sites)
        return GanttRow("site", name, (*bars, *rejected), orders=orders, note=note, deliveries=deliveries)

    def _request(self, pour: _Pour, *, explained: bool) -> Bar:
        at = requested_minute(self.day, pour[0])
        return Bar(BarKind.REQUEST, at, at, (pour[0].name, f"Requested for {wall_clock(at)}") if explained else ())

    def _ghost(self, order: ExpectedOrder) -> Bar:
        site = order.site
        times = f"About {wall_clock(order.unload_start)} to {wall_clock(order.unload_end)}, if the customer rings"
        about = order_label(site), self.holds[site.name].text, times, *filter(None, [contact(site)])
        return Bar(BarKind.WILL_CALL, order.unload_start, order.unload_end, about, colour=self.marks[site.name].colour)

    def _order_bars(self, delivery: Delivery, *, numbered: bool) -> Iterator[Bar]:
        for load, lane in zip(delivery.loads, _lanes(delivery.loads), strict=True):
            times = load.unload_start, load.unload_end
            yield self.loads.bar(BarKind.UNLOADING, load, *times, numbered=numbered, lane=lane)
            if load.waited:
                yield self._wait(load, is_first=load.number == 1 and not delivery.follows)
            if load.standing_minutes:
                yield self.loads.bar(BarKind.STANDING_AT_SITE, load, load.arrive, load.unload_start)
            if (load.site, load.number) in self.pinned:
                yield Bar(BarKind.PIN, *times, load=load)

    def _wait(self, load: Load, *, is_first: bool) -> Bar:
        due = load.unload_start - load.waited
        what = "late" if is_first else f"idle before load {load.number}"
        begins = "begins" if load.standing_minutes else "arrives"
        about = (
            f"{order_label(self.loads.sites[load.site])}: {load.waited} min {what}",
            f"Due at {wall_clock(due)}, {begins} at {wall_clock(load.unload_start)}",
        )
        found = causes_of([self.waits[load]]) if self.waits else []
        causes = tuple(f"{cause.minutes} min: {cause.text}" for cause in found)
        return Bar(BarKind.LATE_START if is_first else BarKind.IDLE, due, load.unload_start, about, load, causes=causes)


def _waiting_note(deliveries: Sequence[Delivery]) -> Note | None:
    late = sum(delivery.delay_minutes for delivery in deliveries)
    idle = sum(delivery.idle_minutes for delivery in deliveries)
    if not late + idle:
        return None
    text = ", ".join(f"{minutes} min {what}" for minutes, what in ((late, "late"), (idle, "idle")) if minutes)
    return Note(text, f"{late + idle} min")


def _lanes(loads: Sequence[Load]) -> Iterator[int]:
    """Trucks that discharge at the same time stand side by side."""
    free_from: dict[int, int] = {}
    for load in loads:
        lane = next((lane for lane, since in free_from.items() if since <= load.unload_start), len(free_from))
        free_from[lane] = load.unload_end
        yield lane
