"""The PDF's font, and a user's text made fit for it."""

import io
import unicodedata
from functools import cache, lru_cache
from xml.sax.saxutils import escape

import pymupdf_fonts
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from rmcdp.model.faults import shortened

REGULAR, BOLD = "NotoSans", "NotoSans-Bold"
MISSING = "?"
_LONGEST = 400


@cache
def load_fonts() -> frozenset[int]:
    """Noto Sans covers the Latin, Greek and Cyrillic scripts. Returns the characters that it has."""
    for name, code in ((BOLD, "notosbo"), (REGULAR, "notos")):
        font = TTFont(name, io.BytesIO(pymupdf_fonts.myfont(code)))
        pdfmetrics.registerFont(font)
    return frozenset(font.face.charToGlyph)


@lru_cache(maxsize=4096)
def bold_width(text: str, size: float) -> float:
    """Measure a line in the bold font. The same times and names come up on many pages."""
    return float(pdfmetrics.stringWidth(text, BOLD, size))


@lru_cache(maxsize=4096)
def one_line(text: str) -> str:
    """Short enough for one table row, with a question mark for each letter that the font lacks."""
    letters = shortened(_letters(text), _LONGEST)
    return "".join(letter if ord(letter) in load_fonts() else MISSING for letter in letters)


def markup(text: str) -> str:
    return escape(one_line(text))


def prints_whole(text: str) -> bool:
    return all(ord(letter) in load_fonts() for letter in _letters(text))


def _letters(text: str) -> str:
    return "".join(filter(str.isprintable, " ".join(unicodedata.normalize("NFC", text).split())))
