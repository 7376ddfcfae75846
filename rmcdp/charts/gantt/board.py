"""A Gantt chart as data for the board, on which the plan can be dragged. All text in it is plain text."""

from collections.abc import Sequence
from typing import Literal

from rmcdp.charts.gantt.kinds import BarKind
from rmcdp.charts.gantt.model import Bar, Gantt, GanttRow
from rmcdp.charts.gantt.plants import rush_hours
from rmcdp.charts.gantt.sites import site_gantt
from rmcdp.charts.gantt.trucks import truck_gantt
from rmcdp.charts.style import Spec
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.extras import order_label
from rmcdp.dispatch.replanning.pins import Move
from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import Load, Plan
from rmcdp.wording.holds import load_totals

BoardView = Literal["site", "truck", "plant"]
_SHADES = {
    BarKind.REQUEST: "requested",
    BarKind.LATE_START: "waiting",
    BarKind.IDLE: "waiting",
    BarKind.PLANT_STOP: "stop",
    BarKind.SHIFT: "shift",
    BarKind.OVERTIME: "overtime",
}
"""The kinds that lie behind the loads and cannot be dragged, each with its name in board.css."""
_FIXED = {
    BarKind.WILL_CALL: "will-call",
    BarKind.PUMP_MOVES: "pump-moves",
    BarKind.PUMPING: "pumping",
    BarKind.BREAK: "break",
}
"""The kinds that can be pointed at, but not dragged."""
_LEGEND = (("rush", "Rush hour"), ("shift", "Shift"), ("overtime", "Overtime"))
"""The shades that need a name, as they have no hover."""


def board_data(day: Day, plan: Plan, view: BoardView, moves: Sequence[Move] = (), plant: str | None = None) -> Spec:
    """Give the board's rows and bars. `moves` are marked as pinned, and `plant` narrows the bars to one plant.

    A bar with a `move` can be dragged: across the clock in multiples of its `step`, and to a row whose `truck` or
    `plant` is not that of its own row. A bar with no `row` lies behind all rows.
    """
    board = _Board(day, plan, moves)
    if view == "site":
        gantt = site_gantt(day, plan, plant)
        board.add_sites(gantt)
    elif view == "truck":
        gantt = truck_gantt(day, plan, plant, spare=True)
        board.add_trucks(gantt)
    else:
        gantt = site_gantt(day, plan, causes=False)
        board.add_plants(gantt, plant)
    board.bars += (_shade("rush", None, bar) for bar in rush_hours(day))
    kinds = {bar["kind"] for bar in board.bars}
    frame = {"window": gantt.window, "now": gantt.now, "legend": [item for item in _LEGEND if item[0] in kinds]}
    return {"view": view, "rows": board.rows, "bars": board.bars, **frame}


