"""Background work that a page starts by itself, once for each set of inputs."""

from collections.abc import Callable

import streamlit as st

from rmcdp.ui.background import Result, Task


def task_for(key: str, inputs: object, work: Callable[[Task[Result]], Result]) -> Task[Result]:
    """The task under `key` in the session. One that was started for other inputs is stopped and replaced."""
    started_for, task = st.session_state.get(key, (None, None))
    if task is None or started_for != inputs:
        drop_task(key)
        task = Task(work)
        st.session_state[key] = inputs, task
    return task


def drop_task(key: str) -> None:
    if kept := st.session_state.pop(key, None):
        kept[1].stop()
