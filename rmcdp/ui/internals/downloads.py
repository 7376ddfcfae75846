"""Keeping downloads until the browser has fetched them.

Streamlit deletes a file that was made at a click once two runs have ended, in any tab, and a fragment on a timer counts
as a run. It forgets how to make a button's file while the page is run again. It has no setting for either, so this
module uses private parts of its `MediaFileManager`.
"""

import time
from collections.abc import Callable
from typing import Any

from rmcdp.ui.internals.guard import or_do_without

KEEP_SECONDS = 120
_FEATURE = "keep a download while its page is drawn again"
_KEEPER = "rmcdp-downloads"
"""The name under which downloads are held, as if by one more tab."""


def keep_the_servers_downloads() -> None:
    """Apply `keep_downloads` to the server that has just started."""
    with or_do_without(_FEATURE):
        from streamlit import runtime

        keep_downloads(runtime.get_instance().media_file_mgr)


def keep_downloads(manager: Any, clock: Callable[[], float] = time.monotonic) -> None:
    """Make the manager keep every download for `KEEP_SECONDS` after the last page has let go of it."""
    remove_unused = manager.remove_orphaned_files
    unused_since: dict[tuple[str, object], float] = {}

    def remove_long_unused(*arguments: Any, **options: Any) -> None:
        nonlocal unused_since
        with or_do_without(_FEATURE), manager._lock:
            now, files_by_tab = clock(), manager._files_by_session_and_coord
            files_by_tab.pop(_KEEPER, None)
            in_use = {file_id for files in files_by_tab.values() for file_id in files.values()}
            unused = [(file_id, copy) for file_id, copy in _downloads(manager) if file_id not in in_use]
            unused_since = {download: unused_since.get(download, now) for download in unused}
            recent = [file_id for (file_id, _), since in unused_since.items() if now - since < KEEP_SECONDS]
            files_by_tab[_KEEPER] = {file_id: file_id for file_id in recent}
        remove_unused(*arguments, **options)

    manager.remove_orphaned_files = remove_long_unused


def _downloads(manager: Any) -> list[tuple[str, object]]:
    """List the ids of buttons and of finished files.

    A file that is made again with the same content gets the same id, so an object beside it tells the two apart.
    """
    buttons = [(file_id, None) for file_id in manager._deferred_callables]
    files = manager._file_metadata.items()
    return [*buttons, *((file_id, about) for file_id, about in files if about.kind.name == "DOWNLOADABLE")]
