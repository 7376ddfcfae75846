"""A day as it is typed: text in every cell, whether or not it makes sense yet."""

from collections.abc import Sequence
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, SerializeAsAny

from rmcdp.model.day import Day
from rmcdp.model.day import Site1 as Site
from rmcdp.store.samples import sample_days

Cells = dict[str, str]
"""Text by day-file field; empty cells are left out."""


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    def but(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)


class Row(Record):
    cells: Cells = {}
    on_hold: bool = False
    origin: int | None = None
    """Which of the base day's sites it began as, so that loads that have left follow it through a renaming."""


class Draft(Record):
    base: SerializeAsAny[Day]
    """The day that the typing began from. It holds what the editor does not show."""
    name: str
    date: str | None
    units: Literal["metric", "us"]
    settings: Cells
    stops: tuple[Cells, ...]
    rows: tuple[Row, ...]

    @property
    def order_count(self) -> int:
        return sum(bool(row.cells) for row in self.rows)


def draft_of(day: Day) -> Draft:
    return Draft(
        base=day,
        name=day.name or "",
        date=day.date,
        units=day.units,
        settings=cells_of(settings_of(day)),
        stops=tuple(cells_of(stop.to_json()) for stop in day.plant.stops),
        rows=tuple(row_of(site, index) for index, site in enumerate(day.sites)),
    )


def with_orders(draft: Draft, sites: Sequence[Site], *, replace: bool) -> Draft:
    """The sites join the base day as well, so that their values are never read back from text."""
    first = len(draft.base.sites)
    rows = tuple(row_of(site, first + index) for index, site in enumerate(sites))
    base = draft.base.model_copy(update={"sites": (*draft.base.sites, *sites)})
    # A sample's name would otherwise head the papers for the user's own orders.
    if replace and any(sample.name == draft.name for sample in sample_days()):
        draft = draft.but(name="Imported orders")
    return draft.but(base=base, rows=rows if replace else draft.rows + rows)


def settings_of(day: Day) -> dict[str, Any]:
    """The single values that are typed as plant settings."""
    plant = {field: value for field, value in day.plant.to_json().items() if not isinstance(value, list)}
    return plant | ({"gap_weight": day.gap_weight} if day.gap_weight != 1 else {})


def cells_of(values: dict[str, Any]) -> Cells:
    return {field: cell_text(value) for field, value in values.items() if field != "on_hold"}


def cell_text(value: str | float) -> str:
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def row_of(site: Site, origin: int | None) -> Row:
    return Row(cells=cells_of(site.to_json()), on_hold=site.on_hold, origin=origin)
