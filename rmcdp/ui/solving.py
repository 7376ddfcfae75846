"""Running a solve for the open day, and showing how it goes. `PlanInForce` decides what becomes of its plan."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Plan
from rmcdp.session.jobs import QUEUE, BackgroundJob, Priority
from rmcdp.session.plan_in_force import Basis, Solved
from rmcdp.solvers import search
from rmcdp.solvers.api import solve
from rmcdp.solvers.registry import DEFAULT_SOLVER, SEARCHING_SOLVERS
from rmcdp.ui import session
from rmcdp.ui.during_the_day.kept import calm_replanner
from rmcdp.ui.jobs import follow, tab_jobs
from rmcdp.ui.navigation import page
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.measure import in_brief
from rmcdp.wording.totals import quality

GETTING_READY = "The search is being prepared for this computer. That happens only once, and takes under a minute."
_RUN = "solving-run"
_preparing = threading.Lock()
"""Taken once for the whole server."""


@dataclass(frozen=True)
class SolverChoice:
    solver: str = DEFAULT_SOLVER
    seconds: float = 5
    beta: float = 1
    seed: int = 0


@dataclass(frozen=True)
class Run:
    basis: Basis
    settings: SolverChoice
    job: BackgroundJob[Solved]


def current_plan(day: Day) -> Plan | None:
    """Give the accepted plan, unless the orders have changed since."""
    return session.in_force().plan(day)


def planned_or_failed() -> tuple[Day, Plan | None]:
    """Give the day with its accepted plan, solved first if need be. Where there is none, `failure` says why."""
    day = session.require_day()
    if not (running(day) or current_plan(day) or failure(day)):
        start(day, SolverChoice())
    if run := running(day):
        finish(run)
    return day, current_plan(day)


def require_plan() -> tuple[Day, Plan]:
    """Give the day with its plan, or end the page with the reason."""
    day, plan = planned_or_failed()
    if plan is None:
        if failed := failure(day):
            show_failure(failed)
        st.page_link(page("orders"), label="Go to the orders")
        st.stop()
    return day, plan


def start(day: Day, settings: SolverChoice) -> None:
    if run := st.session_state.get(_RUN):
        run.job.cancel()
    in_force = session.in_force()
    basis, urgent = in_force.begin_solve(day), in_force.plan(day) is None
    known = in_force.seen_before(day, settings.solver) if urgent else None
    calm = calm_replanner(day) if urgent and settings.solver == DEFAULT_SOLVER else None

    def work(job: BackgroundJob[Solved]) -> Solved:
        if known:
            return known
        return Solved(calm()) if calm else _solve(job, day, settings, basis.earlier, urgent)

    st.session_state[_RUN] = Run(basis, settings, tab_jobs().start(work, Priority.AWAITED))


def running(day: Day) -> Run | None:
    """Give the solve that is under way, or has ended unseen. It is dropped if the day or its plan has changed since."""
    run: Run | None = st.session_state.get(_RUN)
    if run and not session.in_force().still_stands(run.basis, day):
        run.job.cancel()
        del st.session_state[_RUN]
        return None
    return run


def finish(run: Run, on_progress: Callable[[Plan], None] | None = None) -> None:
    """Show progress and Stop until the solve ends, then accept its plan."""

    def status() -> tuple[float, str]:
        best: Plan | None = run.job.progress
        if best is not None and on_progress:
            on_progress(best)
        return _status(run, best)

    follow(run.job, status, key="stop-solving")
    # A rerun can cut in at any use of the session, so the run is forgotten only once its plan is kept.
    try:
        solved = run.job.result()
    except Exception:
        st.session_state.pop(_RUN, None)
        raise
    session.in_force().end_solve(run.basis.day, solved)
    st.session_state.pop(_RUN, None)


def failure(day: Day) -> Plan | None:
    """Give the last solve of this day, if it found no plan."""
    return session.in_force().failure(day)


def show_failure(plan: Plan, remark: str = "") -> None:
    heading = "This day cannot be planned as it stands." if plan.status == "infeasible" else "No plan was found."
    st.error(f"**{heading}** {escape_markdown(plan.reason or '')} {remark}", icon=":material/block:")


def prepare_search(day: Day) -> None:
    """Compile or load the search in the background, beginning with what this day needs."""

    def load() -> None:
        search.load(day)
        search.load()

    if _preparing.acquire(blocking=False):
        QUEUE.start(lambda _: load(), Priority.LONG)


def _solve(job: BackgroundJob[Solved], day: Day, settings: SolverChoice, earlier: Plan | None, urgent: bool) -> Solved:
    """`urgent`: there is no plan to look at meanwhile, so a `priority` plan stands in while the search compiles."""
    searches = settings.solver in SEARCHING_SOLVERS
    if settings.solver == DEFAULT_SOLVER and not search.is_compiled(day):
        loading = QUEUE.start(lambda _: search.load(day), Priority.LONG)
        if urgent:
            first = solve(day, "priority", 2, iterations=5000, start_from=earlier, should_stop=job.should_stop)
            if first.found:
                return Solved(first, "stand_in")
        while not loading.done(0.1):
            if job.should_stop():
                return Solved(Plan(settings.solver, "unknown", reason="It was stopped before the search was ready."))
    plan = solve(
        day,
        settings.solver,
        settings.seconds,
        settings.seed,
        beta=settings.beta,
        # Until times are announced, the placing solvers show their own method, not the last solver's times.
        start_from=earlier if searches or day.now is not None else None,
        on_progress=job.report,
        should_stop=job.should_stop,
    )
    return Solved(plan)


def _status(run: Run, best: Plan | None) -> tuple[float, str]:
    day = run.basis.day
    if best is not None:
        text = f"Planning… best so far: {in_brief(day, best)} ({quality(best).lower()})"
        return run.job.seconds / run.settings.seconds, text
    if run.settings.solver == DEFAULT_SOLVER and not search.is_ready(day) and run.job.seconds > 3:
        return search.progress(day), GETTING_READY
    return run.job.seconds / run.settings.seconds, "Planning…"
