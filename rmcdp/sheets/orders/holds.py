"""Which rows are not to be sent: by their status, a flag, their section, or the way they look."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rmcdp.sheets.cells.dates import says_no_date
from rmcdp.sheets.cells.parser import is_blank
from rmcdp.sheets.cells.will_call import is_will_call
from rmcdp.sheets.columns import vocabulary
from rmcdp.sheets.columns.changes import tells_of_a_change
from rmcdp.sheets.columns.column_values import value_of
from rmcdp.sheets.columns.headings import has_word
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.fields import LABELS
from rmcdp.sheets.orders.order_row import Choices, OrderRow
from rmcdp.sheets.orders.sections import title_text
from rmcdp.sheets.orders.statuses import (
    Action,
    action_of,
    means_will_call,
    mentions_stopping,
    stops_order,
    title_action,
    words_of,
)
from rmcdp.sheets.remarks import Remarks, orders_named, quoted
from rmcdp.sheets.table import TableRow
from rmcdp.sheets.values import Formula, as_text

_DONE: dict[Action, str] = {"skip": "Left out", "hold": "Put on hold", "will_call": "Set to will-call"}
"""Of several reasons for one order, the first here counts."""


@dataclass(frozen=True)
class StatusWord:
    text: str
    rows: int
    action: Action
    understood: bool
    """By the reader, or settled by the user."""


def status_words(orders: Sequence[OrderRow], layout: Layout, choices: Choices) -> list[StatusWord]:
    """Give each distinct status, whether of a column or of a section's title."""
    texts = [text for order in orders for text, _ in _statuses(order, layout)]
    spelled = {words_of(text): text for text in reversed(texts)}
    return [
        StatusWord(spelled[words], rows, action or "hold", action is not None)
        for words, rows in Counter(map(words_of, texts)).items()
        for action in [_action(spelled[words], choices)]
    ]


def with_holds(orders: Sequence[OrderRow], layout: Layout, choices: Choices, remarks: Remarks) -> list[OrderRow]:
    """Drop the rows that are left out, and set `on_hold` or `will_call` on those that wait."""
    told: dict[tuple[Action, str], list[TableRow]] = {}
    kept = []
    for order in orders:
        reasons = sorted(_reasons(order, layout, choices, remarks), key=lambda reason: list(_DONE).index(reason[0]))
        if reasons:
            told.setdefault(reasons[0], []).append(order.row)
            order.fields["will_call" if reasons[0][0] == "will_call" else "on_hold"] = True
        else:
            _point_out_mentions(order.row, layout, remarks)
        if not reasons or reasons[0][0] != "skip":
            kept.append(order)
    for (action, reason), rows in told.items():
        if reason:
            text = f"{_DONE[action]}, as {reason}: {orders_named(rows, layout.holding('name')[0])}."
            remarks.notice(text, routine=action == "will_call")
    return kept


def _statuses(order: OrderRow, layout: Layout) -> Iterator[tuple[str, Column | None]]:
    for column in layout.holding("status"):
        if not is_blank(cell := order.row.cell(column.index)) and not isinstance(cell, Formula):
            yield as_text(cell)[:80], column
    if order.section.status:
        yield title_text(order.section.status)[:80], None


def _action(status: str, choices: Choices) -> Action | None:
    if chosen := choices.statuses.get(words_of(status)):
        return chosen
    if means_will_call(status):
        return "will_call"
    return action_of(status) or ("skip" if title_action(status) == "skip" else None)


def _reasons(order: OrderRow, layout: Layout, choices: Choices, remarks: Remarks) -> Iterator[tuple[Action, str]]:
    """An empty reason needs no telling."""
    row = order.row
    if any(
        one.index in row.struck and row.cell(one.index) != "" for one in layout.holding("name", "demand", "requested")
    ):
        yield "hold", "struck through"
    for status, column in _statuses(order, layout):
        if (action := _action(status, choices)) is None:
            remarks.topics.add("statuses")
            yield "hold", f"the status {quoted(status)} is not understood"
        elif action != "send":
            yield action, f"the status is {quoted(status)}" if column else f"under the title {quoted(status)}"
    for column in layout.holding("on_hold", "confirmed", "will_call"):
        cell = row.cell(column.index)
        flag = False if says_no_date(cell) else value_of(cell, "on_hold")
        stops = flag is not True if column.field == "confirmed" else flag is not False and not is_blank(cell)
        if stops and layout.values(column):
            plain = flag is True and column.heading == LABELS[column.field or ""]
            says = f"says {quoted(cell)}" if cell != "" else "is empty"
            yield (
                "will_call" if column.field == "will_call" else "hold",
                "" if plain else f"column {column.label} {says}",
            )
    for column in layout.holding("requested"):
        if is_will_call(cell := row.cell(column.index)):
            yield "will_call", f"column {column.label} says so"
    for column in layout.holding("status"):
        if isinstance(row.cell(column.index), Formula):
            yield "hold", f"column {column.label} has a formula with no saved value"
    for column, text in _free_text(row, layout):
        if stops_order(text):
            yield "will_call" if means_will_call(text) else "hold", f"column {column.label} says {quoted(text)}"


def _free_text(row: TableRow, layout: Layout) -> Iterator[tuple[Column, str]]:
    """Cells in which somebody may have typed a status. "TBC" under Mix or Pump says nothing of the order."""
    # A sheet with its own column of holds, as rmcdp writes it, means what that column says.
    if any(column.heading == "On hold" for column in layout.holding("on_hold")):
        return
    for column in layout.columns:
        cell = row.cell(column.index)
        if not isinstance(cell, str) or not cell or column.field in ("status", "on_hold", "confirmed", "will_call"):
            continue
        about_order = column.field in ("name", "demand", "requested", "note") or not column.heading
        cancels = mentions_stopping(cell, cancelling_only=True) or has_word(cell, "hold will_call")
        if about_order or (cancels and not has_word(column.heading, vocabulary.NOT_THE_ORDER)):
            yield column, cell


def _point_out_mentions(row: TableRow, layout: Layout, remarks: Remarks) -> None:
    for column, text in _free_text(row, layout):
        if mentions_stopping(text, cancelling_only=True) or has_word(text, "on_hold will_call en_attente auf_abruf"):
            remarks.cell_notice(row, column, "not taken as a status, so the order will be sent", by_value=True)
    for column in (*layout.holding("note"), *layout.unused):
        if tells_of_a_change(as_text(row.cell(column.index))):
            remarks.cell_notice(row, column, "not taken as a change of the order's time or volume", by_value=True)
