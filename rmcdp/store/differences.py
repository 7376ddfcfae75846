"""One JSON text, stored as what sets it apart from another."""

import base64
import json
import re
import zlib

_PIECE = re.compile(r"[^}]*\}|[^}]+")
"""A text is compared in pieces that end with a brace, so that an order or a load is about one piece."""


def difference(text: str, base: str) -> str:
    """Pack `text` as new pieces and as runs of the pieces of `base`. With an empty base it is packed whole.

    It makes one pass: `difflib` would search the texts again after every load that moved.
    """
    base_pieces = _PIECE.findall(base)
    places = {piece: place for place, piece in enumerate(base_pieces)}
    parts: list[str | list[int]] = []
    for piece in _PIECE.findall(text):
        run = parts[-1] if parts else None
        if isinstance(run, list) and base_pieces[run[1] : run[1] + 1] == [piece]:
            run[1] += 1
        elif piece in places:
            parts.append([places[piece], places[piece] + 1])
        else:
            parts.append(piece)
    return base64.b64encode(zlib.compress(json.dumps(parts).encode())).decode()


def unpacked(packed: str, base: str) -> str:
    """Give the text that `difference` packed against this base. Raises `ValueError` if it is damaged."""
    base_pieces = _PIECE.findall(base)
    try:
        parts = json.loads(decompressed(packed))
        return "".join(part if isinstance(part, str) else "".join(base_pieces[part[0] : part[1]]) for part in parts)
    except (LookupError, TypeError) as error:
        raise ValueError("The difference is damaged.") from error


def decompressed(packed: str) -> bytes:
    """Raises `ValueError` if the packed text fails its checksum."""
    try:
        return zlib.decompress(base64.b64decode(packed))
    except zlib.error as error:
        raise ValueError("The difference is damaged.") from error
