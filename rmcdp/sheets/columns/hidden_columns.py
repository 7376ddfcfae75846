"""A hidden column counts only for what no visible column gives, and the user is told."""

from collections.abc import Sequence
from dataclasses import replace

from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.columns.matching import with_fields
from rmcdp.sheets.fields import FILLABLE, LABELS, NEEDED

_STOPPING = ("status", "on_hold", "confirmed", "will_call")
_GROUPS = (*NEEDED.values(), *FILLABLE.values(), *((one,) for one in ("date", "plant", "unit", "reference", "ticket")))


def with_visible_first(layout: Layout, plants: Sequence[str]) -> Layout:
    """Find the columns' fields."""
    hidden = layout.table.hidden_columns
    whole = with_fields(layout, plants)
    if not hidden:
        return whole
    visible = with_fields(
        replace(layout, columns=tuple(one for one in layout.columns if one.index not in hidden)), plants
    )
    of_hidden = [_settled(column, visible) for column in whole.columns if column.index in hidden]
    return layout.with_columns([*visible.columns, *of_hidden])


def _settled(column: Column, visible: Layout) -> Column:
    """An order that a hidden status stops is safer on hold than sent."""
    groups = [group for group in _GROUPS if column.field in group]
    if column.field in _STOPPING or (groups and not visible.holding(*groups[0])):
        return replace(column, sure=False)
    if column.field and not visible.holding(column.field):
        return replace(column, field=None, doubt=f"is hidden, so it is not used as the {LABELS[column.field].lower()}")
    return replace(column, field=None, doubt=None)
