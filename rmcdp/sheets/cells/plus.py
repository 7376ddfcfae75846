"""Volumes that are not final: "30+" expects one more load, and "about 30" is only rough."""

import re

from rmcdp.sheets.values import Cell, fold

_ABOUT = re.compile(r"^(?:~|±|\+/?-|(?:about|approx|aprox|ca|circa|env|environ|etwa|unos|cerca de)\.?) ?(?=[0-9])")
_AFTER_THE_VOLUME = re.compile(
    r" ?\(?(?:(?P<rough>\+/?-|±|\bapprox\.?|\baprox\.?)|\+|plus\b|mas\b|mais\b|\b(?:and|et|und|y|e) (?=[a-z]))"
    r" ?(?:(?P<unit>m3|yds?3?|cy)|[a-z/. ]*)\)?$"
)


def has_plus(cell: Cell) -> bool:
    """Whether a volume's cell says that a last load of unknown size is likely, as "30+" and "30 plus" do."""
    match = _AFTER_THE_VOLUME.search(fold(cell)) if isinstance(cell, str) else None
    return bool(match and match.start() and not match["rough"])


def firm_part(cell: Cell) -> str | None:
    """Give the 30 of "30+" or "about 30". None if the cell has no such addition."""
    if not isinstance(cell, str):
        return None
    text = fold(cell)
    firm = _AFTER_THE_VOLUME.sub(r" \g<unit>", _ABOUT.sub("", text)).strip()
    return firm if firm != text else None
