"""One saved day as one browser tab holds it. Every change goes straight to disk."""

import json
import threading
import time
from collections import deque
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from typing import Any

from rmcdp.dayfile.day import Day
from rmcdp.editor.draft import Draft
from rmcdp.editor.drafting import draft_of, redrafted
from rmcdp.editor.merging import ClashError, merged_draft
from rmcdp.editor.reading import Reading, read_draft, sound_part
from rmcdp.model.assemble import UnlawfulPlanError
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.solvers.stated_plan import plan_from_json
from rmcdp.store.accepted import Accepted
from rmcdp.store.folder import Folder, Found, new_key
from rmcdp.store.memory import memory_following
from rmcdp.store.news import News, news_between
from rmcdp.store.work import Work, merge, same_to_plan

UNDO_STEPS = 50
_CLASH = "this tab's copy", "What you last edited here had been changed in another tab."
_BROUGHT_BACK = "This day had been deleted in another tab. Your edit has brought it back."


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
        self._history: deque[Work] = deque(maxlen=UNDO_STEPS)
        self._reading: tuple[Draft, Reading] | None = None
        self._plan: tuple[Accepted, Plan | None] | None = None
        # Streamlit starts a page's next run while the last may still be going.
        self._lock = threading.RLock()
        self.sync()

    @property
    def draft(self) -> Draft:
        return self.work.draft

    @property
    def reading(self) -> Reading:
        return self._read(self.draft)

    @property
    def can_undo(self) -> bool:
        return bool(self._history)

    def waiting_news(self) -> News:
        """What other tabs changed that has not been drawn yet. Nothing is taken in."""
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

    def type(self, draft: Draft, seen: Draft | None = None) -> None:
        """Keep a change, as one step of Undo. `seen` is what the user was looking at, if that may be out of date."""
        with self._lock:
            before = self.draft
            try:
                self._change(merged_draft(seen or self.draft, draft, self.draft))
            except ClashError:
                self._change(draft)
                self._branch(*_CLASH)
            self._save_edit(before)

    def set_day(self, day: Day, plan: Plan | None = None) -> None:
        with self._lock:
            if day != self.reading.day:
                draft = redrafted(self.draft, self.work.day, day)
                self._change(draft if self._read(draft).day == day else draft_of(day))
            if plan is not None:
                self.accept(day, plan)
            self.sync()

    def take_step(self, day: Day, plan: Plan, memory: Mapping[str, Any]) -> bool:
        """Save a day, its plan and what goes with them, so that no other tab sees one without the rest.

        Returns False, with nothing changed, if another tab has changed the day that the step was worked out from.
        """
        with self._lock, ExitStack() as stack:
            # On a full or read-only disk the step stays in this tab, like any change.
            with suppress(OSError):
                stack.enter_context(self.folder.locked())
            if self.waiting_news():
                return False
            self.set_day(day, plan)
            for name, value in memory.items():
                self.remember(name, value)
            return True

    def undo(self) -> None:
        with self._lock:
            if self._history:
                before, self.work = self.draft, self._history.pop().but(memory=self.work.memory)
                self._save_edit(before)

    def accept(self, day: Day, plan: Plan) -> None:
        if plan.found:
            with self._lock:
                accepted = Accepted.of(day, plan, self.work.accepted)
                self._plan = accepted, plan
                self.work = self.work.but(accepted=accepted)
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
        with self._lock:
            # Through JSON, so that it is the same now as after a restart.
            self.work = self.work.but(memory=self.work.memory | {name: json.loads(json.dumps(value))})
            self.sync()

    def sync(self) -> None:
        """Take in what other tabs saved, and save what is new here."""
        with self._lock:
            if self.work == self._synced:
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
                    self.folder.write(self.key, self.work, found.damaged if found else None)
                    self._synced, self._stamp = self.work, self.folder.stamp(self.key)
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

    def _save_edit(self, before: Draft) -> None:
        """The memory is renamed after the merge, as another tab may have added to it."""
        after = self.draft
        self.sync()
        for name, value in memory_following(self.work.memory, before, after).items():
            self.remember(name, value)

    def _take_in(self) -> Found | None:
        """Merge in the version on disk. Where that cannot be done, this tab goes on with a copy."""
        if self._synced is None:
            return None
        self._stamp = self.folder.stamp(self.key)
        try:
            found = self.folder.read(self.key)
        except InputError as error:
            self._branch("recovered", f"This day's file can no longer be read. {error.faults[0].message}")
            return None
        self.gone = found is None
        if found is None:
            return None
        if found.warning:
            self._warn(found.warning)
        # A damaged work file has lost things that this tab still has.
        if found.damaged and found.work.day == self._synced.day:
            return found
        try:
            merged = merge(self._synced, self.work, found.work)
        except ClashError:
            self._branch(*_CLASH)
            return None
        if merged.draft != self.draft:
            self._history.clear()
        self.news |= news_between(self.work, merged)
        self.work, self._synced = merged, found.work
        return found

    def _branch(self, label: str, cause: str) -> None:
        name = f"{self.draft.name} ({label})".strip()
        self.work = self.work.but(draft=self.draft.but(name=name), day=self.work.day.model_copy(update={"name": name}))
        self.key, self._synced, self.gone = new_key(self.work.day), None, False
        self._history.clear()
        self._warn(
            f'{cause} Nothing was overwritten: what you see here is now saved as "{name}". '
            "Both are under Saved days on the Orders page."
        )
        self.sync()

    def _change(self, draft: Draft) -> None:
        if draft != self.draft:
            self._history.append(self.work)
            day = sound_part(draft, self._read(draft), self.work.day)
            accepted = self.work.accepted and self.work.accepted.following(self.draft, draft)
            changed = self.work.changed.after(self.draft, draft, time.time())
            self.work = self.work.but(draft=draft, day=day, accepted=accepted, changed=changed)

    def _read(self, draft: Draft) -> Reading:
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
