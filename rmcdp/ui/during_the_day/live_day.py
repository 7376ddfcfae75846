"""The day, its plan and its journal as one run of the page has them, and the ways to move all three on together."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property, partial
from typing import Any

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.pours import pours_in, sent_orders
from rmcdp.dispatch.call_in import drivers_to_call, note_called_in
from rmcdp.dispatch.events.journal import Journal
from rmcdp.dispatch.events.lifting import lifted_pins, without_blocking_pins
from rmcdp.dispatch.now.state import DayState, day_state
from rmcdp.dispatch.replanning.calls import Call, Told
from rmcdp.dispatch.replanning.holding import Holding, holding
from rmcdp.dispatch.replanning.replan import push_along
from rmcdp.model.faults import InputError, counted
from rmcdp.model.plan import Plan
from rmcdp.solvers import search
from rmcdp.store.journal import JOURNAL
from rmcdp.ui import session
from rmcdp.ui.during_the_day.answers import AnswerReader
from rmcdp.ui.during_the_day.kept import saved_tolerance
from rmcdp.ui.jobs import awaited
from rmcdp.ui.solving import GETTING_READY
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.holding import held_orders, why_no_plan
from rmcdp.wording.plan_difference import plan_difference

SET_THE_TIME = "Set the time first, so that loads that have left stay where they are."
ABOUT_HOLDING = "An order on hold gets no loads. Agree a new time with the site, then click the order and Release it."


class NoRoomError(InputError):
    """A change that can be recorded if some orders are put on hold."""

    def __init__(self, text: str, orders: str, hold: Callable[[], None]) -> None:
        super().__init__(text)
        self.orders, self.hold = orders, hold


class LiveDay(AnswerReader):
    def __init__(self, day: Day, plan: Plan) -> None:
        super().__init__(day, plan)
        self.plan = plan
        current = session.workspace().current
        self.journal = Journal.resume(current.work.memory.get(JOURNAL), day, plan)
        self.has_changed = JOURNAL in current.work.memory and current.last_step is not None
        """Whether there has been a step that might have called for a call."""
        self.tolerance = saved_tolerance()
        self.has_taken_step = False
        """In this run."""
        # Held directly: any call into Streamlit can end the run, and a step must be saved whole or not at all.
        self._workspace, self._view = session.workspace(), session.view()
        self._steps: dict[str, int] = st.session_state.setdefault("live-steps", {})
        self._lifted: dict[str, tuple[str, list[str]]] = st.session_state.setdefault("live-lifted-pins", {})

    def key(self, form: str, field: str = "") -> str:
        """Give a widget's key, new once the form has been acted on, so that it starts empty again."""
        return f"live-{form}-{field}-{self._workspace.current.key}-{self._steps.get(form, 0)}"

    def start_afresh(self, form: str) -> None:
        """Empty the form."""
        self._steps[form] = self._steps.get(form, 0) + 1

    @cached_property
    def state(self) -> DayState:
        return day_state(self.day, self.plan, self.now)

    @cached_property
    def open_calls(self) -> tuple[list[Call], list[Call]]:
        """The sites and the drivers that have yet to hear of the plan in force."""
        return self.calls(self.plan)

    def calls(self, plan: Plan) -> tuple[list[Call], list[Call]]:
        return self.journal.calls(self.day, plan, self.tolerance)

    @property
    def lifted_pins(self) -> list[str]:
        """By the last change."""
        label, pins = self._lifted.get(self._workspace.current.key, ("", []))
        step = self._workspace.current.last_step
        return pins if step and step.label == label else []

    def drop_set_aside(self) -> None:
        """Forget the loads that were recorded before the time was put back."""
        self._save("record dropped", self.journal.without_set_aside(), self.day, self.plan)
        st.rerun()

    def told(self, day: Day) -> Told:
        """Give what sites and drivers last heard."""
        return self.journal.told(day, self.tolerance)

    def pushed_along(self, changed: Day) -> Plan:
        return push_along(self.day, self.plan, changed, self.told(changed))

    def change(self, label: str, changed: Day, form: str) -> None:
        """Push the plan along for the changed day and show it. Pins that leave it no plan are lifted.

        Raises `InputError`, with nothing changed, if it still has none.
        """
        with awaited(), st.spinner("Re-planning…"):
            plan = self.pushed_along(changed)
            if not plan.found and (freer := without_blocking_pins(changed, self.plan)) != changed:
                changed, plan = freer, self.pushed_along(freer)
            if not plan.found:
                held = holding(self.day, self.plan, changed, self.told(changed))
                text = f"Not recorded, because it would leave the day without a plan. {why_no_plan(plan, held)}"
                if held is None:
                    raise InputError(text)
                raise NoRoomError(text, held_orders(held), partial(self._hold, label, held, form))
            self._lifted[self._workspace.current.key] = label, lifted_pins(self.day, changed)
            self.adopt(label, changed, plan, form)

    def _hold(self, label: str, held: Holding, form: str) -> None:
        label = f"{label}, and {held_orders(held)} held"
        self._lifted[self._workspace.current.key] = label, lifted_pins(self.day, held.day)
        self._put_in_force(label, held.day, held.plan, form)

    def adopt(
        self, label: str, day: Day, plan: Plan, form: str, *told: str, memory: Mapping[str, Any] | None = None
    ) -> None:
        """Put the plan in force. `told` are sites that know it already, and `memory` is saved with the step."""
        self._put_in_force(label, day, plan, form, *told, memory=memory)
        st.rerun()

    def _put_in_force(
        self, label: str, day: Day, plan: Plan, form: str, *told: str, memory: Mapping[str, Any] | None = None
    ) -> None:
        journal = self.journal.record(day, plan).called(plan, *told)
        if self._save(label, journal, day, plan, memory):
            self.start_afresh(form)
            self._workspace.notices.extend(self.remarks)
            if (plan.cost, plan.waiting_minutes) != (self.plan.cost, self.plan.waiting_minutes):
                # A day with more to deliver costs more, and is none the worse for it.
                is_same_work = _ordered(day) == _ordered(self.day)
                difference = plan_difference(day, self.plan, plan, same_weights=is_same_work)
                self._workspace.notices.append(f"Re-planned: {difference}.")

    def mark_called(self, *everyone: str | int) -> None:
        """Tick off these calls. Calling a driver in is a step, as it fixes the start."""
        pours = (pour for pour in pours_in(self.day) if pour[0].name in everyone)
        journal = self.journal.called(self.plan, *everyone, *(site.name for pour in pours for site in pour[1:]))
        if trucks := [truck for truck in drivers_to_call(self.day, self.plan) if truck in everyone]:
            day, plan = note_called_in(self.day, self.plan, trucks)
            self._save(f"{counted(len(trucks), 'driver')} called in", journal.record(day, plan), day, plan)
        else:
            self._view.remember(JOURNAL, journal.to_json())
        st.rerun()

    def _save(
        self, label: str, journal: Journal, day: Day, plan: Plan, memory: Mapping[str, Any] | None = None
    ) -> bool:
        self.has_taken_step = self._view.take_step(label, day, plan, {**(memory or {}), JOURNAL: journal.to_json()})
        return self.has_taken_step


def _ordered(day: Day) -> dict[str, float]:
    return {site.name: site.demand for site in sent_orders(day)}


@contextmanager
def searching(text: str) -> Iterator[None]:
    with awaited(), st.spinner(text if search.is_compiled() else GETTING_READY):
        yield


@contextmanager
def faults_shown() -> Iterator[None]:
    """Bad input is named in place, and the rest of the page stays."""
    try:
        yield
    except InputError as error:
        st.error("\n\n".join(escape_markdown(fault.message) for fault in error.faults), icon=":material/error:")
        if isinstance(error, NoRoomError):
            st.button(f"Put {escape_markdown(error.orders)} on hold, and record it", on_click=error.hold)
            st.caption(ABOUT_HOLDING)
