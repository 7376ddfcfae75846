"""The ways to write that the customer will ring to release an order, in five languages."""

import re

from rmcdp.sheets.values import Cell, as_text, fold

_WILL_CALL = re.compile(
    r"\b(?:will ?calls?|w ?c|on call|call ?offs?|call in|sur appel|(?:auf )?abruf(?:auftra?e?ge?)?"
    r"|(?:a|por|bajo|previa|sob|sobre) (?:llamada|chamada|aviso))\b"
)
_TIME = re.compile(r"[0-9]{1,2}(?:[:.h]?[0-9]{2}|h)?(?: ?[ap]\.?m\b\.?)?")


def is_will_call(cell: Cell) -> bool:
    """Whether the cell says "Will call" and nothing else, unless it is the expected time, as in "W/C 10:00"."""
    rest, found = _WILL_CALL.subn("", _words(_TIME.sub(" ", fold(as_text(cell)), count=1)))
    return bool(found) and not rest.strip()


def expected_time(cell: Cell) -> str | None:
    """Give the "10:00" of "Will call 10:00". None if the cell is no will-call, or has no time."""
    match = _TIME.search(fold(as_text(cell))) if is_will_call(cell) else None
    return match[0] if match else None


def without_will_call(words: str) -> str:
    """Take "will call" out of folded words."""
    return _WILL_CALL.sub("", words)


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text))
