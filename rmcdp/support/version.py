"""Which rmcdp this is."""

import hashlib
from contextlib import suppress
from functools import cache
from pathlib import Path

from rmcdp.dayfile.bundled import ROOT


@cache
def build_id() -> str:
    """Tells one download from another, which the version number does not. It is read once for the process."""
    package = Path(__file__).parents[1]
    code = [path for ending in ("py", "js", "css", "html") for path in sorted(package.rglob(f"*.{ending}"))]
    digest = hashlib.sha256()
    for path in (*code, *sorted(ROOT.glob("pages/*.py")), ROOT / "launcher" / "pinned.txt"):
        # A wheel has no pinned list.
        with suppress(OSError):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:8]


def with_build(url: str) -> str:
    """Marks a dashboard's address with this build. An earlier release can still open such an address."""
    return f"{url}#{build_id()}"
