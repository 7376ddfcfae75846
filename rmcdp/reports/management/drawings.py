"""The report's charts as coordinates, for its template to draw in SVG. Plotly's would need a 4 MB script."""

from math import floor, log10
from typing import Any

from rmcdp.analysis.compare import Gain
from rmcdp.analysis.fleet.advice import fleet_costs
from rmcdp.analysis.money import Rates
from rmcdp.analysis.what_if.sweep import Curve
from rmcdp.charts.style import clock_window, site_colours, tick_minutes
from rmcdp.dayfile.day import Day, Plant2
from rmcdp.dayfile.derive import present_minute
from rmcdp.dayfile.formats import upgrade
from rmcdp.model.clock import DAY_MINUTES, clock, minute
from rmcdp.model.plan import Delivery, Plan

_MOST_TICKS = 11
_PLOT = {"left": 56, "right": 690, "top": 18, "bottom": 130}
_MOST_SITES = 8


def waiting_drawing(gain: Gain) -> list[dict[str, Any]]:
    """The sites that wait longest. Widths are percents."""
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
    """One for each plant that loads, all on one clock."""
    loading = {load.plant for load in plan.loads}
    return [_gantt_drawing(day, plan, plant) for plant in upgrade(day).plants if plant.name in loading]


def _gantt_drawing(day: Day, plan: Plan, plant: Plant2) -> dict[str, Any]:
    """Positions are percents of the width. Each row is drawn alone, so that a page can end between any two."""
    first, last = clock_window(plan)
    colours = site_colours(day)

    def x(at: int) -> float:
        return round(100 * (min(max(at, first), last) - first) / (last - first), 2)

    def bar(start: int, end: int, **looks: str) -> dict[str, Any]:
        return {"x": x(start), "width": round(x(end) - x(start), 2), **looks}

    def row(delivery: Delivery) -> dict[str, Any]:
        waits = (load for load in delivery.loads if load.waited)
        return {
            "delivery": delivery,
            "requested": x(delivery.requested),
            "bars": [bar(load.unload_start, load.unload_end, colour=colours[load.site]) for load in delivery.loads],
            "waits": [
                bar(load.unload_start - load.waited, load.unload_start, kind="idle" if load.number > 1 else "late")
                for load in waits
            ],
        }

    step = tick_minutes(last - first, _MOST_TICKS)
    ticks = [at for at in range(0, last, step) if 3 < x(at) < 97]
    now, loads = present_minute(day), [load for load in plan.loads if load.plant == plant.name]
    served = (delivery for delivery in plan.deliveries if any(load.plant == plant.name for load in delivery.loads))
    return {
        "title": plant.name if len(upgrade(day).plants) > 1 else None,
        "ticks": [{"x": x(at), "clock": clock(at % DAY_MINUTES), "days": at // DAY_MINUTES} for at in ticks],
        "bay": [bar(load.load_start, load.load_end, colour=colours[load.site]) for load in loads],
        "stops": [bar(minute(stop.start), minute(stop.end)) for stop in plant.stops],
        "past": None if now is None else bar(first, now),
        "rows": [row(delivery) for delivery in sorted(served, key=lambda delivery: delivery.requested)],
    }


def curve_drawing(curve: Curve, rates: Rates) -> dict[str, Any]:
    """In money where there are rates, as the answer above it is."""
    points, costs = curve.best, fleet_costs(curve, rates)
    values = {point.value: point.plan.cost for point in points if point.plan.found}
    values |= {cost.trucks: round(cost.bill.total) for cost in costs}
    highest = max([10, *values.values()])
    unit = 10 ** floor(log10(highest / 4))
    step = next(unit * times for times in (1, 2, 5, 10) if highest / (unit * times) <= 5)
    top = -(-highest // step) * step

    def y(cost: int) -> float:
        return round(_PLOT["bottom"] - cost / top * (_PLOT["bottom"] - _PLOT["top"]), 1)

    width, bounds = (_PLOT["right"] - _PLOT["left"]) / len(points), curve.bounds
    return {
        **_PLOT,
        "currency": f"Cost of the day ({rates.currency or 'at your rates'})" if costs else None,
        "today": curve.slider.today(curve.day),
        "levels": [{"y": y(cost), "label": f"{cost:,}"} for cost in range(0, top + 1, step)],
        "points": [
            {
                "x": round(_PLOT["left"] + (place + 0.5) * width, 1),
                "y": y(values.get(point.value, 0)),
                "bound_y": y(bounds.get(point.value, 0)),
                "trucks": point.value,
                "found": point.plan.found,
                "label": f"{values.get(point.value, 0):,}",
            }
            for place, point in enumerate(points)
        ],
    }
