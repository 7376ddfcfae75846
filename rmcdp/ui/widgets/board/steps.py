"""Changes to the day and its plan together that can be undone, and what the last one came to."""

from typing import NamedTuple

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.replanning.around_pins import at_no_cost, calm_seconds_for, plan_around
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.solvers import search
from rmcdp.solvers.registry import DEFAULT_SOLVER
from rmcdp.ui import session
from rmcdp.ui.during_the_day.live_day import LiveDay
from rmcdp.ui.jobs import awaited
from rmcdp.wording.measure import capitalised
from rmcdp.wording.plan_difference import plan_difference

_HISTORY, _OUTCOME = "board-history", "board-last-outcome"
_MOST_STEPS = 30


class Outcome(NamedTuple):
    heading: str
    text: str
    is_refusal: bool = False


class _Step(NamedTuple):
    label: str
    day_key: str
    before: tuple[Day, Plan]
    after: object


class Steps:
    """Before the day is under way: nobody has been told yet, and Undo lasts as long as the browser tab."""

    def __init__(self, day: Day, plan: Plan) -> None:
        self.day, self.plan, self.day_key = day, plan, session.day_key()
        # Held directly: any call into Streamlit can end the run, and a step must be saved whole or not at all.
        self._view = session.view()
        self._history: list[_Step] = st.session_state.setdefault(_HISTORY, [])
        self._said: dict[str, tuple[object, Outcome]] = st.session_state.setdefault(_OUTCOME, {})

    @property
    def outcome(self) -> Outcome | None:
        """Of the last step or refusal, for as long as the plan is the one that it left."""
        state, outcome = self._said.get(self.day_key, (None, None))
        return outcome if state == _state(self.day, self.plan) else None

    @property
    def last_step(self) -> str | None:
        """What Undo would take back."""
        last = self._history[-1] if self._history else None
        return (
            last.label if last and (last.day_key, last.after) == (self.day_key, _state(self.day, self.plan)) else None
        )

    def replanned(self, changed: Day) -> Plan:
        """Raises `InputError` with the reason why there is no plan."""
        with awaited():
            plan = self._solve(changed)
        if not plan.found:
            raise InputError(plan.reason or "No plan was found.")
        return plan

    def keep(self, label: str, day: Day, plan: Plan, *, same_weights: bool = True, remark: str = "") -> None:
        """Ends this run of the page."""
        cost = capitalised(plan_difference(day, self.plan, plan, same_weights=same_weights))
        self._said[self.day_key] = _state(day, plan), Outcome(f"{label}.", f"{cost}. {remark}".strip())
        self._save(label, day, plan)

    def refuse(self, reason: str, heading: str = "Not moved.") -> None:
        self._said[self.day_key] = _state(self.day, self.plan), Outcome(heading, reason, is_refusal=True)

    def undo(self) -> None:
        """Ends this run of the page."""
        if self.last_step:
            step = self._history[-1]
            if self._view.take_step(*step.before, {}):
                self._history.pop()
                self._said[self.day_key] = _state(*step.before), Outcome("Undone:", f"{step.label}.")
            st.rerun()

    def _solve(self, changed: Day) -> Plan:
        # A drop cannot wait for the search to be compiled.
        return plan_around(self.day, self.plan, changed, DEFAULT_SOLVER if search.is_compiled(changed) else "priority")

    def _save(self, label: str, day: Day, plan: Plan) -> None:
        if self._view.take_step(day, plan, {}):
            self._history.append(_Step(label, self.day_key, (self.day, self.plan), _state(day, plan)))
            del self._history[:-_MOST_STEPS]
        st.rerun()


class LiveSteps(Steps):
    """Through the day's journal, so that its Undo and its call list take them in."""

    def __init__(self, live: LiveDay) -> None:
        super().__init__(live.day, live.plan)
        self._live = live

    @property
    def last_step(self) -> str | None:
        return self._live.journal.last_step

    def undo(self) -> None:
        try:
            self._live.undo()
        except InputError as error:
            self.refuse(str(error), "Not undone.")

    def _solve(self, changed: Day) -> Plan:
        """Calmly, once people have been told their times."""
        if self.day.now is None or not search.is_compiled():
            return super()._solve(changed)
        plan = at_no_cost(self.day, self.plan, changed) or self._live.replans(changed, calm_seconds_for(self.plan)).calm
        return super()._solve(changed) if plan.status == "unknown" else plan

    def _save(self, label: str, day: Day, plan: Plan) -> None:
        self._live.adopt(label, day, plan, "board")


def steps_for(day: Day, plan: Plan) -> Steps:
    return Steps(day, plan) if day.now is None else LiveSteps(LiveDay(day, plan))


def _state(day: Day, plan: Plan) -> object:
    return day, plan.deliveries
