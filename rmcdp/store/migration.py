"""Work files of earlier formats.

Format 1 held one plant and one truck size. Up to format 3 the journal held the steps of Undo, each as a whole day and
plan, and a stand-in plan was known only by its note.
"""

from typing import Any, Literal

from pydantic import Field, SerializeAsAny

from rmcdp.dayfile.day import Day, Day1
from rmcdp.dayfile.fields import BY_PLANT, DAY_FIELDS, by_plant
from rmcdp.dayfile.format_1 import ONLY_PLANT
from rmcdp.editor.draft import YES, Cells, Draft, FrozenModel, Row
from rmcdp.editor.drafting import draft_of, order_row
from rmcdp.store.accepted import Accepted
from rmcdp.store.journal import JOURNAL
from rmcdp.store.work import WORK_FORMAT, Work

_STAND_IN_NOTE = "A first plan, made while the search was being prepared."


class _Row1(FrozenModel):
    cells: Cells = Field(default_factory=dict)
    on_hold: bool = False
    origin: int | None = None
    """An index into the sites of `base`."""


class _Draft1(FrozenModel):
    base: Day1
    """The day that the typing began from."""
    name: str
    date: str | None
    units: Literal["metric", "us"]
    settings: Cells
    stops: tuple[Cells, ...]
    rows: tuple[_Row1, ...]


class _Work1(FrozenModel):
    format: Literal[1]
    day: SerializeAsAny[Day]
    draft: _Draft1
    accepted: Accepted | None = None
    memory: dict[str, Any] = Field(default_factory=dict)


def with_stand_in_marked(work: Work) -> Work:
    """Turn the note of a stand-in plan into its origin."""
    accepted = work.accepted
    if accepted is None or accepted.plan.get("note") != _STAND_IN_NOTE:
        return work
    return work.but(accepted=accepted.but(plan=accepted.plan | {"note": None}, origin="stand_in"))


def without_journal_states(work: Work) -> tuple[Work, list[Any]]:
    """Leave the journal only its last state. All of its states are given too, to become steps of the history."""
    journal = work.memory.get(JOURNAL)
    states = journal.get("states") if isinstance(journal, dict) else None
    if journal is None or not states or not isinstance(states, list):
        return work, []
    told = {name: value for name, value in journal.items() if name != "states"}
    return work.but(memory=work.memory | {JOURNAL: told | {"present": states[-1]}}), states


def work_from_format_1(data: Any) -> Work:
    """Raises `ValueError` or `IndexError` if it is damaged."""
    old = _Work1.model_validate(data)
    return Work(format=WORK_FORMAT, day=old.day, draft=_draft(old), accepted=old.accepted, memory=old.memory)


def _draft(work: _Work1) -> Draft:
    old = work.draft
    # An import added its sites to the base, so their names may repeat there.
    base = draft_of(old.base.model_copy(update={"sites": (), "units": old.units}).upgraded())

    def typed(row: Row, names: dict[str, str]) -> Row:
        return row.with_cells({key: old.settings.get(name, "") for name, key in names.items()})

    of_the_plant = ("opens", "closes", "output_per_hour", "step_minutes")
    daily = {(stop.cells["from"], stop.cells["to"]) for stop in draft_of(work.day).stops if "daily" in stop.cells}
    return base.but(
        name=old.name,
        date=old.date,
        under_way=work.day if work.day.dispatched else None,
        settings=typed(base.settings, {name: name for name in DAY_FIELDS}),
        plants=(typed(base.plants[0], {name: name for name in of_the_plant}),),
        trucks=(typed(base.trucks[0], {"trucks": "count", "truck_capacity": "capacity"}),),
        stops=tuple(
            Row(
                id=f"stop {index}",
                cells=cells | ({"daily": YES} if (cells.get("from"), cells.get("to")) in daily else {}),
            )
            for index, cells in enumerate(old.stops)
        ),
        rows=tuple(_row(old, index, row) for index, row in enumerate(old.rows)),
    )


def _row(draft: _Draft1, index: int, old: _Row1) -> Row:
    cells = {by_plant(name, ONLY_PLANT) if name in BY_PLANT else name: text for name, text in old.cells.items()}
    row = Row(id=str(index), cells=cells | ({"on_hold": YES} if old.on_hold else {}))
    if old.origin is None:
        return row
    site = draft.base.sites[old.origin]
    return row.but(origin=site.name, kept=order_row(site.to_json(), draft.units).kept)
