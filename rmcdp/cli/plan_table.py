"""A plan as text for the terminal."""

from collections.abc import Callable

from rich import box
from rich.table import Table

from rmcdp.analysis.measure import ON_TIME_MINUTES, judged_waiting, sites_on_time
from rmcdp.analysis.simulation import most_at_risk
from rmcdp.cli.app import printable, table_console
from rmcdp.dayfile.extras import has_driver_hours, ordered_volume, several_plants
from rmcdp.dispatch.events.time_changes import duration
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.plan import Delivery
from rmcdp.reports.contents import Papers
from rmcdp.reports.listing import ClockTime, Entry, Listing, listing_of, shown
from rmcdp.wording.totals import drivers_hours, quality

_LEFT_OUT = ("Note", "Order no.", "Customer")
"""Columns that would make the lines too long for a terminal."""


def print_plan(papers: Papers) -> None:
    """Prints the loads, and then the totals, where they stay in sight."""
    plan = papers.plan
    if not plan.found:
        print(printable(f"{'There is no plan' if plan.status == 'infeasible' else 'No plan was found'}. {plan.reason}"))
        return
    print(printable(papers.heading), end="\n\n")
    if plan.all_loads:
        for listing in papers.loading_lists():
            if several_plants(papers.day):
                print(printable(f"{listing.title} ({listing.summary})"))
            _print_listing(listing)
        _print_listing(_sites(papers))
        if has_driver_hours(papers.day):
            _print_listing(papers.call_ins())
    for line in (*_totals(papers), plan.note, *(f"Warning: {warning}" for warning in plan.warnings)):
        if line:
            print(printable(line))


def _sites(papers: Papers) -> Listing:
    """Lateness counts to the start of the pour, so that has a column where a first truck stands before it."""
    plan, sites = papers.plan, papers.orders.sites
    columns: dict[str, Callable[[Delivery], Entry]] = {
        "Site": lambda delivery: delivery.site,
        **papers.orders.columns(lambda delivery: delivery.site, "Mix"),
        "Ordered": lambda delivery: ordered_volume(sites[delivery.site]),
        "Loads": lambda delivery: len(delivery.loads),
        "Requested": lambda delivery: "follows" if delivery.follows else ClockTime(delivery.requested),
        "First truck": lambda delivery: ClockTime(delivery.loads[0].arrive),
        "Pour starts": lambda delivery: ClockTime(delivery.loads[0].unload_start),
        "Late (min)": lambda delivery: delivery.delay_minutes,
        "Idle (min)": lambda delivery: delivery.idle_minutes,
        "Pump": lambda delivery: delivery.pump,
    }
    if not any(site.plus for site in sites.values()):
        del columns["Ordered"]
    if not plan.pump_visits:
        del columns["Pump"]
    if not any(delivery.loads[0].standing_minutes for delivery in plan.deliveries):
        del columns["Pour starts"]
    return listing_of("Sites", columns, plan.deliveries)


def _print_listing(listing: Listing) -> None:
    # Plain ASCII rules look the same in every Windows console.
    table = Table(box=box.ASCII2, show_edge=False, pad_edge=False)
    kept = [index for index, heading in enumerate(listing.headings) if heading not in _LEFT_OUT]
    for index in kept:
        is_name = listing.headings[index] in ("Site", "Mix", "Back to", "Pump", "Name", "Home")
        table.add_column(listing.headings[index], justify="left" if is_name else "right", overflow="fold")
    for row in listing.rows:
        table.add_row(*(printable(shown(row[index])) for index in kept))
    table_console().print(table, "")


def _totals(papers: Papers) -> list[str]:
    plan, day, fleet = papers.plan, papers.day, papers.day.fleet_size
    orders = len(plan.deliveries) + len(plan.declined)
    held: dict[str, list[str]] = {"On hold": [], "Will-call": []}
    for site, hold in papers.holds.items():
        held[hold.state].append(f"{site} ({hold.owed_text})")
    totals = {
        "Waiting": f"{plan.waiting_minutes} min ({plan.delay_minutes} late starts, {plan.idle_minutes} mid-pour idle)",
        "Likely waiting": f"{judged_waiting(plan)} min, with ordinary delays" if day.spread else "",
        "At risk": ", ".join(site.site for site in most_at_risk(day, plan)),
        "Sites on time": f"{sites_on_time(plan)} of {orders}, within {ON_TIME_MINUTES} min",
        "Trucks used": f"{plan.trucks_used}{f' of {fleet}' if fleet else ''}, for {counted(len(plan.loads), 'load')}",
        "Last truck back": "" if plan.last_back is None else wall_clock(plan.last_back),
        "Driving": duration(plan.driving_minutes) if day.weights.truck_minute else "",
        "Trucks stand": f"{plan.standing_minutes} min" if plan.standing_minutes else "",
        "Rejected": counted(len(plan.rejected), "load") if plan.rejected else "",
        "Drivers": drivers_hours(plan) if has_driver_hours(day) or day.weights.paid_minute else "",
        **{state: ", ".join(orders) for state, orders in held.items()},
        "Declined": ", ".join(plan.declined),
        "How good": f"{quality(plan).lower()} ({plan.status}; {plan.solver}, {plan.seconds:.1f} s)",
    }
    return [f"{label + ':':<17}{text}" for label, text in totals.items() if text]
