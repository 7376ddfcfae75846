"""A user's text, made safe for the many Streamlit elements that render Markdown."""

import re

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
# Streamlit finds links, emoji, icons and arrows after escapes are undone. An invisible word joiner breaks them up.
_STILL_SPECIAL = re.compile(r"(?<=:)(?=//|[\w+/-]+:)|(?<=www)(?=\.)|(?<=\w)(?=@)|(?<=[<>~-])(?=[-=>])", re.IGNORECASE)


def escape_markdown(text: str) -> str:
    """Markdown that shows exactly this text."""
    lines = (_STILL_SPECIAL.sub("\u2060", line.strip()) for line in text.splitlines())
    return "  \n".join(_PUNCTUATION.sub(r"\\\1", line) for line in lines)
