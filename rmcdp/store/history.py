"""The steps that can be taken back on one day, as its history file holds them."""

from typing import Literal, Self

from rmcdp.editor.draft import FrozenModel
from rmcdp.store.differences import decompressed, difference, unpacked

MOST_STEPS = 100

StepKind = Literal["edit", "plan", "scenario"]
"""A change to what is typed; a change that came with its own plan; or saving, deleting or applying a scenario."""


class SharedStep(FrozenModel):
    """A step that may change several days. It is in the history of each, and is taken back on all or on none."""

    id: str
    label: str
    keys: tuple[str, ...]
    new_keys: tuple[str, ...] = ()
    """The days that it began."""


class SharedSteps(FrozenModel):
    """The shared steps of all days, the oldest first. The Week page's Undo goes back through them."""

    format: Literal[1] = 1
    steps: tuple[SharedStep, ...] = ()

    def with_step(self, step: SharedStep) -> Self:
        return self.but(steps=(*self.steps, step)[-MOST_STEPS:])

    def without(self, step: SharedStep) -> Self:
        return self.but(steps=tuple(other for other in self.steps if other != step))


class Step(FrozenModel):
    label: str
    """The words that follow "Undo:" on a button."""
    kind: StepKind
    before: str
    """The day before this step. The last step holds it whole, and each other as its difference from the next."""
    shared: SharedStep | None = None


class History(FrozenModel):
    format: Literal[1] = 1
    steps: tuple[Step, ...] = ()
    """The oldest comes first."""

    @property
    def last_step(self) -> Step | None:
        return self.steps[-1] if self.steps else None

    def with_step(self, label: str, kind: StepKind, before: str, shared: SharedStep | None = None) -> Self:
        """Add a step that began from the day in this text. Past `MOST_STEPS`, the oldest is dropped."""
        steps = list(self.steps)
        if steps:
            steps[-1] = steps[-1].but(before=difference(self.before_last_step(), before))
        steps.append(Step(label=label, kind=kind, before=difference(before, ""), shared=shared))
        return self.but(steps=tuple(steps[-MOST_STEPS:]))

    def before_last_step(self) -> str:
        """Give the text of the day that Undo returns to. Raises `ValueError` if it is damaged."""
        return unpacked(self.steps[-1].before, "")

    def without_last_step(self) -> Self:
        """Raises `ValueError` if the step before the last is damaged."""
        steps = list(self.steps[:-1])
        if steps:
            text = unpacked(steps[-1].before, self.before_last_step())
            steps[-1] = steps[-1].but(before=difference(text, ""))
        return self.but(steps=tuple(steps))


def history_from_bytes(content: bytes) -> History:
    """Read a history file. Raises `ValueError` if any step is damaged."""
    history = History.model_validate_json(content)
    for step in history.steps:
        decompressed(step.before)
    return history
