"""Exact arithmetic on typed numbers."""

from fractions import Fraction
from functools import lru_cache


@lru_cache(maxsize=4096)
def exact(number: float) -> Fraction:
    """Returns the number as it was typed, so that 8.4 / 2.8 is 3."""
    return Fraction(str(number))


def as_number(number: Fraction) -> float:
    return int(number) if number.denominator == 1 else float(number)


def round_up(minutes: int, step: int) -> int:
    return -(-minutes // step) * step
