"""Changes that the board makes to the day and its plan together, and what the last one came to."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.replanning.around_pins import at_no_cost, plan_around
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.solvers import search
from rmcdp.solvers.registry import DEFAULT_SOLVER
from rmcdp.store.history import Step
from rmcdp.ui import session
from rmcdp.ui.during_the_day.live_day import LiveDay
from rmcdp.ui.jobs import awaited
from rmcdp.wording.measure import capitalised
from rmcdp.wording.plan_difference import plan_difference

_OUTCOME = "board-last-outcome"


class StepReport(NamedTuple):
    heading: str
    text: str
    is_refusal: bool = False


class Steps:
    """Before the day is under way, when nobody has been told yet."""

    def __init__(self, day: Day, plan: Plan) -> None:
        self.day, self.plan, self.day_key = day, plan, session.day_key()
        # Held directly: any call into Streamlit can end the run, and a step must be saved whole or not at all.
        self._view = session.view()
        self._said: dict[str, tuple[object, StepReport]] = st.session_state.setdefault(_OUTCOME, {})

    @property
    def outcome(self) -> StepReport | None:
        """Of the last step or refusal, for as long as the plan is the one that it left."""
        state, outcome = self._said.get(self.day_key, (None, None))
        return outcome if state == _state(self.day, self.plan) else None

    def replanned(self, changed: Day) -> Plan:
        """Raises `InputError` with the reason why there is no plan."""
        with awaited():
            plan = self._solve(changed)
        if not plan.found:
            raise InputError(plan.reason or "No plan was found.")
        return plan

    def keep(
        self,
        label: str,
        day: Day,
        plan: Plan,
        *,
        same_weights: bool = True,
        remark: str = "",
        memory: Mapping[str, Any] | None = None,
    ) -> None:
        """Save a step, with the `memory` that goes with it. This ends the run of the page."""
        cost = capitalised(plan_difference(day, self.plan, plan, same_weights=same_weights))
        self._said[self.day_key] = _state(day, plan), StepReport(f"{capitalised(label)}.", f"{cost}. {remark}".strip())
        self._save(label, day, plan, memory or {})

    def refuse(self, reason: str, heading: str = "Not moved.") -> None:
        self._said[self.day_key] = _state(self.day, self.plan), StepReport(heading, reason, is_refusal=True)

    def note_undone(self, step: Step) -> None:
        if accepted := self._view.days.current.accepted():
            self._said[self.day_key] = _state(*accepted), StepReport("Undone:", f"{step.label}.")

    def _solve(self, changed: Day) -> Plan:
        # A drop cannot wait for the search to be compiled.
        return plan_around(self.day, self.plan, changed, DEFAULT_SOLVER if search.is_compiled(changed) else "priority")

    def _save(self, label: str, day: Day, plan: Plan, memory: Mapping[str, Any]) -> None:
        self._view.take_step(label, day, plan, memory, "board")
        st.rerun()


class LiveSteps(Steps):
    """Through the day's journal, so that its call list takes them in."""

    def __init__(self, live: LiveDay) -> None:
        super().__init__(live.day, live.plan)
        self._live = live

    def _solve(self, changed: Day) -> Plan:
        """Calmly, once people have been told their times."""
        if self.day.now is None or not search.is_compiled():
            return super()._solve(changed)
        plan = at_no_cost(self.day, self.plan, changed) or self._live.pushed_along(changed)
        return super()._solve(changed) if plan.status == "unknown" else plan

    def _save(self, label: str, day: Day, plan: Plan, memory: Mapping[str, Any]) -> None:
        self._live.adopt(label, day, plan, "board", memory=memory)


def steps_for(day: Day, plan: Plan) -> Steps:
    return Steps(day, plan) if day.now is None else LiveSteps(LiveDay(day, plan))


def _state(day: Day, plan: Plan) -> object:
    return day, plan.deliveries
