"""A served dashboard and a real Chromium to use it with."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import psutil
from playwright.sync_api import Error, expect, sync_playwright

from rmcdp.dayfile.files import read_day
from rmcdp.store.disk import DATA_DIR_VARIABLE
from rmcdp.store.folder import Folder
from tests.dashboard import save_day

PATIENCE_SECONDS = 90
_NO_BACKGROUND_TRAFFIC = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
# The page only counts as running once the server says so, which a busy one may be slow to do.
_NOTE_REQUESTS = """{
    const RUN_REQUEST = 0x5a;  // The first byte of Streamlit's message that asks for a run.
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (data) {
        if (data[0] === RUN_REQUEST) {
            window.unansweredSince = performance.now();
            this.addEventListener("message", () => (window.unansweredSince = undefined), { once: true });
        }
        return send.call(this, data);
    };
}"""
# A run of a fragment that is gone is never answered, hence the limit of 10 s.
# Idle for a while, because one run of a page often starts another.
_SETTLED = """() => {
    const app = document.querySelector('[data-testid="stApp"]');
    const busy = !app || app.dataset.testScriptState !== 'notRunning'
        || performance.now() - window.unansweredSince < 10000
        || !document.querySelector('.st-key-day-heading') || document.querySelector('[data-testid="stSkeleton"]');
    if (busy || !window.idleSince) window.idleSince = performance.now();
    return !busy && performance.now() - window.idleSince > 350;
}"""

expect.set_options(timeout=PATIENCE_SECONDS * 1000)


class NoChromiumError(Exception):
    pass


@dataclass
class Server:
    port: int
    data_dir: Path
    log_file: Path
    process: subprocess.Popen

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    def log(self):
        return self.log_file.read_text(encoding="utf-8", errors="replace")


def unused_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serve(data_dir, command=None, cwd=None, port=None):
    """Runs `rmcdp`, or `command` with "{port}" filled in, and kills it at the end."""
    port = port or unused_port()
    usual = [sys.executable, "-m", "rmcdp", "--no-browser", "--port", "{port}", "--data-dir", data_dir]
    arguments = [str(part).replace("{port}", str(port)) for part in command or usual]
    environment = os.environ | ({DATA_DIR_VARIABLE: str(data_dir)} if command else {})
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        log_file = Path(scratch) / "server.log"
        with log_file.open("wb") as log:
            process = subprocess.Popen(
                arguments, stdin=subprocess.DEVNULL, stdout=log, stderr=log, cwd=cwd or scratch, env=environment
            )
        server = Server(port, Path(data_dir), log_file, process)
        try:
            deadline = time.monotonic() + PATIENCE_SECONDS
            while "rmcdp is at" not in server.log():
                assert process.poll() is None and time.monotonic() < deadline, server.log()
                time.sleep(0.05)
            yield server
        finally:
            if process.poll() is None:
                for child in psutil.Process(process.pid).children(recursive=True):
                    child.kill()
                process.kill()
            process.wait()


@contextmanager
def chromium():
    """The one on the PATH, or else Playwright's own."""
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome", "chrome"))), None)
    with sync_playwright() as playwright:
        try:
            browser = playwright.chromium.launch(executable_path=found, args=_NO_BACKGROUND_TRAFFIC)
        except Error as error:
            raise NoChromiumError(error.message.splitlines()[0]) from None
        try:
            yield browser
        finally:
            browser.close()


class Dashboard:
    """One browser tab."""

    def __init__(self, server, browser, *, dark=False, height=768):
        self.server = server
        self.context = browser.new_context(
            viewport={"width": 1366, "height": height},
            color_scheme="dark" if dark else "light",
            permissions=["clipboard-read", "clipboard-write"],
        )
        self.context.set_default_timeout(PATIENCE_SECONDS * 1000)
        self.context.add_init_script(_NOTE_REQUESTS)
        self.outside_requests = []
        self.context.on("request", self._note_request)
        self.page = self.context.new_page()

    def _note_request(self, request):
        address = urlsplit(request.url)
        if address.scheme in ("http", "https") and address.hostname != "127.0.0.1":
            self.outside_requests.append(request.url)

    def open(self, route="/", day=None, plan=None):
        if day is not None:
            save_day(self.server.data_dir, day, plan)
        self.page.goto(self.server.url + route)
        self.settle()
        return self.page

    def go(self, title):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
        expect(self.page).to_have_title(f"{title} · rmcdp")
        self.settle()

    def show_tab(self, name):
        self.page.get_by_role("tab", name=name).click()
        self.settle()

    def settle(self):
        """Waits until the page's script has run to its end."""
        self.page.evaluate("window.idleSince = 0")
        self.page.wait_for_function(_SETTLED, polling=30)
        crashed = self.page.locator('.st-key-crash, [data-testid="stException"]').count()
        assert not crashed, self.server.log()

    def saved_day(self):
        """The day file that was written last."""
        folder = Folder(self.server.data_dir)
        return read_day(folder.day_file(folder.saved()[0]))

    def close(self):
        self.context.close()
