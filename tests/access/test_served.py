"""The password and the links on a real server, which listens on 127.0.0.1."""

import datetime
import http.client
import shutil
from contextlib import closing, contextmanager
from typing import NamedTuple
from urllib.parse import urlencode

import pytest
from streamlit.proto.BackMsg_pb2 import BackMsg
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from rmcdp import solve
from rmcdp.access.guesses import FREE_TRIES
from rmcdp.access.links import PlantLinks
from rmcdp.access.password import OfficePassword
from tests.browser.driver import PATIENCE_SECONDS, serve
from tests.dashboard import save_day
from tests.yards import make_yard, order

PASSWORD = "hormigón & 100% +arena"
ADDRESSES = [
    *(("GET", path) for path in ("/", "/orders", "/set-up?day=1", "/index.html", "/favicon.png", "/plant")),
    *(("GET", f"/_stcore/{path}") for path in ("health", "host-config", "metrics", "bidi-components/a/b.js")),
    *(("GET", path) for path in ("/rmcdp/folder-stamp", "/media/a.pdf", "/component/a/b", "/static/js/a.js")),
    *((method, "/_stcore/upload_file/tab/file") for method in ("PUT", "DELETE", "OPTIONS")),
    ("GET", "/auth/login"),
    ("HEAD", "/"),
    ("POST", "/"),
]


class Answer(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    text: str

    @property
    def cookie(self):
        return self.headers["Set-Cookie"].partition(";")[0]


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    day = make_yard(order("Mill Lane"), date=datetime.date.today().isoformat())
    save_day(folder, day, solve(day, "booked"))
    with serve(folder) as server:
        yield server
        assert "Traceback" not in server.log() and PASSWORD not in server.log()


@pytest.fixture
def server(running):
    shutil.rmtree(running.data_dir / "access", ignore_errors=True)
    return running


@pytest.fixture
def password(server):
    office = OfficePassword(server.data_dir)
    office.set(PASSWORD)
    return office


def ask(server, path, method="GET", cookie="", form=None):
    headers = {"Cookie": cookie} | ({"Content-Type": "application/x-www-form-urlencoded"} if form else {})
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=PATIENCE_SECONDS)) as connection:
        connection.request(method, path, urlencode(form) if form else None, headers)
        answer = connection.getresponse()
        return Answer(answer.status, answer.headers, answer.read().decode(errors="replace"))


def log_in(server, text=PASSWORD, path="/"):
    return ask(server, path, "POST", form={"password": text})


@contextmanager
def open_socket(server, cookie="", path="/_stcore/stream"):
    options = {"subprotocols": ["streamlit"], "proxy": None, "open_timeout": PATIENCE_SECONDS}
    with connect(f"ws://127.0.0.1:{server.port}{path}", additional_headers={"Cookie": cookie}, **options) as socket:
        yield socket


def socket_opens(server, cookie="", path="/_stcore/stream"):
    try:
        with open_socket(server, cookie, path):
            return True
    except InvalidStatus:
        return False


def test_without_a_password_nothing_is_asked(server):
    assert ask(server, "/orders").status == 200 and socket_opens(server)


def test_with_one_nothing_is_served_until_the_log_in(server, password):
    assert {ask(server, path, method).status for method, path in ADDRESSES} == {401}
    assert not socket_opens(server)
    answer = log_in(server, path="/orders?day=7")
    assert (answer.status, answer.headers["Location"]) == (303, "?day=7")
    assert "HttpOnly" in answer.headers["Set-Cookie"] and "SameSite=lax" in answer.headers["Set-Cookie"]
    assert 401 not in {ask(server, path, method, answer.cookie).status for method, path in ADDRESSES}
    assert socket_opens(server, answer.cookie)
    assert ask(server, "/", "POST", answer.cookie, {"password": "from a second tab"}).status == 303


def test_a_cookie_that_is_not_a_log_in_is_refused(server, password):
    good = log_in(server).cookie
    for bad in (
        good[:-5],
        good.replace("=", "=0", 1),
        *(f"{password.cookie_name}={text}" for text in ("", "é..", ".")),
    ):
        assert ask(server, "/", cookie=bad).status == 401 and not socket_opens(server, bad)


def test_a_link_shows_its_page_and_opens_nothing_else(server, password):
    links = PlantLinks(server.data_dir)
    links.make("North")
    link = links.paths()["North"]
    page = ask(server, link)
    assert page.status == 200 and "<h1>North</h1>" in page.text and "Set-Cookie" not in page.headers
    as_cookie = f"{password.cookie_name}={link.rpartition('/')[2]}"
    assert ask(server, "/", cookie=as_cookie).status == log_in(server, link).status == 401
    assert ask(server, link, "POST").status == 405
    for beyond in ("/_stcore/stream", "/../../_stcore/stream", "/../../orders", "/%2e%2e/%2e%2e/rmcdp/folder-stamp"):
        assert ask(server, link + beyond).status == 404 and not socket_opens(server, path=link + beyond)
    assert not socket_opens(server, path=link) and not socket_opens(server, as_cookie)
    links.withdraw("North")
    gone = ask(server, link)
    assert gone.status == 404 and "North" not in gone.text


@pytest.mark.parametrize("change", ["set", "changed", "logged out"])
def test_an_open_socket_ends_with_its_log_in(server, change):
    office, cookie = OfficePassword(server.data_dir), ""
    if change != "set":
        office.set(PASSWORD)
        cookie = log_in(server).cookie
    with open_socket(server, cookie) as socket:
        socket.send(BackMsg(app_heartbeat=True).SerializeToString())
        assert socket.recv(PATIENCE_SECONDS)
        if change == "logged out":
            office.log_out(cookie.partition("=")[2])
        else:
            office.set("another password")
        socket.send(BackMsg(app_heartbeat=True).SerializeToString())
        with pytest.raises(ConnectionClosed, match="1008"):
            socket.recv(PATIENCE_SECONDS)
    assert ask(server, "/", cookie=cookie).status == 401


def test_guesses_are_slowed_but_not_those_who_are_in(server, password):
    cookie = log_in(server).cookie
    assert [log_in(server, text).status for text in ("x" * 9000, *"abcd")] == [401] * FREE_TRIES
    # A busy computer may use up the first waits in checking.
    refusal = next(answer for answer in (log_in(server, text) for text in "efgh") if answer.status != 401)
    assert refusal.status == 429 and "Too many wrong passwords. Wait" in refusal.text
    assert "Set-Cookie" not in refusal.headers and ask(server, "/", cookie=cookie).status == 200


def test_a_damaged_file_lets_nobody_in_and_deleting_it_is_the_cure(server, password):
    cookie, file = log_in(server).cookie, server.data_dir / "access" / "password.json"
    file.write_bytes(b"")
    refusal = ask(server, "/", cookie=cookie)
    assert refusal.status == 503 and "password.json" in refusal.text and not socket_opens(server, cookie)
    file.unlink()
    assert ask(server, "/").status == 200
