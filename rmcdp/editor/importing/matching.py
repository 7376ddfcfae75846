"""Which row of a sheet is which of the day's orders, though the office has changed and sorted it.

A name alone is no match, since a site often has several pours in a day.
"""

import math
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher

from rmcdp.dayfile.spelling import without_number
from rmcdp.editor.cells import value_of
from rmcdp.editor.importing.rows import SheetRow
from rmcdp.model.clock import minute
from rmcdp.sheets.orders.filling import name_key
from rmcdp.sheets.values import fold

_ALIKE = 0.85
_ALIKE_WORDS = 0.8
_NEAR_MINUTES = 60


@dataclass(frozen=True)
class _Pour:
    """What tells one order from another. A time or a volume that is empty or unreadable is None."""

    name: str
    site: str
    number: str
    mix: str
    time: int | None
    volume: float | None
    cells: frozenset[tuple[str, str]]
    was_imported: bool
    has_begun: bool


def matched(new: Sequence[SheetRow], old: Sequence[SheetRow], units: str, begun: Collection[str]) -> dict[int, int]:
    """Give indexes into `old`, by index into `new`. `begun` has the ids of the old rows whose loads have left."""
    new_pours = [_pour(row, units, has_begun=False) for row in new]
    old_pours = [_pour(row, units, has_begun=row.row.id in begun) for row in old]
    if _are_renumbered(new_pours, old_pours):
        new_pours, old_pours = ([replace(pour, number="") for pour in pours] for pours in (new_pours, old_pours))
    pairs: dict[int, int] = {}
    for key, agree in _LIKENESSES:
        taken = set(pairs.values())
        waiting: dict[object, list[int]] = {}
        for index, pour in enumerate(old_pours):
            if index not in taken and key(pour):
                waiting.setdefault(key(pour), []).append(index)
        for index, pour in enumerate(new_pours):
            rivals = [] if index in pairs else waiting.get(key(pour), [])
            nearest = sorted(rivals, key=lambda one: _minutes_apart(pour, old_pours[one]))
            fitting = (one for one in nearest if agree(pour, old_pours[one]) and _may_be_same(pour, old_pours[one]))
            if (found := next(fitting, None)) is not None:
                pairs[index] = found
                rivals.remove(found)
    return pairs


def is_respelling(new: str, old: str) -> bool:
    """Tell whether a new name looks like the old one, mended or completed."""
    new, old = name_key(new), name_key(old)
    if [char for char in new if char.isdigit()] != [char for char in old if char.isdigit()]:
        return False
    new_words, old_words = _words(new), _words(old)
    if old_words and new_words[: len(old_words)] == old_words:
        return True
    added = "".join(word for word in new_words if word not in old_words)
    dropped = "".join(word for word in old_words if word not in new_words)
    return SequenceMatcher(None, new, old).ratio() >= _ALIKE and _is_same_word(added, dropped)


def _words(name: str) -> list[str]:
    return re.findall(r"\w+", fold(name))


def _is_same_word(one: str, other: str) -> bool:
    """A slip swaps, drops or changes a letter or so. "East" is not "West", nor "A" "B"."""
    likeness = SequenceMatcher(None, one, other)
    shared = sum(block.size for block in likeness.get_matching_blocks())
    is_shortened = shared == min(len(one), len(other))
    return is_shortened or sorted(one) == sorted(other) or likeness.ratio() >= _ALIKE_WORDS


def _are_renumbered(new: Sequence[_Pour], old: Sequence[_Pour]) -> bool:
    """Tell whether the numbers only count the rows, as an unchanged pour has traded numbers with another site."""
    new, old = ([pour for pour in pours if pour.number] for pours in (new, old))
    site_now, site_before = ({pour.number: pour.site for pour in pours} for pours in (new, old))
    number_before = {(pour.site, pour.time, pour.volume): pour.number for pour in old}
    for pour in new:
        earlier = number_before.get((pour.site, pour.time, pour.volume), pour.number)
        holders = {site_before.get(pour.number), site_now.get(earlier)}
        if earlier != pour.number and holders - {None, pour.site}:
            return True
    return False


def _pour(row: SheetRow, units: str, *, has_begun: bool) -> _Pour:
    time = value_of(row.row, "requested", units)
    return _Pour(
        name=name_key(row.row.name),
        site=name_key(without_number(row.row.name)),
        number=row.number or row.row.cells.get("reference", ""),
        mix=fold(row.row.cells.get("mix", "")),
        time=None if time is None else minute(time),
        volume=value_of(row.row, "demand", units) or None,
        cells=frozenset(row.own_cells.items()),
        was_imported=bool(row.sheet),
        has_begun=has_begun,
    )


def _always(new: _Pour, old: _Pour) -> bool:
    return True


def _minutes_apart(new: _Pour, old: _Pour) -> float:
    return math.inf if new.time is None or old.time is None else abs(new.time - old.time)


def _are_near(new: _Pour, old: _Pour) -> bool:
    return _minutes_apart(new, old) <= _NEAR_MINUTES


def _may_have_moved(new: _Pour, old: _Pour) -> bool:
    """The office may move its own order to any hour, until it has begun."""
    return _are_near(new, old) or (old.was_imported and not old.has_begun)


def _nothing_speaks_against(new: _Pour, old: _Pour) -> bool:
    if not old.was_imported:
        # It was only half typed.
        return old.time is None and old.volume in (None, new.volume)
    lacks_time = None in (new.time, old.time)
    lacks_volume = None in (new.volume, old.volume)
    return _are_near(new, old) or (lacks_time and (lacks_volume or new.volume == old.volume))


_LIKENESSES: tuple[tuple[Callable[[_Pour], object], Callable[[_Pour, _Pour], bool]], ...] = (
    (lambda pour: (pour.number, pour.cells), _always),
    (lambda pour: pour.mix and (pour.site, pour.mix, pour.time, pour.volume), _always),
    (lambda pour: pour.mix and (pour.site, pour.mix, pour.time), _always),
    (lambda pour: pour.time is not None and (pour.site, pour.time, pour.volume), _always),
    (lambda pour: pour.time is not None and (pour.site, pour.time), _always),
    (lambda pour: pour.volume and (pour.site, pour.volume), _are_near),
    (lambda pour: pour.mix and (pour.site, pour.mix, pour.number), _are_near),
    (lambda pour: pour.number, _are_near),
    (lambda pour: pour.volume and (pour.site, pour.volume), _may_have_moved),
    (lambda pour: pour.number, _always),
    (lambda pour: pour.site, _nothing_speaks_against),
    (lambda pour: pour.time is not None and pour.volume and (pour.time, pour.volume), _always),
)
"""What two rows must share, and what else must hold of them. The surest likeness comes first."""


def _may_be_same(new: _Pour, old: _Pour) -> bool:
    """Another customer may take the same slot, so a new name must be a mended spelling, or keep the order's number."""
    if new.number and old.number:
        return new.number == old.number
    if not new.name or not old.name or new.name == old.name:
        return True
    is_second_pour = not old.was_imported and new.name == old.site
    return is_second_pour or is_respelling(new.name, old.name)
