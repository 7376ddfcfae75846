"""The report's charts as coordinates, for its template to draw in SVG. Plotly's would need a 4 MB script."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain
from math import ceil, floor, log10
from typing import Any

from rmcdp.analysis.compare import Gain
from rmcdp.analysis.fleet.advice import fleet_costs
from rmcdp.analysis.money import Rates
from rmcdp.analysis.what_if.sweep import Curve
from rmcdp.charts.gantt.kinds import BarKind
from rmcdp.charts.gantt.layout import Box, boxes_of, by_kind, end_of_past, in_window, ticks
from rmcdp.charts.gantt.model import Bar, Gantt
from rmcdp.charts.gantt.sites import site_gantt
from rmcdp.charts.gantt.trucks import truck_gantt
from rmcdp.charts.style import clock_window, widened
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.extras import has_driver_hours, several_plants
from rmcdp.model.clock import DAY_MINUTES, clock
from rmcdp.model.plan import Plan
from rmcdp.wording.fleet.curve_scale import CurveScale

_MOST_TICKS = 11
_PLOT = {"left": 56, "right": 690, "top": 18, "bottom": 130}
_MOST_SITES = 8
_ON_A_SHIFT = (BarKind.TRUCK_UNLOADS, BarKind.SHIFT, BarKind.OVERTIME, BarKind.BREAK)


def waiting_drawing(gain: Gain) -> list[dict[str, Any]]:
    """Draw the sites that wait longest. Widths are percents."""
    sites = [site for site in gain.sites if max(site.minutes)][:_MOST_SITES]
    return [
        {
            "site": site.site,
            "widths": [round(100 * minutes / max(sites[0].minutes), 1) for minutes in site.minutes],
            "label": " → ".join(
                f"{delivery.waiting_minutes:,}" if delivery else "–" for delivery in (site.before, site.after)
            ),
        }
        for site in sites
    ]


def gantt_drawings(day: Day, plan: Plan) -> list[dict[str, Any]]:
    """Make a drawing for each plant with pours, one of the pumps, and one of the drivers' shifts, all on one clock."""
    if not plan.loads:
        return []
    whole, drawings = site_gantt(day, plan, causes=False), []
    drawn = [bar for row in whole.rows for bar in row.bars if bar.kind is not BarKind.REQUEST]
    window = widened(clock_window(plan), (time for bar in drawn for time in (bar.start, bar.end)))
    for plant in day.plants:
        gantt = site_gantt(day, plan, plant.name, causes=False)
        if len(gantt.sections[0].rows) > 1:
            title = f"The day at {plant.name}" if several_plants(day) else "The day"
            drawings.append(_gantt_drawing(title, replace(gantt, window=window)))
    if pumps := tuple(section for section in whole.sections if section.rows[0].kind == "pump"):
        drawings.append(_gantt_drawing("The pumps", replace(whole, sections=pumps, window=window)))
    if has_driver_hours(day):
        drawings.append(_gantt_drawing("The drivers' shifts", replace(_shifts(day, plan), window=window)))
    return drawings


def _shifts(day: Day, plan: Plan) -> Gantt:
    """The trucks' chart with each load's unloading alone, which is all that a thin row on paper has room for."""
    gantt = truck_gantt(day, plan)
    [section] = gantt.sections
    rows = (replace(row, bars=tuple(bar for bar in row.bars if bar.kind in _ON_A_SHIFT)) for row in section.rows)
    return replace(gantt, sections=(replace(section, rows=tuple(rows)),))


def _gantt_drawing(title: str, gantt: Gantt) -> dict[str, Any]:
    """Draws the chart's first section. Positions are percents, and a page can end between any two rows."""
    first, last = gantt.window
    section, past_until = gantt.sections[0], end_of_past(gantt)

    def x(at: float) -> float:
        return round(100 * (min(max(at, first), last) - first) / (last - first), 2)

    def shapes(boxes: Iterable[Box]) -> list[dict[str, Any]]:
        return [
            {
                "kind": kind,
                "colour": box.bar.colour,
                "x": x(box.bar.start),
                "width": round(x(box.bar.end) - x(box.bar.start), 2),
                "y": round(100 * (box.middle - box.thickness / 2), 1),
                "height": round(100 * box.thickness, 1),
            }
            for kind, group in by_kind(boxes).items()
            for box in group
        ]

    def on_paper(bars: Iterable[Bar]) -> list[Box]:
        return list(boxes_of((bar for bar in bars if bar.kind is not BarKind.PIN), middle=0.5))

    shades = on_paper(in_window(section.shades, gantt.window))
    rows = [on_paper(row.bars) for row in section.rows]
    times = [at for at in ticks(gantt.window, _MOST_TICKS) if 3 < x(at) < 97]
    return {
        "title": title,
        "kind": section.rows[-1].kind,
        "ticks": [{"x": x(at), "clock": clock(at % DAY_MINUTES), "days": at // DAY_MINUTES} for at in times],
        "legend": [kind for kind in by_kind(chain(shades, *rows)) if kind.look.in_legend],
        "shades": shapes(shades),
        "past": None if past_until is None else x(past_until),
        "rows": [{"row": row, "shapes": shapes(boxes)} for row, boxes in zip(section.rows, rows, strict=True)],
    }


def curve_drawing(curve: Curve, rates: Rates) -> dict[str, Any]:
    """Draw the fleet curve, in money where there are rates, as the answer above it is."""
    points, costs = curve.best, fleet_costs(curve, rates)
    scale, plans = CurveScale(curve), {point.value: point.plan for point in points if point.plan.found}
    values = {value: scale.height(plan) for value, plan in plans.items()}
    labels = {value: scale.label(plan) for value, plan in plans.items()}
    for cost in costs:
        values[cost.trucks], labels[cost.trucks] = round(cost.bill.total), f"{round(cost.bill.total):,}"
    highest = max([4 if scale.is_percent else 10, *values.values()])
    unit = 10 ** floor(log10(highest / 4))
    step = next(unit * times for times in (1, 2, 5, 10) if highest / (unit * times) <= 5)
    top = ceil(highest / step) * step

    def y(cost: float) -> float:
        return round(_PLOT["bottom"] - cost / top * (_PLOT["bottom"] - _PLOT["top"]), 1)

    width, bounds = (_PLOT["right"] - _PLOT["left"]) / len(points), {} if costs else scale.bounds
    suffix = "%" if scale.is_percent and not costs else ""
    return {
        **_PLOT,
        "title": f"Cost of the day ({rates.currency or 'at your rates'})" if costs else scale.title,
        "has_bounds": bool(bounds),
        "labels_are_waiting": scale.is_percent and not costs,
        "today": curve.slider.today(curve.day),
        "levels": [{"y": y(cost), "label": f"{cost:,}{suffix}"} for cost in range(0, top + 1, step)],
        "points": [
            {
                "x": round(_PLOT["left"] + (place + 0.5) * width, 1),
                "y": y(values.get(point.value, 0)),
                "bound_y": y(bounds.get(point.value, 0)),
                "trucks": point.value,
                "found": point.plan.found,
                "label": labels.get(point.value, ""),
            }
            for place, point in enumerate(points)
        ],
    }
