"""Several days at once: choosing them, solving them in the background, and the result."""

from dataclasses import dataclass

import streamlit as st
from streamlit.typing import UploadedFile

from rmcdp.analysis.effort import Effort
from rmcdp.analysis.fleet.many_days import MOST_DAYS, MOST_DAYS_SHARE, ManyDays, study_days
from rmcdp.charts.coverage import coverage_figure
from rmcdp.dayfile.spelling import free_name
from rmcdp.model.faults import counted
from rmcdp.model.limits import MAX_FILE_BYTES
from rmcdp.session.jobs import BackgroundJob, Priority
from rmcdp.session.workspace import Workspace
from rmcdp.store.day_sets import DaySet, days_on_offer, saved_days
from rmcdp.store.folder import Folder
from rmcdp.ui import session
from rmcdp.ui.how_many_trucks.sweeping import SECONDS
from rmcdp.ui.jobs import follow, tab_jobs
from rmcdp.ui.widgets.backlog import list_backlog
from rmcdp.ui.widgets.chart import chart
from rmcdp.ui.widgets.rates import rates_button, saved_rates
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.ui.widgets.text_table import text_table
from rmcdp.wording.fleet import many_days as wording

_RUN, _ASKED, _UPLOADED = "many-days-run", "many-days-asked", "many-days-uploaded"
_FAULTS_SHOWN = 5


@dataclass(frozen=True, eq=False)
class _Request:
    """One press of Study. The saved days are only read once its job runs."""

    keys: list[str]
    uploaded: DaySet
    effort: Effort

    @property
    def day_count(self) -> int:
        return len(self.keys) + len(self.uploaded.days)


def many_days() -> None:
    days = session.workspace()
    _choose(days)
    if _ASKED not in st.session_state:
        st.caption("Nobody buys a truck on one day's evidence. Each day is solved for about ten fleets.")
        return
    request: _Request = st.session_state[_ASKED]
    job = tab_jobs().job_for(_RUN, request, lambda job: _work(job, days.folder, request), Priority.LONG)

    def status() -> tuple[float, str]:
        share = job.progress.share_done if job.progress else 0
        return share, f"Solving {counted(request.day_count, 'day')}: {share:.0%}"

    follow(job, status, key="stop-days")
    _warn_of(job.result())
    result: ManyDays | None = job.progress
    if job.stopped and not (result and result.share_done == 1):
        st.info("Stopped before the end. Press **Study** to begin again.")
    if result and result.days:
        _show(result)


def _work(job: BackgroundJob[list[str]], folder: Folder, request: _Request) -> list[str]:
    """Returns a sentence about each saved day that turned out to be of no use."""
    chosen = saved_days(folder, request.keys, job.should_stop)
    for name, day in request.uploaded.days.items():
        chosen.days[free_name(name, chosen.days)] = day
    for result in study_days(chosen.days, request.effort, should_stop=job.should_stop):
        job.report(result)
    return chosen.left_out


def _choose(days: Workspace) -> None:
    listed = days.entries(wait=False)
    titles, left_out = days_on_offer(listed)
    picks, folder, go = st.container(border=True).columns([5, 3, 2], gap="medium")
    # Every folder begins with a sample, which says nothing about the firm's fleet.
    samples = {day.key for day in listed if day.summary and day.summary.is_sample}
    usual = [key for key in titles if key not in samples] or list(titles)
    all_days = "All saved days" if len(usual) <= MOST_DAYS else f"The latest {MOST_DAYS:,} saved days"
    all_days += ", without samples" if len(usual) < len(titles) else ""
    keys = picks.multiselect("Saved days", titles, None, titles.__getitem__, "many-days-saved", placeholder=all_days)
    files = folder.file_uploader(
        "Or a folder of day files", "json", accept_multiple_files="directory", max_upload_size=MAX_FILE_BYTES // 10**6
    )
    uploaded = _uploaded(files or [])
    if keys or files:
        left_out = uploaded.left_out
    else:
        keys = usual[-MOST_DAYS:]
    seconds = go.selectbox("Time for each solve", SECONDS, 0, "{} s".format, key="many-days-seconds")
    request = _Request(keys, uploaded, Effort(seconds))
    label = f"Study {counted(request.day_count, 'day')}"
    if go.button(label, "study-days", type="primary", disabled=not request.day_count, width="stretch"):
        if request.day_count > MOST_DAYS:
            st.error(f"At most {MOST_DAYS:,} days can be studied at once. Pick fewer.")
        else:
            st.session_state[_ASKED] = request
    with st.container():
        if _ASKED not in st.session_state:
            list_backlog(days, listed, "You can study them already.")
        _warn_of(left_out)


def _uploaded(files: list[UploadedFile]) -> DaySet:
    """Read the files once, rather than at every click."""
    file_ids = [file.file_id for file in files]
    if st.session_state.get(_UPLOADED, (None,))[0] != file_ids:
        days = DaySet()
        for file in files:
            days.add_file(file.name, file.getvalue)
        st.session_state[_UPLOADED] = file_ids, days
    return st.session_state[_UPLOADED][1]


def _warn_of(left_out: list[str]) -> None:
    lines = left_out[:_FAULTS_SHOWN]
    if len(left_out) > _FAULTS_SHOWN:
        lines.append(f"… and {len(left_out) - _FAULTS_SHOWN} more.")
    if lines:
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
