"""From the baseline's cost to the plan's, step by step."""

from collections.abc import Sequence

import plotly.graph_objects as go

from rmcdp.analysis.compare import Gain
from rmcdp.analysis.measure import judged_cost
from rmcdp.analysis.savings import SavingStep
from rmcdp.charts.style import ACCENT, NEUTRAL, WAITING, new_figure
from rmcdp.wording.gain import step_name, step_size
from rmcdp.wording.measure import capitalised, in_brief, waiting_name


def savings_figure(gain: Gain, steps: Sequence[SavingStep], height: int = 340) -> go.Figure:
    ends = [in_brief(gain.day, plan) for plan in (gain.booked, gain.plan)]
    savings = [f"{'saves' if step.gain >= 0 else 'loses'} {step_size(gain, abs(step.gain))}" for step in steps]
    in_minutes, booked = gain.measure == "waiting", judged_cost(gain.booked)
    scale = 1 if in_minutes else 100 / booked
    figure = new_figure(min(height, 60 * (len(steps) + 3)))
    figure.add_waterfall(
        orientation="h",
        y=["<b>As booked</b>", *(step_name(gain, step) for step in steps), "<b>This plan</b>"],
        x=[scale * booked, *(-scale * step.gain for step in steps), None],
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
    title = f"{capitalised(waiting_name(gain.plan))} (min)" if in_minutes else "Overall, in percent of as booked"
    figure.update_xaxes(title=title, range=[0, 1.35 * scale * booked], tickformat=",")
    return figure
