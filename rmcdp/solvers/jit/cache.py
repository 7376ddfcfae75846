"""Machine code on disk, in place of Numba's own cache.

Numba's raises or crashes on a damaged file and on a full disk, misses a change in a called function's file, and
probes its folder with `TemporaryFile`, which can spin for ever on Windows (python/cpython#66305).
"""

import hashlib
import inspect
import os
import pickle
import secrets
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.core.compiler import CompileResult
from numba.core.registry import cpu_target
from numba.core.serialize import dumps

_CHECKSUM_BYTES = hashlib.sha256().digest_size


class KernelCache:
    """One file for each signature of a kernel. A file that fails its checksum is compiled again and replaced."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._sources = Path(inspect.getfile(function)).parent
        self._name = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"

    @property
    def cache_path(self) -> Path:
        """In the user's own cache, since an install may be read-only."""
        root = Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("rmcdp", appauthor=False))
        return root / f"kernels-{_version(self._sources)}"

    def is_filled(self) -> bool:
        with suppress(OSError):
            return any(map(_read, self.cache_path.glob(f"{self._name}-*.bin")))
        return False

    def can_write(self) -> bool:
        return _write(self.cache_path / f"{self._name}.probe", b"")

    # Numba's dispatcher calls these two.
    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        content = _read(self._file(signature))
        return CompileResult._rebuild(context, *pickle.loads(content)) if content else None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # Such code holds addresses that are valid in this process only.
        if not compiled.library.has_dynamic_globals:
            _write(self._file(signature), dumps(compiled._reduce()))

    def _file(self, signature: Any) -> Path:
        return self.cache_path / f"{self._name}-{_digest(str(signature).encode())}.bin"


@cache
def _version(sources: Path) -> str:
    """Changes with anything that the machine code depends on. A kernel may call only into its own folder."""
    files = [*sorted(sources.rglob("*.py")), Path(__file__), Path(__file__).with_name("decorators.py")]
    processor = cpu_target.target_context.codegen().magic_tuple()
    tools = sys.version, numba.__version__, processor, numba.config.BOUNDSCHECK
    return _digest(repr(tools).encode() + b"".join(path.read_bytes() for path in files))


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def _read(path: Path) -> bytes | None:
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    return content if hashlib.sha256(content).digest() == checksum else None


def _write(path: Path, content: bytes) -> bool:
    """Where it fails, the next start compiles again."""
    partial = path.with_suffix(f".{secrets.token_hex(4)}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(hashlib.sha256(content).digest() + content)
        partial.replace(path)
    except OSError:
        with suppress(OSError):
            partial.unlink()
        return False
    return True
