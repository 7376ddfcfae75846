"""A load's bars, with the colour and the details that they have on every row."""

from rmcdp.charts.gantt.kinds import BarKind
from rmcdp.charts.gantt.model import Bar
from rmcdp.charts.style import NEUTRAL, site_colours, site_numbers
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.extras import contact, order_label, ordered_volume, several_plants, truck_name
from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import Load, Plan
from rmcdp.wording.holds import holds, load_totals


class LoadBars:
    """Makes bars for the loads of one plan."""

    def __init__(self, day: Day, plan: Plan) -> None:
        self.colours, self.numbers = site_colours(day), site_numbers(day)
        self._unit, self._several_plants = day.volume_unit, several_plants(day)
        self._totals, self._holds = load_totals(day, plan), holds(day, plan)
        trucks = {load.truck for load in plan.all_loads}
        self._trucks = {truck: truck_name(day, truck).replace("Truck", "truck", 1) for truck in trucks}
        self.sites = {site.name: site for site in day.sites}
        self._details: dict[Load, tuple[str, ...]] = {}

    def bar(self, kind: BarKind, load: Load, start: int, end: int, *, numbered: bool = False, lane: int = 0) -> Bar:
        """Make one bar. A `numbered` one carries its order's number, so that colour is not the only sign."""
        colour, mark = (self.colours[load.site], str(self.numbers[load.site])) if load.number else (NEUTRAL, "×")
        about = self._details.get(load)
        if about is None:
            about = self._details[load] = self._lines(load)
        return Bar(kind, start, end, about, load, colour, mark if numbered else "", lane)

    def _lines(self, load: Load) -> tuple[str, ...]:
        which = f"Load {load.number} of {self._totals[load.site]}" if load.number else "Rejected load"
        has_left = " (has left)" if load.dispatched else ""
        plant, back_to = (f", {load.plant}", f", {load.returns_to}") if self._several_plants else ("", "")
        site = self.sites[load.site]
        lines = [order_label(site), f"{which}, {load.volume:g} {self._unit}, {self._trucks[load.truck]}{has_left}"]
        if load.transfer_minutes:
            lines.append(f"Drives {load.transfer_minutes} min empty to {load.plant}")
        lines.append(f"Loads at {wall_clock(load.load_start)}{plant}")
        lines.append(f"On site {wall_clock(load.arrive)} to {wall_clock(load.unload_end)}")
        if load.standing_minutes:
            lines.append(f"Stands {load.standing_minutes} min, until {wall_clock(load.unload_start)}")
        lines.append(f"Back at {wall_clock(load.back)}{back_to}")
        if hold := self._holds.get(load.site):
            lines.append(hold.text)
        if site.plus:
            lines.append(f"Ordered: {ordered_volume(site)} {self._unit}")
        if load.pump:
            lines.append(f"Pump: {load.pump}")
        return (*lines, *filter(None, [contact(site)]))
