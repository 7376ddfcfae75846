"""The one parser for cells, whether they come from a file, from pasted text or from the editor."""

import re
from collections.abc import Callable
from typing import cast, get_args

from rmcdp.dayfile.fields import KINDS
from rmcdp.dayfile.values import ValueKind
from rmcdp.model.clock import clock
from rmcdp.sheets.cells.amounts import Setting, read_amount, read_minutes, read_whole, unit_in
from rmcdp.sheets.cells.lists import read_names, read_truck_numbers
from rmcdp.sheets.cells.plus import firm_part
from rmcdp.sheets.cells.positions import read_position
from rmcdp.sheets.cells.times import read_moment
from rmcdp.sheets.cells.units import Quantity
from rmcdp.sheets.values import Cell, CellError, Reading, as_text, fold

__all__ = ["CellError", "Reading", "Setting", "is_blank", "quantity_of", "read_cell", "unit_in"]

_LISTS: dict[ValueKind, Callable[[str], object]] = {
    ValueKind.POSITION: read_position,
    ValueKind.PLANTS: read_names,
    ValueKind.NAMES: read_names,
    ValueKind.NUMBERS: read_truck_numbers,
}
_NO_LIMIT = ("unlimited", "no limit", "any")
_NOTHING = ("", "-", "--", "n/a", "na", "none", "null", "nan")
_YES = re.compile(
    r"y|yes|true|1|x|✓|✔|☑|(on )?hold|held|en attente|en espera|em espera"
    r"|will.?call|o|oui|vrai|j|ja|wahr|s|si|sim|verdadero|verdadeiro"
)
_NO = re.compile(r"n|no|false|0+([.,]0+)?|0000-00-00.*|non|faux|nein|falsch|nao|falso|☐")
_PRIORITIES = {
    word: weight
    for weight, words in enumerate(
        (
            "normal normale standard medium low moyenne basse mittel niedrig media baja baixa no",
            "high haute elevee hoch alta yes x",
            "urgent urgente dringend critical vip",
        ),
        1,
    )
    for word in words.split()
}


def read_cell(field: str, cell: Cell | None, setting: Setting | None = None) -> Reading:
    """Read a cell by the kind of a day file's field. Raises `CellError`; ranges are left to `parse_day`."""
    setting, kind = setting or Setting(), KINDS[field]
    if kind in (ValueKind.TEXT, ValueKind.PLANT):
        return Reading(None if cell is None else as_text(cell).strip() or None)
    if cell is None or is_blank(cell):
        return Reading(None)
    if field == "priority" and (weight := _PRIORITIES.get(fold(as_text(cell)))):
        return Reading(weight, f"read as priority {weight}")
    if field == "demand" and (firm := firm_part(cell)):
        volume = read_amount(firm, "volume", setting)
        return Reading(volume.value, f"{volume.note or f'read as {volume.value:g}'}; the final volume may differ")
    if kind == ValueKind.TIME:
        moment = read_moment(cell)
        return Reading(clock(moment.minutes), moment.note)
    if kind == ValueKind.FLAG:
        return _yes_or_no(cell)
    if kind in _LISTS:
        return Reading(_LISTS[kind](as_text(cell)))
    if kind == ValueKind.COUNT and fold(as_text(cell)) in _NO_LIMIT:
        return Reading("unlimited")
    if kind == ValueKind.DURATION:
        return read_minutes(cell, setting)
    quantity = quantity_of(field)
    return read_amount(cell, quantity, setting) if quantity else read_whole(cell)


def quantity_of(field: str) -> Quantity | None:
    """Give what a field measures, if it has a unit."""
    kind = KINDS[field]
    return cast(Quantity, kind.value) if kind in get_args(Quantity) else None


def is_blank(cell: Cell) -> bool:
    """Whether a cell that should hold a figure says that there is none."""
    return isinstance(cell, str) and len(cell) < 10 and fold(cell) in _NOTHING


def _yes_or_no(cell: Cell) -> Reading:
    word = fold(as_text(cell))
    if _YES.fullmatch(word) or _NO.fullmatch(word):
        return Reading(bool(_YES.fullmatch(word)))
    raise CellError("is neither yes nor no.")
