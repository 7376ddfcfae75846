"""Firm, will-call or on hold. A draft has a tick for each of the last two, and the table shows one choice."""

from enum import StrEnum
from typing import Any

from rmcdp.editor.draft import STATE, YES, Row
from rmcdp.sheets.cells.will_call import expected_time, is_will_call

WILL_CALL_TIME = "12:00"
"""When a will-call is expected if nobody has said. A day file needs a time."""


class OrderState(StrEnum):
    FIRM = "Firm"
    WILL_CALL = "Will call"
    ON_HOLD = "On hold"

    @property
    def flags(self) -> dict[str, Any]:
        """The fields of an order in a day file that say so."""
        return {"will_call": self is OrderState.WILL_CALL, "on_hold": self is OrderState.ON_HOLD}


def time_says_will_call(row: Row) -> bool:
    return is_will_call(row.cells.get("requested", ""))


def state_of(row: Row) -> OrderState:
    if "on_hold" in row.cells:
        return OrderState.ON_HOLD
    return OrderState.WILL_CALL if "will_call" in row.cells or time_says_will_call(row) else OrderState.FIRM


def with_state(row: Row, state: OrderState) -> Row:
    """Tick the state. A firm order whose time said only "Will call" is left with no time, and so asks for one."""
    cells = {name: YES if is_set else "" for name, is_set in state.flags.items()}
    if state is OrderState.FIRM and time_says_will_call(row):
        cells["requested"] = expected_time(row.cells["requested"]) or ""
    return row.with_cells(cells)


def with_state_cell(row: Row) -> Row:
    """Give the row as the table shows it."""
    state = state_of(row)
    return row.with_cells({STATE: state.value}) if row.filled or state is not OrderState.FIRM else row


def without_state_cell(typed: Row, saved: Row) -> Row:
    """Take in a state that was chosen, or "Will call" typed as the time. A time typed over that makes it firm."""
    chosen = OrderState(typed.cells.get(STATE, OrderState.FIRM))
    row = typed.with_cells({STATE: ""})
    has_new_time = row.cells.get("requested") != saved.cells.get("requested")
    if has_new_time and time_says_will_call(row):
        return _with_time_kept(with_state(row, OrderState.WILL_CALL), saved)
    if chosen is not state_of(saved):
        return with_state(row, chosen)
    if has_new_time and time_says_will_call(saved):
        return row.with_cells({"will_call": ""})
    return row


def _with_time_kept(row: Row, saved: Row) -> Row:
    """The time that "Will call" was typed over is still when the order is expected."""
    is_same_order = row.name == saved.name and "requested" in saved.cells
    if is_same_order and not time_says_will_call(saved) and not expected_time(row.cells["requested"]):
        return row.with_cells({"requested": saved.cells["requested"]})
    return row
