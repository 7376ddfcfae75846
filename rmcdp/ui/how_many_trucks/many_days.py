"""Several days at once: choosing them, solving them in the background, and the result."""

import streamlit as st

from rmcdp.analysis.effort import Effort
from rmcdp.analysis.fleet.many_days import MOST_DAYS, MOST_DAYS_SHARE, ManyDays, study_days
from rmcdp.charts.coverage import coverage_figure
from rmcdp.dayfile.day import Day
from rmcdp.model.faults import counted
from rmcdp.session.jobs import Job, Priority
from rmcdp.store.day_sets import DaySet, saved_days
from rmcdp.ui import session
from rmcdp.ui.how_many_trucks.sweeping import SECONDS
from rmcdp.ui.jobs import follow, tab_jobs
from rmcdp.ui.widgets.chart import chart
from rmcdp.ui.widgets.rates import rates_button, saved_rates
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.ui.widgets.text_table import text_table
from rmcdp.wording import many_days as wording

_RUN, _ASKED = "many-days-run", "many-days-asked"
_FAULTS_SHOWN = 5


def many_days() -> None:
    _choose()
    if _ASKED not in st.session_state:
        st.caption("Nobody buys a truck on one day's evidence. Each day is solved for about ten fleets.")
        return
    days, effort = asked = st.session_state[_ASKED]
    job = tab_jobs().job_for(_RUN, asked, lambda job: _work(job, days, effort), Priority.LONG)

    def status() -> tuple[float, str]:
        share = job.progress.share_done if job.progress else 0
        return share, f"Solving {counted(len(days), 'day')}: {share:.0%}"

    follow(job, status, key="stop-days")
    job.result()
    result: ManyDays | None = job.progress
    if job.stopped and not (result and result.share_done == 1):
        st.info("Stopped before the end. Press **Study** to begin again.")
    if result:
        _show(result)


def _work(job: Job[None], days: dict[str, Day], effort: Effort) -> None:
    for result in study_days(days, effort, should_stop=job.should_stop):
        job.report(result)


def _choose() -> None:
    saved = saved_days(session.workspace().folder)
    picks, folder, go = st.container(border=True).columns([5, 3, 2], gap="medium")
    names = picks.multiselect("Saved days", list(saved.days), placeholder="All saved days", key="many-days-saved")
    files = folder.file_uploader("Or a folder of day files", "json", accept_multiple_files="directory")
    chosen = DaySet({name: saved.days[name] for name in names}) if names or files else saved
    for file in files or ():
        chosen.add_file(file.name, file.getvalue)
    seconds = go.selectbox("Time for each solve", SECONDS, 0, "{} s".format, key="many-days-seconds")
    if go.button(
        f"Study {counted(len(chosen.days), 'day')}", type="primary", disabled=not chosen.days, width="stretch"
    ):
        tab_jobs().forget(_RUN)
        if len(chosen.days) > MOST_DAYS:
            st.error(f"At most {MOST_DAYS} days can be studied at once. Pick fewer.")
        else:
            st.session_state[_ASKED] = chosen.days, Effort(seconds)
    if chosen.left_out:
        more = len(chosen.left_out) - _FAULTS_SHOWN
        lines = [*chosen.left_out[:_FAULTS_SHOWN], *[f"… and {more} more."] * (more > 0)]
        st.warning(escape_markdown("\n".join(lines)))


def _show(result: ManyDays) -> None:
    rates = saved_rates()
    with st.container(horizontal=True, vertical_alignment="center"):
        answer = st.container(key="verdict", gap=None)
        year = st.number_input("Working days a year", 1, 366, None, placeholder="optional", width=170, key="year")
        rates_button(session.current_day() or session.settings_day(), [studied.day for studied in result.days])
    answer.subheader(escape_markdown(wording.trucks_answer(result)), anchor=False)
    answer.markdown(escape_markdown(" ".join(wording.answers(result, rates, year))))
    if result.plannable:
        # With money and its hours, the table needs the whole width.
        drawing, table = (st.container(), st.container()) if rates.complete else st.columns([2, 3], gap="medium")
        with drawing:
            chart(coverage_figure(result, MOST_DAYS_SHARE), key="coverage")
        with table:
            text_table(wording.fleet_rows(result, rates))
    st.caption(escape_markdown("\n".join(wording.notes(result))))
    text_table(wording.day_rows(result, rates))
