"""The one parser for cells, whether they come from a file, from pasted text or from the editor."""

import re
from collections.abc import Callable

from rmcdp.model.clock import clock
from rmcdp.sheets.cells.amounts import Setting, read_amount, read_minutes, read_whole, unit_in
from rmcdp.sheets.cells.lists import read_names, read_truck_numbers
from rmcdp.sheets.cells.positions import read_position
from rmcdp.sheets.cells.times import read_moment
from rmcdp.sheets.cells.units import Quantity
from rmcdp.sheets.values import Cell, CellError, Reading, as_text, fold

__all__ = ["KINDS", "CellError", "Reading", "Setting", "is_blank", "read_cell", "unit_in"]

KINDS: dict[str, Quantity] = {
    "demand": "volume",
    "truck_capacity": "volume",
    "capacity": "volume",
    "load_size": "volume",
    "volume": "volume",
    "distance": "distance",
    "speed": "speed",
    "rate": "rate",
    "pour_rate": "rate",
    "output_per_hour": "rate",
    **{
        f"{name}_minutes": "duration"
        for name in (
            "travel",
            "unload",
            "spacing",
            "setting",
            "max_gap",
            "washout",
            "step",
            "stand",
            "max_idle",
            "min_loading",
        )
    },
}
_TIMES = (
    "requested", "opens", "closes", "from", "to", "now", "load_start", "back", "until",
    "finish_by", "paused_until", "unload_start", "unload_end",
)  # fmt: skip
_TEXTS = ("name", "note", "driver", "home", "plant", "site", "returns_to")
_FLAGS = ("on_hold", "split", "may_decline", "stays_home", "rejected")
_LISTS: dict[str, Callable[[str], object]] = {
    "position": read_position,
    "plants": read_names,
    "truck_numbers": read_truck_numbers,
}
_ABOUT = re.compile(r"^(?:~|±|\+/?-|(?:about|approx|aprox|ca|circa|env|environ|etwa|unos|cerca de)\.?) ?(?=[0-9])")
_AND_MORE = re.compile(
    r" ?\(?(?:\+/?-?|±|plus\b|mas\b|mais\b|\b(?:and|et|und|y|e) (?=[a-z])"
    r"|\bapprox\.?|\baprox\.?) ?(?:(m3|yds?3?|cy)|[a-z/. ]*)\)?$"
)
_NO_LIMIT = ("unlimited", "no limit", "any")
_NOTHING = ("", "-", "--", "n/a", "na", "none", "null", "nan")
_YES = re.compile(
    r"y|yes|true|1|x|✓|✔|☑|(on )?hold|held|en attente|en espera|em espera"
    r"|will.?call|o|oui|vrai|j|ja|wahr|s|si|sim|verdadero|verdadeiro"
)
_NO = re.compile(r"n|no|false|0|non|faux|nein|falsch|nao|falso|☐")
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
    """The value of a day file's field, named as in the file. Raises `CellError`; ranges are left to `parse_day`.

    An order's list of trucks is `truck_numbers` here, as `trucks` is the size of format 1's fleet.
    """
    setting = setting or Setting()
    if field in _TEXTS:
        return Reading(None if cell is None else as_text(cell).strip() or None)
    if cell is None or is_blank(cell):
        return Reading(None)
    if field == "priority" and (weight := _PRIORITIES.get(fold(as_text(cell)))):
        return Reading(weight, f"read as priority {weight}")
    if field in _TIMES:
        moment = read_moment(cell)
        return Reading(clock(moment.minutes), moment.note)
    if field in _FLAGS:
        return _yes_or_no(cell)
    if field in _LISTS:
        return Reading(_LISTS[field](as_text(cell)))
    if field == "count" and fold(as_text(cell)) in _NO_LIMIT:
        return Reading("unlimited")
    if field == "demand" and isinstance(cell, str) and (firm := _firm_part(fold(cell))):
        volume = read_amount(firm, "volume", setting)
        return Reading(volume.value, f"{volume.note or f'read as {volume.value:g}'}; the final volume may differ")
    if field not in KINDS:
        return read_whole(cell)
    return read_minutes(cell, setting) if KINDS[field] == "duration" else read_amount(cell, KINDS[field], setting)


def is_blank(cell: Cell) -> bool:
    """Whether a cell that should hold a figure says that there is none."""
    return isinstance(cell, str) and len(cell) < 10 and fold(cell) in _NOTHING


def _firm_part(text: str) -> str | None:
    """Of "30+" or "about 30", the 30."""
    firm = _AND_MORE.sub(r" \1", _ABOUT.sub("", text)).strip()
    return firm if firm != text else None


def _yes_or_no(cell: Cell) -> Reading:
    word = fold(as_text(cell))
    if _YES.fullmatch(word) or _NO.fullmatch(word):
        return Reading(bool(_YES.fullmatch(word)))
    raise CellError("is neither yes nor no.")
