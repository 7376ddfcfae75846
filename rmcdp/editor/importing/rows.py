"""A sheet's orders as rows of a draft, and what the draft remembers of them."""

from collections.abc import Sequence

from pydantic import Field, ValidationError

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.fields import BY_PLANT, by_plant, split_key
from rmcdp.dayfile.values import Json
from rmcdp.editor.cells import value_of
from rmcdp.editor.draft import Cells, Draft, FrozenModel, Row, filled
from rmcdp.editor.drafting import draft_of, order_row
from rmcdp.editor.renaming import renamed, with_plants
from rmcdp.sheets.orders.order_row import OrderRow


class SheetRow(FrozenModel):
    row: Row
    """As the sheet has it, with its gaps filled. Once imported, its id is that of the draft's row."""
    filled_in: frozenset[str] = frozenset()
    """The fields that the sheet itself does not give."""
    is_known: bool = Field(default=False, exclude=True)
    """Whether the day or the site book has a site of this name."""
    called: str = Field(default="", exclude=True)
    """The name by which other rows of the sheet follow it. It may have a "(2)" that the draft's row does not."""
    number: str = ""
    sheet: str = ""
    """The same for all rows that came together, as a day may be made of several sheets."""

    @property
    def own_cells(self) -> Cells:
        return {key: text for key, text in self.row.cells.items() if split_key(key)[0] not in self.filled_in}


class _Imported(FrozenModel):
    rows: tuple[SheetRow, ...] = ()
    plants: dict[str, str] = Field(default_factory=dict)
    """Their names at the time, by the ids of their rows."""


def sheet_row(order: OrderRow, units: str, plants: Sequence[str]) -> SheetRow:
    """Make a row of a sheet's order. An unreadable cell comes as its text, for the dispatcher to mend."""
    row = order_row(order.fields, units).with_cells({"name": order.sheet_name})
    for (field, plant), text in order.unread.items():
        key = by_plant(field, plant or (order.plants or plants)[0]) if field in BY_PLANT else field
        # Away from its heading and its unit, a doubtful cell might pass for a sound one.
        passes = field != "plants" and value_of(Row(cells={key: text}), key, units) is not None
        row = row.with_cells({key: f"{text} ?" if passes and field != "name" else text})
    filled_in, called = frozenset(order.filled), order.fields.get("name", "")
    return SheetRow(row=row, filled_in=filled_in, is_known=order.is_known, called=called, number=order.number)


def stopped_row(order: OrderRow, units: str) -> SheetRow:
    """Give what there is to recognise an order by, when the sheet marks it as finished or not to be sent."""
    figures: Json = {name: order.fields[name] for name in ("requested", "demand") if name in order.fields}
    return SheetRow(row=order_row(figures, units).with_cells({"name": order.sheet_name}), number=order.number)


def last_imported(draft: Draft) -> list[SheetRow]:
    try:
        kept = _Imported.model_validate_json(draft.imported)
    except ValidationError:
        return []
    now = _plant_names(draft)
    names = {name: now[key] for key, name in kept.plants.items() if now.get(key, name) != name}
    rows = renamed(draft.but(rows=tuple(one.row for one in kept.rows)), names, list(kept.plants.values())).rows
    return [one.but(row=row) for one, row in zip(kept.rows, rows, strict=True)]


def with_imported(draft: Draft, rows: Sequence[SheetRow]) -> Draft:
    kept = _Imported(rows=tuple(rows), plants=_plant_names(draft))
    return draft.but(imported=kept.model_dump_json(exclude_defaults=True))


def _plant_names(draft: Draft) -> dict[str, str]:
    return {row.id: row.known_as for row in filled(draft.plants)}


def with_plants_of(draft: Draft, settings: Day) -> Draft:
    """Give a draft of one plant, with the plants that a sheet added and the trucks as they were shared out."""
    wider = draft_of(settings)
    if not draft.has_one_plant or wider.has_one_plant:
        return draft
    first = filled(draft.plants)[0].with_cells({"name": wider.plants[0].name})
    return with_plants(draft, [first, *wider.plants[1:]]).but(trucks=wider.trucks)
