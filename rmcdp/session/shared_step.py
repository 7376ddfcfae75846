"""Changing several saved days as one step of Undo, which is saved whole or not at all."""

from collections.abc import Iterator
from contextlib import contextmanager

from rmcdp.editor.draft import Draft, new_id
from rmcdp.model.faults import InputError
from rmcdp.session.history import history_of, with_step
from rmcdp.session.open_day import OpenDay
from rmcdp.session.shared_undo import saving_days
from rmcdp.session.titles import day_title
from rmcdp.session.workspace import Workspace
from rmcdp.store.folder import DayToSave, Folder, Found, new_key
from rmcdp.store.history import SharedStep, StepKind
from rmcdp.store.memory import SET_UP_BEFORE
from rmcdp.store.work import Work


class DayInStep(OpenDay):
    """A day that is changed as an open one is, but saved only when the whole step is."""

    def __init__(self, folder: Folder, key: str, work: Work, found: Found | None = None) -> None:
        super().__init__(folder, key, work, on_disk=False)
        self.found = found
        """None for a day that the step begins."""
        self._start: tuple[Work, StepKind] | None = None

    @property
    def is_changed(self) -> bool:
        return self._start is not None

    def take_over(self, draft: Draft) -> None:
        """Do `type` for figures that come from another day. They do not count as newly entered."""
        before = self.work
        self.type(draft)
        self.work = self.work.but(changed=before.changed)
        if self.work.memory.get(SET_UP_BEFORE) != before.memory.get(SET_UP_BEFORE):
            self.remember(SET_UP_BEFORE, None)

    def mark_set_up(self, changed: float) -> None:
        """Set the time by which new days choose whose set-up to take."""
        before = self.work
        self.work = before.but(changed=before.changed.but(plants=changed))
        self._note_step("", "edit", before)

    def refuse_unreadable_set_up(self) -> None:
        """Raise `InputError` if the day file could not follow the change, and so would lose or double an order."""
        if problems := [problem.text for problem in self.reading.problems if problem.table != "rows"]:
            raise InputError(f"Nothing was changed. Mend the set-up of {day_title(self.draft)} first: {problems[0]}")

    def to_save(self, step: SharedStep) -> DayToSave:
        assert self._start is not None, "only a day that has changed is saved"
        before, kind = self._start
        history = with_step(history_of(self.found or Found(before)), step.label, kind, before, step)
        return DayToSave(self.work, history, self.folder.damaged_files(self.key, self.found) if self.found else ())

    def sync(self) -> None:
        """Do nothing: the folder stays locked from reading the day until the step is saved."""

    def _note_step(self, label: str, kind: StepKind, before: Work) -> None:
        if self._start is None and self.work != before:
            self._start = before, kind


class StepOnDays:
    """The days of one step, as they are saved at this moment."""

    def __init__(self, folder: Folder) -> None:
        self.label = ""
        """The words that follow "Undo:" on a button."""
        self._folder = folder
        self._days: dict[str, DayInStep] = {}

    def saved_day(self, key: str) -> DayInStep:
        """Raises `InputError` if it is gone or cannot be read."""
        if key not in self._days:
            found = self._folder.read(key, with_history=True)
            if found is None:
                raise InputError("That day has been deleted.")
            self._days[key] = DayInStep(self._folder, key, found.work, found)
        return self._days[key]

    def new_day(self, work: Work) -> DayInStep:
        """Begin a day. It is saved only if the step changes it."""
        day = DayInStep(self._folder, new_key(work.day), work)
        self._days[day.key] = day
        return day

    def save(self) -> None:
        if changed := [day for day in self._days.values() if day.is_changed]:
            for day in changed:
                day.refuse_unreadable_set_up()
            keys = tuple(day.key for day in changed)
            new_keys = tuple(day.key for day in changed if day.found is None)
            step = SharedStep(id=new_id(), label=self.label, keys=keys, new_keys=new_keys)
            days = {day.key: day.to_save(step) for day in changed}
            self._folder.write_days(days, self._folder.shared_steps().with_step(step))


@contextmanager
def step_on_days(days: Workspace) -> Iterator[StepOnDays]:
    """Save what is done to the step's days, unless that raises. Raises `InputError` if they cannot be saved."""
    for day in days.unsaved:
        raise InputError(f'Nothing was changed, because "{day_title(day.draft)}" has changes that are not saved yet.')
    # The open day's own lock comes before the folder's, as it does in every other save.
    with days.current.up_to_date(), saving_days(days.folder):
        days.current.sync()
        step = StepOnDays(days.folder)
        yield step
        step.save()
        days.current.take_in_own_change()
