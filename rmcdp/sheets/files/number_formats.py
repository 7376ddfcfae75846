"""Units that a cell shows only through its number format: the cell holds 30, and the user sees "30 yd³"."""

import re

from rmcdp.sheets.values import Cell, as_text, fold

_PIECE = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|general|(.)', re.IGNORECASE)
_PART_OF_THE_NUMBER = "0#?.,%/@"


def unit_shown(number_format: str) -> str | None:
    """Give the words that a format such as `0.0 "yd³"` shows after a number, or else before it."""
    texts = [""]
    for piece in _PIECE.finditer(number_format):
        quoted, escaped, bracketed, bare = piece.groups("")
        if bare == ";":
            break
        if (bare and bare in _PART_OF_THE_NUMBER) or piece[0].lower() == "general":
            texts.append("")
        else:
            texts[-1] += quoted + escaped + bracketed + bare
    if len(texts) == 1:
        return None
    # What comes first may be part of a code, as in "A-0012". A unit stands apart from the number.
    return unit_among(texts[-1]) or (unit_among(texts[0]) if texts[0].endswith(" ") else None)


def unit_among(text: str) -> str | None:
    """Give the text beside a number, if it has a letter or a plus in it."""
    return text.strip() if re.search(r"[^\W\d_]|\+", text) and len(text) < 30 else None


def with_unit(cell: Cell, unit: str | None) -> Cell:
    """Give a number as text with its unit, which is then read as if it had been typed."""
    # A number that was stored as text is in the same unit as those above and below it.
    if unit is None or not re.fullmatch("[0-9][0-9.,]*", fold(as_text(cell))):
        return cell
    if isinstance(cell, str):
        return f"{cell} {unit}"
    digits = as_text(cell)
    # Three decimals could pass for thousands.
    return f"{digits}{'0' if re.search(r'[.][0-9]{3}$', digits) else ''} {unit}"
