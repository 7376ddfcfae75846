"""The plan on one clock: each plant's loading bay, and below it a row for each of its sites."""

from collections.abc import Iterator, Mapping

import plotly.graph_objects as go

from rmcdp.analysis.causes.waits import Wait, explain
from rmcdp.charts import gantt_marks as marks
from rmcdp.charts.bars import IDLE, LATE_START, Span, bars, legend_key, load_hovers, stripes
from rmcdp.charts.clock_axis import FULL_HEIGHT, clock_axis, mark_stops
from rmcdp.charts.sections import Section, declined_sites, lanes, sections, window_with
from rmcdp.charts.static import as_html
from rmcdp.charts.style import (
    NEUTRAL,
    STANDING,
    Spec,
    Window,
    escape,
    faded,
    figure_of,
    new_layout,
    row_axis,
    short,
    site_colours,
    site_labels,
    site_numbers,
)
from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.extras import several_plants
from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import Delivery, Load, Plan
from rmcdp.wording.causes import causes_of

_FRAME_PIXELS = 56
_ROW_PIXELS = (13, 52)
_THICKNESS = 0.62
_WAIT_THICKNESS = 0.86
_REJECTED = {"color": faded(NEUTRAL, 0.25), "line": {"color": NEUTRAL, "width": 1.5}}


class _Rows:
    """Where each bay and each site stands on the y axis, and its label."""

    def __init__(self, day: Day, parts: list[Section], declined: list[Site2]) -> None:
        count = sum(len(part.deliveries) for part in parts) + len(declined)
        # Among many thin rows a bay gets two, as it is the busiest.
        self.bay_rows = 2 if count > 15 else 1
        # A chart that is scrolled repeats its clock above each plant.
        repeats_clock, names = count > 35, site_labels(day)
        self.labels: dict[float, str] = {}
        self.bays: list[float] = []
        self.extents: list[Spec] = []
        self.clocks: list[int] = []
        self.sites: dict[str, int] = {}
        self.count = 0
        for part in parts:
            if repeats_clock and self.count:
                self.clocks.append(self.count + 1)
                self.count += 2
            top = self.count - 0.5
            self.bays.append(top + self.bay_rows / 2)
            bay = f"{short(part.plant.name)}: bay" if several_plants(day) else "Loading bay"
            self.labels[self.bays[-1]] = f"<b>{bay}</b>"
            self.count += self.bay_rows
            self._add([delivery.site for delivery in part.deliveries], names)
            self.extents.append({"y0": top, "y1": self.count - 0.5} if len(parts) > 1 else FULL_HEIGHT)
        self.declined_from = self.count - 0.5
        self._add([site.name for site in declined], names)

    def _add(self, sites: list[str], names: Mapping[str, str]) -> None:
        for site in sites:
            self.sites[site], self.labels[self.count] = self.count, names[site]
            self.count += 1

    def dividers(self) -> list[Spec]:
        edges = [extent["y0"] for extent in self.extents[1:]]
        edges += [self.declined_from] if self.declined_from < self.count - 0.5 else []
        line = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "line": {"color": NEUTRAL, "width": 1}}
        return [line | {"y0": edge, "y1": edge} for edge in edges]


def gantt(
    day: Day, plan: Plan, *, window: Window | None = None, height: int = 470, plant: str | None = None
) -> go.Figure:
    """`window` puts several plans on one clock, and `plant` narrows the chart to one.

    `height` is a wish: rows never get too thin to read, nor huge.
    """
    return figure_of(*_specs(day, plan, window, height, plant))


def static_gantt(day: Day, plan: Plan, *, window: Window | None = None, height: int = 470) -> str:
    """The same as HTML, for `static.STYLE`."""
    return as_html(*_specs(day, plan, window, height, None))


