"""A row for each pump: it sets up, pumps a pour, and moves on."""

from collections.abc import Iterator

from rmcdp.charts.gantt.kinds import BarKind
from rmcdp.charts.gantt.loads import LoadBars
from rmcdp.charts.gantt.model import Bar, GanttRow
from rmcdp.dayfile.day import Day
from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import Plan, PumpVisit


def pump_rows(day: Day, plan: Plan, load_bars: LoadBars, only_at: set[str] | None = None) -> list[GanttRow]:
    """Give the whole day of every pump, or of those that go to one of the orders `only_at`."""
    rows = []
    for pump in day.pumps:
        visits = [visit for visit in plan.pump_visits if visit.pump == pump.name]
        if only_at is None or any(visit.site in only_at for visit in visits):
            bars = tuple(bar for visit in visits for bar in _bars(visit, load_bars))
            rows.append(GanttRow("pump", pump.name, bars, details=tuple(visit.site for visit in visits)))
    return rows


def _bars(visit: PumpVisit, load_bars: LoadBars) -> Iterator[Bar]:
    colour, number = load_bars.colours[visit.site], str(load_bars.numbers[visit.site])
    about = (
        f"{visit.pump} at {visit.site}",
        f"Sets up from {wall_clock(visit.start)}",
        f"Pumps {wall_clock(visit.unload_start)} to {wall_clock(visit.unload_end)}",
        f"Free again at {wall_clock(visit.end)}",
    )
    for start, end in ((visit.start, visit.unload_start), (visit.unload_end, visit.end)):
        if end > start:
            yield Bar(BarKind.PUMP_MOVES, start, end, about, colour=colour)
    yield Bar(BarKind.PUMPING, visit.unload_start, visit.unload_end, about, colour=colour, text=number)
