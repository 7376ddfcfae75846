"""The boxes and choices of which the event forms are made."""

from collections.abc import Callable, Sequence

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.time_changes import doubt_about, doubt_about_shift
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Load
from rmcdp.ui.during_the_day.live_day import LiveDay

FORM = "event"
_FIELD_PIXELS = 190
_CHOICE_PIXELS = 420
_TIMES = ("requested", "until", "back", "from", "to", "closes")

EventReader = Callable[[], tuple[str, Day]]
"""Reads a form once it is sent, and gives a few words for Undo and the changed day."""


class Form:
    """Each method draws a widget, and returns the way to read it."""

    def __init__(self, live: LiveDay, day: Day, name: str) -> None:
        """`name` tells this form from those of other events."""
        self.live, self.day, self.now, self._name = live, day, live.now or 0, name
        self.doubts: list[str] = []
        """Why the times that were read look mistyped."""

    def key(self, label: str = "") -> str:
        return self.live.key(FORM, f"{self._name}-{label}")

    def say(self, text: str) -> None:
        """Explain in Markdown what the form will do."""
        st.markdown(text, width=2 * _CHOICE_PIXELS)

    def text(self, label: str, value: str = "", hint: str = "") -> str:
        return st.text_input(label, value, key=self.key(label), placeholder=hint, width=_FIELD_PIXELS)

    def whole(self, field: str, label: str, value: str = "", hint: str = "") -> Callable[[], int]:
        typed = self.text(label, value, hint)
        return lambda: self._read(field, label, typed, is_offered=typed == value)

    def optional(self, field: str, label: str, hint: str) -> Callable[[], int | None]:
        typed = self.text(label, hint=hint)
        return lambda: self._read(field, label, typed) if typed.strip() else None

    def _read(self, field: str, label: str, typed: str, *, is_offered: bool = False) -> int:
        figure = self.live.whole(field, label, typed)
        if field in _TIMES and not is_offered:
            self._check_time(field, label, figure)
        return figure

    def _check_time(self, field: str, label: str, time: int) -> None:
        """Note a doubt about a time far from now, and a remark about one that has only just passed."""
        # A plant may well close long after its last load.
        if field == "closes" and time >= self.now:
            return
        if doubt := doubt_about(time, self.now, self.live.plan):
            notes, text = self.doubts, f"{label}: {doubt}"
        elif time < self.now:
            notes, text = self.live.remarks, f"{label}: {wall_clock(time)} was {self.now - time} min ago."
        else:
            return
        if text not in notes:
            notes.append(text)

    def past_time(self, label: str, typed: str, expected: int) -> int:
        """Read a time at which something was seen. Raises `InputError` for one that has not come."""
        time = self.live.whole("back", label, typed)
        if time > self.now:
            raise InputError(f"{label}: {wall_clock(time)} has not come yet. It is {wall_clock(self.now)}.")
        if doubt := doubt_about_shift(expected, time):
            self.doubts.append(f"{label}: {doubt}")
        return time

    def load(self, loads: Sequence[Load]) -> Callable[[], Load]:
        """Ask for one of these loads, and offer the first."""
        by_key = {(load.truck, load.load_start): load for load in loads}
        wordings = {
            key: f"{wall_clock(load.load_start)} · truck {load.truck} · {load.site}, load {load.number}"
            for key, load in by_key.items()
        }
        choice = st.selectbox("Load", wordings, 0, wordings.__getitem__, key=self.key("Load"), width=_CHOICE_PIXELS)

        def chosen() -> Load:
            if choice not in by_key:
                raise InputError("Choose the load first.")
            return by_key[choice]

        return chosen


def load_rejected(form: Form, loads: Sequence[Load]) -> EventReader:
    """The form that both a truck and an order have. The likeliest of the `loads` comes first."""
    form.say("The load is sent again. Use this for a lost load too.")
    load, back = form.load(loads), form.optional("back", "Truck back at", "as planned")
    return lambda: (
        f"load {load().number} for {load().site} rejected",
        day_changes.reject_load(form.day, load(), back()),
    )
