"""Taking back a step on all the days that it changed. On some of them alone, an order would be lost or doubled."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from rmcdp.model.faults import InputError
from rmcdp.session.history import history_of, taken_back
from rmcdp.session.titles import day_title
from rmcdp.store.folder import DayToSave, Folder
from rmcdp.store.history import SharedStep


@contextmanager
def saving_days(folder: Folder) -> Iterator[None]:
    """Keep other tabs out while several days are read and saved. Raises `InputError` if they cannot be saved."""
    try:
        with folder.locked():
            yield
    except OSError as error:
        cause = error.strerror or "another program is using the folder"
        if folder.is_half_saved:
            raise InputError(f"The save was held up: {cause}. It is finished as soon as that passes.") from None
        raise InputError(f"Nothing was changed, because the days could not be saved: {cause}.") from None


def undo_shared(folder: Folder, step: SharedStep, open_key: str) -> None:
    """Take back the step. The days that it began are deleted again, except for the one that is open.

    Raises `InputError`, with nothing changed, unless it is the last step on each of its days.
    """
    with saving_days(folder):
        days = {key: _before(folder, key, step) for key in step.keys}
        folder.write_days(days, folder.shared_steps().without(step))
        for key in set(step.new_keys) - {open_key}:
            # An empty day that stays does no harm.
            with suppress(OSError):
                folder.delete(key)


def _before(folder: Folder, key: str, step: SharedStep) -> DayToSave:
    refusal = f'"{step.label}" cannot be undone'
    found = folder.read(key, with_history=True)
    if found is None:
        raise InputError(f"{refusal}: a day that it changed has been deleted. Bring that back under Saved days first.")
    title, history = day_title(found.work.draft), history_of(found)
    if all(taken.shared != step for taken in history.steps):
        _forget(folder, step)
        raise InputError(f"{refusal}: {title} no longer has it in its history.")
    if history.steps[-1].shared != step:
        raise InputError(
            f'{refusal} yet: {title} has changed since. Open that day and undo "{history.steps[-1].label}".'
        )
    try:
        work, history = taken_back(found.work, history)
    except ValueError:
        _forget(folder, step)
        raise InputError(f"{refusal}: the earlier version of {title} is damaged.") from None
    return DayToSave(work, history, folder.damaged_files(key, found))


def _forget(folder: Folder, step: SharedStep) -> None:
    """The Week page's Undo then goes on to the step before."""
    folder.write_days({}, folder.shared_steps().without(step))
