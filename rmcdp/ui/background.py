"""Work on a thread of its own, so that it outlives a rerun of the page and can be stopped."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, Generic, TypeVar

import streamlit as st

from rmcdp.ui.tabs.following import rerun_if_behind
from rmcdp.ui.widgets.text import escape_markdown

Result = TypeVar("Result")
_POLL_SECONDS = 0.25


class Task(Generic[Result]):
    """Starts `work(task)` at once. The work must not call Streamlit; keep the task in `st.session_state`."""

    def __init__(self, work: Callable[["Task[Result]"], Result]) -> None:
        self.progress: Any = None
        self._began = time.monotonic()
        self._stop = threading.Event()
        self._future: Future[Result] = Future()
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def _run(self, work: Callable[["Task[Result]"], Result]) -> None:
        try:
            self._future.set_result(work(self))
        except Exception as error:
            self._future.set_exception(error)

    def report(self, progress: Any) -> None:
        self.progress = progress

    def stop(self) -> None:
        self._stop.set()

    def should_stop(self) -> bool:
        return self._stop.is_set()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def done(self, within: float = 0) -> bool:
        return bool(wait([self._future], within).done)

    def result(self) -> Result:
        """Waits for the work, and raises what it raised."""
        return self._future.result()


def follow(task: Task[Any], status: Callable[[], tuple[float, str]], key: str = "stop") -> None:
    """Show progress and Stop until the task ends. `status` gives the share done and a plain text, and may draw."""
    if task.done(_POLL_SECONDS):
        return
    slot = st.empty()
    with slot.container(horizontal=True, vertical_alignment="center"):
        bar = st.empty()
        st.button("Stop", key=key, on_click=task.stop, icon=":material/stop_circle:")
    while True:
        share, text = status()
        bar.progress(min(max(share, 0.0), 1.0), escape_markdown(text))
        if task.done(_POLL_SECONDS):
            break
        rerun_if_behind()
    slot.empty()
