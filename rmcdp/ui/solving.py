"""Getting the open day its plan. An accepted plan stands until the orders change or the user asks for another."""

import threading
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace

import streamlit as st

from rmcdp.analysis.measure import measure_of
from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Plan
from rmcdp.session.jobs import QUEUE, Job, Priority
from rmcdp.solvers import search
from rmcdp.solvers.api import solve
from rmcdp.solvers.bounds.carried_bound import with_carried_bound
from rmcdp.solvers.registry import DEFAULT_SOLVER, SEARCHING_SOLVERS
from rmcdp.store.work import same_to_plan
from rmcdp.ui import session
from rmcdp.ui.during_the_day.kept import calm_replanner
from rmcdp.ui.jobs import follow, tab_jobs
from rmcdp.ui.navigation import page
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.measure import total
from rmcdp.wording.totals import quality

GETTING_READY = "The search is being prepared for this computer. That happens only once, and takes under a minute."
_STAND_IN = "A first plan, made while the search was being prepared."
_RUN, _FAILURE, _SEEN, _WORSE = "solving-run", "solving-failure", "solving-seen", "solving-worse"
_MOST_SEEN = 20
_preparing = threading.Lock()
"""Taken once for the whole server."""


@dataclass(frozen=True)
class Settings:
    solver: str = DEFAULT_SOLVER
    seconds: float = 5
    beta: float = 1
    seed: int = 0


@dataclass(frozen=True)
class Run:
    day_key: str
    day: Day
    earlier: Plan | None
    settings: Settings
    task: Job[Plan]


def current_plan(day: Day) -> Plan | None:
    """The accepted plan, unless the orders have changed since."""
    kept = session.accepted()
    if kept is None or not same_to_plan(kept[0], day):
        return None
    seen = st.session_state.setdefault(_SEEN, deque(maxlen=_MOST_SEEN))
    if not seen or seen[0] != kept:
        seen.appendleft(kept)
    return kept[1]


def planned_or_failed() -> tuple[Day, Plan | None]:
    """The day with its accepted plan, solved first if need be. Where there is none, `failure` says why."""
    day = session.require_day()
    if not (running(day) or current_plan(day) or failure(day)):
        start(day, Settings())
    if run := running(day):
        finish(run)
    return day, current_plan(day)


def require_plan() -> tuple[Day, Plan]:
    """The day with its plan; or the end of the page, with the reason."""
    day, plan = planned_or_failed()
    if plan is None:
        if failed := failure(day):
            show_failure(failed)
        st.page_link(page("orders"), label="Go to the orders")
        st.stop()
    return day, plan


def start(day: Day, settings: Settings) -> None:
    if run := st.session_state.get(_RUN):
        run.task.cancel()
    st.session_state.pop(_FAILURE, None)
    forget_worse_plan()
    earlier, urgent = _accepted_plan(), current_plan(day) is None
    known = _seen_before(day, settings) if urgent else None
    calm = calm_replanner(day) if urgent and settings.solver == DEFAULT_SOLVER else None

    def work(task: Job[Plan]) -> Plan:
        return known or (calm() if calm else _solve(task, day, settings, earlier, urgent))

    task = tab_jobs().start(work, Priority.AWAITED)
    st.session_state[_RUN] = Run(session.day_key(), day, earlier, settings, task)


def running(day: Day) -> Run | None:
    """The solve that is under way, or has ended unseen. It is dropped if the day or its plan has changed since."""
    run: Run | None = st.session_state.get(_RUN)
    if run and not (
        run.day_key == session.day_key() and same_to_plan(run.day, day) and run.earlier == _accepted_plan()
    ):
        run.task.cancel()
        del st.session_state[_RUN]
        return None
    return run


def finish(run: Run, on_progress: Callable[[Plan], None] | None = None) -> None:
    """Show progress and Stop until the solve ends, then accept its plan."""

    def status() -> tuple[float, str]:
        best: Plan | None = run.task.progress
        if best is not None and on_progress:
            on_progress(best)
        return _status(run, best)

    follow(run.task, status, key="stop-solving")
    # A rerun can cut in at any use of the session, so the run is forgotten only once its plan is kept.
    try:
        plan = run.task.result()
    except Exception:
        st.session_state.pop(_RUN, None)
        raise
    if plan.found:
        _accept_unless_worse(run.day, plan)
    else:
        st.session_state[_FAILURE] = run.day, plan
    st.session_state.pop(_RUN, None)


