"""Bytes to text, for files that do not say how they are encoded."""

import codecs
import re

from rmcdp.model.faults import InputError

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
    "cp850": "MS-DOS Western",
    "mac_roman": "old Mac Western",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "àáâãäçèéêëíîïñóôõöùúûüßœ"
# Statistical detectors mistake one Latin code page for another when a file has only a few accents, as order sheets
# do. So the page wins whose accents belong to one language, and the first listed on a tie.
_ALPHABETS = {
    "cp1252": (_WESTERN, "åäæøöéü", "àèéìòù", "áðéíóúþæö"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıİöşü",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "cp850": (_WESTERN,),
    "mac_roman": (_WESTERN,),
}
_SIGNS = re.compile(r"(?<=[mdt])[²³](?![a-z])|(?<![^\W\d])[€£§«“„‘¿¡½¼¾×·•–—]|[°ºª»”…–—®™](?![^\W\d])|[’´\xa0]")
_SAMPLE = 20_000


def decode(content: bytes, name: str, encoding: str | None = None) -> tuple[str, str | None]:
    """Give the text, and the code page if it had to be guessed."""
    content = content.removeprefix(codecs.BOM_UTF8)
    stated = encoding or _marked_encoding(content)
    try:
        text, guess = content.decode(stated or "utf-8"), None
    except LookupError:
        raise InputError(f'"{encoding}" is not a known encoding. Try utf-8 or {", ".join(CODE_PAGES)}.') from None
    except UnicodeError:
        if stated:
            raise InputError(f"{name} is not whole {stated} text. Save it again, as CSV UTF-8 or XLSX.") from None
        text = content.decode(errors="replace")
        broken = text.count("\ufffd")
        whole = len(text) - len(text.encode("ascii", "ignore")) - broken
        # Chinese code pages often pass for UTF-8 by chance.
        mostly_utf8 = whole > broken * (1 if _latin_share(content[:_SAMPLE]) > 0.3 else 5)
        guess = "utf-8" if mostly_utf8 else _guess_code_page(content[:_SAMPLE])
        text = content.decode(guess, errors="replace")
    if "\0" in text.rstrip("\0"):
        raise InputError(f"{name} is not a spreadsheet or text. Save it as XLSX or CSV.")
    return text.removeprefix("\ufeff").rstrip("\0\x1a"), guess


def guess_notice(guess: str) -> str:
    if guess == "utf-8":
        return "Some letters in the file are damaged, and show as \ufffd. Check the names."
    return f"The file is not UTF-8, and is read as {CODE_PAGES.get(guess, 'code page')} ({guess}). Check the names."


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:1000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _guess_code_page(sample: bytes) -> str:
    # The detector does not know half-width katakana. Their voicing marks follow only certain letters.
    japanese = sample.decode("cp932", errors="replace")
    if re.search("[ｦ-ﾝ]{2}[ﾞﾟ]", japanese) and not re.search("\ufffd.|[^ｳｶ-ﾄﾊ-ﾎ]ﾞ|[^ﾊ-ﾎ]ﾟ|[｡-､]", japanese):
        return "cp932"
    oddities = {page: _oddities(sample.decode(page, errors="replace"), letters) for page, letters in _ALPHABETS.items()}
    latin, in_runs = _latin_share(sample), len(re.findall(rb"[\x80-\xff]{2}", sample)) > 1
    if latin < (0.55 if min(oddities.values()) >= 2 else 0.35 if in_runs else 0):
        import chardet

        pages = [page for page in CODE_PAGES if page not in _ALPHABETS or (latin > 0.25 and page.startswith("cp125"))]
        found = chardet.detect(
            sample, include_encodings=pages, no_match_encoding=pages[0], empty_input_encoding=pages[0]
        )
        page = codecs.lookup(found["encoding"] or pages[0]).name.replace("big5", "cp950")
        if page in CODE_PAGES and page not in _ALPHABETS:
            return page
    return min(oddities, key=oddities.__getitem__)


def _latin_share(sample: bytes) -> float:
    """Of the words that have a high byte, how much is plain letters. The second byte of a kanji may be one too."""
    words = b"".join(word for word in re.findall(rb"[A-Za-z\x80-\xff]+", sample) if not word.isascii())
    return sum(byte < 0x80 for byte in words) / len(words) if words else 1


def _oddities(text: str, alphabets: tuple[str, ...]) -> float:
    accents = [char for char in _SIGNS.sub("", text) if not char.isascii()]
    foreign = min(sum(char not in letters + letters.upper() for char in accents) for letters in alphabets)
    capitals_inside = sum(word[1].isupper() for word in re.findall(r"[a-z][^\x00-\x7f]", text))
    return foreign + capitals_inside + sum(not char.isalpha() for char in accents) / 2
