"""Units of measure, by their names in five languages."""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

Quantity = Literal["volume", "distance", "duration", "speed", "rate"]


@dataclass(frozen=True)
class Unit:
    symbol: str
    kind: Quantity
    size: Fraction
    """In m³, km, minutes, km/h or m³/h."""


CUBIC_METRE = Unit("m³", "volume", Fraction(1))
CUBIC_YARD = Unit("yd³", "volume", Fraction("0.9144") ** 3)
KILOMETRE = Unit("km", "distance", Fraction(1))
MILE = Unit("miles", "distance", Fraction("1.609344"))
METRE = Unit("m", "distance", Fraction(1, 1000))
MINUTE = Unit("min", "duration", Fraction(1))
HOUR = Unit("h", "duration", Fraction(60))

HOURS = "h|hs|hr|hrs|hour|hours|heure|heures|std|stunde|stunden|hora|horas"
MINUTES = "min|mins|mn|minute|minutes|minuten|minuto|minutos"
_METRES = "m|mt|mts|metre|metres|meter|meters|metro|metros"
_NAMES = {
    CUBIC_METRE: f"(cu|cubic)?({_METRES})(3|c|cu|cube|cubes|cubed|cubico|cubicos)?|cbm|kubik(meter)?|cubes?|cubos",
    CUBIC_YARD: "(c|cu|cubic)?(y|yd|yds|yrd|yrds|yard|yards|yarda|yardas|jardas|verge|verges|vg)(3|cubes?|cubicas)?",
    Unit("ft³", "volume", Fraction("0.3048") ** 3): "ft3|cuft|cf|cubicfeet",
    Unit("litres", "volume", Fraction(1, 1000)): "l|litres?|liters?|litros?",
    KILOMETRE: "kms?|kilometres?|kilometers?|kilometros?|quilometros?",
    MILE: "mi|miles?|meilen?|milles?|millas?|milhas?",
    METRE: _METRES,
    MINUTE: f"{MINUTES}|m|'",
    HOUR: HOURS,
    Unit("s", "duration", Fraction(1, 60)): "s|secs?|sek|seg|seconds?|secondes?|sekunden?|segundos?",
}
_PER_HOUR = re.compile(rf"(.*?)(?:/|per|pro|par|por|je|an?|p|al')?(?:{HOURS})")
_OF_HOURLY: dict[Quantity, Quantity] = {"speed": "distance", "rate": "volume"}


def day_unit(kind: Quantity, units: str) -> Unit:
    """Give the unit in which a day keeps this kind of figure."""
    if kind == "duration":
        return MINUTE
    if kind in _OF_HOURLY:
        return _hourly(day_unit(_OF_HOURLY[kind], units))
    if kind == "volume":
        return CUBIC_YARD if units == "us" else CUBIC_METRE
    return MILE if units == "us" else KILOMETRE


def find_unit(text: str, kind: Quantity) -> Unit | None:
    """Give the unit of this kind that folded text names: "m" is m³ for a volume and minutes for a duration."""
    name = re.sub(r"[ .^()\[\]]", "", text)
    if kind in _OF_HOURLY:
        match = _PER_HOUR.fullmatch({"mph": "mi/h", "kph": "km/h"}.get(name, name))
        base = match and find_unit(match[1], _OF_HOURLY[kind])
        return _hourly(base) if base and base != METRE else None
    return next((unit for unit, names in _NAMES.items() if unit.kind == kind and re.fullmatch(names, name)), None)


def _hourly(base: Unit) -> Unit:
    symbol = "mph" if base == MILE else f"{base.symbol}/h"
    return Unit(symbol, "rate" if base.kind == "volume" else "speed", base.size)
