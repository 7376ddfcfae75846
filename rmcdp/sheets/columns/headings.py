"""What a column's heading says: which field it holds, and in which unit."""

import difflib
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import islice, product

from rmcdp.dayfile.fields import ORDER_FIELDS
from rmcdp.sheets.cells.units import HOURS, MINUTE, MINUTES, Quantity, Unit, find_unit
from rmcdp.sheets.columns import vocabulary
from rmcdp.sheets.columns.vocabulary import pattern
from rmcdp.sheets.fields import OTHER_NAMES, QUANTITIES
from rmcdp.sheets.values import Cell, fold

# A unit overrules the words: "Travel (km)" is a distance, and "Spacing (m³/h)" a pour rate.
OTHER_MEASURE = {
    "distance": "travel_minutes",
    "travel_minutes": "distance",
    "spacing_minutes": "pour_rate",
    "unload_minutes": "pour_rate",
    "pour_rate": "spacing_minutes",
    "demand": "pour_rate",
}
_BY_UNIT: dict[Quantity, str] = {"rate": "pour_rate", "speed": "speed", "volume": "demand", "distance": "distance"}
_LONGEST = 80
_FORMAT_HINT = re.compile(r"\bh{1,2}[:.h]mm(:ss)?\b|\b24 ?h\b|\bam/pm\b|\b(y/n|yes/no|o/n|j/n|s/n)\b")
_PER = "(?:/|per|pro|par|por|je)"


@dataclass(frozen=True)
class Meaning:
    field: str
    rank: int
    sure: bool = True
    """Whether every word of the heading was understood."""


def known_fields(cells: Iterable[Cell]) -> set[str]:
    meanings = (understand(cell) for cell in cells if isinstance(cell, str))
    return {meaning.field for meaning in meanings if meaning}


@lru_cache(maxsize=4096)
def understand(heading: str) -> Meaning | None:
    """Give the field of a heading in which every word is known."""
    words = _words(heading)
    if not words or re.match(r"[0-9]{2}|[0-9] [0-9]", words):
        return None
    for rule in vocabulary.RULES:
        rest = _without_keys(words, rule)
        if rest is None or (
            rule.field == "load_size" and _split_unit(words, "duration")[0] and not _split_unit(words, "volume")[0]
        ):
            continue
        for field in filter(None, (rule.field, OTHER_MEASURE.get(rule.field))):
            if _only(_split_unit(rest, QUANTITIES.get(field))[1], f"{rule.keys} {rule.helpers}"):
                concrete = field == "requested" and pattern(vocabulary.CONCRETE_TIME).search(words)
                return Meaning(field, 8 if concrete else rule.rank)
    for kind, field in _BY_UNIT.items():
        unit, rest = _split_unit(words, kind)
        if unit and len(words) > 1 and words != "yard" and _only(rest, vocabulary.BESIDE_A_UNIT):
            return Meaning(field, 4)
    unit, rest = _split_unit(words, "duration")
    if unit and pattern(vocabulary.ON_THE_ROAD).search(rest) and _only(rest, vocabulary.BESIDE_A_UNIT):
        return Meaning("travel_minutes", 4)
    if (
        unit == MINUTE
        and pattern(vocabulary.AT_THE_POUR).search(rest)
        and _only(rest, f"{vocabulary.AT_THE_POUR} time job")
    ):
        return Meaning("unload_minutes", 3)
    return _as_in_the_table(words)


def _as_in_the_table(words: str) -> Meaning | None:
    """Find the field whose own label or name this is, with or without a unit."""
    for name, field in ORDER_FIELDS.items():
        without_unit = _split_unit(words, QUANTITIES[name])[1].strip() if name in QUANTITIES else words
        # A name of one word, such as "trucks" or "split", may mean something else as a heading.
        spellings = (field.label, field.full_name, *([name] if "_" in name else []))
        if {words, without_unit} & set(map(_words, spellings)):
            return Meaning(OTHER_NAMES.get(name, name), vocabulary.USUAL_RANK)
    return None


def respellings(heading: str) -> list[Meaning]:
    """Give what a heading with a typing mistake or a shortened word may mean, the likeliest first."""
    options = [_spelled_out(word) for word in _words(heading).split()]
    meanings = (understand(" ".join(words)) for words in islice(product(*options), 200))
    return list(dict.fromkeys(replace(meaning, sure=False) for meaning in meanings if meaning))


