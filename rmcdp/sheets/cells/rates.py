"""A rate as people type it: "85", "85,50", "$1 200"."""

from rmcdp.model.faults import InputError, shortened
from rmcdp.model.limits import MAX_AMOUNT
from rmcdp.sheets.cells.numbers import Marks, read_number
from rmcdp.sheets.values import CellError

_NEITHER_MARK = Marks(decimal="")
"""So that "1,250" is refused and not guessed at."""


def read_rate(text: str, unit: str = "") -> float | None:
    """Read a rate, with or without a currency sign or the `unit`, or None if it is empty. Raises `InputError`."""
    digits = " ".join(text.split()).removeprefix(unit).removesuffix(unit).strip("$£€¤ ")
    if not text.strip():
        return None
    try:
        number = read_number(digits, _NEITHER_MARK, MAX_AMOUNT)
        if number.unit:
            raise CellError("is not a number.")
    except CellError as error:
        raise InputError(f'"{shortened(text, 40)}" {error}') from None
    return float(number.value)
