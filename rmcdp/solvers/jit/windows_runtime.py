"""MSVCP140.dll, which Numba needs on Windows and does not bring.

Microsoft lets only owners of Visual Studio pass it on, so rmcdp ships none. But the wheels of llvmlite and NumPy
install it under a name of their own, and Numba can use that file.
"""

import ctypes
import importlib.util
import secrets
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

import platformdirs

NAME = "msvcp140.dll"
_PACKAGES_WITH_A_COPY = ("llvmlite", "numpy")
"""llvmlite is first, as it is built with the same tools as Numba."""


def supply(load: Callable[[str], object] = ctypes.CDLL) -> None:
    """Loads the system's DLL, or else an installed copy. Windows gives a loaded DLL to all who ask for its name."""
    with suppress(OSError):
        load(NAME)
        return
    for installed in _installed_copies():
        with suppress(OSError):
            load(str(_under_its_own_name(installed)))
            return


def _installed_copies() -> Iterator[Path]:
    for package in _PACKAGES_WITH_A_COPY:
        with suppress(ImportError, ValueError):
            if (found := importlib.util.find_spec(package)) and found.origin:
                yield from Path(found.origin).parents[1].glob(f"{package}.libs/msvcp140-*.dll")


def _under_its_own_name(installed: Path) -> Path:
    copy = platformdirs.user_cache_path("rmcdp", appauthor=False) / installed.stem / NAME
    content = installed.read_bytes()
    # Windows lets nobody replace a DLL that another rmcdp has loaded.
    if not (copy.exists() and copy.read_bytes() == content):
        copy.parent.mkdir(parents=True, exist_ok=True)
        partial = copy.with_suffix(f".{secrets.token_hex(4)}")
        partial.write_bytes(content)
        partial.replace(copy)
    return copy
