import http.client
import socket
import subprocess
import sys
import threading
import time
import tomllib

import psutil
import pytest
from typer.testing import CliRunner

from rmcdp import InputError
from rmcdp.cli.app import app
from rmcdp.cli.serve import free_port, running_dashboard, streamlit_arguments
from rmcdp.dayfile.bundled import ROOT
from rmcdp.store.serving import Serving
from rmcdp.support.version import with_build
from tests.browser import driver
from tests.cli.command import rmcdp

LAUNCHERS = {
    "rmcdp": None,
    "streamlit run": [sys.executable, "-m", "streamlit", "run", ROOT / "app.py", "--server.port", "{port}"],
}


def status(server, host):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)
    try:
        connection.request("GET", "/orders", headers={"Host": host})
        return connection.getresponse().status
    finally:
        connection.close()


@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_it_serves_this_computer_only(launcher, data_dir, monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_HEADLESS", "true")
    with driver.serve(data_dir, LAUNCHERS[launcher]) as server:
        assert status(server, f"127.0.0.1:{server.port}") == status(server, "localhost") == 200
        assert status(server, "elsewhere.example") == 400
        started = psutil.Process(server.process.pid)
        sockets = [each for process in (started, *started.children(True)) for each in process.net_connections()]
        assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
        assert str(data_dir) in server.log()
        assert "log-in" not in server.log()
        again = subprocess.run([sys.executable, "-m", "rmcdp", "--no-browser"], capture_output=True, timeout=60)
        assert (again.returncode, again.stdout.decode().strip()) == (0, f"rmcdp is running already, at {server.url}")
    assert running_dashboard(data_dir) is None, "a killed dashboard leaves no claim"


@pytest.mark.parametrize("flags", [(), ("--port", 8777)])
def test_a_second_start_waits_for_the_first_and_opens_it(data_dir, monkeypatch, flags):
    first, opened = Serving(data_dir), []
    assert first.claim()
    threading.Timer(0.3, first.publish, [with_build("http://127.0.0.1:8777")]).start()
    monkeypatch.setattr("webbrowser.open", opened.append)
    assert (rmcdp(*flags)[0], opened) == (0, ["http://127.0.0.1:8777"])


def test_a_second_start_with_the_same_address_opens_the_first(data_dir, monkeypatch):
    first, opened = Serving(data_dir), []
    first.publish(with_build("http://127.0.0.1:8777"), "0.0.0.0")
    monkeypatch.setattr("webbrowser.open", opened.append)
    monkeypatch.setattr("rmcdp.cli.serve.free_port", lambda *_: pytest.fail("a second server was begun"))
    assert (rmcdp("--address", "0.0.0.0", "--port", 8777)[0], opened) == (0, ["http://127.0.0.1:8777"])


def test_another_port_that_is_asked_for_is_served_and_the_first_is_named(data_dir):
    first = Serving(data_dir)
    first.publish(with_build("http://127.0.0.1:8777"))
    with driver.serve(data_dir) as server:
        assert "running already, at http://127.0.0.1:8777" in server.log()
        assert (status(server, "localhost"), first.url()) == (200, with_build("http://127.0.0.1:8777"))


@pytest.mark.parametrize("published", ["http://127.0.0.1:8777", "http://127.0.0.1:8777#0ld"])
def test_another_version_is_not_opened_but_waited_for(data_dir, monkeypatch, capsys, published):
    running = [Serving(data_dir)]
    running[0].publish(published)
    monkeypatch.setattr("rmcdp.cli.serve.time.sleep", lambda _: running.pop()._lock.release())
    assert running_dashboard(data_dir) is None
    assert "Another version of rmcdp is still running, at http://127.0.0.1:8777\n" in capsys.readouterr().out


def test_a_first_start_that_hangs_is_named(data_dir, monkeypatch):
    first = Serving(data_dir)
    assert first.claim()
    monkeypatch.setattr("rmcdp.cli.serve._STARTING_SECONDS", 0)
    with pytest.raises(InputError, match="stuck in starting"):
        running_dashboard(data_dir)


def test_another_folder_or_computer_has_its_own_dashboard(data_dir, tmp_path, monkeypatch):
    first = Serving(data_dir)
    first.publish(with_build("http://127.0.0.1:8777"))
    assert running_dashboard(tmp_path) is None
    monkeypatch.setattr("socket.gethostname", lambda: "weighbridge")
    assert running_dashboard(data_dir) is None


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in browser is a script with a #! line")
def test_it_opens_a_browser_without_asking_for_an_email(data_dir, tmp_path, monkeypatch):
    browser, opened = tmp_path / "browser", tmp_path / "opened"
    browser.write_text(f'#!/bin/sh\necho "$1" > "{opened}.part" && mv "{opened}.part" "{opened}"\n')
    browser.chmod(0o755)
    monkeypatch.setenv("BROWSER", str(browser))
    monkeypatch.setenv("HOME", str(tmp_path))
    with driver.serve(data_dir, [sys.executable, "-m", "rmcdp", "--port", "{port}"]) as server:
        deadline = time.monotonic() + driver.PATIENCE_SECONDS
        while not opened.exists() and time.monotonic() < deadline:
            time.sleep(0.05)
        assert opened.read_text().strip() == server.url
        assert "mail" not in server.log().replace(str(data_dir), "")


def test_no_usage_statistics_are_sent():
    settings = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text("utf-8"))
    assert settings["browser"]["gatherUsageStats"] is False


def test_only_another_address_lifts_the_host_check():
    assert "--server.allowedHosts=*" in streamlit_arguments("0.0.0.0", 8501, open_browser=False)
    assert "--server.allowedHosts=*" not in streamlit_arguments("127.0.0.1", 8501, open_browser=False)


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(InputError, match=f"Port {port} is in use"):
            free_port("127.0.0.1", port)


def test_with_no_port_given_the_next_free_one_is_taken(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ports = [taken.getsockname()[1], driver.unused_port()]
        monkeypatch.setattr("rmcdp.cli.serve.USUAL_PORTS", ports)
        assert free_port("127.0.0.1", None) == ports[1]


def test_an_empty_address_does_not_mean_every_address():
    with pytest.raises(InputError, match="--address is empty"):
        free_port("", None)


def test_a_data_folder_that_is_a_file_is_refused(tmp_path):
    (tmp_path / "file").touch()
    result = CliRunner().invoke(app, ["--data-dir", str(tmp_path / "file")])
    assert isinstance(result.exception, InputError)
    assert "it is a file" in str(result.exception)
