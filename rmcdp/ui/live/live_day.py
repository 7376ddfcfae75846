"""The day, its plan and its journal as one run of the page has them, and the ways to move all three on together."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from rmcdp.dispatch.departures import on_plans_clock
from rmcdp.dispatch.journal import Journal
from rmcdp.dispatch.replan import replan
from rmcdp.model.clock import minute
from rmcdp.model.day import Day
from rmcdp.model.derive import present_minute
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.sheets.cells import CellError, Setting, read_cell
from rmcdp.solvers import search
from rmcdp.ui import session
from rmcdp.ui.solving import GETTING_READY
from rmcdp.ui.text import plain

_JOURNAL = "during-the-day"
_REPLAN_SECONDS = 2


class LiveDay:
    def __init__(self, day: Day, plan: Plan) -> None:
        self.day, self.plan, self.now = day, plan, present_minute(day)
        self.journal = Journal.resume(session.recall(_JOURNAL), day, plan)
        # Held directly: any call into Streamlit can end the run, and a step must be saved whole or not at all.
        self._workspace = session.workspace()
        self._steps: dict[str, int] = st.session_state.setdefault("live-steps", {})
        self.remarks: list[str] = []
        """Conversions made in reading this run's figures."""

    def key(self, form: str, field: str = "") -> str:
        """A widget's key, new once the form has been acted on, so that it starts empty again."""
        return f"live-{form}-{field}-{self._workspace.current.key}-{self._steps.get(form, 0)}"

    def change(self, label: str, changed: Day, form: str) -> None:
        """Re-plan for the changed day and show it. Raises `InputError`, with nothing changed, if it has no plan."""
        with searching("Re-planning…"):
            plan = replan(self.day, self.plan, changed, time_limit=_REPLAN_SECONDS)
            if not plan.found:
                raise InputError(f"Not recorded, because it would leave the day without a plan. {plan.reason}")
            self.adopt(label, changed, plan, form)

    def adopt(self, label: str, day: Day, plan: Plan, form: str, *told: str) -> None:
        """`told` are sites that know the new plan already."""
        journal = self.journal.record(label, day, plan).called(plan, *told)
        self._steps[form] = self._steps.get(form, 0) + 1
        self._workspace.notices.extend(self.remarks)
        if more := plan.waiting_minutes - self.plan.waiting_minutes:
            effect = f"{abs(more):,} min {'more' if more > 0 else 'less'} waiting"
            self._workspace.notices.append(f"Re-planned ({label}): {effect}.")
        self._save(journal, day, plan)

    def undo(self) -> None:
        self._save(*self.journal.undo())

    def mark_called(self, *everyone: str | int) -> None:
        self._save(self.journal.called(self.plan, *everyone), self.day, self.plan)

    def _save(self, journal: Journal, day: Day, plan: Plan) -> None:
        self._workspace.current.set_day(day, plan)
        self._workspace.current.remember(_JOURNAL, journal.to_json())
        st.rerun()

    def figure(self, field: str, label: str, text: str) -> float:
        """What was typed for a day file's field; for a time of day, its minute. Raises `InputError`."""
        try:
            reading = read_cell(field, text, Setting(units=self.day.units))
        except CellError as error:
            raise InputError(f'{label}: "{text}" {error}') from None
        if reading.value is None:
            raise InputError(f"{label} is empty. Fill it in.")
        if reading.note and (remark := f'{label}: "{text}" {reading.note}') not in self.remarks:
            self.remarks.append(remark)
        if isinstance(reading.value, str):
            return on_plans_clock(self.plan, minute(reading.value))
        return reading.value

    def whole(self, field: str, label: str, text: str) -> int:
        """For times, minutes and truck numbers, which the cell parser gives as whole numbers."""
        return int(self.figure(field, label, text))


@contextmanager
def searching(text: str) -> Iterator[None]:
    with st.spinner(text if search.is_compiled() else GETTING_READY):
        yield


@contextmanager
def faults_shown() -> Iterator[None]:
    """Bad input is named in place, and the rest of the page stays."""
    try:
        yield
    except InputError as error:
        st.error("\n\n".join(plain(fault.message) for fault in error.faults), icon=":material/error:")
