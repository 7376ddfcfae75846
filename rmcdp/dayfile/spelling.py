"""Names that are the same or look it: "é" is one character from a Windows keyboard, and often two from a Mac."""

import re
from collections.abc import Container
from itertools import count
from typing import Any
from unicodedata import normalize

from rmcdp.dayfile.day import Day
from rmcdp.model.limits import MAX_DEPTH

_OWN_TEXT = ("name", "note", "driver", "customer", "phone", "reference")


def names_in(day: Day) -> list[str]:
    return [record.name for records in (day.sites, day.plants, day.pumps) for record in records]


def free_name(name: str, taken: Container[str | None]) -> str:
    """Give the name itself, or else "Mill Lane (2)", "Mill Lane (3)" and so on."""
    names = (f"{name} ({number})" if number > 1 else name for number in count(1))
    return next(candidate for candidate in names if candidate not in taken)


def without_number(name: str) -> str:
    """Take off what `free_name` adds: "Mill Lane (2)" is a second order at Mill Lane."""
    return re.sub(r" ?\([0-9]+\)$", "", name.strip())


def respelled(data: Any, names: list[str]) -> Any:
    """JSON data in which each mention of one of `names` has that name's Unicode form."""
    known, by_form = set(names), {normalize("NFC", name): name for name in names}

    def visit(value: Any, depth: int) -> Any:
        if isinstance(value, str):
            return value if value.isascii() or value in known else by_form.get(normalize("NFC", value), value)
        if depth and isinstance(value, dict):
            return {
                visit(key, 0): entry if key in _OWN_TEXT else visit(entry, depth - 1) for key, entry in value.items()
            }
        return [visit(entry, depth - 1) for entry in value] if depth and isinstance(value, list | tuple) else value

    return data if all(name.isascii() for name in names) else visit(data, MAX_DEPTH)
