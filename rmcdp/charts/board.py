"""The plan as the rows and bars of the board, on which it can be dragged. All text in them is plain text."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count, islice, takewhile
from typing import Literal

from rmcdp.analysis.causes.waits import explain
from rmcdp.charts.bars import load_lines
from rmcdp.charts.sections import Section, declined_sites, lanes, sections, window_with
from rmcdp.charts.style import NEUTRAL, Spec, site_colours, site_numbers
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import present_minute
from rmcdp.dayfile.extras import several_plants, truck_details, truck_name
from rmcdp.dayfile.formats import upgrade
from rmcdp.dispatch.replanning.pins import Move
from rmcdp.model.clock import minute, wall_clock
from rmcdp.model.plan import Delivery, Load, Plan
from rmcdp.wording.causes import causes_of

View = Literal["site", "truck", "plant"]
_IDLE_TRUCKS = 10
"""The most rows for trucks of one size and home that have no load. An unlimited fleet gets one."""


def board_data(day: Day, plan: Plan, view: View, moves: Sequence[Move] = (), plant: str | None = None) -> Spec:
    """`moves` are marked as pinned. `plant` narrows the bars to those of one plant.

    A bar with a `move` can be dragged: across the clock in multiples of its `step`, and to a row whose `truck` or
    `plant` is not that of its own row.
    """
    board = _Board(day, plan, moves, plant)
    {"site": board.by_site, "truck": board.by_truck, "plant": board.by_plant}[view]()
    window = window_with(plan, declined_sites(day, plan, plant))
    return {"view": view, "rows": board.rows, "bars": board.bars, "window": window, "now": present_minute(day)}


class _Board:
    def __init__(self, day: Day, plan: Plan, moves: Sequence[Move], only: str | None) -> None:
        self.day, self.plan, self.only = day, plan, only
        self.colours, self.numbers = site_colours(day), site_numbers(day)
        self.counts = {delivery.site: len(delivery.loads) for delivery in plan.deliveries}
        self.lines = load_lines(day, plan)
        self.steps = {plant.name: plant.step_minutes for plant in upgrade(day).plants}
        self.pinned = {(move.site, move.number): move for move in moves}
        self.rows: list[Spec] = []
        self.bars: list[Spec] = []

    def by_site(self) -> None:
        waits = {wait.load: wait for wait in explain(self.day, self.plan)}
        for part in sections(self.day, self.plan, self.only):
            name = part.plant.name
            bay = self._row(f"bay {name}", f"{name}: bay" if several_plants(self.day) else "Loading bay", plant=name)
            self.rows[-1]["kind"] = "bay"
            self.bars += (self._bar("loading", bay, load, load.load_start, load.load_end) for load in part.loads)
            self._stops(bay, part)
            for delivery in part.deliveries:
                row = self._site_row(delivery.site, _waiting(delivery), delivery.requested, plant=name)
                self.bars += self._pour(row, delivery, "handle") if len(delivery.loads) > 1 else ()
                for load, lane in zip(delivery.loads, lanes(delivery.loads), strict=True):
                    bar = self._load(row, load, load.unload_start, load.unload_end, str(load.number))
                    self.bars.append(bar | {"lane": lane + 1})
                    if load.waited:
                        self._shade("waiting", row, load.unload_start - load.waited, load.unload_start)
                        causes = causes_of([waits[load]])
                        bar["about"] += [f"Site waits {one.minutes} min: {one.text}" for one in causes]
        for site in declined_sites(self.day, self.plan, self.only):
            self._site_row(site.name, "declined", minute(site.requested))

    def by_truck(self) -> None:
        loads = self.plan.all_loads
        working = {load.truck for load in loads if self.only in (None, load.plant)}
        for truck in sorted(working | set(self._other_trucks({load.truck for load in loads}))):
            details = " · ".join(truck_details(self.day, truck))
            self._row(f"truck {truck}", truck_name(self.day, truck), truck=truck, note=details, kind="truck")
        shown = {row["truck"] for row in self.rows}
        for load in (load for load in loads if load.truck in shown):
            text = f"{load.number}/{self.counts[load.site]} {load.site}" if load.number else f"Rejected: {load.site}"
            bar = self._load(f"truck {load.truck}", load, load.load_start, load.back, text)
            self.bars.append(bar | {"unloading": [load.unload_start, load.unload_end]})

    def by_plant(self) -> None:
        for part in sections(self.day, self.plan):
            row = self._row(f"plant {part.plant.name}", part.plant.name, plant=part.plant.name, kind="plant")
            self._stops(row, part)
            if self.only in (None, part.plant.name):
                self.bars += (bar for delivery in part.deliveries for bar in self._pour(row, delivery, "pour"))

    def _other_trucks(self, used: set[int]) -> Iterator[int]:
        """Of the plant that is shown: those that work elsewhere, and some that have no load."""
        idle = Counter[tuple[float, str]]()
        for group in (candidate for candidate in upgrade(self.day).trucks if self.only in (None, candidate.home)):
            yield from filter(group.has, used)
            room = 1 if group.count == "unlimited" else _IDLE_TRUCKS - idle[group.capacity, group.home]
            spare = list(
                islice((number for number in takewhile(group.has, count(group.number)) if number not in used), room)
            )
            idle[group.capacity, group.home] += len(spare) * (group.count != "unlimited")
            yield from spare

    def _row(self, key: str, label: str, **fields: object) -> str:
        self.rows.append({"id": key, "label": label, **fields})
        return key

    def _site_row(self, site: str, warning: str, requested: int, **fields: object) -> str:
        row = self._row(f"site {site}", site, warning=warning, colour=self.colours[site], **fields)
        self.rows[-1]["number"] = self.numbers[site]
        self._shade("requested", row, requested, requested + 1)
        return row

    def _shade(self, kind: str, row: str, start: int, end: int) -> None:
        self.bars.append({"id": f"{kind} {row} {start} {end}", "kind": kind, "row": row, "start": start, "end": end})

    def _stops(self, row: str, part: Section) -> None:
        for stop in dict.fromkeys(part.plant.stops):
            self._shade("stop", row, minute(stop.start), minute(stop.end))

    def _bar(self, kind: str, row: str, load: Load, start: int, end: int, text: str = "") -> Spec:
        return {
            "id": f"{kind} {load.site} {load.number or (load.truck, load.load_start)}",
            "kind": kind,
            "row": row,
            "start": start,
            "end": max(end, start + 1),
            "text": text,
            "colour": self.colours[load.site] if load.number else NEUTRAL,
            "about": list(self.lines[load]),
            "left": load.dispatched,
        }

    def _load(self, row: str, load: Load, start: int, end: int, text: str) -> Spec:
        return self._movable(self._bar("load", row, load, start, end, text), load, load.number)

    def _pour(self, row: str, delivery: Delivery, kind: str) -> list[Spec]:
        """From its first load still to leave."""
        loads = [load for load in delivery.loads if not load.dispatched]
        if not loads:
            return []
        first, end = loads[0], max(load.unload_end for load in loads)
        bar = self._bar(kind, row, first, first.unload_start, end, delivery.site if kind == "pour" else "")
        volume = f"{round(sum(load.volume for load in loads), 6):g} {self.day.volume_unit}"
        what = "The whole pour" if len(loads) == len(delivery.loads) else "The rest of the pour"
        about = [delivery.site, f"{what}, {volume}", f"{wall_clock(first.unload_start)} to {wall_clock(end)}"]
        return [self._movable(bar | {"id": f"{kind} {delivery.site}", "about": about, "lane": 0}, first, None)]

    def _movable(self, bar: Spec, load: Load, number: int | None) -> Spec:
        if load.dispatched:
            return bar
        # A pour shows the pin on its first load too, and an order's only load shows that on its plant.
        is_whole = number is None or self.counts[load.site] == 1
        keys = [(load.site, load.number), *([(load.site, None)] if is_whole else [])]
        pins = [self.pinned[key] for key in keys if key in self.pinned]
        bar["about"] += [f"Pinned: {pin.label}" for pin in pins]
        move = {"site": load.site, "number": number, "at": load.unload_start, "step": self.steps[load.plant]}
        return bar | {"move": move, "pins": [pin.number for pin in pins]}


def _waiting(delivery: Delivery) -> str:
    return f"waits {delivery.waiting_minutes} min" if delivery.waiting_minutes else ""
