"""Undo: what a step remembers of the day, and what taking it back restores.

A day has one history, which all pages and tabs share. It covers what is typed, the plan and the scenarios. It leaves
alone what has happened outside the program: calls that were made, and papers that were printed.
"""

from typing import Any

from pydantic import Field, SerializeAsAny

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.events.journal import Snapshot
from rmcdp.editor.change_times import ChangeTimes
from rmcdp.editor.draft import Draft, FrozenModel
from rmcdp.editor.drafting import draft_of, redrafted
from rmcdp.editor.reading import read_draft
from rmcdp.model.assemble import UnlawfulPlanError
from rmcdp.model.faults import InputError
from rmcdp.store.accepted import Accepted
from rmcdp.store.folder import Found
from rmcdp.store.history import History, SharedStep, StepKind
from rmcdp.store.journal import JOURNAL
from rmcdp.store.memory import APPLIED_PARTS, PLANTS_BEFORE, SCENARIOS, SET_UP_BEFORE, TICKET_MATCHES, memory_following
from rmcdp.store.work import Work, same_to_plan

_UNDONE_MEMORY = (SCENARIOS, APPLIED_PARTS, PLANTS_BEFORE, SET_UP_BEFORE, TICKET_MATCHES)


class _Version(FrozenModel):
    """The parts of a day's work that Undo restores."""

    day: SerializeAsAny[Day]
    draft: Draft
    accepted: Accepted | None = None
    changed: ChangeTimes = ChangeTimes()
    memory: dict[str, Any] = Field(default_factory=dict)


class _Before(FrozenModel):
    """The day before a step. A step from the journal of an earlier release has only `journal_state`."""

    version: _Version | None = None
    journal_state: Any = None


def with_step(history: History, label: str, kind: StepKind, work: Work, shared: SharedStep | None = None) -> History:
    """Add a step that began from this work."""
    memory = {name: work.memory[name] for name in _UNDONE_MEMORY if name in work.memory}
    version = _Version(day=work.day, draft=work.draft, accepted=work.accepted, changed=work.changed, memory=memory)
    journal = work.memory.get(JOURNAL)
    before = _Before(version=version, journal_state=journal.get("present") if isinstance(journal, dict) else None)
    return history.with_step(label, kind, before.model_dump_json(exclude_defaults=True), shared)


def taken_back(work: Work, history: History) -> tuple[Work, History]:
    """Give the work and the history as they were before the last step. Raises `ValueError` if that is damaged."""
    before = _Before.model_validate_json(history.before_last_step())
    version = before.version or _version_from_journal(work, before.journal_state)
    accepted = version.accepted
    # A plan that was found since may have been read out, so it stays unless the step itself changed the plan.
    if history.steps[-1].kind != "plan" and work.accepted and same_to_plan(work.accepted.day, version.day):
        accepted = work.accepted
    memory = work.memory | memory_following(work.memory, work.draft, version.draft)
    if before.version:
        memory = {name: value for name, value in memory.items() if name not in _UNDONE_MEMORY} | version.memory
    if before.journal_state and isinstance(memory.get(JOURNAL), dict):
        memory[JOURNAL] = memory[JOURNAL] | {"present": before.journal_state}
    earlier = work.but(day=version.day, draft=version.draft, accepted=accepted, changed=version.changed, memory=memory)
    return earlier, history.without_last_step()


def history_of(found: Found) -> History:
    """Give a saved day's history, with the steps that were taken where its file could not record them."""
    history = found.history or History()
    if found.journal_states:
        history = _history_from_journal(list(found.journal_states), found.overtaken or found.work)
    if found.overtaken:
        history = with_step(history, "changes made to the day file", "edit", found.overtaken)
    return history


def _history_from_journal(states: list[Any], work: Work) -> History:
    """In such a journal each state is named after the step that led to it."""
    labels = [str(state.get("label", "")) if isinstance(state, dict) else "" for state in states[1:]]
    if not _is_present(states[-1], work):
        labels.append("changes made on other pages")
    history = History()
    for label, state in zip(labels, states, strict=False):
        history = history.with_step(label, "plan", _Before(journal_state=state).model_dump_json())
    return history


def _is_present(state: Any, work: Work) -> bool:
    try:
        present = Snapshot(day=work.day.to_json(), plan=work.accepted.plan if work.accepted else {})
        return Snapshot.model_validate(state).is_like(present)
    except (AttributeError, LookupError, TypeError, ValueError):
        return False


def _version_from_journal(work: Work, state: Any) -> _Version:
    try:
        day, plan = Snapshot.model_validate(state).read()
    except (InputError, UnlawfulPlanError) as error:
        raise ValueError("The journal's state is damaged.") from error
    draft = redrafted(work.draft, work.day, day)
    if read_draft(draft).day != day:
        draft = draft_of(day)
    return _Version(day=day, draft=draft, accepted=Accepted.of(day, plan, work.accepted), changed=work.changed)
