"""One saved day as one browser tab holds it. Every change goes straight to disk."""

import json
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.events.journal import Journal
from rmcdp.editor.draft import Draft
from rmcdp.editor.drafting import draft_of, redrafted
from rmcdp.editor.merging import ClashError, merged_draft
from rmcdp.editor.reading import DraftReading, read_draft, sound_part
from rmcdp.model.assemble import UnlawfulPlanError
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.session.history import history_of, taken_back, with_step
from rmcdp.session.shared_undo import undo_shared
from rmcdp.session.step_labels import edit_label
from rmcdp.solvers.stated_plan import plan_from_json
from rmcdp.store.accepted import Accepted, Origin
from rmcdp.store.folder import Folder, Found, new_key
from rmcdp.store.history import History, Step, StepKind
from rmcdp.store.journal import JOURNAL
from rmcdp.store.memory import SET_UP_BEFORE, memory_following
from rmcdp.store.news import News, news_between
from rmcdp.store.set_up import EarlierSetUp
from rmcdp.store.work import Work, merge, same_to_plan

_CLASH = "this tab's copy", "What you last edited here had been changed in another tab."
_BROUGHT_BACK = "This day had been deleted in another tab. Your edit has brought it back."
_ONLY_UNDO_LOST = "Earlier changes can no longer be undone. The day and its plan are unharmed."