def suspect(heading: str) -> Meaning | None:
    """Give the likely field of a heading with an unknown word in it."""
    words = _words(heading)
    if pattern(vocabulary.OTHER_MATTERS).search(pattern("per_load /_load").sub("", words)):
        return None
    for rule in vocabulary.RULES:
        if _without_keys(words, rule) is not None:
            other = OTHER_MEASURE.get(rule.field)
            swap = (
                other and _split_unit(words, QUANTITIES[other])[0] and not _split_unit(words, QUANTITIES[rule.field])[0]
            )
            if rule.field != "requested" or _split_unit(words, "duration")[0] != MINUTE:
                return Meaning(other if other and swap else rule.field, rule.rank, sure=False)
    fields = (field for kind, field in _BY_UNIT.items() if _split_unit(words, kind)[0])
    return next((Meaning(field, 1, sure=False) for field in fields), None)


def heading_unit(heading: str, kind: Quantity, truckload: Fraction = Fraction(1)) -> Unit | None:
    """Find the heading's unit. `truckload`, in m³, gives a size to "loads an hour" and "minutes a yard"."""
    return _split_unit(_words(heading), kind, truckload)[0]


def has_word(heading: str, terms: str) -> bool:
    return bool(pattern(terms).search(_words(heading)))


def without_words(heading: str, terms: str) -> str:
    """Give the heading's other words, in the form in which they are matched."""
    return " ".join(pattern(terms).sub(" ", _words(heading)).split())


def is_numbering(heading: str, things: str) -> bool:
    """Whether the heading names one of the things and at most its number, as "Ticket no." does."""
    return has_word(heading, things) and _only(_words(heading), f"{things} {vocabulary.NUMBER}")


def is_unit(text: str) -> bool:
    """Whether the text is a unit and no more, as in a row of units under the headings."""
    words = _words(text)
    return any(not _split_unit(words, kind)[1].strip() for kind in set(QUANTITIES.values()))


def _words(heading: str) -> str:
    if len(heading) > _LONGEST:
        return ""
    text = _FORMAT_HINT.sub(" ", fold(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading)))
    return " ".join(re.findall(r"[^\W_]+|[/#$€£%]", text.replace("^3", "3")))


def _without_keys(words: str, rule: vocabulary.Rule) -> str | None:
    rest, found = pattern(rule.keys).subn(" ", words, count=1)
    return " ".join(rest.split()) if found else None


def _only(words: str, allowed: str) -> bool:
    return not pattern(f"{vocabulary.SMALL_WORDS} /").sub("", pattern(allowed).sub("", words)).strip()


def _split_unit(words: str, kind: Quantity | None, truckload: Fraction = Fraction(1)) -> tuple[Unit | None, str]:
    """The unit of this kind among the words, and the other words."""
    for start, phrase, end in _phrases(words) if kind else ():
        if kind and (unit := find_unit(phrase, kind) or _truck_unit(phrase, kind, truckload)):
            return unit, f"{start} {end}"
    return None, words


def _phrases(words: str) -> Iterator[tuple[str, str, str]]:
    """Longest first, then from the right. A lone letter is a unit only at the end: "l" is also French for "the"."""
    parts = words.split()
    for length in range(min(5, len(parts)), 0, -1):
        for start in range(len(parts) - length, -1, -1):
            phrase = " ".join(parts[start : start + length])
            if len(phrase) > 1 or start == len(parts) - 1:
                yield " ".join(parts[:start]), phrase, " ".join(parts[start + length :])


def _truck_unit(phrase: str, kind: Quantity, truckload: Fraction) -> Unit | None:
    if kind == "rate" and (match := re.fullmatch(rf"(\w+) (?:{_PER}|an) (?:{HOURS})", phrase)):
        return Unit("loads/h", kind, truckload) if pattern(vocabulary.LOADS).fullmatch(match[1]) else None
    if kind == "duration" and (match := re.fullmatch(rf"(?:{MINUTES}) {_PER} (.+)", phrase)):
        volume = find_unit(match[1], "volume")
        return Unit(f"min/{volume.symbol}", kind, truckload / volume.size) if volume else None
    return None


def _spelled_out(word: str) -> list[str]:
    if word in vocabulary.INITIALS:
        return [vocabulary.INITIALS[word]]
    if len(word) < 3 or pattern(vocabulary.OTHER_MATTERS).fullmatch(word):
        return [word]
    near = difflib.get_close_matches(word, vocabulary.OFTEN_MISSPELT.split(), n=1, cutoff=0.82) if len(word) > 4 else []
    # A word is shortened by cutting its end, by dropping its vowels, or both.
    full = vocabulary.OFTEN_SHORTENED.split()
    cut = [one for one in full if one.startswith(word)]
    few_vowels = len(re.findall("[aeiou]", word[1:])) <= (len(word) > 4)
    return [word, *near, *cut, *(one for one in full if few_vowels and re.match(".*".join(word), one))]
