"""Days that were saved under the Microsoft Store's Python.

Windows sends such a Python's new files to a folder that no other Python sees, and deletes it when that Python is
uninstalled. See "Redirection of local data" in Python's guide to using it on Windows.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

from rmcdp.model.faults import InputError, counted
from rmcdp.store.disk import write_together
from rmcdp.store.folder import Folder
from rmcdp.support.backup import backup_of
from rmcdp.support.restoring import restore

_PRIVATE_FOLDERS = "Packages/PythonSoftwareFoundation.Python.*/LocalCache/Local/rmcdp"
_WARNING = (
    "This is the Microsoft Store's Python, and uninstalling it would delete your saved days. "
    'Start rmcdp with "Start rmcdp.bat" instead, which copies them to a safe place.'
)


def rescue_days(usual_folder: Path) -> Iterator[str]:
    """Copies such days into the usual data folder, once, and yields what to tell the user. The originals stay."""
    if "windowsapps" in sys.base_prefix.lower():
        yield _WARNING
        return
    for private in sorted(usual_folder.parent.glob(_PRIVATE_FOLDERS)):
        package = private.parents[2].name
        marker = usual_folder / "copied-from" / f"{package}.txt"
        if marker.exists():
            continue
        try:
            changes, _ = restore(backup_of(Folder(private)), Folder(usual_folder), only_newer=True)
            write_together({marker: b"The days that this Python had saved were copied here.\n"})
        except (InputError, OSError) as error:
            yield f"The days in {private} could not be copied. Keep that Python installed for now. {error}"
        else:
            if copied := changes.added_days + changes.replaced_days:
                yield f"Copied {counted(copied, 'day')} that the Microsoft Store's Python had kept in {private}"
