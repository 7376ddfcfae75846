"""Typing, for tests."""

from rmcdp.store.draft import Row

GOOD_CELLS = {"name": "New", "demand": "8", "travel_minutes": "10", "unload_minutes": "15", "requested": "9:00"}


def with_cells(draft, index, **cells):
    rows = list(draft.rows)
    rows[index] = rows[index].but(cells={name: text for name, text in (rows[index].cells | cells).items() if text})
    return draft.but(rows=tuple(rows))


def with_row(draft, **cells):
    return draft.but(rows=(*draft.rows, Row(cells=cells)))
