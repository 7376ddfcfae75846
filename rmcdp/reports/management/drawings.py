"""The report's two charts as coordinates, for its template to draw in SVG. Plotly's would need a 4 MB script."""

from math import floor, log10
from typing import Any

from rmcdp.analysis.sweep import Curve
from rmcdp.charts.style import clock_window, site_colours, tick_minutes
from rmcdp.model.clock import DAY_MINUTES, clock, minute
from rmcdp.model.day import Day
from rmcdp.model.derive import present_minute
from rmcdp.model.plan import Delivery, Plan

_MOST_TICKS = 11
_PLOT = {"left": 56, "right": 690, "top": 22, "bottom": 200}


def gantt_drawing(day: Day, plan: Plan) -> dict[str, Any]:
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
            "bars": [bar(load.arrive, load.unload_end, colour=colours[load.site]) for load in delivery.loads],
            "waits": [
                bar(own.arrive - own.waited, own.arrive, kind="idle" if own.number > 1 else "late") for own in waits
            ],
        }

    step = tick_minutes(last - first, _MOST_TICKS)
    ticks = [at for at in range(0, last, step) if 3 < x(at) < 97]
    now = present_minute(day)
    return {
        "ticks": [{"x": x(at), "clock": clock(at % DAY_MINUTES), "days": at // DAY_MINUTES} for at in ticks],
        "bay": [bar(load.load_start, load.load_end, colour=colours[load.site]) for load in plan.loads],
        "stops": [bar(minute(stop.start), minute(stop.end)) for stop in day.plant.stops],
        "past": None if now is None else bar(first, now),
        "rows": [row(delivery) for delivery in sorted(plan.deliveries, key=lambda delivery: delivery.requested)],
    }


def curve_drawing(curve: Curve) -> dict[str, Any]:
    points, bounds = curve.best, curve.bounds
    highest = max(10, *(point.plan.cost for point in points))
    unit = 10 ** floor(log10(highest / 4))
    step = next(unit * times for times in (1, 2, 5, 10) if highest / (unit * times) <= 5)
    top = -(-highest // step) * step

    def y(cost: int) -> float:
        return round(_PLOT["bottom"] - cost / top * (_PLOT["bottom"] - _PLOT["top"]), 1)

    width = (_PLOT["right"] - _PLOT["left"]) / len(points)
    return {
        **_PLOT,
        "levels": [{"y": y(cost), "label": f"{cost:,}"} for cost in range(0, top + 1, step)],
        "points": [
            {
                "x": round(_PLOT["left"] + (place + 0.5) * width, 1),
                "y": y(point.plan.cost),
                "bound_y": y(bounds.get(point.value, 0)),
                "trucks": point.value,
                "found": point.plan.found,
                "label": f"{point.plan.cost:,}",
            }
            for place, point in enumerate(points)
        ],
    }
