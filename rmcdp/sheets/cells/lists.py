"""Cells that hold several values: plants or truck numbers."""

import re

from rmcdp.model.limits import MAX_TRUCKS
from rmcdp.sheets.values import CellError, fold

# Some programs write one truck's number as "4.0".
_TRUCKS = re.compile(r"#?([0-9]{1,9})(?:\.0|-#?([0-9]{1,9}))?")


def read_names(text: str) -> list[str]:
    return list(dict.fromkeys(name for part in re.split("[,;\n]", text) if (name := part.strip())))


def read_truck_numbers(text: str) -> list[int]:
    """Read a list such as "1, 4, 7-9"."""
    numbers: dict[int, None] = {}
    for part in re.findall("[^,; ]+", re.sub(" ?- ?", "-", fold(text))):
        match = _TRUCKS.fullmatch(part)
        run = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
        if not 0 < len(run) <= MAX_TRUCKS:
            raise CellError("is not a list of truck numbers. Write it as 1, 4, 7-9.")
        numbers |= dict.fromkeys(run)
    return list(numbers)
