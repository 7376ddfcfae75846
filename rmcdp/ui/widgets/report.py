"""The report, from the dashboard."""

import streamlit as st

from rmcdp.analysis.compare import gain_of
from rmcdp.analysis.findings import gather
from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Plan
from rmcdp.reports.management import report_html
from rmcdp.session.jobs import BackgroundJob, Priority
from rmcdp.ui.compare.savings import steps_finder
from rmcdp.ui.jobs import tab_jobs
from rmcdp.ui.session import workspace
from rmcdp.ui.what_if.scenarios import saved_scenarios
from rmcdp.ui.what_if.versions import what_if_of
from rmcdp.ui.widgets.rates import saved_rates


def report_button(day: Day, plan: Plan) -> None:
    what_if = what_if_of(day, plan)
    scenarios, rates = saved_scenarios(what_if), saved_rates()
    find_steps = steps_finder(gain_of(day, plan))
    jobs, accepted = tab_jobs(), workspace().current.work.accepted

    def write(job: BackgroundJob[str]) -> str:
        steps = find_steps(job.should_stop)
        findings = gather(day, plan, what_if=what_if, scenarios=scenarios, steps=steps, should_stop=job.should_stop)
        return report_html(findings, rates, accepted)

    st.download_button(
        "Report",
        lambda: jobs.start(write, Priority.LONG).result(),
        f"report-{day.date}.html" if day.date else "report.html",
        "text/html",
        help="One file to mail or print: the gain, the fleet, each plant's day and your scenarios. Up to a minute.",
        on_click="ignore",
        icon=":material/summarize:",
    )
