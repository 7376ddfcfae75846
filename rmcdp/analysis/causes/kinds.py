"""The things that can keep a load from unloading at a given minute."""

from dataclasses import dataclass
from enum import Enum, auto


class BlockerKind(Enum):
    PINNED = auto()
    """To its time, or to a truck that is not free."""
    PAUSED = auto()
    PUMP = auto()
    """Each pump that would do is at another pour or outside its hours, or would be before this pour could end."""
    NOT_OPEN = auto()
    STOPPED = auto()
    NO_TRUCK = auto()
    TRUCK_RESERVED = auto()
    """A truck is at the plant, but another load needs it before it could be back."""
    BREAK = auto()
    """A truck is at the plant, but with this load a driver would miss the break."""
    SHIFT = auto()
    """A truck is at the plant, but with this load a shift would be too long."""
    BAY = auto()
    RUSH = auto()
    """On free-flowing roads it could go."""
    MIX_BEFORE = auto()
    """The bay, or the next truck to come back, is busy with an earlier mix of the same pour."""
    ONLY_PLANT = auto()
    """Its plant cannot load it. Another could, but does not make its mix."""
    STEP = auto()
    HELD = auto()
    """This load could go, but the rest of its pour could not follow as closely."""
    REJECTED = auto()
    LEFT_LATE = auto()
    """Nothing was in the way, but the minute has passed."""
    CHEAPER = auto()
    """It could go, but only by calling in another truck, or with more driving or standing, which have a cost."""
    PAID_TIME = auto()
    """It could go, but only with more paid time or overtime, or another driver, which have a cost."""
    RUSH_IS_DEARER = auto()
    """It could go, but only with a longer drive in a rush hour, which has a cost."""
    SLACK = auto()
    """Nothing is in the way."""


@dataclass(frozen=True)
class Blocker:
    kind: BlockerKind
    sites: tuple[str, ...] = ()
    """Whose loads are in the way."""
    until: int | None = None
    plant: str | None = None
    """The load's plant, on a day with several."""
    others_free: bool = False
    """For `NO_TRUCK`: trucks are free that are too small, or may not serve the site."""
    names: tuple[str, ...] = ()
    """For `PUMP` the pumps, and for `ONLY_PLANT` the plants that could load."""
