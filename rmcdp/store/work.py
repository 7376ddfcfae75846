"""Everything that is kept about one day."""

from typing import Any, Final, Literal

from pydantic import Field, SerializeAsAny, field_validator

from rmcdp.dayfile.day import Day
from rmcdp.editor.change_times import ChangeTimes
from rmcdp.editor.draft import Draft, FrozenModel
from rmcdp.editor.drafting import draft_of
from rmcdp.editor.merging import merged_draft, merged_mapping
from rmcdp.editor.reading import read_draft, sound_part
from rmcdp.store.accepted import Accepted

WORK_FORMAT: Final = 5

_ONLY_LABELS: Any = {
    "name": True,
    "date": True,
    "sites": {"__all__": {"note", "position", "estimated", "customer", "phone", "reference", "plus"}},
    "plants": {"__all__": {"position", "estimated"}},
    "trucks": {"__all__": {"name", "driver"}},
}


class Work(FrozenModel):
    format: Literal[2, 3, 4, 5]
    day: SerializeAsAny[Day]
    """The draft without its problems: what the day file holds."""
    draft: Draft
    accepted: Accepted | None = None
    memory: dict[str, Any] = Field(default_factory=dict)
    changed: ChangeTimes = ChangeTimes()

    @field_validator("format")
    @classmethod
    def _as_the_latest(cls, _: int) -> int:
        """Format 2 lacks `changed`, and 4 the morning's plan. `migration` deals with what 3 holds in another way."""
        return WORK_FORMAT

    def with_draft(self, draft: Draft) -> "Work":
        return self.but(draft=draft, day=sound_part(draft, read_draft(draft), self.day))


def fresh_work(day: Day) -> Work:
    return Work(format=WORK_FORMAT, day=day, draft=draft_of(day))


def merge(start: Work, mine: Work, theirs: Work) -> Work:
    """Join both tabs' changes since `start`. Raises `ClashError`."""
    draft = merged_draft(start.draft, mine.draft, theirs.draft)
    memory = merged_mapping(start.memory, mine.memory, theirs.memory)
    typed_here = mine.draft != start.draft
    # Where both made a plan of the same orders, the first stands: it may have been read out to the drivers.
    planned_here = mine.accepted != start.accepted and (typed_here or theirs.accepted == start.accepted)
    work = theirs if draft == theirs.draft else mine if draft == mine.draft else theirs.with_draft(draft)
    changed = mine.changed.merged(start.changed, theirs.changed)
    return work.but(accepted=(mine if planned_here else theirs).accepted, memory=memory, changed=changed)


def same_to_plan(one: Day, other: Day) -> bool:
    """Whether the days differ in nothing but their labels."""
    if one.file_format != other.file_format:
        # A customer's name is enough to need format 2.
        one, other = one.as_format_2(), other.as_format_2()
    return one.model_dump(exclude=_ONLY_LABELS) == other.model_dump(exclude=_ONLY_LABELS)
