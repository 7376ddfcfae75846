"""Everything that is kept about one day."""

from typing import Any, Literal

from pydantic import Field, SerializeAsAny

from rmcdp.model.day import Day
from rmcdp.store.draft import Draft, Record, draft_of

WORK_FORMAT = 1


class Accepted(Record):
    day: SerializeAsAny[Day]
    plan: dict[str, Any]


class Work(Record):
    format: Literal[1]
    day: SerializeAsAny[Day]
    """The draft without its problems: what the day file holds."""
    draft: Draft
    accepted: Accepted | None = None
    memory: dict[str, Any] = Field(default_factory=dict)


def fresh_work(day: Day) -> Work:
    return Work(format=1, day=day, draft=draft_of(day))


def merge(start: Work, mine: Work, theirs: Work) -> Work | None:
    """Both tabs' changes since `start`, or None if they changed the same thing."""
    if _clash(start.draft, mine.draft, theirs.draft):
        return None
    memory = dict(theirs.memory)
    for key, value in mine.memory.items():
        if _clash(start.memory.get(key), value, theirs.memory.get(key)):
            return None
        if value != start.memory.get(key):
            memory[key] = value
    typed_here = mine.draft != start.draft
    # Where both made a plan of the same orders, the first stands: it may have been read out to the drivers.
    planned_here = mine.accepted != start.accepted and (typed_here or theirs.accepted == start.accepted)
    return (mine if typed_here else theirs).but(accepted=(mine if planned_here else theirs).accepted, memory=memory)


def same_to_plan(one: Day, other: Day) -> bool:
    """Whether the days differ in nothing but their labels."""
    labels: Any = {"name": True, "date": True, "sites": {"__all__": {"note"}}}
    return one.model_dump(exclude=labels) == other.model_dump(exclude=labels)


def _clash(start: object, mine: object, theirs: object) -> bool:
    return mine != start and theirs != start and mine != theirs
