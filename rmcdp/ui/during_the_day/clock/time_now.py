"""Setting the time: a step that would undo departures, or count many at once, is asked about first."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import streamlit as st

from rmcdp.dayfile.day import Dispatched2
from rmcdp.dispatch.call_in import with_starts_kept
from rmcdp.dispatch.events.departures import advance, on_plans_clock, rewind
from rmcdp.dispatch.events.journal import SetAside
from rmcdp.dispatch.events.time_changes import afternoon_twin, duration, left_after, record_differs, with_record
from rmcdp.dispatch.now.clock import clock_time
from rmcdp.dispatch.replanning.calls import Told
from rmcdp.dispatch.replanning.replan import push_along
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import counted
from rmcdp.session import running_clock
from rmcdp.ui.during_the_day.live_day import LiveDay

FORM = "time"
_LONGEST_STEP_MINUTES = 60


class TimeNow:
    """The question stands for as long as the box holds another time than the day's."""

    def __init__(self, live: LiveDay) -> None:
        self.live = live
        self.shown = "" if live.now is None else wall_clock(live.now)
        self.box_key = live.key(FORM, self.shown)
        self.aside = live.journal.set_aside()

    def type(self, time: int | None) -> None:
        """Fill in the box. This is for a button's callback, which runs before the box is drawn."""
        st.session_state[self.box_key] = "" if time is None else wall_clock(time)

    def clock_minute(self) -> int:
        """Read this computer's clock."""
        moment = running_clock.local_time()
        today = clock_time(self.live.day, self.live.plan, moment)
        return on_plans_clock(self.live.plan, 60 * moment.hour + moment.minute) if today is None else today

    @property
    def is_today(self) -> bool:
        return clock_time(self.live.day, self.live.plan, running_clock.local_time()) is not None

    def follow(self, typed: str) -> None:
        """Take the day to the time in the box, or ask first. Raises `InputError`."""
        now = self.live.now
        time = self.live.whole("now", "Time now", typed) if typed.strip() else None
        if time == now:
            return
        if now is not None and (time is None or time < now):
            self._ask_to_go_back(now, time)
        elif time is not None:
            self._go_on(time)

    def _ask_to_go_back(self, now: int, time: int | None) -> None:
        if time is None:
            text = "**Clear the time,** and plan the day from its start?"
            label, step, earlier = "Clear the time", "time cleared", partial(rewind, self.live.day)
        else:
            text = f"**Go back {duration(now - time)},** from {self.shown} to {wall_clock(time)}?"
            label, step = f"Go back to {wall_clock(time)}", _step(time)
            earlier = partial(advance, self.live.day, self.live.plan, time)
        if undone := left_after(self.live.day, time):
            text += f" {_loads(undone)} would no longer count as left. The record is kept for when the time moves on."
        twin = None if time is None else afternoon_twin(time, now)
        self._ask(text, {label: lambda: self.live.change(step, earlier(), FORM)}, twin)

    def _go_on(self, time: int) -> None:
        aside = self.aside
        doubt = self._doubt(time)
        if aside and aside.has_changed and record_differs(self.live.day, self.live.plan, aside, time):
            until = min(time, aside.until)
            text = (
                f"**Which loads left before {wall_clock(until)}?** The plan has changed since the time was put back, "
                f"and no longer matches what had been recorded. {doubt}"
            )
            answers = {
                f"Those recorded: go to {wall_clock(until)}": partial(self._as_recorded, aside, until),
                f"Those planned now: go to {wall_clock(time)}": partial(self._as_planned, time),
            }
            self._ask(text, answers)
            return
        go = partial(self._as_planned, time)
        if aside and not aside.has_changed:
            go = partial(self._as_recorded, aside, time)
        if doubt:
            self._ask(f"**Is it {wall_clock(time)} already?** {doubt}", {f"Go on to {wall_clock(time)}": go})
        else:
            go()

    def _doubt(self, time: int) -> str:
        """Say why a step forwards looks like a slip, or give an empty text."""
        plan = self.aside.plan if self.aside else self.live.plan
        leaving = sum(not load.dispatched and load.load_start < time for load in plan.loads)
        effect = f"{counted(leaving, 'more load')} would count as left."
        known = [
            self.live.now,
            self.aside.until if self.aside else None,
            self.clock_minute() if self.is_today else None,
        ]
        latest = max((known_time for known_time in known if known_time is not None), default=None)
        if latest is not None and time - latest > _LONGEST_STEP_MINUTES:
            return f"That is {duration(time - latest)} after {wall_clock(latest)}. {effect if leaving else ''}"
        if latest is None and leaving and time > (plan.last_back or 0):
            return "That is after the last truck is back, so every load would count as left."
        return ""

    def _as_planned(self, time: int) -> None:
        self.live.change(_step(time), advance(self.live.day, self.live.plan, time), FORM)

    def _as_recorded(self, aside: SetAside, time: int) -> None:
        later = with_record(with_starts_kept(self.live.day, self.live.plan, time), aside, time)
        if not aside.has_changed:
            # The plan that everybody was told comes back with the record.
            plan = push_along(aside.day, aside.plan, later, Told.of(aside.plan))
            if plan.found:
                self.live.adopt(_step(time), later, plan, FORM)
                return
        self.live.change(_step(time), later, FORM)

    def _ask(self, text: str, answers: Mapping[str, Callable[[], None]], twin: int | None = None) -> None:
        st.warning(text, icon=":material/help:")
        with st.container(horizontal=True):
            if twin is not None and twin != self.live.now:
                st.button(f"I meant {wall_clock(twin)}", type="primary", on_click=self.type, args=(twin,))
            st.button(f"Stay at {self.shown}" if self.shown else "No", on_click=self.type, args=(self.live.now,))
            chosen = [act for label, act in answers.items() if st.button(label)]
        for act in chosen:
            act()

    def set_aside_notice(self) -> None:
        """Say what waits for the time to move on again."""
        if self.aside and (waiting := left_after(self.aside.day, self.live.now)):
            until = wall_clock(self.aside.until)
            text = f"The time was put back from {until}. The record of {_loads(waiting)} is kept until it moves on."
            if self.is_today:
                text += " Until then, or until you drop it, the page does not follow the clock."
            with st.container(horizontal=True, vertical_alignment="center"):
                st.info(text, icon=":material/history:")
                st.button(f"Return to {until}", on_click=self.type, args=(self.aside.until,))
                if st.button("Drop the record", help="For loads that never left, as after a trial run."):
                    self.live.drop_set_aside()


def _step(time: int) -> str:
    return f"time set to {wall_clock(time)}"


def _loads(facts: Sequence[Dispatched2]) -> str:
    rejected = sum(fact.rejected for fact in facts)
    return counted(len(facts), "load") + (f" ({rejected} rejected)" if rejected else "")
