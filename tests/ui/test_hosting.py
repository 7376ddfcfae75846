"""What is said of an address. No server is started."""

import asyncio

import pytest
import streamlit as st

from rmcdp.access.addresses import urls_for_others
from rmcdp.access.password import OfficePassword
from rmcdp.ui.hosting import announce
from tests.dashboard import open_page


@pytest.fixture(autouse=True)
def own_addresses(monkeypatch):
    monkeypatch.setattr("socket.gethostname", lambda: "office")
    monkeypatch.setattr("socket.gethostbyname_ex", lambda name: (name, [], ["127.0.1.1", "172.20.0.1", "192.168.1.20"]))


def pretend_to_listen_on(address, monkeypatch):
    options = {"server.address": address, "server.port": 8501, "server.headless": True}
    monkeypatch.setattr(st, "get_option", options.get)


@pytest.mark.parametrize(("address", "warned"), [("127.0.0.1", False), ("0.0.0.0", True), ("192.0.2.7", True)])
def test_any_other_address_comes_with_a_warning_until_there_is_a_password(
    address, warned, data_dir, monkeypatch, capsys
):
    pretend_to_listen_on(address, monkeypatch)

    async def start():
        async with announce(None):
            return capsys.readouterr()

    assert ("there is no log-in" in asyncio.run(start()).err) == warned
    OfficePassword(data_dir).set("long enough")
    said = asyncio.run(start())
    assert (said.err, "Other computers reach it at" in said.out) == ("", warned)


def test_the_warning_stands_above_the_page_too(monkeypatch):
    assert not open_page("set_up").warning
    pretend_to_listen_on("0.0.0.0", monkeypatch)
    page = open_page("set_up")
    assert "anyone who can reach" in page.warning[0].value
    assert not page.button("hide-no-password").click().run().warning


@pytest.mark.parametrize(
    ("listens_on", "opened_at", "urls"),
    [
        ("127.0.0.1", "http://localhost:8501/set-up", []),
        ("127.0.0.1", "https://plan.example/set-up", ["https://plan.example"]),
        ("192.0.2.7", None, ["http://192.0.2.7:8501"]),
        (
            "0.0.0.0",
            "http://127.0.0.1:8501",
            [f"http://{host}:8501" for host in ("192.168.1.20", "172.20.0.1", "office")],
        ),
    ],
)
def test_a_link_names_an_address_that_others_can_reach(listens_on, opened_at, urls):
    assert urls_for_others(listens_on, 8501, opened_at) == urls
