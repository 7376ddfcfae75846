"""The `rmcdp` command. Each module here adds its command to `app`, and imports heavy libraries only when run."""

import gc
import importlib
import io
import os
import pkgutil
import sys

from rmcdp.cli.app import BAD_INPUT, app, printable
from rmcdp.model.faults import InputError


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # On Windows a pipe gets the local code page, which lacks most accents.
            piped = not stream.isatty() and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if piped else None, errors="replace")
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    try:
        app(prog_name="rmcdp")
    except InputError as error:
        print(printable(str(error)), file=sys.stderr)
        sys.exit(BAD_INPUT)
    finally:
        # Collecting Numba's objects at exit would take a quarter of a second.
        gc.freeze()