class _Board:
    def __init__(self, day: Day, plan: Plan, moves: Sequence[Move]) -> None:
        self.unit = day.volume_unit
        self.sites = {site.name: site for site in day.sites}
        self.counts = {delivery.site: len(delivery.loads) for delivery in plan.deliveries}
        self.totals = load_totals(day, plan)
        self.steps = {plant.name: plant.step_minutes for plant in day.plants}
        self.pinned = {(move.site, move.number): move for move in moves}
        self.rows: list[Spec] = []
        self.bars: list[Spec] = []

    def add_sites(self, gantt: Gantt) -> None:
        for section in gantt.sections:
            plant = {"plant": section.plant} if section.plant else {}
            for row in section.rows:
                if row.kind == "bay":
                    key = self._add_row(f"bay {section.plant}", row.name, section.shades, kind="bay", **plant)
                    self.bars += (_bar("loading", key, bar, load) for load, bar in _loads(row, BarKind.LOADING).items())
                elif row.kind == "pump":
                    self._add_row(f"pump {row.name}", row.name, row.bars, kind="pump")
                else:
                    self._add_site(row, plant)

    def _add_site(self, row: GanttRow, plant: Spec) -> None:
        label = {"orders": [order._asdict() for order in row.orders], "warning": _warning(row)}
        key = self._add_row(f"site {row.name}", row.name, row.bars, **label, **plant)
        unloadings = _loads(row, BarKind.UNLOADING)
        if len(unloadings) > 1:
            self._add_pour(key, row.name, unloadings, "handle")
        causes = {bar.load: bar.causes for bar in row.bars if bar.causes}
        for load, bar in unloadings.items():
            drawn = self._movable(_bar("load", key, bar, load), load, load.number)
            drawn["about"] += [f"Site waits {cause}" for cause in causes.get(load, ())]
            self.bars.append(drawn | {"text": str(load.number), "lane": bar.lane + 1})

    def add_trucks(self, gantt: Gantt) -> None:
        """Add the trucks' rows. A load's stages are one bar here, as they move together."""
        for row in gantt.rows:
            label = {"truck": row.number, "note": " · ".join(row.details), "kind": "truck"}
            key = self._add_row(f"truck {row.number}", row.name, row.bars, **label)
            for load, stage in _loads(row).items():
                which = f"{load.number}/{self.totals[load.site]}" if load.number else "Rejected:"
                trip = {
                    "start": load.load_start,
                    "end": max(load.back, load.load_start + 1),
                    "text": f"{which} {order_label(self.sites[load.site])}",
                    "unloading": [load.unload_start, load.unload_end],
                }
                self.bars.append(self._movable(_bar("load", key, stage, load) | trip, load, load.number))

    def add_plants(self, gantt: Gantt, only: str | None) -> None:
        """Add one row a plant, with a bar for each order. Other plants stay as places to drop one."""
        for section in gantt.sections:
            if plant := section.plant:
                self._add_row(f"plant {plant}", plant, section.shades, plant=plant, kind="plant")
        for row in gantt.rows:
            unloadings = _loads(row, BarKind.UNLOADING)
            for delivery in row.deliveries:
                if only in (None, plant := delivery.loads[0].plant):
                    bars = {load: unloadings[load] for load in delivery.loads}
                    self._add_pour(f"plant {plant}", order_label(self.sites[delivery.site]), bars, "pour")

    def _add_row(self, key: str, label: str, bars: Sequence[Bar], **fields: object) -> str:
        """Adds the row with those of its bars that cannot be dragged, and returns its key."""
        self.rows.append({"id": key, "label": label, **fields})
        for bar in bars:
            if bar.kind in _SHADES:
                self.bars.append(_shade(_SHADES[bar.kind], key, bar))
            elif bar.kind in _FIXED:
                text = bar.text or (bar.kind.look.label if bar.kind is not BarKind.PUMP_MOVES else "")
                looks = {"text": text, "colour": bar.colour, "about": list(bar.about)}
                self.bars.append(_shade(_FIXED[bar.kind], key, bar) | looks)
        return key

    def _add_pour(self, key: str, name: str, unloadings: dict[Load, Bar], kind: str) -> None:
        """One bar for those of these loads that are still to leave."""
        loads = [load for load in unloadings if not load.dispatched]
        if not loads:
            return
        first, end = loads[0], max(load.unload_end for load in loads)
        plus = "+" if any(self.sites[load.site].plus for load in loads) else ""
        volume = f"{round(sum(load.volume for load in loads), 6):g}{plus} {self.unit}"
        what = "The whole pour" if len(loads) == len(unloadings) else "The rest of the pour"
        pour = {
            "id": f"{kind} {first.site}",
            "end": max(end, first.unload_start + 1),
            "text": name if kind == "pour" else "",
            "about": [name, f"{what}, {volume}", f"{wall_clock(first.unload_start)} to {wall_clock(end)}"],
            "lane": 0,
        }
        self.bars.append(self._movable(_bar(kind, key, unloadings[first], first) | pour, first, None))

    def _movable(self, bar: Spec, load: Load, number: int | None) -> Spec:
        """`number` is the load's, or None for a whole pour."""
        if load.dispatched:
            return bar
        # A pour shows the pin on its first load too, and an order's only load shows that on its plant.
        is_whole = number is None or self.counts[load.site] == 1
        keys = [(load.site, load.number), *([(load.site, None)] if is_whole else [])]
        pins = [self.pinned[key] for key in keys if key in self.pinned]
        bar["about"] += [f"Pinned: {pin.label}" for pin in pins]
        move = {"site": load.site, "number": number, "at": load.unload_start, "step": self.steps[load.plant]}
        return bar | {"move": move, "pins": [pin.number for pin in pins]}


def _loads(row: GanttRow, kind: BarKind | None = None) -> dict[Load, Bar]:
    """One bar for each load in the row: of this kind, or of any."""
    return {bar.load: bar for bar in row.bars if bar.load and kind in (None, bar.kind)}


def _bar(kind: str, row_key: str, bar: Bar, load: Load) -> Spec:
    return {
        "id": f"{kind} {load.site} {load.number or (load.truck, load.load_start)}",
        "kind": kind,
        "row": row_key,
        "start": bar.start,
        "end": max(bar.end, bar.start + 1),
        "text": "",
        "colour": bar.colour,
        "about": list(bar.about),
        "left": load.dispatched,
    }


def _shade(kind: str, row_key: str | None, bar: Bar) -> Spec:
    end = max(bar.end, bar.start + 1)
    return {"id": f"{kind} {row_key} {bar.start} {end}", "kind": kind, "row": row_key, "start": bar.start, "end": end}


def _warning(row: GanttRow) -> str:
    if not row.note or not row.note.is_fault:
        return ""
    return f"waits {row.note.short_text}" if row.deliveries else row.note.short_text
