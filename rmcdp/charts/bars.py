"""Spans of time as bars. Many go into one trace: a trace for each would take seconds to build and draw."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from rmcdp.charts.style import BAND, WAITING, Spec, escape, faded
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.extras import several_plants, truck_name
from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import Load, Plan
from rmcdp.wording.holds import holds, load_totals

# Only waiting is hatched, so it stands out for those who see no red.
LATE_START = {
    "color": WAITING,
    "pattern": {"shape": "x", "fgcolor": "#8f1512", "bgcolor": WAITING, "fgopacity": 0.7, "size": 7, "solidity": 0.3},
}
IDLE = {
    "color": WAITING,
    "pattern": {"shape": "/", "fgcolor": WAITING, "bgcolor": faded(WAITING, 0.3), "size": 5, "solidity": 0.55},
    "line": {"color": WAITING, "width": 1},
}


class Span(NamedTuple):
    row: float
    start: int
    end: float
    thickness: float
    hover: str
    colour: str = WAITING
    text: str = ""


def bars(name: str, spans: Sequence[Span], marker: Spec | None = None, **options: Any) -> Spec:
    # Among very many bars, the outlines would be all that shows.
    outline = {"color": "rgba(255,255,255,0.55)", "width": 0.7 if len(spans) < 200 else 0.2}
    trace: Spec = {
        "type": "bar",
        "name": name,
        "orientation": "h",
        "y": [span.row for span in spans],
        "base": [span.start for span in spans],
        "x": [span.end - span.start for span in spans],
        "width": [span.thickness for span in spans],
        "hovertext": [span.hover for span in spans],
        "hoverinfo": "text",
        "marker": marker or {"color": [span.colour for span in spans], "line": outline},
    }
    if any(span.text for span in spans):
        trace |= {
            "text": [span.text for span in spans],
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            "textfont": {"color": "#ffffff", "size": 11},
        }
    return trace | options


def points(name: str, x: Sequence[float | None], y: Sequence[float | None], mode: str, **options: Any) -> Spec:
    return {"type": "scatter", "name": name, "x": list(x), "y": list(y), "mode": mode, "hoverinfo": "skip"} | options


def legend_key(name: str, colour: str, thickness: int = 10) -> Spec:
    """For bars that take their sites' colours, which would put the first site's in the legend."""
    return points(name, [None], [None], "lines", line={"color": colour, "width": thickness})


def stripes(rows: int, top: float = -0.5) -> list[Spec]:
    """Every other row shaded, to lead the eye from a name to its bars."""
    path = "".join(f"M0,{row - 0.5 if row else top}H1V{row + 0.5}H0Z" for row in range(0, rows, 2))
    return [{"type": "path", "path": path, "xref": "paper", "fillcolor": BAND, "line": {"width": 0}, "layer": "below"}]


def load_lines(day: Day, plan: Plan) -> dict[Load, list[str]]:
    """Each load's details as plain text, its site first."""
    loads, plants = plan.all_loads, several_plants(day)
    counts, held = load_totals(day, plan), holds(day, plan)
    trucks = {truck: truck_name(day, truck).replace("T", "t", 1) for truck in {load.truck for load in loads}}
    lines = {load: _lines(load, counts.get(load.site), day.volume_unit, trucks[load.truck], plants) for load in loads}
    for load in loads:
        if hold := held.get(load.site):
            lines[load].append(f"On hold: {hold.owed_text}")
    return lines


def _lines(load: Load, of: str | None, unit: str, truck: str, plants: bool) -> list[str]:
    which = f"Load {load.number} of {of}" if load.number else "Rejected load"
    lines = [
        load.site,
        f"{which}, {load.volume:g} {unit}, {truck}{' (has left)' if load.dispatched else ''}",
        f"Drives {load.transfer_minutes} min empty to {load.plant}" if load.transfer_minutes else "",
        f"Loads at {wall_clock(load.load_start)}{f', {load.plant}' if plants else ''}",
        f"On site {wall_clock(load.arrive)} to {wall_clock(load.unload_end)}",
        f"Stands {load.standing_minutes} min, until {wall_clock(load.unload_start)}" if load.standing_minutes else "",
        f"Back at {wall_clock(load.back)}{f', {load.returns_to}' if plants else ''}",
    ]
    return list(filter(None, lines))


def load_hovers(day: Day, plan: Plan) -> dict[Load, str]:
    return {
        load: "<br>".join([f"<b>{escape(site)}</b>", *map(escape, rest)])
        for load, (site, *rest) in load_lines(day, plan).items()
    }
