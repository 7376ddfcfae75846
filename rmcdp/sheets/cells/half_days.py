"""AM and PM, where they stand apart from the time: in a column of their own, or as a section's title."""

from rmcdp.model.clock import NOON
from rmcdp.sheets.values import fold

_HALVES = {
    "am": "am a vorm",
    "pm": "pm p nachm",
    "morning": "morning matin vormittag vormittags morgens manana manha",
    "afternoon": "afternoon apresmidi nachmittag nachmittags tarde",
    "evening": "evening night soir abend abends noche noite",
}
_BY_WORD = {word: half for half, words in _HALVES.items() for word in words.split()}
# The hours that each moves on by twelve: "afternoon" beside 11:00 stays 11:00, and "night" beside 2:00 stays 02:00.
_HOURS_MOVED = {"pm": range(1, 12), "afternoon": range(1, 9), "evening": range(5, 12)}


def half_of(text: str) -> str | None:
    return _BY_WORD.get("".join(char for char in fold(text) if char not in " .-*=:"))


def in_half(minutes: int, half: str | None) -> int:
    if half == "am" and minutes // 60 == 12:
        return minutes - NOON
    return minutes + NOON if minutes // 60 in _HOURS_MOVED.get(half or "", ()) else minutes
