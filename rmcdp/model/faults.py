"""What is wrong with a user's input, in a dispatcher's words."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

FaultKind = Literal["invalid", "limit"]
"""`limit`: the input may be sound, but is larger than rmcdp takes."""

# Enough for several faults in every row of the largest day.
_MOST_FAULTS_SHOWN = 1500


@dataclass(frozen=True)
class Fault:
    """`message` is plain text that stands alone; `order` (an index into `sites`) and `field` locate it."""

    message: str
    order: int | None = None
    field: str | None = None
    kind: FaultKind = "invalid"
    plant: int | None = None
    truck: int | None = None
    """This and `plant` are indexes into format 2's `trucks` and `plants`."""


class InputError(ValueError):
    """Input that cannot be used, with every fault that was found."""

    def __init__(self, faults: str | Iterable[Fault]) -> None:
        self.faults = (Fault(faults),) if isinstance(faults, str) else tuple(faults)
        lines = [fault.message for fault in self.faults[:_MOST_FAULTS_SHOWN]]
        if len(self.faults) > len(lines):
            lines.append(f"… and {len(self.faults) - len(lines):,} more.")
        super().__init__("\n".join(lines))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
