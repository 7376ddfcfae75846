"""Cells that hold several values: plants, truck numbers, or a latitude and a longitude."""

import re

from rmcdp.model.limits import MAX_TRUCKS
from rmcdp.sheets.values import CellError, fold

_DEGREES = r"([+-]?[0-9]{1,3}(?:[.,][0-9]+)?) ?°? ?([nsew]?)"
_POSITION = re.compile(rf"[(\[]? ?{_DEGREES}(?: ?[;,/] ?| ){_DEGREES} ?[)\]]?")
_MAP_LINK = re.compile(r"https?://.*?[@=](-?[0-9]+\.[0-9]+, ?-?[0-9]+\.[0-9]+).*")
_TRUCKS = re.compile(r"#?([0-9]{1,9})(?:-#?([0-9]{1,9}))?")


def read_names(text: str) -> list[str]:
    return list(dict.fromkeys(name for part in re.split("[,;\n]", text) if (name := part.strip())))


def read_truck_numbers(text: str) -> list[int]:
    """Such as "1, 4, 7-9"."""
    numbers: dict[int, None] = {}
    for part in re.findall("[^,; ]+", re.sub(" ?- ?", "-", fold(text))):
        match = _TRUCKS.fullmatch(part)
        run = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
        if not 0 < len(run) <= MAX_TRUCKS:
            raise CellError("is not a list of truck numbers. Write it as 1, 4, 7-9.")
        numbers |= dict.fromkeys(run)
    return list(numbers)


def read_position(text: str) -> list[float]:
    """Decimal degrees, as a map gives them or inside its link."""
    words = _MAP_LINK.sub(r"\1", fold(text))
    match = _POSITION.fullmatch(words)
    # "46,81" alone is one number with a decimal comma.
    if match and not re.fullmatch("-?[0-9]+,[0-9]+", words) and match[2] in "ns" and match[4] in "ew":
        latitude, longitude = _degrees(match[1], match[2]), _degrees(match[3], match[4])
        if abs(latitude) <= 90 and abs(longitude) <= 180:
            return [latitude, longitude]
    raise CellError("is not a latitude and a longitude. Write it as 46.81, -71.21.")


def _degrees(digits: str, side: str) -> float:
    value = float(digits.replace(",", "."))
    return -abs(value) if side in ("s", "w") else value
