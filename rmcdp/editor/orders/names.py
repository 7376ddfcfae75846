"""Two orders at one site. Each needs a name of its own, and the user need not think of one."""

from collections.abc import Sequence

from rmcdp.dayfile.spelling import free_name, without_number
from rmcdp.editor.draft import Row


def with_own_names(rows: Sequence[Row], before: Sequence[Row]) -> tuple[Row, ...]:
    """Make a second "Mill Lane" into "Mill Lane (2)". The row that had the name `before` keeps it."""
    old_names = {row.id: row.name for row in before}
    taken = {row.name for row in rows}
    used = {row.name for row in rows if row.name == old_names.get(row.id)}
    named = []
    for row in rows:
        if row.name and row.name in used and row.name != old_names.get(row.id):
            old = old_names.get(row.id, "")
            name = old if is_numbered(old, row.name) and old not in taken else _next_name(row.name, taken)
            row = row.with_cells({"name": name})
        used.add(row.name)
        taken.add(row.name)
        named.append(row)
    return tuple(named)


def _next_name(name: str, taken: set[str]) -> str:
    site = without_number(name)
    return free_name(site, {*taken, site})


def is_numbered(name: str, typed: str) -> bool:
    """Whether `name` is one that a further order typed as `typed` could have been given."""
    return name != typed and without_number(name) == without_number(typed) != name.strip()
