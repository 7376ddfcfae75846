"""The plan as tables: its sites with the causes of their waiting, and its loads."""

import pandas as pd
import streamlit as st

from rmcdp.analysis.causes.waits import explain
from rmcdp.analysis.simulation import most_at_risk, outlook_of
from rmcdp.charts.gantt.plants import declined_sites
from rmcdp.charts.style import site_numbers
from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.extras import ordered_volume, several_plants
from rmcdp.dayfile.pours import requested_minute
from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import Plan
from rmcdp.ui.widgets.text_table import text_table
from rmcdp.wording.causes import site_causes
from rmcdp.wording.holds import holds, load_totals
from rmcdp.wording.outlook import risk

_ROWS_IN_SIGHT = 30
_SITE_COLUMNS = (
    *("No.", "Site", "Phone", "Mix", "Ordered", "Plant", "Pump"),
    *("Requested", "First truck", "Pour starts", "Finished", "Late", "Idle", "Likely waiting", "Why"),
)


def site_table(day: Day, plan: Plan, plant: str | None = None) -> None:
    """Held and declined orders, then the longest wait first."""
    causes, numbers = site_causes(explain(day, plan)), site_numbers(day)
    sites = {site.name: site for site in day.sites}
    held, begun = holds(day, plan), {delivery.site for delivery in plan.deliveries}
    states = {site: hold.state.lower() for site, hold in held.items()}

    def order(site: Site2) -> dict[str, str]:
        return {
            "No.": str(numbers[site.name]),
            "Site": "\n".join(filter(None, (site.name, site.customer))),
            "Phone": site.phone or "–",
            "Mix": site.mix or "–",
            "Ordered": f"{ordered_volume(site)} {day.volume_unit}",
            "Requested": f"after #{numbers[site.follows]}" if site.follows else wall_clock(requested_minute(day, site)),
        }

    not_begun = [
        order(hold.site) | {"Why": hold.text} for site, hold in held.items() if site not in begun and not plant
    ]
    declined = [
        order(site) | {"Why": "Declined: the order may be left out, and this plan does so"}
        for site in declined_sites(day, plan, plant)
    ]
    reasons = {site: [f"{cause.minutes} min: {cause.text}" for cause in of_site] for site, of_site in causes.items()}
    for site, hold in held.items():
        reasons.setdefault(site, []).insert(0, hold.text)
    for at_risk in most_at_risk(day, plan):
        reasons.setdefault(at_risk.site, []).append(f"At risk: {risk(at_risk)}")
    outlook = outlook_of(day, plan)
    likely = {site.site: site.waiting.mean for site in outlook.sites} if outlook else {}
    served = [
        {
            **order(sites[delivery.site]),
            "Plant": ", ".join(dict.fromkeys(load.plant for load in delivery.loads)),
            "Pump": delivery.pump or "–",
            "First truck": wall_clock(delivery.loads[0].arrive),
            "Pour starts": wall_clock(delivery.loads[0].unload_start),
            "Finished": states.get(delivery.site) or wall_clock(delivery.loads[-1].unload_end),
            "Late": _minutes(delivery.delay_minutes),
            "Idle": _minutes(delivery.idle_minutes),
            "Likely waiting": _minutes(likely.get(delivery.site, 0)),
            "Why": "\n".join(reasons.get(delivery.site, [])),
        }
        for delivery in sorted(plan.deliveries, key=lambda delivery: (-delivery.waiting_minutes, delivery.requested))
        if any(plant in (None, load.plant) for load in delivery.loads)
    ]
    columns = _site_columns(day, plan)
    rows = [{column: row.get(column, "–") for column in columns} for row in (*not_begun, *declined, *served)]
    with st.container(key="site-table", height=520 if len(rows) > _ROWS_IN_SIGHT else "content", border=False):
        text_table(rows)


def _site_columns(day: Day, plan: Plan) -> list[str]:
    wanted = {
        "Phone": any(site.phone for site in day.sites),
        "Mix": any(site.mix for site in day.sites),
        "Ordered": any(site.plus for site in day.sites),
        "Plant": several_plants(day),
        "Likely waiting": day.spread is not None,
        "Pump": bool(plan.pump_visits),
        # Lateness counts to the start of the pour, which is after the first truck's arrival if that truck stands.
        "Pour starts": any(delivery.loads[0].standing_minutes for delivery in plan.deliveries),
    }
    return [column for column in _SITE_COLUMNS if wanted.get(column, True)]


def _minutes(minutes: int) -> str:
    return f"{minutes:,} min" if minutes else "–"


def load_list(day: Day, plan: Plan, plant: str | None = None) -> None:
    counts = load_totals(day, plan)
    plants, stands = several_plants(day), bool(plan.standing_minutes)
    wanted = {"Plant": plants, "Back to": plants, "Truck stands (min)": stands, "Has left": bool(day.dispatched)}
    sites = {site.name: site for site in day.sites}
    wanted |= {"Mix": any(site.mix for site in day.sites), "Order no.": any(site.reference for site in day.sites)}
    rows = [
        {
            "Loads at": wall_clock(load.load_start),
            "Plant": load.plant,
            "Truck": load.truck,
            "Site": load.site,
            "Mix": sites[load.site].mix or "",
            "Order no.": sites[load.site].reference or "",
            "Load": f"{load.number} of {counts[load.site]}" if load.number else "rejected",
            f"Volume ({day.volume_unit})": load.volume,
            "Arrives": wall_clock(load.arrive),
            "Truck stands (min)": load.standing_minutes,
            "Site waits (min)": load.waited,
            "Back": wall_clock(load.back),
            "Back to": load.returns_to,
            "Has left": load.dispatched,
        }
        for load in plan.all_loads
        if plant in (None, load.plant)
    ]
    if not rows:
        st.caption("Nothing is loaded.")
        return
    columns = [column for column in rows[0] if wanted.get(column, True)]
    left = dict.fromkeys(columns, st.column_config.Column(alignment="left"))
    st.dataframe(pd.DataFrame(rows, columns=columns), hide_index=True, column_config=left)
