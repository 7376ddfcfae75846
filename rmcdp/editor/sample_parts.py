"""What in a draft still comes from a sample. It is told by its content, so a saved or downloaded copy counts too."""

from functools import cache

from rmcdp.dayfile.samples import sample_days
from rmcdp.editor.draft import NEW_GAP_WEIGHT, Draft, Row, filled
from rmcdp.editor.drafting import draft_of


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
def sample_notes() -> frozenset[str]:
    return frozenset(row.cells["note"] for sample in _drafts() for row in sample.rows if "note" in row.cells)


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
    return [row.cells for row in filled((*draft.plants, *draft.trucks))]


def without_sample_orders(draft: Draft) -> Draft:
    return after_sample(draft, draft.but(rows=tuple(row for row in draft.rows if not is_sample_order(draft, row))))


def after_sample(before: Draft, after: Draft) -> Draft:
    """Drop a sample's name and stops once its last order is gone, so that the day counts as a new one."""
    left = sample_orders(before)
    if not left or sample_orders(after):
        return after
    samples = [sample for row in left for sample, _ in _orders()[row.name]]
    stops = [stop.cells for sample in samples for stop in sample.stops]
    return after.but(
        name="" if any(sample.name == after.name for sample in samples) else after.name,
        stops=tuple(stop for stop in after.stops if stop.cells not in stops),
        settings=with_new_defaults(after.settings),
    )


def with_new_defaults(settings: Row) -> Row:
    return settings.with_cells({"gap_weight": str(NEW_GAP_WEIGHT)} | settings.cells)
