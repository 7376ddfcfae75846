"""The plan as tables: its sites with the causes of their waiting, and its loads."""

import pandas as pd
import streamlit as st

from rmcdp.analysis.causes import explain, site_causes
from rmcdp.charts.style import site_numbers
from rmcdp.model.clock import wall_clock
from rmcdp.model.day import Day
from rmcdp.model.plan import Plan
from rmcdp.ui.text import plain


def site_table(day: Day, plan: Plan) -> None:
    """The longest wait first. A `st.table`, because the causes need to wrap."""
    causes, numbers = site_causes(explain(day, plan)), site_numbers(day)
    rows = [
        {
            "No.": str(numbers[own.site]),
            "Site": plain(own.site),
            "Requested": wall_clock(own.requested),
            "First truck": wall_clock(own.loads[0].arrive),
            "Finished": wall_clock(own.loads[-1].unload_end),
            "Late": _minutes(own.delay_minutes),
            "Idle": _minutes(own.idle_minutes),
            "Why": plain("\n".join(f"{cause.minutes} min: {cause.text}" for cause in causes.get(own.site, []))),
        }
        for own in sorted(plan.deliveries, key=lambda own: (-own.waiting_minutes, own.requested))
    ]
    st.html("<style>.st-key-site-table td, .st-key-site-table td * { max-width: 50rem !important; }</style>")
    with st.container(key="site-table"):
        st.table(pd.DataFrame(rows), border="horizontal", hide_index=True)


def _minutes(minutes: int) -> str:
    return f"**{minutes:,}\u00a0min**" if minutes else "–"


def load_list(day: Day, plan: Plan) -> None:
    counts = {delivery.site: len(delivery.loads) for delivery in plan.deliveries}
    rows = [
        {
            "Loads at": wall_clock(load.load_start),
            "Truck": load.truck,
            "Site": load.site,
            "Load": f"{load.number} of {counts[load.site]}",
            f"Volume ({day.volume_unit})": load.volume,
            "Arrives": wall_clock(load.arrive),
            "Site waits (min)": load.waited,
            "Back": wall_clock(load.back),
        }
        | ({"Has left": load.dispatched} if day.dispatched else {})
        for load in plan.loads
    ]
    st.dataframe(
        pd.DataFrame(rows),
        hide_index=True,
        column_config=dict.fromkeys(rows[0], st.column_config.Column(alignment="left")),
    )
