"""What is wrong with a user's input, in a dispatcher's words."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Literal

FaultKind = Literal["invalid", "limit"]
"""`limit`: the input may be sound, but is larger than rmcdp takes."""

MOST_FAULTS = 3000
"""Enough for several in every order of the largest day. No more are looked for."""
_LONGEST_MESSAGE = 600
_SCREEN_LINES, _SCREEN_COLUMNS = 38, 120


@dataclass(frozen=True)
class Fault:
    """`message` is plain text that stands alone; `order` (an index into `sites`) and `field` locate it."""

    message: str
    order: int | None = None
    field: str | None = None
    kind: FaultKind = "invalid"
    plant: int | None = None
    truck: int | None = None
    """This and `plant` are indexes into format 2's `trucks` and `plants`. Format 1's plant is 0."""
    entry: tuple[str, int] | None = None
    """The list and the index of a pump or a rush hour."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "message", clipped(self.message))


class InputError(ValueError):
    """Input that cannot be used, with every fault that was found. Its text shows as many as fit one screen."""

    def __init__(self, faults: str | Iterable[Fault]) -> None:
        found = (Fault(faults),) if isinstance(faults, str) else tuple(islice(faults, MOST_FAULTS + 1))
        self.faults = found[:MOST_FAULTS]
        super().__init__("\n".join(one_screen([fault.message for fault in self.faults], len(found) > MOST_FAULTS)))


def clipped(message: str) -> str:
    """Fit to print, though it may quote anything that a file held."""
    half = _LONGEST_MESSAGE // 2
    short = message if len(message) <= _LONGEST_MESSAGE else f"{message[:half]}…{message[-half:]}"
    return short.encode(errors="replace").decode()


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[:length] + "…"


def one_screen(messages: Sequence[str], has_more: bool = False) -> list[str]:
    """Returns the first messages, a line each, and a count of the rest."""
    lines: list[str] = []
    rows = 0
    for message in messages:
        rows += 1 + len(message) // _SCREEN_COLUMNS
        if rows >= _SCREEN_LINES:
            return [*lines, f"… and {'over ' if has_more else ''}{len(messages) - len(lines):,} more."]
        lines.append(" ".join(message.splitlines()))
    return lines


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
