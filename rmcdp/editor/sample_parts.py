"""What in a draft still comes from a sample. It is told by its content, so a saved or downloaded copy counts too."""

from collections.abc import Sequence
from functools import cache

from rmcdp.dayfile.fields import SHIFT_KEYS
from rmcdp.dayfile.samples import sample_days
from rmcdp.editor.draft import NEW_GAP_WEIGHT, USUAL_DELAYS, Draft, Row, filled
from rmcdp.editor.drafting import draft_of

_OF_THE_CUSTOMER = ("note", "customer", "phone", "reference")
_RULES = ("mixes", *SHIFT_KEYS)
"""Cells of a sample's set-up that go with its orders. Nobody would look for them, and they would shape each plan."""


@cache
def _drafts() -> tuple[Draft, ...]:
    return tuple(map(draft_of, sample_days()))


@cache
def _orders() -> dict[str, list[tuple[Draft, Row]]]:
    orders: dict[str, list[tuple[Draft, Row]]] = {}
    for sample in _drafts():
        for row in sample.rows:
            orders.setdefault(row.name, []).append((sample, row))
    return orders


@cache
def sample_texts() -> frozenset[tuple[str, str]]:
    """Give the cells that describe a sample's customers, which no real order may be left with."""
    rows = (row for sample in _drafts() for row in sample.rows)
    return frozenset((key, row.cells[key]) for row in rows for key in _OF_THE_CUSTOMER if key in row.cells)


def is_sample_order(draft: Draft, row: Row) -> bool:
    """It has a sample order's name, and also its note, all its figures, or its day's name."""

    def same(original: Row, *keys: str) -> bool:
        return all(key in row.cells and row.cells[key] == original.cells.get(key) for key in keys)

    return any(
        sample.name == draft.name or same(original, "note") or same(original, *original.cells.keys() - {"note"})
        for sample, original in _orders().get(row.name, ())
    )


def sample_orders(draft: Draft) -> list[Row]:
    return [row for row in draft.rows if is_sample_order(draft, row)]


def is_sample(draft: Draft) -> bool:
    """Whether it has orders, and none of the user's own."""
    return 0 < len(sample_orders(draft)) == draft.order_count


def has_sample_plants(draft: Draft) -> bool:
    """Whether the plants and the trucks are just as a sample has them."""
    return any(_equipment(draft) == _equipment(sample) for sample in _drafts())


def _equipment(draft: Draft) -> list[dict[str, str]]:
    return [row.with_cells(dict.fromkeys(_RULES, "")).cells for row in filled((*draft.plants, *draft.trucks))]


def without_sample_orders(draft: Draft) -> Draft:
    return after_sample(draft, draft.but(rows=tuple(row for row in draft.rows if not is_sample_order(draft, row))))


def after_sample(before: Draft, after: Draft) -> Draft:
    """Drop a sample's name, stops and rules once its last order is gone, so that the day counts as a new one."""
    left = sample_orders(before)
    if not left or sample_orders(after):
        return after
    samples = list({sample.name: sample for row in left for sample, _ in _orders()[row.name]}.values())
    for sample in samples:
        after = _without_rules_of(sample, after)
    stops = [stop.cells for sample in samples for stop in sample.stops]
    return after.but(
        name="" if any(sample.name == after.name for sample in samples) else after.name,
        stops=tuple(stop for stop in after.stops if stop.cells not in stops),
        settings=with_new_defaults(after.settings),
    )


def _without_rules_of(sample: Draft, draft: Draft) -> Draft:
    """Drop the mixes, drivers' hours, pumps and rush hours that are still as the sample has them."""

    def without(row: Row, originals: Sequence[Row]) -> Row:
        original = next((other.cells for other in originals if other.id == row.id), {})
        return row.with_cells({key: "" for key in _RULES if row.cells.get(key) == original.get(key)})

    for name, rows in sample.lists.items():
        originals = [row.cells for row in rows]
        draft = draft.with_table(name, [row for row in draft.table(name) if row.cells not in originals])
    return draft.but(
        plants=tuple(without(row, sample.plants) for row in draft.plants),
        trucks=tuple(without(row, sample.trucks) for row in draft.trucks),
        settings=without(draft.settings, [sample.settings]),
    )


def with_new_defaults(settings: Row) -> Row:
    return settings.with_cells({"gap_weight": str(NEW_GAP_WEIGHT)} | USUAL_DELAYS | settings.cells)
