"""From the baseline's cost to the plan's, step by step."""

from collections.abc import Sequence

import plotly.graph_objects as go

from rmcdp.analysis.compare import Gain
from rmcdp.analysis.savings import SavingStep
from rmcdp.charts.style import ACCENT, NEUTRAL, WAITING, new_figure
from rmcdp.wording.gain import step_name
from rmcdp.wording.measure import amount, capitalised, signed, unit


def savings_figure(gain: Gain, steps: Sequence[SavingStep], height: int = 340) -> go.Figure:
    ends = [amount(gain.measure, plan.cost) for plan in (gain.booked, gain.plan)]
    savings = [signed(-step.gain, f" {unit(gain.measure)}") if step.gain else "nothing" for step in steps]
    figure = new_figure(min(height, 60 * (len(steps) + 3)))
    figure.add_waterfall(
        orientation="h",
        y=["<b>As booked</b>", *(step_name(gain, step) for step in steps), "<b>This plan</b>"],
        x=[gain.booked.cost, *(-step.gain for step in steps), None],
        measure=["absolute", *["relative"] * len(steps), "total"],
        text=[ends[0], *savings, ends[1]],
        textposition="outside",
        textfont={"size": 14},
        cliponaxis=False,
        totals={"marker": {"color": NEUTRAL}},
        decreasing={"marker": {"color": ACCENT}},
        increasing={"marker": {"color": WAITING}},
        connector={"line": {"color": NEUTRAL, "width": 1}},
        hoverinfo="skip",
    )
    figure.update_yaxes(autorange="reversed", showgrid=False, tickfont={"size": 14}, ticklabelstandoff=8)
    title = f"{capitalised(gain.measure)} ({unit(gain.measure)})"
    figure.update_xaxes(title=title, range=[0, 1.15 * gain.booked.cost], tickformat=",")
    return figure
