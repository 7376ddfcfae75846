"""The share of days that each fleet covers."""

import plotly.graph_objects as go

from rmcdp.analysis.fleet.many_days import ManyDays
from rmcdp.charts.style import ACCENT, NEUTRAL, new_figure


def coverage_figure(result: ManyDays, share: float, height: int = 300) -> go.Figure:
    """Draw the share of days that each fleet covers, with a line at `share`."""
    needed = sorted(day.needed or 0 for day in result.plannable)
    covered = {trucks: days for days, trucks in enumerate(needed, 1)}
    figure = new_figure(height)
    figure.add_scatter(
        x=[needed[0] - 1, *covered, needed[-1] + 1],
        y=[days / len(needed) for days in (0, *covered.values(), len(needed))],
        mode="lines",
        line={"color": ACCENT, "width": 2.5, "shape": "hv"},
        fill="tozeroy",
        hoverinfo="skip",
    )
    figure.add_scatter(
        x=list(covered),
        y=[days / len(needed) for days in covered.values()],
        mode="markers+text",
        marker={"color": ACCENT, "size": 9},
        text=list(covered),
        textposition="top left",
        hovertext=[f"{trucks} trucks cover {days} of {len(needed)} days" for trucks, days in covered.items()],
        hoverinfo="text",
    )
    figure.add_hline(share, line={"color": NEUTRAL, "width": 1, "dash": "dot"})
    figure.update_xaxes(title="Trucks", dtick=1 if needed[-1] - needed[0] < 20 else None)
    figure.update_yaxes(title="Days covered", range=[0, 1.1], tickformat=".0%")
    figure.update_layout(showlegend=False)
    return figure