def _accept_unless_worse(day: Day, plan: Plan) -> None:
    """What either solve proved about the day holds for both plans."""
    if (in_force := current_plan(day)) is not None:
        in_force, plan = with_carried_bound(day, plan, day, in_force), with_carried_bound(day, in_force, day, plan)
        if plan.rank > in_force.rank:
            st.session_state[_WORSE] = in_force, plan
            plan = in_force
    session.accept(day, plan)


def worse_plan(plan: Plan) -> Plan | None:
    """The last solve's plan, if this better one was kept in its place."""
    kept, worse = st.session_state.get(_WORSE, (None, None))
    return worse if kept == plan else None


def forget_worse_plan() -> None:
    st.session_state.pop(_WORSE, None)


def failure(day: Day) -> Plan | None:
    """The last solve of this day, if it found no plan."""
    failed_day, plan = st.session_state.get(_FAILURE, (None, None))
    return plan if failed_day and same_to_plan(failed_day, day) else None


def show_failure(plan: Plan, remark: str = "") -> None:
    heading = "This day cannot be planned as it stands." if plan.status == "infeasible" else "No plan was found."
    st.error(f"**{heading}** {escape_markdown(plan.reason or '')} {remark}", icon=":material/block:")


def is_stand_in(plan: Plan) -> bool:
    return plan.note == _STAND_IN


def prepare_search(day: Day) -> None:
    """Compile or load the search in the background, beginning with what this day needs."""

    def load() -> None:
        search.load(day)
        search.load()

    if _preparing.acquire(blocking=False):
        QUEUE.start(lambda _: load(), Priority.LONG)


def _accepted_plan() -> Plan | None:
    kept = session.accepted()
    return kept[1] if kept else None


def _seen_before(day: Day, settings: Settings) -> Plan | None:
    """Orders that come back, as when an edit is taken back, get the plan that they had: a search would find another."""
    if day.now is not None or settings.solver not in SEARCHING_SOLVERS:
        return None
    plan = next((plan for seen, plan in st.session_state.get(_SEEN, ()) if same_to_plan(seen, day)), None)
    return plan if plan and plan.solver == settings.solver else None


def _solve(task: Job[Plan], day: Day, settings: Settings, earlier: Plan | None, urgent: bool) -> Plan:
    """`urgent`: there is no plan to look at meanwhile, so a `priority` plan stands in while the search compiles."""
    searches = settings.solver in SEARCHING_SOLVERS
    if settings.solver == DEFAULT_SOLVER and not search.is_compiled(day):
        loading = QUEUE.start(lambda _: search.load(day), Priority.LONG)
        if urgent:
            first = solve(day, "priority", 2, iterations=5000, start_from=earlier, should_stop=task.should_stop)
            if first.found:
                return replace(first, note=_STAND_IN)
        while not loading.done(0.1):
            if task.should_stop():
                return Plan(settings.solver, "unknown", reason="It was stopped before the search was ready.")
    return solve(
        day,
        settings.solver,
        settings.seconds,
        settings.seed,
        beta=settings.beta,
        # Until times are announced, the placing solvers show their own method, not the last solver's times.
        start_from=earlier if searches or day.now is not None else None,
        on_progress=task.report,
        should_stop=task.should_stop,
    )


def _status(run: Run, best: Plan | None) -> tuple[float, str]:
    if best is not None:
        text = f"Planning… best so far: {total(measure_of(run.day), best.cost)} ({quality(run.day, best).lower()})"
        return run.task.seconds / run.settings.seconds, text
    if run.settings.solver == DEFAULT_SOLVER and not search.is_ready(run.day) and run.task.seconds > 3:
        return search.progress(run.day), GETTING_READY
    return run.task.seconds / run.settings.seconds, "Planning…"
