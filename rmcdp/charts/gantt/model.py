"""What a Gantt chart shows, whatever draws it. Times are minutes since midnight, and all text is plain text."""

from dataclasses import dataclass
from typing import Literal

from rmcdp.charts.gantt.kinds import BarKind
from rmcdp.charts.style import NEUTRAL, WAITING, OrderMark, Window
from rmcdp.model.plan import Delivery, Load


@dataclass(frozen=True, slots=True)
class Bar:
    kind: BarKind
    start: int
    end: int
    about: tuple[str, ...] = ()
    """The lines that pointing at it shows. The first is their heading."""
    load: Load | None = None
    colour: str = NEUTRAL
    """Of its site."""
    text: str = ""
    """Written on it where there is room."""
    lane: int = 0
    """Bars of one kind that overlap share the row's height, each in its lane."""
    causes: tuple[str, ...] = ()
    """Of a wait, each as in "10 min: the bay was loading for Quay"."""


@dataclass(frozen=True)
class Note:
    """Words beside a row's bars, as a wait of two minutes is only a sliver."""

    text: str
    short_text: str
    is_fault: bool = True
    """A wait or a declined order is noted in red, and a will-call in grey."""

    @property
    def colour(self) -> str:
        return WAITING if self.is_fault else NEUTRAL


@dataclass(frozen=True)
class GanttRow:
    kind: Literal["bay", "site", "pump", "truck"]
    name: str
    bars: tuple[Bar, ...]
    number: int | None = None
    """Of its truck."""
    orders: tuple[OrderMark, ...] = ()
    """Those of its pour, in turn."""
    details: tuple[str, ...] = ()
    """What follows its name, such as a truck's size."""
    note: Note | None = None
    deliveries: tuple[Delivery, ...] = ()
    """Of those of its orders that are served."""

    @property
    def delay_minutes(self) -> int:
        return sum(delivery.delay_minutes for delivery in self.deliveries)

    @property
    def idle_minutes(self) -> int:
        return sum(delivery.idle_minutes for delivery in self.deliveries)


@dataclass(frozen=True)
class Section:
    """Rows that belong together, such as a plant's bay and its sites."""

    rows: tuple[GanttRow, ...]
    shades: tuple[Bar, ...] = ()
    """Spells that lie behind all these rows, such as the plant's stops and the rush hours."""
    plant: str | None = None


@dataclass(frozen=True)
class Gantt:
    sections: tuple[Section, ...]
    window: Window
    now: int | None
    """On a day under way."""

    @property
    def rows(self) -> list[GanttRow]:
        return [row for section in self.sections for row in section.rows]