class OpenDay:
    def __init__(self, folder: Folder, key: str, work: Work, *, on_disk: bool) -> None:
        self.folder = folder
        self.key = key
        self.work = work
        self.gone = False
        """It was deleted elsewhere."""
        self.unsaved: str | None = None
        """Why the last change is not on disk."""
        self.warnings: list[str] = []
        self.news = News.NONE
        """What was taken in from other tabs and has not been drawn yet."""
        self._synced = work if on_disk else None
        self._stamp: object = None
        self._history = self._synced_history = History()
        self._unsaved_steps: list[Step] = []
        self._reading: tuple[Draft, DraftReading] | None = None
        self._plan: tuple[Accepted, Plan | None] | None = None
        # Streamlit starts a page's next run while the last may still be going.
        self._lock = threading.RLock()
        self.sync()

    @property
    def draft(self) -> Draft:
        return self.work.draft

    @property
    def reading(self) -> DraftReading:
        return self._read(self.draft)

    @property
    def last_step(self) -> Step | None:
        """What Undo would take back, whichever tab took the step."""
        return self._history.last_step

    def waiting_news(self) -> News:
        """Give what other tabs changed that has not been drawn yet. Nothing is taken in."""
        with self._lock:
            if self.gone and not self.unsaved:
                return News.ANY
            if self._synced is None or self.folder.stamp(self.key) == self._stamp:
                return self.news
            saved = self._on_disk()
            return self.news | (news_between(self._synced, saved) if saved else News.ANY)

    def has_problems_on_disk(self) -> bool:
        """Whether the saved version has a cell to mend, as it does while another tab is halfway through a row."""
        saved = self._on_disk()
        return saved is not None and read_draft(saved.draft).day is None

    def type(self, draft: Draft, seen: Draft | None = None, *, label: str = "") -> None:
        """Keep an edit, as one step of Undo. Without a label, the step is named after what changed.

        `seen` is what the user was looking at, if that may be out of date.
        """
        with self._lock:
            before = self.work
            try:
                self._change(merged_draft(seen or self.draft, draft, self.draft))
            except ClashError:
                self._change(draft)
                self._branch(*_CLASH)
            else:
                self._note_step(label, "edit", before)
            typed, has_new_set_up = self.draft, self.work.changed.plants != before.changed.plants
            self.sync()
            # The memory is renamed after the merge, as another tab may have added to it.
            for name, value in memory_following(self.work.memory, before.draft, typed).items():
                self.remember(name, value)
            if has_new_set_up and not self.work.memory.get(SET_UP_BEFORE):
                self.remember(SET_UP_BEFORE, EarlierSetUp.of(before).model_dump(mode="json", exclude_defaults=True))

    def set_day(
        self,
        day: Day,
        plan: Plan | None = None,
        memory: Mapping[str, Any] | None = None,
        *,
        label: str = "",
        kind: StepKind | None = None,
        origin: Origin | None = None,
        is_step: bool = True,
    ) -> None:
        """Save a day, its plan and what goes with them as one step. Without a plan, the accepted one stays.

        is_step: False for the passing of time, which Undo does not take back.
        """
        with self._lock:
            before = self._with_journal_resumed() if JOURNAL in (memory or {}) else self.work
            if day != self.reading.day:
                draft = redrafted(self.draft, self.work.day, day)
                self._change(draft if self._read(draft).day == day else draft_of(day))
            if plan is not None:
                self._put_plan(day, plan, origin)
            self._put_memory(memory or {})
            if is_step:
                self._note_step(label, kind or ("edit" if plan is None else "plan"), before)
            self.sync()

    @contextmanager
    def up_to_date(self) -> Iterator[bool]:
        """Keep other tabs out, and tell whether this tab has drawn all that they saved."""
        with self._lock, ExitStack() as stack:
            # On a full or read-only disk a change stays in this tab.
            with suppress(OSError):
                stack.enter_context(self.folder.locked())
            yield not self.waiting_news()

    def undo(self, step: Step | None = None) -> bool:
        """Take back the last step. Given the `step` that a button named, do nothing if another has come since.

        Returns False if there was no such step. Raises `InputError` if another day that it changed is in the way.
        """
        with self.up_to_date():
            self.sync()
            if self.last_step is None or step not in (None, self.last_step):
                return False
            if self.last_step.shared:
                undo_shared(self.folder, self.last_step.shared, open_key=self.key)
                self.take_in_own_change()
                return True
            try:
                self.work, self._history = taken_back(self.work, self._history)
            except ValueError:
                self._warn(f'The day as it was before "{self.last_step.label}" is damaged, and cannot come back.')
                self._history = History()
            self._unsaved_steps = self._unsaved_steps[:-1]
            self.sync()
            return True

    def accept(self, day: Day, plan: Plan, origin: Origin | None = None, *, label: str = "") -> None:
        """Put a plan in force. That is a step of Undo only if it has a label."""
        with self._lock:
            before = self.work
            self._put_plan(day, plan, origin)
            if label:
                self._note_step(label, "plan", before)
            self.sync()

    def accepted(self) -> tuple[Day, Plan] | None:
        with self._lock:
            kept = self.work.accepted
            if kept is None:
                return None
            if self._plan is None or self._plan[0] != kept:
                self._plan = kept, self._checked_plan(kept)
            plan = self._plan[1]
            if plan is None:
                return None
            return (self.work.day if same_to_plan(kept.day, self.work.day) else kept.day), plan

    def remember(self, name: str, value: Any) -> None:
        """Save a JSON value with the day. That is no step of Undo."""
        with self._lock:
            self._put_memory({name: value})
            self.sync()

    def change_memory(self, label: str, kind: StepKind, memory: Mapping[str, Any]) -> None:
        """Save JSON values with the day, as one step of Undo."""
        with self._lock:
            before = self.work
            self._put_memory(memory)
            self._note_step(label, kind, before)
            self.sync()

    def take_in_own_change(self) -> None:
        """Take in what this tab has itself saved as a step on several days, which is no news to its user."""
        with self._lock:
            news = self.news
            self.sync()
            self.news = news

    def sync(self) -> None:
        """Take in what other tabs saved, and save what is new here."""
        with self._lock:
            if self.work == self._synced and self._history == self._synced_history:
                self.unsaved = None
                if self.folder.stamp(self.key) != self._stamp:
                    self._take_in()
                return
            try:
                with self.folder.locked():
                    was_edited = self._synced is not None and self.draft != self._synced.draft
                    found = self._take_in()
                    # A plan can come without anybody asking, so only an edit overrules a deletion.
                    if self.gone and not was_edited:
                        return
                    damaged = self.folder.damaged_files(self.key, found) if found else []
                    self.folder.write(self.key, self.work, self._history, damaged)
                    self._synced, self._stamp = self.work, self.folder.stamp(self.key)
                    self._synced_history, self._unsaved_steps = self._history, []
            except OSError as error:
                self.unsaved = error.strerror or "another program is using the folder"
                if self.folder.stamp(self.key) != self._stamp:
                    self._take_in()
            else:
                if self.gone:
                    self._warn(_BROUGHT_BACK)
                self.unsaved, self.gone = None, False

    def _on_disk(self) -> Work | None:
        """None if the day is deleted or cannot be read."""
        with suppress(InputError):
            if found := self.folder.read(self.key):
                return found.work
        return None

    def _note_step(self, label: str, kind: StepKind, before: Work) -> None:
        if self.work != before:
            self._history = with_step(self._history, label or edit_label(before.draft, self.draft), kind, before)
            self._unsaved_steps.append(self._history.steps[-1])

    def _with_journal_resumed(self) -> Work:
        """The journal is saved only with a step, and Undo must find it as it stood just before that."""
        if (accepted := self.accepted()) is None:
            return self.work
        journal = Journal.resume(self.work.memory.get(JOURNAL), *accepted)
        return self.work.but(memory=self.work.memory | {JOURNAL: journal.to_json()})

    def _put_plan(self, day: Day, plan: Plan, origin: Origin | None) -> None:
        if plan.found:
            accepted = Accepted.of(day, plan, self.work.accepted, origin)
            self._plan = accepted, plan
            self.work = self.work.but(accepted=accepted)

    def _put_memory(self, memory: Mapping[str, Any]) -> None:
        # Through JSON, so that it is the same now as after a restart.
        self.work = self.work.but(memory=self.work.memory | json.loads(json.dumps(dict(memory))))

    def _take_in(self) -> Found | None:
        """Merge in the version on disk. Where that cannot be done, this tab goes on with a copy."""
        if self._synced is None:
            return None
        self._stamp = self.folder.stamp(self.key)
        try:
            found = self.folder.read(self.key, with_history=True)
        except InputError as error:
            self._branch("recovered", f"This day's file can no longer be read. {error.faults[0].message}")
            return None
        self.gone = found is None
        if found is None:
            return None
        if found.warning:
            self._warn(found.warning)
        if found.history is None:
            self._warn(f"{self.folder.history_file(self.key).name} is damaged. {_ONLY_UNDO_LOST}")
        # A damaged work file has lost things that this tab still has.
        if found.damaged and found.work.day == self._synced.day:
            self._take_in_history(found, self.work)
            return found
        try:
            merged = merge(self._synced, self.work, found.work)
        except ClashError:
            self._branch(*_CLASH)
            return None
        self._take_in_history(found, merged)
        self.news |= news_between(self.work, merged)
        self.work, self._synced = merged, found.work
        return found

    def _take_in_history(self, found: Found, merged: Work) -> None:
        """What this tab has not saved yet becomes one step, after those of other tabs."""
        saved = history_of(found)
        if saved == self._synced_history:
            return
        has_unsaved_change = self._history != self._synced_history and merged != found.work
        self._history = self._synced_history = saved
        if has_unsaved_change:
            steps = self._unsaved_steps
            label, kind = (steps[0].label, steps[0].kind) if len(steps) == 1 else ("several changes", "plan")
            self._history = with_step(saved, label, kind, found.work)

    def _branch(self, label: str, cause: str) -> None:
        name = f"{self.draft.name} ({label})".strip()
        self.work = self.work.but(draft=self.draft.but(name=name), day=self.work.day.model_copy(update={"name": name}))
        self.key, self._synced, self.gone = new_key(self.work.day), None, False
        self._history = History()
        self._warn(
            f'{cause} Nothing was overwritten: what you see here is now saved as "{name}". '
            "Both are under Saved days on the Orders page."
        )
        self.sync()

    def _change(self, draft: Draft) -> None:
        if draft != self.draft:
            day = sound_part(draft, self._read(draft), self.work.day)
            accepted = self.work.accepted and self.work.accepted.following(self.draft, draft)
            changed = self.work.changed.after(self.draft, draft, time.time())
            self.work = self.work.but(draft=draft, day=day, accepted=accepted, changed=changed)

    def _read(self, draft: Draft) -> DraftReading:
        with self._lock:
            if self._reading is None or self._reading[0] is not draft:
                self._reading = draft, read_draft(draft)
            return self._reading[1]

    def _checked_plan(self, kept: Accepted) -> Plan | None:
        try:
            return plan_from_json(kept.day, kept.plan, stored=True)
        except (InputError, UnlawfulPlanError):
            self._warn("The saved plan is damaged: it no longer passes the rule check. The day must be planned again.")
            return None

    def _warn(self, warning: str) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)
