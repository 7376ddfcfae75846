"""The pumps that a sheet names: which of the day's they are, and what becomes of the others."""

import re
from collections.abc import Sequence

from rmcdp.dayfile.day import Day
from rmcdp.sheets.cells.lists import read_names
from rmcdp.sheets.cells.parser import is_blank
from rmcdp.sheets.columns.column_values import value_of
from rmcdp.sheets.columns.headings import without_words
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.orders.order_row import OrderRow
from rmcdp.sheets.remarks import Remarks, orders_named, quoted
from rmcdp.sheets.values import as_text, fold

_PUMP = "pump pumped pompe pumpe betonpumpe bomba bombeado no nr n #"
_ANY_PUMP = f"{_PUMP} any tbc tba required needed"
_NO_PUMP = """
    chute direct tailgate barrow* wheelbarrow* crane skip bucket own customer* client no_pump none goulotte benne grue
    sans sans_pompe rutsche kubel kran direkt ohne ohne_pumpe bauseits canaleta cubilote grua directo directa sin
    sin_bomba bica calha balde convencional direto sem sem_bomba
"""


def set_pumps(orders: Sequence[OrderRow], layout: Layout, day: Day, remarks: Remarks) -> None:
    """Set each order's `pumps`. What is no pump of the day goes into the order's note, so that nothing is lost."""
    known = [pump.name for pump in day.pumps]
    for column in layout.holding("pumps"):
        unknown: dict[str, list[OrderRow]] = {}
        for order in orders:
            text = as_text(order.row.cell(column.index))
            flag = None if _find_pump(text, known) else value_of(text, "on_hold")
            if is_blank(text) or flag is False:
                continue
            names = [text] if text in known else text.split("\n") if "\n" in text else read_names(text)
            found = [_find_pump(name, known) for name in names]
            any_will_do = not any(found) and (flag is True or not without_words(text, _ANY_PUMP))
            if pumps := known if any_will_do else list(dict.fromkeys(filter(None, found))):
                order.fields["pumps"], order.sources["pumps"] = pumps, column
            if not pumps or (None in found and not any_will_do):
                order.fields["note"] = "; ".join(filter(None, [order.fields.get("note"), f"Pump: {text}"]))
            for name, pump in zip(names, found, strict=True):
                if not pump and not any_will_do and without_words(name, _NO_PUMP):
                    unknown.setdefault(name, []).append(order)
        if unknown:
            _tell_unknown(unknown, layout, known, remarks)


def _tell_unknown(unknown: dict[str, list[OrderRow]], layout: Layout, known: Sequence[str], remarks: Remarks) -> None:
    rows = {order.row.number: order.row for orders in unknown.values() for order in orders}
    which = orders_named([rows[number] for number in sorted(rows)], layout.holding("name")[0])
    its_own = f" Its pumps are {', '.join(known)}." if known else ""
    remarks.notice(
        f"The day has no pump {', '.join(map(quoted, list(unknown)[:10]))}, so the plan may give one pump two pours at "
        f"once. The name is kept in the note of {which}.{its_own} Add the pump to the day, and import again."
    )


def _find_pump(name: str, pumps: Sequence[str]) -> str | None:
    """Find the pump meant: "2" is "Pump 2", and "boom36" is "Boom 36", unless that would fit two."""
    for alike in (str, fold, _own_words):
        if len(found := [pump for pump in pumps if alike(name) and alike(pump) == alike(name)]) == 1:
            return found[0]
    return None


def _own_words(name: str) -> list[str]:
    return sorted(re.findall(r"[^\W\d_]+|[0-9]+", without_words(name, _PUMP)))


def move_pumps_to_first_orders(orders: Sequence[OrderRow], remarks: Remarks) -> None:
    """A pour has one pump, which its first order names."""
    by_name = {order.fields.get("name"): order for order in orders}
    for order in orders:
        first, seen = order, {order}
        while (leader := by_name.get(first.fields.get("follows", ""))) and leader not in seen:
            first = leader
            seen.add(leader)
        pumps = None if first is order else order.fields.pop("pumps", None)
        if pumps and first.fields.setdefault("pumps", pumps) != pumps:
            note = f"not used: the pour has the pump of row {first.row.number}"
            remarks.cell_notice(order.row, order.sources["pumps"], note)
