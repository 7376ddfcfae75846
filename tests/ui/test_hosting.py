import asyncio

import pytest
import streamlit as st

from rmcdp.ui.hosting import announce


@pytest.mark.parametrize(("address", "warned"), [("127.0.0.1", False), ("0.0.0.0", True), ("192.0.2.7", True)])
def test_any_other_address_comes_with_a_warning(address, warned, monkeypatch, capsys):
    options = {"server.address": address, "server.port": 8501, "server.headless": True}
    monkeypatch.setattr(st, "get_option", options.get)

    async def start():
        async with announce(None):
            return capsys.readouterr()

    assert ("there is no log-in" in asyncio.run(start()).err) == warned