def _specs(day: Day, plan: Plan, window: Window | None, height: int, plant: str | None) -> tuple[list[Spec], Spec]:
    parts, declined = sections(day, plan, plant), declined_sites(day, plan, plant)
    deliveries = [delivery for part in parts for delivery in part.deliveries]
    window = window or window_with(plan, declined)
    rows, hovers = _Rows(day, parts, declined), load_hovers(day, plan)
    row_pixels = min(max((height - _FRAME_PIXELS) / max(1, rows.count), _ROW_PIXELS[0]), _ROW_PIXELS[1])
    thin = row_pixels < 18
    waits = [wait for wait in explain(day, plan) if wait.load.site in rows.sites]
    standing = list(_standing(deliveries, rows.sites, hovers))
    rejected = [
        Span(rows.sites[load.site], load.arrive, load.unload_end, _WAIT_THICKNESS, hovers[load])
        for load in plan.rejected
        if load.site in rows.sites
    ]
    traces = [
        bars("Loading", list(_loadings(day, parts, rows, hovers)), showlegend=False),
        bars("Unloading", list(_unloadings(day, deliveries, rows.sites, hovers)), showlegend=False),
        marks.requests(deliveries, declined, rows.sites, thin),
        legend_key("Unloading", NEUTRAL),
        bars("Late start", [_waiting(wait, rows.sites) for wait in waits if wait.is_late_start], LATE_START),
        bars("Idle mid-pour", [_waiting(wait, rows.sites) for wait in waits if not wait.is_late_start], IDLE),
        *([bars("Truck stands", standing, {"color": STANDING})] if standing else []),
        *([bars("Rejected load", rejected, _REJECTED)] if rejected else []),
        *marks.pins(day, deliveries, rows.sites, thin),
        marks.waiting_labels(day, deliveries, declined, rows.sites, window, thin),
        *marks.clocks(rows.clocks, window),
    ]
    layout = new_layout(round(_FRAME_PIXELS + row_pixels * rows.count))
    layout |= {"shapes": [*stripes(rows.count), *rows.dividers()], "uniformtext": {"minsize": 9, "mode": "hide"}}
    row_axis(layout, rows.labels.values(), 11 if thin else 13)
    layout["yaxis"] |= {"range": [rows.count - 0.5, -0.5], "tickvals": list(rows.labels)}
    mark_stops(layout, window, zip((part.plant for part in parts), rows.extents, strict=True))
    clock_axis(layout, day, window)
    return traces, layout


def _loadings(day: Day, parts: list[Section], rows: _Rows, hovers: Mapping[Load, str]) -> Iterator[Span]:
    colours, numbers, thickness = site_colours(day), site_numbers(day), rows.bay_rows * _THICKNESS
    for part, row in zip(parts, rows.bays, strict=True):
        for load in part.loads:
            # A loading that takes no time still shows.
            end = max(load.load_end, load.load_start + 0.5)
            colour, text = (colours[load.site], str(numbers[load.site])) if load.number else (NEUTRAL, "×")
            yield Span(row, load.load_start, end, thickness, hovers[load], colour, text)


def _unloadings(
    day: Day, deliveries: list[Delivery], rows: Mapping[str, int], hovers: Mapping[Load, str]
) -> Iterator[Span]:
    colours = site_colours(day)
    for delivery in deliveries:
        lane_of = lanes(delivery.loads)
        thickness = _THICKNESS / (max(lane_of) + 1)
        for load, lane in zip(delivery.loads, lane_of, strict=True):
            row = rows[load.site] - _THICKNESS / 2 + (lane + 0.5) * thickness
            yield Span(row, load.unload_start, load.unload_end, thickness, hovers[load], colours[load.site])


def _standing(deliveries: list[Delivery], rows: Mapping[str, int], hovers: Mapping[Load, str]) -> Iterator[Span]:
    """Under the row's blocks, as a truck stands while the one before unloads."""
    for load in (load for delivery in deliveries for load in delivery.loads if load.standing_minutes):
        yield Span(rows[load.site] + 0.41, load.arrive, load.unload_start, 0.16, hovers[load])


def _waiting(wait: Wait, rows: Mapping[str, int]) -> Span:
    load = wait.load
    due, begins = load.unload_start - load.waited, "begins" if load.standing_minutes else "arrives"
    what = "late" if wait.is_late_start else f"idle before load {load.number}"
    lines = [
        f"<b>{escape(load.site)}: {load.waited} min {what}</b>",
        f"Due at {wall_clock(due)}, {begins} at {wall_clock(load.unload_start)}",
        *(f"{cause.minutes} min: {escape(cause.text)}" for cause in causes_of([wait])),
    ]
    return Span(rows[load.site], due, load.unload_start, _WAIT_THICKNESS, "<br>".join(lines))
