"""The choice of solver and time limit. Choosing changes no plan; only the button does."""

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.solvers.registry import SOLVERS
from rmcdp.ui import solving

_SECONDS = (1, 2, 5, 10, 30, 60, 300)
_USUAL = solving.SolverChoice()
_SOLVER, _LIMIT, _BETA, _SEED = "plan-solver", "plan-seconds", "plan-beta", "plan-seed"


def chosen_settings() -> solving.SolverChoice:
    state = st.session_state
    solver = state.get(_SOLVER, _USUAL.solver)
    beta = state.get(_BETA, _USUAL.beta) if solver == "priority" else _USUAL.beta
    return solving.SolverChoice(solver, state.get(_LIMIT, _USUAL.seconds), beta, state.get(_SEED, _USUAL.seed))


def controls(day: Day, *, stale: bool, busy: bool) -> None:
    solver = st.selectbox(
        "Solver",
        list(SOLVERS),
        list(SOLVERS).index(_USUAL.solver),
        format_func=lambda name: f"Solver: {SOLVERS[name].label}",
        key=_SOLVER,
        label_visibility="collapsed",
        width=185,
        persist_state="session",
    )
    if solver == "priority":
        about = "Loads are at least this many times a site's spacing apart. Above 1, pours leave room for each other."
        st.markdown("Spacing × β", help=about, width="content")
        st.number_input(
            "Spacing × β",
            min_value=1.0,
            max_value=10.0,
            step=0.1,
            key=_BETA,
            label_visibility="collapsed",
            width=125,
            persist_state="session",
        )
    st.selectbox(
        "Time limit",
        _SECONDS,
        _SECONDS.index(int(_USUAL.seconds)),
        format_func=lambda seconds: f"Time limit: {seconds} s" if seconds < 60 else f"Time limit: {seconds // 60} min",
        key=_LIMIT,
        label_visibility="collapsed",
        width=175,
        persist_state="session",
    )
    st.button(
        "Update the plan" if stale else "Solve again",
        key="solve",
        type="primary",
        help=SOLVERS[solver].summary,
        disabled=busy,
        on_click=_solve,
        args=(day,),
    )


def update_plan(day: Day) -> None:
    """Start a solve, unless the day has its plan already or is getting it."""
    if solving.current_plan(day) is None and solving.running(day) is None:
        solving.start(day, chosen_settings())


def _solve(day: Day) -> None:
    # With the same seed, a second search would retrace the first.
    st.session_state[_SEED] = st.session_state.get(_SEED, _USUAL.seed) + 1
    solving.start(day, chosen_settings())
