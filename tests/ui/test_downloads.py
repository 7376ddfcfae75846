import pytest
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.media_file_storage import MediaFileStorageError
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from rmcdp.ui.internals.downloads import KEEP_SECONDS, keep_downloads


class Server:
    """Streamlit's store of files with one download button, and a clock that only the test moves."""

    def __init__(self):
        self.seconds = 0
        self.files = MediaFileManager(MemoryMediaFileStorage("/media"))
        keep_downloads(self.files, lambda: self.seconds)
        self.button = self.files.add_deferred(lambda: b"papers", "application/pdf", "1.2", "papers.pdf")

    def click(self):
        return self.files.execute_deferred(self.button).removeprefix("/media/")

    def end_runs(self, after_seconds=0):
        self.seconds += after_seconds
        for _ in range(20):
            self.files.remove_orphaned_files()


def test_a_file_outlasts_any_number_of_runs_but_not_for_ever():
    server = Server()
    name = server.click()
    server.end_runs()
    server.end_runs(KEEP_SECONDS - 1)
    assert server.files.read_file(name).content == b"papers"
    server.end_runs(1)
    assert server.files.read_file(name) is None


def test_a_second_click_starts_the_time_anew():
    server = Server()
    server.click()
    server.end_runs()
    server.seconds += KEEP_SECONDS
    name = server.click()
    server.end_runs()
    assert server.files.read_file(name).content == b"papers"


def test_a_button_works_while_its_page_is_run_again():
    server = Server()
    server.end_runs()
    server.files.clear_session_refs()
    server.end_runs(10 * KEEP_SECONDS)
    assert server.files.read_file(server.click()).content == b"papers"
    server.end_runs(KEEP_SECONDS)
    with pytest.raises(MediaFileStorageError):
        server.click()


def test_streamlit_alone_loses_a_file_after_two_runs():
    """When this fails, `keep_downloads` may no longer be needed."""
    files = MediaFileManager(MemoryMediaFileStorage("/media"))
    button = files.add_deferred(lambda: b"papers", "application/pdf", "1.2", "papers.pdf")
    name = files.execute_deferred(button).removeprefix("/media/")
    files.remove_orphaned_files()
    assert files.read_file(name).content == b"papers"
    files.remove_orphaned_files()
    assert files.read_file(name) is None
